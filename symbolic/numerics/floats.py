"""Terms as plain Python functions, for plots and searches. Nothing here is rigorous."""

import math
import operator
from collections.abc import Callable
from fractions import Fraction

from symbolic.errors import RelproofError
from symbolic.language.terms import Term, free_names, postorder
from symbolic.numerics.enclosure import enclose, precisions
from symbolic.numerics.operations import SMOOTH

_FUNCTIONS: dict[str, Callable[..., float]] = {
    **{name: getattr(math, name) for name in (*SMOOTH, "sqrt", "floor", "ceil")},
    "+": lambda *parts: _checked_sum(parts),
    "*": lambda *factors: math.prod(factors),
    "-": operator.neg,
    "/": operator.truediv,
    "^": math.pow,
    "abs": abs,
    "min": lambda *values: min(values),
    "max": lambda *values: max(values),
}
_MAX_CANCELLATION = 1e-7


def as_function(term: Term, *names: str) -> Callable[..., float]:
    """The term as a function of the named symbols, which gives NaN where it is undefined.

    It runs in floats, and falls back on balls where floats overflow, cancel or lack an operation.
    """

    def carefully(*point: float) -> float:
        if not all(map(math.isfinite, point)):
            return math.nan
        return _to_float(term, {name: Fraction(x) for name, x in zip(names, point, strict=True)})

    order = list(postorder(term))
    varying = [part for part in order if part.args and not free_names(part).isdisjoint(names)]
    if not free_names(term) <= set(names) or any(part.op not in _FUNCTIONS for part in varying):
        return carefully
    inputs = {arg: None for part in varying for arg in part.args} | {term: None}
    constants = {part: _to_float(part, {}) for part in inputs if not free_names(part)}
    symbols = [(part, names.index(part.name)) for part in inputs if part.is_symbol]
    steps = [(part, _FUNCTIONS[part.op], part.args) for part in varying]

    def quickly(*point: float) -> float:
        known = constants | {part: float(point[index]) for part, index in symbols}
        try:
            for part, function, args in steps:
                known[part] = function(*[known[arg] for arg in args])
        except (ArithmeticError, ValueError):
            return carefully(*point)
        return float(known[term]) if math.isfinite(known[term]) else carefully(*point)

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
