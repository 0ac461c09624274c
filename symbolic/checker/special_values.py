"""Bounds on the special functions at rational points, from series with a bound on their tails.

The numbers are those of the NIST Digital Library of Mathematical Functions. Where the work would be too
long the bounds are wide, and never wrong.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from symbolic.checker.intervals import ONLY_ONE, ONLY_ZERO, REALS, End, Interval, Value
from symbolic.language.terms import bit_length
from symbolic.work import arithmetic_cost, remembered, spend

LARGEST_ARGUMENT, _MAX_TERMS, _GUARD_BITS = 20_000, 100_000, 64

point = Interval.point
POSITIVE = Interval(End(Fraction(0), True))
OPEN_UNIT = Interval(End(Fraction(0), True), End(Fraction(1), True))
PLUS_MINUS_ONE = Interval(End(Fraction(-1)), End(Fraction(1)))

Ratio = Callable[[int], Fraction]


def _series(ratio: Ratio, bits: int, *, limit: Fraction = Fraction(0), alternates: bool = False) -> Interval:
    """t_0 ± t_1 ± ..., where t_0 = 1 and t_(k+1) = ratio(k)*t_k.

    The ratios must not be negative, and must move steadily towards `limit`, which is less than 1.
    """
    one = 1 << (bits + _GUARD_BITS)  # the unit of the integers below
    small, large = one, one  # bounds on t_k
    least, most = 0, 0  # bounds on the sum before it
    for k in range(_MAX_TERMS):
        step = ratio(k)
        spend(12 + 4 * arithmetic_cost(bit_length(step)) + large.bit_length() * bit_length(step) // 100_000)
        if large << bits <= max(one, least) and (largest := max(step, limit)) < 1:
            tail = math.ceil(large / (1 - largest))  # a geometric series bounds it
            if tail << bits <= max(one, least):
                spend(4 * arithmetic_cost(most.bit_length() + one.bit_length()))
                return Interval(End(Fraction(least - tail, one)), End(Fraction(most + tail, one)))
        if alternates and k % 2:
            least, most = least - large, most - small
        else:
            least, most = least + small, most + large
        above, below = step.as_integer_ratio()
        small, large = small * above // below, -(-large * above // below)
    return REALS


def _power(x: Fraction, a: Fraction, bits: int) -> Interval:
    return point(x).log(bits + _GUARD_BITS).times(point(a)).exp(bits + 8)


def over(above: Interval, below: Interval) -> Interval:
    return above.times(below.reciprocal())


def complement(share: Interval) -> Interval:
    return ONLY_ONE.plus(-share)


@remembered(1 << 6)
def pi(bits: int) -> Interval:
    return atan(Fraction(1), bits).times(point(4))


@remembered(1 << 12)
def atan(x: Value, bits: int) -> Interval:
    """By Euler's series, 4.24.5."""
    if x < 0:
        return -atan(-x, bits)
    if isinstance(x, float):
        return pi(bits).times(point(Fraction(1, 2)))
    if x > 1:
        return atan(math.inf, bits).plus(-atan(1 / x, bits))
    y = x * x / (1 + x * x)
    return _series(lambda k: y * Fraction(2 * k + 2, 2 * k + 3), bits, limit=y).times(point(x / (1 + x * x)))


@remembered(1 << 12)
def sin(x: Fraction, bits: int) -> Interval:
    """By its series, 4.19.1, after taking whole half-turns away."""
    half_turn = pi(bits + _GUARD_BITS)
    spend(4 * arithmetic_cost(bit_length(x) + bits))
    turns = round(x / Fraction(half_turn.low.value))
    if turns.bit_length() > bits:
        return PLUS_MINUS_ONE
    rest = point(x).plus(half_turn.times(point(-turns)))
    r, width = Fraction(rest.low.value), point(Fraction(rest.high.value - rest.low.value))
    square = r * r
    near = _series(lambda k: square / ((2 * k + 2) * (2 * k + 3)), bits, alternates=True).times(point(r))
    value = near.plus(PLUS_MINUS_ONE.times(width))  # its slope is at most 1
    return -value if turns % 2 else value


def _gamma_head(a: Fraction, x: Fraction, bits: int) -> Interval:
    """γ(a, x) for positive a and x, by 8.5.1."""
    front = _power(x, a, bits).times(point(-x).exp(bits + 8)).times(point(1 / a))
    return _series(lambda k: x / (a + k + 1), bits).times(front).rounded(bits)


def _gamma_tail(a: Fraction, x: Fraction, bits: int) -> Interval:
    """Γ(a, x) for x > a > 0, roughly: for t > x, (t/x)^(a - 1) lies between 1 and exp((a - 1)(t - x)/x)."""
    front = _power(x, a - 1, bits).times(point(-x).exp(bits + 8))
    return front.times(ONLY_ONE.hull(point(x / (x - a + 1)))).rounded(bits)


