"""Exponential polynomials, the sums of c*t^k*exp(r*t): their exact integrals, and sums over a lattice.

Every case in which a formula would divide by zero or diverge gets its own branch of an `if`.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import comb, factorial, inf, perm
from typing import NamedTuple

from flint import fmpq_poly, fmpz

from symbolic.algebra.expansion import expand, is_zero
from symbolic.algebra.monomials import Expansion, Monomial, monomial_term
from symbolic.algebra.quotients import TooComplex
from symbolic.algebra.signs import POSITIVE, holds, signs
from symbolic.algebra.tidying import choice, shortest
from symbolic.language.domains import Domain
from symbolic.language.terms import (
    INFINITY,
    ONE,
    TRUE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    join,
    multiply,
    symbol,
)
from symbolic.numerics.reals import to_fraction

_MAX_DEGREE = 400
# With more, and no symbols, a numerical sum or integral is far quicker than the exact one.
_MAX_NUMERIC_MODES = 300


class Mode(NamedTuple):
    """The part of an exponential polynomial that grows alike: sum of coefficients[k]*t^k, times growth^t."""

    growth: Monomial
    coefficients: Mapping[int, Term]

    def ratio(self, domain: Domain) -> Term:
        """The factor by which the growth multiplies in one step."""
        return shortest(monomial_term(self.growth), domain)

    def rate(self, domain: Domain) -> Term:
        return expand(apply("log", monomial_term(self.growth)), domain).term()


def expanded_body(body: Term, name: str, domain: Domain) -> Expansion:
    return expand(body, domain, _MAX_NUMERIC_MODES if free_names(body) == {name} else inf)


def modes(term: Term, name: str, domain: Domain) -> list[Mode] | None:
    """The term as an exponential polynomial in the symbol, if it is one of a manageable length."""
    groups: dict[Monomial, dict[int, list[tuple[Monomial, Fraction]]]] = {}
    steps: dict[Term, Term | None] = {}
    try:
        for monomial, scale in expanded_body(term, name, domain).ordered():
            varying = {atom: power for atom, power in monomial if name in free_names(atom)}
            constant = monomial.difference(varying.items())
            degree = varying.pop(symbol(name), Fraction(0))
            steps |= {atom: _one_step(atom, name, domain) for atom in varying if atom not in steps}
            growth = [(step, power) for atom, power in varying.items() if (step := steps[atom])]
            if len(growth) < len(varying) or degree.denominator != 1 or not 0 <= degree <= _MAX_DEGREE:
                return None
            groups.setdefault(frozenset(growth), {}).setdefault(int(degree), []).append((constant, scale))
    except TooComplex:
        return None
    return [
        Mode(growth, {degree: Expansion(items).term() for degree, items in by_degree.items()})
        for growth, by_degree in groups.items()
    ]


def _one_step(atom: Term, name: str, domain: Domain) -> Term | None:
    """exp(m*t) or b^(m*t) at t = 1."""
    if atom.op not in ("exp", "^") or (atom.op == "^" and name in free_names(atom.args[0])):
        return None
    unit = expand(atom.args[-1] / symbol(name), domain).term()
    return None if name in free_names(unit) else atom.with_args([*atom.args[:-1], unit])


def integrate(term: Term, name: str, lower: Term, upper: Term, domain: Domain) -> Term | None:
    """The integral of an exponential polynomial, or None if the term is not one or surely diverges."""
    found = modes(term, name, domain)
    if found is None or lower in (INFINITY, -INFINITY) or upper is -INFINITY:
        return None
    bases = (atom.args[0] for mode in found for atom, _ in mode.growth if atom.op == "^")
    if any(signs(base, domain) != POSITIVE for base in bases):
        return None
    plain, guarded, conditions = [], [], []
    for mode in found:
        rate = mode.rate(domain)
        if upper is INFINITY:
            conditions.append(_compared("<", rate, domain))
            plain.append(-_antiderivative(mode, rate, lower))
            continue
        powers = (c * (upper ** (k + 1) - lower ** (k + 1)) / (k + 1) for k, c in mode.coefficients.items())
        general = _antiderivative(mode, rate, upper) - _antiderivative(mode, rate, lower)
        if is_zero(rate, domain):
            plain.append(add(*powers))
        elif 0 not in signs(rate, domain):
            plain.append(general)
        else:
            cases = shortest(add(*powers), domain), shortest(general, domain)
            guarded.append(apply("if", _compared("==", rate, domain), *cases))
    unevaluated = apply("integral", term, symbol(name), lower, upper)
    return provided(conditions, add(shortest(add(*plain), domain), *guarded), unevaluated, domain)


def _antiderivative(mode: Mode, rate: Term, at: Term) -> Term:
    parts = (
        multiply((-1) ** j * perm(k, j), coefficient, at ** (k - j)) / rate ** (j + 1)
        for k, coefficient in mode.coefficients.items()
        for j in range(k + 1)
    )
    return add(*parts) * (ONE if at is ZERO else apply("exp", rate * at))


def lattice_sum(term: Term, name: str, count: Term, domain: Domain) -> Term | None:
    """The sum of an exponential polynomial over the first `count` >= 0 whole numbers from 0, or over all."""
    found = modes(term, name, domain)
    if found is None:
        return None
    plain, guarded, conditions = [], [], []
    for mode in found:
        ratio, degrees = mode.ratio(domain), mode.coefficients.items()
        whole = add(*(c * _power_series(k, ratio) for k, c in degrees))
        if count is INFINITY:
            conditions.append(_is_contracting(ratio, domain))
            plain.append(whole)
            continue
        level = add(*(c * _power_sum(k, count) for k, c in degrees))
        beyond = (
            multiply(c, comb(k, j), count ** (k - j), _power_series(j, ratio))
            for k, c in degrees
            for j in range(k + 1)
        )
        general = whole - ratio**count * add(*beyond)
        if is_zero(ratio - 1, domain):
            plain.append(level)
        elif 0 not in signs(ratio - 1, domain):
            plain.append(general)
        else:
            guarded.append(
                apply("if", apply("==", ratio, 1), shortest(level, domain), shortest(general, domain))
            )
    unevaluated = apply("sum", term, symbol(name), 0, count)
    return provided(conditions, add(shortest(add(*plain), domain), *guarded), unevaluated, domain)


def _power_series(degree: int, x: Term) -> Term:
    """The sum of j^degree * x^j over all j, by Stirling numbers."""
    scales = {k: int(fmpz.stirling_s2(degree, k)) * factorial(k) for k in range(degree + 1)}
    return add(*(scale * x**k / (1 - x) ** (k + 1) for k, scale in scales.items() if scale))


def _power_sum(degree: int, count: Term) -> Term:
    """The sum of j^degree over j < count, by Bernoulli's polynomial."""
    scales = enumerate(fmpq_poly.bernoulli_poly(degree + 1).coeffs())
    return add(*(to_fraction(scale) / (degree + 1) * count**k for k, scale in scales if k))


def _is_contracting(ratio: Term, domain: Domain) -> Term:
    if ratio.op == "exp":
        return _compared("<", ratio.args[0], domain)
    return apply("<", apply("abs", ratio) if -1 in signs(ratio, domain) else ratio, 1)


def _compared(relation: str, term: Term, domain: Domain) -> Term:
    """`term == 0` or `term < 0`, with no minus signs and no needless factor."""
    expansion = expand(term, domain)
    items = expansion.scaled(1 / (expansion.content() or Fraction(1))).terms.items()
    left, right = (Expansion((m, c * side) for m, c in items if c * side > 0).term() for side in (1, -1))
    if left is ZERO:
        return apply({"<": ">"}.get(relation, relation), right, left)
    return apply(relation, left, right)


def provided(conditions: list[Term], value: Term, otherwise: Term, domain: Domain) -> Term | None:
    """The value where all the conditions hold. None if one of them never does."""
    verdicts = {condition: holds(condition, domain) for condition in conditions}
    if False in verdicts.values():
        return None
    doubtful = [condition for condition, verdict in verdicts.items() if verdict is None]
    return choice(join("and", doubtful, TRUE), value, otherwise, domain)
