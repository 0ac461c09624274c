"""Guess an antiderivative as a combination of terms like those of the integrand."""

from collections.abc import Iterator
from fractions import Fraction

from symbolic.checker.conditions import derivative
from symbolic.checker.polynomials import Monomial
from symbolic.language.terms import ONE, ZERO, Term, add, apply, multiply
from symbolic.prover.forms import Forms
from symbolic.prover.methods.binders.formal import Formal, by_kernel, oriented
from symbolic.prover.samples import Samples

_MAX_CANDIDATES = 80


def antiderivative(forms: Forms, samples: Samples, body: Term, t: Term) -> Term | None:
    """Each kernel by itself where that works, which is quick, and the others together."""
    formal, parts, left = Formal(forms.evident), [], {}
    for kernel, weight in by_kernel(forms, body, t).items():
        if (part := _integrated(forms, formal, samples, {kernel: weight}, t)) is None:
            left[kernel] = weight
        else:
            parts.append(part)
    rest = _integrated(forms, formal, samples, left, t) if len(left) > 1 else None
    return add(*parts) if not left else None if rest is None else add(*parts, rest)


def _integrated(
    forms: Forms, formal: Formal, samples: Samples, kernels: dict[Monomial, Term], t: Term
) -> Term | None:
    body = add(*(weight * forms.term({kernel: Fraction(1)}) for kernel, weight in kernels.items()))
    for is_wide in (False, True):
        found = (
            c for item in kernels.items() for c in _candidates(forms, formal, samples, *item, t, is_wide)
        )
        candidates = list(dict.fromkeys(found))[:_MAX_CANDIDATES]
        weights = formal.weights([derivative(candidate, t.name).slope for candidate in candidates], body, t)
        if weights is not None:
            return add(*map(multiply, weights, candidates))
    return None


def _candidates(
    forms: Forms, formal: Formal, samples: Samples, kernel: Monomial, weight: Term, t: Term, is_wide: bool
) -> Iterator[Term]:
    poles = {base: int(-e) for base, e in formal.irreducible(weight, t).items() if e < 0}
    degree = formal.degree(formal.tidy(weight * multiply(*(b**e for b, e in poles.items()))), t)
    denominator = multiply(*(base ** (count - 1) for base, count in poles.items()))
    exponential = forms.term({tuple(i for i in kernel if forms.is_exponential(i[0])): Fraction(1)})
    factors = forms.powers(kernel)
    # Integration lowers the power of a logarithm or raises it by one, and raises the power of any other base.
    logarithms = [(base, int(e)) for base, e in factors if base.op == "log" and e.denominator == 1 and e > 0]
    plain = forms.term({kernel: Fraction(1)})
    shapes = [plain]
    if logarithms:
        plain = forms.tidy(plain / multiply(*(base**e for base, e in logarithms)))
        shapes = [plain * base**i for base, e in logarithms for i in range(e + 2)]
    bases = list(formal.irreducible(formal.tidy(derivative(plain, t.name).slope / plain), t).items())
    raised = multiply(*(base for base, e in bases if e < 0))
    if is_wide:
        shapes += [plain * forms.atom(atom) for atom, _ in kernel if forms.is_group(atom)]
        denominator *= multiply(*poles)
        degree += 1
    for shape in shapes:
        for power in range(degree + 1 + (exponential is ONE or is_wide)):
            yield shape * t**power * raised / denominator
    for factor, _ in factors if is_wide else ():  # as if by substituting for the inner function
        inner = factor.args[0] if factor.op in ("exp", "^") else factor
        if (slope := formal.tidy(derivative(inner, t.name).slope)) is not ZERO:
            outer = weight * forms.term({kernel: Fraction(1)}) / slope
            yield from (formal.tidy(outer * inner**i) for i in ((0, -1, -2) if factor.op == "exp" else (1,)))
    arguments = [*poles, *(forms.atom(atom) for atom, _ in kernel if is_wide and forms.is_group(atom))]
    arguments += [base.args[0] for base, _ in logarithms if is_wide]
    for argument in arguments:
        for base, _ in oriented(formal, argument, lambda x: min(samples.signs(x) - {0}, default=0)).factors:
            yield apply("log", base)
