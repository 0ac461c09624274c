"""The two lower bounds as random variables, before any trial is run."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from derivations.binomial import coverage, moments
from derivations.binomial.bounds import crossover
from derivations.binomial.values import Value
from symbolic.errors import InputError, LimitError

MAX_LISTED = 12

_METHODS = {
    "stopped": (coverage.stopped_coverage, moments.stopped_moments),
    "clopper_pearson": (coverage.clopper_pearson_coverage, moments.clopper_pearson_moments),
}


class Behaviour(NamedTuple):
    """The moments are None where they have too many outcomes to add up."""

    coverage: Value
    mean: Value | None
    variance: Value | None


@dataclass(frozen=True)
class Comparison:
    trials: int
    confidence: Fraction
    # For each true probability of success, each method's behaviour.
    behaviours: dict[Fraction, dict[str, Behaviour]]
    # For each number of failures, the least k at which the stopped-test bound is the higher.
    crossovers: dict[int, int]
    # For the highest few numbers of successes, each method's bound there, at which its coverage jumps.
    jumps: dict[int, dict[str, Value]]

    @property
    def coverage_infimum(self) -> Fraction:
        """Just below a jump, a bound misses with the very probability that defines its value there."""
        return self.confidence


def compare(
    trials: int, confidence: Fraction, successes: Sequence[Fraction], failures: int | None, digits: int
) -> Comparison:
    """`failures` is a count to include among the crossovers, and `digits` what the moments must reach."""
    if not trials:
        raise InputError("the bounds can be compared only for a test of at least one trial")
    listed = {*range(1, min(trials, MAX_LISTED + 1)), *([failures] if failures and failures < trials else [])}
    return Comparison(
        trials,
        confidence,
        {R: {name: _behaviour(name, trials, confidence, R, digits) for name in _METHODS} for R in successes},
        {r: crossover(trials, r, confidence) for r in sorted(listed)},
        {
            index: {
                "stopped": Value.of(coverage.stopped_jump(index, confidence)),
                "clopper_pearson": Value.of(coverage.clopper_pearson_jump(index, trials, confidence)),
            }
            for index in range(max(1, trials - MAX_LISTED + 1), trials + 1)
        },
    )


def _behaviour(method: str, trials: int, confidence: Fraction, success: Fraction, digits: int) -> Behaviour:
    find_coverage, find_moments = _METHODS[method]
    covered = find_coverage(trials, confidence, success)
    mean, variance = find_moments(trials, confidence, success)
    try:
        variance.decimal(digits)
    except LimitError:
        return Behaviour(covered, None, None)
    return Behaviour(covered, mean, variance)
