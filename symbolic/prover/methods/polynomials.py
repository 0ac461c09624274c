"""Inequalities that are polynomial in one of their atoms."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from flint import fmpq_mpoly

from symbolic.language.terms import (
    ONE,
    ZERO,
    Term,
    apply,
    free_names,
    join,
)
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    guess,
)
from symbolic.prover.methods.bounds import bounds_on
from symbolic.prover.methods.moves import (
    conclude,
    is_algebraic,
    listed,
    positive,
    require,
    size,
)
from symbolic.prover.methods.multivariate import (
    Difference,
    at_quotients,
    coefficients_in,
    degrees_of,
    difference_of,
    ring,
    written,
)
from symbolic.prover.methods.signs import settle_sign
from symbolic.prover.proof import Proof
from symbolic.prover.search import Depends, Stuck

_MAX_DEGREE, _MAX_TERMS, _MAX_PURSUED = 12, 400, 2


class _Part(NamedTuple):
    """A coefficient, and the distances from bounds that it multiplies, each with its power."""

    coefficient: Term
    distances: list[tuple[Term, int]]


def _difference(p: Proof, goal: Term) -> tuple[Difference, list[int]]:
    """With the generators in which its degree is small, the smallest first."""
    found = difference_of(p, goal)
    require(len(found.polynomial) <= _MAX_TERMS)
    degrees = degrees_of(found.polynomial)
    axes = [axis for axis in reversed(range(len(degrees))) if degrees[axis] <= _MAX_DEGREE]
    return found, sorted(axes, key=degrees.__getitem__)


@guess(
    "the signs of coefficients",
    INEQUALITIES,
    Cost.MEDIUM,
    example=("p in [0, 1], q in [p, 1]", "p*q^2 + p^3 <= 1 + q^3"),
    source="Bernstein 1915",
)
def by_coefficients(p: Proof, goal: Term) -> None:
    """Expand in the distances of one atom from its bounds, which may be symbolic."""
    # Parting x from exp(x) loses so much that a long search on the parts seldom pays.
    depth = _MAX_DEGREE if is_algebraic(goal) else 1
    found, axes = _difference(p, goal)
    hopeful = (
        (found.variables[axis], parts, width) for axis in axes for parts, width in _expansions(p, found, axis)
    )
    for x, parts, width in islice(hopeful, _MAX_PURSUED):
        try:
            with p.attempt(), p.limited(depth):
                return _sum_of_positive_parts(p, goal, x, parts, found.multiplier, width)
        except Depends:
            raise
        except Stuck:
            continue
    raise Stuck


def _expansions(p: Proof, found: Difference, axis: int) -> Iterator[tuple[list[_Part], Term]]:
    """About each bound, and then between two, whose distance comes with it. Only those that seem to help."""
    x, count = found.variables[axis], len(found.variables)
    lows, highs = ([bound.value for bound in bounds_on(p, x, side)[:2]] for side in (1, -1))
    if count == 1 and all(bound.is_number for bound in (*lows, *highs)):
        return  # that is the Bernstein form
    *generators, a, b = ring(count + 2).gens()
    polynomial, t, one = found.polynomial.compose(*generators), generators[axis], a.context().constant(1)
    degrees = degrees_of(polynomial)

    def coefficients(numerator: fmpq_mpoly, denominator: fmpq_mpoly, low: Term, high: Term) -> list[Term]:
        """None at all if the samples show one to be negative."""
        converted = coefficients_in(at_quotients(polynomial, degrees, {axis: (numerator, denominator)}), axis)
        terms = [written(coefficient, [*found.variables, low, high]) for coefficient in converted]
        return [] if any(-1 in p.samples.signs(term) for term in terms) else list(map(p.forms.tidy, terms))

    for low in lows:
        if terms := coefficients(a + t, one, low, ZERO):
            yield [_Part(c, [(x - low, i)]) for i, c in enumerate(terms)], ONE
    for high in highs:
        if terms := coefficients(b - t, one, ZERO, high):
            yield [_Part(c, [(high - x, i)]) for i, c in enumerate(terms)], ONE
    for low, high in product(lows, highs):
        if terms := coefficients(a + b * t, 1 + t, low, high):
            yield (
                [_Part(c, [(x - low, i), (high - x, degrees[axis] - i)]) for i, c in enumerate(terms)],
                high - low,
            )


def _sum_of_positive_parts(
    p: Proof, goal: Term, x: Term, parts: list[_Part], multiplier: Term, width: Term
) -> None:
    parts = [part for part in parts if part.coefficient is not ZERO]
    require(parts)
    bases = list(dict.fromkeys(base for part in parts for base, power in part.distances if power))
    p.need(positive(width))
    for base in bases:
        p.prove_aside(positive(base, is_strict=False))
    strict = _strictly_positive(p, parts, bases) if goal.op == "<" else None
    p.say("In powers of ", *listed(bases or [x]), ", the difference has no negative coefficient.")
    for coefficient in sorted((part.coefficient for part in parts), key=size):
        p.prove(positive(coefficient, coefficient is strict))
    products = [apply("*", c, *(base**power for base, power in distances)) for c, distances in parts]
    total = apply("*", multiplier, join("+", products, ZERO))
    degree = sum(power for _, power in parts[0].distances)
    conclude(p, goal, total if width is ONE else total / width**degree)


def _strictly_positive(p: Proof, parts: list[_Part], bases: list[Term]) -> Term:
    """The coefficient of a part that cannot vanish. Failing that, split on whether a distance does."""
    for base in bases:
        settle_sign(p, base)
    vanishing = []
    for coefficient, distances in parts:
        if 0 not in p.samples.signs(coefficient):
            own = [base for base, power in distances if power and 0 in p.evident.signs(base)]
            if not own:
                return coefficient
            vanishing += own
    require(vanishing and p.first_time("end", vanishing[0]))
    raise Depends(positive(vanishing[0]))


@guess(
    "completing the square",
    INEQUALITIES,
    Cost.LOW,
    example=("x, y in (-oo, oo)", "x^2 + y^2 >= x*y"),
    source="the discriminant",
)
def by_completing_the_square(p: Proof, goal: Term) -> None:
    """A quadratic in one atom keeps its leading sign if its discriminant is not positive."""
    require(len(free_names(goal)) > 1)
    found, axes = _difference(p, goal)
    for axis in axes:
        x, weights = found.variables[axis], coefficients_in(found.polynomial, axis)
        if len(weights) == 5 and weights[1].is_zero() and weights[3].is_zero():
            x, weights = x**2, weights[::2]
        if len(weights) != 3:
            continue
        c, b, a = (p.forms.tidy(written(weight, found.variables)) for weight in weights)
        rest = p.forms.tidy(4 * a * c - b * b)
        wanted = positive(rest, goal.op == "<")
        if -1 in p.samples.signs(a) or p.samples.refute(wanted):
            continue
        if 0 in p.evident.signs(a) and not p.can_prove(positive(a), 2):
            require(p.first_time("leading", a))
            raise Depends(positive(a))
        with suppress(Stuck), p.attempt():
            p.prove_aside(positive(a))
            p.say("As a quadratic in ", x, " it has the discriminant ", -rest, ".")
            p.extend_search()
            p.prove(wanted)
            return conclude(p, goal, found.multiplier * apply("+", (2 * a * x + b) ** 2, rest) / (4 * a))
    raise Stuck
