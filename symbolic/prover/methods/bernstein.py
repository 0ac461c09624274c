"""Polynomials on boxes, written with no negative coefficient in the distances from the box's sides."""

import math
from contextlib import suppress
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly

from symbolic.checker.evaluation import Evaluator
from symbolic.checker.intervals import End, Interval
from symbolic.checker.logic import SIGNS, difference, gap
from symbolic.checker.rules import Step
from symbolic.language.terms import ONE, ZERO, Term, add, free_names, join, number
from symbolic.numerics.reals import to_fmpq, to_fraction
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    closer,
    guess,
)
from symbolic.prover.methods.boxes import Box, middle, subdivide, targets
from symbolic.prover.methods.moves import require, size
from symbolic.prover.methods.multivariate import Difference, at_quotients, degrees_of, difference_of
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

Coefficient = tuple[tuple[int, ...], Fraction]  # with the index of its basis polynomial

_MAX_COEFFICIENTS, _MAX_COEFFICIENTS_IN_ALL = 5000, 3000
_MAX_DEGREE_ALONE, _MAX_TOTAL_DEGREE, _MAX_DEGREE_IN_EXP = 200, 60, 16


class _Distance(NamedTuple):
    """From one side of the box, as a factor of a basis polynomial."""

    term: Term
    power: int
    is_positive: bool


def _affordable_difference(p: Proof, relation: Term) -> Difference:
    found = difference_of(p, relation)
    degrees = degrees_of(found.polynomial)
    require(_count(found) <= _MAX_COEFFICIENTS)
    require(sum(degrees) <= (_MAX_DEGREE_ALONE if len(degrees) == 1 else _MAX_TOTAL_DEGREE))
    # exp(t/24) and exp(2*t) make a polynomial of high degree, of which enclosures are the better judge.
    require(
        all(d <= _MAX_DEGREE_IN_EXP for x, d in zip(found.variables, degrees, strict=True) if x.op == "exp")
    )
    return found


def _count(found: Difference) -> int:
    """Of its Bernstein coefficients."""
    return math.prod(degree + 1 for degree in degrees_of(found.polynomial))


def _fails_in(found: Difference, box: Box) -> bool:
    """At the middle of the box, or at its lowest or highest corner."""
    inner, lowest, highest = [], [], []
    for span in (box[x] for x in found.variables):
        centre = middle(span) if span.only_value is None else span.only_value
        inner.append(centre)
        lowest.append(span.low.value if isinstance(span.low.value, Fraction) else centre)
        highest.append(span.high.value if isinstance(span.high.value, Fraction) else centre)
    return any(found.polynomial(*map(to_fmpq, point)) < 0 for point in (inner, lowest, highest))


