"""SymPy objects as terms. An object means what it means in SymPy, or is refused."""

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
from symbolic.functions.catalogue import declared_call
from symbolic.functions.sympy_calls import recognised_call
from symbolic.language.domains import Domain
from symbolic.language.functions import SIGNATURES
from symbolic.language.terms import (
    FALSE,
    INFINITY,
    NUMBER,
    ONE,
    TRUE,
    Term,
    apply,
    fresh_symbol,
    join,
    number,
    substitute,
    symbol,
)
from symbolic.language.tokens import read_decimal
from symbolic.sympy_terms.assumptions import assumed, name_of
from symbolic.sympy_terms.counterparts import CONSTANTS, DIRECTIONS, OVER_RANGE, SAME
from symbolic.sympy_terms.limits import as_sympy_means
from symbolic.sympy_terms.structures import atleast
from symbolic.sympy_terms.writing import has_counterpart

_NAMES = {function: name for name, function in SAME.items()}
_GATES = {sympy.And: "&", sympy.Or: "|", sympy.Not: "~", sympy.ITE: "if"}
_CONNECTIVES = (*_GATES, sympy.Xor, sympy.Implies, sympy.Equivalent, atleast)


def from_sympy(expr: object, domain: Domain | None = None) -> Term:
    """A SymPy object or a Python number as a term. A float means the decimal that it prints as.

    The term is equal to it where the symbols lie in `domain`, and else meet their own assumptions.
    """
    done: dict[object, Term] = {}

    def visit(node: Any) -> Term:
        if not isinstance(node, sympy.Basic):
            return _python_number(node)
        if node not in done:
            done[node] = _convert(node, visit)
        return done[node]

    try:
        term = visit(expr)
        symbols = expr.free_symbols if isinstance(expr, sympy.Basic) else ()
        ranges = {name_of(own): assumed(own).over for own in symbols if own.is_Symbol and own.is_real}
        return as_sympy_means(term, {**ranges, **(domain or {})})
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
        return symbol(name_of(node))
    if isinstance(node, _CONNECTIVES) and _is_structure(node):
        return _structure(node, list(map(visit, node.args)))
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
    if node.func is sympy.log and len(node.args) == 2:
        return apply("/", *(apply("log", visit(arg)) for arg in node.args))
    if node.func is sympy.factorial and node.args[0].is_integer is False:
        return apply("Gamma", visit(node.args[0] + 1))
    if node.func in _NAMES:
        return apply(_NAMES[node.func], *map(visit, node.args))
    if call := recognised_call(node):
        return apply(call[0].name, *map(visit, call[1]))
    if isinstance(node, (*OVER_RANGE, sympy.Limit, sympy.Derivative, sympy.Subs)):
        return _calculus(node, visit)
    return _other(node, visit)


def _is_structure(node: Any) -> bool:
    """Whether it joins Boolean symbols, and not statements about numbers."""
    return not node.has(sympy.core.relational.Relational, AppliedUndef)


def _structure(node: Any, args: list[Term]) -> Term:
    match node.func:
        case sympy.Xor:
            return reduce(lambda a, b: apply("xor", a, b), args)
        case sympy.Implies:
            return apply("|", apply("~", args[0]), args[1])
        case sympy.Equivalent:
            return join("&", (apply("~", apply("xor", *pair)) for pair in pairwise(args)), TRUE)
    return apply(_GATES.get(node.func, "atleast"), *args)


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
    symbols = node.atoms(sympy.Symbol)
    for own in symbols:  # a variable would capture another symbol of its name
        if any(other != own and name_of(other) == name_of(own) for other in symbols):
            raise two_symbols_named(own.name)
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
    if name in SIGNATURES and has_counterpart(name) and name not in ("series", "parallel", "xor"):
        cause = f"Function({name!r}) is any function, but {name} is built in"
        raise InputError(cause, mend="Use SymPy's own function, or choose another name.")
    if name in SIGNATURES and "..." not in SIGNATURES[name] and len(args) != len(SIGNATURES[name].split()):
        raise InputError(
            f"{name} cannot take {len(args)} arguments", mend=f"Write {name}({SIGNATURES[name]})."
        )
    return declared_call(name, *args) if has_counterpart(name) else apply(name, *args)


def _rewritten(node: Any, visit: Callable[[Any], Term]) -> Term:
    """A function that the language lacks, in those that it has."""
    if node.func is sympy.harmonic:
        last, order = (*node.args, 1)[:2]
        index = fresh_symbol("j", *map(visit, node.args))
        return apply(
            "sum", 1 / (index if order == 1 else apply("^", index, visit(order))), index, 1, visit(last)
        )
    if node.func not in (sympy.Xor, sympy.Equivalent, sympy.ITE, sympy.erfc, sympy.Mod, sympy.sign):
        raise _foreign(node)
    x, *rest = args = list(map(visit, node.args))
    match node.func:
        case sympy.Xor:
            return reduce(lambda a, b: apply("not", apply("iff", a, b)), args)
        case sympy.Equivalent:
            return join("and", (apply("iff", *pair) for pair in pairwise(args)), TRUE)
        case sympy.ITE:
            return apply("or", apply("and", x, rest[0]), apply("and", apply("not", x), rest[1]))
        case sympy.erfc:
            return 1 - apply("erf", x)
        case sympy.Mod:
            return x - rest[0] * apply("floor", x / rest[0])
    return apply("if", apply(">", x, 0), 1, apply("if", apply("<", x, 0), -1, 0))


def two_symbols_named(name: str) -> InputError:
    mend = "Symbols with different assumptions are different symbols. Use one of them."
    return InputError(f"two different SymPy symbols are named {name}", mend=mend)


def _foreign(node: Any) -> InputError:
    return InputError(f"SymPy's {type(node).__name__} has no counterpart in relproof's language, in {node}")
