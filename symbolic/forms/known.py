"""What is known of some symbols, and what that shows at a glance: a term's signs, and whether it is whole.

The answers are safe, not sharp: every sign that the term takes where it is defined is listed.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

from symbolic.errors import RelproofError
from symbolic.forms import signs as rules
from symbolic.forms.quotients import (
    TooComplex,
    as_quotient,
    factored_as_written,
    polynomial_term,
    slope_and_offset,
)
from symbolic.forms.signs import ANY, NEGATIVE, NIL, NON_NEGATIVE, OF_RELATION, POSITIVE, Signs
from symbolic.functions.catalogue import function_of
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    INFINITY,
    ONE,
    TRUE,
    Term,
    add,
    apply,
    free_names,
    fresh_symbol,
    postorder,
    symbol,
)
from symbolic.numerics.constants import plain_sign

INFINITIES = (INFINITY, -INFINITY)

_MAX_STEPS = 400  # subterms looked at for one question
_BEYOND = {"(": POSITIVE, ")": POSITIVE, "[": NON_NEGATIVE, "]": NON_NEGATIVE}
_OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", "<=": ">", ">": "<="}


def opposite(condition: Term) -> Term:
    if condition.op in _OPPOSITES:
        return apply(_OPPOSITES[condition.op], *condition.args)
    if condition.op in ("and", "or"):
        return apply("or" if condition.op == "and" else "and", *map(opposite, condition.args))
    return condition.args[0] if condition.op == "not" else apply("not", condition)


class Known:
    """A domain, and relations that are assumed on it. It never changes: `assuming` gives a new one."""

    def __init__(self, domain: Domain | None = None) -> None:
        self.domain: Domain = domain or {}
        self._narrowed: dict[str, list[Range]] = {}  # further ranges in which a symbol lies
        self._assumed: dict[Term, Signs] = {}  # by the term's `_primitive_part`
        self._signs: dict[Term, Signs] = {}
        self._steps = self._depth = 0

    def signs(self, term: Term) -> Signs:
        if term.is_number:
            return frozenset({(term.value > 0) - (term.value < 0)})
        if term in self._signs:
            return self._signs[term]
        self._steps = self._steps + 1 if self._depth else 0
        if self._steps >= _MAX_STEPS:
            return ANY
        self._signs[term] = ANY  # what a circular question is told
        self._depth += 1
        try:
            with suppress(TooComplex, RelproofError, RecursionError):
                self._signs[term] = self._numerically(term) or self._by_shape(term) or ANY
                self._signs[term] = self._signs[term] & self._by_assumption(term) or self._signs[term]
        finally:
            self._depth -= 1
        is_cut_short = self._depth and self._steps >= _MAX_STEPS
        return self._signs.pop(term) if is_cut_short else self._signs[term]

    def is_whole(self, term: Term) -> bool:
        if term.is_number:
            return term.value.denominator == 1
        if term.is_symbol:
            return term.name in self.domain and self.domain[term.name].integer
        if term.op == "^":
            return all(map(self.is_whole, term.args)) and self.signs(term.args[1]) <= NON_NEGATIVE
        if term.op in ("+", "-", "*", "min", "max", "abs", "binomial"):
            return all(map(self.is_whole, term.args))
        function = function_of(term)
        return function.range.integer if function else term.op == "least"

    def holds(self, condition: Term) -> bool | None:
        """Whether a condition holds throughout or fails throughout. None if neither is seen."""
        op, args = condition.op, condition.args
        if condition in (TRUE, FALSE):
            return condition is TRUE
        if op in ("and", "or"):
            decisive, truths = op == "or", set(map(self.holds, args))
            return decisive if decisive in truths else None if None in truths else not decisive
        if op == "not":
            return None if (truth := self.holds(args[0])) is None else not truth
        if op == "integer":
            return True if self.is_whole(args[0]) else False if args[0].is_number else None
        if op not in OF_RELATION or any(side in INFINITIES for side in args):
            return None
        possible, wanted = self.signs(args[0] - args[1]), OF_RELATION[op]
        return True if possible <= wanted else False if possible.isdisjoint(wanted) else None

    def fresh(self, stem: str, *terms: Term) -> Term:
        """A symbol of which nothing is known yet, and which is free in none of the terms."""
        ends = (end for over in self.domain.values() for end in (over.lower, over.upper))
        return fresh_symbol(stem, *terms, *map(symbol, self.domain), *ends, *self._assumed)

    def within(self, variable: Term, over: Range) -> Known:
        """With one more symbol, which must be fresh."""
        return self._with_domain({**self.domain, variable.name: over})

    def assuming(self, condition: Term) -> Known:
        """What cannot be used of the condition is left out."""
        op, args = condition.op, condition.args
        if op == "and":
            return reduce(Known.assuming, args, self)
        if op not in OF_RELATION or any(side in INFINITIES for side in args) or self.holds(condition):
            return self
        known = self._with_domain(self.domain)
        with suppress(TooComplex):
            gap = args[0] - args[1]
            known._record(gap, OF_RELATION[op] & self.signs(gap))
        if op in ("<", "<=") and args[0].op == "abs":
            (inner,) = args[0].args
            return known.assuming(apply("and", apply(op, inner, args[1]), apply(op, -inner, args[1])))
        return known

    def _with_domain(self, domain: Domain) -> Known:
        known = Known(domain)
        known._narrowed, known._assumed = dict(self._narrowed), dict(self._assumed)
        return known

    def _record(self, gap: Term, possible: Signs) -> None:
        key, direction = _primitive_part(gap)
        self._assumed[key] = possible if direction > 0 else rules.of_negation(possible)
        for name, slope, offset in self._as_line(gap):
            if slope.is_number:
                self._narrow(name, -offset / slope, rules.of_product(possible, self.signs(slope)))
                break
        self._signs.clear()

    def _narrow(self, name: str, root: Term, possible: Signs) -> None:
        """Record the signs of the symbol less the root."""
        ranges = self._ranges(name)
        lower, upper, brackets, integer = ranges[-1]
        opening, closing = brackets[0], brackets[1]
        if -1 not in possible:
            lower, opening = root, "[" if 0 in possible else "("
        if 1 not in possible:
            upper, closing = root, "]" if 0 in possible else ")"
        self._narrowed[name] = [*ranges[1:], Range(lower, upper, opening + closing, integer)]

    def _ranges(self, name: str) -> list[Range]:
        return [self.domain.get(name, Range()), *self._narrowed.get(name, ())]

    def _by_assumption(self, term: Term) -> Signs:
        if not self._assumed or len(self._signs[term]) == 1:
            return ANY
        key, direction = _primitive_part(term)
        possible = self._assumed.get(key, ANY)
        return possible if direction > 0 else rules.of_negation(possible)

    def _numerically(self, term: Term) -> Signs | None:
        if free_names(term) or any(part.op in BINDERS or part is INFINITY for part in postorder(term)):
            return None
        sign = plain_sign(term)
        return None if sign is None else frozenset({sign})

    def _by_shape(self, term: Term) -> Signs:
        op, args = term.op, term.args
        if term.is_symbol:
            return self._of_linear(term)
        match op:
            case "oo":
                return POSITIVE
            case "+":
                return self._of_sum(term)
            case "-":
                return rules.of_negation(self.signs(args[0]))
            case "*":
                return reduce(rules.of_product, map(self.signs, args))
            case "/":
                return rules.of_product(self.signs(args[0]), self.signs(args[1]) - NIL)
            case "^":
                return self._of_power(*args)
            case "if":
                if (chosen := self.holds(args[0])) is not None:
                    return self.signs(args[1] if chosen else args[2])
                return self.signs(args[1]) | self.signs(args[2])
            case "min" | "max":
                return reduce(rules.of_minimum if op == "min" else rules.of_maximum, map(self.signs, args))
        return self._of_call(term)

    def _of_call(self, term: Term) -> Signs:
        if (function := function_of(term)) is not None:
            image, alike = function.range, function.same_sign(term.args)
        else:  # a declared function has its range in the domain
            image, alike = self.domain.get(f"{term.op}()", Range()), None
        possible = rules.between(self.signs(image.lower), self.signs(image.upper), image.brackets)
        return possible if alike is None or len(possible) == 1 else possible & self.signs(alike)

    def _of_power(self, base: Term, exponent: Term) -> Signs:
        possible = self.signs(base)
        if exponent.is_number and exponent.value % 2 == 1:
            return possible if exponent.value > 0 else possible - NIL
        result = POSITIVE
        if 0 in possible and 1 in self.signs(exponent):
            result |= NIL
        if -1 in possible and not exponent.is_number:
            result |= NEGATIVE
        return result

    def _of_sum(self, term: Term) -> Signs:
        possible = reduce(rules.of_sum, map(self.signs, term.args))
        for refine in (
            self._against_one,
            self._of_linear,
            self._of_extremum,
            self._of_rounding,
            self._of_factors,
            self._of_quadratic,
        ):
            if len(possible) > 1:
                possible &= refine(term)
        return possible

    def _of_factors(self, term: Term) -> Signs:
        return self.signs(factored_as_written(term))

    def _of_quadratic(self, term: Term) -> Signs:
        """With no real root, it has the sign of its leading coefficient."""
        (top, bottom), atoms = as_quotient(term)
        if len(atoms) != 1 or not bottom.is_one() or top.total_degree() != 2:
            return ANY
        c, b, a = (top[power,] for power in range(3))
        return ANY if b * b >= 4 * a * c else POSITIVE if a > 0 else NEGATIVE

    def _against_one(self, term: Term) -> Signs:
        """exp(x) - 1 has the sign of x, and b^x - 1 that of x*(b - 1) for positive b."""
        if len(term.args) != 2:
            return ANY
        for constant, other in (term.args, term.args[::-1]):
            power = -other if constant.value > 0 else other
            if constant.is_number and abs(constant.value) == 1 and power.op in ("exp", "^"):
                base, exponent = power.args if power.op == "^" else (ONE + ONE, *power.args)
                if self.signs(base) == POSITIVE:
                    return self.signs(apply("*", -constant, base - ONE, exponent))
        return ANY

    def _of_extremum(self, term: Term) -> Signs:
        """r + max(a, b) is the greater of r + a and r + b."""
        for index, part in enumerate(term.args):
            direction, core = (-1, part.args[0]) if part.op == "-" else (1, part)
            if core.op in ("min", "max", "abs"):
                rest = add(*term.args[:index], *term.args[index + 1 :])
                options = (core.args[0], -core.args[0]) if core.op == "abs" else core.args
                is_greatest = (core.op != "min") == (direction > 0)
                each = (self.signs(rest + direction * option) for option in options)
                return reduce(rules.of_maximum if is_greatest else rules.of_minimum, each)
        return ANY

    def _of_rounding(self, term: Term) -> Signs:
        """floor(x) lies in (x - 1, x], and ceil(x) in [x, x + 1)."""
        (top, bottom), atoms = as_quotient(term)
        for atom in atoms if bottom.is_one() else ():
            if atom.op in ("floor", "ceil") and (line := slope_and_offset(top, atoms, atom)):
                (x,) = atom.args
                over = Range(x - 1, x, "(]") if atom.op == "floor" else Range(x, x + 1, "[)")
                return self._along(*line, over)
        return ANY

    def _of_linear(self, term: Term) -> Signs:
        """Eliminate a symbol in which the term is linear, by looking at the ends of its range."""
        for name, slope, offset in self._as_line(term):
            if name in self.domain or name in self._narrowed:
                return ANY.intersection(*(self._along(slope, offset, over) for over in self._ranges(name)))
        return ANY

    def _as_line(self, term: Term) -> Iterator[tuple[str, Term, Term]]:
        """Each symbol in which it is linear, with the slope and the offset, the last declared first."""
        (top, bottom), atoms = as_quotient(term)
        undeclared = sorted(free_names(term) - self.domain.keys())
        for name in (*reversed(list(self.domain)), *undeclared) if bottom.is_one() else ():
            is_only_bare = [atom for atom in atoms if name in free_names(atom)] == [symbol(name)]
            if is_only_bare and (line := slope_and_offset(top, atoms, symbol(name))):
                yield name, *line

    def _along(self, slope: Term, offset: Term, over: Range) -> Signs:
        lower, upper, brackets, integer = over
        opening, closing = brackets[0], brackets[1]
        if lower is -INFINITY and upper is INFINITY:
            return ANY
        if integer and opening == "(" and self.is_whole(lower):
            lower, opening = lower + 1, "["
        if integer and closing == ")" and self.is_whole(upper):
            upper, closing = upper - 1, "]"
        at_lower = self.signs(-slope if lower is -INFINITY else offset + slope * lower)
        at_upper = self.signs(slope if upper is INFINITY else offset + slope * upper)
        possible, rise = rules.between(at_lower, at_upper, opening + closing), self.signs(slope)
        if lower is not -INFINITY:  # the symbol exceeds this end, whatever the other is
            possible &= rules.of_sum(at_lower, rules.of_product(rise, _BEYOND[opening]))
        if upper is not INFINITY:
            possible &= rules.of_sum(at_upper, rules.of_product(rules.of_negation(rise), _BEYOND[closing]))
        return possible


def _primitive_part(term: Term) -> tuple[Term, int]:
    """One term for all the rational multiples of this one, and the sign of the multiple."""
    (top, bottom), atoms = as_quotient(term)
    if top.is_zero():
        return polynomial_term(top, atoms), 1
    lead = top.leading_coefficient()
    return polynomial_term(top / lead, atoms) / polynomial_term(bottom, atoms), 1 if lead > 0 else -1
