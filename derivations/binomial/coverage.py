"""The probability that a lower bound does not exceed the true probability of success.

Either bound misses on the outcomes beyond a threshold, so its coverage is one binomial tail. That falls
as the true probability rises, and jumps up wherever it passes a value that the bound can take.
"""

from fractions import Fraction

from derivations.binomial import formulas
from derivations.binomial.search import least
from derivations.binomial.tails import compare_at_most, more_than
from derivations.binomial.values import Value
from symbolic.language.terms import ONE, Term, number


def stopped_coverage(trials: int, confidence: Fraction, success: Fraction) -> Value:
    """The bound misses when the first k trials succeed, for the least k with success^k < 1 - confidence."""
    if compare_at_most(trials, 0, success, 1 - confidence) >= 0:
        return Value(ONE)
    run = least(lambda k: compare_at_most(k, 0, success, 1 - confidence) < 0, 1)
    return more_than(run, 0, success)


def clopper_pearson_coverage(trials: int, confidence: Fraction, success: Fraction) -> Value:
    """The bound misses at the numbers of failures whose tail is below 1 - confidence."""
    covered_from = least(lambda r: compare_at_most(trials, r, success, 1 - confidence) >= 0, 0)
    return more_than(trials, covered_from - 1, success) if covered_from else Value(ONE)


def stopped_jump(index: int, confidence: Fraction) -> Term:
    """The jumps are counted from 1 to n, upwards. Just below each, the coverage tends to the confidence."""
    return formulas.stopped_lower(number(index), number(confidence))


def clopper_pearson_jump(index: int, trials: int, confidence: Fraction) -> Term:
    return formulas.clopper_pearson_lower(number(trials), number(trials - index), number(confidence))
