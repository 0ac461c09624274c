"""Inequalities that are polynomial in one of their atoms."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, pairwise

from flint import ctx, fmpq_poly

from symbolic.checker.logic import SIGNS, gap, negate
from symbolic.language.terms import (
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    join,
    number,
    postorder,
    substitute,
    symbol,
)
from symbolic.numerics.reals import Real, simplest_between, to_ball, to_fmpq, to_fraction
from symbolic.prover.forms import atoms_of, coefficients, units
from symbolic.prover.proof import Depends, Proof, Stuck
from symbolic.prover.tactics.bounds import bounds_on
from symbolic.prover.tactics.moves import (
    by_cases,
    conclude,
    has_sign,
    is_plain_bound,
    positive,
    require,
    size,
    split,
)
from symbolic.prover.tactics.signs import settle_sign

_MAX_DEGREE, _WORK_FOR_A_CASE = 12, 400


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
    with ctx.workprec(4 * ctx.prec):
        found = [
            (to_fraction(-q[0] / q[1]) if q.degree() == 1 else to_fraction(root.real), base)
            for base, q in polynomials.items()
            for root, _ in q.numer().complex_roots()
            if root.imag == 0
        ]
    return sorted(found, key=lambda item: item[0])


def _between(low: Fraction, high: Fraction) -> Fraction:
    inner = (low + (high - low) / 8, high - (high - low) / 8)
    return -simplest_between(-inner[1], -inner[0]) if inner[1] < 0 else simplest_between(*inner)


def telling_points(p: Proof, terms: list[Term], x: Term) -> dict[Term, Real]:
    """With their values: a point in each stretch where polynomials keep their signs, and the roots between."""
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


def _in_powers(p: Proof, goal: Term) -> Iterator[tuple[Term, list[Term], Term]]:
    """An atom, the coefficients of its powers in the gap, and a multiplier that is evidently positive."""
    require(goal.op in ("<", "<="))
    forms = p.forms
    top, common = forms.fraction(gap(goal))
    multiplier = forms.term({common: Fraction(1)})
    signs = p.evident.signs(multiplier) - ({0} if goal.op == "<=" else set())
    require(signs in ({1}, {-1}) and len(top) <= 400)
    sign = signs.pop()
    unit = {atom: size if size > _MAX_DEGREE / 2 else Fraction(1) for atom, size in units(top).items()}
    by_atom = {a: {e / unit[a]: c for e, c in coefficients(top, a).items()} for a in reversed(unit)}
    for atom, by_power in sorted(by_atom.items(), key=lambda item: max(item[1])):
        if all(e.denominator == 1 for e in by_power) and max(by_power) <= _MAX_DEGREE:
            weights = [
                sign * forms.term(by_power.get(Fraction(e), {})) for e in range(int(max(by_power)) + 1)
            ]
            yield forms.atom(atom) ** unit[atom], weights, sign * multiplier


def by_coefficients(p: Proof, goal: Term) -> None:
    """Expand in the distances of one atom from its bounds, which may be symbolic. Linearity is the simplest case."""
    # Parting x from exp(x) loses so much that a long search on the parts seldom pays.
    attempts, is_transcendental = (
        0,
        any(part.op in ("exp", "log") and free_names(part) for part in postorder(goal)),
    )
    for x, weights, multiplier in list(_in_powers(p, goal)):
        if all(weight.is_number for weight in weights) and all(
            b.value.is_number for s in (1, -1) for b in bounds_on(p, x, s)
        ):
            continue
        for parts, divisor in _expansions(p, x, weights):
            if attempts < 2 and all(p.samples.signs(c) <= {0, 1} for _, c in parts):
                attempts += 1
                try:
                    with p.attempt(), p.limited(1 if is_transcendental else _MAX_DEGREE):
                        return _sum_of_positive_parts(p, goal, x, parts, multiplier, divisor)
                except Depends:
                    raise
                except Stuck:
                    continue
    raise Stuck


Part = tuple[list[tuple[Term, int]], Term]  # distances with their powers, and a coefficient


def _expansions(p: Proof, x: Term, weights: list[Term]) -> Iterator[tuple[list[Part], Term]]:
    degree, lows, highs = len(weights) - 1, bounds_on(p, x, 1)[:2], bounds_on(p, x, -1)[:2]
    for bound in (*lows, *highs):
        a, side = bound.value, bound.side
        shifted = [
            add(*(math.comb(k, i) * side**i * a ** (k - i) * weights[k] for k in range(i, degree + 1)))
            for i in range(degree + 1)
        ]
        yield [([(x - a if side > 0 else a - x, i)], p.forms.tidy(c)) for i, c in enumerate(shifted)], ONE
    for a, b in ((low.value, high.value) for low in lows for high in highs):
        blended = [
            add(
                *(
                    math.comb(k, j) * math.comb(degree - k, i - j) * b**j * a ** (k - j) * weights[k]
                    for k in range(degree + 1)
                    for j in range(min(i, k) + 1)
                )
            )
            for i in range(degree + 1)
        ]
        yield [([(x - a, i), (b - x, degree - i)], p.forms.tidy(c)) for i, c in enumerate(blended)], b - a


def _sum_of_positive_parts(
    p: Proof, goal: Term, x: Term, parts: list[Part], multiplier: Term, width: Term
) -> None:
    parts = [(distances, c) for distances, c in parts if c is not ZERO]
    bases = list(dict.fromkeys(base for distances, _ in parts for base, power in distances if power))
    p.need(positive(width))
    for base in bases:
        p.prove_aside(positive(base, is_strict=False))
    strict = None
    if goal.op == "<":
        for base in bases:
            settle_sign(p, base)
        candidates = [part for part in parts if 0 not in p.samples.signs(part[1])]
        open_ended = [
            [b for b, e in distances if e and 0 in p.evident.signs(b)] for distances, _ in candidates
        ]
        require(candidates)
        if all(open_ended):
            require(p.first_time("end", open_ended[0][0]))
            raise Depends(positive(open_ended[0][0]))
        strict = candidates[open_ended.index([])][1]
    products = [apply("*", c, *(base**power for base, power in distances)) for distances, c in parts]
    p.say(
        "In powers of ",
        *[piece for base in bases for piece in (" and ", base)][1:] or [x],
        ", the difference has no negative coefficient.",
    )
    for _, c in sorted(parts, key=lambda part: size(part[1])):
        p.prove(positive(c, c is strict))
    degree = sum(power for _, power in parts[0][0])
    conclude(
        p, goal, apply("*", multiplier, join("+", products, ZERO)) / (ONE if width is ONE else width**degree)
    )


def by_completing_the_square(p: Proof, goal: Term) -> None:
    require(len(free_names(goal)) > 1)
    for x, weights, multiplier in list(_in_powers(p, goal)):
        if len(weights) == 3 or (len(weights) == 5 and weights[1] is ZERO is weights[3]):
            c, b, a = map(p.forms.tidy, weights[:: len(weights) // 2])
            rest = p.forms.tidy(4 * a * c - b * b)
            wanted = positive(rest, goal.op == "<")
            if p.samples.signs(a) <= {0, 1} and not p.samples.refute(wanted):
                if 0 in p.evident.signs(a) and not p.can_prove(positive(a), 2):
                    require(p.first_time("leading", a))
                    raise Depends(positive(a))
                with suppress(Stuck), p.attempt():
                    p.prove_aside(positive(a))
                    p.say(
                        "As a quadratic in ",
                        x := x ** (len(weights) // 2),
                        " it has the discriminant ",
                        -rest,
                        ".",
                    )
                    p.refund()
                    p.prove(wanted)
                    return conclude(p, goal, multiplier * apply("+", (2 * a * x + b) ** 2, rest) / (4 * a))
    raise Stuck


def by_ordering(p: Proof, goal: Term) -> None:
    """Where the sides meet when all symbols are equal, put the symbols in order."""
    names = sorted(free_names(goal))
    require(goal.op in ("<", "<=") and 2 <= len(names) <= 4)
    require(p.forms.equal(substitute(gap(goal), dict.fromkeys(names, symbol(names[0]))), ZERO))
    for x, y in combinations(map(symbol, names), 2):
        if len(p.samples.truths(order := apply("<=", x, y))) == 2:
            p.refund(_WORK_FOR_A_CASE)
            return by_cases(p, order, goal)
    raise Stuck
