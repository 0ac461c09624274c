"""The mean and the variance of each lower bound."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from math import sqrt
from typing import NamedTuple

from flint import arb, ctx

from derivations.binomial import formulas
from derivations.binomial.values import Value
from symbolic.errors import LimitError
from symbolic.language.terms import Term, number
from symbolic.numerics.beta import beta_quantile
from symbolic.numerics.reals import to_ball

MAX_STOPPED_OUTCOMES, MAX_FIXED_SIZE_OUTCOMES = 500_000, 3_000
# Up to here the sums themselves are evaluated, which also recognises a rational moment.
_FEW_TRIALS = 20

# The probability of each outcome with the bound's value there, the likeliest outcomes first.
Outcomes = Callable[[int], Iterator[tuple[arb, arb]]]


class Moments(NamedTuple):
    mean: Value
    variance: Value


def stopped_moment(order: int, n: Term, gamma: Term, success: Term) -> Term:
    return formulas.stopped_expectation(
        lambda k: formulas.stopped_lower(k, gamma) ** order, n, success, gamma
    )


def clopper_pearson_moment(order: int, n: Term, gamma: Term, success: Term) -> Term:
    return formulas.fixed_size_expectation(
        lambda r: formulas.clopper_pearson_lower(n, r, gamma) ** order, n, success, gamma
    )


def stopped_moments(trials: int, confidence: Fraction, success: Fraction) -> Moments:
    def outcomes(bits: int) -> Iterator[tuple[arb, arb]]:
        _check_size(min(trials, int(Fraction(7, 10) * bits / (1 - success))), MAX_STOPPED_OUTCOMES)
        log_risk, log_success, failure = (
            to_ball(1 - confidence).log(),
            to_ball(success).log(),
            to_ball(1 - success),
        )
        for k in range(trials + 1):
            yield (
                (k * log_success).exp() * (failure if k < trials else 1),
                (log_risk / k).exp() if k else arb(0),
            )

    return _moments(stopped_moment, outcomes, trials, confidence, success)


def clopper_pearson_moments(trials: int, confidence: Fraction, success: Fraction) -> Moments:
    def outcomes(bits: int) -> Iterator[tuple[arb, arb]]:
        _check_size(min(trials, sqrt(6 * bits * trials * success * (1 - success))), MAX_FIXED_SIZE_OUTCOMES)
        likeliest = round(trials * (1 - success))
        for distance in range(trials + 1):
            for r in sorted({likeliest - distance, likeliest + distance}):
                if 0 <= r <= trials:
                    bound = beta_quantile(1 - confidence, trials - r, r + 1, bits) if r < trials else arb(0)
                    yield _binomial_probability(trials, r, success), bound

    return _moments(clopper_pearson_moment, outcomes, trials, confidence, success)


def _moments(
    moment: Callable[[int, Term, Term, Term], Term],
    outcomes: Outcomes,
    trials: int,
    confidence: Fraction,
    success: Fraction,
) -> Moments:
    first, second = (moment(order, number(trials), number(confidence), number(success)) for order in (1, 2))
    if trials <= _FEW_TRIALS:
        return Moments(Value(first), Value(second - first**2))

    @cache
    def balls(bits: int) -> tuple[arb, arb]:
        with ctx.workprec(bits + 2 * trials.bit_length() + 32):
            rest, mean, square, negligible = arb(1), arb(0), arb(0), arb(2) ** -bits
            for chance, bound in outcomes(bits):
                rest, mean, square = rest - chance, mean + chance * bound, square + chance * bound * bound
                if rest < negligible:
                    break
            # A bound lies in [0, 1], so the outcomes left out add at most their probability.
            left_out = arb(0, abs(rest).upper())
            mean += left_out
            return mean, square + left_out - mean * mean

    return Moments(
        Value(first, lambda bits: balls(bits)[0]), Value(second - first**2, lambda bits: balls(bits)[1])
    )


def _binomial_probability(trials: int, failures: int, success: Fraction) -> arb:
    successes = trials - failures
    log_ways = arb(trials + 1).lgamma() - arb(failures + 1).lgamma() - arb(successes + 1).lgamma()
    return (log_ways + successes * to_ball(success).log() + failures * to_ball(1 - success).log()).exp()


def _check_size(outcomes: float, limit: int) -> None:
    if outcomes > limit:
        raise LimitError(f"the moments of this bound need more than the limit of {limit:,} outcomes")