@remembered(1 << 12)
def gamma(a: Value, bits: int) -> Interval:
    if isinstance(a, float) or not 0 < a <= LARGEST_ARGUMENT:
        return POSITIVE if a < 1 else Interval(ONLY_ONE.low)
    whole = math.floor(a)
    if a == whole:
        spend(arithmetic_cost(whole * whole.bit_length()))
        return point(math.factorial(whole - 1))
    if a < 1:
        return gamma(a + 1, bits).times(point(1 / a))
    if a < 2:
        cut = Fraction(bits + 2)
        return _gamma_head(a, cut, bits).plus(_gamma_tail(a, cut, bits)).rounded(bits)
    # Γ(a) = (a - 1)(a - 2)...(a - whole + 1) Γ(a - whole + 1). Fractions would take a gcd for each factor.
    above, below = a.as_integer_ratio()
    spend(whole + 2 * arithmetic_cost(whole * bit_length(a)))
    factors = Fraction(math.prod(above - k * below for k in range(1, whole)), below ** (whole - 1))
    return gamma(a - whole + 1, bits).times(point(factors).rounded(bits + 16)).rounded(bits + 16)


@remembered(1 << 10)
def digamma(a: Value, bits: int) -> Interval:
    """log Γ is convex, so its slope lies between those of the chords on either side. Also 5.9.13."""
    if isinstance(a, float) or a <= 0:
        return REALS
    h, finer = a / 2**bits, 2 * bits + 16
    before, here, after = (gamma(a + step, finer).log(finer) for step in (-h, 0, h))
    chords = here.plus(-before).hull(after.plus(-here)).times(point(1 / h))
    return chords.intersection(point(a).log(bits).plus(ONLY_ZERO.hull(point(-1 / a))))


@remembered(1 << 12)
def gamma_share(a: Value, x: Value, bits: int) -> Interval:
    """γ(a, x)/Γ(a). A parameter of 0 or ∞ stands for any positive one."""
    if x <= 0:
        return ONLY_ZERO
    if isinstance(x, float):
        return ONLY_ONE
    if isinstance(a, float) or not 0 < a <= LARGEST_ARGUMENT:
        return OPEN_UNIT
    if x > 2 * (a + bits):
        share = complement(over(_gamma_tail(a, x, bits), gamma(a, bits)))
    else:
        share = over(_gamma_head(a, x, bits), gamma(a, bits))
    return share.intersection(OPEN_UNIT)


def gamma_upper_share(a: Value, x: Value, bits: int) -> Interval:
    """Γ(a, x)/Γ(a), with more bits for those that the subtraction loses."""
    if isinstance(a, Fraction) and isinstance(x, Fraction) and a > 0 and 0 < x <= 2 * (a + bits):
        bits += 2 * min(max(math.ceil(x - a), 0), 2 * bits) + min(math.ceil(1 / a).bit_length(), bits)
    return complement(gamma_share(a, x, bits))


@remembered(1 << 10)
def expint_e1(x: Value, bits: int) -> Interval:
    """G(a) = Γ(a, x)/x^a is the integral of s^(a - 1) exp(-xs) from 1. So it rises, and its log is convex."""
    if isinstance(x, float):
        return ONLY_ZERO
    if x <= 0:
        return POSITIVE
    h, finer = Fraction(1, 2**bits), bits + 16
    near, far = (
        gamma_upper_share(a, x, finer).times(gamma(a, finer)).times(_power(x, -a, finer)) for a in (h, 2 * h)
    )
    return near.hull(over(near.times(near), far)).intersection(POSITIVE)


@remembered(1 << 12)
def beta_share(a: Value, b: Value, x: Value, bits: int) -> Interval:
    """I_x(a, b), by 8.17.8. A parameter of 0 or ∞ stands for any positive one."""
    if x <= 0 or x >= 1:
        return ONLY_ZERO if x <= 0 else ONLY_ONE
    if isinstance(a, float) or isinstance(b, float) or min(a, b) <= 0 or a + b > LARGEST_ARGUMENT:
        return OPEN_UNIT
    y = Fraction(x)
    if y > (a + 1) / (a + b + 2):  # the series is quicker from the other end
        return complement(beta_share(b, a, 1 - y, bits))
    front = _power(y, a, bits).times(_power(1 - y, b, bits)).times(point(1 / a))
    scale = over(gamma(a + b, bits), gamma(a, bits).times(gamma(b, bits))).rounded(bits)
    total = _series(lambda k: y * (a + b + k) / (a + 1 + k), bits, limit=y)
    return total.times(front).times(scale).intersection(OPEN_UNIT)


def inverse(rising: Callable[[Fraction, int], Interval], y: Value, within: Interval, bits: int) -> Interval:
    """By bisection, the x at which a strictly rising function is y. Past its values, the nearer end."""
    low, high = within
    for _ in range(0 if isinstance(y, float) else bits + _GUARD_BITS):
        middle = _between(low.value, high.value)
        value = rising(middle, bits + 32)
        if value.only_value == y:
            return point(middle)
        if value.high.value < y:
            low = End(middle, True)
        elif value.low.value > y:
            high = End(middle, True)
        else:
            break
        margin = abs(middle) / 2**bits
        if middle - margin < low.value and high.value < middle + margin:
            break
    return Interval(low, high)


def _between(low: Value, high: Value) -> Fraction:
    """Towards an infinite end, the steps double."""
    if isinstance(low, Fraction) and isinstance(high, Fraction):
        return (low + high) / 2
    if isinstance(low, Fraction):
        return low + abs(low) + 1
    return high - abs(high) - 1 if isinstance(high, Fraction) else Fraction(0)
