"""An antiderivative as a combination of terms like those of the integrand (Risch and Norman 1976).

For example, the candidates for 1/(2^t + 1) include t and log(2^t + 1), and a linear system gives their
weights. The identities found here are formal.
"""

from collections.abc import Iterator
from math import perm
from typing import NamedTuple

from symbolic.calculus.antidifferences import MAX_NUMERIC_TERMS
from symbolic.calculus.derivatives import derivative
from symbolic.calculus.kernels import by_kernel, degree, poles, product_of_powers, varying_factors
from symbolic.forms.expansion import Expander
from symbolic.forms.formal import Formal
from symbolic.forms.known import Known
from symbolic.forms.monomials import Monomial, in_order, monomial_term
from symbolic.forms.signs import NIL, POSITIVE
from symbolic.language.terms import ONE, ZERO, Term, add, apply, free_names, multiply
from symbolic.subterms import has_operator

_MAX_CANDIDATES, _MAX_POLYNOMIAL, _MAX_TOGETHER = 80, 400, 12
_PARTNERS = {"sin": "cos", "cos": "sin", "sinh": "cosh", "cosh": "sinh"}


class _Candidate(NamedTuple):
    term: Term
    slope: Term


def antiderivatives_by_part(body: Term, t: Term, known: Known) -> list[tuple[Term, Term]] | None:
    """The body in parts, each with its antiderivative: each kernel by itself if it can, the rest together."""
    forms = Expander(known, MAX_NUMERIC_TERMS) if free_names(body) == {t.name} else Expander(known)
    formal, parts = Formal(known), []
    left: dict[Monomial, Term] = {}
    for kernel, weight in by_kernel(forms, body, t).items():
        g = _of_exponential_polynomial(formal, kernel, weight, t) or _combination(formal, {kernel: weight}, t)
        if g is not None:
            parts.append((weight * monomial_term(kernel), g))
        elif len(left) == _MAX_TOGETHER:
            return None
        else:
            left[kernel] = weight
    if not left:
        return parts
    rest = _combination(formal, left, t) if len(left) > 1 else None
    return None if rest is None else [*parts, (_total(left), rest)]


def _total(kernels: dict[Monomial, Term]) -> Term:
    return add(*(weight * monomial_term(kernel) for kernel, weight in kernels.items()))


def _is_exponential(atom: Term, t: Term) -> bool:
    return atom.op == "exp" or (atom.op == "^" and t.name not in free_names(atom.args[0]))


def _exponent(kernel: Monomial, t: Term) -> Term | None:
    """The u for which the kernel is exp(u), if all its factors are exponentials."""
    if not all(_is_exponential(atom, t) for atom, _ in kernel):
        return None
    scales = {atom: ONE if atom.op == "exp" else apply("log", atom.args[0]) for atom, _ in kernel}
    return add(*(count * scales[atom] * atom.args[-1] for atom, count in in_order(kernel)))


def _of_exponential_polynomial(formal: Formal, kernel: Monomial, weight: Term, t: Term) -> Term | None:
    """By parts, again and again. This is the commonest case, and needs no linear system."""
    exponent, coefficients = _exponent(kernel, t), formal.coefficients(weight, t)
    if exponent is None or coefficients is None or max(coefficients, default=0) > _MAX_POLYNOMIAL:
        return None
    if t.name in free_names(rate := formal.expanded(exponent / t)):
        return None
    if formal.known.signs(rate) == NIL:
        return add(*(c * t ** (k + 1) / (k + 1) for k, c in coefficients.items()))
    sign, size = (-1, formal.expanded(-rate)) if 1 not in formal.known.signs(rate) else (1, rate)
    parts = (
        multiply(sign * (-sign) ** j * perm(k, j), c, t ** (k - j)) / size ** (j + 1)
        for k, c in coefficients.items()
        for j in range(k + 1)
    )
    return add(*parts) * monomial_term(kernel)


