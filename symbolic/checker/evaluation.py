"""What the facts at hand make evident: the range of a term, and the truth of a statement.

A term that is undefined, or for which there is no rule, stands for some real number: its range is all of
them. a/b is always a*b^-1. Every answer holds whatever those numbers are, and None means "not evident".
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction

from symbolic.checker.binomial_sums import binomial_sum, binomial_term
from symbolic.checker.enclosures import ENCLOSURES
from symbolic.checker.errors import require
from symbolic.checker.functions import at_arguments, key_of
from symbolic.checker.intervals import NON_NEGATIVE, ONLY_ONE, ONLY_ZERO, REALS, End, Interval
from symbolic.checker.logic import SIGNS, gap, nameless, negate, normal, unfold
from symbolic.checker.special_values import pi
from symbolic.language.terms import ZERO, Term, apply, substitute
from symbolic.work import arithmetic_cost, remembered, spend

DEFAULT_BITS = 64
MAX_UNROLLED = 20_000
_MAX_UNROLLED_IN_ALL = 60_000
_MAX_BITS_COUNTED = 1_000_000

_FRACTIONAL_PART = Interval(End(Fraction(0)), End(Fraction(1), True))


@dataclass
class Knowledge:
    """The facts, and three indices of them: each entry of an index follows from the facts."""

    facts: dict[Term, None] = field(default_factory=dict)  # an ordered set, in negation normal form
    bounds: dict[Term, Interval] = field(default_factory=dict)
    nonzero: set[Term] = field(default_factory=set)
    integers: set[Term] = field(default_factory=set)

    def copy(self) -> Knowledge:
        spend(2 + (len(self.facts) + len(self.bounds) + len(self.nonzero) + len(self.integers)) // 4)
        return Knowledge(dict(self.facts), dict(self.bounds), set(self.nonzero), set(self.integers))

    def within(self, box: Mapping[Term, Interval]) -> Knowledge:
        """For a search that wants to know what would be evident on a part of the domain."""
        return replace(self, bounds={**self.bounds, **box})


class Evaluator:
    def __init__(self, knowledge: Knowledge, bits: int = DEFAULT_BITS) -> None:
        self.knowledge, self.bits = knowledge, bits
        self._ranges: dict[Term, Interval] = {}
        self._truths: dict[Term, bool | None] = {}
        self._nonzero: dict[Term, bool] = {}
        self._integers: dict[Term, bool] = {}
        self._unrolled: dict[Term, tuple[Term, ...]] = {}
        self._terms_unrolled = 0

    def truth(self, statement: Term) -> bool | None:
        if statement not in self._truths:
            spend(2 + len(statement.args) // 2)
            self._truths[statement] = self._decide(normal(statement))
        return self._truths[statement]

    def _decide(self, term: Term) -> bool | None:
        if term.op == "false" or negate(term) in self.knowledge.facts:
            return False
        if term.op == "true" or term in self.knowledge.facts:
            return True
        match term.op:
            case "and":
                return self._connective(term.args, decisive=False)
            case "or":
                return self._connective(term.args, decisive=True)
            case "not":
                inner = self.truth(term.args[0])
                return None if inner is None else not inner
            case "converges" | "tends":
                return self._stated_under_other_names(term)
            case "integer":
                if self.is_integer(term.args[0]):
                    return True
                return False if self.range(term.args[0]).integers().is_empty else None
            case "<" | "<=" | "==" | "!=":
                return self._relation(term)
        return None

    def _connective(self, parts: Iterable[Term], decisive: bool) -> bool | None:
        is_open = False
        for part in parts:
            truth = self.truth(part)
            if truth is decisive:
                return decisive
            is_open = is_open or truth is None
        return None if is_open else not decisive

    def _stated_under_other_names(self, term: Term) -> bool | None:
        spend(len(self.knowledge.facts) // 4)
        alike = {nameless(fact) for fact in self.knowledge.facts if fact.op in (term.op, "not")}
        if nameless(term) in alike:
            return True
        return False if nameless(negate(term)) in alike else None

    def _relation(self, relation: Term) -> bool | None:
        left, right = relation.args
        possible, wanted = {0} if left is right else self.signs(gap(relation)), SIGNS[relation.op]
        if possible <= wanted:
            return True
        return None if possible & wanted else False

    def signs(self, term: Term) -> frozenset[int]:
        signs = self.range(term).signs
        return signs - {0} if 0 in signs and self._is_nonzero(term) else signs

    def _is_nonzero(self, term: Term) -> bool:
        """Beyond what its range shows."""
        if term not in self._nonzero:
            spend(1 + len(term.args) // 2)
            self._nonzero[term] = term in self.knowledge.nonzero or self._built_of_nonzero(term)
        return self._nonzero[term]

    def _built_of_nonzero(self, term: Term) -> bool:
        op, args = term.op, term.args
        if op == "+":
            return len(args) == 2 and args[0] is ZERO and self._is_nonzero(args[1])
        if op == "*":
            return all(0 not in self.signs(arg) for arg in args)
        if op == "^":
            return self.is_integer(args[1]) and 0 not in self.signs(args[0])
        return unfold(term) is not term and self._is_nonzero(unfold(term))

    def is_integer(self, term: Term) -> bool:
        if term not in self._integers:
            spend(1 + len(term.args) // 4)
            self._integers[term] = term in self.knowledge.integers or self._built_of_integers(term)
        return self._integers[term]

    def _built_of_integers(self, term: Term) -> bool:
        op, args = term.op, term.args
        if term.is_number:
            return term.value.denominator == 1
        if op in ("+", "*", "binomial"):
            return all(map(self.is_integer, args))
        if op in ("^", "factorial"):
            return all(map(self.is_integer, args)) and -1 not in self.range(args[-1]).signs
        if unfold(term) is not term:
            return self.is_integer(unfold(term))
        if op == "max":
            return all(map(self.is_integer, args))
        if op == "if":
            return all(map(self.is_integer, args[1:]))
        return op == "floor"

    def whole_value(self, term: Term) -> int | None:
        value = self.range(term).only_value
        return value.numerator if value is not None and value.denominator == 1 else None

    def unrolled(self, term: Term) -> tuple[Term, ...] | None:
        """The terms of a sum, or the factors of a product, if its limits are known and near each other."""
        if term.op not in ("sum", "product"):
            return None
        first, last = map(self.whole_value, term.args[2:])
        if first is None or last is None or last - first > MAX_UNROLLED:
            return None
        if term not in self._unrolled:
            self._terms_unrolled += max(0, last - first + 1)
            require(self._terms_unrolled <= _MAX_UNROLLED_IN_ALL, "sums and products have too many terms")
            self._unrolled[term] = _each_value(term.args[0], term.args[1].name, first, last)
        return self._unrolled[term]

    def range(self, term: Term) -> Interval:
        known = self._ranges.get(term)
        if known is None:
            spend(3 + len(term.args))
            known = self._ranges[term] = _point(term) if term.is_number else self._narrowed(term)
        return known

    def _narrowed(self, term: Term) -> Interval:
        """The range that follows from the term's parts, cut down by what is known of the term itself."""
        narrowed = computed = self._compute(term).rounded(self.bits)
        if term in self.knowledge.bounds:
            narrowed = narrowed.intersection(self.knowledge.bounds[term])
        if 0 in narrowed.signs and len(narrowed.signs) < 3 and self._is_nonzero(term):
            narrowed = narrowed.without_zero()
        if self.is_integer(term):
            narrowed = narrowed.integers()
        # Only facts that contradict each other leave nothing, and from those anything follows.
        return computed if narrowed is not computed and narrowed.is_empty else narrowed

    def _compute(self, term: Term) -> Interval:
        op, args = term.op, term.args
        match op:
            case "+":
                return _sum(tuple(map(self.range, args)), self.bits)
            case "*":
                return _product(tuple(map(self.range, args)), self.bits)
            case "^":
                return self._power(*args)
            case "exp":
                return self.range(args[0]).exp(self.bits)
            case "log":
                return self.range(args[0]).log(self.bits)
            case "abs":
                return self.range(args[0]).magnitude()
            case "max" if len(args) == 2:
                return self.range(args[0]).maximum(self.range(args[1]))
            case "floor":
                return self.range(args[0]).plus(-_FRACTIONAL_PART).integers()
            case "if":
                return self._choice(*args)
            case "factorial" if self.is_integer(args[0]):
                return self._factorial(args[0])
            case "binomial" if all(map(self.is_integer, args)):
                return self._binomial(*args)
            case "sum" if (tail := self._binomial_sum(*args)) is not None:
                return tail
            case "sum" | "product" if (parts := self.unrolled(term)) is not None:
                spend(len(parts))
                combine = _sum if op == "sum" else _product
                return combine(tuple(map(self.range, parts)), self.bits)
            case "pi":
                return pi(self.bits)
        if key_of(term) in ENCLOSURES:
            domain, enclosure = ENCLOSURES[key_of(term)]
            if self.truth(at_arguments(domain, term)):
                spend(20)
                return enclosure(*map(self.range, args), self.bits)
        return REALS if unfold(term) is term else self.range(unfold(term))

    def _binomial_sum(self, body: Term, index: Term, *limits: Term) -> Interval | None:
        parts = binomial_term(body, index)
        if parts is None:
            return None
        n, m, first, last = map(self.whole_value, (parts.n, parts.m, *limits))
        if n is None or m != n or first is None or last is None:
            return None
        return binomial_sum(n, self.range(parts.x), self.range(parts.y), first, last, self.bits)

    def _choice(self, test: Term, then: Term, otherwise: Term) -> Interval:
        holds = self.truth(test)
        if holds is None:
            return self.range(then).hull(self.range(otherwise))
        return self.range(then if holds else otherwise)

    def _power(self, base: Term, exponent: Term) -> Interval:
        x, y, whole = self.range(base), self.range(exponent), self.whole_value(exponent)
        if whole is not None and abs(whole) < 2**64:
            magnitude = x.power(abs(whole), self.bits + abs(whole).bit_length())
            return magnitude if whole >= 0 else magnitude.reciprocal()
        if 0 in x.signs and -1 in y.signs:  # it may be undefined
            return REALS
        if -1 in x.signs:
            if not self.is_integer(exponent):  # likewise
                return REALS
            size = self.range(apply("^", apply("abs", base), exponent))
            return size.hull(-size)
        if (half := y.only_value) is not None and half.denominator == 2 and abs(half) < 1000:
            magnitude = x.sqrt(self.bits).power(abs(half.numerator), self.bits)
            return magnitude if half > 0 else magnitude.reciprocal()
        if x.signs == {0}:
            return _power_of_zero(y)
        positive = x.without_zero().log(self.bits).times(y).exp(self.bits)
        return positive.hull(_power_of_zero(y)) if 0 in x.signs else positive

    def _factorial(self, argument: Term) -> Interval:
        if -1 in self.range(argument).signs:
            return REALS
        n = self.whole_value(argument)
        if n is None or n > MAX_UNROLLED:
            return Interval(ONLY_ONE.low)
        spend(arithmetic_cost(n * n.bit_length()))
        return Interval.point(math.factorial(n))

    def _binomial(self, upper: Term, lower: Term) -> Interval:
        if -1 in self.range(upper).signs:
            return REALS
        n, k = self.whole_value(upper), self.whole_value(lower)
        if n is None or k is None or min(k, n - k) * n.bit_length() > _MAX_BITS_COUNTED:
            return NON_NEGATIVE
        return _combinations(n, k) if 0 <= k <= n else ONLY_ZERO


