"""A formula's value and a statement's truth at one point, straight from the meaning of each operator."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, reduce
from random import Random
from typing import Any, NamedTuple

from symbolic.cross_check import analysis, numbers, points
from symbolic.cross_check.numbers import Doubt, Number, Undefined, mp
from symbolic.functions.catalogue import function_of
from symbolic.functions.record import Function, in_library
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, Term, apply, free_names, number, postorder, symbol
from symbolic.language.tokens import read_decimal

# Two inexact values count as equal only if they are known to so many digits.
EQUAL_DIGITS = 12

_SIGNS = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}
_CONNECTIVES = {"true", "false", "not", "and", "or", "implies", "iff", "forall", "exists"}
_STATEMENTS = {*_SIGNS, *_CONNECTIVES, "integer", "rounds_to", "converges", "tends"}
_SIDES = {"limit": (1, -1), "limit_above": (1,), "limit_below": (-1,)}
_MOST_ENUMERATED, _SAMPLES, _MOST_LANDMARKS = 500, 12, 6


class Truth(NamedTuple):
    """It is not sure if it takes nearly equal values for equal, or some points of a range for all."""

    holds: bool
    is_sure: bool = True

    def __invert__(self) -> Truth:
        return Truth(not self.holds, self.is_sure)


class Exhausted(Doubt):
    pass


@dataclass
class Budget:
    """Work is counted in operations, so that the opinion does not depend on the machine's speed."""

    operations: int

    def spend(self) -> None:
        self.operations -= 1
        if self.operations < 0:
            raise Exhausted("it is too much work for mpmath")


