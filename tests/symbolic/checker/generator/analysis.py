"""Limits, derivatives, series and integrals of Python functions, from their values.

These are estimates, with generous errors. They are right for functions that have shown their nature by
2^256, and have no feature much narrower than their range. Whatever looks otherwise raises `Unsure`.
"""

from contextlib import suppress
from fractions import Fraction
from functools import cache, reduce

from tests.symbolic.checker.generator.arithmetic import (
    ONE,
    Undefined,
    Unsure,
    add,
    divide,
    hull,
    is_exact,
    iv,
    largest,
    mp,
    multiply,
    precision,
    sign,
    signs,
    smallest,
    subtract,
    widened,
)

RISES, FALLS, OSCILLATES = "oo", "-oo", "no limit"
FAR = [Fraction(2**64), Fraction(2**128), Fraction(2**256)]
FINEST_BITS = 2500
TERMS_ADDED = 60


def _finer():
    """A precision at which a step of one unit in today's last place still shows."""
    bits = 3 * (iv.prec + 64)
    if bits > FINEST_BITS:
        raise Unsure
    return precision(bits)


def trend(f, stride=Fraction(4, 3)):
    """What f(u) does as u grows: its limit, `RISES`, `FALLS` or `OSCILLATES`."""
    with _finer():
        pairs = [(f(u), f(u + stride)) for u in FAR]
        near, middle, far = (hull(*pair) for pair in pairs)
        first, second = middle - near, far - middle
        has_settled = largest(second) < 1e-9 * (1 + smallest(far))
        # Values that are estimates themselves can only agree within their errors.
        agree = largest(second) < 1e-4 * (1 + smallest(far)) and not (smallest(first) or smallest(second))
        if agree or (has_settled and smallest(second) <= 1e-3 * largest(first)):
            return widened(far, 2 * largest(second) + mp.mpf(10) ** -30)
        # The three points are such that a logarithm's second step is twice its first.
        gains_pace = smallest(first) > 1e-2 and smallest(second) > 1.999 * largest(first)
        if gains_pace and sign(first) == sign(second):
            return RISES if sign(second) > 0 else FALLS
        gaps = [smallest(subtract(*pair)) for pair in pairs]
        if gaps[2] >= 0.99 * gaps[0] and min(gaps) > 1e-3:
            return OSCILLATES
    raise Unsure


def limit(f):
    """The finite limit of f(u) as u grows."""
    found = trend(f)
    if isinstance(found, str):
        raise Undefined
    return found


def derivative(f, x):
    if not is_exact(x):
        raise Unsure
    step = Fraction(1, 2 ** (iv.prec + 64))
    error = mp.mpf(2) ** -(iv.prec // 2)
    with _finer():
        here = f(x)
        slopes = [divide(subtract(f(x + h), here), h) for h in (-step, step)]
        both = hull(*slopes)
        if smallest(subtract(*slopes)) > 1e-6 * (1 + largest(both)):
            raise Undefined
        return widened(both, error * (1 + largest(both)))


def _require_summable(f, stride):
    """What has u*f(u) tend to anything but 0 has no finite sum or integral."""
    with suppress(Unsure):
        found = trend(lambda u: multiply(u, f(u)), stride)
        if found in (RISES, FALLS) if isinstance(found, str) else 0 not in signs(found):
            raise Undefined


def long_sum(f, first, last=None):
    """Of the terms from `first` on, to `last` if there is one."""
    total = reduce(add, (f(Fraction(k)) for k in range(first, first + TERMS_ADDED)))
    if last is None:
        _require_summable(f, ONE)
        with suppress(Unsure):
            if trend(f, ONE) is OSCILLATES:
                raise Undefined
    # The rest is taken in blocks that grow, each at most its length times its first terms.
    rest, offset = 0, TERMS_ADDED
    for growth in (2, 2, 4, 8, 16, 2**8, 2**16, 2**32):
        if last is not None and first + offset >= last:
            return widened(total, rest + largest(f(Fraction(last))))
        rest += growth * offset * max(largest(f(Fraction(first + offset + k))) for k in (0, 1))
        offset *= growth
    if rest > 1e-2 * (1 + smallest(total)):
        raise Unsure
    return widened(total, 2 * rest + mp.mpf(10) ** -30)


@cache
def _nodes(density):
    """Of the tanh-sinh rule on [0, 1], with a step of 1/density: each point and its weight."""
    nodes = []
    for index in range(-3 * density, 3 * density + 1):
        t = mp.mpf(index) / density
        point = 1 / (1 + mp.exp(-mp.pi * mp.sinh(t)))
        weight = mp.pi * mp.cosh(t) * point * (1 - point) / density
        nodes.append(tuple(Fraction(int(x * 2**100), 2**100) for x in (point, weight)))
    return nodes


def area(f, is_rough):
    """The integral of f over (0, 1). A rough f may have jumps and kinks, which two rules can both miss."""
    f = cache(f)
    for density in (6, 12):
        values = [f(point) for point, _ in _nodes(density)]
        parts = [multiply(f(point), weight) for point, weight in _nodes(density)]
        fine, coarse = reduce(add, parts), multiply(reduce(add, parts[::2]), Fraction(2))
        if is_rough or largest(subtract(fine, coarse)) < 1e-5 * (1 + smallest(fine)):
            break
    at_ends = max(largest(parts[0]), largest(parts[-1]))
    if at_ends > 1e-5 * (1 + smallest(fine)):
        _require_summable(lambda u: divide(f(1 / u), u * u), Fraction(4, 3))
        _require_summable(lambda u: divide(f(1 - 1 / u), u * u), Fraction(4, 3))
        raise Unsure
    error = 2 * (largest(subtract(fine, coarse)) + at_ends) + 1e-9 * max(map(largest, parts))
    if error > 0.1 * (1 + smallest(fine)):
        raise Unsure
    if is_rough:
        error += 0.2 * max(1, *map(largest, values))
    return widened(fine, error + 1e-12)


def zero(f, low, high):
    """An enclosure of a point where f changes sign, given that it does so from `low` to `high`."""
    start = sign(f(low))
    with suppress(Unsure):
        for _ in range(24):
            middle = divide(add(low, high), Fraction(2))
            found = sign(f(middle))
            if found == 0:
                return middle
            low, high = (middle, high) if found == start else (low, middle)
    return hull(low, high)