def _power_of_zero(exponent: Interval) -> Interval:
    """For an exponent that is not negative. 0^0 is 1."""
    if exponent.signs == {0}:
        return ONLY_ONE
    return ONLY_ZERO.hull(ONLY_ONE) if 0 in exponent.signs else ONLY_ZERO


@remembered(1 << 12)
def _point(constant: Term) -> Interval:
    return Interval.point(constant.value)


@remembered(1 << 12)
def _combinations(n: int, k: int) -> Interval:
    spend(arithmetic_cost(min(k, n - k) * n.bit_length()))
    return Interval.point(math.comb(n, k))


@remembered(1 << 7)
def _each_value(body: Term, name: str, first: int, last: int) -> tuple[Term, ...]:
    return tuple(substitute(body, {name: k}) for k in range(first, last + 1))


@remembered(1 << 14)
def _sum(parts: tuple[Interval, ...], bits: int) -> Interval:
    total = ONLY_ZERO
    for part in parts:
        total = (part if total is ONLY_ZERO else total.plus(part)).rounded(bits)
    return total


@remembered(1 << 14)
def _product(factors: tuple[Interval, ...], bits: int) -> Interval:
    total = ONLY_ONE
    for factor in factors:
        total = (factor if total is ONLY_ONE else total.times(factor)).rounded(bits)
    return total
