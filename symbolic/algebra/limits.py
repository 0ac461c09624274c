"""Limits, by continuity, by comparing growth, and by L'Hôpital's rule. What these miss stays unevaluated."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial, reduce
from math import prod

from symbolic.algebra.derivatives import PIECEWISE, derivative
from symbolic.algebra.expansion import expand, is_zero
from symbolic.algebra.exponentials import modes
from symbolic.algebra.quotients import TooComplex, as_quotient
from symbolic.algebra.signs import POSITIVE, bound, holds, is_whole, signs
from symbolic.algebra.tidying import folded, shortest, size
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import (
    INFINITY,
    ONE,
    RELATIONS,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    multiply,
    number,
    substitute,
)

_MAX_RULES = 14  # uses of L'Hôpital's rule and the like, in one limit
_MAX_SIZE = 3000
_INFINITE = {INFINITY: 1, -INFINITY: -1}
_AT_INFINITY = {
    **dict.fromkeys(("log", "sqrt"), (None, INFINITY)),
    **dict.fromkeys(("erf", "tanh"), (-ONE, ONE)),
    "exp": (ZERO, INFINITY),
    "sinh": (-INFINITY, INFINITY),
    "cosh": (INFINITY, INFINITY),
    "atan": (-apply("pi") / 2, apply("pi") / 2),
}


class _Unknown(ArithmeticError):
    pass


def paths(term: Term) -> list[Callable[[Term], Term]]:
    """For each side that the limit asks for, the way to its point as a positive h falls to zero."""
    point = term.args[2]
    if point in _INFINITE:
        return [lambda h: _INFINITE[point] / h]
    sides = {"limit_above": [1], "limit_below": [-1]}.get(term.op, [1, -1])
    return [partial(lambda side, h: point + side * h, side) for side in sides]


def one_sided_limits(term: Term, domain: Domain) -> list[Term | None]:
    """The limit from each side that the term asks for."""
    body, h, inside = bound(term, Range(ZERO, INFINITY), domain)
    return [_from_above(substitute(body, {h.name: path(h)}), h, inside) for path in paths(term)]


def closed_limit(term: Term, domain: Domain) -> Term | None:
    first, *others = one_sided_limits(term, domain)
    if first is None:
        return None
    return (
        first if all(side is first or (side and is_zero(side - first, domain)) for side in others) else None
    )


def _from_above(term: Term, h: Term, domain: Domain) -> Term | None:
    for at_infinity in (False, True):
        with suppress(_Unknown, TooComplex, RecursionError):
            approach = _Approach(h, domain, at_infinity)
            return approach.limit(substitute(term, {h.name: 1 / h}) if at_infinity else term)
    return None


class _Approach:
    """A positive variable on its way to zero or to infinity."""

    def __init__(self, variable: Term, domain: Domain, at_infinity: bool) -> None:
        self.variable, self.domain, self.at_infinity = variable, domain, at_infinity
        self.rules_used = 0
        self.known: dict[Term, Term] = {variable: INFINITY if at_infinity else ZERO}

    def limit(self, term: Term) -> Term:
        if not self._varies(term):
            return term
        if term not in self.known:
            value = self._limit(term)
            is_nil = value not in _INFINITE and is_zero(value, self.domain)
            self.known[term] = ZERO if is_nil else shortest(value, self.domain)
        return self.known[term]

    def _varies(self, term: Term) -> bool:
        return self.variable.name in free_names(term)

    def _limit(self, term: Term) -> Term:
        op, args = term.op, term.args
        if op in PIECEWISE:
            return self.limit(self._piece(term))
        if op == "^" and self._varies(args[1]) and self._sign_near(args[0]) > 0:
            return self.limit(apply("exp", args[1] * apply("log", args[0])))
        if op not in ("+", "-", "*", "/", "^", "sin", "cos", "tan", "asin", "acos", *_AT_INFINITY):
            raise _Unknown
        values = [self.limit(arg) for arg in args]
        if op in ("+", "-", "*", "/"):
            return self._arithmetic(term, values) or self._indeterminate(term)
        if op == "^":
            return self._of_power(term, values[0])
        (value,) = values
        if value in _INFINITE and (result := _AT_INFINITY.get(op, (None, None))[value is INFINITY]):
            return result
        if op in ("log", "sqrt") and value is ZERO and self._sign_near(args[0]) > 0:
            return -INFINITY if op == "log" else ZERO
        if op in ("log", "sqrt") and signs(value, self.domain) != POSITIVE:
            raise _Unknown
        if value in _INFINITE or (op in ("asin", "acos") and not holds(apply("<", value**2, 1), self.domain)):
            raise _Unknown
        if op == "tan" and 0 in signs(apply("cos", value), self.domain):
            raise _Unknown
        return folded(apply(op, value), self.domain)

    def _arithmetic(self, term: Term, values: list[Term]) -> Term | None:
        infinite = {value for value in values if value in _INFINITE}
        if term.op == "-":
            return -values[0]
        if term.op == "+":
            return add(*values) if not infinite else infinite.pop() if len(infinite) == 1 else None
        if term.op == "*" and not infinite:
            return multiply(*values)
        if term.op == "*":
            return None if ZERO in values else prod(map(self._sign, values)) * INFINITY
        top, bottom = values
        if bottom in _INFINITE:
            return None if top in _INFINITE else ZERO
        if top in _INFINITE or bottom is ZERO:
            return None if top is ZERO else self._sign(top) * self._sign_near(term.args[1]) * INFINITY
        if self._varies(term.args[1]):
            self._sign(bottom)
        return top / bottom

    def _of_power(self, term: Term, base: Term) -> Term:
        exponent = term.args[1]
        if self._varies(exponent):
            raise _Unknown
        if exponent.is_number and is_whole(exponent, self.domain):
            if exponent.value < 0:
                return self.limit(1 / term.args[0] ** -exponent)
            return (
                number(_INFINITE[base] ** int(exponent.value)) * INFINITY
                if base in _INFINITE
                else base**exponent
            )
        if base is not ZERO and base not in _INFINITE:
            if signs(base, self.domain) == POSITIVE or (is_whole(exponent, self.domain) and self._sign(base)):
                return folded(apply("^", base, exponent), self.domain)
        elif self._sign_near(term.args[0]) > 0:
            return ZERO if (self._sign(exponent) > 0) == (base is ZERO) else INFINITY
        raise _Unknown

    def _indeterminate(self, term: Term) -> Term:
        self._use_rule(term)
        quotient = as_quotient(expand(term, self.domain).term())
        top, bottom = quotient.term(quotient.numerator), quotient.term(quotient.denominator)
        if self.at_infinity and (upper := self._leading(top)) and (lower := self._leading(bottom)):
            lead = self._compare(upper[:2], lower[:2])
            scale = upper[2] / lower[2]
            return scale if not lead else ZERO if lead < 0 else self._sign(scale) * INFINITY
        if not self._varies(bottom):
            if top is term:
                raise _Unknown
            value = self.limit(top)
            return self._sign(value) * self._sign(bottom) * INFINITY if value in _INFINITE else value / bottom
        values = [self.limit(top), self.limit(bottom)]
        if result := self._arithmetic(apply("/", top, bottom), values):
            return result
        return self.limit(self._slope(top) / self._slope(bottom))

    def _leading(self, term: Term) -> tuple[Term, int, Term] | None:
        """The rate, degree and coefficient of an exponential polynomial's fastest growing part."""
        found = modes(term, self.variable.name, self.domain)
        if not found or any(signs(mode.ratio(self.domain), self.domain) != POSITIVE for mode in found):
            return None
        parts = [(mode.rate(self.domain), *max(mode.coefficients.items())) for mode in found]
        lead = reduce(lambda a, b: a if self._compare(a[:2], b[:2]) > 0 else b, parts)
        ties = sum(not self._compare(part[:2], lead[:2]) for part in parts)
        return lead if ties == 1 and 0 not in signs(lead[2], self.domain) else None

    def _compare(self, first: tuple[Term, int], second: tuple[Term, int]) -> int:
        gap = first[0] - second[0]
        return first[1] - second[1] if is_zero(gap, self.domain) else self._sign(gap)

    def _slope(self, term: Term) -> Term:
        return derivative(self._smooth(term), self.variable.name)

    def _smooth(self, term: Term) -> Term:
        if not self._varies(term) or not term.args:
            return term
        if term.op in PIECEWISE:
            return self._smooth(self._piece(term))
        return term.with_args(map(self._smooth, term.args))

    def _piece(self, term: Term) -> Term:
        """The piece of a piecewise term that applies near the limit."""
        op, args = term.op, term.args
        if op == "abs":
            return self._sign_near(args[0]) * args[0]
        if op in ("min", "max"):
            return reduce(lambda a, b: a if (self._sign_near(a - b) > 0) == (op == "max") else b, args)
        if op == "if" and args[0].op in RELATIONS:
            side = self._sign_near(args[0].args[0] - args[0].args[1])
            return args[1 if holds(apply(args[0].op, side, 0), {}) else 2]
        if op in ("floor", "ceil") and (value := self.limit(args[0])) not in _INFINITE:
            whole = folded(apply(op, value), self.domain)
            side = self._sign_near(args[0] - whole)
            return whole - (side < 0) if op == "floor" else whole + (side > 0)
        raise _Unknown

    def _sign(self, constant: Term) -> int:
        possible = signs(constant, self.domain)
        if len(possible) > 1 or 0 in possible:
            raise _Unknown
        return min(possible)

    def _sign_near(self, term: Term) -> int:
        if len(possible := signs(term, self.domain)) == 1:
            return min(possible)
        if (value := self.limit(term)) is not ZERO:
            return self._sign(value)
        self._use_rule(term)
        return self._sign_near(self._slope(term)) * (-1 if self.at_infinity else 1)

    def _use_rule(self, term: Term) -> None:
        self.rules_used += 1
        if self.rules_used > _MAX_RULES or size(term) > _MAX_SIZE:
            raise _Unknown
