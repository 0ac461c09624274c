"""A rigorous lower bound on the objective of all feasible designs, by branch and bound.

For each order in which the renewals may fall, the objective is one smooth formula in the symbols. A box of
values is set aside when, for each order that it allows, that formula is too high or a constraint is broken.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from heapq import heappop, heappush
from math import floor, inf

from flint import ctx, fmpq

from derivations.structures.system import TIME
from derivations.wear.measures import cost_rate
from derivations.wear.problem import Problem
from derivations.wear.schedule import Stretch, Unordered, stretches
from symbolic.algebra.derivatives import derivative
from symbolic.algebra.expansion import expand
from symbolic.algebra.exponentials import integrate
from symbolic.errors import LimitError
from symbolic.language.terms import Term, add, apply, number, substitute, symbol
from symbolic.numerics.enclosure import evaluator_for
from symbolic.numerics.intervals import Interval, interval_program, may_jump
from symbolic.numerics.programs import Program
from symbolic.numerics.reals import to_ball, to_fmpq, to_fraction

Box = tuple[Interval, ...]

_BITS = 96
_MAX_STEPS = 1_500_000  # of interval arithmetic: unlike a clock, this is the same on every machine
_STEPS_TO_BUILD, _STEPS_TO_ORDER = 8, 25  # what compiling a step, and comparing two times, count as
_MAX_ORDERS = 30  # a box that allows more is split unseen
_MAX_LEAVES = 4  # the closed form has about 3^leaves terms
_SAMPLES = (Fraction(0), Fraction(1, 2), Fraction(1))  # where in a stretch to look for a broken constraint
_LENGTH = symbol("<length>")


class _Exhausted(Exception):
    pass


def lower_bound(problem: Problem, target: Fraction | None) -> Fraction | float:
    """It stops at the target, or when its budget runs out. Infinity says that no design is feasible."""
    with ctx.workprec(_BITS):
        bounds = _Bounds(problem, target)
        if target is not None and bounds.area is None:
            return 0
        whole = tuple(Interval(to_fmpq(b.lower), to_fmpq(b.upper)) for b in problem.bounds.values())
        heap: list[tuple[Fraction | float, int, Box]] = [(0, 0, whole)]
        while heap[0][0] < (inf if target is None else target):
            least, _, box = heappop(heap)
            try:
                for half in _halves(problem, box, whole):
                    bounds.spend(1)
                    heappush(heap, (max(least, bounds.on(half)), bounds.spent, half))
            except _Exhausted:
                return least
        return heap[0][0]


def _halves(problem: Problem, box: Box, whole: Box) -> Iterator[Box]:
    shares = [part.width / (outer.width or 1) for part, outer in zip(box, whole, strict=True)]
    index = shares.index(max(shares))
    lower, upper = box[index]
    left = right = (lower + upper) / 2
    if list(problem.bounds.values())[index].is_whole and lower < upper:
        left = fmpq(floor(to_fraction(left)))
        right = left + 1
    for part in (Interval(lower, left), Interval(right, upper))[: 1 + (lower < upper)]:
        yield (*box[:index], part, *box[index + 1 :])


class _Bounds:
    def __init__(self, problem: Problem, target: Fraction | None) -> None:
        self.problem, self.spent, self.at = problem, 0, evaluator_for(_BITS)
        self.programs: dict[Term, Program] = {}
        self.formulas: dict[tuple[Term, ...], tuple[list[Term], list[Term]]] = {}
        self.ages = {leaf.name: symbol(f"<age of {leaf.name}>") for leaf in problem.layer.leaves}
        self.area = None if target is None or len(self.ages) > _MAX_LEAVES else self._area()

    def _area(self) -> Term | None:
        """The integral over a stretch, in its length and the leaves' ages at its start."""
        curve = self.problem.layer.failure({name: TIME + age for name, age in self.ages.items()})
        return integrate(curve, TIME.name, number(0), _LENGTH, self.problem.domain)

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > _MAX_STEPS:
            raise _Exhausted

    def on(self, box: Box) -> Fraction | float:
        with suppress(LimitError):
            return min(self._in_order(order, box) for order in self._orders(box))
        return 0

    def _orders(self, box: Box) -> list[list[Stretch]]:
        """The stretches, for every way to settle the comparisons that the box leaves open."""
        found: list[list[Stretch]] = []
        pending: list[dict[Term, int]] = [{}]
        while pending:
            if len(found) + len(pending) > _MAX_ORDERS:
                raise LimitError("too many orders")
            assumed = pending.pop()
            try:
                found.append(
                    stretches(self.problem.layer, self.problem.horizon, partial(self._sign, box, assumed))
                )
            except Unordered as open_question:
                values = self._range(gap := open_question.difference, box)
                possible = {-1: not values.lower >= 0, 0: True, 1: not values.upper <= 0}
                pending += [{**assumed, gap: sign} for sign in possible if possible[sign]]
        return found

    def _sign(self, box: Box, assumed: Mapping[Term, int], gap: Term) -> int:
        self.spend(_STEPS_TO_ORDER)
        values = self._range(gap, box)
        if values.sign or values.lower == values.upper == 0:
            return values.sign
        # Multiples of one difference are one question.
        expansion = expand(gap, {})
        scale = expansion.ordered()[0][1]
        if (question := expansion.scaled(1 / scale).term()) not in assumed:
            raise Unordered(question)
        return assumed[question] * (1 if scale > 0 else -1)

    def _in_order(self, order: list[Stretch], box: Box) -> Fraction | float:
        key = tuple(time for stretch in order for time in (stretch.end, *stretch.births.values()))
        if key not in self.formulas:
            self.formulas[key] = list(dict.fromkeys(self._breaches(order))), self._objective(order)
        breaches, objective = self.formulas[key]
        for breach in breaches:
            with suppress(LimitError):
                if self._trace(breach, box) is True:
                    return inf
        if not objective:
            return 0
        # The mean value theorem gives a bound whose error falls with the square of the box's size.
        centre = tuple(Interval(*[(part.lower + part.upper) / 2] * 2) for part in box)
        value = self._range(objective[0], centre).ball
        for slope, part, middle in zip(objective[1:], box, centre, strict=True):
            value += self._range(slope, box).ball * (part.ball - to_ball(middle.lower))
        return to_fraction(value.lower()) if value.is_finite() else 0

    def _breaches(self, order: list[Stretch]) -> Iterator[Term]:
        """Conditions, each of which makes a design infeasible."""
        layer = self.problem.layer
        for stretch in order:
            for share in _SAMPLES * (layer.critical is not None):
                yield apply(">=", layer.failure(stretch.ages(share * stretch.length)), layer.critical or 1)
            for leaf in layer.leaves:
                chance = leaf.failure(stretch.ages(stretch.length))
                yield from (apply("<", chance, 0), apply(">", chance, 1))

    def _objective(self, order: list[Stretch]) -> list[Term]:
        """The objective, and then its slope in each symbol."""
        if self.area is None:
            return []
        areas = []
        for stretch in order:
            ages = {self.ages[name].name: age for name, age in stretch.ages(number(0)).items()}
            areas.append(substitute(self.area, {**ages, _LENGTH.name: stretch.length}))
        total = add(*areas) / self.problem.horizon + cost_rate(self.problem.layer)
        self._program(total)
        return [total, *(derivative(total, name) for name in self.problem.bounds)]

    def _program(self, term: Term) -> Program:
        if term not in self.programs:
            self.programs[term] = interval_program(term, list(self.problem.bounds), self.at)
            self.spend(_STEPS_TO_BUILD * len(self.programs[term].steps))
        return self.programs[term]

    def _trace(self, term: Term, box: Box) -> object:
        program = self._program(term)
        self.spend(len(program.steps))
        trace = program.trace(*box)
        is_condition = isinstance(trace[program.result], bool)
        return trace[program.result] if is_condition or not may_jump(program, trace) else None

    def _range(self, term: Term, box: Box) -> Interval:
        if not isinstance(values := self._trace(term, box), Interval):
            raise LimitError("no bound")
        return values
