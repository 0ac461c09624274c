"""Enclosures as pairs of whole numbers, which round to decimals in a microsecond.

They are a short cut for tables of very many values. Where one cannot decide, the caller takes the long way.
"""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from flint import arb

from symbolic.numerics.rounding import Rounding, show_decimal

PLACES = 40
_UNIT: int = 10**PLACES
_SCALE = arb(_UNIT)
_SIMPLE_DENOMINATOR = 2**24


class Bracket(NamedTuple):
    """The value lies between `low` and `high`, which count units of 10^-PLACES."""

    low: int
    high: int

    @classmethod
    def of(cls, ball: arb) -> Bracket | None:
        """For a value of moderate size."""
        if not ball.is_finite():
            return None
        scaled = ball * _SCALE
        low, high = scaled.lower().floor().unique_fmpz(), scaled.upper().ceil().unique_fmpz()
        return None if low is None or high is None else cls(int(low), int(high))

    def complement(self) -> Bracket:
        return Bracket(_UNIT - self.high, _UNIT - self.low)

    def minus(self, other: Bracket) -> Bracket:
        return Bracket(self.low - other.high, self.high - other.low)

    def decimal(self, digits: int, rounding: Rounding) -> str | None:
        """None unless it lies strictly between two decimals of one more digit, and so is no tie."""
        is_negative = self.high < 0
        small, large = (-self.high, -self.low) if is_negative else self
        dropped = len(str(large)) - digits - 1
        if small <= 0 or dropped <= 0:
            return None
        unit = 10**dropped
        leading = large // unit
        if (small - 1) // unit != leading:
            return None
        kept, next_digit = divmod(leading, 10)
        is_away_from_zero = next_digit >= 5 if rounding == "nearest" else (rounding == "up") != is_negative
        if is_away_from_zero:
            kept += 1
        if kept == 10**digits:
            kept, dropped = kept // 10, dropped + 1
        minus, zeros = "-" if is_negative else "", PLACES - dropped - 1 - digits
        if 0 <= zeros <= 6:  # as `show_decimal` writes it, only sooner
            return f"{minus}0.{'0' * zeros}{kept}"
        return show_decimal(Decimal(f"{minus}{kept}e{dropped + 1 - PLACES}"), digits)

    def holds_simple_fraction(self) -> bool:
        """Whether the value, which is not negative, could be a fraction with a short denominator."""
        low, high, below_low, below_high = self.low, self.high, _UNIT, _UNIT
        earlier, denominator = 1, 0
        while denominator <= _SIMPLE_DENOMINATOR:  # along the continued fraction that both ends share
            whole, rest = divmod(low, below_low)
            if not rest or high // below_high != whole:
                return whole * denominator + earlier <= _SIMPLE_DENOMINATOR
            earlier, denominator = denominator, whole * denominator + earlier
            low, high, below_low, below_high = below_high, below_low, high - whole * below_high, rest
        return False
