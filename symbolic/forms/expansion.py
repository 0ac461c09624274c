"""Multiplying out, and factoring again. Each form equals its term wherever that is defined, with 0^0 = 1."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from math import floor, inf, prod
from operator import mul

from flint import fmpz

from symbolic.forms.field import Field
from symbolic.forms.known import Known
from symbolic.forms.monomials import Expansion, Monomial, monomial_term
from symbolic.forms.quotients import TooComplex
from symbolic.forms.signs import NEGATIVE, NON_NEGATIVE, NON_POSITIVE, POSITIVE, Signs
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import INFINITY, ONE, Term, apply, free_names, number, postorder

_MAX_FACTORED_BITS, _MAX_FALLING = 2000, 20
# The angles, as multiples of pi, by the squares of their tangents.
_TANGENTS: dict[Fraction | None, Fraction] = {Fraction(1, 3): Fraction(1, 6), Fraction(3): Fraction(1, 3)}
_PER_QUARTER_TURN = Expansion.of({apply("pi"): -1}, 2)


def expand(term: Term, known: Known) -> Expansion:
    """Raises TooComplex if the result, or a product on the way to it, would be too long."""
    return Expander(known).expand(term)


def is_zero(term: Term, known: Known) -> bool:
    return Expander(known).is_zero(term)


class _Opaque:
    """What is not looked into: all but arithmetic and the calls of built-in or declared functions."""

    def __init__(self, known: Known) -> None:
        self._domain = known.domain

    def __contains__(self, term: object) -> bool:
        if not isinstance(term, Term) or f"{term.op}()" in self._domain:
            return False
        return term.op not in ("+", "-", "*", "/", "^") and function_of(term) is None


class Expander:
    """The forms of terms under what is known. It remembers them, so use one for a whole calculation."""

    def __init__(self, known: Known, most_terms: float = inf) -> None:
        self.known, self.most_terms = known, most_terms
        self._expansions: dict[Term, Expansion] = {}
        self._products: dict[Term, Expansion] = {}

    def expand(self, root: Term) -> Expansion:
        if root not in self._expansions:
            for term in postorder(root, skip=_Opaque(self.known)):
                if term not in self._expansions:
                    self._expansions[term] = self.combine(term, [self._lookup(arg) for arg in term.args])
        return self._lookup(root)

    def expanded(self, term: Term) -> Term:
        return self.expand(term).term()

    def is_zero(self, term: Term) -> bool:
        """Whether the term is seen to vanish wherever it is defined."""
        try:
            expansion = self.expand(term)
            while atom := _outermost_sum(expansion):
                expansion = _cleared(expansion, atom, self.expand(atom))
        except TooComplex:
            return False
        return not expansion.terms

    def factors(self, term: Term) -> tuple[Fraction, Monomial]:
        """A rational scale, and the irreducible factors, none of which is known to be negative."""
        ((monomial, scale),) = self._product(term).terms.items() or [(frozenset(), Fraction(0))]
        return scale, monomial

    def factored(self, term: Term) -> Term:
        return self._product(term).term()

    def constant(self, term: Term) -> Fraction | None:
        """The term's value, if it cancels down to a rational."""
        expansion = self.expand(term)
        if _outermost_sum(expansion) is None:
            return expansion.constant
        return self._product(term).constant

    def coefficients(self, term: Term, x: Term) -> dict[int, Term] | None:
        """By the power of x, if the term is a polynomial in it."""
        expansion = self.expand(term)
        if any(atom.op == "+" and x.name in free_names(atom) for m in expansion.terms for atom, _ in m):
            expansion = self.expand(self.factored(term))
        by_power = {}
        for part, weight in expansion.grouped(lambda atom, _: x.name in free_names(atom)).items():
            powers = dict(part)
            degree = powers.pop(x, Fraction(0))
            if powers or degree < 0 or degree.denominator != 1:
                return None
            by_power[int(degree)] = weight.term()
        return by_power

    def weights(self, columns: Sequence[Term], target: Term, x: Term) -> list[Term] | None:
        """Weights free of x under which the columns add up to the target. The first columns are preferred."""
        expansions = [self.expand(term) for term in (*columns, target)]
        field = Field(expansions, self.expand)
        *quotients, wanted = map(field.quotient, expansions)
        found = field.weights(quotients, wanted, x)
        return None if found is None else [field.product(w, self._is_negative).term() for w in found]

    def _product(self, term: Term) -> Expansion:
        if term not in self._products:
            expansion = self.expand(term)
            if len(expansion.terms) > 1 or _outermost_sum(expansion):
                field = Field([expansion], self.expand)
                expansion = field.product(field.quotient(expansion), self._is_negative)
            self._products[term] = expansion
        return self._products[term]

    def _is_negative(self, factor: Expansion) -> bool:
        """Where the sign is open, x - y and y - x are still turned the same way."""
        possible = self.known.signs(factor.term())
        if possible <= NON_NEGATIVE or possible <= NON_POSITIVE:
            return -1 in possible
        return factor.ordered()[0][1] < 0

    def _lookup(self, term: Term) -> Expansion:
        if term is INFINITY or (term.op == "if" and INFINITY in postorder(term)):
            raise TooComplex
        if term in self._expansions:
            return self._expansions[term]
        return Expansion.of({}, term.value) if term.is_number else Expansion.of({term: 1})

    def combine(self, term: Term, parts: list[Expansion]) -> Expansion:
        """The term's expansion, from those of its arguments."""
        match term.op:
            case "+":
                return Expansion.total(parts)
            case "-":
                return parts[0].scaled(-1)
            case "*":
                return reduce(self._times, parts)
            case "/":
                return parts[0] * self._inverse(term.args[1])
            case "^":
                return self.power(*parts)
            case "sqrt":
                return self.power(parts[0], Expansion.of({}, Fraction(1, 2)))
            case "exp":
                return self._exp(parts[0])
            case "log":
                return self.log(parts[0])
        return self._call(term.with_args(part.term() for part in parts), parts)

    def _call(self, term: Term, parts: list[Expansion]) -> Expansion:
        function = function_of(term)
        if function is not None and (value := function.value(term.args)) is not None:
            return self.expand(value)
        match term.op:
            case "binomial" if (k := parts[1].constant) is not None and k in range(_MAX_FALLING):
                return self.expand(apply("*", 1, *((term.args[0] - j) / (j + 1) for j in range(int(k)))))
            case "Gamma" if (x := parts[0].constant) is not None and x.denominator == 2 and 0 < x < 100:
                return self.expand(apply("Gamma", x % 1)).scaled(prod(x - k for k in range(1, floor(x) + 1)))
            case "atan" if (turn := _TANGENTS.get((parts[0] * parts[0]).constant)) is not None:
                if len(sign := self.known.signs(term.args[0])) == 1:
                    return Expansion.of({apply("pi"): 1}, min(sign) * turn)
            case "sin" | "cos" if (quarters := (parts[0] * _PER_QUARTER_TURN).constant) is not None:
                if quarters.denominator == 1:
                    return Expansion.of({}, (0, 1, 0, -1)[(int(quarters) + (term.op == "cos")) % 4])
        return Expansion.of({term: 1})

    def _times(self, left: Expansion, right: Expansion) -> Expansion:
        if len((product := left * right).terms) > self.most_terms:
            raise TooComplex
        return product

    def _inverse(self, term: Term) -> Expansion:
        """One over a product keeps its factors apart."""
        if term.op == "*":
            return reduce(mul, map(self._inverse, term.args))
        if term.op == "^" and term.args[1].value > 0 and term.args[1].value.denominator == 1:
            return self._inverse(term.args[0]) ** int(term.args[1].value)
        return self.expand(term) ** -1

    def power(self, base: Expansion, exponent: Expansion) -> Expansion:
        constant = exponent.constant
        if constant is not None and constant.denominator == 1:
            return base ** int(constant)
        factors = self._signed_factors(base, POSITIVE if constant is None else NON_NEGATIVE)
        if factors is None:
            return self.doubtful_power(base, exponent)
        powers = (self._atom_power(atom, exponent.scaled(power)) for atom, power in factors)
        return reduce(mul, powers, Expansion.of({}))

    def _signed_factors(self, base: Expansion, wanted: Signs) -> list[tuple[Term, Fraction]] | None:
        """The base as a product of powers of atoms, if each has one of the wanted signs."""
        if len(base.terms) == 1:
            ((monomial, scale),) = base.terms.items()
            factors = list(monomial)
        elif base.terms:
            scale = base.content()
            factors = [(base.scaled(1 / scale).term(), Fraction(1))]
        else:
            return None
        if scale < 0 or not all(self.known.signs(atom) <= wanted for atom, _ in factors):
            return None
        return factors + _primes(scale.numerator, 1) + _primes(scale.denominator, -1)

    def _atom_power(self, atom: Term, exponent: Expansion) -> Expansion:
        if atom.op == "exp":
            return self._exp(self.expand(atom.args[0]) * exponent)
        if atom.op == "^" and self.known.signs(atom.args[0]) == POSITIVE:
            return self.power(self.expand(atom.args[0]), self.expand(atom.args[1]) * exponent)
        if atom.op == "^":
            return Expansion.of({apply("^", atom, exponent.term()): 1})
        return Expansion.of({atom ** monomial_term(piece): scale for piece, scale in exponent.terms.items()})

    def doubtful_power(self, base: Expansion, exponent: Expansion) -> Expansion:
        """A power of what may be zero or negative splits only into pieces that are each defined."""
        whole, known = base.term(), self.known
        possible = known.signs(whole)
        pieces = {monomial_term(piece): scale for piece, scale in exponent.terms.items()}
        integral = all(known.is_whole(piece) and c.denominator == 1 for piece, c in pieces.items())
        upward = all(known.signs(piece) <= NON_NEGATIVE and c > 0 for piece, c in pieces.items())
        if integral and possible == NEGATIVE and base.constant != -1:
            return self.power(Expansion.of({}, -1), exponent) * self.power(base.scaled(-1), exponent)
        if not integral or (0 in possible and not upward):
            return Expansion.of({apply("^", whole, exponent.term()): 1})
        constant = int(pieces.pop(ONE, 0))
        return base**constant * Expansion.of({whole**piece: scale for piece, scale in pieces.items()})

    def _exp(self, exponent: Expansion) -> Expansion:
        result = Expansion.of({})
        for monomial, scale in exponent.terms.items():
            logs = [item for item in monomial if item[0].op == "log" and item[1] == 1]
            if len(logs) == 1:
                rest = Expansion([(monomial - set(logs), scale)])
                result *= self.power(self.expand(logs[0][0].args[0]), rest)
            else:
                result *= Expansion.of({apply("exp", monomial_term(monomial)): scale})
        return result

    def log(self, argument: Expansion) -> Expansion:
        factors = self._signed_factors(argument, POSITIVE)
        if factors is None:
            return Expansion.of({apply("log", argument.term()): 1})
        return Expansion.total(self._atom_log(atom).scaled(power) for atom, power in factors)

    def _atom_log(self, atom: Term) -> Expansion:
        if atom.op == "exp":
            return self.expand(atom.args[0])
        if atom.op == "^" and self.known.signs(atom.args[0]) == POSITIVE:
            return self.expand(atom.args[1]) * self.log(self.expand(atom.args[0]))
        return Expansion.of({apply("log", atom): 1})


