"""Intervals of reals with rational ends, each open or closed. Every result contains the true range."""

from __future__ import annotations

import decimal
import math
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

Value = Fraction | float  # a float is always an infinity
LARGEST_EXPONENT = 100_000


class End(NamedTuple):
    value: Value
    is_open: bool = False

    def __neg__(self) -> End:
        return End(-self.value, self.is_open)

    def plus(self, other: End) -> End:
        if isinstance(self.value, float) or isinstance(other.value, float):
            return self if isinstance(self.value, float) else other
        return End(self.value + other.value, self.is_open or other.is_open)

    def times(self, other: End) -> End:
        if self.value == 0 or other.value == 0:
            return End(Fraction(0), _ZERO not in (self, other))
        if isinstance(self.value, float) or isinstance(other.value, float):
            return _TOP if (self.value > 0) == (other.value > 0) else -_TOP
        return End(self.value * other.value, self.is_open or other.is_open)


_ZERO, _TOP = End(Fraction(0)), End(math.inf, True)


def _reach(high: End) -> tuple[Value, bool]:
    """Orders upper ends: a closed one reaches further than an open one."""
    return high.value, not high.is_open


class Interval(NamedTuple):
    # Ends compare as tuples, so that of two lower ends the greater is the tighter.
    low: End = -_TOP
    high: End = _TOP

    @classmethod
    def point(cls, value: Fraction | int) -> Interval:
        end = End(Fraction(value))
        return cls(end, end)

    @property
    def only_value(self) -> Fraction | None:
        return Fraction(self.low.value) if self.low == self.high and not self.low.is_open else None

    @property
    def is_empty(self) -> bool:
        low, high = self
        return low.value > high.value or (low.value == high.value and (low.is_open or high.is_open))

    @property
    def signs(self) -> set[int]:
        """The signs that its members have."""
        low, high = self.low.value, self.high.value
        has = {-1: low < 0, 0: _ZERO in self or low < 0 < high, 1: high > 0}
        return {sign for sign in has if has[sign]}

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low)

    def plus(self, other: Interval) -> Interval:
        return Interval(self.low.plus(other.low), self.high.plus(other.high))

    def times(self, other: Interval) -> Interval:
        if self.low.value > 0 and other.low.value > 0:
            return Interval(self.low.times(other.low), self.high.times(other.high))
        corners = [mine.times(theirs) for mine in dict.fromkeys(self) for theirs in dict.fromkeys(other)]
        return Interval(min(corners), max(corners, key=_reach))

    def intersection(self, other: Interval) -> Interval:
        return Interval(max(self.low, other.low), min(self.high, other.high, key=_reach))

    def hull(self, other: Interval) -> Interval:
        return Interval(min(self.low, other.low), max(self.high, other.high, key=_reach))

    def maximum(self, other: Interval) -> Interval:
        return Interval(max(self.low, other.low), max(self.high, other.high, key=_reach))

    def magnitude(self) -> Interval:
        return self.maximum(-self).intersection(Interval(_ZERO))

    def without_zero(self) -> Interval:
        return Interval(*(End(end.value, True) if end == _ZERO else end for end in self))

    def integers(self) -> Interval:
        """The least interval that holds the same integers."""
        return Interval(_first_integer(self.low), -_first_integer(-self.high))

    def reciprocal(self) -> Interval:
        if self.signs == {-1}:
            return -(-self).reciprocal()
        if self.signs != {1}:
            return Interval()
        low = End(Fraction(0) if self.high == _TOP else 1 / self.high.value, self.high.is_open)
        return Interval(low, End(1 / self.low.value, self.low.is_open) if self.low.value else _TOP)

    def power(self, exponent: int, bits: int) -> Interval:
        """For a whole exponent that is not negative."""
        if exponent % 2 and -1 in self.signs:
            below = -(-self).intersection(Interval(_ZERO)).power(exponent, bits)
            above = self.intersection(Interval(_ZERO))
            return below if above.is_empty else below.hull(above.power(exponent, bits))
        result, square = Interval.point(1), self.magnitude()
        for digit in f"{exponent:b}":
            result = result.times(result).rounded(bits)
            result = result.times(square).rounded(bits) if digit == "1" else result
        return result

    def rounded(self, bits: int) -> Interval:
        """Widened, where its ends have grown long, to ends of about `bits` bits."""
        low = _round_down(self.low, bits) if _is_long(self.low, bits) else self.low
        high = -_round_down(-self.high, bits) if _is_long(self.high, bits) else self.high
        return Interval(low, high)

    def exp(self, bits: int) -> Interval:
        return self._rising(_exp, bits)

    def log(self, bits: int) -> Interval:
        return self._rising(_log, bits) if self.signs == {1} else Interval()

    def sqrt(self, bits: int) -> Interval:
        return self._rising(_sqrt, bits) if -1 not in self.signs else Interval()

    def _rising(self, bounds: Callable[[Value, int], tuple[Value, Value]], bits: int) -> Interval:
        """The image under a strictly rising function. Inexact bounds are strict, so such ends are open."""
        low = bounds(self.low.value, bits)
        high = low if self.low == self.high else bounds(self.high.value, bits)
        return Interval(
            End(low[0], self.low.is_open or low[0] != low[1]),
            End(high[1], self.high.is_open or high[0] != high[1]),
        )


