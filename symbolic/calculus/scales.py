"""Scales of growth: products of powers of u, of its logarithms, and of exponentials of such products.

A scale is kept as its logarithm, so that scales multiply by adding and each has one form.
"""

from symbolic.forms.monomials import Expansion, monomial_term
from symbolic.language.terms import ONE, Term, add, apply, free_names, join

Scale = Expansion
STEADY: Scale = Expansion()


def scale_of_atom(atom: Term) -> Scale:
    """Of u, or of an iterated logarithm of it."""
    return Expansion.of({apply("log", atom): 1})


def rates(scale: Scale, u: Term) -> dict[Term, Term]:
    """The scale's logarithm as terms that grow, such as log(u) or u^2, with their constant factors."""
    groups = scale.grouped(lambda atom, _: u.name in free_names(atom))
    return {monomial_term(part): weight.term() for part, weight in groups.items()}


def sides(scale: Scale, u: Term) -> tuple[Term, Term]:
    """What stands above the fraction bar, and below it."""
    above, below, exponents = [], [], []
    for growing, rate in rates(scale, u).items():
        if growing.op != "log":
            exponents.append(rate * growing)
        elif rate.is_number and rate.value < 0:
            below.append(growing.args[0] ** -rate)
        else:
            above.append(growing.args[0] ** rate)
    if exponents:
        above.append(apply("exp", add(*exponents)))
    return join("*", above, ONE), join("*", below, ONE)


def written(scale: Scale, u: Term) -> Term:
    above, below = sides(scale, u)
    return above / below
