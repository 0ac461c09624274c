"""One symbol: cut its range so that each piece has room to spare, or is monotone up to where it is tight."""

from fractions import Fraction
from itertools import pairwise

from symbolic.checker.intervals import End, Interval
from symbolic.checker.logic import gap
from symbolic.language.terms import Term, apply, free_names, symbol
from symbolic.numerics.reals import to_fraction
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    guess,
)
from symbolic.prover.methods.boxes import middle
from symbolic.prover.methods.moves import by_cases, require, size
from symbolic.prover.methods.variants import variants
from symbolic.prover.points import Point
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck


@guess(
    "cutting the range",
    INEQUALITIES,
    Cost.LAST_RESORT,
    example=("x in (-oo, oo)", "log(1 + exp(x)) <= log(2) + x/2 + x^2/8"),
    source="case analysis",
)
def by_cutting(p: Proof, goal: Term) -> None:
    """Part the range where the sides touch, or near an end at which they do."""
    require(len(free_names(goal)) == 1 and size(goal) < 600)
    x = symbol(min(free_names(goal)))
    points, options = p.samples.along(x.name, bases=1), variants(p, goal)
    require(options and points)
    turns = _sign_changes(options[0].slope, points, x)
    for turn in turns:
        if points[0].moved(x.name, turn).sign(gap(goal)) == 0 and p.first_time("cut", x, turn):
            p.extend_search()
            return by_cases(p, apply("<=", x, turn), goal)
    if (cut := cut_near_tight_end(p, goal, options[0].slope)) is None:
        raise Stuck
    if turns:
        p.extend_search()
    return by_cases(p, cut, goal)


def cut_near_tight_end(p: Proof, goal: Term, term: Term) -> Term | None:
    """A cut so near to an end at which the goal has no room that the term keeps its sign up to it."""
    x = symbol(min(free_names(goal)))
    points, span = p.samples.along(x.name, bases=1), p.evident.range(x)
    turns = _sign_changes(term, points, x)

    def is_new_tight_end(end: End, name: str) -> bool:
        is_tight = isinstance(end.value, float) or not points[0].moved(x.name, end.value).sign(gap(goal))
        return is_tight and p.first_time("cut near", goal, term, name)

    if points and is_new_tight_end(span.low, "lower"):
        return apply("<=", x, middle(Interval(span.low, End(turns[0], True) if turns else span.high)))
    if points and is_new_tight_end(span.high, "upper"):
        return apply("<=", x, middle(Interval(End(turns[-1], True) if turns else span.low, span.high)))
    return None


def _sign_changes(term: Term, points: list[Point], x: Term) -> list[Fraction]:
    """Each exactly if it is at a simple fraction, and otherwise nearly."""
    signed = [(to_fraction(point.values[x.name]), sign) for point in points if (sign := point.sign(term))]
    changes = [(low, high) for (low, before), (high, after) in pairwise(signed) if before != after]
    return [_narrowed(term, points[0], x, *change) for change in changes]


def _narrowed(term: Term, point: Point, x: Term, low: Fraction, high: Fraction) -> Fraction:
    """By halving at simple numbers, so that a zero at one is met exactly."""
    before = point.moved(x.name, low).sign(term)
    for _ in range(60):
        cut = Fraction(0) if low < 0 < high else middle(Interval(End(low), End(high)))
        if not (sign := point.moved(x.name, cut).sign(term)):
            break
        low, high = (cut, high) if sign == before else (low, cut)
    return cut
