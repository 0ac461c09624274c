"""Closed forms of sums and products with symbolic or distant limits."""

from contextlib import suppress

from flint import fmpz

from symbolic.algebra.expansion import expand, is_zero
from symbolic.algebra.exponentials import lattice_sum, modes
from symbolic.algebra.quotients import TooComplex
from symbolic.algebra.signs import NON_NEGATIVE, POSITIVE, bound, is_continuous, is_whole, signs
from symbolic.algebra.tidying import choice, shortest
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    join,
    multiply,
    postorder,
    substitute,
    symbol,
    transform,
)

_MAX_WRITTEN_OUT = 200
_NATURALS = Range(ZERO, INFINITY, "[)", integer=True)


def written_out(term: Term) -> Term | None:
    """A short sum or product with numeric limits, term by term."""
    body, variable, lower, upper = term.args
    if not all(end.is_number and end.value.denominator == 1 for end in (lower, upper)):
        return None
    if upper.value - lower.value >= _MAX_WRITTEN_OUT:
        return None
    parts = (substitute(body, {variable.name: k}) for k in range(int(lower.value), int(upper.value) + 1))
    return join("+", parts, ZERO) if term.op == "sum" else join("*", parts, ONE)


def closed_sum(term: Term, domain: Domain) -> Term | None:
    lower, upper = term.args[2:]
    if lower in (INFINITY, -INFINITY) or upper is -INFINITY:
        return None
    for rule in (_of_exponentials, _of_finite_support, _by_binomial_theorem, _by_exponential_series):
        with suppress(TooComplex):
            if (result := rule(term, domain)) is not None:
                return result
    return None


def _of_exponentials(term: Term, domain: Domain) -> Term | None:
    lower, upper = term.args[2:]
    count = upper if upper is INFINITY else shortest(upper - lower + 1, domain)
    body, k, inside = bound(term, _NATURALS, domain)
    body = substitute(body, {k.name: k + lower})
    if not free_names(term) and not is_continuous(body, k.name, inside):
        return None
    result = lattice_sum(body, k.name, count, inside)
    return None if result is None else unless_empty(term, result, domain)


def unless_empty(term: Term, value: Term, domain: Domain) -> Term:
    """A formula that is right from no terms upwards, with a case for limits further apart the wrong way."""
    lower, upper = term.args[2:]
    if upper is INFINITY or signs(upper - lower + 1, domain) <= NON_NEGATIVE:
        return value
    return choice(apply(">=", upper, lower), value, ZERO if term.op == "sum" else ONE, domain)


def _factor_with(body: Term, op: str, k: Term) -> Term | None:
    """The body's one call of `op` whose last argument is k."""
    found = [part for part in postorder(body) if part.op == op and part.args[-1] is k]
    return found[0] if len(found) == 1 else None


def _of_finite_support(term: Term, domain: Domain) -> Term | None:
    """binomial(m, k) vanishes beyond a numeric m, so each of the few terms is in the range or not."""
    body, k, inside = bound(term, Range(term.args[2], term.args[3], "[]", integer=True), domain)
    weight = _factor_with(body, "binomial", k)
    top = weight.args[0] if weight else term
    if not (top.is_number and is_whole(top, domain) and 0 <= top.value < _MAX_WRITTEN_OUT):
        return None
    if not all(dict(monomial).get(weight or top, 0) > 0 for monomial in expand(body, inside).terms):
        return None
    parts = []
    for j in range(int(top.value) + 1):
        value = substitute(body, {k.name: j})
        for limit in (apply("<=", term.args[2], j), apply(">=", term.args[3], j)):
            value = choice(limit, value, ZERO, domain)
        parts.append(value)
    return add(*parts)


def _falling_moments(body: Term, k: Term, domain: Domain) -> list[tuple[Term, int, Term]] | None:
    """An exponential polynomial as the sum of c * k(k-1)...(k-j+1) * x^k, listed as (c, j, x)."""
    found = modes(body, k.name, domain)
    if found is None:
        return None
    return [
        (coefficient * int(fmpz.stirling_s2(degree, j)), j, mode.ratio(domain))
        for mode in found
        for degree, coefficient in mode.coefficients.items()
        for j in range(bool(degree), degree + 1)
    ]


def _skipped(body: Term, k: Term, lower: Term) -> Term:
    """What a sum lacks by starting a little above 0."""
    return add(*(substitute(body, {k.name: j}) for j in range(int(lower.value))))


def _starts_early(term: Term) -> bool:
    return term.args[2].is_number and term.args[2].value in range(4)


def _by_binomial_theorem(term: Term, domain: Domain) -> Term | None:
    lower, n = term.args[2:]
    body, k, inside = bound(term, _NATURALS, domain)
    weight = _factor_with(body, "binomial", k)
    if weight is None or not _starts_early(term) or not is_zero(weight.args[0] - n, domain):
        return None
    # A base that may be zero cannot be divided by, so its power n - k is taken out whole.
    powers = [part for part in postorder(body) if part.op == "^" and is_zero(part.args[1] + k - n, inside)]
    other = powers[0] if len(powers) == 1 and k.name not in free_names(powers[0].args[0]) else ONE
    rest = _without(body, [weight, other], inside)
    moments = None if rest is None else _falling_moments(rest, k, inside)
    if rest is None or moments is None:
        return None
    parts = [-_skipped(expand(rest, inside).term() * weight * other, k, lower)]
    for coefficient, j, x in moments:
        total = shortest(x + (ONE if other is ONE else other.args[0]), domain)
        exponent = n - j if not j or 0 not in signs(total, domain) else apply("max", n - j, 0)
        parts.append(multiply(coefficient, *(n - i for i in range(j)), x**j, total**exponent))
    return choice(apply(">=", n, lower), shortest(add(*parts), domain), ZERO, domain)


def _without(body: Term, factors: list[Term], domain: Domain) -> Term | None:
    """The body with each factor replaced by 1, if it is proportional to each."""
    marks = {factor: symbol(f"<{index}>") for index, factor in enumerate(factors) if factor is not ONE}
    marked = transform(body, lambda part: marks.get(part, part))
    rest = substitute(marked, {mark.name: ONE for mark in marks.values()})
    return rest if is_zero(marked - multiply(rest, *marks.values()), domain) else None


def _by_exponential_series(term: Term, domain: Domain) -> Term | None:
    body, k, inside = bound(term, _NATURALS, domain)
    weight = _factor_with(body, "factorial", k)
    if weight is None or not _starts_early(term) or term.args[3] is not INFINITY:
        return None
    moments = _falling_moments(body * weight, k, inside)
    if moments is None:
        return None
    skipped = _skipped(expand(body * weight, inside).term() / weight, k, term.args[2])
    return shortest(add(*(c * x**j * apply("exp", x) for c, j, x in moments)) - skipped, domain)


def closed_product(term: Term, domain: Domain) -> Term | None:
    body, k, lower, upper = term.args
    if INFINITY in term.args or -INFINITY in term.args:
        return None
    if k.name not in free_names(body):
        return unless_empty(term, body ** shortest(upper - lower + 1, domain), domain)
    if body is k and signs(lower, domain) == POSITIVE:
        return unless_empty(term, apply("factorial", upper) / apply("factorial", lower - 1), domain)
    return None
