"""Expansions as rational functions of their atoms, on FLINT: exact factors and linear equations."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import floor, gcd, lcm

from flint import fmpq, fmpq_mpoly

from symbolic.forms.monomials import Expansion
from symbolic.forms.quotients import (
    Quotient,
    TooComplex,
    in_lowest_terms,
    irreducible_factors,
    power_of,
    product_of,
    ring_of,
    sum_of,
    times,
)
from symbolic.language.terms import Term, free_names
from symbolic.numerics.reals import to_fmpq, to_fraction

_MAX_ATOMS, _MAX_DEGREE = 120, 400


class Field:
    """Each generator is the largest power of an atom of which the others are whole multiples.

    A sum that is an atom is multiplied out by `expand`, and only a root of it has a generator.
    """

    def __init__(self, expansions: Iterable[Expansion], expand: Callable[[Term], Expansion]) -> None:
        self._expand = expand
        self._sums: dict[Term, Quotient] = {}
        units: dict[Term, Fraction] = {}
        pending, opened = list(expansions), set()
        while pending:
            for atom, power in (item for monomial in pending.pop().terms for item in monomial):
                if atom.op == "+" and floor(power) and atom not in opened:
                    opened.add(atom)
                    pending.append(expand(atom))
                if own := power % 1 if atom.op == "+" else power:
                    # A symbol keeps the exponent 1, so that x^2 - 1 has factors.
                    units[atom] = _common_unit(
                        units.get(atom, Fraction(int(atom.op not in ("exp", "^")))), own
                    )
        if len(units) > _MAX_ATOMS:
            raise TooComplex
        self.units = dict(sorted(units.items(), key=lambda item: (not item[0].is_symbol, str(item[0]))))
        self._places = {atom: place for place, atom in enumerate(self.units)}
        self.ring = ring_of(len(units))
        self.one = self.ring.constant(1)

    def quotient(self, expansion: Expansion) -> Quotient:
        """The expansion, which must be one of those that the field was made for."""
        by_sums: dict[frozenset[tuple[Term, int]], dict[tuple[int, ...], Fraction]] = {}
        for monomial, scale in expansion.terms.items():
            degrees = [0] * self.ring.nvars()
            for atom, power in monomial:
                if own := power % 1 if atom.op == "+" else power:
                    degrees[self._places[atom]] = int(own / self.units[atom])
            sums = frozenset((atom, floor(e)) for atom, e in monomial if atom.op == "+" and floor(e))
            by_sums.setdefault(sums, {})[tuple(degrees)] = scale
        total = (self.ring.constant(0), self.one)
        for sums, terms in by_sums.items():
            part = self._laurent(terms)
            for atom, count in sums:
                if atom not in self._sums:
                    self._sums[atom] = self.quotient(self._expand(atom))
                part = product_of(part, power_of(self._sums[atom], count))
            total = sum_of(total, part)
        return total

    def _laurent(self, terms: dict[tuple[int, ...], Fraction]) -> Quotient:
        """A polynomial whose degrees may be negative."""
        if any(abs(degree) > _MAX_DEGREE for degrees in terms for degree in degrees):
            raise TooComplex
        lowest = [min(0, *column) for column in zip(*terms, strict=True)]
        top = {
            tuple(degree - low for degree, low in zip(degrees, lowest, strict=True)): to_fmpq(scale)
            for degrees, scale in terms.items()
        }
        return self.ring.from_dict(top), self.ring.from_dict({tuple(-low for low in lowest): 1})

    def expansion(self, polynomial: fmpq_mpoly) -> Expansion:
        return Expansion.total(
            Expansion.of(
                {
                    atom: unit * int(d)
                    for (atom, unit), d in zip(self.units.items(), degrees, strict=False)
                    if d
                },
                to_fraction(scale),
            )
            for degrees, scale in polynomial.terms()
        )

    def product(self, quotient: Quotient, is_negative: Callable[[Expansion], bool]) -> Expansion:
        """One monomial, whose atoms are the irreducible factors. Those that are negative are turned round."""
        if quotient[0].is_zero():
            return Expansion()
        result = Expansion.of({})
        for polynomial, direction in zip(quotient, (1, -1), strict=True):
            content, factors = irreducible_factors(polynomial)
            result = result.scaled(content**direction)
            for factor, count in factors:
                base = self.expansion(factor)
                if len(base.terms) > 1:
                    scale = -base.content() if is_negative(base) else base.content()
                    base = Expansion.of({base.scaled(1 / scale).term(): 1}, scale)
                result *= base ** (direction * count)
        return result

    def weights(self, columns: Sequence[Quotient], target: Quotient, x: Term) -> list[Quotient] | None:
        """Weights free of x under which the columns add up to the target. The first columns are preferred."""
        common = self.one
        for _, bottom in (*columns, target):
            common = times(common, bottom / common.gcd(bottom))
        varies = [x.name in free_names(atom) for atom in self.units] or [False]
        equations: dict[tuple[int, ...], dict[int, dict[tuple[int, ...], fmpq]]] = {}
        for index, (top, bottom) in enumerate((*columns, target)):
            for degrees, scale in times(top, common / bottom).terms():
                in_x = tuple(d if is_varying else 0 for d, is_varying in zip(degrees, varies, strict=True))
                rest = tuple(d - own for d, own in zip(degrees, in_x, strict=True))
                equations.setdefault(in_x, {}).setdefault(index, {})[rest] = scale
        rows = [
            {index: (self.ring.from_dict(entry), self.one) for index, entry in equation.items()}
            for equation in equations.values()
        ]
        return self._solved(rows, len(columns))

    def _solved(self, rows: list[dict[int, Quotient]], count: int) -> list[Quotient] | None:
        """Gauss–Jordan elimination. The entry at `count` is a row's right-hand side."""
        zero = (self.ring.constant(0), self.one)
        pivots: dict[int, dict[int, Quotient]] = {}
        for index in range(count):
            if any(row.keys() == {count} for row in rows):
                return None
            if chosen := min((row for row in rows if index in row), key=len, default=None):
                rows = [row for row in rows if row is not chosen]
                top, bottom = chosen.pop(index)
                inverse = in_lowest_terms(bottom, top)
                pivot = {other: product_of(entry, inverse) for other, entry in chosen.items()}
                for row in (row for row in (*rows, *pivots.values()) if index in row):
                    top, bottom = row.pop(index)
                    for other, entry in pivot.items():
                        row[other] = sum_of(row.get(other, zero), product_of((-top, bottom), entry))
                        if row[other][0].is_zero():
                            del row[other]
                pivots[index] = pivot
        return None if any(rows) else [pivots.get(index, {}).get(count, zero) for index in range(count)]


def _common_unit(a: Fraction, b: Fraction) -> Fraction:
    return Fraction(gcd(a.numerator, b.numerator), lcm(a.denominator, b.denominator))
