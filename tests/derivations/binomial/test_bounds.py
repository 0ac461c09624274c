from fractions import Fraction
from math import comb, prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.stats import beta

from derivations.binomial.bounds import crossover, differences, series_bounds, unit_bounds
from derivations.binomial.records import Record, record
from derivations.binomial.truncated import truncated_upper
from symbolic.errors import InputError

few = settings(max_examples=40)
confidences = st.builds(Fraction, st.integers(1, 999), st.just(1000))
results = st.integers(1, 40).flatmap(lambda n: st.tuples(st.just(n), st.integers(0, n)))


def at_most(n, r, x):
    return sum(comb(n, j) * (1 - x) ** j * x ** (n - j) for j in range(r + 1))


def bounds(n, r, gamma, k=None):
    return unit_bounds(record("", n, r, k), Fraction(gamma))


@pytest.mark.parametrize(
    ("n", "r", "gamma", "lower"),
    [
        (10, 1, "0.9", "0.66315227669327524095213771597428032171441711772534"),
        (18, 0, "0.995", "0.745014971517224952880644697115"),
        (10**5, 10, "0.99999999999", "0.999505553510008390977971787755"),
        (10**5, 1000, "0.9", "0.989584634283077251245072415792"),
        (10**6, 500_000, "0.9", "0.499358724641234242455456364077"),
    ],
)
def test_reference_lower_bounds(n, r, gamma, lower):
    assert bounds(n, r, gamma)["clopper_pearson_lower"].value.decimal(len(lower) - 2) == lower


def test_no_failure_leaves_the_upper_bound_at_one():
    assert bounds(18, 0, "0.995")["clopper_pearson_upper"].decimals(30, outward=True) == ("1", "0")


def test_the_bound_on_failure_keeps_its_digits_in_a_trillion_trials():
    _, on_failure = bounds(10**12, 0, "0.975")["clopper_pearson_lower"].decimals(20, outward=False)
    assert on_failure == "3.6888794541071323870e-12"


def test_the_two_sided_interval_agrees_with_r():
    found = bounds(100, 80, "0.95")
    interval = [float(found[f"two_sided_{side}"].value.decimal(20)) for side in ("lower", "upper")]
    assert interval == pytest.approx([0.1266555521019559, 0.2918426890886281], rel=1e-14)


def test_reference_stopped_bounds():
    lower = bounds(10, 1, "0.9", 9)["stopped_lower"].value.decimal(50)
    assert lower == "0.77426368268112705972667945153696927821433374373974"
    assert truncated_upper(10, 0, Fraction("0.9")).decimal(30) == "0.980747937807383706267324441691"


@few
@given(results, confidences, st.integers(1, 30))
def test_printed_bounds_are_the_tightest_that_exact_tails_allow(result, gamma, digits):
    n, r = result
    found = bounds(n, r, gamma)
    lower, most_failure = map(Fraction, found["clopper_pearson_lower"].decimals(digits, outward=True))
    upper, least_failure = map(Fraction, found["clopper_pearson_upper"].decimals(digits, outward=True))
    last_digit = Fraction(10, 10**digits)
    if r < n:
        assert at_most(n, r, lower) <= 1 - gamma < at_most(n, r, min(lower * (1 + last_digit), 1))
        assert at_most(n, r, 1 - most_failure) <= 1 - gamma
    if r > 0:
        assert at_most(n, r - 1, upper * (1 - last_digit)) < gamma <= at_most(n, r - 1, upper)
        assert at_most(n, r - 1, 1 - least_failure) >= gamma
    assert (lower == 0) == (r == n)
    assert (least_failure == 0) == (r == 0)


@few
@given(st.integers(2, 50_000), st.floats(0, 1), confidences)
def test_bounds_agree_with_scipy(n, share, gamma):
    r = 1 + int(share * (n - 2))
    found = bounds(n, r, gamma)
    expected = beta.ppf(float(1 - gamma), n - r, r + 1), beta.ppf(float(gamma), n - r + 1, r)
    for side, value in zip(("lower", "upper"), expected, strict=True):
        assert float(found[f"clopper_pearson_{side}"].value.decimal(17)) == pytest.approx(value, rel=1e-10)


