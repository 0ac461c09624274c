"""Intervals of reals with rational ends, each open or closed. Every result contains the true range."""

from __future__ import annotations

import decimal
import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from symbolic.work import arithmetic_cost, remembered, spend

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
        if not self.value or not other.value:  # zero is reached if either factor reaches it
            return _ZERO if self == _ZERO or other == _ZERO else End(Fraction(0), True)
        if isinstance(self.value, float) or isinstance(other.value, float):
            return _TOP if (self.value > 0) == (other.value > 0) else -_TOP
        return End(self.value * other.value, self.is_open or other.is_open)


_ZERO, _TOP = End(Fraction(0)), End(math.inf, True)


def _reach(high: End) -> tuple[Value, bool]:
    """Orders upper ends: a closed one reaches further than an open one."""
    return high.value, not high.is_open


class Interval:
    """Immutable. A proof asks for the same ranges after each new fact, so operations are remembered.

    Ends compare as tuples, so that of two lower ends the greater is the tighter.
    """

    __slots__ = ("_hash", "_key", "cost", "high", "low", "only_value", "signs")
    low: End
    high: End
    signs: frozenset[int]  # those that its members have
    only_value: Fraction | None
    cost: int  # of arithmetic on its ends

    def __init__(self, low: End = -_TOP, high: End = _TOP) -> None:
        self.low, self.high = low, high
        (a, b), (c, d) = _ratio(low.value), _ratio(high.value)
        self._key = a, b, low.is_open, c, d, high.is_open
        self._hash = hash(self._key)
        is_point = a == c and b == d and not (low.is_open or high.is_open)
        self.only_value = Fraction(low.value) if is_point else None
        has_zero = a < 0 < c or (a == 0 and not low.is_open) or (c == 0 and not high.is_open)
        self.signs = _SIGNS[a < 0, has_zero, c > 0]
        self.cost = 2 + arithmetic_cost(a.bit_length() + b.bit_length() + c.bit_length() + d.bit_length())
        spend(self.cost)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Interval) and self._key == other._key

    def __hash__(self) -> int:
        return self._hash

    def __iter__(self) -> Iterator[End]:
        return iter((self.low, self.high))

    def __repr__(self) -> str:
        return f"Interval({self.low}, {self.high})"

    @classmethod
    def point(cls, value: Fraction | int) -> Interval:
        end = End(Fraction(value))
        return cls(end, end)

    @property
    def is_empty(self) -> bool:
        low, high = self.low, self.high
        return low.value > high.value or ((low.is_open or high.is_open) and low.value == high.value)

    def __neg__(self) -> Interval:
        return Interval(-self.high, -self.low)

    @remembered(1 << 14)
    def plus(self, other: Interval) -> Interval:
        spend(2 * (self.cost + other.cost))
        return Interval(self.low.plus(other.low), self.high.plus(other.high))

    @remembered(1 << 14)
    def times(self, other: Interval) -> Interval:
        spend(4 * (self.cost + other.cost))
        if -1 not in self.signs and -1 not in other.signs:
            return Interval(self.low.times(other.low), self.high.times(other.high))
        corners = [mine.times(theirs) for mine in self._ends() for theirs in other._ends()]
        return Interval(min(corners), max(corners, key=_reach))

    def _ends(self) -> tuple[End, ...]:
        return (self.low, self.high) if self.only_value is None else (self.low,)

    @remembered(1 << 12)
    def intersection(self, other: Interval) -> Interval:
        spend(self.cost + other.cost)
        return Interval(max(self.low, other.low), min(self.high, other.high, key=_reach))

    def hull(self, other: Interval) -> Interval:
        spend(self.cost + other.cost)
        return Interval(min(self.low, other.low), max(self.high, other.high, key=_reach))

    def maximum(self, other: Interval) -> Interval:
        spend(self.cost + other.cost)
        return Interval(max(self.low, other.low), max(self.high, other.high, key=_reach))

    def magnitude(self) -> Interval:
        return self.maximum(-self).intersection(NON_NEGATIVE) if -1 in self.signs else self

    @remembered(1 << 10)
    def without_zero(self) -> Interval:
        """A zero at an end is left out. One in the middle stays."""
        return Interval(*(End(end.value, True) if end == _ZERO else end for end in self))

    @remembered(1 << 10)
    def integers(self) -> Interval:
        """The least interval that holds the same integers."""
        spend(self.cost)
        return Interval(_first_integer(self.low), -_first_integer(-self.high))

    @remembered(1 << 12)
    def reciprocal(self) -> Interval:
        if self.signs == {-1}:
            return -(-self).reciprocal()
        if self.signs != {1}:
            return REALS
        low = End(Fraction(0) if self.high == _TOP else 1 / self.high.value, self.high.is_open)
        return Interval(low, End(1 / self.low.value, self.low.is_open) if self.low.value else _TOP)

    @remembered(1 << 12)
    def power(self, exponent: int, bits: int) -> Interval:
        """For a whole exponent that is not negative."""
        if exponent % 2 and -1 in self.signs:
            below = -(-self).intersection(NON_NEGATIVE).power(exponent, bits)
            above = self.intersection(NON_NEGATIVE)
            return below if above.is_empty else below.hull(above.power(exponent, bits))
        result, base = ONLY_ONE, self.magnitude()
        for digit in f"{exponent:b}":
            result = result.times(result).rounded(bits)
            if digit == "1":
                result = result.times(base).rounded(bits)
        return result

    def rounded(self, bits: int) -> Interval:
        """Widened, where its ends have grown long, to ends of about `bits` bits."""
        a, b, _, c, d, _ = self._key
        is_low_long = a.bit_length() + b.bit_length() >= 8 * bits
        is_high_long = c.bit_length() + d.bit_length() >= 8 * bits
        return self._shortened(is_low_long, is_high_long, bits) if is_low_long or is_high_long else self

    @remembered(1 << 12)
    def _shortened(self, is_low_long: bool, is_high_long: bool, bits: int) -> Interval:
        spend(8 * self.cost)
        low = _round_down(self.low, bits) if is_low_long else self.low
        high = -_round_down(-self.high, bits) if is_high_long else self.high
        return Interval(low, high)

    def exp(self, bits: int) -> Interval:
        return self._rising(_exp, bits)

    def log(self, bits: int) -> Interval:
        return self._rising(_log, bits) if self.signs == {1} else REALS

    def sqrt(self, bits: int) -> Interval:
        return self._rising(_sqrt, bits) if -1 not in self.signs else REALS

    @remembered(1 << 12)
    def _rising(self, bounds: Callable[[Value, int], tuple[Value, Value]], bits: int) -> Interval:
        """The image under a strictly rising function. Inexact bounds are strict, so such ends are open."""
        spend(4 * self.cost + 8 * arithmetic_cost(2 * bits))
        low = bounds(self.low.value, bits)
        high = low if self.low == self.high else bounds(self.high.value, bits)
        return Interval(
            End(low[0], self.low.is_open or low[0] != low[1]),
            End(high[1], self.high.is_open or high[0] != high[1]),
        )


