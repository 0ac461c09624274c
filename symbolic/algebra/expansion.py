"""Multiplying out. An expansion equals its term wherever that is defined, with 0^0 = 1."""

from fractions import Fraction
from functools import reduce
from math import floor, inf, prod
from operator import mul

from flint import fmpz

from symbolic.algebra.monomials import Expansion, monomial_term
from symbolic.algebra.quotients import TooComplex
from symbolic.algebra.signs import NEGATIVE, NON_NEGATIVE, POSITIVE, is_whole, signs
from symbolic.language.domains import Domain
from symbolic.language.terms import INFINITY, ONE, Term, apply, number, postorder
from symbolic.numerics.operations import OPERATIONS

_MAX_FACTORED_BITS = 2000
_PER_QUARTER_TURN = Expansion.of({apply("pi"): -1}, 2)


def expand(term: Term, domain: Domain, most_terms: float = inf) -> Expansion:
    """Raises TooComplex if the result, or a product on the way to it, would be too long."""
    return _Expander(domain, most_terms).expand(term)


def is_zero(term: Term, domain: Domain) -> bool:
    """Whether the term is seen to vanish wherever it is defined."""
    try:
        expansion = expand(term, domain)
        while atom := _outermost_sum(expansion):
            expansion = _cleared(expansion, atom, expand(atom, domain))
    except TooComplex:
        return False
    return not expansion.terms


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


class _Opaque:
    def __contains__(self, term: object) -> bool:
        return isinstance(term, Term) and term.op not in OPERATIONS


class _Expander:
    def __init__(self, domain: Domain, most_terms: float) -> None:
        self.domain, self.most_terms = domain, most_terms
        self.known: dict[Term, Expansion] = {}

    def expand(self, root: Term) -> Expansion:
        if root not in self.known:
            for term in postorder(root, skip=_Opaque()):
                if term not in self.known:
                    self.known[term] = self._combine(term, [self._lookup(arg) for arg in term.args])
        return self._lookup(root)

    def _lookup(self, term: Term) -> Expansion:
        if term is INFINITY or (term.op == "if" and INFINITY in postorder(term)):
            raise TooComplex
        if term in self.known:
            return self.known[term]
        return Expansion.of({}, term.value) if term.is_number else Expansion.of({term: 1})

    def _combine(self, term: Term, parts: list[Expansion]) -> Expansion:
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
                return self._power(*parts)
            case "sqrt":
                return self._power(parts[0], Expansion.of({}, Fraction(1, 2)))
            case "exp":
                return self._exp(parts[0])
            case "log":
                return self._log(parts[0])
            case "atan" if parts[0].constant in (1, -1):
                return parts[0] * Expansion.of({apply("pi"): 1}, Fraction(1, 4))
            case "Gamma" if (x := parts[0].constant) is not None and x.denominator == 2 and 0 < x < 100:
                return Expansion.of(
                    {apply("pi"): Fraction(1, 2)}, prod(x - k for k in range(1, floor(x) + 1))
                )
            case "sin" | "cos" if (quarters := (parts[0] * _PER_QUARTER_TURN).constant) is not None:
                if quarters.denominator == 1:
                    return Expansion.of({}, (0, 1, 0, -1)[(int(quarters) + (term.op == "cos")) % 4])
        return Expansion.of({term.with_args(part.term() for part in parts): 1})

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

    def _power(self, base: Expansion, exponent: Expansion) -> Expansion:
        constant = exponent.constant
        if constant is not None and constant.denominator == 1:
            return base ** int(constant)
        factors = self._factors(base, POSITIVE if constant is None else NON_NEGATIVE)
        if factors is None:
            return self._doubtful_power(base, exponent)
        powers = (self._atom_power(atom, exponent.scaled(power)) for atom, power in factors)
        return reduce(mul, powers, Expansion.of({}))

    def _factors(self, base: Expansion, wanted: frozenset[int]) -> list[tuple[Term, Fraction]] | None:
        """The base as a product of powers of atoms, if each has one of the wanted signs."""
        if len(base.terms) == 1:
            ((monomial, scale),) = base.terms.items()
            factors = list(monomial)
        elif base.terms:
            scale = base.content()
            factors = [(base.scaled(1 / scale).term(), Fraction(1))]
        else:
            return None
        if scale < 0 or not all(signs(atom, self.domain) <= wanted for atom, _ in factors):
            return None
        return factors + _primes(scale.numerator, 1) + _primes(scale.denominator, -1)

    def _atom_power(self, atom: Term, exponent: Expansion) -> Expansion:
        if atom.op == "exp":
            return self._exp(self.expand(atom.args[0]) * exponent)
        if atom.op == "^" and signs(atom.args[0], self.domain) == POSITIVE:
            return self._power(self.expand(atom.args[0]), self.expand(atom.args[1]) * exponent)
        if atom.op == "^":
            return Expansion.of({apply("^", atom, exponent.term()): 1})
        return Expansion.of({atom ** monomial_term(piece): scale for piece, scale in exponent.terms.items()})

    def _doubtful_power(self, base: Expansion, exponent: Expansion) -> Expansion:
        """A power of what may be zero or negative splits only into pieces that are each defined."""
        whole = base.term()
        possible = signs(whole, self.domain)
        pieces = {monomial_term(piece): scale for piece, scale in exponent.terms.items()}
        integral = all(is_whole(piece, self.domain) and c.denominator == 1 for piece, c in pieces.items())
        upward = all(signs(piece, self.domain) <= NON_NEGATIVE and c > 0 for piece, c in pieces.items())
        if integral and possible == NEGATIVE and base.constant != -1:
            return self._power(Expansion.of({}, -1), exponent) * self._power(base.scaled(-1), exponent)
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
                result *= self._power(self.expand(logs[0][0].args[0]), rest)
            else:
                result *= Expansion.of({apply("exp", monomial_term(monomial)): scale})
        return result

    def _log(self, argument: Expansion) -> Expansion:
        factors = self._factors(argument, POSITIVE)
        if factors is None:
            return Expansion.of({apply("log", argument.term()): 1})
        return Expansion.total(self._atom_log(atom).scaled(power) for atom, power in factors)

    def _atom_log(self, atom: Term) -> Expansion:
        if atom.op == "exp":
            return self.expand(atom.args[0])
        if atom.op == "^" and signs(atom.args[0], self.domain) == POSITIVE:
            return self.expand(atom.args[1]) * self._log(self.expand(atom.args[0]))
        return Expansion.of({apply("log", atom): 1})


def _primes(whole: int, direction: int) -> list[tuple[Term, Fraction]]:
    """Small prime factors, and whatever is left as if it were one."""
    factors = fmpz(whole).factor_smooth(32) if whole.bit_length() <= _MAX_FACTORED_BITS else [(whole, 1)]
    return [(number(int(prime)), Fraction(direction * int(power))) for prime, power in factors]
