"""Integrals, series, limits, derivatives and roots by mpmath.

Its methods can be wrong without saying so. Each value is therefore found twice, in different ways, and
the difference counts as its error.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from itertools import count, pairwise
from typing import Any

from symbolic.cross_check.numbers import (
    Doubt,
    Inexact,
    Number,
    add,
    divide,
    inexact,
    infinity,
    is_infinite,
    mp,
    rounded,
    sign,
    subtract,
    sure_sign,
)

Function = Callable[[Number], Number]

# Summed one by one before extrapolation is tried, if the terms are falling by then and if they are not.
_ENOUGH_TERMS, _MOST_TERMS = 200, 5_000
_HIGHEST_DEGREE = 7  # of the quadrature; each doubles its points
_SPARE_BITS = 30  # that the integrand has beyond what is asked of the quadrature
_FEWEST_BITS = 30  # on which two ways must agree for either to be believed
_UNSETTLED_SERIES = "mpmath's extrapolation of a series does not settle"


def integral(f: Function, lower: Number, upper: Number, landmarks: Iterable[Any]) -> Number:
    """`landmarks` are places where the integrand may have a kink or a peak, or that set its scale."""
    a, b = inexact(lower).value, inexact(upper).value
    if a == b:
        return Fraction(0)
    inside = {mark for mark in landmarks if min(a, b) < mark < max(a, b)}
    cuts = sorted({a, b, *inside}, reverse=bool(a > b))
    finer = [a, *(cut for left, right in pairwise(cuts) for cut in (_between(left, right), right))]
    # mpmath's tolerance is absolute, so the integrand is scaled until the integral is of the order of 1.
    size = sum(abs(_quadrature(f, piece, mp.one, 1).value) for piece in pairwise(finer)) or mp.one
    first, second = (_quadrature(f, points, size, _HIGHEST_DEGREE) for points in (cuts, finer))
    result = _agreed(first, second, size, "mpmath's quadrature does not settle")
    for end, inner in ((lower, finer[1]), (upper, finer[-2])):
        if isinstance(end, Inexact) and end.error:
            height = inexact(f(Inexact(end.value + (inner - end.value) / 1024, mp.zero))).value
            result = rounded(result.value, result.error + abs(height) * end.error)
    return result


def _between(left: Any, right: Any) -> Any:
    if mp.isinf(left) and mp.isinf(right):
        return mp.mpf(3) / 8
    if mp.isinf(left) or mp.isinf(right):
        end, far = (right, left) if mp.isinf(left) else (left, right)
        return end + mp.sign(far) * 3 * (abs(end) or 1)
    return left + (right - left) * 3 / 8


def _quadrature(f: Function, points: Iterable[Any], size: Any, degree: int) -> Inexact:
    worst, bits = mp.zero, mp.prec

    def scaled(x: Any) -> Any:
        nonlocal worst
        with mp.workprec(bits):
            value, error = inexact(f(Inexact(x, mp.zero)))
        # A point stands for a stretch about as long as its distance from 0. Where a tail has cancelled to
        # nothing, the last points at which it had not have already told how much is lost.
        worst = max(worst, error * min(1 + abs(x), size / abs(value)) if value else error)
        return value / size

    try:
        with mp.workprec(bits - _SPARE_BITS):
            value, error = mp.quad(scaled, list(points), error=True, maxdegree=degree)
            error += mp.eps
    except ZeroDivisionError:  # in mpmath's own estimate of the error
        raise Doubt("mpmath's quadrature does not settle") from None
    return rounded(value * size, error * size + worst)


def _agreed(first: Inexact, second: Inexact, size: Any, otherwise: str) -> Inexact:
    error = abs(first.value - second.value) + second.error
    if not error <= mp.ldexp(size, -_FEWEST_BITS):
        raise Doubt(otherwise)
    return rounded(second.value, error)


def series(f: Function, first: int) -> Number:
    def term(index: Any) -> Any:
        return inexact(f(Fraction(int(index)))).value

    def is_negligible_from(index: int, size: Any) -> bool:
        steps = [*range(6), *(8**power + odd for power in range(1, 5) for odd in (0, 1))]
        return all(abs(term(index + step)) * (1 + step) <= mp.eps * size for step in steps)

    total: Number = Fraction(0)
    for index in range(first, first + _MOST_TERMS):
        if index == first + _ENOUGH_TERMS and abs(term(index)) < abs(term(index - 2)):
            break
        total = add(total, f(Fraction(index)))
        value, error = inexact(total)
        if (index - first) % 8 == 7 and value and is_negligible_from(index + 1, abs(value)):
            return rounded(value, error + 64 * mp.eps * abs(value))

    # Extrapolation also gives a value to some series that diverge, so the terms must be seen to fall.
    far = [max(abs(term(first + 10**power + odd)) for odd in (0, 1)) for power in (3, 4, 5)]
    alternates = term(first + 10**5) * term(first + 10**5 + 1) < 0
    if not all(later * (1.5 if alternates else 11) <= earlier for earlier, later in pairwise(far)):
        raise Doubt("mpmath cannot tell that a series converges")
    size = abs(inexact(total).value)
    if not size:
        raise Doubt("mpmath sees only zeros in a series")
    one, other = (
        rounded(
            size * _extrapolated(lambda k: term(k) / size, start) + mp.fsum(map(term, range(first, start)))
        )
        for start in (first, first + 7)
    )
    return _agreed(one, other, size, _UNSETTLED_SERIES)


def _extrapolated(term: Callable[[Any], Any], start: int) -> Any:
    """By Richardson and Shanks, or else by Levin, whose method is more general and far slower."""
    for method, terms in (("r+s", 4 * mp.dps), ("l", 2 * mp.dps)):
        with suppress(mp.NoConvergence, ZeroDivisionError, ValueError):
            return mp.nsum(term, [start, mp.inf], method=method, maxterms=terms, strict=True)
    raise Doubt(_UNSETTLED_SERIES)


def limit(f: Function, point: Number, side: int, is_whole: bool = False) -> Number:
    """From the values at three places, each far nearer the point than the last. `side` is 1 from above."""
    bits = min(mp.prec, 600)

    def near(stage: int) -> Number:
        # Uneven places, so that a periodic function does not pass for a constant.
        far = Fraction(2 ** (bits * stage // 2) + stage) + (0 if is_whole else Fraction(stage, 7))
        return -side * far if is_infinite(point) else add(point, side / far)

    with mp.workprec(6 * mp.prec):
        first, second, third = (inexact(f(near(stage))) for stage in (1, 2, 3))
        earlier, later = subtract(second, first), subtract(third, second)
        step, last_step = abs(inexact(earlier).value), abs(inexact(later).value)
        if not sign(later) or last_step <= mp.ldexp(step, -_FEWEST_BITS):
            return rounded(third.value, third.error + second.error + last_step)
        if sign(earlier) == sign(later) == sign(third) and last_step >= mp.ldexp(step, _FEWEST_BITS):
            return infinity(sure_sign(third))
    raise Doubt("mpmath's values do not settle on a limit")


def derivative(f: Function, point: Number) -> Number:
    """Central differences with two steps, at a precision that makes up for their cancellation."""
    centre, drift = inexact(point)
    step = Fraction(2) ** (min(mp.mag(centre) if centre else 0, 0) - mp.prec // 2)

    def slope(x: Number, h: Fraction) -> Inexact:
        return inexact(divide(subtract(f(add(x, h)), f(subtract(x, h))), 2 * h))

    with mp.workprec(mp.prec * 3 // 2 + 20):
        if isinstance(point, Fraction):
            one, other = slope(point, step), slope(point, 2 * step)
        else:
            one, other = (
                slope(Inexact(x, mp.zero), h) for x, h in ((centre, step), (centre + drift, 2 * step))
            )
    return rounded(one.value, one.error + abs(one.value - other.value))


def root(f: Function, lower: Number, upper: Number) -> Number:
    """A zero that a change of sign confirms. That it is the only one is not examined."""
    at_lower, at_upper = sure_sign(f(lower)), sure_sign(f(upper))
    if at_lower == 0 or at_upper == 0:
        return lower if at_lower == 0 else upper
    if at_lower == at_upper:
        raise Doubt("mpmath sees no change of sign around a root")
    a, b = inexact(lower).value, inexact(upper).value
    for halvings in count():
        middle = (a + b) / 2
        side = sign(f(Inexact(middle, mp.zero)))
        if side == 0:
            return rounded(middle)
        if side is None or middle in (a, b) or halvings > 4 * mp.prec:
            break
        a, b = (middle, b) if side == at_lower else (a, middle)
    for bits in range(mp.prec - 4, _FEWEST_BITS, -8):
        radius = mp.ldexp(abs(middle) or b - a, -bits)
        if [sign(f(Inexact(middle + shift, mp.zero))) for shift in (-radius, radius)] == [at_lower, at_upper]:
            return rounded(middle, radius)
    raise Doubt("mpmath cannot confirm a root")
