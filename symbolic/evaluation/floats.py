"""Terms as plain Python functions, for plots and searches. Nothing here is rigorous."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction

from flint import arb

from symbolic.errors import LimitError, RelproofError
from symbolic.evaluation.enclosure import enclose, precisions
from symbolic.functions.record import in_library
from symbolic.language.terms import Term, free_names
from symbolic.numerics.programs import Arithmetic, Program, Step

_OPERATORS: dict[str, Step] = {
    "+": lambda *parts: _checked_sum(parts),
    "*": lambda *factors: math.prod(factors),
    "-": lambda *operand: -operand[0],
    "/": operator.truediv,
    "^": math.pow,
}
_FLOATS = Arithmetic(float, _OPERATORS, lambda function: in_library(function.floats, math))
_MAX_CANCELLATION = 1e-7


def as_function(term: Term, *names: str) -> Callable[..., float]:
    """The term as a function of the named symbols, which gives NaN where it is undefined.

    It runs in floats, and falls back on balls where floats overflow, cancel or lack an operation.
    """

    def carefully(*point: float) -> float:
        if not all(map(math.isfinite, point)):
            return math.nan
        return _to_float(term, {name: Fraction(x) for name, x in zip(names, point, strict=True)})

    if not free_names(term) <= set(names):
        return carefully
    try:
        program = Program(term, names, lambda constant: arb(_to_float(constant, {})), _FLOATS)
    except LimitError:
        return carefully

    def quickly(*point: float) -> float:
        try:
            value = float(program(*map(float, point)))
        except (ArithmeticError, ValueError):
            return carefully(*point)
        return value if math.isfinite(value) else carefully(*point)

    return quickly


def _checked_sum(parts: tuple[float, ...]) -> float:
    total = sum(parts)
    if abs(total) < _MAX_CANCELLATION * abs(parts[0]):
        raise FloatingPointError
    return total


def _to_float(term: Term, point: dict[str, Fraction]) -> float:
    try:
        for bits in precisions(32):
            ball = enclose(term, bits, point)
            if ball.is_finite() and (ball.rel_accuracy_bits() > 52 or ball.rad() < 1e-320):
                return float(ball)
    except RelproofError:
        pass
    return math.nan
