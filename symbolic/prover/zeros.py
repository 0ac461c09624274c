"""Numerical zeros, so that samples can satisfy an equation."""

import random
from fractions import Fraction
from itertools import pairwise

from flint import arb

from symbolic.language.terms import Term
from symbolic.numerics.reals import Real, to_ball, to_fmpq
from symbolic.prover.points import Point

_BITS, _MAX_STEPS = 170, 80


def zero_between(
    term: Term, name: str, point: Point, grid: list[Fraction], rng: random.Random
) -> Real | None:
    """A value of the symbol at which the term vanishes: a grid point, or a tiny ball between two."""
    coarse = [*grid[:-1:3], *grid[-1:]]
    signed = [(x, sign) for x in coarse if (sign := point.moved(name, x).sign(term)) is not None]
    exact = [(x, x) for x, sign in signed if point.moved(name, x).value(term) == 0]
    brackets = exact + [(a, b) for (a, before), (b, after) in pairwise(signed) if before * after < 0]
    if not brackets:
        return None
    low, high = rng.choice(brackets)
    return (
        to_fmpq(low) if low == high else _refined(term, name, point, to_ball(low).mid(), to_ball(high).mid())
    )


def _refined(term: Term, name: str, point: Point, a: arb, b: arb) -> arb | None:
    """By the Illinois variant of the rule of false position."""

    def at(x: arb) -> arb:
        return to_ball(point.moved(name, x).value(term) or 0).mid()

    at_a, at_b = at(a), at(b)
    for _ in range(_MAX_STEPS):
        c = (b - at_b * (b - a) / (at_b - at_a)).mid()
        if abs(c - b) * 2**_BITS <= abs(c):
            return c * arb(1, 2.0 ** (4 - _BITS))
        at_c = at(c)
        a, at_a = (b, at_b) if at_c * at_b < 0 else (a, at_a / 2)
        b, at_b = c, at_c
    return None
