"""Terms to SymPy objects and back. No text is ever handed to SymPy to parse."""

import numbers
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import pairwise
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from symbolic.errors import InputError, LimitError
from symbolic.language.domains import Domain, Range
from symbolic.language.functions import SIGNATURES
from symbolic.language.terms import (
    FALSE,
    INFINITY,
    NUMBER,
    ONE,
    TRUE,
    Term,
    apply,
    free_names,
    join,
    number,
    postorder,
    substitute,
    symbol,
)
from symbolic.language.tokens import read_decimal
from symbolic.numerics.digits import decimal
from symbolic.numerics.exact import exact_value
from symbolic.numerics.operations import SMOOTH

_SAME: dict[str, Any] = {
    **{name: getattr(sympy, name) for name in (*SMOOTH, "floor", "binomial", "factorial")},
    "abs": sympy.Abs,
    "ceil": sympy.ceiling,
    "min": sympy.Min,
    "max": sympy.Max,
    "Gamma": sympy.gamma,
    "==": sympy.Eq,
    "!=": sympy.Ne,
    "<": sympy.Lt,
    "<=": sympy.Le,
    ">": sympy.Gt,
    ">=": sympy.Ge,
    "and": sympy.And,
    "or": sympy.Or,
    "not": sympy.Not,
    "implies": sympy.Implies,
}
_NAMES = {function: name for name, function in _SAME.items()}
_OVER_RANGE = {sympy.Sum: "sum", sympy.Product: "product", sympy.Integral: "integral"}
_DIRECTIONS = {"+-": "limit", "+": "limit_above", "-": "limit_below"}
_STRUCTURE = {"and": "&", "or": "|", "not": "~"}
_CONSTANTS = {
    sympy.true: TRUE,
    sympy.false: FALSE,
    sympy.oo: INFINITY,
    -sympy.oo: -INFINITY,
    sympy.pi: apply("pi"),
    sympy.E: apply("exp", 1),
}
_BUILDERS: dict[str, Callable[..., Any]] = {
    **_SAME,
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
    **{name: lambda f, *over, kind=kind: kind(f, over) for kind, name in _OVER_RANGE.items()},
    **{name: lambda f, x, a, side=side: sympy.Limit(f, x, a, side) for side, name in _DIRECTIONS.items()},
    "if": lambda condition, then, otherwise: sympy.Piecewise((then, condition), (otherwise, True)),
    "diff": lambda f, x, a: sympy.Derivative(f, x) if a == x else sympy.Subs(sympy.Derivative(f, x), x, a),
    "integer": lambda x: sympy.Eq(x, sympy.floor(x)),
}
_FROM_CONSTANTS = {term: constant for constant, term in _CONSTANTS.items()}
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
_OVER_RANGE |= {kind: name for name, kind in _CONSTANT_KINDS.items()}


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


def from_sympy(expr: object, structure: bool = False) -> Term:
    """A SymPy object or a Python number as a term. A float means the decimal that it prints as.

    With `structure`, And, Or and Not become `&`, `|` and `~`.
    """
    done: dict[object, Term] = {}

    def visit(node: Any) -> Term:
        if not isinstance(node, sympy.Basic):
            return _python_number(node)
        if node not in done:
            term = _convert(node, visit)
            done[node] = (
                apply(_STRUCTURE[term.op], *term.args) if structure and term.op in _STRUCTURE else term
            )
        return done[node]

    try:
        return visit(expr)
    except RecursionError:
        raise LimitError("the SymPy expression is nested too deeply") from None


def _python_number(value: object) -> Term:
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, numbers.Integral):
        return number(int(value))
    if isinstance(value, Fraction):
        return number(value)
    if isinstance(value, numbers.Real | Decimal):
        return _decimal(str(value))
    raise InputError(
        f"a {type(value).__name__} is not a formula", mend="Give text, a number or a SymPy object."
    )


def _decimal(text: str) -> Term:
    value = Decimal(text)
    if value.is_nan():
        raise InputError("NaN is not a number")
    if value.is_infinite():
        return INFINITY if value > 0 else -INFINITY
    return Term(NUMBER, name=text.lower(), value=read_decimal(text)[0])


