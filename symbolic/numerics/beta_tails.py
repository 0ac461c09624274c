"""The regularised incomplete beta function I_x(a, b).

For whole a and b it is the upper tail of a binomial law: the probability of a or more successes in
a + b - 1 trials.
"""

from fractions import Fraction

from flint import arb, ctx, fmpq, fmpz

from symbolic.errors import LimitError
from symbolic.numerics.reals import to_ball, to_fraction

Shape = int | fmpq  # an int exactly when it is whole

# A tail with more terms than this for each bit wanted is cheaper to integrate than to add up.
_TERMS_PER_BIT = 16
_MAX_SERIES_TERMS = 1_000_000
_MAX_EXACT_BITS = 1_000_000
_MAX_EXACT_TERMS = 20_000
_MAX_COMPARISON_BITS = 1 << 13


def beta_tail(x: Fraction, a: int, b: int, bits: int) -> arb:
    """I_x(a, b) for x in [0, 1], to a relative accuracy of about `bits`."""
    if x in (0, 1):
        return arb(int(x))
    with ctx.workprec(3 * working_precision(a, b, bits)):
        point, complement = to_ball(x), to_ball(1 - x)
    with ctx.workprec(working_precision(a, b, bits)):
        return tail_within(point, complement, a, b, bits)


def exact_beta_tail(x: Fraction, a: int, b: int) -> Fraction | None:
    """I_x(a, b) as a fraction, or None if that would be too long."""
    trials = a + b - 1
    if x in (0, 1) or (a == b and 2 * x == 1):
        return x
    if trials * x.denominator.bit_length() > _MAX_EXACT_BITS or min(a, b) > _MAX_EXACT_TERMS:
        return None
    if a < b:
        other = exact_beta_tail(1 - x, b, a)
        return None if other is None else 1 - other
    successes, failures = fmpz(x.numerator), fmpz(x.denominator - x.numerator)
    total, term = fmpz(0), fmpz(1)
    for failed in range(b):
        total = total * successes + term
        term = term * failures * (trials - failed) // (failed + 1)
    tail = fmpq(total * successes**a, fmpz(x.denominator) ** trials)
    return to_fraction(tail)


def compare_beta_tail(x: Fraction, a: int, b: int, level: Fraction) -> int:
    """The sign of I_x(a, b) - level, with ties decided exactly."""
    if 2 * level > 1:
        return -compare_beta_tail(1 - x, b, a, 1 - level)
    bits = 16
    while bits <= _MAX_COMPARISON_BITS:
        with ctx.workprec(bits):
            difference = beta_tail(x, a, b, bits) - to_ball(level)
        if not difference.contains(0):
            return 1 if difference > 0 else -1
        if bits > 16 and (tail := exact_beta_tail(x, a, b)) is not None:
            return (tail > level) - (tail < level)
        bits *= 8
    raise LimitError("a binomial tail is too close to its target to tell which is the larger")


def working_precision(a: Shape, b: Shape, bits: int) -> int:
    """The logarithm of the density is a difference of terms of size n log n, hence the extra bits."""
    return bits + 2 * int(a + b + 1 / fmpq(min(a, b))).bit_length() + 32


def density(x: arb, y: arb, a: Shape, b: Shape) -> arb:
    """The derivative of I_x(a, b), where y = 1 - x."""
    log_beta = arb(a).lgamma() + arb(b).lgamma() - arb(a + b).lgamma()
    return ((a - 1) * x.log() + (b - 1) * y.log() - log_beta).exp()


def tail_within(x: arb, y: arb, a: Shape, b: Shape, bits: int) -> arb:
    """I_x(a, b) at the current precision, where x and y = 1 - x are in (0, 1) and known to thrice that."""
    if a == 1:
        return -(b * ((-x).log1p() if x < y else y.log())).expm1()
    if min(a, b) < 1:
        return _tail_by_power_series(x, y, a, b)
    if ((a - 1) * y).mid() >= ((b - 1) * x).mid():
        return _tail_below_mode(x, y, a, b, bits)
    return 1 - _tail_below_mode(y, x, b, a, bits)