@dataclass
class Point:
    """Values for symbols, and for each arbitrary function its parameters and a formula."""

    values: Mapping[str, Number]
    functions: Mapping[str, tuple[tuple[str, ...], Term]]
    budget: Budget
    # Under a binder: the point outside it, and the variable that it binds.
    outer: Point | None = None
    variable: str = ""
    _known: dict[tuple[Term, int], Number] = field(default_factory=dict)

    def value(self, term: Term) -> Number:
        if term.is_number:
            return term.value
        if term.is_symbol:
            if term.name not in self.values:
                raise Doubt(f"{term} has no value")
            return self.values[term.name]
        if self.outer is not None and self.variable not in free_names(term):
            return self.outer.value(term)
        key = (term, mp.prec)
        if key not in self._known:
            self.budget.spend()
            self._known[key] = self._value(term)
        return self._known[key]

    def where(self, variable: Term, value: Number) -> Point:
        return Point({**self.values, variable.name: value}, self.functions, self.budget, self, variable.name)

    def _value(self, term: Term) -> Number:
        op, args = term.op, term.args
        if term is INFINITY:
            return numbers.infinity(1)
        if op in _STATEMENTS:
            return Fraction(self._surely(term))
        if op == "if":
            return self.value(args[1] if self._surely(args[0]) else args[2])
        if op in ("sum", "product"):
            return self._over_whole_numbers(term)
        if op == "least":
            return self._least(term)
        if op in ("integral", "diff", "root", *_SIDES):
            try:
                return self._by_analysis(term)
            except Undefined:  # at a point of mpmath's choosing, which need not matter
                raise Doubt(f"mpmath meets an undefined value inside the {op}") from None
        values = [self.value(arg) for arg in args]
        if op in self.functions and (term.name or not function_of(term)):
            return self._arbitrary(op, values)
        if function := function_of(term):
            return self._built_in(function, values)
        return _operated(op, values)

    def _arbitrary(self, name: str, values: list[Number]) -> Number:
        parameters, formula = self.functions[name]
        if len(parameters) < len(values):
            weighted = (numbers.multiply(Fraction(1, place), x) for place, x in enumerate(values, 1))
            values = [reduce(numbers.add, weighted)]
        given = {**self.values, **dict(zip(parameters, values, strict=True))}
        return Point(given, self.functions, self.budget).value(formula)

    def _built_in(self, function: Function, values: list[Number]) -> Number:
        if function.defaults:
            values += map(self.value, function.completed([INFINITY] * len(values))[len(values) :])
        inside = Point(dict(zip(function.parameters, values, strict=False)), {}, self.budget)
        for condition, requirement in zip(_conditions(function), function.domain, strict=True):
            if not inside._surely(condition):
                raise Undefined(requirement.reason)
        exact = [x for x in values if isinstance(x, Fraction)]
        if len(exact) == len(values):
            if function.rational and (result := function.rational(*exact)) is not None:
                return Fraction(result)
            if (known := function.value([number(x) for x in exact])) is not None and known.is_number:
                return known.value
        if (computed := in_library(function.mpmath, mp)) is None:
            if not function.definition:
                raise Doubt(f"mpmath has no {function.name}")
            return inside.value(function.at(function.definition, [symbol(p) for p in function.parameters]))
        if function.regularity == "steps":
            nearest = numbers.Inexact(mp.nint(numbers.inexact(values[0]).value), mp.zero)
            numbers.sure_sign(numbers.subtract(values[0], nearest))
            return Fraction(int(numbers.applied(computed, values).value))
        return numbers.applied(computed, values, both_ways=function.is_piecewise)

    def _body(self, binder: Term) -> analysis.Function:
        return lambda x: self.where(binder.args[1], x).value(binder.args[0])

    def _over_whole_numbers(self, term: Term) -> Number:
        f, lower, upper = self._body(term), self.value(term.args[2]), self.value(term.args[3])
        if numbers.is_infinite(lower):
            raise Doubt(f"mpmath is not asked for a {term.op} from -oo")
        first = numbers.whole(lower)
        if not numbers.is_infinite(upper):
            combine, empty = (numbers.add, 0) if term.op == "sum" else (numbers.multiply, 1)
            result: Number = Fraction(empty)
            for index in range(first, numbers.whole(upper) + 1):
                self.budget.spend()
                result = combine(result, f(Fraction(index)))
            return result
        if term.op == "sum":
            return analysis.series(f, first)
        logarithm = analysis.series(lambda k: numbers.applied(mp.ln, [f(k)]), first)
        return numbers.applied(mp.exp, [logarithm])

    def _least(self, term: Term) -> Number:
        condition, variable, start = term.args
        index = Fraction(numbers.whole(self.value(start)))
        while not self.where(variable, index)._surely(condition):
            index += 1
        return index

    def _by_analysis(self, term: Term) -> Number:
        f, ends = self._body(term), [self.value(arg) for arg in term.args[2:]]
        if term.op == "integral":
            return analysis.integral(f, ends[0], ends[1], self._landmarks(term))
        if term.op == "root":
            return analysis.root(f, ends[0], ends[1])
        if term.op == "diff":
            return analysis.derivative(f, ends[0])
        return self._limit(f, ends[0], _SIDES[term.op])

    def _limit(self, f: analysis.Function, point: Number, sides: tuple[int, ...]) -> Number:
        if numbers.is_infinite(point):
            side = -numbers.sure_sign(point)
            try:
                return analysis.limit(f, point, side)
            except Undefined:  # as a sequence is, between the whole numbers
                return analysis.limit(f, point, side, is_whole=True)
        first, *others = (analysis.limit(f, point, side) for side in sides)
        if any(numbers.order(first, other, EQUAL_DIGITS) for other in others):
            raise Doubt("mpmath finds different limits on the two sides")
        return first

    def _landmarks(self, integral: Term) -> Iterator[Any]:
        """The zeros of the integrand's linear parts, and where those reach 1: kinks, peaks and scales."""
        body, variable = integral.args[:2]
        found: dict[Any, None] = {}
        for part in _linear_parts(body, variable):
            if free_names(part) <= {*self.values, variable.name}:
                at_0, at_1 = (self.where(variable, Fraction(x)).value(part) for x in (0, 1))
                if numbers.sign(slope := numbers.subtract(at_1, at_0)):
                    place = numbers.divide(
                        numbers.negative(at_0) if numbers.sign(at_0) else Fraction(1), slope
                    )
                    found[numbers.inexact(place).value if numbers.sign(at_0) else _scale(place)] = None
        return iter([mp.zero, *list(found)[:_MOST_LANDMARKS]])

    def _surely(self, statement: Term) -> bool:
        truth = self.truth(statement)
        if not truth.is_sure:
            raise Doubt("mpmath cannot decide a condition")
        return truth.holds

    def truth(self, statement: Term) -> Truth:
        self.budget.spend()
        op, args = statement.op, statement.args
        match op:
            case "true" | "false":
                return Truth(op == "true")
            case "not":
                return ~self.truth(args[0])
            case "and":
                return _all(map(self.truth, args))
            case "or":
                return ~_all(~self.truth(arg) for arg in args)
            case "implies":
                return ~_all(map(self.truth, (args[0], apply("not", args[1]))))
            case "iff":
                left, right = map(self.truth, args)
                return Truth(left.holds == right.holds, left.is_sure and right.is_sure)
            case "forall" | "exists":
                return self._quantified(statement)
            case "if":
                return self.truth(args[1] if self._surely(args[0]) else args[2])
            case "integer":
                return _is_whole(self.value(args[0]))
            case "rounds_to":
                unit = read_decimal(args[1].name.lstrip("-"))[1] if args[1].name else Fraction(1)
                x, centre = self.value(args[0]), args[1].value
                return _all(map(_compared, ("<=", ">="), (x, x), (centre + unit / 2, centre - unit / 2)))
            case "converges":
                return Truth(not numbers.is_infinite(self.value(args[0])), is_sure=False)
            case "tends":
                reached = self._limit(self._body(statement), numbers.infinity(1), ())
                return _compared("==", reached, self.value(args[2]))
        if op in _SIGNS:
            return _compared(op, self.value(args[0]), self.value(args[1]))
        return _compared("!=", self.value(statement), Fraction(0))  # a structure

    def _quantified(self, statement: Term) -> Truth:
        body, variable = statement.args[:2]
        members, are_all = self._members(Range.of(statement))
        truths = (self.where(variable, member).truth(body) for member in members)
        is_universal = statement.op == "forall"
        every = _all(truth if is_universal else ~truth for truth in truths)
        if every.holds and not are_all:
            every = Truth(True, is_sure=False)
        return every if is_universal else ~every

    def _members(self, over: Range) -> tuple[list[Number], bool]:
        """Values in the range, and whether those are all that it has."""
        lower, upper = self.value(over.lower), self.value(over.upper)
        if over.integer:
            first, last = points.whole_ends(lower, upper, over.brackets)
            if first is not None and last is not None and last - first < _MOST_ENUMERATED:
                return [Fraction(index) for index in range(first, last + 1)], True
        random = Random(0)
        drawn = (points.member(lower, upper, over, random) for _ in range(_SAMPLES))
        return list(dict.fromkeys(member for member in drawn if member is not None)), False


