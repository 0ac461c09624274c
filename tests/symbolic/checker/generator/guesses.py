"""Claims that are true, or only just false, made from the values that a term takes at a few points."""

from contextlib import suppress
from fractions import Fraction

from tests.symbolic.checker.generator import arithmetic as real
from tests.symbolic.checker.generator.meaning import Meaning
from tests.symbolic.checker.generator.oracle import Contradicted, sample
from tests.symbolic.checker.generator.syntax import node, number

NUDGES = ["0", "0", "0", "1e-30", "1e-9", "1/100", "-1e-30", "-1e-9", "-1/100", "-1/2", "-1", "-1", "-5"]


def extreme(draw, term, side, work=400):
    """About the greatest value that the term takes at a few points, or the least if `side` is -1."""
    meaning, values = Meaning(work=work), []
    for corner in (0, 1, None):
        with suppress(real.Undefined, real.Unsure, Contradicted):
            if (at := sample(draw.domain, meaning, draw.rng, corner)) is not None:
                value = meaning.value(term, at)
                if real.largest(value) < 1e20:
                    values.append(value if real.is_exact(value) else _nearby_fraction(value))
    return (max if side > 0 else min)(values, default=Fraction(0))


def _nearby_fraction(x):
    return Fraction(int(real.ends(x)[0] * 10**32), 10**32)


def guess_at(draw, term):
    """A number near the term's value, or one that a checker may fall back on."""
    if draw.chance(0.6):
        return number(draw.pick([0, 0, 0, 1, -1]))
    return number(extreme(draw, term, 1) + Fraction(draw.pick(NUDGES)) * draw.pick([1, -1]))


def away_from(term, value, margin=Fraction(1, 10**4)):
    """That a term is not near its value. This is accepted if the checker errs to either side."""
    return node("or", node("<", term, number(value - margin)), node(">", term, number(value + margin)))


def bound_on(draw, term, work=400):
    """A bound that is met, or missed by little, at a point of the domain."""
    side = draw.pick([1, -1])
    limit = extreme(draw, term, side, work) - side * Fraction(draw.pick(NUDGES))
    if limit.denominator > 10**40:
        limit = limit.limit_denominator(10**40)
    relation = draw.pick(["<", "<=", "<=", "!="] if side > 0 else [">", ">=", ">=", "=="])
    return node(relation, term, number(limit))
