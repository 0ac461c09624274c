"""Inequalities that are polynomial in one of their atoms."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations

from symbolic.checker.logic import gap
from symbolic.language.terms import (
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    join,
    postorder,
    substitute,
    symbol,
)
from symbolic.prover.forms import coefficients, units
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    guess,
)
from symbolic.prover.methods.bounds import bounds_on
from symbolic.prover.methods.moves import (
    by_cases,
    conclude,
    positive,
    require,
    size,
)
from symbolic.prover.methods.signs import settle_sign
from symbolic.prover.proof import Proof
from symbolic.prover.search import Depends, Stuck
from symbolic.subterms import has_operator

_MAX_DEGREE, _WORK_FOR_A_CASE = 12, 400


def _in_powers(p: Proof, goal: Term) -> Iterator[tuple[Term, list[Term], Term]]:
    """An atom, the coefficients of its powers in the gap, and a multiplier that is evidently positive."""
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
                    p.extend_search()
                    p.prove(wanted)
                    return conclude(p, goal, multiplier * apply("+", (2 * a * x + b) ** 2, rest) / (4 * a))
    raise Stuck


@guess(
    "ordering the symbols",
    INEQUALITIES,
    Cost.HIGH,
    example=("a, b, c in (0, oo)", "a*(a - b)*(a - c) + b*(b - a)*(b - c) + c*(c - a)*(c - b) >= 0"),
    source="difference substitution (Yang 2005)",
)
def by_ordering(p: Proof, goal: Term) -> None:
    """Where the sides meet when all symbols are equal, put the symbols in order."""
    names = sorted(free_names(goal))
    require(2 <= len(names) <= 4)
    require(not has_operator(goal, ("exp", "log")))
    require(p.forms.equal(substitute(gap(goal), dict.fromkeys(names, symbol(names[0]))), ZERO))
    for x, y in combinations(map(symbol, names), 2):
        if len(p.samples.truths(order := apply("<=", x, y))) == 2:
            p.extend_search(_WORK_FOR_A_CASE)
            return by_cases(p, order, goal)
    raise Stuck
