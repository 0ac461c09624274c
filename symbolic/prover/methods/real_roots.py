"""Polynomials in one symbol, through their real roots."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import cast

from flint import acb, ctx, fmpq_poly

from symbolic.checker.logic import SIGNS, gap, negate
from symbolic.language.terms import (
    Term,
    apply,
    free_names,
    number,
    symbol,
)
from symbolic.numerics.reals import Real, simplest_between, to_ball, to_fmpq, to_fraction
from symbolic.prover.forms import atoms_of, coefficients
from symbolic.prover.method import (
    CONTRADICTIONS,
    RELATIONS,
    Cost,
    guess,
)
from symbolic.prover.methods.moves import (
    has_sign,
    is_plain_bound,
    require,
    split,
)
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck


def _irreducible(p: Proof, terms: list[Term], x: Term) -> dict[Term, fmpq_poly]:
    """The factors of the terms that are polynomials in x alone."""
    found = {}
    for base in (base for term in terms for base, _ in p.forms.factored(term).factors):
        expansion = p.forms.expand(base)
        atoms = atoms_of(expansion)
        if len(atoms) == 1 and p.forms.atom(atoms[0]) is x:
            by_power = {e: c[()] for e, c in coefficients(expansion, atoms[0]).items()}
            if all(e.denominator == 1 and 0 <= e <= 300 for e in by_power):
                found[base] = fmpq_poly([to_fmpq(by_power.get(e, 0)) for e in range(int(max(by_power)) + 1)])
    return found


def _real_roots(polynomials: dict[Term, fmpq_poly]) -> list[tuple[Fraction, Term]]:
    """Each to a precision at which distinct roots are apart."""
    found = []
    for base, q in polynomials.items():
        with ctx.workprec(4 * ctx.prec):
            zeros = cast("list[tuple[acb, int]]", q.numer().complex_roots())
        reals = [-q[0] / q[1]] if q.degree() == 1 else [zero.real for zero, _ in zeros if zero.imag == 0]
        found += [(to_fraction(real), base) for real in reals]
    return sorted(found, key=lambda item: item[0])


def _between(low: Fraction, high: Fraction) -> Fraction:
    inner = (low + (high - low) / 8, high - (high - low) / 8)
    return -simplest_between(-inner[1], -inner[0]) if inner[1] < 0 else simplest_between(*inner)


def telling_points(p: Proof, terms: list[Term], x: Term) -> dict[Term, Real]:
    """The roots of the polynomials, and a point between each two, with their values."""
    polynomials = _irreducible(p, terms, x)
    found = _real_roots(polynomials)
    if not found:
        return {}
    places = sorted({place for place, _ in found})
    cuts = [_between(*pair) for pair in pairwise([places[0] - 2, *places, places[-1] + 2])]
    wholes = [Fraction(math.floor(place) + k) for place in places for k in (0, 1) if p.evident.is_integer(x)]
    points: dict[Term, Real] = {number(value): to_fmpq(value) for value in (*wholes, *cuts)}
    for place, base in found:
        if polynomials[base].degree() == 1:
            points[number(place)] = to_fmpq(place)
        else:
            points[apply("root", base, x, *cuts[(i := places.index(place)) : i + 2])] = to_ball(place)
    return points


@guess(
    "root isolation",
    RELATIONS | CONTRADICTIONS,
    Cost.LOW,
    example=("x in (-oo, oo)", "x^5 - 3*x + 1 == 0 implies x^2 != 1"),
    source="Collins 1975, in one dimension",
)
def by_isolated_roots(p: Proof, goal: Term) -> None:
    """Decides one symbol completely: cut between the roots, until only one factor can change its sign."""
    facts = [
        fact for fact in (*p.relevant(goal), negate(goal)) if fact.op in SIGNS and not is_plain_bound(fact)
    ]
    names = frozenset().union(*map(free_names, facts))
    require(len(names) == 1 and any(fact is not negate(goal) for fact in facts))
    x = symbol(min(names))
    polynomials = _irreducible(p, list(map(gap, facts)), x)
    require(polynomials and p.first_time("isolated", x, tuple(polynomials)))
    found = _real_roots(polynomials)

    def finish(q: Proof) -> None:
        span = q.evident.range(x)
        inside = [(place, base) for place, base in found if span.low.value <= place <= span.high.value]
        places = sorted({place for place, _ in inside})
        if len(places) > 1:
            half = len(places) // 2
            return split(q, apply("<=", x, _between(places[half - 1], places[half])), finish)
        for base, polynomial in polynomials.items():
            if all(base is not other for _, other in inside):
                there = next(
                    (Fraction(end.value) for end in span if isinstance(end.value, Fraction)), Fraction(0)
                )
                q.hypotheses, q.samples, q.depth = (), q.samples.blind(), 6
                q.prove_aside(has_sign(base, 1 if polynomial(to_fmpq(there)) > 0 else -1))
        return contradict(q, [base for _, base in inside])

    def contradict(q: Proof, vanishing: list[Term]) -> None:
        for fact in facts:
            form = q.forms.tidy(gap(fact))
            if not q.evident.signs(form) & SIGNS[fact.op]:
                q.step("sign", claim=negate(fact), form=form if fact.op in ("==", "!=") else -form)
                return
        base = next((base for base in vanishing if len(q.evident.signs(base)) > 1), None)
        if base is None:
            raise Stuck
        split(q, has_sign(base, max(q.evident.signs(base)) or -1), lambda r: contradict(r, vanishing))

    lines = p.lines
    finish(p)
    p.lines = lines
    p.say("It holds at each root of the polynomials involved, and between them.")
