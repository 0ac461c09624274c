"""What the facts at hand make evident: the range of a term, and the truth of a statement."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from symbolic.checker.errors import require
from symbolic.checker.intervals import End, Interval
from symbolic.checker.logic import SIGNS, gap, nameless, negate, normal, unfold
from symbolic.language.terms import ZERO, Term, apply, substitute

DEFAULT_BITS = 64
MAX_UNROLLED = 20_000
_MAX_UNROLLED_IN_ALL = 60_000
_MAX_BITS_COUNTED = 1_000_000


@dataclass
class Knowledge:
    facts: dict[Term, None] = field(default_factory=dict)  # an ordered set, in negation normal form
    bounds: dict[Term, Interval] = field(default_factory=dict)
    nonzero: set[Term] = field(default_factory=set)


class Evaluator:
    """An undefined term stands for some real number, of which nothing is known. a/b is always a*b^-1."""

    def __init__(self, knowledge: Knowledge, bits: int = DEFAULT_BITS) -> None:
        self.knowledge, self.bits = knowledge, bits
        self._ranges: dict[Term, Interval] = {}
        self._truths: dict[Term, bool | None] = {}
        self._nonzero: dict[Term, bool] = {}
        self._integers: dict[Term, bool] = {}
        self._unrolled: dict[Term, list[Term]] = {}
        self._terms_unrolled = 0

    def truth(self, statement: Term) -> bool | None:
        if statement not in self._truths:
            self._truths[statement] = self._decide(normal(statement))
        return self._truths[statement]

    def _decide(self, term: Term) -> bool | None:
        if term.op == "false" or negate(term) in self.knowledge.facts:
            return False
        if term.op == "true" or term in self.knowledge.facts:
            return True
        if term.op in ("and", "or"):
            decisive, truths = term.op == "or", set(map(self.truth, term.args))
            return decisive if decisive in truths else None if None in truths else not decisive
        if term.op == "not":
            return {True: False, False: True, None: None}[self.truth(term.args[0])]
        if term.op in ("converges", "tends"):
            alike = {nameless(fact) for fact in self.knowledge.facts if fact.op in (term.op, "not")}
            return True if nameless(term) in alike else False if nameless(negate(term)) in alike else None
        if term.op == "integer":
            if self.is_integer(term.args[0]):
                return True
            return False if self.range(term.args[0]).integers().is_empty else None
        if term.op in SIGNS:
            signs = {0} if term.args[0] is term.args[1] else self.signs(gap(term))
            return True if signs <= SIGNS[term.op] else None if signs & SIGNS[term.op] else False
        return None

    def signs(self, term: Term) -> set[int]:
        return self.range(term).signs - ({0} if self._is_nonzero(term) else set())

    def _is_nonzero(self, term: Term) -> bool:
        """Beyond what its range shows."""
        if term not in self._nonzero:
            self._nonzero[term] = term in self.knowledge.nonzero or self._built_of_nonzero(term)
        return self._nonzero[term]

    def _built_of_nonzero(self, term: Term) -> bool:
        if unfold(term) is not term:
            return self._is_nonzero(unfold(term))
        if term.op == "+" and len(term.args) == 2 and term.args[0] is ZERO:
            return self._is_nonzero(term.args[1])
        if term.op == "^":
            return self.is_integer(term.args[1]) and 0 not in self.signs(term.args[0])
        return term.op == "*" and all(0 not in self.signs(arg) for arg in term.args)

    def is_integer(self, term: Term) -> bool:
        if term not in self._integers:
            is_stated = apply("integer", term) in self.knowledge.facts
            self._integers[term] = is_stated or self._built_of_integers(term)
        return self._integers[term]

    def _built_of_integers(self, term: Term) -> bool:
        op, args = term.op, term.args
        if unfold(term) is not term:
            return self.is_integer(unfold(term))
        if op in ("+", "*", "max", "binomial", "if"):
            return all(map(self.is_integer, args[op == "if" :]))
        if op in ("^", "factorial"):
            return all(map(self.is_integer, args)) and -1 not in self.range(args[-1]).signs
        return op == "floor" or (term.is_number and term.value.denominator == 1)

    def whole_value(self, term: Term) -> int | None:
        value = self.range(term).only_value
        return value.numerator if value is not None and value.denominator == 1 else None

    def unrolled(self, term: Term) -> list[Term] | None:
        """The terms of a sum, or the factors of a product, if its limits are known and near each other."""
        if term.op not in ("sum", "product"):
            return None
        first, last = map(self.whole_value, term.args[2:])
        if first is None or last is None or last - first > MAX_UNROLLED:
            return None
        if term not in self._unrolled:
            body, variable = term.args[:2]
            self._terms_unrolled += max(0, last - first + 1)
            require(self._terms_unrolled <= _MAX_UNROLLED_IN_ALL, "sums and products have too many terms")
            self._unrolled[term] = [substitute(body, {variable.name: k}) for k in range(first, last + 1)]
        return self._unrolled[term]

    def range(self, term: Term) -> Interval:
        if term.is_number:
            return Interval.point(term.value)
        if term not in self._ranges:
            narrowed = computed = self._compute(term).rounded(self.bits)
            if term in self.knowledge.bounds:
                narrowed = narrowed.intersection(self.knowledge.bounds[term])
            if 0 in (narrowed.low.value, narrowed.high.value) and self._is_nonzero(term):
                narrowed = narrowed.without_zero()
            if self.is_integer(term):
                narrowed = narrowed.integers()
            # Only facts that contradict each other leave nothing, and from those anything follows.
            self._ranges[term] = computed if narrowed.is_empty else narrowed
        return self._ranges[term]

    def _compute(self, term: Term) -> Interval:
        op, args = term.op, term.args
        if op == "abs":
            return self.range(args[0]).magnitude()
        if unfold(term) is not term:
            return self.range(unfold(term))
        if (parts := args if op in ("+", "*") else self.unrolled(term)) is not None:
            adding = op in ("+", "sum")
            total = Interval.point(0 if adding else 1)
            for part in map(self.range, parts):
                total = (total.plus(part) if adding else total.times(part)).rounded(self.bits)
            return total
        match op:
            case "^":
                return self._power(*args)
            case "exp":
                return self.range(args[0]).exp(self.bits)
            case "log":
                return self.range(args[0]).log(self.bits)
            case "max":
                return self.range(args[0]).maximum(self.range(args[1]))
            case "floor":
                cut_off = Interval(End(Fraction(-1), True), End(Fraction(0)))
                return self.range(args[0]).plus(cut_off).integers()
            case "if":
                chosen = self.truth(args[0])
                then, otherwise = args[2 if chosen is False else 1], args[1 if chosen else 2]
                return self.range(then).hull(self.range(otherwise))
            case "binomial" | "factorial" if all(map(self.is_integer, args)):
                return self._count(op, args)
        return Interval()

    def _power(self, base: Term, exponent: Term) -> Interval:
        x, y, whole = self.range(base), self.range(exponent), self.whole_value(exponent)
        if whole is not None and abs(whole) < 2**64:
            magnitude = x.power(abs(whole), self.bits + abs(whole).bit_length())
            return magnitude if whole >= 0 else magnitude.reciprocal()
        if 0 in x.signs and -1 in y.signs:
            return Interval()
        if -1 in x.signs:
            if not self.is_integer(exponent):
                return Interval()
            size = self.range(apply("^", apply("abs", base), exponent))
            return size.hull(-size)
        if (half := y.only_value) is not None and half.denominator == 2 and abs(half) < 1000:
            magnitude = x.sqrt(self.bits).power(abs(half.numerator), self.bits)
            return magnitude if half > 0 else magnitude.reciprocal()
        at_zero = Interval.point(int(y.signs == {0})).hull(Interval.point(int(0 in y.signs)))
        if x.signs == {0}:
            return at_zero
        positive = x.without_zero().log(self.bits).times(y).exp(self.bits)
        return positive.hull(at_zero) if 0 in x.signs else positive

    def _count(self, op: str, args: tuple[Term, ...]) -> Interval:
        if -1 in self.range(args[0]).signs:
            return Interval()
        n, k = self.whole_value(args[0]), self.whole_value(args[-1])
        if op == "factorial":
            if n is None or n > MAX_UNROLLED:
                return Interval(End(Fraction(1)))
            return Interval.point(math.factorial(n))
        if n is None or k is None or min(k, n - k) * n.bit_length() > _MAX_BITS_COUNTED:
            return Interval(End(Fraction(0)))
        return Interval.point(math.comb(n, k) if k >= 0 else 0)
