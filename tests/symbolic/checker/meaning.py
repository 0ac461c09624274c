"""Terms evaluated straight from their meaning, in fractions and mpmath. It shares nothing with the checker.

Quantifiers over reals, limits and series are only sampled, so those answers are evidence and no more.
"""

import math
from fractions import Fraction
from itertools import count, islice
from operator import eq, ge, gt, le, lt, ne

from mpmath import MPContext

from symbolic.language.terms import INFINITY, apply

RELATIONS = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
FAR = Fraction(10**30) + Fraction(1, 3)
LANDMARKS = [*(Fraction(k, 2) for k in range(-8, 9)), Fraction(9), Fraction(-9), Fraction(200)]
LONGEST_SERIES = 120


class Undefined(Exception):
    pass


class Unsure(Exception):
    """The numbers are too large, or too close together, to tell."""


class Oracle:
    """Inexact values that agree to `tie` digits are equal if `trusts_ties`. An undefined term is `junk`."""

    def __init__(self, digits=80, tie=60, trusts_ties=False, junk=None):
        self.mp = MPContext()
        self.mp.dps = digits
        self.tolerance, self.trusts_ties, self.junk = self.mp.mpf(10) ** -tie, trusts_ties, junk

    def real(self, x):
        return self.mp.mpf(x.numerator) / x.denominator if isinstance(x, Fraction) else x

    def alike(self, *values):
        return values if all(isinstance(x, Fraction) for x in values) else [self.real(x) for x in values]

    def compare(self, a, b=Fraction(0)):
        a, b = self.alike(a, b)
        if not isinstance(a, Fraction) and abs(a - b) <= self.tolerance * (1 + abs(a)):
            is_below_rounding = 0 < abs(a - b) < self.mp.mpf(10) ** (-self.mp.dps - 100)  # as exp(-10^4) is
            if not self.trusts_ties or is_below_rounding:
                raise Unsure
            return 0
        return (a > b) - (a < b)

    def floor(self, x):
        if isinstance(x, Fraction):
            return math.floor(x)
        if abs(x) * self.tolerance > 1e-6:
            raise Unsure
        nearest = int(self.mp.nint(x))
        return nearest - (self.compare(x, Fraction(nearest)) < 0)

    def is_whole(self, x):
        return self.compare(x, Fraction(self.floor(x))) == 0

    def whole(self, x):
        if not self.is_whole(x):
            raise Undefined
        return self.floor(x)

    def truth(self, term, at):
        op, args = term.op, term.args
        if op in RELATIONS:
            return RELATIONS[op](self.compare(*(self.value(arg, at) for arg in args)), 0)
        truths = (self.truth(arg, at) for arg in args)
        match op:
            case "true" | "false":
                return op == "true"
            case "and":
                return all(truths)
            case "or":
                return any(truths)
            case "not":
                return not next(truths)
            case "implies":
                return not next(truths) or next(truths)
            case "iff":
                return next(truths) == next(truths)
            case "integer":
                return self.is_whole(self.value(args[0], at))
            case "forall" | "exists":
                truths = (self.truth(args[0], at | {args[1].name: x}) for x in self.members(term, at))
                return all(truths) if op == "forall" else any(truths)
            case "tends":
                return self.tends(self.function(term, at)(FAR), args[2], at)
            case "converges":
                try:
                    return self.computed(args[0], at) is not None
                except Undefined:
                    return False
        raise AssertionError(f"{term} is no statement")

    def tends(self, far_out, limit, at):
        if limit in (INFINITY, -INFINITY):
            return far_out > 10**9 if limit is INFINITY else far_out < -(10**9)
        return abs(self.real(far_out) - self.real(self.value(limit, at))) < 1e-9

    def ends(self, term, at):
        infinite = {INFINITY: FAR, -INFINITY: -FAR}
        return [infinite[end] if end in infinite else self.value(end, at) for end in term.args[2:]]

    def members(self, quantifier, at):
        (low, high), brackets = self.ends(quantifier, at), quantifier.name[-2:]
        if "integer" in quantifier.name:
            points = [Fraction(self.floor(low) + k) for k in range(20)]
        else:
            points = [low, high, *LANDMARKS, *(low + (high - low) * k / 12 for k in range(1, 12))]
            points += [low + Fraction(1, 100), high - Fraction(1, 100)]
        above, below = (ge if brackets[0] == "[" else gt), (le if brackets[1] == "]" else lt)
        return [x for x in points if above(self.compare(x, low), 0) and below(self.compare(x, high), 0)]

    def function(self, binder, at):
        return lambda x: self.value(binder.args[0], at | {binder.args[1].name: x})

    def value(self, term, at):
        try:
            return self.computed(term, at)
        except Undefined:
            if self.junk is None:
                raise
            return self.junk

    def computed(self, term, at):
        op, args = term.op, term.args
        if term.is_number or term.is_symbol:
            return at[term.name] if term.is_symbol else term.value
        if op == "if":
            return self.value(args[1 if self.truth(args[0], at) else 2], at)
        if op in ("sum", "product", "integral", "least", "root") or op.startswith("limit"):
            return self.bound(term, at)
        values = [self.value(arg, at) for arg in args]
        x, y = values[0], values[-1]
        match op:
            case "+" | "*" | "min" | "max":
                return {"+": sum, "*": math.prod, "min": min, "max": max}[op](self.alike(*values))
            case "-" | "abs":
                return -x if op == "-" else abs(x)
            case "/":
                return math.prod(self.alike(x, self.value(apply("^", args[1], -1), at)))
            case "^" | "sqrt":
                return self.power(x, y if op == "^" else Fraction(1, 2))
            case "exp":
                if abs(x) > 10**70:
                    raise Unsure
                return self.mp.exp(self.real(x)) if x else Fraction(1)
            case "log" if self.compare(x) > 0:
                return Fraction(0) if x == 1 else self.mp.log(self.real(x))
            case "floor" | "ceil":
                return Fraction(self.floor(x) if op == "floor" else -self.floor(-x))
            case "factorial" if self.whole(x) >= 0:
                return Fraction(math.factorial(self.whole(x))) if x < 300 else self.mp.factorial(self.real(x))
            case "binomial":
                factors = ((x - j) / (j + 1) for j in range(self.small(y)))
                return math.prod(self.alike(Fraction(self.whole(y) >= 0), *factors))
            case "beta_quantile" if 0 < x < 1 and min(values[1:]) > 0:
                c, a, b = map(self.real, values)
                excess = lambda p: self.mp.betainc(a, b, 0, p, regularized=True) - c  # noqa: E731
                return self.mp.findroot(excess, (0, 1), solver="anderson", maxsteps=200)
        assert op in ("log", "factorial", "beta_quantile"), f"{op} is not known"
        raise Undefined

    def small(self, x):
        if abs(self.whole(x)) > 300:
            raise Unsure
        return self.whole(x)

    def power(self, x, y):
        sign = self.compare(x)
        if sign == 0:
            if self.compare(y) < 0:
                raise Undefined
            return Fraction(self.compare(y) == 0)
        if abs(y) > 10**70:
            raise Unsure
        if sign > 0 and not (isinstance(y, Fraction) and y.denominator == 1):
            return self.mp.power(self.real(x), self.real(y))
        n = self.whole(y)
        is_short = isinstance(x, Fraction) and abs(n) * (x.numerator * x.denominator).bit_length() < 20_000
        return x**n if is_short else self.real(x) ** n

    def bound(self, term, at):
        f, ends = self.function(term, at), self.ends(term, at)
        match term.op:
            case "sum" | "product":
                first, last = self.whole(ends[0]), self.floor(FAR) if ends[1] == FAR else self.whole(ends[1])
                parts = [f(Fraction(k)) for k in range(first, min(last + 1, first + LONGEST_SERIES))]
                if last >= first + LONGEST_SERIES:
                    if abs(parts[-1]) > 1e-25:
                        raise Undefined if ends[1] > 10**20 else Unsure
                    parts = list(map(self.real, parts))
                is_sum = term.op == "sum"
                return (sum if is_sum else math.prod)(self.alike(Fraction(not is_sum), *parts))
            case "integral":
                low, high = (self.mp.inf if end == FAR else self.real(end) for end in ends)
                pieces = [low, 0, high] if low * high < 0 else [low, high]  # kinks and poles are at 0
                area, error = self.mp.quad(lambda x: self.real(f(x)), pieces, error=True, maxdegree=5)
                if error > self.tolerance or abs(area) > 10**6:
                    raise Undefined
                return area
            case "least":
                tried = map(Fraction, islice(count(self.whole(ends[0])), 40))
                found = [n for n in tried if self.truth(term.args[0], at | {term.args[1].name: n})][:1]
            case "root":
                found = [x for x in LANDMARKS if ends[0] <= x <= ends[1] and self.compare(f(x)) == 0]
            case _:
                sides = {"limit": (1, -1), "limit_above": (1,), "limit_below": (-1,)}[term.op]
                near = [self.real(f(ends[0] if abs(ends[0]) == FAR else ends[0] + s / FAR)) for s in sides]
                found = near[:1] if abs(near[0] - near[-1]) < 1e-9 and abs(near[0]) < 10**9 else []
        if len(found) != 1:
            raise Undefined
        return found[0]
