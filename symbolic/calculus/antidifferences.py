"""How a summand telescopes, up to multiples of others: the methods of Gosper (1978) and Zeilberger (1990).

For example, k*factorial(k) is g(k + 1) - g(k) for g = factorial(k). The identities found here are formal.
"""

from collections.abc import Iterator, Sequence

from flint import fmpq_poly

from symbolic.calculus.evidence import Antidifference
from symbolic.calculus.kernels import (
    by_kernel,
    by_power,
    degree,
    is_rational,
    poles,
    product_of_powers,
    shifted,
    term_ratio,
    varying_factors,
)
from symbolic.forms.expansion import Expander
from symbolic.forms.formal import Formal
from symbolic.forms.known import Known
from symbolic.forms.monomials import monomial_term
from symbolic.forms.signs import NIL
from symbolic.language.terms import ONE, ZERO, Term, add, free_names, multiply
from symbolic.numerics.reals import to_fraction

_MAX_DEGREE, _MAX_KERNELS = 14, 40
_MAX_POLYNOMIAL = 400
# With more, and no symbols, a numerical sum or integral is far quicker than the exact one.
MAX_NUMERIC_TERMS = 300


def antidifferences_by_part(body: Term, k: Term, known: Known) -> list[tuple[Term, Term]] | None:
    """The body in parts, each with its antidifference."""
    forms = Expander(known, MAX_NUMERIC_TERMS) if free_names(body) == {k.name} else Expander(known)
    formal, parts, others = Formal(known), [], []
    for monomial, weight in by_kernel(forms, body, k).items():
        kernel = monomial_term(monomial)
        if (g := _of_exponential_polynomial(formal, kernel, weight, k)) is not None:
            parts.append((weight * kernel, g))
        else:
            others.append(weight * kernel)
    if not others:
        return parts
    found = telescoping(add(*others), [], k, known)
    return None if found is None else [*parts, (add(*others), found.g)]


def _of_exponential_polynomial(formal: Formal, kernel: Term, weight: Term, k: Term) -> Term | None:
    """For a constant ratio r, the operator r*(1 + Δ) - 1 is inverted by a series that ends on polynomials."""
    coefficients = formal.coefficients(weight, k)
    if coefficients is None or max(coefficients, default=0) > _MAX_POLYNOMIAL:
        return None
    if k.name in free_names(ratio := term_ratio(formal, kernel, k)) or ratio is ZERO:
        return None
    excess = formal.factored(ratio - 1)
    if formal.known.signs(excess) == NIL:
        return add(*(c * _sum_of_powers(power, k) for power, c in coefficients.items())) * kernel
    parts, difference = [], weight
    for order in range(max(coefficients, default=0) + 1):
        parts.append(formal.factored((-ratio) ** order / excess ** (order + 1)) * difference)
        difference = formal.expanded(shifted(difference, k, 1) - difference)
    return add(*parts) * kernel


def _sum_of_powers(power: int, k: Term) -> Term:
    """The sum of j^power over j < k, by Bernoulli's polynomial."""
    scales = enumerate(fmpq_poly.bernoulli_poly(power + 1).coeffs())
    return add(*(to_fraction(scale) / (power + 1) * k**i for i, scale in scales if i))


def telescoping(body: Term, others: Sequence[Term], k: Term, known: Known) -> Antidifference | None:
    formal = Formal(known)
    if others and (weights := formal.weights(others, body, k)) is not None:
        return Antidifference(k, ZERO, tuple(weights))
    families = _families(formal, [body, *others], k)
    candidates = [
        candidate
        for kernel, weights in list(families.items())[:_MAX_KERNELS]
        for candidate in _candidates(formal, kernel, weights, k)
    ]
    steps = [shifted(factor * kernel, k, 1) - factor * kernel for factor, kernel in candidates]
    if (weights := formal.weights([*others, *steps], body, k)) is None:
        return None
    parts: dict[Term, Term] = {}
    for weight, (factor, kernel) in zip(weights[len(others) :], candidates, strict=True):
        parts[kernel] = parts.get(kernel, ZERO) + weight * factor
    g = add(*(formal.factored(weight) * kernel for kernel, weight in parts.items()))
    return Antidifference(k, g, tuple(weights[: len(others)]))


