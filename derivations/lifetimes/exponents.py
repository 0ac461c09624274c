"""Exponentials as a person writes them."""

from fractions import Fraction
from math import prod

from symbolic.language.terms import ONE, Term, apply, multiply


def decay(exponent: Term) -> Term:
    """exp(-exponent), written as exp(-2*lambda*t) or exp(-t/5000) where the exponent is a product."""
    scale, factors = split_scale(exponent)
    if not scale:
        return ONE
    size = multiply(abs(scale.numerator), *factors) / scale.denominator
    return apply("exp", -size if scale > 0 else size)


def split_scale(term: Term) -> tuple[Fraction, tuple[Term, ...]]:
    """A product's rational factor, and its other factors."""
    if term.is_number:
        return term.value, ()
    if term.op in ("*", "-"):
        scales, factors = zip(*map(split_scale, term.args), strict=True)
        return prod(scales, start=Fraction(-1 if term.op == "-" else 1)), sum(factors, ())
    if term.op == "/" and term.args[1].is_number and term.args[1].value:
        scale, others = split_scale(term.args[0])
        return scale / term.args[1].value, others
    return Fraction(1), (term,)
