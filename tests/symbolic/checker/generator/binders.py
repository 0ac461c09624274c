"""The values of sums, integrals, limits and the like. Each takes a `Meaning`, the term, and a point."""

from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from tests.symbolic.checker.generator import analysis
from tests.symbolic.checker.generator import arithmetic as real
from tests.symbolic.checker.generator.arithmetic import ONE, ZERO, Undefined, Unsure
from tests.symbolic.checker.generator.syntax import INFINITIES, INFINITY, LIMITS, Range, free_names, subterms
from tests.symbolic.checker.generator.truth import LONGEST_RANGE, Span, Truth, compare

FARTHEST_END = 100  # of an integral
_SMOOTH = {"number", "symbol", "+", "-", "*", "/", "^", "exp", "log", "sqrt", "diff", "atan", "erf", "Gamma"}
_SMOOTH |= {"sinh", "cosh", "tanh", "erfc", "Phi"}


def _body(meaning, binder, at):
    body, variable = binder.args[:2]
    return lambda x: meaning.value(body, at | {variable.label: x})


def curve(meaning, binder, at):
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
            constant = meaning.value(part, at)
            if real.largest(constant) > 1e6 or 0 < real.largest(constant) < 1e-4:
                raise Unsure
    return _body(meaning, binder, at)


def _sum_or_product(meaning, term, at):
    f, span = _body(meaning, term, at), meaning.span(Range(*term.args[2:]), at)
    first, last = (None if end is None else real.whole(end) for end in (span.low, span.high))
    if first is not None and last is not None and last - first < LONGEST_RANGE:
        parts = (f(Fraction(k)) for k in range(first, last + 1))
        return reduce(real.add, parts, ZERO) if term.op == "sum" else reduce(real.multiply, parts, ONE)
    if first is None or term.op == "product":
        raise Unsure
    return analysis.long_sum(curve(meaning, term, at), first, last)


def _derivative(meaning, term, at):
    return analysis.derivative(curve(meaning, term, at), meaning.value(term.args[2], at))


def _integral(meaning, term, at):
    f, span = curve(meaning, term, at), meaning.span(Range(*term.args[2:], "()"), at)
    return _area(f, span.low, span.high, _is_rough(term))


def _area(f, low, high, is_rough):
    """An infinite end is None."""
    if low is None and high is None:
        return real.add(_area(f, None, ZERO, is_rough), _area(f, ZERO, None, is_rough))
    if low is None:
        return _area(lambda x: f(-x), -high, None, is_rough)
    if high is not None and (order := real.sign(real.subtract(high, low))) <= 0:
        return -_area(f, high, low, is_rough) if order else ZERO
    if real.largest(low) > FARTHEST_END:
        if high is None or real.largest(high) > FARTHEST_END:
            raise Unsure
        return _area(lambda x: f(-x), -high, -low, is_rough)
    for x in Span(low, high, "()").some_members():  # poles lie at round numbers, which the rule would miss
        f(x)
    if high is None:
        return analysis.area(lambda s: real.divide(f(real.add(low, 1 / s - 1)), s * s), is_rough)
    length = real.subtract(high, low)
    if real.largest(high) <= FARTHEST_END:
        return real.multiply(
            length, analysis.area(lambda s: f(real.add(low, real.multiply(length, s))), is_rough)
        )
    if real.smallest(length) > 2**60:  # a tail that can be estimated is lost in the error from here on
        with suppress(Undefined):
            return _area(f, low, None, is_rough)
    raise Unsure


def approaches(meaning, limit, at):
    """The body on each path to the point, as a function of a u that grows."""
    f, point = curve(meaning, limit, at), limit.args[2]
    if point in INFINITIES:
        return [f if point == INFINITY else lambda u: f(-u)]
    x = meaning.value(point, at)
    return [lambda u, side=side: f(real.add(x, side / u)) for side in LIMITS[limit.op]]


def _limit(meaning, term, at):
    sides = [analysis.limit(path) for path in approaches(meaning, term, at)]
    if compare("==", sides[0], sides[-1]) is Truth.FALSE:
        raise Undefined
    return real.hull(*sides)


def _least(meaning, term, at):
    condition, variable, start = term.args
    first = real.whole(meaning.value(start, at))
    tried = [Fraction(n) for n in range(first, first + 20)]
    found = [n for n in tried if meaning.decided(condition, at | {variable.label: n})]
    if found:
        return found[0]
    if meaning.truth(condition, at | {variable.label: Span(tried[-1], None).hull()}) is Truth.FALSE:
        raise Undefined
    raise Unsure


def _root(meaning, term, at):
    """Any zero will do: if there is another, the term is undefined, and so has no right value."""
    f, span = _body(meaning, term, at), meaning.span(Range(*term.args[2:], "[]"), at)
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


VALUES = {
    "sum": _sum_or_product,
    "product": _sum_or_product,
    "integral": _integral,
    "diff": _derivative,
    "least": _least,
    "root": _root,
    **dict.fromkeys(LIMITS, _limit),
}
