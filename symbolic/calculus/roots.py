"""Where a term vanishes. The places are guesses: some may be undefined, and others missed."""

from fractions import Fraction

from symbolic.calculus.kernels import varying_factors
from symbolic.forms.expansion import Expander
from symbolic.forms.monomials import Expansion, monomial_term
from symbolic.language.terms import ZERO, Term, apply, free_names

_MAX_INVERSIONS = 3


def linear_root(forms: Expander, term: Term, x: Term) -> Term | None:
    """The one root of a term that is linear in x, with a slope that is not zero."""
    line = forms.coefficients(term, x)
    if not line or max(line) != 1 or 0 in forms.known.signs(line[1]):
        return None
    root = -line.get(0, ZERO) / line[1]
    return forms.expanded(root) if line[1].is_number else forms.factored(root)


def roots(forms: Expander, term: Term, x: Term) -> list[Term]:
    """From the factors that are quadratic, or can be inverted step by step."""
    factors = (base for base, exponent in varying_factors(forms, term, x).items() if exponent > 0)
    return list(
        dict.fromkeys(root for base in factors for root in _inverted(forms, base, x, _MAX_INVERSIONS))
    )


def _inverted(forms: Expander, term: Term, x: Term, depth: int) -> list[Term]:
    if term is x:
        return [ZERO]
    if not depth:
        return []
    if term.op == "log":
        return _inverted(forms, term.args[0] - 1, x, depth - 1)
    polynomial = forms.coefficients(term, x)
    if polynomial and polynomial.keys() == {0, 1, 2}:
        c, b, a = (polynomial[power] for power in range(3))
        return [(sign * apply("sqrt", forms.expanded(b * b - 4 * a * c)) - b) / (2 * a) for sign in (1, -1)]
    groups = forms.expand(term).grouped(lambda atom, _: x.name in free_names(atom))
    if len(groups) != 2:
        return []
    (low, low_weight), (high, high_weight) = sorted(groups.items(), key=lambda group: len(group[0]))
    (part,) = (Expansion([(high, Fraction(1))]) * Expansion([(low, Fraction(1))]) ** -1).terms
    value = forms.factored(-low_weight.term() / high_weight.term())
    if all(atom.op in ("exp", "^") for atom, _ in part):
        inner = apply("log", monomial_term(part)) - apply("log", value)
    elif len(part) == 1:
        ((base, exponent),) = part
        value = value ** (1 / exponent)
        if base is x:
            return [value] if exponent.numerator % 2 else [value, -value]
        inner = base.args[0] - apply("exp", value) if base.op == "log" else base - value
    else:
        return []
    return _inverted(forms, forms.expanded(inner), x, depth - 1)