def _convert(node: Any, visit: Callable[[Any], Term]) -> Term:
    if node in _CONSTANTS:
        return _CONSTANTS[node]
    if node.is_Rational:
        return number(Fraction(int(node.p), int(node.q)))
    if node.is_Float:
        is_double = node._prec == 53 and sympy.Float(float(node)) == node
        return _decimal(repr(float(node)) if is_double else sympy.sstr(node, full_prec=False))
    if isinstance(node, sympy.Symbol):
        return symbol(f"{node.name}_{node.dummy_index}" if node.is_Dummy else node.name)
    if node.is_Add:
        return join("+", map(visit, node.as_ordered_terms()), ONE)
    if node.is_Mul or (node.is_Pow and node.exp.is_Number and node.exp.is_negative):
        return _quotient(node, visit)
    if node.is_Pow:
        return (
            apply("sqrt", visit(node.base))
            if node.exp == sympy.S.Half
            else apply("^", *map(visit, node.args))
        )
    if node.func in _NAMES:
        return apply(_NAMES[node.func], *map(visit, node.args))
    if node.func in _OVER_RANGE or isinstance(node, sympy.Limit | sympy.Derivative | sympy.Subs):
        return _calculus(node, visit)
    return _other(node, visit)


def _quotient(node: Any, visit: Callable[[Any], Term]) -> Term:
    above: list[Term] = []
    below: list[Term] = []
    is_negative = False
    for factor in node.as_ordered_factors():
        if factor.is_Rational:
            is_negative ^= bool(factor < 0)
            above += [number(abs(int(factor.p)))] * (abs(factor.p) != 1)
            below += [number(int(factor.q))] * (factor.q != 1)
        elif factor.is_Pow and factor.exp.is_Number and factor.exp.is_negative:
            inverse = factor.base if factor.exp == -1 else sympy.Pow(factor.base, -factor.exp, evaluate=False)
            below.append(visit(inverse))
        else:
            above.append(visit(factor))
    term = join("*", above, ONE) / join("*", below, ONE)
    return -term if is_negative else term


def _calculus(node: Any, visit: Callable[[Any], Term]) -> Term:
    term = visit(node.args[0])
    if isinstance(node, sympy.Limit):
        name = "limit" if node.args[2].is_infinite else _DIRECTIONS[str(node.args[3])]
        return apply(name, term, visit(node.args[1]), visit(node.args[2]))
    if isinstance(node, sympy.Subs):
        return substitute(
            term, {visit(x).name: visit(a) for x, a in zip(node.variables, node.point, strict=True)}
        )
    if isinstance(node, sympy.Derivative):
        for variable, order in node.variable_count:
            if not (variable.is_Symbol and order.is_Integer):
                raise _foreign(node)
            for _ in range(order):
                term = apply("diff", term, visit(variable), visit(variable))
        return term
    for over in node.limits:
        if len(over) != 3:
            raise InputError(f"{node} has no limits", mend="Give both ends of the integral.")
        term = apply(_OVER_RANGE[node.func], term, *map(visit, over))
    return term


def _other(node: Any, visit: Callable[[Any], Term]) -> Term:
    if isinstance(node, sympy.Piecewise):
        *cases, (last, otherwise) = node.args
        if otherwise != sympy.true:
            raise InputError(f"{node} does not cover every case", mend="End it with (value, True).")
        term = visit(last)
        for value, condition in reversed(cases):
            term = apply("if", visit(condition), visit(value), term)
        return term
    if not isinstance(node, AppliedUndef) and node.func not in _REWRITTEN:
        raise _foreign(node)
    args = list(map(visit, node.args))
    if node.func in _REWRITTEN:
        return _REWRITTEN[node.func](*args)
    name = node.func.__name__
    if name.startswith(("forall", "exists")) and name[-1] in ")]":
        return Term(name[:6], tuple(args), name[6:])
    if name in SIGNATURES and "..." not in SIGNATURES[name] and len(args) != len(SIGNATURES[name].split()):
        raise InputError(
            f"{name} cannot take {len(args)} arguments", mend=f"Write {name}({SIGNATURES[name]})."
        )
    return apply(name, *args)


_REWRITTEN: dict[Any, Callable[..., Term]] = {
    sympy.Xor: lambda *args: reduce(lambda a, b: apply("xor", a, b), args),
    sympy.Equivalent: lambda *args: join("and", (apply("iff", *pair) for pair in pairwise(args)), TRUE),
    sympy.ITE: lambda c, a, b: apply("or", apply("and", c, a), apply("and", apply("not", c), b)),
    sympy.erfc: lambda x: 1 - apply("erf", x),
    sympy.Mod: lambda x, y: x - y * apply("floor", x / y),
    sympy.sign: lambda x: apply("if", apply(">", x, 0), 1, apply("if", apply("<", x, 0), -1, 0)),
}


def _foreign(node: Any) -> InputError:
    return InputError(f"SymPy's {type(node).__name__} has no counterpart in relproof's language, in {node}")
