"""Bounds on a term over a box. Unlike a ball, an interval keeps each end sharp however wide it is."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple

from flint import arb, fmpq

from symbolic.functions.record import FALLS, RISES, Function, in_library
from symbolic.language.terms import Term, apply, free_names
from symbolic.numerics.evaluator import CONNECTIVES, Evaluator
from symbolic.numerics.programs import Arithmetic, Program, Step
from symbolic.numerics.reals import Real, greater, is_nil, lesser, to_ball, to_fmpq, to_fraction

_MAX_EXACT_BITS = 2000


class Interval(NamedTuple):
    """Each end is exact or a narrow ball."""

    lower: Real
    upper: Real

    @property
    def ball(self) -> arb:
        return to_ball(self.lower).union(to_ball(self.upper))

    @property
    def width(self) -> Real:
        return self.upper - self.lower

    @property
    def sign(self) -> int:
        """1 or -1 if that is certain, else 0."""
        return 1 if self.lower > 0 else -1 if self.upper < 0 else 0


class _Undecided:
    """The value of a condition that may go either way inside the box."""


def interval_program(term: Term, names: Sequence[str], at: Evaluator) -> Program:
    """Maps intervals to an Interval, or to None if the term is not seen to be defined throughout."""

    def binder(part: Term) -> Step | None:
        has_only_varying_limits = all(free_names(arg).isdisjoint(names) for arg in part.args[:2])
        return _between_limits(part, at) if part.op == "integral" and has_only_varying_limits else None

    return Program(term, names, at.value, Arithmetic(lambda x: Interval(x, x), _OPERATORS, _function, binder))


def _between_limits(integral: Term, at: Evaluator) -> Callable[[Interval, Interval], Interval | None]:
    """An integral of which only the limits vary: its value at one choice of them, and what each can add."""
    body, t = integral.args[:2]
    heights = interval_program(body, [t.name], at)

    def step(*ends: Interval) -> Interval | None:
        anchors = [to_fraction(end.lower) for end in ends]
        value = at.real(apply("integral", body, t, *anchors))
        total = Interval(value, value)
        for end, anchor, side in zip(ends, map(to_fmpq, anchors), (-1, 1), strict=True):
            if not end.lower == anchor == end.upper:
                height = heights(Interval(lesser(end.lower, anchor), greater(end.upper, anchor)))
                if height is None:
                    return None
                gain = _times(height, Interval(end.lower - anchor, end.upper - anchor))
                total = _add(total, gain if side > 0 else _negate(gain))
        return total

    return step


def may_jump(program: Program, trace: list[Any]) -> bool:
    """Whether a condition, a floor or a ceiling may change inside the box that gave this trace."""
    outputs = trace[len(trace) - len(program.steps) :]
    return any(
        value is _Undecided or (step[0] in (_floor, _ceil) and (value is None or not is_nil(value.width)))
        for step, value in zip(program.steps, outputs, strict=True)
    )


def _add(*parts: Interval) -> Interval:
    lower, upper = parts[0]
    for part in parts[1:]:
        lower, upper = lower + part.lower, upper + part.upper
    return Interval(lower, upper)


def _negate(x: Interval) -> Interval:
    return Interval(-x.upper, -x.lower)


def _times(x: Interval, y: Interval) -> Interval:
    if x.lower >= 0 and y.lower >= 0:
        return Interval(x.lower * y.lower, x.upper * y.upper)
    products = [a * b for a in x for b in y]
    return Interval(reduce(lesser, products), reduce(greater, products))


def _divide(x: Interval, y: Interval) -> Interval | None:
    return _times(x, Interval(1 / y.upper, 1 / y.lower)) if y.sign else None


def _abs(x: Interval) -> Interval:
    return Interval(greater(fmpq(0), greater(x.lower, -x.upper)), greater(x.upper, -x.lower))


def _whole_power(x: Real, power: int) -> Real:
    if isinstance(x, fmpq) and x.height_bits() * power <= _MAX_EXACT_BITS:
        return x**power
    return (
        arb(0, (to_ball(x).abs_upper() ** power).upper())
        if not (x > 0 or x < 0) and power
        else to_ball(x) ** power
    )


def _power(x: Interval, y: Interval) -> Interval | None:
    if isinstance(y.lower, fmpq) and y.lower == y.upper and y.lower.q == 1:
        power = int(y.lower.p)
        base = x if power % 2 else _abs(x)
        result = Interval(*(_whole_power(end, abs(power)) for end in base))
        return result if power >= 0 else _divide(Interval(fmpq(1), fmpq(1)), result)
    if not (x.lower > 0 or (x.lower >= 0 and y.lower > 0)):
        return None
    corners = [_corner(base, exponent) for base in x for exponent in y]
    return Interval(reduce(lesser, corners), reduce(greater, corners))


def _corner(base: Real, exponent: Real) -> Real:
    if base > 0:
        return to_ball(base) ** exponent
    return fmpq(0) if base == 0 else (to_ball(base).upper() ** exponent).union(arb(0))


def _function(function: Function) -> Step | None:
    if function.name in _SHARP:
        return _SHARP[function.name]
    if (enclosure := in_library(function.enclosure, arb)) is None:
        return None

    def by_ends(x: Interval) -> Interval | None:
        left, right = enclosure(to_ball(x.lower)), enclosure(to_ball(x.upper))
        if not (left.is_finite() and right.is_finite()):
            return None
        return Interval(left, right) if function.monotonicity == (RISES,) else Interval(right, left)

    def by_ball(*args: Interval) -> Interval | None:
        ball = enclosure(*(x.ball for x in args))
        return Interval(ball.lower(), ball.upper()) if ball.is_finite() else None

    return by_ends if function.monotonicity in ((RISES,), (FALLS,)) else by_ball


def _floor(x: Interval) -> Interval:
    ends = (x.lower if isinstance(x.lower, fmpq) else x.lower.lower(), x.upper)
    lower, upper = (fmpq(end.floor()) if isinstance(end, fmpq) else end.upper().floor() for end in ends)
    return Interval(lower, upper)


def _ceil(x: Interval) -> Interval:
    return _negate(_floor(_negate(x)))


def _less(x: Interval, y: Interval) -> Any:
    return True if x.upper < y.lower else False if x.lower >= y.upper else _Undecided


def _equal(x: Interval, y: Interval) -> Any:
    if x.upper < y.lower or y.upper < x.lower:
        return False
    return True if x.lower == x.upper == y.lower == y.upper else _Undecided


def _not(truth: Any) -> Any:
    return truth if truth is _Undecided else not truth


def _if(condition: Any, then: Interval | None, otherwise: Interval | None) -> Interval | None:
    if isinstance(condition, bool):
        return then if condition else otherwise
    if condition is None or not isinstance(then, Interval) or not isinstance(otherwise, Interval):
        return None
    return Interval(lesser(then.lower, otherwise.lower), greater(then.upper, otherwise.upper))


def _pointwise(pick: Callable[[Real, Real], Real]) -> Callable[..., Interval]:
    return lambda *parts: Interval(*(reduce(pick, ends) for ends in zip(*parts, strict=True)))


def _connective(op: str) -> Step:
    return lambda *truths: _Undecided if _Undecided in truths else CONNECTIVES[op](truths)


# The piecewise functions, which keep exact ends exact.
_SHARP: dict[str, Step] = {
    "abs": _abs,
    "floor": _floor,
    "ceil": _ceil,
    "min": _pointwise(lesser),
    "max": _pointwise(greater),
}
_OPERATORS: dict[str, Step] = {
    "+": _add,
    "-": _negate,
    "*": lambda *factors: reduce(_times, factors),
    "/": _divide,
    "^": _power,
    "<": _less,
    ">": lambda x, y: _less(y, x),
    "<=": lambda x, y: _not(_less(y, x)),
    ">=": lambda x, y: _not(_less(x, y)),
    "==": _equal,
    "!=": lambda x, y: _not(_equal(x, y)),
    "if": _if,
    **{op: _connective(op) for op in CONNECTIVES},
}
