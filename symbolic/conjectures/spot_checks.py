"""Compare two formulas at some points of a domain, by rigorous enclosures. Agreement proves nothing."""

from fractions import Fraction
from math import ceil, floor
from random import Random

from symbolic.errors import InputError, LimitError
from symbolic.evaluation.enclosure import enclose
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, Term, free_names, substitute
from symbolic.numerics.reals import to_fraction

_POINTS, _ENOUGH, _BITS, _AGREEING_BITS, _SPREAD = 6, 3, 96, 40, 5


def points_of_agreement(term: Term, other: Term, domain: Domain) -> int:
    """0 if they differ anywhere, or only one is defined there, or too few points could be compared."""
    random, points = Random(0), []
    for index in range(_POINTS):
        if (point := _point(free_names(term), domain, random, index)) is not None and point not in points:
            points.append(point)
    count = 0
    for point in points:
        try:
            mine, theirs = (enclose(substitute(side, point), _BITS) for side in (term, other))
        except LimitError:
            continue
        except InputError:
            return 0
        if mine.is_finite() and theirs.is_finite():
            if not mine.overlaps(theirs):
                return 0
            count += bool((mine - theirs).rad() * 2**_AGREEING_BITS < (abs(theirs) if abs(theirs) > 0 else 1))
    return count if count >= min(_ENOUGH, len(points)) else 0


def _point(names: frozenset[str], domain: Domain, random: Random, index: int) -> dict[str, Fraction] | None:
    """The first two points lie at the closed ends of the ranges, where formulas are likeliest to fail."""
    point: dict[str, Fraction] = {}
    pending = {name: domain.get(name, Range()) for name in sorted(names | domain.keys()) if "(" not in name}
    while pending:
        ready = [n for n, over in pending.items() if all(free_names(end) <= point.keys() for end in over[:2])]
        if not ready:
            return None
        over = pending.pop(ready[0])
        lower, upper = (_end(substitute(end, point)) for end in over[:2])
        if (value := _member(lower, upper, over, random, index)) is None:
            return None
        point[ready[0]] = value
    return point


def _end(end: Term) -> Fraction | None:
    if end in (INFINITY, -INFINITY):
        return None
    return end.value if end.is_number else to_fraction(enclose(end, _BITS))


def _member(
    lower: Fraction | None, upper: Fraction | None, over: Range, random: Random, index: int
) -> Fraction | None:
    if index < 2 and (end := (lower, upper)[index]) is not None and over.brackets[index] in "[]":
        return None if over.integer and end.denominator > 1 else end
    if lower is None:
        lower = Fraction(-_SPREAD, 2) if upper is None else upper - _SPREAD
    if upper is None:
        upper = lower + _SPREAD
    if not over.integer:
        return lower + (upper - lower) * Fraction(random.randrange(1, 20), 20) if lower < upper else None
    first = ceil(lower) if over.brackets[0] == "[" else floor(lower) + 1
    last = floor(upper) if over.brackets[1] == "]" else ceil(upper) - 1
    return Fraction(random.randint(first, min(last, first + 4 * _SPREAD))) if first <= last else None