def _ratio(value: Value) -> tuple[int, int]:
    if isinstance(value, float):
        return (1, 0) if value > 0 else (-1, 0)
    return value.as_integer_ratio()


# By whether an interval has negative members, zero, and positive members.
_SIGNS = {
    has: frozenset(sign for sign, is_there in zip((-1, 0, 1), has, strict=True) if is_there)
    for has in product((False, True), repeat=3)
}
REALS, NON_NEGATIVE = Interval(), Interval(_ZERO)
ONLY_ZERO, ONLY_ONE = Interval.point(0), Interval.point(1)


def _first_integer(low: End) -> End:
    if isinstance(low.value, float):
        return low
    return End(Fraction(math.floor(low.value) + 1 if low.is_open else math.ceil(low.value)))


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
    digits = bits // 3 + 8
    size = abs(int(x)) if name == "exp" else 0  # of the result, in bits, roughly
    spend(150 + 2 * digits + digits**3 // 20_000 + 8 * arithmetic_cost(size))
    down, up = (
        decimal.Context(digits, rounding, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[])
        for rounding in (decimal.ROUND_FLOOR, decimal.ROUND_CEILING)
    )
    low, high = (getattr(way, name)(way.divide(x.numerator, x.denominator)) for way in (down, up))
    # A result of zero is the logarithm of exactly 1, and is a bound as it stands.
    return Fraction(down.next_minus(low) if low else 0), Fraction(up.next_plus(high) if high else 0)


@remembered(1 << 12)
def _exp(x: Value, bits: int) -> tuple[Value, Value]:
    if x == 0:
        return Fraction(1), Fraction(1)
    if not -LARGEST_EXPONENT <= x <= LARGEST_EXPONENT:
        huge = Fraction(2) ** LARGEST_EXPONENT
        return (huge, math.inf) if x > 0 else (Fraction(0), 1 / huge)
    low, high = _by_decimal("exp", Fraction(x), bits)
    return (max(low, Fraction(1)), high) if x > 0 else (low, min(high, Fraction(1)))


@remembered(1 << 12)
def _log(x: Value, bits: int) -> tuple[Value, Value]:
    if x == 0:
        return -math.inf, -math.inf
    if x == 1:
        return Fraction(0), Fraction(0)
    if x == math.inf:
        return math.inf, math.inf
    return _by_decimal("ln", Fraction(x), bits)


def _sqrt(x: Value, bits: int) -> tuple[Value, Value]:
    if isinstance(x, float):
        return x, x
    square, scale = x.numerator * x.denominator << 2 * bits, x.denominator << bits
    root = math.isqrt(square)
    above = root if root * root == square else root + 1
    return Fraction(root, scale), Fraction(above, scale)
