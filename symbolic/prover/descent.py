"""Walk towards the place where a statement comes nearest to failing."""

import random
from collections.abc import Callable, Iterator
from fractions import Fraction

from flint import arb

from symbolic.checker.logic import SIGNS, gap, normal
from symbolic.language.terms import Term
from symbolic.numerics.reals import to_fmpq, to_fraction
from symbolic.prover.points import Point


def margin(statement: Term, point: Point) -> arb | None:
    """How comfortably the statement holds at the point: below zero where it fails."""
    term = normal(statement)
    if term.op in ("and", "or"):
        known = [room for part in term.args if (room := margin(part, point)) is not None]
        return (min if term.op == "and" else max)(known, default=None)
    if term.op not in SIGNS or term.op == "==" or (value := point.value(gap(term))) is None:
        return None
    return (abs(arb(value)) if term.op == "!=" else arb(value)).mid()


def descend(
    statement: Term,
    start: Point,
    is_inside: Callable[[Point], bool],
    evaluations: int,
) -> Iterator[Point]:
    """A pattern search in exact numbers, whose steps grow while they succeed and shrink when they fail.

    It yields the best point so far after each sweep.
    """
    best, room, rng = start, margin(statement, start), random.Random(0)
    steps = {name: _first_step(to_fraction(value)) for name, value in start.values.items()}

    def improves(moves: dict[str, Fraction]) -> bool:
        nonlocal best, room, evaluations
        evaluations -= 1
        values = {name: value + to_fmpq(moves.get(name, 0)) for name, value in best.values.items()}
        point = Point(values, best.functions, best.is_thorough)
        found = margin(statement, point) if is_inside(point) else None
        if found is None or room is None or not found < room:
            return False
        best, room = point, found
        return True

    while evaluations > 0 and room is not None and room > 0 and steps:
        before = best
        for name, step in steps.items():
            if improves({name: step}):
                steps[name] = 2 * step
            else:
                steps[name] = -step if improves({name: -step}) else step / 4
        if len(steps) > 1:  # a valley may run across the axes
            stride = {name: to_fraction(best.values[name] - before.values[name]) for name in steps}
            stride = stride if any(stride.values()) else {n: s * rng.randint(-4, 4) for n, s in steps.items()}
            while evaluations > 0 and improves(stride):
                stride = {name: 2 * move for name, move in stride.items()}
        yield best


def _first_step(value: Fraction) -> Fraction:
    size = abs(value) or Fraction(1)
    step = Fraction(2) ** (size.numerator.bit_length() - size.denominator.bit_length() - 1)
    return max(step, Fraction(1)) if value.denominator == 1 else step
