"""The difference of an inequality's sides as a polynomial on FLINT, in generators that stand for terms."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from symbolic.checker.logic import gap
from symbolic.checker.polynomials import Polynomial
from symbolic.language.terms import Term, add, multiply
from symbolic.numerics.reals import to_fmpq, to_fraction
from symbolic.prover.forms import units
from symbolic.prover.methods.moves import require
from symbolic.prover.proof import Proof

_LARGEST_POWER_OPENED = 6


class Difference(NamedTuple):
    """It is `multiplier * polynomial(*variables)`, and the multiplier cannot spoil the inequality."""

    polynomial: fmpq_mpoly
    variables: list[Term]
    multiplier: Term


def difference_of(p: Proof, inequality: Term) -> Difference:
    """With its denominators and common factors taken out. It is stuck unless their sign is evident."""
    top, common = p.forms.fraction(gap(inequality))
    multiplier = p.forms.term({common: Fraction(1)})
    signs = p.evident.signs(multiplier)
    if inequality.op == "<=":
        signs = signs - {0}
    require(top and signs in ({1}, {-1}))
    (sign,) = signs
    polynomial, variables = on_flint(p, top)
    return Difference(sign * polynomial, variables, sign * multiplier)


def on_flint(p: Proof, expansion: Polynomial) -> tuple[fmpq_mpoly, list[Term]]:
    """Of an expansion with no negative exponent: the polynomial, and the term for each generator."""
    unit = generators_of(p, expansion)
    return in_generators(expansion, unit), [p.forms.term({(item,): Fraction(1)}) for item in unit.items()]


def generators_of(p: Proof, *expansions: Polynomial) -> dict[int, Fraction]:
    """For each atom, the power of it that a generator stands for."""
    unit = units(*expansions)
    for atom, power in unit.items():
        # A symbol stands for itself even if only its square occurs, so that its bounds stay usable.
        if power.denominator == 1 and power <= _LARGEST_POWER_OPENED and not p.forms.is_exponential(atom):
            unit[atom] = Fraction(1)
    return unit


def in_generators(expansion: Polynomial, unit: Mapping[int, Fraction]) -> fmpq_mpoly:
    coefficients = {}
    for monomial, coefficient in expansion.items():
        exponents = dict(monomial)
        coefficients[tuple(exponents.get(atom, 0) // unit[atom] for atom in unit)] = to_fmpq(coefficient)
    return ring(len(unit)).from_dict(coefficients)


def ring(generators: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("x", generators))


def degrees_of(polynomial: fmpq_mpoly) -> list[int]:
    return [max(0, int(degree)) for degree in polynomial.degrees()]


def written(polynomial: fmpq_mpoly, variables: Sequence[Term]) -> Term:
    products = (
        multiply(to_fraction(coefficient), *(x ** int(e) for x, e in zip(variables, exponents, strict=True)))
        for exponents, coefficient in polynomial.terms()
    )
    return add(*products)


def coefficients_in(polynomial: fmpq_mpoly, axis: int) -> list[fmpq_mpoly]:
    """Those of the powers of one generator, the lowest first."""
    found, x = [], polynomial.context().gen(axis)
    for _ in range(degrees_of(polynomial)[axis] + 1):
        polynomial, constant = divmod(polynomial, x)
        found.append(constant)
    return found


def at_quotients(
    polynomial: fmpq_mpoly, degrees: Sequence[int], quotients: Mapping[int, tuple[fmpq_mpoly, fmpq_mpoly]]
) -> fmpq_mpoly:
    """With a/b for each of some generators, and multiplied by b to that generator's degree."""
    for axis, (numerator, denominator) in quotients.items():
        weights = coefficients_in(polynomial, axis)
        polynomial, power = (
            polynomial.context().constant(0),
            denominator ** (degrees[axis] + 1 - len(weights)),
        )
        for weight in reversed(weights):  # by Horner's rule
            polynomial = polynomial * numerator + weight * power
            power *= denominator
    return polynomial
