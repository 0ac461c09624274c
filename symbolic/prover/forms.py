"""Expanded and factored forms of terms, built on the checker's algebra so that it will accept them."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq_mpoly_ctx

from symbolic.checker import polynomials as poly
from symbolic.checker.algebra import Algebra
from symbolic.checker.evaluation import Evaluator
from symbolic.checker.polynomials import Exponent, Monomial, Polynomial
from symbolic.language.terms import ONE, Term, add, apply, free_names, multiply, number
from symbolic.numerics.reals import to_fmpq, to_fraction

_MAX_DEGREE_TO_FACTOR, _MAX_TERMS_TO_FACTOR = 300, 3000


class Factored(NamedTuple):
    scale: Fraction
    factors: list[tuple[Term, Exponent]]

    @property
    def term(self) -> Term:
        return quotient(self.scale, self.factors)


def quotient(scale: Fraction, factors: Iterable[tuple[Term, Exponent]]) -> Term:
    above, below = [number(scale.numerator)], [number(scale.denominator)]
    for base, exponent in factors:
        size = abs(Fraction(exponent))
        power = apply("sqrt", base) if size == Fraction(1, 2) else base**size
        (above if exponent > 0 else below).append(power)
    return multiply(*above) / multiply(*below)


_quotient = lru_cache(maxsize=1 << 14)(quotient)


class Forms(Algebra):
    """Remembers a term for each atom, so that a polynomial can be written back."""

    def __init__(self, evident: Evaluator) -> None:
        super().__init__(evident)
        self._terms: dict[int, Term] = {}
        self._sources: dict[frozenset[tuple[Monomial, Fraction]], Term] = {}
        self._exponents: dict[frozenset[tuple[Monomial, Fraction]], Term] = {}
        self._factored: dict[Term, Factored] = {}
        self._remembered: set[Term] = set()

    def _opaque(self, term: Term) -> Polynomial:
        p = super()._opaque(term)
        self._terms.setdefault(next(iter(p))[0][0], term)
        return p

    def _expand(self, term: Term) -> Polynomial:
        # A group is written as the term that it came from, since that term's sign is the one known.
        if term.op in ("^", "log"):
            self._remember(term.args[0])
        return super()._expand(term)

    def _inverse(self, term: Term) -> Polynomial:
        self._remember(term)
        return super()._inverse(term)

    def _log(self, term: Term) -> Polynomial:
        self._remember(term)
        return super()._log(term)

    def _remember(self, term: Term) -> None:
        if term.is_number or term in self._remembered or len(self.evident.signs(term)) == 3:
            return
        self._remembered.add(term)
        for p in (self.expand(term), self.cancel(self.expand(term))):
            if p:
                scale = 1 / abs(p[max(p)])
                self._sources.setdefault(frozenset(poly.scaled(p, scale).items()), scale * term)

    def is_exponential(self, atom: int) -> bool:
        return atom in self.exponentials

    def is_logarithm(self, atom: int) -> bool:
        return atom in self.logarithms

    def is_group(self, atom: int) -> bool:
        return atom in self.groups

    def exponent_of(self, monomial: Monomial) -> Polynomial:
        """The u for which the monomial's exponential atoms make exp(u)."""
        return {self.exponentials[atom]: Fraction(e) for atom, e in monomial if atom in self.exponentials}

    def atom(self, atom: int) -> Term:
        if atom in self.groups and (source := self._sources.get(frozenset(self.groups[atom].items()))):
            return source
        if atom not in self._terms:
            if atom in self.logarithms:
                return apply("log", self.atom(self.logarithms[atom]))
            self._terms[atom] = self.term(self.groups.get(atom) or {((atom, 1),): Fraction(1)})
        return self._terms[atom]

    def mentions(self, atom: int, name: str) -> bool:
        return name in free_names(self.atom(atom))

    def powers(self, monomial: Monomial) -> list[tuple[Term, Exponent]]:
        """The monomial's factors, with exp(n*log(x)) as x^n and the other exponentials joined."""
        factors = [(self.atom(atom), e) for atom, e in monomial if atom not in self.exponentials]
        by_base: dict[int | None, Polynomial] = {}
        for inner, coefficient in self.exponent_of(monomial).items():
            log = next((atom for atom, e in inner if e == 1 and atom in self.logarithms), None)
            by_base.setdefault(log, {})[tuple(item for item in inner if item[0] != log)] = coefficient
        for log, exponent in by_base.items():
            if (key := frozenset(exponent.items())) not in self._exponents:
                self._exponents[key] = self.term(exponent)
            u = self._exponents[key]
            factors.append((apply("exp", u) if log is None else self.atom(self.logarithms[log]) ** u, 1))
        return factors

    def term(self, p: Polynomial) -> Term:
        ordered = sorted(p.items(), key=lambda item: (sum(e for _, e in item[0]), item[0]))
        if first := next((item for item in ordered if item[1] > 0), None):
            ordered = [first, *(item for item in ordered if item is not first)]
        return add(*(self._product_of(*item) for item in ordered))

    def _product_of(self, monomial: Monomial, coefficient: Fraction) -> Term:
        return _quotient(coefficient, tuple(self.powers(monomial)))

    def expanded(self, term: Term) -> Term:
        return self.term(self.cancel(self.expand(term)))

    def constant(self, term: Term) -> Fraction | None:
        top, common = self.fraction(term)
        return (
            poly.constant_value(self.cancel(self.expand(term)))
            if top and common
            else poly.constant_value(top)
        )

    def fraction(self, term: Term) -> tuple[Polynomial, Monomial]:
        """A polynomial with no denominator and no common factor, and its monomial multiplier."""
        p = self.expand(term)
        common: Monomial = ()
        for group in reversed(list(self.groups)):
            if (lowest := math.floor(min((dict(m).get(group, 0) for m in p), default=0))) < 0:
                p, common = (
                    self.times(p, {((group, -lowest),): Fraction(1)}),
                    poly.merged(common, ((group, lowest),)),
                )
        shared = tuple((a, e) for a in atoms_of(p) if (e := min(dict(m).get(a, 0) for m in p)))
        inverse = poly.raised(shared, -1)
        return {poly.merged(m, inverse): c for m, c in p.items()}, poly.merged(common, shared)

    def cleared(self, term: Term) -> tuple[Polynomial, Term]:
        """A polynomial, and the evidently positive multiplier that makes it the term."""
        top, common = self.fraction(term)
        signs = {item: self.evident.signs(self.term({(item,): Fraction(1)})) for item in common}
        inside = tuple(item for item in common if signs[item] not in ({1}, {-1}))
        sign = (-1) ** list(signs.values()).count(frozenset({-1}))
        outside = tuple(item for item in common if item not in inside)
        return self.times(top, {inside: Fraction(sign)}), self.term({outside: Fraction(sign)})

    def grouped(self, p: Polynomial, is_chosen: Callable[[int], bool]) -> dict[Monomial, Polynomial]:
        """The polynomial by its monomials in the chosen atoms."""
        groups: dict[Monomial, Polynomial] = {}
        for monomial, coefficient in p.items():
            part = tuple(item for item in monomial if is_chosen(item[0]))
            groups.setdefault(part, {})[tuple(item for item in monomial if item not in part)] = coefficient
        return groups

    def factored(self, term: Term) -> Factored:
        if term not in self._factored:
            top, common = self.fraction(term)
            scale, parts = factor(top, self.is_exponential)
            groups = {frozenset(self.groups[a].items()): a for a, e in common if e < 0 and a in self.groups}
            factors: list[tuple[Term, Exponent]] = []
            for part, count in parts:
                size = abs(part[max(part)])
                sign = next(
                    (s for s in (1, -1) if frozenset(poly.scaled(part, s / size).items()) in groups), 0
                )
                if sign:  # it cancels against a denominator
                    common = poly.merged(
                        common, ((groups[frozenset(poly.scaled(part, sign / size).items())], count),)
                    )
                    scale *= (sign * size) ** count
                    continue
                if self.evident.signs(self.term(part)) <= {-1, 0}:
                    part, scale = poly.scaled(part, -1), scale * (-1) ** count
                factors.append((self.term(part), count))
            self._factored[term] = _without_numbers(scale, [*self.powers(common), *factors] if scale else [])
        return self._factored[term]

    def tidy(self, term: Term) -> Term:
        return self.factored(term).term

    def neat(self, term: Term) -> Term:
        """For a reader: as it is written, unless another form is shorter."""
        return min(term, self.shortest(term), key=lambda form: len(str(form)))

    def shortest(self, term: Term) -> Term:
        return min(self.expanded(term), self.tidy(term), key=lambda form: len(str(form)))


