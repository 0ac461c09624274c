"""Formal algebra, for the ratios of a sum's terms: nothing is zero unless it is identically so.

A formal identity holds between the analytic continuations of its sides. So it is true at every point at
which all that the two sides are written with is defined, and a caller must see to that.
"""

from fractions import Fraction
from functools import reduce
from math import floor
from operator import mul

from symbolic.forms.expansion import Expander
from symbolic.forms.monomials import UNIT, Expansion, monomial_term
from symbolic.forms.signs import POSITIVE
from symbolic.language.terms import ONE, Term, apply, number

_MAX_SHIFT = 30


class Formal(Expander):
    """Factorials shift freely, and bases and the arguments of logarithms are factored."""

    def combine(self, term: Term, parts: list[Expansion]) -> Expansion:
        if term.op == "binomial" and parts[1].constant is None:
            n, k = term.args
            return self.expand(apply("factorial", n) / (apply("factorial", k) * apply("factorial", n - k)))
        if term.op == "factorial" and parts[0].constant is None:
            return self._factorial(parts[0])
        if term.op == "Gamma" and parts[0].constant is None:
            return self._factorial(parts[0] + Expansion.of({}, -1))
        return super().combine(term, parts)

    def _factorial(self, argument: Expansion) -> Expansion:
        shift = floor(argument.terms.get(UNIT, Fraction(0)))
        shift = shift if abs(shift) <= _MAX_SHIFT else 0
        lowest = argument + Expansion.of({}, -shift)
        result = Expansion.of({apply("factorial", lowest.term()): 1})
        for step in range(1, shift + 1):
            result *= _whole(lowest + Expansion.of({}, step))
        for step in range(-shift):
            result *= _whole(lowest + Expansion.of({}, -step)) ** -1
        return result

    def power(self, base: Expansion, exponent: Expansion) -> Expansion:
        return super().power(base if exponent.constant is not None else self._in_factors(base), exponent)

    def log(self, argument: Expansion) -> Expansion:
        return super().log(self._in_factors(argument))

    def _in_factors(self, expansion: Expansion) -> Expansion:
        scale, monomial = self.factors(expansion.term())
        return Expansion([(monomial, scale)])

    def doubtful_power(self, base: Expansion, exponent: Expansion) -> Expansion:
        if not base.terms or exponent.constant is not None:
            return super().doubtful_power(base, exponent)
        ((monomial, scale),) = base.terms.items()
        pieces = {monomial_term(piece): count for piece, count in exponent.terms.items()}
        is_whole = all(self.known.is_whole(piece) and c.denominator == 1 for piece, c in pieces.items())
        if not is_whole or any(count.denominator != 1 for _, count in monomial):
            return self._split(base.term(), exponent)
        parts = [self._split(atom, exponent.scaled(count)) for atom, count in monomial]
        parts.append(self._split(number(abs(scale)), exponent))
        if scale < 0:
            parts.append(self._split(-ONE, Expansion((m, count % 2) for m, count in exponent.terms.items())))
        return reduce(mul, parts)

    def _split(self, base: Term, exponent: Expansion) -> Expansion:
        if self.known.signs(base) == POSITIVE:
            return super().power(self.expand(base), exponent)
        constant = floor(exponent.terms.get(UNIT, Fraction(0)))
        rest = exponent + Expansion.of({}, -constant)
        powers = {base ** monomial_term(piece): count for piece, count in rest.terms.items()}
        return self.expand(base) ** constant * Expansion.of(powers)


def _whole(factor: Expansion) -> Expansion:
    """As one atom, so that a product of such factors can be inverted without being multiplied out."""
    return factor if len(factor.terms) == 1 else Expansion.of({factor.term(): 1})
