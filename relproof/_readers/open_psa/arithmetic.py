"""The format's operations on terms. What is rational is worked out at once; a truth value is 1 or 0."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce

from symbolic.errors import InputError
from symbolic.language.terms import (
    FALSE,
    ONE,
    TRUE,
    ZERO,
    Operand,
    Term,
    add,
    apply,
    as_term,
    join,
    multiply,
    number,
)
from symbolic.language.tokens import MAX_DIGITS

MAX_BITS = MAX_DIGITS * 10 // 3

_COMPARISONS = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le}
_RATIONAL: dict[str, Callable[..., Fraction | int]] = {
    "abs": abs,
    "floor": math.floor,
    "ceil": math.ceil,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
}


def bits(term: Term) -> int:
    return max(term.value.numerator.bit_length(), term.value.denominator.bit_length())


def _require(condition: Term, cause: str) -> None:
    """A condition on symbols cannot be judged here, and passes."""
    if condition is FALSE:
        raise InputError(cause)


def compare(left: Operand, relation: str, right: Operand) -> Term:
    left, right = as_term(left), as_term(right)
    if left.is_number and right.is_number:
        return TRUE if _COMPARISONS[relation](left.value, right.value) else FALSE
    return apply(relation, left, right)


def choose(condition: Term, then: Operand, otherwise: Operand) -> Term:
    if condition in (TRUE, FALSE):
        return as_term(then if condition is TRUE else otherwise)
    return apply("if", condition, then, otherwise)


def holds(value: Term) -> Term:
    """The condition that a number stands for."""
    return value.args[0] if value.op == "if" and value.args[1:] == (ONE, ZERO) else compare(value, "!=", 0)


def call(name: str, *args: Term) -> Term:
    if name in _RATIONAL and all(arg.is_number for arg in args):
        return number(_RATIONAL[name](*(arg.value for arg in args)))
    return ONE if name == "exp" and args[0] is ZERO else apply(name, *args)


def divide(dividend: Term, divisor: Term) -> Term:
    _require(compare(divisor, "!=", 0), "division by zero")
    return dividend / divisor


def _power(base: Term, exponent: Term) -> Term:
    if base is ZERO:
        _require(compare(0, "<=", exponent), "0 has no negative power")
    if not (base.is_number and exponent.is_number):
        return base**exponent
    if exponent.value.denominator != 1:
        _require(compare(0, "<=", base), "a negative number has no fractional power")
        return base**exponent
    if (bits(base) - 1) * abs(exponent.value) > MAX_BITS:
        raise InputError(f"a number may have at most {MAX_DIGITS:,} digits")
    return number(base.value ** int(exponent.value))


def _remainder(dividend: Term, divisor: Term) -> Term:
    """It has the sign of the dividend, as in C."""
    ratio = divide(dividend, divisor)
    return dividend - divisor * choose(compare(ratio, "<", 0), call("ceil", ratio), call("floor", ratio))


def _log(x: Term) -> Term:
    _require(compare(0, "<", x), "only a positive number has a logarithm")
    return ZERO if x is ONE else apply("log", x)


def _sqrt(x: Term) -> Term:
    _require(compare(0, "<=", x), "a negative number has no square root")
    return x if x in (ZERO, ONE) else apply("sqrt", x)


def _asin(x: Term) -> Term:
    _require(compare(call("abs", x), "<=", 1), "the argument of asin and acos must lie in [-1, 1]")
    return 2 * apply("atan", x / (1 + _sqrt(1 - x * x)))


def _connect(op: str, deciding: Term, values: tuple[Term, ...]) -> Term:
    conditions, neutral = [holds(value) for value in values], FALSE if deciding is TRUE else TRUE
    if deciding in conditions:
        return choose(deciding, 1, 0)
    return choose(
        join(op, [condition for condition in conditions if condition is not neutral], neutral), 1, 0
    )


# Each operation with its numbers of operands; none stands for one or more.
OPERATIONS: dict[str, tuple[tuple[int, ...], Callable[..., Term]]] = {
    "pi": ((0,), lambda: apply("pi")),
    "neg": ((1,), operator.neg),
    "add": ((), add),
    "sub": ((), lambda first, *others: add(first, *(-other for other in others))),
    "mul": ((), multiply),
    "div": ((), lambda *args: reduce(divide, args)),
    "mod": ((2,), _remainder),
    "pow": ((2,), _power),
    "mean": ((), lambda *args: add(*args) / len(args)),
    "min": ((), lambda *args: call("min", *args)),
    "max": ((), lambda *args: call("max", *args)),
    "abs": ((1,), lambda x: call("abs", x)),
    "ceil": ((1,), lambda x: call("ceil", x)),
    "floor": ((1,), lambda x: call("floor", x)),
    "sqrt": ((1,), _sqrt),
    "exp": ((1,), lambda x: call("exp", x)),
    "log": ((1,), _log),
    "log10": ((1,), lambda x: _log(x) / apply("log", 10)),
    "sin": ((1,), lambda x: apply("sin", x)),
    "cos": ((1,), lambda x: apply("cos", x)),
    "tan": ((1,), lambda x: apply("sin", x) / apply("cos", x)),
    "asin": ((1,), _asin),
    "acos": ((1,), lambda x: apply("pi") / 2 - _asin(x)),
    "atan": ((1,), lambda x: apply("atan", x)),
    "sinh": ((1,), lambda x: (call("exp", x) - call("exp", -x)) / 2),
    "cosh": ((1,), lambda x: (call("exp", x) + call("exp", -x)) / 2),
    "tanh": ((1,), lambda x: 1 - 2 / (call("exp", 2 * x) + 1)),
    "not": ((1,), lambda x: choose(holds(x), 0, 1)),
    "and": ((), lambda *args: _connect("and", FALSE, args)),
    "or": ((), lambda *args: _connect("or", TRUE, args)),
    "eq": ((2,), lambda a, b: choose(compare(a, "==", b), 1, 0)),
    "df": ((2,), lambda a, b: choose(compare(a, "!=", b), 1, 0)),
    "lt": ((2,), lambda a, b: choose(compare(a, "<", b), 1, 0)),
    "gt": ((2,), lambda a, b: choose(compare(b, "<", a), 1, 0)),
    "leq": ((2,), lambda a, b: choose(compare(a, "<=", b), 1, 0)),
    "geq": ((2,), lambda a, b: choose(compare(b, "<=", a), 1, 0)),
}
