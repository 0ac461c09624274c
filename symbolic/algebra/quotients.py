"""Terms as quotients of polynomials in their other parts, for cancelling and factoring."""

from fractions import Fraction
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from symbolic.language.terms import ONE, Term, add, join, number, postorder
from symbolic.numerics.reals import to_fmpq, to_fraction

_MAX_PRODUCT = 100_000  # pairs of monomials in one multiplication
_MAX_ATOMS = 40
_MAX_DEGREE = 200
_MAX_FACTORED = 300  # monomials


class TooComplex(ArithmeticError):
    """Multiplying out would cost more than a tidier formula is worth."""


class Quotient(NamedTuple):
    numerator: fmpq_mpoly
    denominator: fmpq_mpoly
    atoms: tuple[Term, ...]

    def term(self, polynomial: fmpq_mpoly) -> Term:
        """A polynomial in the atoms, with its positive monomials first."""
        monomials = sorted(polynomial.terms(), key=lambda monomial: monomial[1] < 0)
        return add(*(ratio(to_fraction(scale), self._powers(degrees), []) for degrees, scale in monomials))

    def _powers(self, degrees: tuple[int, ...]) -> list[Term]:
        return [atom ** int(degree) for atom, degree in zip(self.atoms, degrees, strict=True) if degree]


def ratio(scale: Fraction, above: list[Term], below: list[Term]) -> Term:
    """A rational times a product over a product, written as one fraction."""
    if not scale or not (above or below):
        return number(scale)
    top = [number(abs(scale.numerator))] * (abs(scale.numerator) != 1) + above
    bottom = [number(scale.denominator)] * (scale.denominator != 1) + below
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


def as_quotient(term: Term) -> Quotient:
    """The term in lowest terms."""
    steps = list(postorder(term, skip=_Atoms()))
    found = {
        part for part in (term, *(arg for step in steps for arg in step.args)) if not is_arithmetic(part)
    }
    if len(found) > _MAX_ATOMS:
        raise TooComplex
    atoms = tuple(sorted(found, key=lambda atom: (not atom.is_symbol, str(atom))))
    ring = fmpq_mpoly_ctx.get(("x", max(len(atoms), 1)), "lex")
    one = ring.constant(1)
    known = {atom: (ring.gen(index), one) for index, atom in enumerate(atoms)}
    for step in steps:
        pairs = [known[arg] for arg in step.args]
        known[step] = _combine(step, pairs, one) if pairs else (one * to_fmpq(step.value), one)
    return Quotient(*known[term], atoms or (ONE,))


_Pair = tuple[fmpq_mpoly, fmpq_mpoly]


def _combine(step: Term, pairs: list[_Pair], one: fmpq_mpoly) -> _Pair:
    top, bottom = pairs[0]
    if step.op == "-":
        return -top, bottom
    if step.op == "^":
        power = int(step.args[1].value)
        base = (top, bottom) if power > 0 else (bottom, top)
        top = bottom = one
        for _ in range(abs(power)):
            top, bottom = _times(top, base[0]), _times(bottom, base[1])
        return _lowest(top, bottom)
    for above, below in pairs[1:]:
        if step.op == "+":
            top = _times(top, below) + _times(above, bottom)
        else:
            above, below = (below, above) if step.op == "/" else (above, below)
            top = _times(top, above)
        top, bottom = _lowest(top, _times(bottom, below))
    return top, bottom


def _times(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    if len(left) * len(right) > _MAX_PRODUCT or left.total_degree() + right.total_degree() > 5 * _MAX_DEGREE:
        raise TooComplex
    if (left.leading_coefficient() * right.leading_coefficient()).height_bits() > 100_000:
        raise TooComplex
    return left * right


def _lowest(top: fmpq_mpoly, bottom: fmpq_mpoly) -> _Pair:
    if bottom.is_zero():
        raise TooComplex
    common = top.gcd(bottom) * bottom.leading_coefficient()
    return top / common, bottom / common


def factored(term: Term) -> Term:
    """The term over one denominator, cancelled and factored."""
    quotient = as_quotient(term)
    scale = Fraction(1)
    sides: list[list[tuple[fmpq_mpoly, int]]] = [[], []]
    for side, direction, polynomial in zip(sides, (1, -1), quotient[:2], strict=True):
        if len(polynomial) > _MAX_FACTORED:
            raise TooComplex
        content, factors = polynomial.factor()
        scale *= to_fraction(content) ** direction
        for factor, power in sorted(factors, key=lambda pair: (len(pair[0]), str(pair[0]))):
            if _is_complement(-factor):
                factor, scale = -factor, scale * (-1) ** int(power)
            side.append((factor, int(power)))
    for side in sides[::-1]:
        for index, (factor, power) in enumerate(side):
            if scale < 0 and power % 2 and min(factor.coeffs()) < 0 and not _is_complement(factor):
                side[index], scale = (-factor, power), -scale
    return ratio(scale, *([quotient.term(factor) ** power for factor, power in side] for side in sides))


def _is_complement(factor: fmpq_mpoly) -> bool:
    """Whether it is like 1 - p, which people prefer to p - 1."""
    return (
        len(factor) == 2 and not any(factor.monomial(1)) and factor.coefficient(0) < 0 < factor.coefficient(1)
    )
