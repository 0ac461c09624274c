"""The value of a term at a point, at Arb's current precision."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import Any

from flint import arb, ctx, fmpq

from symbolic.errors import InputError, LimitError
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import BINDERS, INFINITY, Term, apply, free_names, number, substitute
from symbolic.language.tokens import read_decimal
from symbolic.numerics.infinities import with_infinity
from symbolic.numerics.operations import operation_of
from symbolic.numerics.reals import (
    MAX_EXACT_BITS,
    Imprecise,
    Real,
    Value,
    binary_exponent,
    excerpt,
    to_fmpq,
    to_fraction,
    too_large,
)

MAX_TERMS = 1_000_000
SHORT_SERIES = 2000  # terms, up to which adding them is quicker than looking for a closed form
_EXACT_BITS_IN_ALL = 2 * 10**8

COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
CONNECTIVES: dict[str, Callable[[Sequence[bool]], bool]] = {
    "and": all,
    "or": any,
    "not": lambda truths: not truths[0],
    "implies": lambda truths: not truths[0] or truths[1],
    "iff": lambda truths: truths[0] == truths[1],
}
# A structure is 1 when it works and 0 when it does not.
_STRUCTURES: dict[str, Callable[[Sequence[bool]], bool]] = {
    **dict.fromkeys(("&", "series"), all),
    **dict.fromkeys(("|", "parallel"), any),
    "~": lambda states: not states[0],
    "xor": lambda states: states[0] != states[1],
}
_CONSTANTS: dict[str, Value] = {"true": True, "false": False, "oo": inf}
# The truth of an argument that settles the whole, so that later arguments need not be defined.
_DECISIVE = {"and": False, "or": True, "implies": False}


class Evaluator:
    """Rationals stay exact up to `exact_bits` and then turn into balls.

    It uses arithmetic alone. `FullEvaluator` adds what needs algebra or the calculus.
    """

    def __init__(self, values: Mapping[str, Real], exact_bits: int, outer: Evaluator | None = None) -> None:
        self.values, self.exact_bits, self.outer = values, exact_bits, outer
        self.known: dict[Term, Value] = {}
        self.terms_spent = 0

    def bind(self, variable: Term, value: Real, exact_bits: int | None = None) -> Evaluator:
        return type(self)({variable.name: value}, exact_bits or self.exact_bits, self)

    def afresh(self) -> Evaluator:
        """The same point with no stored values, for use at a higher precision."""
        return type(self)(self.values, self.exact_bits, self.outer and self.outer.afresh())

    def value(self, root: Term) -> Value:
        known, outer, stack = self.known, self.outer, [root]
        while stack:
            term = stack.pop()
            if term in known:
                continue
            if outer and free_names(term).isdisjoint(self.values):
                known[term] = outer.value(term)
            elif missing := self._missing(term):
                stack += (term, *reversed(missing))
            else:
                known[term] = self._compute(term)
        return known[root]

    def truth(self, term: Term) -> bool:
        value = self.value(term)
        if isinstance(value, bool) or (isinstance(value, fmpq) and value in (0, 1)):
            return bool(value)
        raise InputError(f"{excerpt(term)} is neither a condition nor a state, 0 or 1")

    def extended(self, term: Term) -> Real | float:
        """A number, which may be infinite."""
        value = self.known[term] if term in self.known else self.value(term)
        if isinstance(value, bool):
            mend = "Write if(condition, 1, 0) to count it."
            raise InputError(f"{excerpt(term)} is a condition, where a number is needed", mend=mend)
        return value

    def real(self, term: Term) -> Real:
        value = self.extended(term)
        if isinstance(value, float):
            raise InputError(f"{excerpt(term)} is infinite, where a finite number is needed")
        return value

    def sign(self, term: Term, value: Real | float) -> int:
        """The sign of a term with this value."""
        if value > 0 or value < 0:
            return 1 if value > 0 else -1
        return 0 if value == 0 else self.tied_sign(term)

    def tied_sign(self, term: Term) -> int:
        """Of a term whose ball holds zero."""
        raise Imprecise

    def binder(self, term: Term) -> Value:
        """Of a sum, an integral or the like."""
        if term.op in ("sum", "product"):
            first, last = (self.whole(end, self.real(end)) for end in term.args[2:])
            if first is not None and last is not None and last - first < SHORT_SERIES:
                return self.series(term, first, last)
        raise LimitError(f"{excerpt(term)} takes more than arithmetic")

    def series(self, term: Term, first: int, last: int) -> Real:
        """A sum or a product, combined in halves so that exact values stay short for as long as they can."""
        body, k = term.args[:2]
        if last < first:
            return fmpq(int(term.op == "product"))
        self.spend(term, last - first + 1)
        combine = operator.add if term.op == "sum" else operator.mul
        exact_bits = min(self.exact_bits, max(_EXACT_BITS_IN_ALL // (last - first + 1), 16 * ctx.prec))

        def over(lower: int, upper: int) -> Real:
            if lower == upper:
                return self.bind(k, fmpq(lower), exact_bits).real(body)
            middle = (lower + upper) // 2
            return self.fit(combine(over(lower, middle), over(middle + 1, upper)))

        return over(first, last)

    def whole(self, term: Term, value: Real) -> int | None:
        """The value, if it is a whole number."""
        if isinstance(value, fmpq):
            return int(value.p) if value.q == 1 else None
        if binary_exponent(value) > MAX_EXACT_BITS:
            raise too_large(term)
        nearest = self.nearest_whole(value)
        return None if self.sign(term - nearest, value - nearest) else nearest

    def nearest_whole(self, ball: arb) -> int:
        if not ball.rad() < 0.25:
            raise Imprecise
        return 0 if abs(ball) < 0.5 else round(to_fraction(ball))

    def fit(self, value: Real) -> Real:
        return arb(value) if isinstance(value, fmpq) and value.height_bits() > self.exact_bits else value

    def closed(self, term: Term) -> Term:
        """The term with numbers for those of its symbols whose values are exact."""
        exact = {name: to_fraction(value) for name, value in self.values.items() if isinstance(value, fmpq)}
        term = substitute(term, exact) if exact else term
        if self.outer is None or not free_names(term).isdisjoint(self.values):
            return term
        return self.outer.closed(term)

    def spend(self, term: Term, count: int) -> None:
        """Account for the terms of a sum or the like. Nested sums share one budget."""
        if self.outer:
            return self.outer.spend(term, count)
        self.terms_spent += count
        if self.terms_spent > MAX_TERMS:
            raise LimitError(f"{excerpt(term)} takes more than the limit of {MAX_TERMS:,} terms")
        return None

    def _missing(self, term: Term) -> list[Term]:
        """The arguments to evaluate next."""
        op, args, known = term.op, term.args, self.known
        if op in BINDERS or op == "converges":
            return []
        if op == "if":
            needed = args[2 - self.truth(args[0])] if args[0] in known else args[0]
            return [] if needed in known else [needed]
        if op in _DECISIVE:
            for arg in args:
                if arg not in known:
                    return [arg]
                if self.truth(arg) == _DECISIVE[op]:
                    break
            return []
        is_known = operation_of(term) or op in COMPARISONS or op in CONNECTIVES or op in _STRUCTURES
        return [arg for arg in args if arg not in known] if is_known else []

    def _compute(self, term: Term) -> Value:
        op, args = term.op, term.args
        if operation := operation_of(term):
            return self._operate(term, operation)
        if term.is_number:
            return to_fmpq(term.value)
        if term.is_symbol:
            if term.name not in self.values:
                raise InputError(f"{term} has no value, so there is no number to compute")
            return self.values[term.name]
        if op in _CONSTANTS:
            return _CONSTANTS[op]
        if op == "if":
            return self.known[args[2 - self.truth(args[0])]]
        if op in BINDERS or op == "converges":
            return self.binder(term)
        if op in _STRUCTURES:
            return fmpq(int(_STRUCTURES[op](list(map(self.truth, args)))))
        if op == "atleast":
            return fmpq(int(self.truth(apply("<=", args[0], sum(map(self.truth, args[1:]))))))
        return self._decide(term)

    def _operate(self, term: Term, operation: Callable[..., Real]) -> Value:
        values = [self.extended(arg) for arg in term.args]
        finite = [value for value in values if not isinstance(value, float)]
        if len(finite) < len(values):
            if term.op in ("min", "max"):
                winner = inf if term.op == "max" else -inf
                if any(isinstance(value, float) and value == winner for value in values):
                    return winner
                return operation(self, term, *finite) if finite else -winner
            if (function := function_of(term)) and (limit := function.limit(_as_points(term, values))):
                return self.value(limit)
            return with_infinity(term, values, list(map(self.sign, term.args, values)))
        result = operation(self, term, *finite)
        if isinstance(result, arb) and not result.is_finite():
            raise Imprecise
        return result

    def _decide(self, term: Term) -> bool:
        op, args = term.op, term.args
        if op in ("==", "!=") and isinstance(self.known[args[0]], bool):
            return COMPARISONS[op](self.truth(args[0]), self.truth(args[1]))
        if op in COMPARISONS:
            left, right = map(self.extended, args)
            if isinstance(left, float) or isinstance(right, float):
                return COMPARISONS[op](*(x if isinstance(x, float) else 0 for x in (left, right)))
            gap = left - right
            return COMPARISONS[op](self.sign(apply("+", args[0], apply("-", args[1])), gap), 0)
        if op in CONNECTIVES:
            return CONNECTIVES[op]([self.truth(arg) for arg in args if arg in self.known])
        if op == "integer":
            return self.whole(args[0], self.real(args[0])) is not None
        if op == "rounds_to":
            unit = read_decimal(args[1].name)[1] if args[1].name else 1
            return self.truth(apply("<=", 2 * apply("abs", args[0] - args[1]), number(unit)))
        raise InputError(f"{op} is not a function with a known value, in {excerpt(term)}")


def _as_points(call: Term, values: Sequence[Real | float]) -> list[Term]:
    """The arguments of a call, with `oo` or `-oo` for those whose values are infinite."""
    pairs = zip(call.args, values, strict=True)
    return [(INFINITY if x > 0 else -INFINITY) if isinstance(x, float) else arg for arg, x in pairs]