def _tail_below_mode(x: arb, y: arb, a: Shape, b: Shape, bits: int) -> arb:
    if b > _TERMS_PER_BIT * bits:
        # The width within which a parabola fitted to the log-density falls by a factor of 2^bits.
        slope, curvature = (a - 1) / x - (b - 1) / y, (a - 1) / x**2 + (b - 1) / y**2
        fall = 0.8 * bits + 8
        width = (2 * fall / (slope + (slope * slope + 2 * fall * curvature).sqrt())).mid()
        is_past_peak = (a - 1) * (y + width) > (b - 1) * (x - width)
        if width * (a + b) > _TERMS_PER_BIT * bits and 4 * width < x.min(y) and is_past_peak:
            return density(x, y, a, b) * _relative_integral(x, y, a - 1, b - 1, width, bits)
    if isinstance(b, int):
        return density(x, y, a, b) * x / a * _relative_sum(x / y, a, b, bits)
    return _tail_by_power_series(x, y, a, b)


def _tail_by_power_series(x: arb, y: arb, a: Shape, b: Shape) -> arb:
    """For a fractional b, where the tail is no finite sum. The series is in the smaller of x and y."""
    first = density(x, y, a, b) * x * y / a
    if x > y:
        cancelled = max(0, int(-1.5 * float(first.log())))
        with ctx.workprec(ctx.prec + cancelled):
            return 1 - _tail_by_power_series(y, x, b, a)
    total = term = arb(1)
    negligible = arb(2) ** -ctx.prec
    for step in range(_MAX_SERIES_TERMS):
        ratio = x * (a + b + step) / (a + 1 + step)
        # The ratios move monotonically towards x.
        if term < negligible and (largest := ratio.max(x)) < 1:
            return first * (total + arb(0, (term * largest / (1 - largest)).upper()))
        term *= ratio
        total += term
    raise LimitError("the series of an incomplete beta function converges too slowly")


def _relative_sum(odds: arb, a: Shape, b: int, bits: int) -> arb:
    """The binomial tail over its first term. The ratios of terms fall, which bounds those left out."""
    total = term = arb(1)
    negligible = arb(2) ** -(bits + 8)
    for step in range(1, b):
        term = term * odds * (b - step) / (a + step)
        total += term
        if term < negligible and (ratio := odds * (b - step) / (a + step)) < 1:
            return total + arb(0, (term * ratio / (1 - ratio)).upper())
    return total


def _relative_integral(x: arb, y: arb, p: Shape, q: Shape, width: arb, bits: int) -> arb:
    """The integral of g(u) = (1 - u/x)^p (1 + u/y)^q over [0, x], in time that does not grow with p and q.

    Up to `width` it is that of g's Taylor series, whose coefficients follow from a first-order equation.
    """
    # The terms alternate, and grow to about 2^bits before they fall.
    with ctx.workprec(ctx.prec + 3 * bits // 2 + 16):
        left, right = width / x, width / y
        slope, skew, bend = q * right - p * left, right - left, left * right
        # Cauchy's estimate on the circle |u| = 2 width: the k-th term is at most exp(log_peak) / 2^k.
        log_peak = 2 * abs(slope) + p * _beyond_linear(2 * left) + q * _beyond_linear(2 * right)
        count = int(1.5 * float(log_peak)) + bits + 16
        total, previous, term = arb(0), arb(0), arb(1)
        for k in range(count):
            total += term / (k + 1)
            previous, term = term, ((slope - skew * k) * term + bend * (k - 1 - p - q) * previous) / (k + 1)
    dropped_terms = log_peak.exp() * arb(2) ** (1 - count)
    # Past `width`, log g is concave and so lies under its tangent.
    descent = p / (x - width) - q / (y + width)
    dropped_range = (p * (-left).log1p() + q * right.log1p()).exp() / descent
    return width * (total + arb(0, dropped_terms.upper())) + arb(0, dropped_range.upper())


def _beyond_linear(z: arb) -> arb:
    """A bound on |log(1 + w) - w| for complex |w| <= z < 1."""
    return -(-z).log1p() - z
