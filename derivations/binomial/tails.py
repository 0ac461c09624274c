"""The probability of at most r failures in n trials, for numbers: exact, or to any digits, at any size."""

from fractions import Fraction

from derivations.binomial import formulas
from derivations.binomial.values import Value
from symbolic.language.terms import ONE, number
from symbolic.numerics.beta_tails import beta_tail, compare_beta_tail, exact_beta_tail

_MAX_FRACTION_BITS = 100_000


def at_most(trials: int, failures: int, success: Fraction) -> Value:
    if failures >= trials:
        return Value(ONE)
    shapes = trials - failures, failures + 1
    is_short = trials * success.denominator.bit_length() <= _MAX_FRACTION_BITS
    if is_short and (exact := exact_beta_tail(success, *shapes)) is not None:
        return Value(number(exact))
    return Value(
        formulas.at_most_failures(number(trials), number(failures), number(success)),
        lambda bits: beta_tail(success, *shapes, bits),
        lambda edge: compare_at_most(trials, failures, success, edge),
    )


def more_than(trials: int, failures: int, success: Fraction) -> Value:
    """The complement of `at_most`, which keeps its relative accuracy however small it is."""
    direct = at_most(trials, failures, success).complement()
    if direct.ball_at is None:
        return direct
    return Value(
        direct.formula,
        lambda bits: beta_tail(1 - success, failures + 1, trials - failures, bits),
        direct.compare,
    )


def compare_at_most(trials: int, failures: int, success: Fraction, level: Fraction) -> int:
    """The sign of the probability minus `level`, with ties decided exactly."""
    if failures >= trials:
        return (level < 1) - (level > 1)
    return compare_beta_tail(success, trials - failures, failures + 1, level)
