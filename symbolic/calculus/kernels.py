"""A term as a sum of kernels, such as 2^x*factorial(x), each with a weight that is rational in x."""

from fractions import Fraction

from symbolic.forms.expansion import Expander
from symbolic.forms.monomials import Monomial, in_order, monomial_term
from symbolic.forms.quotients import TooComplex
from symbolic.language.terms import Term, free_names, multiply, postorder, substitute


def is_rational(term: Term, x: Term) -> bool:
    return all(
        part is x or part.op in ("+", "-", "*", "/") or (part.op == "^" and part.args[1].is_whole)
        for part in postorder(term)
        if x.name in free_names(part)
    )


def by_kernel(forms: Expander, term: Term, x: Term) -> dict[Monomial, Term]:
    def is_in_kernel(atom: Term, exponent: Fraction) -> bool:
        return x.name in free_names(atom) and (exponent.denominator > 1 or not is_rational(atom, x))

    return {kernel: weight.term() for kernel, weight in forms.expand(term).grouped(is_in_kernel).items()}


def varying_factors(forms: Expander, term: Term, x: Term) -> dict[Term, Fraction]:
    """The irreducible factors that mention x, with their exponents, which are negative below the bar."""
    return {atom: e for atom, e in in_order(forms.factors(term)[1]) if x.name in free_names(atom)}


def poles(forms: Expander, weight: Term, x: Term) -> dict[Term, int]:
    return {base: int(-e) for base, e in varying_factors(forms, weight, x).items() if e < 0}


def product_of_powers(counts: dict[Term, int]) -> Term:
    return multiply(*(base**count for base, count in counts.items()))


def by_power(forms: Expander, polynomial: Term, x: Term) -> dict[int, Term]:
    coefficients = forms.coefficients(polynomial, x)
    if coefficients is None:
        raise TooComplex
    return coefficients


def degree(forms: Expander, polynomial: Term, x: Term) -> int:
    return max(by_power(forms, polynomial, x), default=0)


def shifted(term: Term, k: Term, by: int | Fraction | Term) -> Term:
    return substitute(term, {k.name: k + by})


def term_ratio(formal: Expander, kernel: Monomial | Term, k: Term) -> Term:
    """The next term over this one."""
    term = kernel if isinstance(kernel, Term) else monomial_term(kernel)
    return formal.factored(shifted(term, k, 1) / term)