def _first_integer(low: End) -> End:
    if isinstance(low.value, float):
        return low
    return End(Fraction(math.floor(low.value) + 1 if low.is_open else math.ceil(low.value)))


def _is_long(end: End, bits: int) -> bool:
    x = end.value
    return not isinstance(x, float) and x.numerator.bit_length() + x.denominator.bit_length() >= 8 * bits


def _round_down(low: End, bits: int) -> End:
    top, bottom = map(int.bit_length, low.value.as_integer_ratio())
    if abs(top - bottom) > 4 * LARGEST_EXPONENT:  # far too large or too small to carry on with
        edge = Fraction(2) ** (3 * LARGEST_EXPONENT)
        return End(max(v for v in (-math.inf, -1 / edge, Fraction(0), edge) if v < low.value), True)
    unit = Fraction(2) ** (top - bottom - bits)
    rounded = math.floor(low.value / unit) * unit
    return End(rounded, low.is_open or rounded < low.value)


def _by_decimal(name: str, x: Fraction, bits: int) -> tuple[Value, Value]:
    """`decimal` rounds exp and ln correctly, so the neighbours of its results are strict bounds."""
    down, up = (
        decimal.Context(bits // 3 + 8, rounding, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[])
        for rounding in (decimal.ROUND_FLOOR, decimal.ROUND_CEILING)
    )
    low, high = (getattr(way, name)(way.divide(x.numerator, x.denominator)) for way in (down, up))
    return Fraction(low and down.next_minus(low)), Fraction(high and up.next_plus(high))


@lru_cache(maxsize=1 << 12)
def _exp(x: Value, bits: int) -> tuple[Value, Value]:
    if x == 0:
        return Fraction(1), Fraction(1)
    if not -LARGEST_EXPONENT <= x <= LARGEST_EXPONENT:
        huge = Fraction(2) ** LARGEST_EXPONENT
        return (huge, math.inf) if x > 0 else (Fraction(0), 1 / huge)
    low, high = _by_decimal("exp", Fraction(x), bits)
    return (max(low, Fraction(1)), high) if x > 0 else (low, min(high, Fraction(1)))


@lru_cache(maxsize=1 << 12)
def _log(x: Value, bits: int) -> tuple[Value, Value]:
    if x in (0, 1, math.inf):
        value = Fraction(0) if x == 1 else math.inf if x else -math.inf
        return value, value
    return _by_decimal("ln", Fraction(x), bits)


def _sqrt(x: Value, bits: int) -> tuple[Value, Value]:
    if isinstance(x, float):
        return x, x
    square, scale = x.numerator * x.denominator << 2 * bits, x.denominator << bits
    root = math.isqrt(square)
    return Fraction(root, scale), Fraction(root + (root * root != square), scale)
