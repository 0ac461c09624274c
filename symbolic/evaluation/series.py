"""Infinite sums: the head term by term, or through an integral where it is long, and a bound on the tail."""

from collections.abc import Callable
from contextlib import suppress

from flint import acb, arb, ctx, fmpq

from symbolic.calculus.derivatives import derivative, is_piecewise
from symbolic.errors import LimitError, RelproofError
from symbolic.language.terms import INFINITY, Term, apply
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.reals import Real, to_ball
from symbolic.numerics.tails import Tail, find_tail

_LONG = 4096  # terms
_MAX_BOXES = 50_000


def infinite_sum(at: Evaluator, term: Term, first: int) -> Real | float:
    from symbolic.evaluation.quadrature import MAX_BITS

    body, k = term.args[:2]
    tail: Tail | float | None
    try:
        tail = find_tail(body, k.name, at, term)
    except LimitError:
        if (tail := _tail_by_integral(at, term)) is None:
            raise
    if not isinstance(tail, Tail):
        at.series(term, first, first + 16)  # an undefined term outranks divergence
        return tail
    height = (ctx.prec + tail.start.bit_length()) // 8
    turn = max(first, 8 * height)
    is_long = tail.start - turn > _LONG and ctx.prec <= MAX_BITS
    if is_long and (smooth := _by_contour(at, term, turn, tail.start, height)) is not None:
        return at.series(term, first, turn - 1) + smooth + tail.rest
    head = at.series(term, first, tail.start)
    return head if tail.rest.is_zero() else head + tail.rest


def _tail_by_integral(at: Evaluator, term: Term) -> Tail | float | None:
    """A tail differs from its integral by at most that of |f'|, which falls faster than f itself."""
    body, k = term.args[:2]
    if is_piecewise(body, k.name):
        return None
    with suppress(RelproofError):  # (-1)^k has no derivative
        variation = find_tail(apply("abs", derivative(body, k.name)), k.name, at, term)
        if isinstance(variation, Tail):
            area = at.extended(apply("integral", body, k, variation.start, INFINITY))
            if isinstance(area, float):
                return area
            return Tail(variation.start, to_ball(area) + arb(0, variation.rest.abs_upper()))
    return None


def _by_contour(at: Evaluator, term: Term, first: int, last: int, height: int) -> arb | None:
    """The Abel-Plana formula, on the rectangle of this half-height around the terms."""
    from symbolic.evaluation.quadrature import contour_integral, long_integral
    from symbolic.numerics.analytic import analytic_function

    body, k = term.args[:2]
    start, end = first - fmpq(1, 2), last + fmpq(1, 2)
    try:
        function = analytic_function(body, k.name, at)
    except LimitError:
        return None
    mass = _mass(function, start, end, height)
    if mass is None:
        return None

    def side(x: fmpq) -> arb:
        def integrand(y: acb, _: bool) -> acb:
            return function(acb(x) + acb(0, 1) * y) / ((2 * arb.pi() * y).exp() + 1)

        return 2 * contour_integral(integrand, fmpq(0), fmpq(height), term, ctx.prec).imag

    lost = 2 * mass / (2 * arb.pi() * height).expm1()
    if not lost < arb(2) ** (-ctx.prec // 2):
        return None
    return long_integral(at, body, k, start, end, term) + side(start) - side(end) + arb(0, lost.abs_upper())


def _mass(function: Callable[[acb], acb], start: fmpq, end: fmpq, height: int) -> arb | None:
    """A bound on the integral of |f| along any level of the rectangle, if f is analytic all over it."""
    total, pending = arb(0), [(start, end)]
    for _ in range(_MAX_BOXES):
        if not pending:
            return total
        lower, upper = pending.pop()
        size = function(acb(arb(lower).union(arb(upper)), arb(0, height))).abs_upper()
        if size.is_finite() and (size < 1000 or upper - lower < height):
            total += size * (upper - lower)
        elif upper - lower < height:
            return None
        else:
            pending += [(lower, (lower + upper) / 2), ((lower + upper) / 2, upper)]
    return None
