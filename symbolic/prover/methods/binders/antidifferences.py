"""Guess how a summand telescopes, up to multiples of others: the methods of Gosper and Zeilberger."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from symbolic.language.terms import ONE, ZERO, Term, add, multiply, substitute
from symbolic.prover.forms import Forms
from symbolic.prover.methods.binders.formal import Formal, by_kernel, is_rational

_MAX_DEGREE, _MAX_KERNELS = 14, 40


class Telescoping(NamedTuple):
    """The summand is g(k + 1) - g(k), plus the others with these weights."""

    g: Term
    weights: list[Term]


def telescoping(forms: Forms, body: Term, others: Sequence[Term], k: Term) -> Telescoping | None:
    formal = Formal(forms.evident)
    if others and (weights := formal.weights(others, body, k)) is not None:
        return Telescoping(ZERO, weights)
    families = _families(forms, formal, [body, *others], k)
    candidates = [
        (factor, written)
        for kernel, weights in list(families.items())[:_MAX_KERNELS]
        for factor, written in _candidates(formal, kernel, weights, k)
    ]
    steps = [_shifted(factor * kernel, k, 1) - factor * kernel for factor, kernel in candidates]
    if (weights := formal.weights([*others, *steps], body, k)) is None:
        return None
    parts: dict[Term, Term] = {}
    for weight, (factor, kernel) in zip(weights[len(others) :], candidates, strict=True):
        parts[kernel] = parts.get(kernel, ZERO) + weight * factor
    return Telescoping(add(*(formal.tidy(w) * kernel for kernel, w in parts.items())), weights[: len(others)])


def _shifted(term: Term, k: Term, by: int | Fraction) -> Term:
    return substitute(term, {k.name: k + by})


def _families(forms: Forms, formal: Formal, bodies: list[Term], k: Term) -> dict[Term, list[Term]]:
    """Each kernel, with the weights of all kernels that are rational multiples of it."""
    families: dict[Term, list[Term]] = {}
    for monomial, weight in (item for body in bodies for item in by_kernel(forms, body, k).items()):
        kernel = forms.term({monomial: Fraction(1)})
        for known, weights in families.items():
            if is_rational(multiple := formal.tidy(kernel / known), k):
                weights.append(weight * multiple)
                break
        else:
            families[kernel] = [weight]
    return families


def _candidates(formal: Formal, kernel: Term, weights: list[Term], k: Term) -> Iterator[tuple[Term, Term]]:
    """Rational functions with their kernels, of which g may be a combination."""
    poles: dict[Term, int] = {}
    for base, exponent in (item for weight in weights for item in formal.irreducible(weight, k).items()):
        poles[base] = max(poles.get(base, 0), int(-exponent))
    denominator = multiply(*(base**count for base, count in poles.items()))
    degree = max(formal.degree(formal.tidy(weight * denominator), k) for weight in weights)
    ratio = formal.tidy(_shifted(kernel / denominator, k, 1) / (kernel / denominator))
    if is_rational(ratio, k):
        a, b, c = _gosper_form(formal, ratio, k)
        before = _shifted(b, k, -1)
        for power in range(
            min(_degree_bound(formal, a, before, degree + formal.degree(c, k), k), _MAX_DEGREE) + 1
        ):
            yield k**power * before / (c * denominator), kernel
    else:  # nothing is known of it, so only its own shifts can cancel it
        for shift in (0, -1):
            for factor in dict.fromkeys([*weights, ONE]):
                yield _shifted(factor, k, shift), _shifted(kernel, k, shift)


def _gosper_form(formal: Formal, ratio: Term, k: Term) -> tuple[Term, Term, Term]:
    """The ratio as a(k)/b(k) * c(k + 1)/c(k), where a(k) and b(k + h) share no factor for h >= 0."""
    factors = formal.irreducible(ratio, k).items()
    above, below = ([base for base, e in factors for _ in range(int(way * e))] for way in (1, -1))
    c = ONE
    for top in above:
        for bottom in below:
            if (distance := _distance(formal, top, bottom, k)) is not None:
                below.remove(bottom)
                c *= multiply(*(_shifted(top, k, -i) for i in range(1, distance + 1)))
                break
    b = multiply(*below)
    return formal.tidy(ratio * b * c / _shifted(c, k, 1)), b, c


def _distance(formal: Formal, top: Term, bottom: Term, k: Term) -> int | None:
    """The h >= 0 for which top(k) is a constant multiple of bottom(k + h)."""
    mine, theirs = formal.by_power(top, k), formal.by_power(bottom, k)
    if (d := max(mine)) != max(theirs) or not d:
        return None
    h = formal.constant((mine.get(d - 1, ZERO) / mine[d] - theirs.get(d - 1, ZERO) / theirs[d]) / d)
    if h is None or h.denominator > 1 or not 0 <= h <= _MAX_DEGREE:
        return None
    return int(h) if formal.equal(top * theirs[d], _shifted(bottom, k, h) * mine[d]) else None


def _degree_bound(formal: Formal, a: Term, b: Term, degree: int, k: Term) -> int:
    """Of the x for which a(k)*x(k + 1) - b(k)*x(k) has the given degree."""
    top = max(formal.degree(a, k), formal.degree(b, k))
    excess = formal.by_power(formal.tidy(b - a), k)
    if top in excess:
        return degree - top
    cancelling = formal.constant(excess.get(top - 1, ZERO) / formal.by_power(a, k)[top])
    return max(degree - top + 1, int(cancelling) if cancelling and cancelling.denominator == 1 else 0)
