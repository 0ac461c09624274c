"""Polynomials on boxes, written with no negative coefficient in the distances from the box's sides."""

import math
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import groupby

from flint import fmpq_poly

from symbolic.checker.evaluation import Evaluator, Knowledge
from symbolic.checker.intervals import End, Interval
from symbolic.checker.logic import SIGNS, difference, gap
from symbolic.checker.rules import Step
from symbolic.language.terms import ONE, ZERO, Term, add, free_names, join, number
from symbolic.numerics.reals import to_fmpq, to_fraction
from symbolic.prover.forms import units
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    closer,
    guess,
)
from symbolic.prover.methods.boxes import Box, middle, subdivide, targets
from symbolic.prover.methods.moves import require, size
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

Tensor = dict[tuple[int, ...], Fraction]

_MAX_COEFFICIENTS, _MAX_WORK = 5000, 12_000


class _Polynomial:
    """A relation's gap as a polynomial in its atoms, times a multiplier that is evidently not negative."""

    def __init__(self, p: Proof, relation: Term) -> None:
        require(relation.op in ("<", "<="))
        top, common = p.forms.fraction(gap(relation))
        multiplier, unit = p.forms.term({common: Fraction(1)}), units(top)
        signs = p.evident.signs(multiplier) - ({0} if relation.op == "<=" else set())
        require(top and signs in ({1}, {-1}))
        sign = signs.pop()
        self.relation, self.multiplier = relation, sign * multiplier
        self.variables = [
            p.forms.term({((atom, power),): Fraction(1)}) for atom, power in _plain(p, unit).items()
        ]
        self.tensor: Tensor = {
            tuple(int(dict(monomial).get(atom, 0) / power) for atom, power in _plain(p, unit).items()): sign
            * c
            for monomial, c in top.items()
        }
        self.degrees = [max(column) for column in zip(*self.tensor, strict=True)]
        self.size = math.prod(degree + 1 for degree in self.degrees)
        require(self.size <= _MAX_COEFFICIENTS and sum(self.degrees) <= (200 if len(unit) == 1 else 60))
        # exp(t/24) and exp(2*t) make a polynomial of high degree, of which enclosures are the better judge.
        require(all(d <= 16 for x, d in zip(self.variables, self.degrees, strict=True) if x.op == "exp"))

    def value(self, values: list[Fraction]) -> Fraction:
        parts = (
            c * math.prod(x**e for x, e in zip(values, powers, strict=True))
            for powers, c in self.tensor.items()
        )
        return sum(parts, Fraction(0))

    def fails_in(self, box: Box) -> bool:
        """At the middle of the box, or at its lowest or highest corner."""
        spans = [box[x] for x in self.variables]
        inner = [span.only_value if span.only_value is not None else middle(span) for span in spans]
        corners = [
            [
                Fraction(s[side].value) if isinstance(s[side].value, Fraction) else m
                for s, m in zip(spans, inner, strict=True)
            ]
            for side in (0, 1)
        ]
        return any(self.value(values) < 0 for values in (inner, *corners))

    def form(self, box: Box) -> Term | None:
        spans = [box[x] for x in self.variables]
        tensor, one = self.tensor, {(0,) * len(spans): Fraction(1)}
        for axis, span in enumerate(spans):
            tensor, one = (
                _converted(t, axis, _basis(span.low.value, span.high.value, self.degrees[axis]))
                for t in (tensor, one)
            )
        unbounded = [axis for axis, span in enumerate(spans) if span == Interval()]
        if any(c < 0 or any(index[axis] % 2 for axis in unbounded) for index, c in tensor.items()):
            return None
        least = Fraction(0)
        if self.relation.op == "<" and not any(self._is_positive(index, spans) for index in tensor):
            if not (least := min(tensor.get(index, 0) / weight for index, weight in one.items())):
                return None
            tensor = {index: left for index, c in tensor.items() if (left := c - least * one.get(index, 0))}
        return self.multiplier * add(least, self._written(sorted(tensor.items()), 0, spans))

    def _is_positive(self, index: tuple[int, ...], spans: list[Interval]) -> bool:
        return all(
            is_open or not power
            for x, i, degree, span in zip(self.variables, index, self.degrees, spans, strict=True)
            for _, power, is_open in _distances(x, span, i, degree)
        )

    def _written(
        self, entries: list[tuple[tuple[int, ...], Fraction]], axis: int, spans: list[Interval]
    ) -> Term:
        if axis == len(spans):
            return number(entries[0][1]) if entries else ZERO
        parts = []
        for i, group in groupby(entries, key=lambda entry: entry[0][axis]):
            distances = _distances(self.variables[axis], spans[axis], i, self.degrees[axis])
            factors = [
                self._written(list(group), axis + 1, spans),
                *(base**power for base, power, _ in distances),
            ]
            parts.append(join("*", (factor for factor in factors if factor is not ONE), ONE))
        return join("+", parts, ZERO)


