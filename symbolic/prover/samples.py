"""Seeded points that satisfy a list of assumptions, to see what is worth trying to prove."""

from __future__ import annotations

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import NamedTuple

from flint import arb

from symbolic.checker.logic import SIGNS, gap
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import FALSE, Term, apply, free_names, symbol
from symbolic.numerics.reals import Real, to_fmpq, to_fraction
from symbolic.prover.points import Point
from symbolic.prover.zeros import zero_between

_WANTED, _TOO_FEW, _ATTEMPTS = 20, 8, 60
_RATIOS = sorted(
    {
        *(Fraction(k, 24 - k) for k in range(1, 24)),
        *(Fraction(4) ** k for k in (-15, -9, -6, -5, -4, -3, 3, 4, 5, 6, 9)),
    }
)


class _End(NamedTuple):
    value: Fraction
    is_open: bool


Bound = _End | None


@dataclass(frozen=True)
class Samples:
    domain: Domain
    names: tuple[str, ...]
    assumptions: tuple[Term, ...] = ()
    parent: Samples | None = field(default=None, repr=False)
    _lines: dict[tuple[str, int], list[Point]] = field(default_factory=dict, repr=False)

    def given(self, assumptions: list[Term], name: str | None = None) -> Samples:
        names = (*self.names, name) if name else self.names
        for fact in assumptions:
            if not name and fact.op in ("==", "<", "<=") and (solved := self._best_to_solve_for(fact)):
                names = (*(other for other in names if other != solved), solved)
        return Samples(self.domain, names, (*self.assumptions, *assumptions), self)

    def _best_to_solve_for(self, fact: Term) -> str | None:
        """A real symbol to draw last, if the relation is not linear in the last of its own."""
        own = [name for name in self.names if name in free_names(fact)]
        if len(own) < 2 or not self.points or _line(fact, own[-1], self.points[0]):
            return None
        reals = [name for name in own if apply("integer", symbol(name)) not in self.assumptions]
        linear = [name for name in reals if _line(fact, name, self.points[0])]
        if linear:
            return linear[-1]
        return reals[-1] if reals and fact.op == "==" else None

    def without(self, assumption: Term) -> Samples:
        return Samples(self.domain, self.names, tuple(a for a in self.assumptions if a is not assumption))

    def blind(self) -> Samples:
        """With no points, and so with no opinion."""
        return Samples(self.domain, self.names, (*self.assumptions, FALSE), Samples({}, (), (FALSE,)))

    def along(self, name: str, bases: int = 2) -> list[Point]:
        """Points on lines on which one symbol rises through its range, crowded towards the ends."""
        if (name, bases) not in self._lines:
            line = self._lines[name, bases] = []
            for base in self.points[:bases]:
                others = Point(
                    {other: v for other, v in base.values.items() if other != name}, base.functions
                )
                line += [base.beside(name, value) for value in _spread(*self._bounds(name, others))]
        return self._lines[name, bases]

    def signs_along(self, term: Term, name: str) -> set[int]:
        signs = self.signs(term)
        return (
            signs
            if signs >= {1, -1}
            else signs | {s for point in self.along(name) if (s := point.sign(term)) is not None}
        )

    @cached_property
    def points(self) -> list[Point]:
        if not self.names:
            return [point for point in [Point({})] if all(map(point.truth, self.assumptions))]
        rng = random.Random(len(self.assumptions))
        inherited = (
            self._inherited(point, rng) for point in (self.parent.points[-_WANTED:] if self.parent else ())
        )
        points = [point for point in inherited if point]
        is_hopeless = self.parent is not None and not self.parent.points
        if len(points) < _TOO_FEW and not is_hopeless:
            is_curved = any(fact.op == "==" for fact in self.assumptions)  # each draw then solves an equation
            for _ in range(_ATTEMPTS // (5 if is_curved else 1)):
                if len(points) < _WANTED and (point := self.draw(rng)):
                    points.append(point)
        return points + self._on_edges(points[:2])

    def _inherited(self, point: Point, rng: random.Random) -> Point | None:
        """A point that the new assumptions exclude may be saved by drawing their last symbol again."""
        new = frozenset().union(*map(free_names, self._new_assumptions))
        last = next((name for name in reversed(self.names) if name in new), None)
        others = Point({name: value for name, value in point.values.items() if name != last}, point.functions)
        return self.completed(point, rng) or self.completed(others, rng)

    @property
    def _new_assumptions(self) -> tuple[Term, ...]:
        return self.assumptions[len(self.parent.assumptions) if self.parent else 0 :]

    def _on_edges(self, points: list[Point]) -> list[Point]:
        """A relation is likeliest to be tight at a closed bound, or next to an open one between symbols."""
        moved = []
        for index, fact in enumerate(self._new_assumptions if points else ()):
            name = next((name for name in reversed(self.names) if name in free_names(fact)), None)
            point, is_near_enough = points[index % len(points)], fact.op == "<" and len(free_names(fact)) > 1
            if name and (fact.op == "<=" or is_near_enough) and (line := _line(fact, name, point)):
                edge = line[0]
                beside = edge + (point.values[name] - edge) / 10**20
                moved.append(point.moved(name, beside if is_near_enough else edge))
        return [point for point in moved[-8:] if all(map(point.truth, self.assumptions))]

    def signs(self, term: Term) -> set[int]:
        return {sign for point in self.points if (sign := point.sign(term)) is not None}

    def truths(self, statement: Term) -> set[bool]:
        return {truth for point in self.points if (truth := point.truth(statement)) is not None}

    def refute(self, statement: Term) -> bool:
        names = free_names(statement)
        line = self.along(min(names), bases=1)[::2] if len(names) == 1 and statement.op in SIGNS else []
        failing = (point for point in (*self.points, *line) if point.truth(statement) is False)
        return any(all(map(point.truth, self.assumptions)) for point in failing)

    def draw(self, rng: random.Random) -> Point | None:
        functions = {name[:-2]: _function(over, rng) for name, over in self.domain.items() if "(" in name}
        return self.completed(Point({}, functions), rng)

    def completed(self, point: Point, rng: random.Random) -> Point | None:
        for name in self.names:
            if name not in point.values:
                if (value := self._choose(name, point, rng)) is None:
                    return None
                point = point.beside(name, value)
        return point if all(map(point.truth, self.assumptions)) else None

    def _choose(self, name: str, point: Point, rng: random.Random) -> Real | Fraction | None:
        """A value within the bounds that are linear in the symbol, given the symbols before it."""
        for fact in self._limiting(name, point):
            if fact.op == "==" and (line := _line(fact, name, point)) is not None:
                return line[0]
            if fact.op == "==" and apply("integer", symbol(name)) not in self.assumptions:
                return zero_between(gap(fact), name, point, _spread(*self._bounds(name, point)), rng)
        return random_value(
            *self._bounds(name, point), apply("integer", symbol(name)) in self.assumptions, rng
        )

    def _limiting(self, name: str, point: Point) -> list[Term]:
        relations = (fact for fact in self.assumptions if fact.op in ("<", "<=", "=="))
        return [
            fact
            for fact in relations
            if name in (names := free_names(fact)) and len(names.difference(point.values)) == 1
        ]

    def _bounds(self, name: str, point: Point) -> tuple[Bound, Bound]:
        lows: list[_End] = []
        highs: list[_End] = []
        for fact in self._limiting(name, point):
            is_fixed = len(free_names(fact)) == 1 and not point.functions
            if line := _fixed_bound(fact, name) if is_fixed else _bound(fact, name, point):
                place, is_lower = line
                (lows if is_lower else highs).append(_End(place, fact.op == "<"))
        return max(lows, default=None), min(highs, key=lambda end: (end.value, not end.is_open), default=None)


def _bound(fact: Term, name: str, point: Point) -> tuple[Fraction, bool] | None:
    line = None if fact.op == "==" else _line(fact, name, point)
    return line and (to_fraction(line[0]), line[1])


@lru_cache(maxsize=1 << 12)
def _fixed_bound(fact: Term, name: str) -> tuple[Fraction, bool] | None:
    return _bound(fact, name, Point({}))


def _spread(low: Bound, high: Bound) -> list[Fraction]:
    if low and high:
        inner = [low.value + (high.value - low.value) * ratio / (1 + ratio) for ratio in _RATIOS]
    elif low:
        inner = [low.value + ratio for ratio in _RATIOS]
    elif high:
        inner = [high.value - ratio for ratio in reversed(_RATIOS)]
    else:
        inner = [*(-ratio for ratio in reversed(_RATIOS)), Fraction(0), *_RATIOS]
    if low and not low.is_open:
        inner.insert(0, low.value)
    if high and not high.is_open:
        inner.append(high.value)
    return inner


def _line(fact: Term, name: str, point: Point) -> tuple[Real, bool] | None:
    """Where the fact turns true or false as the symbol grows, and whether it turns true."""
    for side, other in ((0, 1), (1, 0)):
        if fact.args[side] is symbol(name) and (value := point.value(fact.args[other])) is not None:
            return value, side == 1
    a, b, c = (point.beside(name, x).value(gap(fact)) for x in (1, 2, 3))
    if a is None or b is None or c is None or not abs(arb(a - 2 * b + c)) * 10**30 < abs(arb(b - a)):
        return None
    return 1 - a / (b - a), bool(b > a)


def random_value(low: Bound, high: Bound, is_integer: bool, rng: random.Random) -> Fraction | None:
    """Mostly of a moderate size, and now and then at or near an end."""
    if is_integer:
        whole = _random_integer(low, high, rng)
        return None if whole is None else Fraction(whole)
    closed = [end.value for end in (low, high) if end and not end.is_open]
    if closed and rng.random() < 0.15:
        return rng.choice(closed)
    size = Fraction(rng.randrange(100, 1000) * rng.choice([1, 10, 10, 100, 100, 100, 1000]), 30700)
    if low and high:
        above, below = size.numerator, size.denominator  # the share is size, 1/size or 1, over their sum
        share = Fraction(rng.choice([above**2, below**2, above * below]), above**2 + below**2 + above * below)
        return low.value + (high.value - low.value) * share
    if low:
        return low.value + size
    return high.value - size if high else rng.choice([-1, 1]) * size


def _random_integer(low: Bound, high: Bound, rng: random.Random) -> int | None:
    first = last = None
    if low:
        first = math.floor(low.value) + 1 if low.is_open else math.ceil(low.value)
    if high:
        last = math.ceil(high.value) - 1 if high.is_open else math.floor(high.value)
    step = rng.choice([0, 1, 2, rng.randrange(6), rng.randrange(12), rng.randrange(40)])
    if first is not None and last is not None:
        if first > last:
            return None
        inside = rng.randint(first, last)
        return rng.choice([first, last, inside, inside, inside])
    if first is not None:
        return first + step
    return rng.choice([-1, 1]) * step if last is None else last - step


def _function(over: Range, rng: random.Random) -> Callable[[Real], Real]:
    """A constant, rising or arbitrary function with values in the range."""
    ends = [Point({}).value(end) for end in (over.lower, over.upper)]
    low, high = (
        None if end is None else _End(to_fraction(end), bracket in "()")
        for end, bracket in zip(ends, over.brackets, strict=True)
    )
    values = [
        to_fmpq(random_value(low, high, over.integer, rng) or 0) for _ in range(rng.choice([1, 12, 12]))
    ]
    if rng.random() < 0.5:
        values.sort()
    return lambda x: values[min(max(int(to_fraction(x)), 0), len(values) - 1)]
