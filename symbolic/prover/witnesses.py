"""The search for a simple point at which a statement fails. What it finds has still to be proved."""

import random
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import chain, islice, product
from typing import NamedTuple

from flint import arb, ctx

from symbolic.checker.conditions import derivative
from symbolic.checker.continuity import smooth
from symbolic.checker.errors import Rejected
from symbolic.checker.logic import SIGNS, gap, normal
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    Function,
    Term,
    apply,
    free_names,
    number,
    substitute,
    symbol,
)
from symbolic.numerics.reals import simplest_between, to_fmpq, to_fraction
from symbolic.prover.descent import descend, margin
from symbolic.prover.methods.equations import roots
from symbolic.prover.methods.moves import outermost, size
from symbolic.prover.methods.real_roots import telling_points
from symbolic.prover.points import Point
from symbolic.prover.proof import Proof
from symbolic.subterms import has_operator

Witness = Mapping[str, Term | Function]

_NICE = [
    *map(Fraction, ["1", "1/2", "2", "0", "-1", "3", "1/10", "10", "9/10", "-1/2", "-2", "1/3", "4", "5"])
]
_SCALES = [Fraction(10) ** k for k in (2, 3, 6, 9, 12, 18, 30, 60, 100, 300)]
_AGREEMENT = 1e-12
_WORK = 40_000  # the evaluations of subterms that one unit of effort allows each method
_POINTS_AT_A_GLANCE, _SUBTERMS_PER_WORK, _COST_OF_THOROUGHNESS = 12, 30, 10


class Lead(NamedTuple):
    witness: Witness
    is_sure: bool = True  # that the statement fails there, as far as digits can show


