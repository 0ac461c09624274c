"""Quantiles of the beta law: the x with I_x(a, b) = c, certified."""

from fractions import Fraction

from flint import arb, ctx

from symbolic.errors import LimitError
from symbolic.numerics.beta_tails import (
    Shape,
    density,
    exact_beta_tail,
    tail_within,
    working_precision,
)
from symbolic.numerics.reals import to_ball, to_fmpq, to_fraction

_ROUGH_BITS = 24
_MAX_STEPS = 200


def beta_quantile(c: Fraction | arb, a: int | Fraction, b: int | Fraction, bits: int) -> arb:
    """A ball around the quantile, for c in [0, 1] and a, b > 0, with a relative accuracy of about `bits`.

    For a ball c it holds the quantile of each of c's points that lies in [0, 1].
    """
    if max(a, b) < 1:
        raise LimitError("a beta quantile is computed only where a or b is at least 1")
    shapes = _shape(a), _shape(b)
    with ctx.workprec(working_precision(*shapes, bits)):
        if isinstance(c, Fraction):
            return _quantile(to_ball(c), to_ball(1 - c), *shapes, bits)
        if not c.is_finite():
            return arb(0).union(arb(1))
        lower, upper = (_quantile(end, 1 - end, *shapes, bits) for end in (c.lower(), c.upper()))
        return lower.union(upper)


def exact_beta_quantile(c: Fraction, a: int, b: int) -> Fraction | None:
    """The quantile if it is found to be rational, for c in [0, 1]."""
    if c in (0, 1) or (a == b and 2 * c == 1):
        return c
    # At x = p/q the tail has about q^trials for its denominator, so only a small q can give c.
    trials = a + b - 1
    largest_denominator = (trials + 1) ** 2 << (c.denominator.bit_length() // trials + 1)
    bits = 2 * largest_denominator.bit_length() + 32
    ball = beta_quantile(c, a, b, bits)
    with ctx.workprec(2 * bits):
        candidate = to_fraction(ball).limit_denominator(largest_denominator)
        if not ball.overlaps(to_ball(candidate)):
            return None
    return candidate if exact_beta_tail(candidate, a, b) == c else None


def _shape(value: int | Fraction) -> Shape:
    return value.numerator if value.denominator == 1 else to_fmpq(value)


def _quantile(c: arb, complement: arb, a: Shape, b: Shape, bits: int) -> arb:
    if c <= 0 or complement <= 0:
        return arb(0 if c <= 0 else 1)
    if a == 1 or b == 1:
        return (_log(c, complement) / a).exp() if b == 1 else -(_log(complement, c) / b).expm1()
    if b < 1 or (c > complement and a > 1):
        return 1 - _lower_quantile(complement, b, a, bits + int(a + b).bit_length())
    return _lower_quantile(c, a, b, bits)


def _log(value: arb, complement: arb) -> arb:
    return value.log() if value < complement else (-complement).log1p()


def _lower_quantile(c: arb, a: Shape, b: Shape, bits: int) -> arb:
    """Newton's method, doubling the precision, and then one interval step that proves the result."""
    x = _rough_quantile(c, a, b)
    accuracies = [bits + 4]
    while accuracies[-1] > 2 * _ROUGH_BITS:
        accuracies.append(accuracies[-1] // 2 + 4)
    for _ in range(_MAX_STEPS):
        accuracy = accuracies.pop() if accuracies else bits + 4
        with ctx.workprec(working_precision(a, b, accuracy)):
            tail, slope = _tail_and_slope(x, a, b, accuracy)
            step = (tail - c) / slope
            if not accuracies:
                region = x + arb(0, 2 * abs(step).upper())
                image = x - (tail - c) / density(region, 1 - region, a, b)
                if region.contains(image) and image.rel_accuracy_bits() >= bits:
                    return image
            x = (x - step).mid()
    raise LimitError("the beta quantile could not be certified")


def _rough_quantile(c: arb, a: Shape, b: Shape) -> arb:
    """log I is concave in log x, so Newton's method in those terms converges from any start."""
    with ctx.workprec(working_precision(a, b, _ROUGH_BITS)):
        x = _first_guess(c, a, b).mid()
        for _ in range(_MAX_STEPS):
            tail, slope = _tail_and_slope(x, a, b, _ROUGH_BITS)
            excess = (tail / c).log()
            x = (x * (-excess * tail / (x * slope)).exp()).mid()
            if abs(excess) < 2.0 ** (-_ROUGH_BITS // 2):
                break
    return x


def _first_guess(c: arb, a: Shape, b: Shape) -> arb:
    if a < 1:  # from the tail's leading power of x
        return ((c.log() + arb(a + 1).lgamma() + arb(b).lgamma() - arb(a + b).lgamma()) / a).exp()
    # From the normal approximation to the log-odds.
    spread = (2 / arb(a) + 2 / arb(b)).sqrt()
    odds = a * (-(2 * c).erfcinv() * spread).exp() / b
    return odds / (1 + odds)


def _tail_and_slope(x: arb, a: Shape, b: Shape, bits: int) -> tuple[arb, arb]:
    with ctx.workprec(3 * ctx.prec):
        y = 1 - x
    return tail_within(x, y, a, b, bits), density(x, y, a, b)