def _plain(p: Proof, unit: dict[int, Fraction]) -> dict[int, Fraction]:
    """A symbol stands for itself even if only its square occurs, so that its bounds stay usable."""
    return {
        a: Fraction(1) if e.denominator == 1 and not p.forms.is_exponential(a) else e for a, e in unit.items()
    }


def _distances(x: Term, span: Interval, i: int, degree: int) -> list[tuple[Term, int, bool]]:
    """The factors of one basis polynomial: each with its power, and whether it cannot vanish."""
    if span.only_value is not None:  # the symbol has been replaced by its value
        return []
    ends = []
    if isinstance(span.low.value, Fraction):
        ends.append((x - span.low.value, span.low.is_open))
    if isinstance(span.high.value, Fraction):
        ends.append((difference(number(span.high.value), x) if span.high.value else -x, span.high.is_open))
    return [
        (base, power, is_open)
        for (base, is_open), power in zip(ends or [(x, False)], (i, degree - i), strict=False)
    ]


@lru_cache(maxsize=256)
def _basis(low: Fraction | float, high: Fraction | float, degree: int) -> list[list[Fraction]]:
    """For each power of x, its coefficients in the basis."""
    if isinstance(low, Fraction) and isinstance(high, Fraction) and low < high:
        x, one = (fmpq_poly([to_fmpq(a), to_fmpq(b)]) / to_fmpq(high - low) for a, b in ((low, high), (1, 1)))
    elif isinstance(low, Fraction):
        x, one = fmpq_poly([to_fmpq(low), int(low != high)]), fmpq_poly([1])
    else:
        x, one = fmpq_poly([to_fmpq(high), -1] if isinstance(high, Fraction) else [0, 1]), fmpq_poly([1])
    return [list(map(to_fraction, (x**k * one ** (degree - k)).coeffs())) for k in range(degree + 1)]


def _converted(tensor: Tensor, axis: int, basis: list[list[Fraction]]) -> Tensor:
    result: Tensor = {}
    for index, c in tensor.items():
        for i, weight in enumerate(basis[index[axis]]):
            if weight:
                key = (*index[:axis], i, *index[axis + 1 :])
                result[key] = result.get(key, 0) + c * weight
    return {index: c for index, c in result.items() if c}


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
    polynomial = _Polynomial(p, goal)
    box = _box(p, polynomial.variables)
    if polynomial.fails_in(box) or (form := polynomial.form(box)) is None:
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
    polynomials = [_Polynomial(p, goal)]
    # Atoms that share a symbol, such as x and exp(x), do not range over a box.
    names = [name for x in polynomials[0].variables for name in free_names(x)]
    require(len(names) == len(set(names)))
    for target in targets(p, goal)[1:]:
        with suppress(Stuck):
            other = _Polynomial(p, target)
            require(all(x.is_symbol for x in (*polynomials[0].variables, *other.variables)))
            polynomials.append(other)

    known = p.context.knowledge

    def settle(box: Box) -> Step | None:
        hopeful = [polynomial for polynomial in polynomials if not polynomial.fails_in(box)]
        require(hopeful or (len(polynomials) > 1 and any(span.only_value is None for span in box.values())))
        evident = Evaluator(Knowledge(known.facts, {**known.bounds, **box}, known.nonzero))
        for polynomial in hopeful:
            relation = polynomial.relation
            if evident.signs(gap(relation)) <= SIGNS[relation.op]:  # far cheaper to check
                return {"rule": "sign", "claim": str(relation)}
            if (form := polynomial.form(box)) is not None:
                return {"rule": "sign", "claim": str(polynomial.relation), "form": str(form)}
        return None

    box = _box(p, [x for polynomial in polynomials for x in polynomial.variables])
    limit = min(60, _MAX_WORK // 4 // polynomials[0].size) * (1 + (p.depth or 0))
    pieces = subdivide(p, goal, box, settle, limit)
    p.say(f"On each of {pieces} pieces of the range, the difference has no negative Bernstein coefficient.")
