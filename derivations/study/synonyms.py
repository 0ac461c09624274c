"""Other names for the constants and functions. Each holds only where the study has not taken the name."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from symbolic.language.parser import parse
from symbolic.language.terms import FALSE, INFINITY, TRUE, Term, apply, substitute

EULER, PI = apply("exp", 1), apply("pi")

CONSTANTS = {
    "e": EULER,
    **dict.fromkeys(("pi", "π", "Pi", "PI"), PI),
    **dict.fromkeys(("inf", "Inf", "INF", "infty", "infinity", "Infinity"), INFINITY),
    "True": TRUE,
    "False": FALSE,
}
# The constants whose names are also used for symbols.
CONSTANTS_IN_WORDS = {EULER: "the base of the natural logarithm", PI: "the constant 3.14159…"}


class Synonym(NamedTuple):
    parameters: tuple[str, ...]
    formula: str
    note: str = ""  # where the name has another meaning too

    def at(self, arguments: Sequence[Term]) -> Term:
        return substitute(parse(self.formula), dict(zip(self.parameters, arguments, strict=True)))


_X, _XY, _NK = ("x",), ("x", "y"), ("n", "k")

LOGARITHM_TO_A_BASE = Synonym(("x", "b"), "log(x)/log(b)")
_SYNONYMS = {
    **dict.fromkeys(("comb", "binom", "nchoosek", "nCr"), Synonym(_NK, "binomial(n, k)")),
    "C": Synonym(_NK, "binomial(n, k)", "C(n, k) is read as the binomial coefficient."),
    "gamma": Synonym(_X, "Gamma(x)", "gamma(x) is read as the gamma function, Gamma(x)."),
    "harmonic": Synonym(("n",), "sum(1/j, j, 1, n)"),
    "log1p": Synonym(_X, "log(1 + x)"),
    "expm1": Synonym(_X, "exp(x) - 1"),
    "erfc": Synonym(_X, "1 - erf(x)"),
    "pow": Synonym(_XY, "x^y"),
    "mod": Synonym(_XY, "x - y*floor(x/y)"),
    **dict.fromkeys(("sign", "sgn"), Synonym(_X, "if(x > 0, 1, if(x < 0, -1, 0))")),
}

# Beside the spellings in their records: what spreadsheets and other systems call the built-in functions.
RENAMED = {
    **{
        spelling: name
        for name in ("exp", "sqrt", "abs", "floor", "min", "max", "binomial", "factorial", "sin", "cos")
        for spelling in (name.title(), name.upper())
    },
    **dict.fromkeys(("Ln", "LN", "log_e"), "log"),
    "fact": "factorial",
    "prod": "product",
}

# What to write for a name that is not read, since it has two meanings or a familiar one that is not built in.
ADVICE = {
    **dict.fromkeys(("lg", "LOG", "Log", "ld", "lb"), "Say which base: write log10(x), log2(x) or ln(x)."),
    "H": "For the harmonic number, write harmonic(n).",
    "γ": "For the gamma function, write Gamma(x).",
    "gamma": "Write Gamma(x) for the gamma function, and an incomplete one as its integral(...).",
    **dict.fromkeys(("B", "Beta", "beta"), "For the beta function, write Gamma(a)*Gamma(b)/Gamma(a + b)."),
    "int": "Write floor(x) for the integer part, or integral(f, t, a, b).",
    "round": "Write floor(x + 1/2), or rounds_to(x, 0.66) for a statement.",
    "cot": "Write cos(x)/sin(x).",
    "cbrt": "Write x^(1/3), for x >= 0.",
    "sqr": "Write sqrt(x) or x^2.",
    **dict.fromkeys(("lgamma", "loggamma", "gammaln"), "Write log(Gamma(x))."),
    **dict.fromkeys(("perm", "nPr"), "Write factorial(n)/factorial(n - k)."),
    **dict.fromkeys(("integrate", "Integral"), "Write integral(f, t, a, b)."),
    **dict.fromkeys(("derivative", "Derivative"), "Write diff(f, x)."),
    "lim": "Write limit(f, x, a).",
}


def synonym(name: str) -> Synonym | None:
    if base := re.fullmatch("log_?([2-9]|[1-9][0-9]{1,8})", name):
        return Synonym(_X, f"log(x)/log({base[1]})")
    return _SYNONYMS.get(name)