def _outermost_sum(expansion: Expansion) -> Term | None:
    powers = (item for monomial in expansion.terms for item in monomial)
    sums = {atom for atom, power in powers if atom.op == "+" and floor(power)}
    return max(sums, key=lambda atom: (len(text := str(atom)), text), default=None)


def _cleared(expansion: Expansion, atom: Term, value: Expansion) -> Expansion:
    """Multiply through by the sum `atom` until it is under no fraction bar, and multiply it out."""
    by_power: dict[int, list[Expansion]] = {}
    for monomial, scale in expansion.terms.items():
        powers = dict(monomial)
        whole, powers[atom] = divmod(powers.get(atom, Fraction(0)), 1)
        by_power.setdefault(whole, []).append(Expansion.of(powers, scale))
    least = min(0, *by_power)
    return Expansion.total(
        Expansion.total(parts) * value ** (power - least) for power, parts in by_power.items()
    )


def _primes(whole: int, direction: int) -> list[tuple[Term, Fraction]]:
    """Small prime factors, and whatever is left as if it were one."""
    factors = fmpz(whole).factor_smooth(32) if whole.bit_length() <= _MAX_FACTORED_BITS else [(whole, 1)]
    return [(number(int(prime)), Fraction(direction * int(power))) for prime, power in factors]