def _without_numbers(scale: Fraction, factors: list[tuple[Term, Exponent]]) -> Factored:
    kept = []
    for base, exponent in factors:
        if base.is_number and exponent.denominator == 1:
            scale *= base.value ** int(exponent)
        elif base is not ONE:
            kept.append((base, exponent))
    return Factored(scale, kept)


def atoms_of(*polynomials: Polynomial) -> list[int]:
    return sorted({atom for p in polynomials for monomial in p for atom, _ in monomial})


def coefficients(p: Polynomial, atom: int) -> dict[Exponent, Polynomial]:
    """The polynomial by powers of one atom."""
    by_power: dict[Exponent, Polynomial] = {}
    for monomial, coefficient in p.items():
        rest = tuple(item for item in monomial if item[0] != atom)
        by_power.setdefault(dict(monomial).get(atom, 0), {})[rest] = coefficient
    return by_power


def units(*polynomials: Polynomial) -> dict[int, Fraction]:
    """For each atom, the largest power of it of which all others are whole multiples."""
    found: dict[int, Fraction] = {}
    for atom, e in (item for p in polynomials for monomial in p for item in monomial):
        old = found.get(atom, Fraction(0))
        found[atom] = Fraction(math.gcd(old.numerator, e.numerator), math.lcm(old.denominator, e.denominator))
    return dict(sorted(found.items()))


