"""A rigorous lower bound on the objective of all feasible designs, by branch and bound.

For each order in which the renewals may fall, the objective is one smooth formula in the symbols. A box of
values is set aside when, for each order that it allows, that formula is too high or a constraint is broken.
"""

from collections.abc import Iterator, Mapping, Sequence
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
from symbolic.calculus.calculation import closed_binder
from symbolic.errors import LimitError
from symbolic.evaluation.enclosure import evaluator_for
from symbolic.evaluation.taylor import Taylor
from symbolic.forms.expansion import expand
from symbolic.forms.known import Known
from symbolic.language.terms import ZERO, Term, add, apply, postorder, substitute, symbol
from symbolic.numerics.intervals import Interval, interval_program
from symbolic.numerics.programs import Program
from symbolic.numerics.reals import to_fmpq, to_fraction

Box = tuple[Interval, ...]

_BITS = 96
# The budget counts steps of ball arithmetic, since unlike a clock that is the same on every machine.
_MAX_STEPS = 5_000_000
_STEPS_PER_INTERVAL, _STEPS_TO_BUILD, _STEPS_TO_ORDER = 3, 40, 60
_MAX_ORDERS = 30  # a box that allows more is split unseen
_MAX_LEAVES = 4  # the closed form has about 3^leaves terms
_LENGTH = symbol("<length>")


class _Exhausted(Exception):
    pass


def lower_bound(
    problem: Problem, target: Fraction | None, watched: Sequence[Fraction] = (), budget: int = _MAX_STEPS
) -> Fraction | float:
    """It stops at the target, or when its budget runs out. Infinity says that no design is feasible.

    The constraint is tried at the ends of each stretch, and at the `watched` shares of the way through it.
    """
    with ctx.workprec(_BITS):
        bounds = _Bounds(problem, target, sorted({Fraction(0), Fraction(1), *watched}), budget)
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
    def __init__(
        self, problem: Problem, target: Fraction | None, shares: list[Fraction], budget: int
    ) -> None:
        self.shares = shares
        self.problem, self.target, self.names = problem, target, list(problem.bounds)
        self.budget, self.spent, self.at = budget, 0, evaluator_for(_BITS)
        self.programs: dict[Term, Program] = {}
        self.formulas: dict[tuple[Term, ...], tuple[list[Term], Taylor | None]] = {}
        self.ages = {leaf.name: symbol(f"<age of {leaf.name}>") for leaf in problem.layer.leaves}
        self.area = None if target is None or len(self.ages) > _MAX_LEAVES else self._area()

    def _area(self) -> Term | None:
        """The integral over a stretch, in its length and the leaves' ages at its start."""
        curve = self.problem.layer.failure({name: TIME + age for name, age in self.ages.items()})
        return closed_binder(apply("integral", curve, TIME, ZERO, _LENGTH), self.problem.domain)

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self.budget:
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
        expansion = expand(gap, Known())
        scale = expansion.ordered()[0][1]
        if (question := expansion.scaled(1 / scale).term()) not in assumed:
            raise Unordered(question)
        return assumed[question] * (1 if scale > 0 else -1)

    def _in_order(self, order: list[Stretch], box: Box) -> Fraction | float:
        key = tuple(time for stretch in order for time in (stretch.end, *stretch.births.values()))
        if key not in self.formulas:
            self.formulas[key] = list(dict.fromkeys(self._breaches(order))), self._objective(order)
        breaches, objective = self.formulas[key]
        least: Fraction | int = 0
        if objective is not None:
            self.spend(objective.steps)
            least = to_fraction(bound) if (bound := objective.lower_bound(box)).is_finite() else 0
        is_too_high = self.target is not None and least >= self.target
        return inf if not is_too_high and any(self._value(x, box) is True for x in breaches) else least

    def _breaches(self, order: list[Stretch]) -> Iterator[Term]:
        """Conditions, each of which makes a design infeasible."""
        layer = self.problem.layer
        for stretch in order:
            if layer.critical is not None:
                for share in self.shares:
                    yield apply(">=", layer.failure(stretch.ages(share * stretch.length)), layer.critical)
            for leaf in layer.leaves:
                chance = leaf.failure(stretch.ages(stretch.length))
                yield apply("or", apply("<", chance, 0), apply(">", chance, 1))

    def _objective(self, order: list[Stretch]) -> Taylor | None:
        if self.area is None:
            return None
        areas = []
        for stretch in order:
            ages = {self.ages[name].name: age for name, age in stretch.ages(ZERO).items()}
            areas.append(substitute(self.area, {**ages, _LENGTH.name: stretch.length}))
        total = add(*areas) / self.problem.horizon + cost_rate(self.problem.layer)
        # Paid in advance, so that a formula far beyond the budget is never differentiated.
        self.spend(_STEPS_TO_BUILD * (1 + len(self.names)) ** 2 * sum(1 for _ in postorder(total)))
        return Taylor(total, self.names, self.at)

    def _value(self, term: Term, box: Box) -> object:
        if term not in self.programs:
            self.programs[term] = interval_program(term, self.names, self.at)
            self.spend(_STEPS_TO_BUILD * len(self.programs[term].steps))
        self.spend(_STEPS_PER_INTERVAL * (1 + len(self.programs[term].steps)))
        return self.programs[term](*box)

    def _range(self, term: Term, box: Box) -> Interval:
        if not isinstance(values := self._value(term, box), Interval):
            raise LimitError(f"{term} has no bounds on the box")
        return values
