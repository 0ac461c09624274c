"""Where the second opinion looks: seeded values in a range, and stand-ins for arbitrary functions."""

from fractions import Fraction
from random import Random

from symbolic.cross_check.numbers import Doubt, Inexact, Number, add, inexact, is_infinite, mp, sign, subtract
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, Term, apply, number, symbol

_WHOLE_SPREAD = 6


def whole_ends(lower: Number, upper: Number, brackets: str) -> tuple[int | None, int | None]:
    """The first and the last whole number of a range, or None where it has no end."""
    first = None if is_infinite(lower) else -_floor(subtract(Fraction(0), lower), brackets[0] == "(")
    return first, None if is_infinite(upper) else _floor(upper, brackets[1] == ")")


def _floor(x: Number, is_strict: bool) -> int:
    if isinstance(x, Fraction):
        return x.numerator // x.denominator - (is_strict and x.denominator == 1)
    if not sign(subtract(x, Inexact(mp.nint(x.value), mp.zero))):
        raise Doubt("mpmath cannot tell whether a number is whole")
    return int(mp.floor(x.value))


def member(lower: Number, upper: Number, over: Range, random: Random) -> Number | None:
    """A value between these ends of `over`, now and then an end itself. None if the range is empty."""
    if over.integer:
        return _whole_member(*whole_ends(lower, upper, over.brackets), random)
    ends = [end for end, bracket in zip((lower, upper), over.brackets, strict=True) if bracket in "[]"]
    if not is_infinite(lower) and not is_infinite(upper) and (width := sign(subtract(upper, lower))) != 1:
        return lower if width == 0 and len(ends) == 2 else None
    if ends and random.random() < 0.1:
        return random.choice(ends)
    offset = Fraction(random.randint(1, 99), random.choice((10, 25, 100)))
    if is_infinite(lower) and is_infinite(upper):
        return random.choice((-1, 1)) * offset
    if is_infinite(lower) or is_infinite(upper):
        return add(_rational(lower), offset) if is_infinite(upper) else subtract(_rational(upper), offset)
    a, b = _rational(lower), _rational(upper)
    return a + (b - a) * Fraction(random.randint(1, 99), 100)


def _whole_member(first: int | None, last: int | None, random: Random) -> Fraction | None:
    if first is None:
        first = (_WHOLE_SPREAD // 2 if last is None else last) - _WHOLE_SPREAD
    if last is None or last - first > 10 * _WHOLE_SPREAD:
        last = first + _WHOLE_SPREAD
    return Fraction(random.randint(first, last)) if first <= last else None


def _rational(x: Number) -> Fraction:
    """Near enough for choosing a point well inside a range."""
    return x if isinstance(x, Fraction) else Fraction(mp.nstr(inexact(x).value, mp.dps - 5))


# The argument of a stand-in. With several arguments, it is a weighted sum of them.
ARGUMENT = symbol("i")


def stand_in(over: Range, random: Random) -> Term:
    """A formula in `ARGUMENT` with its values in the range. It rises, falls, has a hump or is constant."""
    slope, shift = Fraction(random.randint(0, 4), 4), Fraction(random.choice((-11, -5, -3, 1, 3)), 2)
    share = (1 + 8 / (1 + (slope * ARGUMENT + shift) ** 2)) / 10
    share = random.choice((share, 1 - share))
    lower, upper = over.lower, over.upper
    if lower is -INFINITY:
        lower = (number(3) if upper is INFINITY else upper) - _WHOLE_SPREAD
    if upper is INFINITY:
        upper = lower + _WHOLE_SPREAD
    if not over.integer:
        return lower + (upper - lower) * share
    first = apply("ceil", lower) if over.brackets[0] == "[" else apply("floor", lower) + 1
    last = apply("floor", upper) if over.brackets[1] == "]" else apply("ceil", upper) - 1
    return first + apply("floor", (last - first + 1) * share)