def test_a_bound_that_is_a_short_decimal_is_not_moved_by_outward_rounding():
    assert bounds(3, 0, "0.271")["stopped_lower"].decimals(15, outward=True) == ("0.9", "0.1")
    tie = 1 - at_most(12, 3, Fraction("0.7"))
    assert bounds(12, 3, tie)["clopper_pearson_lower"].decimals(15, outward=True) == ("0.7", "0.3")
    assert bounds(1, 1, "0.2")["truncated_upper"].decimals(15, outward=True) == ("0.25", "0.75")


@few
@given(results, confidences)
def test_the_truncated_upper_bound_is_the_root_and_is_never_below_ours(result, gamma):
    n, k = result
    found = bounds(n, None, gamma, k)
    assert ("truncated_upper" in found) == (Fraction(k + 1, n + 1) < 1 - gamma)
    if "truncated_upper" in found:
        root = brentq(lambda t: (1 - t ** (k + 1)) / (1 - t ** (n + 1)) - float(1 - gamma), 0, 1 - 1e-9)
        theirs, ours = (
            Fraction(found[key].value.decimal(30)) for key in ("truncated_upper", "stopped_upper")
        )
        assert float(theirs) == pytest.approx(root, rel=1e-7)
        assert ours <= theirs


def test_the_truncated_upper_bound_near_the_edge_of_its_existence():
    n, k = 10**12, 10**11 - 1
    assert truncated_upper(n, k + 1, Fraction("0.9")) is None
    assert 0 < Fraction(truncated_upper(n, k, Fraction("0.9")).complement().decimal(20)) < 1e-23


def test_the_bounds_coincide_without_failures():
    assert differences(bounds(10**9, 0, "0.9"))["lower"].decimal(15) == "0"


@few
@given(results, confidences)
def test_the_crossover_parts_the_runs_by_which_bound_is_higher(result, gamma):
    n, r = result
    fixed = beta.ppf(float(1 - gamma), n - r, r + 1) if r < n else 0
    k = crossover(n, r, gamma)
    assert (k > 1 and float(1 - gamma) ** (1 / (k - 1))) <= fixed * (1 + 1e-12)
    assert float(1 - gamma) ** (1 / k) > fixed


def test_the_papers_series_example():
    records = [record(str(i), 20, None, 15 + i % 6) for i in range(100)]
    found = series_bounds(records, Fraction("0.9"))
    assert list(found) == ["stopped_lower"]
    assert found["stopped_lower"].value.decimal(2) == "0.86"


@few
@given(st.lists(results, min_size=2, max_size=4), confidences)
def test_lindstrom_madden_agrees_with_scipy(units, gamma):
    found = series_bounds([record("", n, r, None) for n, r in units], gamma)["lindstrom_madden"]
    fewest = min(n for n, _ in units)
    successes = fewest * prod(1 - r / n for n, r in units)
    expected = beta.ppf(float(1 - gamma), successes, fewest - successes + 1) if successes else 0
    assert float(found.value.decimal(17)) == pytest.approx(expected, rel=1e-8, abs=1e-300)


@pytest.mark.parametrize(
    ("given_counts", "implied"),
    [
        ((5, 0, None), (5, 0, 5)),
        ((5, 5, None), (5, 5, 0)),
        ((5, None, 5), (5, 0, 5)),
        ((5, None, 2), (5, None, 2)),
    ],
)
def test_a_record_holds_what_its_counts_imply(given_counts, implied):
    assert record("a", *given_counts) == Record("a", *implied)


@pytest.mark.parametrize(
    "counts", [(5, 6, None), (5, 2, 4), (5, None, 6), (5, 0, 3), (5, None, None), (None, 1, 3)]
)
def test_impossible_records_are_refused(counts):
    with pytest.raises(InputError):
        record("a", *counts)
