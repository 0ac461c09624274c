"""All that the checker knows of functions beyond +, *, ^, exp, log, max, floor, `if` and the binders.

Each key is a call, and its entry is written in that call's parameters.
"""

from collections.abc import Mapping
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

from symbolic.language.functions import KEYWORDS, SIGNATURES
from symbolic.language.parser import PRECEDENCE, PREFIX_PRECEDENCE, parse
from symbolic.language.terms import NUMBER, SYMBOL, Term, substitute

# Where these are defined, their derivatives, their ranges and their identities all follow from the formula.
DEFINITIONS = {
    "sqrt(x)": "x^(1/2)",
    "sinh(x)": "(exp(x) - exp(-x))/2",
    "cosh(x)": "(exp(x) + exp(-x))/2",
    "tanh(x)": "(exp(2*x) - 1)/(exp(2*x) + 1)",
    "tan(x)": "sin(x)/cos(x)",
    "asin(x)": "2*atan(x/(1 + sqrt(1 - x^2)))",
    "acos(x)": "pi()/2 - asin(x)",
    "erfc(x)": "1 - erf(x)",
    "Phi(x)": "(1 + erf(x/sqrt(2)))/2",
    "Beta(a, b)": "Gamma(a)*Gamma(b)/Gamma(a + b)",
    "gamma_lower(a, x)": "Gamma(a) - gamma_upper(a, x)",
    "expint_e1(x)": "gamma_upper(0, x)",
    "harmonic(x)": "if(integer(x) and 0 <= x, sum(1/j, j, 1, x), digamma(x + 1) - digamma(1))",
}


class Special(NamedTuple):
    """A function that is not defined through others. `enclosures.py` bounds it."""

    domain: str  # on which it is defined, and continuous in all its arguments together
    interior: str  # an open part of that, on which it is smooth in them together
    slopes: Mapping[str, str]  # by each argument for which the language can express it
    # By an argument and a point: the value there, or the limit from inside the domain.
    values: Mapping[tuple[str, str], str] = MappingProxyType({})
    limits: Mapping[tuple[str, str], str] = MappingProxyType({})


# The numbers are those of the NIST Digital Library of Mathematical Functions.
SPECIAL = {
    "sin(x)": Special("true", "true", {"x": "cos(x)"}, {("x", "0"): "0"}),  # 4.20.1
    "cos(x)": Special("true", "true", {"x": "-sin(x)"}, {("x", "0"): "1"}),  # 4.20.2
    "atan(x)": Special(  # 4.23.3
        "true",
        "true",
        {"x": "1/(1 + x^2)"},
        {("x", "0"): "0", ("x", "1"): "pi()/4"},
        {("x", "oo"): "pi()/2", ("x", "-oo"): "-pi()/2"},
    ),
    "erf(x)": Special(  # 7.2.1, 7.2.4
        "true",
        "true",
        {"x": "2*exp(-x^2)/sqrt(pi())"},
        {("x", "0"): "0"},
        {("x", "oo"): "1", ("x", "-oo"): "-1"},
    ),
    "Gamma(x)": Special(  # 5.2.1, 5.2.2
        "0 < x", "0 < x", {"x": "Gamma(x)*digamma(x)"}, limits={("x", "0"): "oo", ("x", "oo"): "oo"}
    ),
    "digamma(x)": Special("0 < x", "0 < x", {}, limits={("x", "0"): "-oo", ("x", "oo"): "oo"}),  # 5.2.2
    "gamma_upper(a, x)": Special(  # 8.2.2
        "0 <= x and (0 < a or 0 < x)",
        "0 < x",
        {"x": "-x^(a - 1)*exp(-x)"},
        {("x", "0"): "Gamma(a)"},
        {("x", "oo"): "0"},
    ),
    "beta_regularized(a, b, x)": Special(  # 8.17.1 to 8.17.3
        "0 < a and 0 < b and 0 <= x and x <= 1",
        "0 < a and 0 < b and 0 < x and x < 1",
        {"x": "x^(a - 1)*(1 - x)^(b - 1)*Gamma(a + b)/(Gamma(a)*Gamma(b))"},
        {("x", "0"): "0", ("x", "1"): "1"},
    ),
    # A law says what each of the rest is the inverse of.
    "lambert_w(x)": Special(  # 4.13.1, 4.13.4
        "-exp(-1) <= x",
        "-exp(-1) < x",
        {"x": "exp(-lambert_w(x))/(1 + lambert_w(x))"},
        {("x", "0"): "0", ("x", "-exp(-1)"): "-1"},
        {("x", "oo"): "oo"},
    ),
    "lambert_w(x, -1)": Special(
        "-exp(-1) <= x and x < 0",
        "-exp(-1) < x and x < 0",
        {"x": "exp(-lambert_w(x, -1))/(1 + lambert_w(x, -1))"},
        limits={("x", "0"): "-oo"},
    ),
    "normal_quantile(u)": Special(
        "0 < u and u < 1",
        "0 < u and u < 1",
        {"u": "sqrt(2*pi())*exp(normal_quantile(u)^2/2)"},
        {("u", "1/2"): "0"},
        {("u", "0"): "-oo", ("u", "1"): "oo"},
    ),
    "chi2_quantile(u, df)": Special(
        "0 <= u and u < 1 and 0 < df",
        "0 < u and u < 1 and 0 < df",
        {"u": "2*Gamma(df/2)*exp(chi2_quantile(u, df)/2)*(chi2_quantile(u, df)/2)^(1 - df/2)"},
        {("u", "0"): "0"},
        {("u", "1"): "oo"},
    ),
}

_parsed = cache(parse)
_KEYS = {(_parsed(key).op, len(_parsed(key).args)): key for key in (*DEFINITIONS, *SPECIAL)}

# The names that every format reserves. A certificate may give any other name a meaning of its own.
RESERVED = frozenset({NUMBER, SYMBOL, "=", *SIGNATURES, *KEYWORDS, *PRECEDENCE, *PREFIX_PRECEDENCE})
LATER = frozenset(op for op, _ in _KEYS) - RESERVED


def is_built_in(term: Term) -> bool:
    """A call of a certificate's own function that is spelt like a later built-in one carries a `name`."""
    return term.op in RESERVED or (term.op in LATER and not term.name)


def is_leaf(term: Term) -> bool:
    """A number, a symbol or a constant such as `pi()`.

    The parser refuses a reserved function with no argument, such as `exp()`. It lets `sinh()` through, which
    is not reserved, and so is no leaf.
    """
    return not term.args and term.op in RESERVED


def key_of(call: Term) -> str:
    """Its key in the tables above, or "" if it has none. A number in a key must be written so in the call."""
    key = _KEYS.get((call.op, len(call.args)))
    if key is None or call.name:
        return ""
    return (
        key
        if all(p.is_symbol or p is arg for p, arg in zip(_parsed(key).args, call.args, strict=True))
        else ""
    )


def arguments_of(call: Term) -> dict[str, Term]:
    pairs = zip(_parsed(key_of(call)).args, call.args, strict=True)
    return {parameter.name: arg for parameter, arg in pairs if parameter.is_symbol}


def at_arguments(formula: str, call: Term, **others: Term) -> Term:
    """A formula of the tables above at this call's arguments, or at `others` in their place."""
    return substitute(_parsed(formula), arguments_of(call) | others)
