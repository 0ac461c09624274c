"""Terms as quotients of FLINT's polynomials in their other parts, for cancelling and factoring."""

from collections.abc import Sequence
from fractions import Fraction

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from symbolic.language.terms import ONE, Term, add, join, number, postorder
from symbolic.numerics.reals import to_fmpq, to_fraction

_MAX_PRODUCT = 100_000  # pairs of monomials in one multiplication
_MAX_ATOMS = 40
_MAX_DEGREE = 200
_MAX_FACTORED = 300  # monomials

# A numerator and a denominator with no common factor.
Quotient = tuple[fmpq_mpoly, fmpq_mpoly]


class TooComplex(ArithmeticError):
    """Multiplying out would cost more than the result is worth."""


def ring_of(generators: int) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(("x", max(generators, 1)), "lex")


def times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    if len(left) * len(right) > _MAX_PRODUCT or left.total_degree() + right.total_degree() > 5 * _MAX_DEGREE:
        raise TooComplex
    if (left.leading_coefficient() * right.leading_coefficient()).height_bits() > 100_000:
        raise TooComplex
    return left * right


def in_lowest_terms(top: fmpq_mpoly, bottom: fmpq_mpoly) -> Quotient:
    if bottom.is_zero():
        raise TooComplex
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return top / common, bottom / common


def sum_of(left: Quotient, right: Quotient) -> Quotient:
    return in_lowest_terms(times(left[0], right[1]) + times(right[0], left[1]), times(left[1], right[1]))


def product_of(left: Quotient, right: Quotient) -> Quotient:
    return in_lowest_terms(times(left[0], right[0]), times(left[1], right[1]))


def power_of(base: Quotient, exponent: int) -> Quotient:
    above, below = base if exponent > 0 else (base[1], base[0])
    top = bottom = above.context().constant(1)
    for _ in range(abs(exponent)):
        top, bottom = times(top, above), times(bottom, below)
    return in_lowest_terms(top, bottom)


def irreducible_factors(polynomial: fmpq_mpoly) -> tuple[Fraction, list[tuple[fmpq_mpoly, int]]]:
    """The content, and the factors with their multiplicities, shortest first."""
    if len(polynomial) > _MAX_FACTORED:
        raise TooComplex
    content, factors = polynomial.factor()
    ordered = sorted(factors, key=lambda pair: (len(pair[0]), str(pair[0])))
    return to_fraction(content), [(factor, int(count)) for factor, count in ordered]


def ratio(scale: Fraction, above: list[Term], below: list[Term]) -> Term:
    """A rational times a product over a product, written as one fraction."""
    if not scale or not (above or below):
        return number(scale)
    top = above if abs(scale.numerator) == 1 else [number(abs(scale.numerator)), *above]
    bottom = below if scale.denominator == 1 else [number(scale.denominator), *below]
    term = join("*", top, ONE) / join("*", bottom, ONE)
    return term if scale > 0 else -term


def is_arithmetic(term: Term) -> bool:
    if term.op == "^":
        power = term.args[1]
        return power.is_number and power.value.denominator == 1 and abs(power.value) <= _MAX_DEGREE
    return term.is_number or term.op in ("+", "-", "*", "/")


class _Atoms:
    def __contains__(self, term: object) -> bool:
        return isinstance(term, Term) and not is_arithmetic(term)


def as_quotient(term: Term) -> tuple[Quotient, tuple[Term, ...]]:
    """The term in lowest terms, and the parts, as they are written, that its generators stand for."""
    steps = list(postorder(term, skip=_Atoms()))
    parts = (term, *(arg for step in steps for arg in step.args))
    found = {part for part in parts if not is_arithmetic(part)}
    if len(found) > _MAX_ATOMS:
        raise TooComplex
    atoms = tuple(sorted(found, key=lambda atom: (not atom.is_symbol, str(atom))))
    ring = ring_of(len(atoms))
    one = ring.constant(1)
    known = {atom: (ring.gen(index), one) for index, atom in enumerate(atoms)}
    for step in steps:
        if step.is_number:
            known[step] = (one * to_fmpq(step.value), one)
        else:
            known[step] = _combined(step, [known[arg] for arg in step.args])
    return known[term], atoms or (ONE,)


def _combined(step: Term, parts: list[Quotient]) -> Quotient:
    result = parts[0]
    if step.op == "-":
        return -result[0], result[1]
    if step.op == "^":
        return power_of(result, int(step.args[1].value))
    if step.op == "/":
        return product_of(result, (parts[1][1], parts[1][0]))
    for part in parts[1:]:
        result = sum_of(result, part) if step.op == "+" else product_of(result, part)
    return result


def polynomial_term(polynomial: fmpq_mpoly, atoms: Sequence[Term]) -> Term:
    """With its positive monomials first."""
    parts = []
    for degrees, scale in sorted(polynomial.terms(), key=lambda monomial: monomial[1] < 0):
        powers = [atom ** int(degree) for atom, degree in zip(atoms, degrees, strict=True) if degree]
        parts.append(ratio(to_fraction(scale), powers, []))
    return add(*parts)


def slope_and_offset(polynomial: fmpq_mpoly, atoms: Sequence[Term], atom: Term) -> tuple[Term, Term] | None:
    """None unless its degree in this atom is 1."""
    index = atoms.index(atom)
    if polynomial.degrees()[index] != 1:
        return None
    slope, offset = polynomial.derivative(index), polynomial.subs({index: 0})
    return polynomial_term(slope, atoms), polynomial_term(offset, atoms)


def factored_as_written(term: Term) -> Term:
    """The term over one denominator, cancelled and factored, with its calls and powers left as they are."""
    quotient, atoms = as_quotient(term)
    scale = Fraction(1)
    sides: list[list[tuple[fmpq_mpoly, int]]] = [[], []]
    for side, direction, polynomial in zip(sides, (1, -1), quotient, strict=True):
        content, factors = irreducible_factors(polynomial)
        scale *= content**direction
        for factor, power in factors:
            if _is_complement(-factor):
                factor, scale = -factor, scale * (-1) ** power
            side.append((factor, power))
    for side in reversed(sides):
        for index, (factor, power) in enumerate(side):
            if scale < 0 and power % 2 and min(factor.coeffs()) < 0 and not _is_complement(factor):
                side[index], scale = (-factor, power), -scale
    above, below = ([polynomial_term(factor, atoms) ** power for factor, power in side] for side in sides)
    return ratio(scale, above, below)


def _is_complement(factor: fmpq_mpoly) -> bool:
    """Whether it is like 1 - p, which people prefer to p - 1."""
    return (
        len(factor) == 2 and not any(factor.monomial(1)) and factor.coefficient(0) < 0 < factor.coefficient(1)
    )
