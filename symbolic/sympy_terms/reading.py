"""SymPy objects as terms, and the names that the two have in common."""

import numbers
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from symbolic.errors import InputError, LimitError
from symbolic.language.functions import SIGNATURES
from symbolic.language.terms import (
    FALSE,
    INFINITY,
    NUMBER,
    ONE,
    TRUE,
    Term,
    apply,
    join,
    number,
    substitute,
    symbol,
)
from symbolic.language.tokens import read_decimal

SAME: dict[str, Any] = {
    **{
        name: getattr(sympy, name)
        for name in ("exp", "log", "erf", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
    },
    **{name: getattr(sympy, name) for name in ("floor", "binomial", "factorial")},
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
_NAMES = {function: name for name, function in SAME.items()}
OVER_RANGE = {sympy.Sum: "sum", sympy.Product: "product", sympy.Integral: "integral"}
DIRECTIONS = {"+-": "limit", "+": "limit_above", "-": "limit_below"}
CONSTANTS = {
    sympy.true: TRUE,
    sympy.false: FALSE,
    sympy.oo: INFINITY,
    -sympy.oo: -INFINITY,
    sympy.pi: apply("pi"),
    sympy.E: apply("exp", 1),
}


def from_sympy(expr: object) -> Term:
    """A SymPy object or a Python number as a term. A float means the decimal that it prints as."""
    done: dict[object, Term] = {}

    def visit(node: Any) -> Term:
        if not isinstance(node, sympy.Basic):
            return _python_number(node)
        if node not in done:
            done[node] = _convert(node, visit)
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
    if node in CONSTANTS:
        return CONSTANTS[node]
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
    if isinstance(node, (*OVER_RANGE, sympy.Limit, sympy.Derivative, sympy.Subs)):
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
        name = "limit" if node.args[2].is_infinite else DIRECTIONS[str(node.args[3])]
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
    name = next(name for kind, name in OVER_RANGE.items() if isinstance(node, kind))
    for over in node.limits:
        if len(over) != 3:
            raise InputError(f"{node} has no limits", mend="Give both ends of the integral.")
        term = apply(name, term, *map(visit, over))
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
    if not isinstance(node, AppliedUndef):
        return _rewritten(node, visit)
    args = list(map(visit, node.args))
    name = node.func.__name__
    if name.startswith(("forall", "exists")) and name[-1] in ")]":
        return Term(name[:6], tuple(args), name[6:])
    if name in SIGNATURES and "..." not in SIGNATURES[name] and len(args) != len(SIGNATURES[name].split()):
        raise InputError(
            f"{name} cannot take {len(args)} arguments", mend=f"Write {name}({SIGNATURES[name]})."
        )
    return apply(name, *args)


def _rewritten(node: Any, visit: Callable[[Any], Term]) -> Term:
    """A function that the language lacks, in those that it has."""
    if node.func not in (sympy.Xor, sympy.Equivalent, sympy.ITE, sympy.erfc, sympy.Mod, sympy.sign):
        raise _foreign(node)
    x, *rest = args = list(map(visit, node.args))
    match node.func:
        case sympy.Xor:
            return reduce(lambda a, b: apply("xor", a, b), args)
        case sympy.Equivalent:
            return join("and", (apply("iff", *pair) for pair in pairwise(args)), TRUE)
        case sympy.ITE:
            return apply("or", apply("and", x, rest[0]), apply("and", apply("not", x), rest[1]))
        case sympy.erfc:
            return 1 - apply("erf", x)
        case sympy.Mod:
            return x - rest[0] * apply("floor", x / rest[0])
    return apply("if", apply(">", x, 0), 1, apply("if", apply("<", x, 0), -1, 0))


def _foreign(node: Any) -> InputError:
    return InputError(f"SymPy's {type(node).__name__} has no counterpart in relproof's language, in {node}")
