"""What can be seen at a glance about a term on a domain: its possible signs, and whether it is whole.

The answers are safe, not sharp: every sign that the term takes where it is defined is listed.
"""

from contextlib import suppress
from functools import reduce
from itertools import product

from symbolic.algebra.quotients import TooComplex, as_quotient, factored
from symbolic.errors import RelproofError
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import (
    BINDERS,
    INFINITY,
    ONE,
    Term,
    apply,
    free_names,
    fresh_symbol,
    postorder,
    substitute,
    symbol,
)
from symbolic.numerics.enclosure import enclose

Signs = frozenset[int]
ANY, POSITIVE, NEGATIVE, NIL = frozenset({-1, 0, 1}), frozenset({1}), frozenset({-1}), frozenset({0})
NON_NEGATIVE, NON_POSITIVE = POSITIVE | NIL, NEGATIVE | NIL

_OF_RELATION = {
    "==": NIL,
    "!=": ANY - NIL,
    "<": NEGATIVE,
    "<=": NON_POSITIVE,
    ">": POSITIVE,
    ">=": NON_NEGATIVE,
}
_FIXED = {**dict.fromkeys(("exp", "cosh", "factorial", "pi", "oo"), POSITIVE), "acos": NON_NEGATIVE}
_ODD = ("erf", "atan", "asin", "sinh", "tanh")
_MAX_STEPS = 400


def signs(term: Term, domain: Domain) -> Signs:
    return _Analysis(domain).of(term)


def holds(condition: Term, domain: Domain) -> bool | None:
    """Whether a relation holds throughout the domain or fails throughout. None if neither is seen."""
    if condition.op not in _OF_RELATION or any(side in (INFINITY, -INFINITY) for side in condition.args):
        return None
    possible, wanted = signs(condition.args[0] - condition.args[1], domain), _OF_RELATION[condition.op]
    return True if possible <= wanted else False if possible.isdisjoint(wanted) else None


def is_whole(term: Term, domain: Domain) -> bool:
    if term.is_number:
        return term.value.denominator == 1
    if term.is_symbol:
        return term.name in domain and domain[term.name].integer
    if term.op == "^":
        return all(is_whole(arg, domain) for arg in term.args) and signs(term.args[1], domain) <= NON_NEGATIVE
    if term.op in ("+", "-", "*", "min", "max", "abs", "binomial"):
        return all(is_whole(arg, domain) for arg in term.args)
    return term.op in ("floor", "ceil", "factorial", "least")


def is_continuous(term: Term, name: str, domain: Domain) -> bool:
    """Whether the parts that vary with the symbol are seen to be defined and continuous."""
    return all(is_continuous_step(part, domain) for part in postorder(term) if name in free_names(part))


def is_continuous_step(term: Term, domain: Domain) -> bool:
    op, args = term.op, term.args
    if op == "^":
        base, power = signs(args[0], domain), signs(args[1], domain)
        if is_whole(args[1], domain):
            return 0 not in base or -1 not in power
        return base <= (NON_NEGATIVE if power == POSITIVE else POSITIVE)
    if op in ("/", "log", "sqrt"):
        return signs(args[-1], domain) <= {"/": ANY - NIL, "log": POSITIVE, "sqrt": NON_NEGATIVE}[op]
    if op in ("asin", "acos"):
        return signs(1 - args[0] ** 2, domain) <= NON_NEGATIVE
    everywhere = ("+", "-", "*", "abs", "min", "max", "exp", "sin", "cos", "cosh", *_ODD)
    return term.is_symbol or op in everywhere


def bound(binder: Term, over: Range, domain: Domain) -> tuple[Term, Term, Domain]:
    """A binder's body and variable, and the domain inside it. A name already in use is changed."""
    body, variable = binder.args[:2]
    outer = [binder, *map(symbol, domain), *(end for known in domain.values() for end in known[:2])]
    if (renamed := fresh_symbol(variable.name, *outer)) is not variable:
        body, variable = substitute(body, {variable.name: renamed}), renamed
    return body, variable, {**domain, variable.name: over}


def _negated(possible: Signs) -> Signs:
    return frozenset(-sign for sign in possible)


def _times(left: Signs, right: Signs) -> Signs:
    return frozenset(a * b for a, b in product(left, right))


def _plus(left: Signs, right: Signs) -> Signs:
    return frozenset().union(*(ANY if a * b < 0 else {a or b} for a, b in product(left, right)))


def _between(lower: Signs, upper: Signs, brackets: str) -> Signs:
    """The signs of a linear function on an interval, from those at its ends."""
    return _plus(lower, upper).union(lower if brackets[0] == "[" else (), upper if brackets[1] == "]" else ())


