"""Terms as SymPy objects. No text is ever handed to SymPy to parse."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any

import sympy

from symbolic.algebra.sympy_reading import CONSTANTS, DIRECTIONS, OVER_RANGE, SAME, from_sympy
from symbolic.errors import InputError, LimitError
from symbolic.language.domains import Domain, Range
from symbolic.language.functions import SIGNATURES
from symbolic.language.terms import Term, free_names, postorder
from symbolic.numerics.digits import decimal
from symbolic.numerics.exact import exact_value

_BUILDERS: dict[str, Callable[..., Any]] = {
    **SAME,
    "+": sympy.Add,
    "*": sympy.Mul,
    "^": sympy.Pow,
    "sqrt": sympy.sqrt,
    "-": lambda x: -x,
    "&": sympy.And,
    "series": sympy.And,
    "|": sympy.Or,
    "parallel": sympy.Or,
    "~": sympy.Not,
    "iff": sympy.Equivalent,
    "xor": sympy.Xor,
    "/": lambda x, y: x / y,
    **{name: lambda f, *over, kind=kind: kind(f, over) for kind, name in OVER_RANGE.items()},
    **{name: lambda f, x, a, side=side: sympy.Limit(f, x, a, side) for side, name in DIRECTIONS.items()},
    "if": lambda condition, then, otherwise: sympy.Piecewise((then, condition), (otherwise, True)),
    "diff": lambda f, x, a: sympy.Derivative(f, x) if a == x else sympy.Subs(sympy.Derivative(f, x), x, a),
    "integer": lambda x: sympy.Eq(x, sympy.floor(x)),
}
_FROM_CONSTANTS = {term: constant for constant, term in CONSTANTS.items()}
_MAX_EAGER = 10_000  # SymPy works out powers and factorials of numbers at once, however large


def to_sympy(term: Term, domain: Domain | None = None) -> Any:
    """The same formula. Symbols are plain, unless a domain is given to take their assumptions from."""
    done: dict[Term, Any] = {}
    for part in postorder(term):
        args = [done[arg] for arg in part.args]
        if part.is_number:
            done[part] = sympy.Rational(part.value.numerator, part.value.denominator)
        elif part.is_symbol:
            over = (domain or {}).get(part.name)
            done[part] = sympy.Symbol(part.name, **(_assumptions(over) if over else {}))
        elif part in _FROM_CONSTANTS:
            done[part] = _FROM_CONSTANTS[part]
        elif part.op in ("^", "factorial", "Gamma", "binomial") and _is_huge(args):
            done[part] = _BUILDERS[part.op](*args, evaluate=False)
        elif part.op in _CONSTANT_KINDS and not free_names(part):
            done[part] = _CONSTANT_KINDS[part.op](args[0], tuple(args[1:]))
        elif part.op in _BUILDERS:
            done[part] = _build(part, args)
        else:
            # SymPy has no such function, so it travels under its own name and comes back as it was.
            done[part] = _own_function(part.op + part.name)(*args)
    return done[term]


def _own_function(name: str) -> Any:
    return sympy.Function(name, _eval_evalf=_evalf) if name in SIGNATURES else sympy.Function(name)


def _evalf(call: Any, bits: int) -> Any:
    """What `N` and `evalf` use for the built-in functions that SymPy lacks."""
    # SymPy asks many times at slightly different precisions, so a few sizes serve them all.
    return _float_of(call, 20 * (bits // 64 + 1) + 3)


@lru_cache(maxsize=256)
def _float_of(call: Any, digits: int) -> Any:
    term = from_sympy(call)
    with suppress(LimitError):
        return None if free_names(term) else _as_float(decimal(term, digits), digits)
    return None


def _as_float(text: str, digits: int) -> Any:
    return sympy.Float(text.replace("oo", "inf"), digits)


class Sum(sympy.Sum):  # type: ignore[misc]
    """SymPy evaluates a constant whenever it prints one or asks for its sign, and its own way can hang."""

    _eval_evalf = _evalf


class Integral(sympy.Integral):  # type: ignore[misc]
    _eval_evalf = _evalf


_CONSTANT_KINDS = {"sum": Sum, "integral": Integral}


def _is_huge(args: list[Any]) -> bool:
    return all(arg.is_number for arg in args) and bool(args[-1].is_Rational and abs(args[-1]) > _MAX_EAGER)


def _build(term: Term, args: list[Any]) -> Any:
    try:
        return _BUILDERS[term.op](*args)
    except (TypeError, ValueError) as error:
        raise InputError(f"SymPy cannot hold {term}: {error}") from None


def _assumptions(over: Range) -> dict[str, bool]:
    assumptions = {"integer" if over.integer else "real": True}
    lower, upper = exact_value(over.lower), exact_value(over.upper)
    if lower is not None and lower >= 0:
        assumptions["positive" if lower or over.brackets[0] == "(" else "nonnegative"] = True
    elif upper is not None and upper <= 0:
        assumptions["negative" if upper or over.brackets[1] == ")" else "nonpositive"] = True
    return assumptions