def factor(
    p: Polynomial, is_exponential: Callable[[int], bool] = lambda _: False
) -> tuple[Fraction, list[tuple[Polynomial, int]]]:
    """Irreducible factors with their multiplicities, unless the polynomial is too large for that."""
    if (value := poly.constant_value(p)) is not None:
        return value, []
    unit = {
        atom: Fraction(1) if size.denominator == 1 and not (is_exponential(atom) and size > 4) else size
        for atom, size in units(p).items()
    }
    return _factor(frozenset(p.items()), tuple(unit.items()))


@lru_cache(maxsize=1 << 10)
def _factor(
    items: frozenset[tuple[Monomial, Fraction]], powers: tuple[tuple[int, Fraction], ...]
) -> tuple[Fraction, list[tuple[Polynomial, int]]]:
    p, unit = dict(sorted(items)), dict(powers)
    vectors = {tuple(int(dict(m).get(a, 0) / unit[a]) for a in unit): to_fmpq(c) for m, c in p.items()}
    degrees = [max(column) for column in zip(*vectors, strict=True)]
    if len(p) > _MAX_TERMS_TO_FACTOR or max(degrees) * min(len(degrees), 6) > _MAX_DEGREE_TO_FACTOR:
        return Fraction(1), [(p, 1)]
    scale, parts = fmpq_mpoly_ctx.get(("x", len(unit))).from_dict(vectors).factor()

    def monomial(vector: tuple[int, ...]) -> Monomial:
        return poly.raised(tuple((a, unit[a] * int(n)) for a, n in zip(unit, vector, strict=True) if n), 1)

    return to_fraction(scale), [
        ({monomial(v): to_fraction(c) for v, c in part.to_dict().items()}, int(n)) for part, n in parts
    ]
