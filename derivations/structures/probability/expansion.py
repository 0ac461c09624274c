"""The reliability multiplied out, when each component's is x^weight for one common x.

With failure rates as the weights this is R(t) as a sum of exponentials, and with exposures it is the
survivability as a sum of powers. Terms of equal weight merge as they arise, so the work follows the size
of the answer.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import gcd, lcm, prod

from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx

from derivations.lifetimes.exponents import split_scale
from derivations.structures.probability.rings import ring_chance
from derivations.structures.system import System
from symbolic.errors import LimitError
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, add, multiply, number
from symbolic.numerics.reals import MAX_EXACT_BITS, to_fmpq, to_fraction

MAX_TERMS = 100_000

# A sum of rational multiples of terms, with ONE for its constant.
Linear = dict[Term, Fraction]


def expansion(system: System, weights: Mapping[str, Term]) -> dict[Term, int]:
    """The c for each total weight w in: reliability = sum of c x^w. Lighter terms come first."""
    forms = {weight: linear(weight) for weight in weights.values()}
    units = _units(forms.values())
    ring = fmpz_mpoly_ctx.get(("x", len(units)))
    one = _Bounded(ring.constant(1))
    failed = {
        weight: one - _Bounded(ring.term(1, tuple(max(form.get(atom, 0) // unit, 0) for atom, unit in units)))
        for weight, form in forms.items()
    }
    chances = {name: failed[weight] for name, weight in weights.items()}
    working = (one - ring_chance(system.fails, chances, one)).polynomial
    merged: dict[Term, int] = defaultdict(int)
    for powers, coefficient in sorted(working.terms(), key=_lightest_first):
        total: Linear = defaultdict(Fraction)
        for power, (atom, unit) in zip(powers, units, strict=True):
            if power:
                total[atom] += int(power) * unit
        merged[linear_term(total)] += int(coefficient)
    return {weight: coefficient for weight, coefficient in merged.items() if coefficient}


def _lightest_first(term: tuple[tuple[int, ...], object]) -> tuple[int, list[int]]:
    return sum(term[0]), [-power for power in term[0]]


def linear(term: Term) -> Linear:
    """The term as a sum of rational multiples of whatever is not itself such a sum."""
    scale, factors = split_scale(term)
    if len(factors) != 1 or factors[0].op != "+":
        return {multiply(*factors): scale} if scale else {}
    total: Linear = defaultdict(Fraction)
    for part in factors[0].args:
        for atom, multiple in linear(part).items():
            total[atom] += scale * multiple
    return {atom: multiple for atom, multiple in total.items() if multiple}


def linear_term(form: Linear) -> Term:
    ordered = sorted(form.items(), key=lambda entry: entry[1] < 0)
    return add(*(_multiple(multiple, atom) for atom, multiple in ordered))


def _multiple(multiple: Fraction, atom: Term) -> Term:
    if atom is ONE or not multiple:
        return number(multiple)
    part = abs(multiple.numerator) * atom / multiple.denominator
    return part if multiple > 0 else -part


def integrated(terms: Mapping[Term, int]) -> Term:
    """The sum of c/w, with multiples of one weight gathered into one fraction. `oo` if a w is zero."""
    if ZERO in terms:
        return INFINITY
    gathered: dict[Term, list[Fraction]] = defaultdict(list)
    for weight, coefficient in terms.items():
        form = linear(weight)
        scale = _common_measure(form.values())
        gathered[linear_term({atom: part / scale for atom, part in form.items()})].append(coefficient / scale)
    fractions = []
    for weight, shares in gathered.items():
        if share := _sum(shares):
            size = abs(share.numerator) / (share.denominator * weight)
            fractions.append(size if share > 0 else -size)
    return add(*fractions)


def _sum(fractions: list[Fraction]) -> Fraction:
    total = fmpq()
    for fraction in fractions:
        total += to_fmpq(fraction)
        if total.height_bits() > MAX_EXACT_BITS:
            raise LimitError("as one fraction, the mean is too long", mend="Give numbers with fewer digits.")
    return to_fraction(total)


def _units(forms: Iterable[Linear]) -> list[tuple[Term, Fraction]]:
    """One variable for each atom and sign, standing for the largest measure of all its multiples."""
    multiples: dict[tuple[Term, bool], list[Fraction]] = defaultdict(list)
    for form in forms:
        for atom, multiple in form.items():
            multiples[atom, multiple > 0].append(multiple)
    return [
        (atom, _common_measure(found) * (1 if is_positive else -1))
        for (atom, is_positive), found in multiples.items()
    ] or [(ONE, Fraction(1))]


def _common_measure(values: Iterable[Fraction]) -> Fraction:
    numerators, denominators = zip(*(value.as_integer_ratio() for value in values), strict=True)
    return Fraction(gcd(*numerators), lcm(*denominators))


class _Bounded:
    """A polynomial that refuses a product which could be too long, before computing it."""

    def __init__(self, polynomial: fmpz_mpoly) -> None:
        self.polynomial = polynomial

    def __add__(self, other: _Bounded) -> _Bounded:
        return _Bounded(self.polynomial + other.polynomial)

    def __sub__(self, other: _Bounded) -> _Bounded:
        return _Bounded(self.polynomial - other.polynomial)

    def __mul__(self, other: _Bounded | int) -> _Bounded:
        if isinstance(other, int):
            return _Bounded(self.polynomial * other)
        first, second = self.polynomial, other.polynomial
        if len(first) * len(second) > MAX_TERMS:
            degrees = zip(first.degrees(), second.degrees(), strict=True)
            if prod(int(one) + int(another) + 1 for one, another in degrees) > MAX_TERMS:
                raise LimitError(
                    f"multiplied out, the closed form would have more than {MAX_TERMS:,} terms",
                    mend="Give components that are alike the same symbol, or give numbers with few digits.",
                )
        return _Bounded(first * second)
