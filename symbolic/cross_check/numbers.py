"""Numbers for the second opinion: fractions while they stay short, and then mpmath's, with their error.

The errors are first-order estimates and not bounds, so `sign` leaves a wide margin around them.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

import mpmath

# A context of our own: mpmath's global precision belongs to the user.
mp = mpmath.MPContext()

_LONGEST_FRACTION = 20_000  # bits
_LARGEST_EXPONENT = 2_000  # bits; mpmath would spend its time on the exponent of the result
_MARGIN = 1_000


class Doubt(Exception):
    """mpmath cannot vouch for this value. The message says why."""


class TooFewDigits(Doubt):
    """More precision might dispel this doubt."""


class Undefined(Exception):
    """The formula surely has no value here."""


class Inexact(NamedTuple):
    value: Any
    error: Any


Number = Fraction | Inexact


def inexact(x: Number) -> Inexact:
    if isinstance(x, Inexact):
        return x
    return _quotient(x.numerator, x.denominator, mp.prec)


@lru_cache(maxsize=4096)
def _quotient(numerator: int, denominator: int, bits: int) -> Inexact:
    value = mp.mpf(numerator) / denominator
    is_held_exactly = denominator.bit_count() == 1 and numerator.bit_length() <= bits
    return Inexact(value, mp.zero) if is_held_exactly else rounded(value)


def rounded(value: Any, error: Any = 0) -> Inexact:
    """The result of one of mpmath's operations, whose arguments have caused this much error."""
    if not isinstance(value, mp.mpf) or not mp.isfinite(value + error):
        raise Doubt("mpmath finds no finite real value")
    return Inexact(value, error + abs(value) * _rounding_unit(mp.prec))


@cache
def _rounding_unit(bits: int) -> Any:
    return mp.ldexp(1, 2 - bits)


def infinity(direction: int) -> Inexact:
    return Inexact(direction * mp.inf, mp.zero)


def is_infinite(x: Number) -> bool:
    return isinstance(x, Inexact) and bool(mp.isinf(x.value))


def negative(x: Number) -> Number:
    return -x if isinstance(x, Fraction) else Inexact(mp.fneg(x.value, exact=True), x.error)


def add(x: Number, y: Number) -> Number:
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        return _short(x + y)
    x, y = inexact(x), inexact(y)
    return rounded(x.value + y.value, x.error + y.error)


def subtract(x: Number, y: Number) -> Number:
    return add(x, negative(y))


def multiply(x: Number, y: Number) -> Number:
    if isinstance(x, Fraction) and isinstance(y, Fraction):
        return _short(x * y)
    x, y = inexact(x), inexact(y)
    product = rounded(x.value * y.value, abs(x.value) * y.error + (abs(y.value) + y.error) * x.error)
    return product if product.error else Fraction(0)


def divide(x: Number, y: Number) -> Number:
    if sure_sign(y) == 0:
        raise Undefined("it divides by zero")
    if isinstance(y, Fraction):
        return multiply(x, 1 / y)
    return multiply(x, rounded(1 / y.value, y.error / y.value**2))


def power(x: Number, y: Number) -> Number:
    is_whole = isinstance(y, Fraction) and y.denominator == 1
    if y == 0 or x == 1:
        return Fraction(1)
    if isinstance(y, Fraction) and is_whole:
        if y < 0:
            return divide(Fraction(1), power(x, -y))
        if isinstance(x, Fraction) and _bits(x) * y <= _LONGEST_FRACTION:
            return x**y.numerator
    elif sure_sign(x) < 0:
        if isinstance(y, Inexact):
            raise Doubt("mpmath cannot tell whether an exponent is whole")
        raise Undefined("a negative number has no fractional power")
    if x == 0:
        if sure_sign(y) < 0:
            raise Undefined("it divides by zero")
        return Fraction(sure_sign(y) == 0)
    return applied(mp.power, [x, y])


def applied(function: Callable[..., Any], args: Sequence[Number], both_ways: bool = False) -> Inexact:
    """A function of mpmath's. Its error is how far it moves when each argument moves by its own error."""
    near = [inexact(arg) for arg in args]
    values = [arg.value for arg in near]
    if any(value and mp.mag(value) > _LARGEST_EXPONENT for value in values):
        raise Doubt("a number is too large for mpmath")
    try:
        value, error = function(*values), mp.zero
        for index, arg in enumerate(near):
            if arg.error:
                shifts = (arg.error, -arg.error) if both_ways else (arg.error,)
                moved = ([*values[:index], arg.value + shift, *values[index + 1 :]] for shift in shifts)
                error += max(abs(function(*point) - value) for point in moved)
    except (ArithmeticError, ValueError, TypeError, mp.NoConvergence):
        raise Doubt("one of mpmath's functions does not converge") from None
    return rounded(value, error)


def sign(x: Number) -> int | None:
    """None where the value cannot be told from zero."""
    if isinstance(x, Fraction):
        return (x > 0) - (x < 0)
    if x.error and abs(x.value) <= _MARGIN * x.error:
        return None
    return int(mp.sign(x.value))


def sure_sign(x: Number) -> int:
    if (found := sign(x)) is None:
        raise TooFewDigits("mpmath cannot tell a value from zero")
    return found


def order(x: Number, y: Number, digits: int) -> int | None:
    """The sign of x - y. None means that they are equal as far as is known, which is to `digits` digits."""
    if is_infinite(x) or is_infinite(y):
        left, right = inexact(x).value, inexact(y).value
        return int(left > right) - int(left < right)
    difference = subtract(x, y)
    if (found := sign(difference)) is not None:
        return found
    # Zero has no digits, so there the places after the point are counted.
    is_zero = not sign(x) and not sign(y)
    scale = 1 if is_zero else abs(inexact(x).value)
    if inexact(difference).error * 10**digits > scale:
        raise TooFewDigits("mpmath has too few reliable digits")
    return None


def whole(x: Number) -> int:
    if isinstance(x, Inexact):
        raise Doubt("mpmath cannot tell whether a number is whole")
    if x.denominator != 1:
        raise Undefined("a number that must be whole is not")
    return x.numerator


def figures(x: Number, digits: int) -> str:
    """At most so many significant digits, and none that the error could reach."""
    if is_infinite(x):
        return "oo" if inexact(x).value > 0 else "-oo"
    if not sign(x):
        return "0"
    value, error = inexact(x)
    if error:
        digits = min(digits, int(mp.log10(abs(value) / error)) - 2)
    if isinstance(x, Fraction) and x.denominator == 1 and abs(x) < 10 ** min(digits, 100):
        return str(x)
    is_exact = isinstance(x, Fraction) and 10**digits % x.denominator == 0
    text: str = mp.nstr(value, max(digits, 1), strip_zeros=is_exact, min_fixed=-8)
    return text.removesuffix(".")


def _bits(x: Fraction) -> int:
    return x.numerator.bit_length() + x.denominator.bit_length()


def _short(x: Fraction) -> Number:
    return x if _bits(x) <= _LONGEST_FRACTION else inexact(x)
