"""Real numbers as the evaluator holds them: an exact rational, or a ball that contains the value."""

from fractions import Fraction
from math import floor

from flint import arb, fmpq

from symbolic.errors import InputError, LimitError
from symbolic.language.terms import Term
from symbolic.language.tokens import MAX_DIGITS
from symbolic.subterms import written_size

MAX_EXACT_BITS = MAX_DIGITS * 10 // 3
MAX_EXPONENT = 10**9  # of ten

Real = fmpq | arb
# The only floats are the two infinities.
Value = fmpq | arb | float | bool


class Imprecise(ArithmeticError):
    """The working precision is too low to go on, as when a divisor's ball contains zero."""


def to_fmpq(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def to_fraction(value: Real) -> Fraction:
    """A rational, or the centre of a ball."""
    if isinstance(value, fmpq):
        return Fraction(int(value.p), int(value.q))
    mantissa, exponent = value.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def to_ball(value: Real | Fraction | int) -> arb:
    return value if isinstance(value, arb) else arb(to_fmpq(value) if isinstance(value, Fraction) else value)


def is_nil(value: Real) -> bool:
    """Whether it is exactly zero. In python-flint 0.9, `fmpq(0).is_zero()` is false."""
    return bool(value == 0)


def binary_exponent(ball: arb) -> int:
    """An e for which the ball lies inside (-2^e, 2^e)."""
    mantissa, exponent = ball.abs_upper().man_exp()
    return int(exponent) + int(mantissa.bit_length())


def simplest_between(lower: Fraction, upper: Fraction) -> Fraction:
    """The fraction of least denominator in [lower, upper], by continued fractions."""
    if lower <= 0 <= upper:
        return Fraction(0)
    wholes = []
    while (whole := floor(lower)) != lower and whole + 1 > upper:
        wholes.append(whole)
        lower, upper = 1 / (upper - whole), 1 / (lower - whole)
    result = Fraction(whole + (whole != lower))
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result


def likely_rational(ball: arb) -> Fraction | None:
    """A fraction in the ball that is too simple to be there by chance. It remains to be proved."""
    if not ball.is_finite() or abs(binary_exponent(ball)) > MAX_EXACT_BITS:
        return None
    centre, radius = to_fraction(ball), to_fraction(ball.rad()) if ball.rel_accuracy_bits() < 4096 else 0
    guess = simplest_between(centre - radius, centre + radius) if radius else centre
    return guess if radius * guess.denominator**2 * 2**24 < 1 else None


def excerpt(term: Term) -> str:
    """The term, cut to a length that suits a message."""
    text = str(term) if written_size(term) < 10_000 else "a long formula"
    return text if len(text) <= 120 else f"{text[:80]} … {text[-30:]}"


def undefined(term: Term, reason: str, mend: str = "") -> InputError:
    return InputError(f"{excerpt(term)} is undefined: {reason}", mend=mend)


def too_large(term: Term) -> LimitError:
    return LimitError(f"{excerpt(term)} is too large: a number may be at most 10^{MAX_EXPONENT:,}")


def lesser(first: Real, second: Real) -> Real:
    return first if first <= second else second if second <= first else to_ball(first).min(to_ball(second))


def greater(first: Real, second: Real) -> Real:
    return -lesser(-first, -second)
