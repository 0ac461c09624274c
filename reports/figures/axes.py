"""The ends and the ticks of an axis. pgfplots would label close ticks with the same rounded number."""

from collections.abc import Sequence
from decimal import Decimal
from math import ceil, floor, log10
from typing import NamedTuple

_MOST_TICKS = 7


class Tick(NamedTuple):
    value: float
    label: str


class Axis(NamedTuple):
    low: float
    high: float
    is_logarithmic: bool

    def fraction(self, value: float) -> float:
        """How far along the axis a value lies."""
        if self.is_logarithmic:
            return (log10(value) - log10(self.low)) / (log10(self.high) - log10(self.low))
        return (value - self.low) / (self.high - self.low)

    @property
    def suits_tex(self) -> bool:
        """Whether TeX's few digits can hold the values and tell them apart."""
        span = self.high - self.low
        least = self.low if self.is_logarithmic else span
        return span > abs(self.low) / 100 and least > 1e-20 and span < 1e20

    def coordinate(self, value: float) -> str:
        """The value itself if it suits TeX, and else its fraction."""
        return f"{value if self.suits_tex else self.fraction(value):.9g}"

    @property
    def ticks(self) -> list[Tick]:
        if self.is_logarithmic:
            powers = _round_numbers(log10(self.low), log10(self.high), _MOST_TICKS, least_step=1)
            return [Tick(10.0 ** int(power), f"1e{int(power)}") for power in powers]
        marks = _round_numbers(self.low, self.high, _MOST_TICKS)
        if max(len(_label(mark)) for mark in marks) > 5:
            marks = _round_numbers(self.low, self.high, _MOST_TICKS - 2)
        return [Tick(float(mark), _label(mark)) for mark in marks]


def axis(values: Sequence[float], is_logarithmic: bool) -> Axis:
    """A logarithmic axis reaches at least two powers of ten."""
    low, high = min(values), max(values)
    if is_logarithmic:
        first = floor(log10(low))
        if floor(log10(high)) - ceil(log10(low)) < 1:
            low, high = 10.0**first, 10.0 ** max(ceil(log10(high)), first + 1)
        stretch = 10 ** ((log10(high) - log10(low)) / 40)
        return Axis(low / stretch, high * stretch, True)
    is_constant = high - low <= abs(low) * 1e-13
    margin = (abs(low) / 10 or 1) if is_constant else (high - low) / 40
    return Axis(low - margin, high + margin, False)


def _round_numbers(low: float, high: float, most: int, least_step: int = 0) -> list[Decimal]:
    rough = Decimal((high - low) / most)
    steps = (Decimal(factor).scaleb(rough.adjusted()) for factor in (1, 2, 5, 10))
    step = max(next(step for step in steps if step >= rough), Decimal(least_step))
    return [index * step for index in range(ceil(Decimal(low) / step), floor(Decimal(high) / step) + 1)]


def _label(mark: Decimal) -> str:
    return format(mark.normalize(), "f" if not mark or -4 <= mark.adjusted() < 6 else "e")