class Hunt:
    """Its searches yield None after each small step, so that they can take turns with others."""

    def __init__(self, p: Proof, statement: Term, defined: Term) -> None:
        self.p, self.statement, self.defined = p, normal(statement), defined
        self.names, self.domain = p.samples.names, p.samples.domain
        self.held: set[object] = set()  # the points at which its hypotheses and it were seen to hold
        self._hypotheses: list[Term] = []
        while statement.op == "implies":
            hypothesis, statement = statement.args
            self._hypotheses.append(hypothesis)
        self._nowhere = Point({}, is_thorough=True)  # for a statement with no symbols
        self._work_per_point = 1 + size(self.statement) // _SUBTERMS_PER_WORK

    def glance(self, suggested: list[dict[str, Term]]) -> Iterator[Lead | None]:
        """At the points that the author suggests, and at the very plainest."""
        if not self.domain:
            if self._constant_truth is False:
                yield Lead({})
            elif _seems_true(self.statement, self._nowhere):
                self.held.add(())
            return
        for values in suggested:
            if (point := self._completed(values)) and (truth := point.truth(self.statement)) is not True:
                yield Lead({**self._written(point), **values}, is_sure=truth is False)
        for point in filter(self._is_inside, islice(self._choices(), _POINTS_AT_A_GLANCE)):
            yield self._lead_at(point)

    def leads(self, effort: int) -> Iterator[Lead | None]:
        """The simplest first. The same effort always gives the same ones."""
        if not self.domain:
            return
        count = max(12, effort * _WORK // size(self.statement))
        seen: list[tuple[arb, int, Point]] = []
        for point in self._points(min(count, 80 * effort), is_thorough=effort > 1):
            yield (lead := self._lead_at(point))
            if lead is None and (room := margin(self.statement, point)) is not None:
                seen.append((room, len(seen), point))
        starts = [point for *_, point in sorted(seen)]
        with suppress(Rejected):  # the algebra refuses huge powers
            yield from self._at_roots([*self.p.samples.points[:1], *starts[: effort - 1]], effort)
        scattered = starts[len(starts) // 3 :: max(1, len(starts) // (2 * effort))]
        for start in [*starts[:2], *scattered][: 3 * effort]:
            yield from self._downhill(Point(start.values, start.functions), min(count // 3, 200 * effort))

    @property
    def is_constant_of_unknown_truth(self) -> bool:
        return not self.domain and self._constant_truth is None and not self.held

    @property
    def _constant_truth(self) -> bool | None:
        return self._nowhere.truth(self.statement)

    def _lead_at(self, point: Point) -> Lead | None:
        is_costly = point.is_thorough and has_operator(self.statement, BINDERS)
        self.p.search.spend(self._work_per_point * (_COST_OF_THOROUGHNESS if is_costly else 1))
        if self._fails(point):
            return Lead(self._written(self._simplified(point)))
        if _seems_true(self.statement, point) and all(map(point.truth, self._hypotheses)):
            self.held.add((*map(str, point.values.values()), *point.functions.values()))
        return None

    def _downhill(self, start: Point, evaluations: int) -> Iterator[Lead | None]:
        end = start
        for end in descend(self.statement, start, self._is_inside, evaluations):  # noqa: B007
            self.p.search.spend(self._work_per_point * len(self.names))
            yield None
        if failing := next(filter(self._fails, (end, *self._roundings(end))), None):
            yield Lead(self._written(self._simplified(failing)))

    def _is_inside(self, point: Point) -> bool:
        return all(point.truth(fact) for fact in self.p.samples.assumptions)

    def _fails(self, point: Point) -> bool:
        return (
            self._is_inside(point)
            and point.truth(self.statement) is False
            and point.truth(self.defined) is not False
        )

    def _completed(self, values: Mapping[str, Term]) -> Point | None:
        known = {name: value for name, term in values.items() if (value := Point({}).value(term)) is not None}
        for choice in islice(self._choices(), 200):
            if self._is_inside(point := Point({**choice.values, **known}, choice.functions)):
                return point
        return None

    def _points(self, count: int, is_thorough: bool) -> Iterator[Point]:
        rng = random.Random(0)
        drawn = (self.p.samples.draw(rng) for _ in range(count // 2))
        for point in chain(islice(self._choices(), count // 2), self._extremes(), drawn):
            if point and self._is_inside(point):
                is_moderate = all(abs(arb(value)) < 100 for value in point.values.values())
                yield Point(point.values, point.functions, is_thorough and is_moderate)

    def _choices(self) -> Iterator[Point]:
        """All combinations of plain values, in order of the least plain among them."""
        functions = self.p.samples.points[0].functions if self.p.samples.points else {}
        plain = [self._plain_values(name) for name in self.names]
        for reach in range(max(map(len, plain), default=1)):
            for ranks in product(*(range(min(reach + 1, len(values))) for values in plain)):
                if reach in ranks or not ranks:
                    chosen = zip(self.names, plain, ranks, strict=True)
                    yield Point({name: to_fmpq(values[rank]) for name, values, rank in chosen}, functions)

    def _plain_values(self, name: str) -> list[Fraction]:
        span = self.p.evident.range(symbol(name))
        ends = [
            end.value for end in span if isinstance(end.value, Fraction) and end.value.denominator < 10**15
        ]
        near = [end + step for step in (0, 1, -1, 2, -2) for end in ends]
        between = (
            [ends[0] + (ends[1] - ends[0]) * Fraction(k, 8) for k in (4, 2, 6, 1, 7)] if ends[1:] else []
        )
        whole = [*near, *(start + k for k in range(40) for start in ends[:1] or [Fraction(-20)])]
        values = [*_NICE[:1], *_NICE[2:6], *whole] if self.domain[name].integer else [*_NICE, *near, *between]
        low, high = span.low, span.high
        inside = [v for v in values if low.value <= v <= high.value and (v, True) not in (low, high)]
        return list(dict.fromkeys(sorted(inside, key=abs) if self.domain[name].integer else inside)) or [
            Fraction(0)
        ]

    def _extremes(self) -> Iterator[Point]:
        """Far out, and very near the ends: one symbol at a time, and all together."""
        for base in self.p.samples.points[:1]:
            for scale, side in product(_SCALES, (0, 1)):
                together = base
                for name in self.names:
                    end, way = list(self.p.evident.range(symbol(name)))[side].value, 1 - 2 * side
                    value = end + way / scale if isinstance(end, Fraction) else -way * scale
                    if not self.domain[name].integer or (value.denominator == 1 and scale < 10**13):
                        together = together.moved(name, value)
                        yield base.moved(name, value)
                if len(self.names) > 1:
                    yield together

    def _at_roots(self, bases: list[Point], effort: int) -> Iterator[Lead | None]:
        """Where a relation's sides meet as one symbol varies, and between such places."""
        relations = list(outermost(self.p, self.statement, lambda part: part.op in SIGNS))
        if size(self.statement) > 400 * effort or has_operator(self.statement, BINDERS):
            return
        for base, name in product(bases, self.names):
            others = {other: number(to_fraction(base.values[other])) for other in self.names if other != name}
            gaps = [substitute(gap(r), others) for r in relations if name in free_names(r)]
            # The sides may just touch.
            slopes = [derivative(term, name).slope for term in gaps if smooth(term, name) is not FALSE]
            solved = [root for term in (*gaps, *slopes) for root in roots(self.p, term, symbol(name))]
            places = {root: Point({}).value(root) for root in solved}
            for place, value in (places | telling_points(self.p, gaps, symbol(name))).items():
                self.p.search.spend()
                if value is None or not self._is_inside(point := base.moved(name, value)):
                    continue
                if place.is_number and self._fails(point):
                    yield Lead(self._written(self._simplified(point)))
                elif not place.is_number and self._seems_to_fail(base, name, place):
                    yield Lead({**self._written(point), name: place}, is_sure=False)
            yield None

    def _seems_to_fail(self, base: Point, name: str, place: Term) -> bool:
        """At an irrational place, where the sides touch or very nearly do, and so with more digits."""
        with ctx.workprec(4 * ctx.prec):
            value = Point({}).value(place)
            return (
                value is not None and base.moved(name, value).truth(self.statement, trusts_ties=True) is False
            )

    def _roundings(self, point: Point) -> Iterator[Point]:
        """A minimum where the sides just touch is likely to be at a simple fraction."""
        for digits in (1, 2, 3, 5, 8, 12, 20):
            room = Fraction(1, 10**digits)
            values = {name: to_fraction(value) for name, value in point.values.items()}
            yield Point({n: to_fmpq(_simplest_near(v, room)) for n, v in values.items()}, point.functions)

    def _simplified(self, point: Point) -> Point:
        for name in self.names:
            value = to_fraction(point.values[name])
            rounded = [
                _simplest_near(value, abs(value) / 2**bits) for bits in (*range(1, 24), *range(24, 400, 6))
            ]
            for candidate in dict.fromkeys([*self._plain_values(name)[:14], *rounded]):
                if candidate == value or self._fails(point.moved(name, candidate)):
                    point = point.moved(name, candidate)
                    break
        return point

    def _written(self, point: Point) -> Witness:
        numbers = {name: number(to_fraction(point.values[name])) for name in self.names}
        tables = {f"{name}()": _table(point, name) for name in point.functions}
        return {**numbers, **tables}


def _seems_true(statement: Term, point: Point) -> bool:
    """Also where the sides agree to the few digits that an integral or a limit is given."""
    if (truth := point.truth(statement)) is not None:
        return truth
    if statement.op in ("and", "or"):
        parts = [_seems_true(part, point) for part in statement.args]
        return all(parts) if statement.op == "and" else any(parts)
    if statement.op not in ("==", "<="):
        return False
    left, right = map(point.value, statement.args)
    return left is not None and right is not None and abs(arb(left - right)) < _AGREEMENT * abs(arb(left))


def _simplest_near(value: Fraction, room: Fraction) -> Fraction:
    if value < 0:
        return -_simplest_near(-value, room)
    power = 10 ** (len(str(int(2 * room))) - 1)
    return (
        Fraction(round(value / power) * power) if room > 1 else simplest_between(value - room, value + room)
    )


def _table(point: Point, name: str) -> Function:
    """A sampled function is constant from one integer to the next, and beyond the first few."""
    i, values = symbol("i"), [to_fraction(point.functions[name](to_fmpq(k))) for k in range(13)]
    body = number(values[-1])
    for k in reversed(range(12)):
        body = body if values[k] == values[k + 1] else apply("if", apply("<", i, k + 1), values[k], body)
    return Function(i.name, body)