def _combination(formal: Formal, kernels: dict[Monomial, Term], t: Term) -> Term | None:
    if any(has_operator(derivative(atom, t.name), {"diff"}) for kernel in kernels for atom, _ in kernel):
        return None
    for is_wide in (False, True):
        terms = (c for kernel, weight in kernels.items() for c in _alike(formal, kernel, weight, t, is_wide))
        candidates = [
            _Candidate(c, derivative(c, t.name)) for c in list(dict.fromkeys(terms))[:_MAX_CANDIDATES]
        ]
        if is_wide:  # they come last, so that they are used only where nothing else will do
            candidates += [c for item in kernels.items() for c in _with_new_function(formal, *item, t)]
        weights = formal.weights([candidate.slope for candidate in candidates], _total(kernels), t)
        if weights is not None:
            return add(*(weight * c.term for weight, c in zip(weights, candidates, strict=True)))
    return None


def _alike(formal: Formal, kernel: Monomial, weight: Term, t: Term, is_wide: bool) -> Iterator[Term]:
    """Integration lowers the order of a pole, and raises the power of any other base."""
    orders = poles(formal, weight, t)
    highest = degree(formal, formal.factored(weight * product_of_powers(orders)), t)
    denominator = product_of_powers({base: count - int(not is_wide) for base, count in orders.items()})
    logarithms = {atom: int(e) for atom, e in in_order(kernel) if atom.op == "log" and e in range(1, 9)}
    plain = monomial_term(frozenset(item for item in kernel if item[0] not in logarithms))
    shapes = [plain * atom**i for atom, count in logarithms.items() for i in range(count + 2)] or [plain]
    growth = formal.factored(derivative(plain, t.name) / plain)
    raised = multiply(*(base for base in poles(formal, growth, t) if base.op not in _PARTNERS))
    sums = [atom for atom, _ in in_order(kernel) if atom.op == "+"] if is_wide else []
    shapes += [plain * atom for atom in sums]
    for atom in (atom for atom, _ in in_order(kernel) if atom.op in _PARTNERS):
        shapes.append(formal.expanded(plain * apply(_PARTNERS[atom.op], *atom.args) / atom))
    has_exponential = any(_is_exponential(atom, t) for atom, _ in kernel)
    for shape in shapes:
        for power in range(highest + (3 if is_wide else 1 if has_exponential else 2)):
            yield shape * t**power * raised / denominator
    if is_wide:
        yield t
        yield from _as_if_substituted(formal, kernel, weight, t)
    for argument in (*orders, *sums, *(atom.args[0] for atom in logarithms if is_wide)):
        yield from (apply("log", base) for base in varying_factors(formal, argument, t) if base.op != "exp")


def _as_if_substituted(formal: Formal, kernel: Monomial, weight: Term, t: Term) -> Iterator[Term]:
    """Each inner function may be the new variable."""
    for atom, _ in in_order(kernel):
        inner = atom.args[0] if atom.op in ("exp", "^") else atom
        if (slope := formal.factored(derivative(inner, t.name))) is not ZERO:
            outer = weight * monomial_term(kernel) / slope
            for power in (0, -1, -2) if atom.op == "exp" else (1,):
                yield formal.factored(outer * inner**power)


def _with_new_function(formal: Formal, kernel: Monomial, weight: Term, t: Term) -> Iterator[_Candidate]:
    """An arctangent for a quadratic with no root, and the error function for a bell curve."""
    for base in poles(formal, weight, t) if not kernel else ():
        if (quadratic := _quadratic(formal, base, t)) is not None:
            a, b, c = quadratic
            if formal.known.signs(square := formal.factored(4 * a * c - b * b)) == POSITIVE:
                root = formal.expanded(apply("sqrt", square))
                yield _Candidate(2 * apply("atan", formal.factored((2 * a * t + b) / root)) / root, 1 / base)
    exponent = _exponent(kernel, t)
    if exponent is not None and (quadratic := _quadratic(formal, -exponent, t)) is not None:
        a, b, c = quadratic
        if formal.known.signs(a) == POSITIVE:
            root = formal.expanded(apply("sqrt", a))
            scale = apply("sqrt", apply("pi")) * apply("exp", b * b / (4 * a) - c) / (2 * root)
            area = apply("erf", formal.factored(root * t + b / (2 * root)))
            yield _Candidate(formal.expanded(scale) * area, monomial_term(kernel))


def _quadratic(formal: Formal, term: Term, t: Term) -> tuple[Term, Term, Term] | None:
    by_power = formal.coefficients(term, t)
    if not by_power or max(by_power) != 2:
        return None
    return by_power[2], by_power.get(1, ZERO), by_power.get(0, ZERO)
