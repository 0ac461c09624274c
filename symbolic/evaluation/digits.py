"""Correctly rounded decimals: the precision rises until every value in the enclosure rounds alike."""

from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from flint import arb, ctx, fmpq

from symbolic.errors import LimitError
from symbolic.evaluation.enclosure import evaluator_for, precisions
from symbolic.evaluation.exact import decide, undecidable
from symbolic.language.terms import Term
from symbolic.numerics.reals import Imprecise, binary_exponent, excerpt, to_fmpq, to_fraction
from symbolic.numerics.rounding import Rounding, check_digits, round_fraction, rounded, show_decimal

# The sign of the value minus a rational, or None if that is not known.
Comparison = Callable[[Fraction], int | None]

_MAX_PLAIN_EXPONENT, _MAX_EXPONENT = 2**16, 2**64  # of two


def decimal(term: Term, digits: int, rounding: Rounding = "nearest") -> str:
    """A closed term to `digits` significant digits. An infinite value is `oo` or `-oo`."""
    for bits in precisions(_bits_for(digits)):
        with ctx.workprec(bits), suppress(Imprecise):
            if text := _decimal_at(term, bits, digits, rounding):
                return text
    raise undecidable(f"the rounding of {excerpt(term)}")


def decimal_of(
    ball_at: Callable[[int], arb],
    digits: int,
    rounding: Rounding = "nearest",
    compare: Comparison = lambda _: None,
) -> str:
    """The number that `ball_at(bits)` encloses ever more tightly.

    No ball settles a value that lies exactly where the rounding changes: `compare` is asked about those.
    """
    for bits in precisions(_bits_for(digits)):
        with ctx.workprec(bits):
            if text := _round_ball(ball_at(bits), digits, rounding, compare):
                return text
    raise undecidable("the rounding of a value")


def sign(term: Term) -> int:
    """-1, 0 or 1, for a closed term."""
    return decide(term, lambda at: at.sign(term, at.extended(term)))


def _bits_for(digits: int) -> int:
    check_digits(digits)
    return digits * 10 // 3 + 1


def _decimal_at(term: Term, bits: int, digits: int, rounding: Rounding) -> str | None:
    at = evaluator_for(bits)
    value = at.extended(term)
    if isinstance(value, float):
        return "oo" if value > 0 else "-oo"
    if isinstance(value, fmpq):
        return round_fraction(to_fraction(value), digits, rounding)
    return _round_ball(value, digits, rounding, lambda edge: at.sign(term - edge, value - to_fmpq(edge)))


def _round_ball(ball: arb, digits: int, rounding: Rounding, compare: Comparison) -> str | None:
    if not ball.is_finite():
        return None
    if not ball.is_zero() and binary_exponent(ball) < -_MAX_EXPONENT:
        raise LimitError("the value is too close to zero for its exponent to be written")
    if ball.contains(0):
        return "0" if ball.is_zero() or compare(Fraction(0)) == 0 else None
    shift = 0
    if abs(exponent := binary_exponent(ball)) > _MAX_PLAIN_EXPONENT:
        with ctx.extraprec(exponent.bit_length()):
            shift = int(to_fraction(exponent / arb(10).log_base(2)))
            ball /= arb(10) ** shift
    if ball.is_exact() and not shift:
        return round_fraction(to_fraction(ball), digits, rounding)
    ends = [rounded(to_fraction(end), digits, rounding) for end in (ball.lower(), ball.upper())]
    if ends[0] == ends[1]:
        return show_decimal(_padded(ends[0], digits), digits, shift)
    if shift or ball.rel_accuracy_bits() < _bits_for(digits) + 8:
        return None
    lower, upper = map(Fraction, ends)
    edge = {"nearest": (lower + upper) / 2, "down": upper, "up": lower}[rounding]
    side = compare(edge)
    if side is None:
        return None
    return (
        show_decimal(_padded(ends[side > 0], digits), digits)
        if side
        else round_fraction(edge, digits, rounding)
    )


def _padded(value: Decimal, digits: int) -> Decimal:
    negative, figures, _ = value.as_tuple()
    return Decimal((negative, figures + (0,) * (digits - len(figures)), value.adjusted() - digits + 1))