class _Analysis:
    def __init__(self, domain: Domain) -> None:
        self.domain, self.steps = domain, 0
        self.known: dict[Term, Signs] = {}

    def of(self, term: Term) -> Signs:
        if term.is_number:
            return frozenset({(term.value > 0) - (term.value < 0)})
        if term not in self.known:
            self.known[term] = ANY  # what a circular question is told
            self.steps += 1
            if self.steps < _MAX_STEPS:
                with suppress(TooComplex, RelproofError, RecursionError):
                    self.known[term] = self._numerically(term) or self._by_shape(term) or ANY
        return self.known[term]

    def _numerically(self, term: Term) -> Signs | None:
        if free_names(term) or any(part.op in BINDERS or part is INFINITY for part in postorder(term)):
            return None
        ball = enclose(term, 128)
        return POSITIVE if ball > 0 else NEGATIVE if ball < 0 else NIL if ball.is_zero() else None

    def _by_shape(self, term: Term) -> Signs:
        op, args = term.op, term.args
        if term.is_symbol:
            return self._of_linear(term)
        if op in _FIXED:
            return _FIXED[op]
        if op == "+":
            return self._of_sum(term)
        if op == "^":
            return self._of_power(*args)
        if op == "log":
            return self.of(args[0] - ONE)
        if op == "if":
            return self.of(args[1]) | self.of(args[2])
        if op in BINDERS or not args:
            return ANY
        parts = [self.of(arg) for arg in args]
        if op in ("*", "/"):
            return reduce(_times, parts if op == "*" else [parts[0], parts[1] - NIL])
        if op in ("min", "max"):
            pick = min if op == "min" else max
            return reduce(lambda a, b: frozenset(map(pick, product(a, b))), parts)
        if op in ("floor", "ceil"):
            return parts[0] | NIL if (1 if op == "floor" else -1) in parts[0] else parts[0]
        if op in ("abs", "sqrt"):
            return _times(parts[0], parts[0]) - NEGATIVE
        if op == "Gamma" and parts[0] == POSITIVE:
            return POSITIVE
        return _negated(parts[0]) if op == "-" else parts[0] if op in _ODD else ANY

    def _of_power(self, base: Term, exponent: Term) -> Signs:
        possible = self.of(base)
        is_odd = exponent.is_number and exponent.value % 2 == 1
        result = set() if is_odd else {1}
        if 0 in possible and 1 in self.of(exponent):
            result.add(0)
        if -1 in possible and not exponent.is_number:
            result.add(-1)
        return frozenset(result) | (possible - NIL if is_odd else frozenset())

    def _of_sum(self, term: Term) -> Signs:
        possible = reduce(_plus, map(self.of, term.args))
        for refine in (self._against_one, self._of_linear, lambda whole: self.of(factored(whole))):
            if len(possible) > 1:
                possible &= refine(term)
        return possible

    def _against_one(self, term: Term) -> Signs:
        """exp(x) - 1 has the sign of x, and b^x - 1 that of x*(b - 1) for positive b."""
        if len(term.args) != 2:
            return ANY
        for constant, other in (term.args, term.args[::-1]):
            power = -other if constant.value > 0 else other
            if constant.is_number and abs(constant.value) == 1 and power.op in ("exp", "^"):
                base, exponent = power.args if power.op == "^" else (ONE + ONE, *power.args)
                if self.of(base) == POSITIVE:
                    return self.of(apply("*", -constant, base - ONE, exponent))
        return ANY

    def _of_linear(self, term: Term) -> Signs:
        """Eliminate a symbol in which the term is linear, by looking at the ends of its range."""
        quotient = as_quotient(term)
        if quotient.numerator.is_constant() and quotient.denominator.is_one():
            return self.of(quotient.term(quotient.numerator))
        for name, over in reversed(list(self.domain.items())):
            mentions = [atom for atom in quotient.atoms if name in free_names(atom)]
            if mentions != [symbol(name)] or not quotient.denominator.is_one():
                continue
            index = quotient.atoms.index(symbol(name))
            if quotient.numerator.degrees()[index] == 1:
                slope = quotient.term(quotient.numerator.derivative(index))
                return self._along(slope, quotient.term(quotient.numerator.subs({index: 0})), over)
        return ANY

    def _along(self, slope: Term, offset: Term, over: Range) -> Signs:
        lower, upper, brackets = over.lower, over.upper, over.brackets
        if over.integer and brackets[0] == "(" and is_whole(lower, self.domain):
            lower, brackets = lower + 1, "[" + brackets[1]
        if lower is -INFINITY and upper is INFINITY:
            return ANY
        ends = (
            self.of(-slope if end is -INFINITY else slope if end is INFINITY else offset + slope * end)
            for end in (lower, upper)
        )
        return _between(next(ends), next(ends), brackets)
