from fractions import Fraction
from itertools import product
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import beta, binom

from derivations.binomial import figures
from derivations.binomial.comparison import compare
from derivations.binomial.coverage import clopper_pearson_coverage, stopped_coverage
from derivations.binomial.moments import clopper_pearson_moments, stopped_moments

NINE_TENTHS = Fraction(9, 10)
hundredths = st.builds(Fraction, st.integers(1, 99), st.just(100))


def sequences(n, success):
    """Every sequence of n trials: its probability, its successes before a failure, and its failures."""
    for trials in product((True, False), repeat=n):
        chance = prod(success if passed else 1 - success for passed in trials)
        yield chance, (*trials, False).index(False), trials.count(False)


@pytest.mark.parametrize(
    ("success", "stopped", "fixed"),
    [("7/10", "0.9176457", "0.9717524751"), ("1/2", "15/16", "121/128")],
)
def test_reference_coverages(success, stopped, fixed):
    assert stopped_coverage(10, NINE_TENTHS, Fraction(success)).exact == Fraction(stopped)
    assert clopper_pearson_coverage(10, NINE_TENTHS, Fraction(success)).exact == Fraction(fixed)


def test_reference_moments():
    found = [
        value.decimal(20)
        for moments in (stopped_moments, clopper_pearson_moments)
        for value in moments(10, NINE_TENTHS, NINE_TENTHS)
    ]
    assert found == [
        "0.55247542078428569381",
        "0.080606266218092616175",
        "0.67060776139471702754",
        "0.012389453209966955155",
    ]


@settings(max_examples=40)
@given(st.integers(1, 7), hundredths, hundredths)
def test_coverage_agrees_with_enumerating_all_sequences(n, gamma, success):
    outcomes = list(sequences(n, success))
    tails = [sum(chance for chance, _, r in outcomes if r <= most) for most in range(n + 1)]
    stopped = sum(chance for chance, k, _ in outcomes if success**k >= 1 - gamma)
    fixed = sum(chance for chance, _, r in outcomes if tails[r] >= 1 - gamma)
    assert stopped_coverage(n, gamma, success).exact == stopped >= gamma
    assert clopper_pearson_coverage(n, gamma, success).exact == fixed >= gamma


def test_a_bound_equal_to_the_true_probability_covers_it():
    assert stopped_coverage(3, Fraction("0.271"), NINE_TENTHS).exact == 1
    assert stopped_coverage(4, Fraction("0.271"), NINE_TENTHS).exact == 1 - NINE_TENTHS**4


@pytest.mark.parametrize(
    ("method", "coverage"), [("stopped", stopped_coverage), ("clopper_pearson", clopper_pearson_coverage)]
)
def test_the_infimum_is_approached_from_below_each_jump(method, coverage):
    comparison = compare(8, NINE_TENTHS, [], None, 15)
    assert list(comparison.jumps) == list(range(1, 9))
    for jumps in comparison.jumps.values():
        place, nudge = Fraction(jumps[method].decimal(30)), Fraction(1, 10**20)
        below, above = (coverage(8, NINE_TENTHS, place + side * nudge).exact for side in (-1, 1))
        assert 0 < below - comparison.coverage_infimum < 1e-17
        assert above - below > 0.01


@pytest.mark.parametrize(("n", "success"), [(25, 0.5), (400, 0.98), (10**6, 0.99999)])
def test_the_mean_and_variance_of_clopper_pearson_agree_with_scipy(n, success):
    failures = range(min(n, 100))
    chances, values = binom.pmf(failures, n, 1 - success), [beta.ppf(0.1, n - r, r + 1) for r in failures]
    mean = sum(chances * values)
    variance = sum(chances * (values - mean) ** 2) + binom.pmf(n, n, 1 - success) * mean**2
    found = clopper_pearson_moments(n, NINE_TENTHS, Fraction(str(success)))
    assert [float(value.decimal(15)) for value in found] == pytest.approx([mean, variance], rel=1e-7)


@pytest.mark.parametrize("n", [25, 10**12])
def test_the_mean_and_variance_of_the_stopped_bound_agree_with_a_plain_sum(n):
    outcomes = [(0.9**k * (0.1 if k < n else 1), 0.1 ** (1 / k)) for k in range(1, min(n, 500) + 1)]
    mean, square = (sum(chance * value**order for chance, value in outcomes) for order in (1, 2))
    found = stopped_moments(n, NINE_TENTHS, NINE_TENTHS)
    assert [float(value.decimal(15)) for value in found] == pytest.approx([mean, square - mean**2], rel=1e-12)


def test_a_huge_test_gets_its_coverage_and_says_which_moments_it_lacks():
    behaviour = compare(10**9, NINE_TENTHS, [NINE_TENTHS], None, 10).behaviours[NINE_TENTHS][
        "clopper_pearson"
    ]
    expected = binom.sf(binom.ppf(0.1, 10**9, 0.1) - 1, 10**9, 0.1)
    assert float(behaviour.coverage.decimal(10)) == pytest.approx(expected, rel=1e-9)
    assert behaviour.mean is None


def test_the_sawtooth_follows_the_exact_coverage():
    stopped, fixed, _ = figures.sawtooth(5, NINE_TENTHS).curves
    for curve, coverage in ((stopped, stopped_coverage), (fixed, clopper_pearson_coverage)):
        places = [x for x, _ in curve.points]
        inside = [(x, y) for x, y in curve.points if places.count(x) == 1 and 0 < x < 1]
        assert len(inside) > 50
        assert all(y == pytest.approx(coverage(5, NINE_TENTHS, Fraction(x)).exact) for x, y in inside)
