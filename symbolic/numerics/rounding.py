"""Exact values as decimals. Needs only the standard library, so that it costs no start-up time."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from typing import Literal

from symbolic.errors import InputError, LimitError

MAX_SIGNIFICANT_DIGITS = 100_000

# "down" is towards -oo and "up" towards oo. An exact tie goes to the even digit.
Rounding = Literal["nearest", "down", "up"]
_MODES = {"nearest": ROUND_HALF_EVEN, "down": ROUND_FLOOR, "up": ROUND_CEILING}


def round_fraction(value: Fraction, digits: int, rounding: Rounding = "nearest") -> str:
    """The value to `digits` significant digits, or to fewer if those already give it exactly."""
    return show_decimal(rounded(value, digits, rounding), digits)


def rounded(value: Fraction, digits: int, rounding: Rounding) -> Decimal:
    check_digits(digits)
    context = Context(digits, _MODES[rounding], MIN_EMIN, MAX_EMAX, traps=[])
    # Converting a long integer takes quadratic time, so cut it first and keep one sticky digit.
    excess = (abs(value.numerator).bit_length() - value.denominator.bit_length()) * 30103 // 100_000
    shift = digits + 4 - excess
    scaled = abs(value.numerator) * 10 ** max(shift, 0)
    quotient, remainder = divmod(scaled, value.denominator * 10 ** max(-shift, 0))
    sticky = (10 * quotient + (remainder > 0)) * (-1 if value < 0 else 1)
    result = context.scaleb(Decimal(sticky), -shift - 1)
    is_exact = not remainder and context.plus(Decimal(sticky)) == sticky
    return context.normalize(result) if is_exact else result


def show_decimal(value: Decimal, digits: int, shift: int = 0) -> str:
    """`value * 10^shift`, with an exponent where zeros would be many or would pose as digits."""
    exponent = value.adjusted() + shift
    if not shift and -7 <= exponent < digits:
        return f"{value:f}"
    return f"{f'{value:e}'.partition('e')[0]}e{exponent:+d}"


def check_digits(digits: int) -> None:
    if digits < 1:
        raise InputError(f"the number of digits must be at least 1, not {digits}")
    if digits > MAX_SIGNIFICANT_DIGITS:
        raise LimitError(f"a decimal may have at most {MAX_SIGNIFICANT_DIGITS:,} significant digits")