def _families(formal: Formal, bodies: list[Term], k: Term) -> dict[Term, list[Term]]:
    """Each kernel as it is written, with the weights of all kernels that are rational multiples of it."""
    forms = Expander(formal.known)
    families: dict[Term, list[Term]] = {}
    for monomial, weight in (item for body in bodies for item in by_kernel(forms, body, k).items()):
        kernel = monomial_term(monomial)
        if any(atom.op == "log" for atom, _ in monomial):  # its factors' logarithms may telescope
            families |= {monomial_term(m): [w] for m, w in by_kernel(formal, weight * kernel, k).items()}
            continue
        for other, weights in families.items():
            if is_rational(multiple := formal.factored(kernel / other), k):
                weights.append(weight * multiple)
                break
        else:
            families[kernel] = [weight]
    return families


def _candidates(formal: Formal, kernel: Term, weights: list[Term], k: Term) -> Iterator[tuple[Term, Term]]:
    """Rational functions with their kernels, of which g may be a combination."""
    orders: dict[Term, int] = {}
    for base, count in (item for weight in weights for item in poles(formal, weight, k).items()):
        orders[base] = max(orders.get(base, 0), count)
    denominator = product_of_powers(orders)
    highest = max(degree(formal, formal.factored(weight * denominator), k) for weight in weights)
    ratio = term_ratio(formal, kernel / denominator, k)
    if is_rational(ratio, k):
        a, b, c = _gosper_form(formal, ratio, k)
        before = shifted(b, k, -1)
        bound = _degree_bound(formal, a, before, highest + degree(formal, c, k), k)
        for power in range(min(bound, _MAX_DEGREE) + 1):
            yield k**power * before / (c * denominator), kernel
    else:  # nothing is known of it, so only its own shifts can cancel it
        for shift in (0, -1):
            for factor in dict.fromkeys([*weights, ONE]):
                yield shifted(factor, k, shift), shifted(kernel, k, shift)


def _gosper_form(formal: Formal, ratio: Term, k: Term) -> tuple[Term, Term, Term]:
    """The ratio as a(k)/b(k) * c(k + 1)/c(k), where a(k) and b(k + h) share no factor for h >= 0."""
    factors = varying_factors(formal, ratio, k).items()
    above, below = ([base for base, e in factors for _ in range(int(way * e))] for way in (1, -1))
    c = ONE
    for top in above:
        for bottom in below:
            if (h := distance(formal, top, bottom, k)) is not None and h >= 0:
                below.remove(bottom)
                c *= multiply(*(shifted(top, k, -i) for i in range(1, h + 1)))
                break
    b = multiply(*below)
    return formal.factored(ratio * b * c / shifted(c, k, 1)), b, c


def distance(formal: Formal, top: Term, bottom: Term, k: Term) -> int | None:
    """The small whole h for which the polynomial top(k) is a constant multiple of bottom(k + h)."""
    mine, theirs = by_power(formal, top, k), by_power(formal, bottom, k)
    if (d := max(mine)) != max(theirs) or not d:
        return None
    h = formal.constant((mine.get(d - 1, ZERO) / mine[d] - theirs.get(d - 1, ZERO) / theirs[d]) / d)
    if h is None or h.denominator > 1 or abs(h) > _MAX_DEGREE:
        return None
    return int(h) if formal.is_zero(top * theirs[d] - shifted(bottom, k, h) * mine[d]) else None


def _degree_bound(formal: Formal, a: Term, b: Term, wanted: int, k: Term) -> int:
    """Of the x for which a(k)*x(k + 1) - b(k)*x(k) has the wanted degree."""
    top = max(degree(formal, a, k), degree(formal, b, k))
    excess = by_power(formal, formal.factored(b - a), k)
    if top in excess:
        return wanted - top
    cancelling = formal.constant(excess.get(top - 1, ZERO) / by_power(formal, a, k)[top])
    return max(wanted - top + 1, int(cancelling) if cancelling and cancelling.denominator == 1 else 0)
