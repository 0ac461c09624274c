"""Axes for a plot in SVG. In LaTeX, pgfplots makes its own."""

from collections.abc import Sequence
from math import ceil, floor, log10
from typing import NamedTuple


class Axis(NamedTuple):
    """Its ends are logarithms if it is logarithmic."""

    low: float
    high: float
    is_logarithmic: bool

    def fraction(self, value: float) -> float:
        """How far along the axis a value lies."""
        return ((log10(value) if self.is_logarithmic else value) - self.low) / (self.high - self.low)

    @property
    def ticks(self) -> list[float]:
        rough = (self.high - self.low) / 7
        unit = 10.0 ** floor(log10(rough))
        step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
        step = max(step, 1) if self.is_logarithmic else step
        marks = [index * step for index in range(ceil(self.low / step), floor(self.high / step) + 1)]
        return [10**mark for mark in marks] if self.is_logarithmic else marks


def axis(values: Sequence[float], is_logarithmic: bool) -> Axis:
    low, high = min(values), max(values)
    if is_logarithmic:
        return Axis(floor(log10(low)), max(ceil(log10(high)), floor(log10(low)) + 1), True)
    margin = (high - low) / 40 or abs(low) / 10 or 1
    return Axis(low - margin, high + margin, False)
