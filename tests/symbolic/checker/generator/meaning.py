"""What a formula means at a point, as docs/trust.md and docs/language.md define it."""

from contextlib import suppress
from decimal import Decimal
from enum import IntEnum
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from tests.symbolic.checker.generator import analysis
from tests.symbolic.checker.generator import arithmetic as real
from tests.symbolic.checker.generator.arithmetic import ONE, ZERO, Undefined, Unsure, is_exact, iv, mp
from tests.symbolic.checker.generator.syntax import (
    INFINITIES,
    INFINITY,
    LIMITS,
    MINUS_INFINITY,
    QUANTIFIERS,
    Range,
    free_names,
    literal,
    subterms,
)

# The signs of a - b that make each relation between a and b true.
SIGNS = {"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}
CONNECTIVES = ("and", "or", "not", "implies", "iff")
PREDICATES = ("integer", "rounds_to", "converges", "tends", *QUANTIFIERS)
STATEMENTS = {*SIGNS, *CONNECTIVES, *PREDICATES, "true", "false"}
GATES = {
    "&": all,
    "series": all,
    "|": any,
    "parallel": any,
    "~": lambda bits: not bits[0],
    "xor": lambda bits: bits[0] != bits[1],
}
STRUCTURES = {*GATES, "atleast"}
_SMOOTH = {"number", "symbol", "+", "-", "*", "/", "^", "exp", "log", "sqrt", "diff", "atan", "erf", "Gamma"}

LANDMARKS = list(map(Fraction, [0, 1, -1, 2, "1/2", -2, 3, "-1/2", "3/2", "1/3", -3, 5, "-7/3", "1/100", 12]))
LONGEST_RANGE = 150  # of whole numbers that are gone through one by one


class Truth(IntEnum):
    """Of a statement, if it is defined. The middle two rest on samples, or on digits that agree."""

    FALSE = -2
    UNLIKELY = -1
    LIKELY = 1
    TRUE = 2

    def __invert__(self):
        return Truth(-self)


def surely(holds):
    return Truth.TRUE if holds else Truth.FALSE


def compare(relation, a, b):
    difference = real.subtract(a, b)
    found = real.signs(difference)
    if found <= SIGNS[relation] or found.isdisjoint(SIGNS[relation]):
        return surely(found <= SIGNS[relation])
    if real.largest(difference) > 1e-2 * (1 + real.smallest(a)):
        raise Unsure
    return Truth.LIKELY if 0 in SIGNS[relation] else Truth.UNLIKELY


class Span:
    """A range whose ends have been evaluated. An infinite end is None."""

    def __init__(self, low, high, brackets="[]", whole=False):
        self.low, self.high, self.brackets, self.whole = low, high, brackets, whole

    def holds(self, x):
        truths = [surely(real.is_whole(x))] if self.whole else []
        if self.low is not None:
            truths.append(compare("<=" if self.brackets[0] == "[" else "<", self.low, x))
        if self.high is not None:
            truths.append(compare("<=" if self.brackets[1] == "]" else "<", x, self.high))
        return min(truths, default=Truth.TRUE)

    def all_members(self):
        """If they are few, and otherwise None."""
        if self.low is None or self.high is None:
            return None
        if real.signs(real.subtract(self.high, self.low)) == {-1}:
            return []
        if not (is_exact(self.low) and is_exact(self.high)):
            return None
        if self.low == self.high:
            candidates = [self.low]
        elif self.whole and self.high - self.low <= LONGEST_RANGE:
            candidates = map(Fraction, range(int(self.low) - 1, int(self.high) + 2))
        else:
            return None
        return [x for x in candidates if self.holds(x) is Truth.TRUE]

    def some_members(self):
        """Its ends or their neighbours, and then others. Each is surely a member."""
        if (members := self.all_members()) is not None:
            return members
        steps = [0, 1, 2, 3] if self.whole else [0, Fraction(1, 1000), Fraction(1, 3)]
        candidates = []
        for step in map(Fraction, steps):
            for end, inwards in ((self.low, step), (self.high, -step)):
                if end is not None:
                    with suppress(Unsure):
                        candidates.append(real.add(self._rounded(end), inwards))
        if not self.whole and self.low is not None and self.high is not None:
            candidates.append(self._rounded(real.multiply(real.add(self.low, self.high), Fraction(1, 2))))
        members = []
        for x in dict.fromkeys(filter(is_exact, candidates + LANDMARKS)):
            with suppress(Unsure):
                if self.holds(x) is Truth.TRUE:
                    members.append(x)
        return members

    def _rounded(self, x):
        if self.whole:
            return real.floor(x)
        if is_exact(x) or not 1e-9 < real.largest(x) < 1e9:
            return x
        return Fraction(int(real.ends(x)[0] * 10**15), 10**15)

    def hull(self):
        low = -mp.inf if self.low is None else real.ends(self.low)[0]
        high = mp.inf if self.high is None else real.ends(self.high)[1]
        if low > high:
            raise Unsure
        return iv.mpf([low, high])


class Meaning:
    """A point gives each symbol "x" a number, and each arbitrary function "f()" a Python function.

    Both `value` and `truth` may raise `Undefined` or `Unsure`. With `junk`, an undefined term has that
    value, as inside a proof. Past `work` operations, all is `Unsure`. A quantifier over a long range
    is tried at no more than `samples` members.
    """

    def __init__(self, junk=None, work=20_000, samples=10):
        self.junk, self.work, self.samples = junk, work, samples

    def truth(self, statement, at):
        op, args, _ = statement
        if op in SIGNS:
            return self._relation(op, *args, at)
        match op:
            case "true" | "false":
                return surely(op == "true")
            case "not":
                return ~self.truth(args[0], at)
            case "and":
                return self._guarded((lambda arg=arg: self.truth(arg, at)) for arg in args)
            case "or":
                return ~self._guarded((lambda arg=arg: ~self.truth(arg, at)) for arg in args)
            case "implies":
                return ~self._guarded([lambda: self.truth(args[0], at), lambda: ~self.truth(args[1], at)])
            case "iff":
                left, right = self.truth(args[0], at), self.truth(args[1], at)
                return min(max(~left, right), max(left, ~right))
            case "integer":
                return surely(real.is_whole(self.value(args[0], at)))
            case "rounds_to":
                return self._rounds_to(*args, at)
            case "forall" | "exists":
                return self._quantified(statement, at)
            case "tends":
                return self._tends(self._curve(statement, at), args[2], at)
            case "converges":
                return self._converges(args[0], at)
        bit = self._bit(statement, at) if self.junk is None else self.value(statement, at)
        return compare("==", Fraction(bit) if isinstance(bit, bool) else bit, ONE)

    def _guarded(self, parts):
        """A conjunction, whose later parts need be defined only if the earlier ones are true."""
        result = Truth.TRUE
        for part in parts:
            try:
                result = min(result, part())
            except (Undefined, Unsure):
                if result is Truth.TRUE:
                    raise
                if result is Truth.LIKELY:
                    raise Unsure from None
            if result is Truth.FALSE:
                break
        return result

    def _relation(self, op, left, right, at):
        if left not in INFINITIES and right not in INFINITIES:
            return compare(op, self.value(left, at), self.value(right, at))
        if op == "==" and left.op in LIMITS:
            return min(self._tends(path, right, at) for path in self._approaches(left, at))
        ranks = []
        for side in (left, right):
            if side not in INFINITIES:
                self.value(side, at)
            ranks.append(Fraction({INFINITY: 1, MINUS_INFINITY: -1}.get(side, 0)))
        return compare(op, *ranks)

    def _rounds_to(self, term, decimal, at):
        digits = decimal.args[0] if decimal.op == "-" else decimal
        if digits.op != "number" or "/" in digits.label:
            raise Unsure
        unit = Fraction(10) ** Decimal(digits.label.rstrip("%")).as_tuple().exponent
        half = unit / (200 if digits.label.endswith("%") else 2)
        return compare("<=", abs(real.subtract(self.value(term, at), self.value(decimal, at))), half)

    def span(self, over, at):
        if over.lower == INFINITY or over.upper == MINUS_INFINITY:
            raise Unsure
        low, high = (None if end in INFINITIES else self.value(end, at) for end in over[:2])
        return Span(low, high, over.brackets, over.whole)

    def _quantified(self, quantifier, at):
        body, variable = quantifier.args[:2]
        span = self.span(Range.of(quantifier), at)

        def holds(x):
            truth = self.truth(body, at | {variable.label: x})
            return truth if quantifier.op == "forall" else ~truth

        truth = self._throughout(span, holds)
        return truth if quantifier.op == "forall" else ~truth

    def _throughout(self, span, holds):
        if (members := span.all_members()) is not None:
            return min(map(holds, members), default=Truth.TRUE)
        truths = []
        for x in span.some_members()[: self.samples]:
            with suppress(Unsure):
                truths.append(holds(x))
        if Truth.FALSE in truths:
            return Truth.FALSE
        with suppress(Undefined, Unsure):
            if holds(span.hull()) is Truth.TRUE:
                return Truth.TRUE
        if not truths:
            raise Unsure
        return min(Truth.LIKELY, *truths)

    def _tends(self, f, target, at):
        value = None if target in INFINITIES else self.value(target, at)
        found = analysis.trend(f)
        if value is not None:
            return Truth.FALSE if isinstance(found, str) else compare("==", found, value)
        if found is analysis.OSCILLATES:
            raise Unsure
        return surely(found is (analysis.RISES if target == INFINITY else analysis.FALLS))

    def _converges(self, term, at):
        try:
            self._computed(term, at)
        except Undefined:
            if self.junk is None:
                raise
            return Truth.FALSE
        return Truth.LIKELY

    def value(self, term, at):
        self.work -= 1
        if self.work < 0:
            raise Unsure
        try:
            return self._computed(term, at)
        except Undefined:
            if self.junk is None:
                raise
            return self.junk

    def _computed(self, term, at):
        op, args, label = term
        if op == "number":
            return literal(label)
        if op == "symbol":
            if label not in at:
                raise Undefined
            return at[label]
        if op in real.FOLDS:
            return reduce(real.FOLDS[op], self._values(args, at))
        if op == "/" and self.junk is not None:  # inside a proof, a/b is a*b^-1
            numerator, denominator = self._values(args, at)
            is_zero = real.sign(denominator) == 0
            return real.multiply(numerator, self.junk if is_zero else real.reciprocal(denominator))
        if f"{op}()" in at and len(args) == 1:
            return at[f"{op}()"](self.value(args[0], at))
        if op in real.FUNCTIONS:
            return real.FUNCTIONS[op](*self._values(args, at))
        if op in STATEMENTS:
            return Fraction(self._decided(term, at))
        if op in GATES:
            return Fraction(GATES[op]([self._bit(arg, at) for arg in args]))
        match op:
            case "if":
                return self.value(args[1] if self._decided(args[0], at) else args[2], at)
            case "atleast":
                needed, working = self.value(args[0], at), sum(self._bit(arg, at) for arg in args[1:])
                return Fraction(real.sign(real.subtract(Fraction(working), needed)) >= 0)
            case "sum" | "product":
                return self._sum_or_product(term, at)
            case "integral":
                return self._integral(term, at)
            case "diff":
                return analysis.derivative(self._curve(term, at), self.value(args[2], at))
            case "limit" | "limit_above" | "limit_below":
                return self._limit(term, at)
            case "least":
                return self._least(term, at)
            case "root":
                return self._root(term, at)
            case "oo":
                raise Undefined
        raise Unsure  # a function that is new to the language

    def _values(self, terms, at):
        """One that is undefined decides, even after one that is unsure."""
        values = []
        for term in terms:
            with suppress(Unsure):
                values.append(self.value(term, at))
        if len(values) < len(terms):
            raise Unsure
        return values

    def _decided(self, statement, at):
        truth = self.truth(statement, at)
        if truth in (Truth.LIKELY, Truth.UNLIKELY):
            raise Unsure
        return truth is Truth.TRUE

    def _bit(self, term, at):
        x = self.value(term, at)
        if real.whole(x) not in (0, 1):
            raise Undefined
        return x == 1

    def _body(self, binder, at):
        body, variable = binder.args[:2]
        return lambda x: self.value(body, at | {variable.label: x})

    def _curve(self, binder, at):
        """The body as a function for `analysis`, whose estimates huge or tiny constants would mislead."""
        body, variable = binder.args[:2]
        outside = at.keys() - {variable.label}
        pending = [body]
        while pending:
            part = pending.pop()
            if part in INFINITIES:
                continue
            if not free_names(part) <= outside:
                pending += part.args
                continue
            with suppress(Undefined):
                constant = self.value(part, at)
                if real.largest(constant) > 1e6 or 0 < real.largest(constant) < 1e-4:
                    raise Unsure
        return self._body(binder, at)

    def _sum_or_product(self, term, at):
        f, span = self._body(term, at), self.span(Range(*term.args[2:]), at)
        first, last = (None if end is None else real.whole(end) for end in (span.low, span.high))
        if first is not None and last is not None and last - first < LONGEST_RANGE:
            parts = (f(Fraction(k)) for k in range(first, last + 1))
            return reduce(real.add, parts, ZERO) if term.op == "sum" else reduce(real.multiply, parts, ONE)
        if first is None or term.op == "product":
            raise Unsure
        return analysis.long_sum(self._curve(term, at), first, last)

    def _integral(self, term, at):
        f, span = self._curve(term, at), self.span(Range(*term.args[2:], "()"), at)
        low, high = span.low, span.high
        if low is None:
            raise Unsure
        if any(real.largest(end) > 100 for end in (low, high) if end is not None):
            raise Unsure
        length = None if high is None else real.subtract(high, low)
        if length is not None and real.sign(length) == 0:
            return ZERO
        if length is not None and real.sign(length) < 0:
            span = Span(high, low, "()")
        for x in span.some_members():  # poles lie at round numbers, which the rule would miss
            f(x)
        if length is None:
            return analysis.area(lambda s: real.divide(f(real.add(low, 1 / s - 1)), s * s), _is_rough(term))
        mean = analysis.area(lambda s: f(real.add(low, real.multiply(length, s))), _is_rough(term))
        return real.multiply(length, mean)

    def _approaches(self, limit, at):
        """The body on each path to the point, as a function of a u that grows."""
        f, point = self._curve(limit, at), limit.args[2]
        if point in INFINITIES:
            return [f if point == INFINITY else lambda u: f(-u)]
        x = self.value(point, at)
        return [lambda u, side=side: f(real.add(x, side / u)) for side in LIMITS[limit.op]]

    def _limit(self, term, at):
        sides = [analysis.limit(path) for path in self._approaches(term, at)]
        if compare("==", sides[0], sides[-1]) is Truth.FALSE:
            raise Undefined
        return real.hull(*sides)

    def _least(self, term, at):
        condition, variable, start = term.args
        first = real.whole(self.value(start, at))
        tried = [Fraction(n) for n in range(first, first + 20)]
        found = [n for n in tried if self._decided(condition, at | {variable.label: n})]
        if found:
            return found[0]
        if self.truth(condition, at | {variable.label: Span(tried[-1], None).hull()}) is Truth.FALSE:
            raise Undefined
        raise Unsure

    def _root(self, term, at):
        """Any zero will do: if there is another, the term is undefined, and so has no right value."""
        f, span = self._body(term, at), self.span(Range(*term.args[2:], "[]"), at)
        signs = {x: real.signs(f(x)) for x in sorted(span.some_members())}
        zeros = [x for x in signs if signs[x] == {0}]
        if len(zeros) == 1:
            return zeros[0]
        if zeros or span.all_members() == []:
            raise Undefined
        for left, right in pairwise(signs):
            if {*signs[left], *signs[right]} == {-1, 1} and not _is_rough(term):
                return analysis.zero(f, left, right)
        raise Unsure if 0 in real.signs(f(span.hull())) else Undefined


def _is_rough(binder):
    """Whether the body may jump, have a kink or oscillate."""
    body, variable = binder.args[:2]
    return any(part.op not in _SMOOTH and variable.label in free_names(part) for part in subterms(body))
