"""Terms as SymPy objects."""

from collections.abc import Callable, Sequence
from typing import Any

import sympy

from symbolic.errors import InputError
from symbolic.functions.catalogue import FUNCTIONS, function_of
from symbolic.functions.sympy_calls import sympy_call
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import BINDERS, Term, postorder
from symbolic.sympy_terms.counterparts import CONSTANTS, DIRECTIONS, OVER_RANGE, SAME

_BUILDERS: dict[str, Callable[..., Any]] = {
    **SAME,
    "+": sympy.Add,
    "*": sympy.Mul,
    "^": sympy.Pow,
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
# SymPy works these out at once for numbers, however large.
_EAGER = {"^": sympy.Pow, "factorial": sympy.factorial, "Gamma": sympy.gamma, "binomial": sympy.binomial}
_MAX_EAGER = 10_000


def to_sympy(
    term: Term, domain: Domain | None = None, special: Callable[[Term, Sequence[Any]], Any] | None = None
) -> Any:
    """The same formula. Symbols are plain, unless a domain is given to take their assumptions from.

    `special` is asked first, with each subterm and its converted arguments, and may answer None.
    """
    done: dict[Term, Any] = {}
    for part in postorder(term):
        args = [done[arg] for arg in part.args]
        if special is not None and (built := special(part, args)) is not None:
            done[part] = built
        elif part.is_number:
            done[part] = sympy.Rational(part.value.numerator, part.value.denominator)
        elif part.is_symbol:
            over = (domain or {}).get(part.name)
            done[part] = sympy.Symbol(part.name, **(_assumptions(over) if over else {}))
        elif part in _FROM_CONSTANTS:
            done[part] = _FROM_CONSTANTS[part]
        else:
            done[part] = _applied(part, args)
    return done[term]


def has_counterpart(op: str) -> bool:
    return op in _BUILDERS or (op in FUNCTIONS and FUNCTIONS[op].sympy is not None)


def _applied(term: Term, args: list[Any]) -> Any:
    function = function_of(term)
    if not has_counterpart(term.op) or (term.op in FUNCTIONS and function is None):
        # SymPy has no such function, so it travels under its own name and comes back as it was.
        return sympy.Function(term.op + term.name if term.op in BINDERS else term.op)(*args)
    try:
        if term.op in _EAGER and _is_huge(args):
            return _EAGER[term.op](*args, evaluate=False)
        return _BUILDERS[term.op](*args) if function is None else sympy_call(function, args)
    except (TypeError, ValueError) as error:
        raise InputError(f"SymPy cannot hold {term}: {error}") from None


def _is_huge(args: list[Any]) -> bool:
    return all(arg.is_number for arg in args) and bool(args[-1].is_Rational and abs(args[-1]) > _MAX_EAGER)


def _assumptions(over: Range) -> dict[str, bool]:
    assumptions = {"integer" if over.integer else "real": True}
    lower, upper = (end.value if end.is_number else None for end in (over.lower, over.upper))
    if lower is not None and lower >= 0:
        assumptions["positive" if lower or over.brackets[0] == "(" else "nonnegative"] = True
    elif upper is not None and upper <= 0:
        assumptions["negative" if upper or over.brackets[1] == ")" else "nonpositive"] = True
    return assumptions
