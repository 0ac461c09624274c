"""Sums of monomials, whose atoms are terms and whose exponents are rational."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import floor, gcd, lcm, prod

from symbolic.forms.quotients import TooComplex, ratio
from symbolic.language.terms import ONE, Term, add, apply, number
from symbolic.numerics.reals import MAX_EXACT_BITS

Monomial = frozenset[tuple[Term, Fraction]]
UNIT: Monomial = frozenset()

_MAX_PRODUCT = 40_000  # pairs of monomials in one multiplication


class Expansion:
    """A sum of rational multiples of monomials.

    An atom is a symbol, a whole number under a root, a sum under a root or a fraction bar, or a call.
    The atom `exp(m)` with exponent c stands for exp(c*m), and the atom `b^m` for b^(c*m).
    """

    def __init__(self, terms: Iterable[tuple[Monomial, Fraction]] = ()) -> None:
        total: dict[Monomial, Fraction] = {}
        for monomial, scale in terms:
            total[monomial] = total[monomial] + scale if monomial in total else scale
        self.terms = {monomial: scale for monomial, scale in total.items() if scale}

    @classmethod
    def of(cls, powers: Mapping[Term, Fraction | int], scale: Fraction | int = 1) -> Expansion:
        return cls([_normal({atom: Fraction(power) for atom, power in powers.items()}, Fraction(scale))])

    @classmethod
    def total(cls, parts: Iterable[Expansion]) -> Expansion:
        return cls(item for part in parts for item in part.terms.items())

    @property
    def constant(self) -> Fraction | None:
        return self.terms.get(UNIT, Fraction(0)) if self.terms.keys() <= {UNIT} else None

    def __add__(self, other: Expansion) -> Expansion:
        return Expansion.total((self, other))

    def __mul__(self, other: Expansion) -> Expansion:
        if len(self.terms) * len(other.terms) > _MAX_PRODUCT:
            raise TooComplex
        return Expansion(
            _product(left, right, a * b) for left, a in self.terms.items() for right, b in other.terms.items()
        )

    def scaled(self, factor: Fraction | int) -> Expansion:
        return Expansion((monomial, scale * factor) for monomial, scale in self.terms.items())

    def __pow__(self, power: int) -> Expansion:
        if len(self.terms) == 1:
            ((monomial, scale),) = self.terms.items()
            return Expansion.of({atom: own * power for atom, own in monomial}, _raised(scale, power))
        if power < 0:
            if not self.terms:
                raise TooComplex
            content = self.content() * (1 if self.ordered()[0][1] > 0 else -1)
            return Expansion.of({self.scaled(1 / content).term(): power}, _raised(content, power))
        if power <= 1:
            return self if power else Expansion.of({})
        if self.terms and power**2 > 4 * _MAX_PRODUCT:
            raise TooComplex
        half = self ** (power // 2)
        return half * half * self if power % 2 else half * half

    def content(self) -> Fraction:
        scales = self.terms.values()
        return Fraction(gcd(*(x.numerator for x in scales)), lcm(*(x.denominator for x in scales)))

    def grouped(self, is_chosen: Callable[[Term, Fraction], bool]) -> dict[Monomial, Expansion]:
        """By its monomials in the chosen powers of atoms, in the order of `ordered`."""
        groups: dict[Monomial, list[tuple[Monomial, Fraction]]] = {}
        for monomial, scale in self.ordered():
            part = frozenset(item for item in monomial if is_chosen(*item))
            groups.setdefault(part, []).append((monomial - part, scale))
        return {part: Expansion(items) for part, items in groups.items()}

    def ordered(self) -> list[tuple[Monomial, Fraction]]:
        """The terms in an order that does not depend on how they came about."""
        names = {atom: str(atom) for atom in {atom for monomial in self.terms for atom, _ in monomial}}
        return sorted(self.terms.items(), key=lambda item: sorted((names[a], abs(e), e) for a, e in item[0]))

    def term(self) -> Term:
        items = self.ordered()
        leader = next((index for index, (_, scale) in enumerate(items) if scale > 0), 0)
        items[: leader + 1] = items[leader : leader + 1] + items[:leader]
        return add(*(monomial_term(*item) for item in items))


def _raised(value: Fraction, power: int) -> Fraction:
    if (max(abs(value.numerator), value.denominator).bit_length() - 1) * abs(power) > MAX_EXACT_BITS:
        raise TooComplex
    return value**power


def _product(left: Monomial, right: Monomial, scale: Fraction) -> tuple[Monomial, Fraction]:
    if not left or not right:
        return left or right, scale
    powers = dict(left)
    for atom, power in right:
        powers[atom] = powers[atom] + power if atom in powers else power
    return _normal(powers, scale)


def _normal(powers: dict[Term, Fraction], scale: Fraction) -> tuple[Monomial, Fraction]:
    for atom, power in powers.items():
        if atom.is_number:
            scale *= _raised(atom.value, floor(power))
            powers[atom] = power % 1
    return frozenset(item for item in powers.items() if item[1]), scale


def in_order(monomial: Monomial) -> list[tuple[Term, Fraction]]:
    """Symbols first. A monomial's own order differs from run to run."""
    return sorted(monomial, key=lambda item: (not item[0].is_symbol, str(item[0])))


def monomial_term(monomial: Monomial, scale: Fraction = Fraction(1)) -> Term:
    above: list[Term] = []
    below: list[Term] = []
    exponents: list[Term] = []
    numeric_bases: dict[Term, list[Fraction]] = {}
    for atom, power in in_order(monomial):
        side = above if power > 0 else below
        if atom.op == "exp":
            exponents.append(_multiple(atom.args[0], power))
        elif atom.op == "^" and atom.args[0].value > 0 and power.denominator == 1 and abs(power) < 200:
            numeric_bases.setdefault(atom.args[1], []).append(atom.args[0].value ** int(power))
        elif atom.op == "^":
            side.append(atom.args[0] ** _multiple(atom.args[1], abs(power)))
        else:
            side.append(apply("sqrt", atom) if 2 * abs(power) == 1 else atom ** abs(power))
    above += [number(prod(bases)) ** exponent for exponent, bases in numeric_bases.items()]
    if exponents:
        above.append(apply("exp", add(*exponents)))
    return ratio(scale, above, below)


def _multiple(term: Term, scale: Fraction) -> Term:
    if term.is_number or scale == 1:
        return term * scale if term.is_number else term
    sides = term.args if term.op == "/" else (term, ONE)
    return ratio(
        scale, *([*side.args] if side.op == "*" else [] if side is ONE else [side] for side in sides)
    )