def _positive_form(p: Proof, found: Difference, box: Box, is_strict: bool) -> Term | None:
    """The difference in the Bernstein basis of the box, if no coefficient is negative."""
    spans, degrees = [box[x] for x in found.variables], degrees_of(found.polynomial)
    context = found.polynomial.context()
    quotients = {axis: _parametrised(span, context.gen(axis)) for axis, span in enumerate(spans)}
    converted = at_quotients(found.polynomial, degrees, quotients)
    p.search.spend(1 + len(converted) // 50)
    if any(coefficient < 0 for coefficient in converted.coeffs()):
        return None
    unbounded = [axis for axis, span in enumerate(spans) if span == Interval()]
    if any(index[axis] % 2 for index in converted.monoms() for axis in unbounded):
        return None

    def distances(axis: int, i: int) -> list[_Distance]:
        return _distances(found.variables[axis], spans[axis], int(i), degrees[axis])

    def is_positive(index: tuple[int, ...]) -> bool:
        return all(d.is_positive or not d.power for axis, i in enumerate(index) for d in distances(axis, i))

    def nested(coefficients: list[Coefficient], axis: int) -> Term:
        if axis == len(spans):
            return number(coefficients[0][1]) if coefficients else ZERO
        parts = []
        for i, group in groupby(coefficients, key=lambda coefficient: coefficient[0][axis]):
            factors = [nested(list(group), axis + 1), *(d.term**d.power for d in distances(axis, i))]
            parts.append(join("*", (factor for factor in factors if factor is not ONE), ONE))
        return join("+", parts, ZERO)

    least = fmpq(0)
    if is_strict and not any(map(is_positive, converted.monoms())):  # a constant must then be taken out
        one = at_quotients(context.constant(1), degrees, quotients)
        least = min(converted[index] / weight for index, weight in one.terms())
        if not least:
            return None
        converted -= least * one
    coefficients = sorted((index, to_fraction(value)) for index, value in converted.terms())
    return found.multiplier * add(to_fraction(least), nested(coefficients, 0))


def _parametrised(span: Interval, t: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """A point of the span as a quotient, in which the powers of t count the basis polynomials."""
    low, high, one = span.low.value, span.high.value, t.context().constant(1)
    if isinstance(low, float) and isinstance(high, float):
        return t, one
    if isinstance(high, float):
        return to_fmpq(Fraction(low)) + t, one
    if isinstance(low, float):
        return to_fmpq(high) - t, one
    if low == high:
        return to_fmpq(low) * one, one
    width = to_fmpq(high - low)
    return (to_fmpq(low) + to_fmpq(high) * t) / width, (1 + t) / width


def _distances(x: Term, span: Interval, i: int, degree: int) -> list[_Distance]:
    """The factors of the basis polynomial with the index i."""
    low, high = span.low.value, span.high.value
    if span.only_value is not None:  # the symbol has been replaced by its value
        return []
    if isinstance(high, float):
        return [_Distance(x, i, False) if isinstance(low, float) else _Distance(x - low, i, span.low.is_open)]
    below_high = difference(number(high), x) if high else -x
    if isinstance(low, float):
        return [_Distance(below_high, i, span.high.is_open)]
    return [_Distance(x - low, i, span.low.is_open), _Distance(below_high, degree - i, span.high.is_open)]


def _box(p: Proof, variables: list[Term]) -> Box:
    def outward(end: End) -> End:
        if isinstance(end.value, float) or end.value.denominator < 10**12:
            return end
        return End(Fraction(math.floor(end.value * 10**12), 10**12), True)

    return {
        x: Interval(outward(p.evident.range(x).low), -outward(-p.evident.range(x).high)) for x in variables
    }


@closer(
    "Bernstein coefficients",
    INEQUALITIES,
    Cost.HIGH,
    example=("p in [0, 1]", "1 - p + p^3 > 0"),
    source="Bernstein 1915; Garloff 1986",
)
def by_bernstein_form(p: Proof, goal: Term) -> None:
    """A polynomial with no negative coefficient in the Bernstein basis of its box is not negative there."""
    found = _affordable_difference(p, goal)
    box = _box(p, found.variables)
    if _fails_in(found, box) or (form := _positive_form(p, found, box, goal.op == "<")) is None:
        raise Stuck
    p.step("sign", claim=goal, form=form)
    if size(form) < 60:
        p.say("The difference of the sides is ", form, ", in which no part is negative.")
    else:
        p.say("The difference of the sides has no negative Bernstein coefficient.")


@guess(
    "Bernstein subdivision",
    INEQUALITIES,
    Cost.MEDIUM,
    example=("x in (-oo, oo)", "x^4 - 3*x^2 + x + 4 > 0"),
    source="Garloff 1986",
)
def by_subdivision(p: Proof, goal: Term) -> None:
    """Cut the box until the Bernstein coefficients on each piece show the sign."""
    own = _affordable_difference(p, goal)
    # Atoms that share a symbol, such as x and exp(x), do not range over a box.
    names = [name for x in own.variables for name in free_names(x)]
    require(len(names) == len(set(names)))
    differences = {goal: own}
    for target in targets(p, goal)[1:]:
        with suppress(Stuck):
            other = _affordable_difference(p, target)
            require(all(x.is_symbol for x in (*own.variables, *other.variables)))
            differences[target] = other

    known = p.context.knowledge

    def settle(box: Box) -> Step | None:
        hopeful = {target: found for target, found in differences.items() if not _fails_in(found, box)}
        require(hopeful or (len(differences) > 1 and any(span.only_value is None for span in box.values())))
        evident = Evaluator(known.within(box))
        for target, found in hopeful.items():
            if evident.signs(gap(target)) <= SIGNS[target.op]:  # far cheaper to check
                return {"rule": "sign", "claim": str(target)}
            if (form := _positive_form(p, found, box, target.op == "<")) is not None:
                return {"rule": "sign", "claim": str(target), "form": str(form)}
        return None

    box = _box(p, [x for found in differences.values() for x in found.variables])
    limit = min(60, _MAX_COEFFICIENTS_IN_ALL // _count(own)) * (1 + (p.depth or 0))
    pieces = subdivide(p, goal, box, settle, limit)
    p.say(f"On each of {pieces} pieces of the range, the difference has no negative Bernstein coefficient.")
