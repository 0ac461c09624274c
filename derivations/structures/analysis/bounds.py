"""Proven bounds on the unreliability of a system that is too large to solve."""

from decimal import Decimal
from fractions import Fraction
from math import nextafter
from typing import NamedTuple

from derivations.structures.probability.failure_data import FailureData
from derivations.structures.system import System
from symbolic.diagrams.bounds import probability_bounds
from symbolic.diagrams.budget import Budget
from symbolic.numerics.rounding import round_fraction

_FLOAT_DIGITS = 17


class Bounds(NamedTuple):
    """Decimals, rounded outward."""

    lower: str
    upper: str
    width: str


def unreliability_bounds(system: System, data: FailureData, digits: int, budget: Budget) -> Bounds:
    ends = {name: data.ends(name, _FLOAT_DIGITS) for name in system.components}
    chances = {name: (nextafter(low, 0), nextafter(high, 1)) for name, (low, high) in ends.items()}
    least, most = probability_bounds(system.fails, chances, budget)
    # Digits far below the width would say nothing.
    digits = min(digits, _FLOAT_DIGITS, Decimal(most).adjusted() - Decimal(most - least).adjusted() + 4)
    lower, upper = (
        round_fraction(Fraction(least), digits, "down"),
        round_fraction(Fraction(most), digits, "up"),
    )
    return Bounds(lower, upper, round_fraction(Fraction(upper) - Fraction(lower), 2, "up"))
