"""Arithmetic with `oo`, where it has one sensible value."""

from collections.abc import Sequence
from math import inf, prod

from flint import fmpq

from symbolic.language.terms import Term
from symbolic.numerics.reals import Real, Value, undefined


def with_infinity(term: Term, values: Sequence[Real | float], signs: Sequence[int]) -> Value:
    """The value of an operation with an infinite argument. `signs` are those of the arguments."""
    op, first = term.op, values[0]
    infinite = {value for value in values if isinstance(value, float)}
    if op == "-":
        return -first
    if op == "+" and len(infinite) == 1:
        return infinite.pop()
    if op == "/" and not isinstance(first, float):
        return fmpq(0)
    if all(signs) and (op == "*" or (op == "/" and not isinstance(values[1], float))):
        return prod(signs) * inf
    if op == "^" and signs[0] >= 0 and signs[1]:
        grows = isinstance(first, float) or first > 1
        if grows or first < 1:
            return inf if grows == (signs[1] > 0) else fmpq(0)
    raise undefined(term, "it has no value at infinity", "Write it as a limit.")
