"""Some twenty digits of a beta quantile with whole shapes, one of them small, in tens of microseconds.

Floats find the root, and are not trusted. One step of the interval Newton method then proves it.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import exp, log, log1p, sqrt
from statistics import NormalDist
from typing import NamedTuple

from flint import arb, arb_poly

from symbolic.numerics.reals import to_ball

# Callers work at this precision, which leaves room for a power x^n.
BITS = 192

_MAX_TERMS, _MAX_TRIALS = 400, 10**12
_MAX_STEPS = 12
_REGION = arb(1, 2.0**-38)  # times the float, which is good to about 2^-48


class Level(NamedTuple):
    """A probability in (0, 1) in each form that is needed, since one level serves many quantiles."""

    exact: Fraction
    ball: arb
    rough: float
    score: float  # the standard normal quantile

    @classmethod
    def of(cls, level: Fraction) -> Level:
        rough = min(max(float(level), 1e-300), 1 - 2.0**-53)
        return cls(level, to_ball(level), rough, NormalDist().inv_cdf(rough))


def failure_quantile(level: Level, trials: int, failures: int) -> arb | None:
    """The chance y of a failure at which at most so many of them have this probability, or None.

    1 - y is the quantile at that level of the beta law with the shapes trials - failures and failures + 1.
    """
    if not (0 <= failures < trials <= _MAX_TRIALS and failures <= _MAX_TERMS):
        return None
    polynomial, coefficient = _binomials(trials, failures)
    try:
        y = arb(_root(level, trials, failures, log(coefficient)))
    except (ArithmeticError, ValueError):
        return None
    x, region = 1 - y, y * _REGION
    if not 0 < region < 1:
        return None
    excess = x**trials * polynomial(y / x) - level.ball
    descent = coefficient * (trials - failures) * region**failures * (1 - region) ** (trials - failures - 1)
    image: arb = y + excess / descent
    return image if region.contains(image) else None


@lru_cache(maxsize=8)
def _binomials(trials: int, failures: int) -> tuple[arb_poly, int]:
    """The sum of binomial(trials, j) z^j up to j = failures, and its last coefficient."""
    coefficients = [1]
    for j in range(failures):
        coefficients.append(coefficients[-1] * (trials - j) // (j + 1))
    return arb_poly(coefficients), coefficients[-1]


def _root(level: Level, trials: int, failures: int, log_coefficient: float) -> float:
    """Halley's method, from the mean of a Poisson law by Wilson and Hilferty's approximation."""
    shape, successes = failures + 1, trials - failures
    mean = shape * max(1 - 1 / (9 * shape) - level.score / (3 * sqrt(shape)), 0.1) ** 3
    y = min(mean / (trials - failures / 2 + mean / 2), 0.999)
    for _ in range(_MAX_STEPS):
        x = 1 - y
        last = exp(log_coefficient + failures * log(y) + successes * log1p(-y))
        odds, relative = x / y, 1.0
        for j in range(1, shape):
            relative = 1 + relative * odds * j / (trials - j + 1)
        newton = (relative - level.rough / last) * x / successes
        step = newton / max(1 + newton * (failures / y - (successes - 1) / x) / 2, 0.5)
        is_last = abs(step) * shape < 1e-5 * min(x, y)
        y = min(max(y + step, y / 4), 1 - x / 4)
        if is_last:
            break
    return y
