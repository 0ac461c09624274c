"""What a formula means at a point, as docs/trust.md and docs/language.md define it."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import reduce

from tests.symbolic.checker.generator import analysis, binders, special
from tests.symbolic.checker.generator import arithmetic as real
from tests.symbolic.checker.generator.arithmetic import ONE, Undefined, Unsure
from tests.symbolic.checker.generator.syntax import (
    INFINITIES,
    INFINITY,
    LIMITS,
    MINUS_INFINITY,
    QUANTIFIERS,
    Range,
    literal,
)
from tests.symbolic.checker.generator.truth import SIGNS, Span, Truth, compare, surely

FUNCTIONS = real.FUNCTIONS | special.FUNCTIONS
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
                return self._tends(binders.curve(self, statement, at), args[2], at)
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
            return min(self._tends(path, right, at) for path in binders.approaches(self, left, at))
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
        if op in FUNCTIONS:
            return FUNCTIONS[op](*self._values(args, at))
        if op in binders.VALUES:
            return binders.VALUES[op](self, term, at)
        if op in STATEMENTS:
            return Fraction(self.decided(term, at))
        if op in GATES:
            return Fraction(GATES[op]([self._bit(arg, at) for arg in args]))
        match op:
            case "if":
                return self.value(args[1] if self.decided(args[0], at) else args[2], at)
            case "atleast":
                needed, working = self.value(args[0], at), sum(self._bit(arg, at) for arg in args[1:])
                return Fraction(real.sign(real.subtract(Fraction(working), needed)) >= 0)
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

    def decided(self, statement, at):
        truth = self.truth(statement, at)
        if truth in (Truth.LIKELY, Truth.UNLIKELY):
            raise Unsure
        return truth is Truth.TRUE

    def _bit(self, term, at):
        x = self.value(term, at)
        if real.whole(x) not in (0, 1):
            raise Undefined
        return x == 1