def _all(truths: Iterable[Truth]) -> Truth:
    """From left to right: a part guards those after it, which need be defined only if it holds."""
    is_sure = True
    try:
        for truth in truths:
            if not truth.holds:
                return truth
            is_sure = is_sure and truth.is_sure
    except Undefined:
        if is_sure:
            raise
        raise Doubt("mpmath cannot decide a condition") from None
    return Truth(True, is_sure)


def _compared(relation: str, left: Number, right: Number) -> Truth:
    found = numbers.order(left, right, EQUAL_DIGITS)
    return Truth((found or 0) in _SIGNS[relation], found is not None)


def _is_whole(x: Number) -> Truth:
    if isinstance(x, Fraction):
        return Truth(x.denominator == 1)
    return _compared("==", x, numbers.Inexact(mp.nint(x.value), mp.zero))


def _operated(op: str, values: list[Number]) -> Number:
    match op:
        case "+":
            return reduce(numbers.add, values)
        case "*":
            return reduce(numbers.multiply, values)
        case "-":
            return numbers.negative(values[0])
        case "/":
            return numbers.divide(*values)
        case "^":
            return numbers.power(*values)
        case "&" | "series":
            return Fraction(all(map(numbers.whole, values)))
        case "|" | "parallel":
            return Fraction(any(map(numbers.whole, values)))
        case "~":
            return Fraction(1 - numbers.whole(values[0]))
        case "xor":
            return Fraction(sum(map(numbers.whole, values)) % 2)
        case "atleast":
            return Fraction(sum(map(numbers.whole, values[1:])) >= numbers.whole(values[0]))
    raise Doubt(f"mpmath has no {op}")


def _scale(place: Number) -> Any:
    """A power of 64 near the place. Quadrature copes with what is left, and each cut costs time."""
    return mp.ldexp(1, 6 * round(mp.mag(numbers.inexact(place).value) / 6))


@cache
def _conditions(function: Function) -> tuple[Term, ...]:
    return function.conditions([symbol(name) for name in function.parameters])


def _linear_parts(body: Term, variable: Term) -> Iterator[Term]:
    """The largest subterms that are linear in the variable, with the two sides of a switch subtracted."""
    degrees: dict[Term, int] = {}
    for term in postorder(body):
        inner = [degrees[arg] for arg in term.args]
        if variable.name not in free_names(term):
            degrees[term] = 0
        elif term is variable:
            degrees[term] = 1
        elif term.op in ("+", "-") or (term.op == "/" and inner[1] == 0):
            degrees[term] = max(inner)
        else:
            degrees[term] = sum(inner) if term.op == "*" else 2
        if degrees[term] > 1:
            function = function_of(term)
            is_switch = term.op in _SIGNS or (function is not None and function.is_piecewise)
            if is_switch and len(inner) == 2 and max(inner) == 1:
                yield term.args[0] - term.args[1]
            else:
                yield from (arg for arg in term.args if degrees[arg] == 1)
