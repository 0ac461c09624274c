"""The short cuts for long tables and long sums give the digits that the long way gives."""

import random
from fractions import Fraction
from math import comb, prod

import pytest
from scipy.stats import beta, binom

from derivations.binomial.bounds import assess, differences, series_bounds
from derivations.binomial.records import record
from symbolic.evaluation.digits import decimal
from symbolic.language.parser import parse


def random_records(rng, count):
    for index in range(count):
        trials = rng.randint(1, 10 ** rng.randint(1, 7))
        failures = min(trials, rng.choice([0, 1, rng.randint(2, 30), rng.randint(30, 900)]))
        if trials < 1000 and rng.random() < 0.3:
            failures = trials - failures
        yield record(str(index), trials, failures, rng.randint(0, trials - failures) if failures else None)


@pytest.mark.parametrize("confidence", ["0.9", "0.5", "0.75", "0.01", "0.999999999"])
def test_a_table_has_the_digits_of_each_value_alone(confidence):
    rng = random.Random(confidence)
    for bounds in assess(list(random_records(rng, 25)), Fraction(confidence)).bounds.values():
        values = [bound.value for bound in bounds.values()]
        assert [value.text for value in values] == [str(value.formula) for value in values]
        for quick in [*values, *(value.complement() for value in values), *differences(bounds).values()]:
            digits, rounding = rng.choice([1, 2, 6, 15, 22]), rng.choice(["nearest", "up", "down"])
            assert quick.decimal(digits, rounding) == quick.value.decimal(digits, rounding)


def test_a_table_agrees_with_scipy():
    assessment = assess(list(random_records(random.Random(1), 300)), Fraction(9, 10))
    for (n, r, _), bounds in assessment.bounds.items():
        if 0 < r < n:
            lower = float(bounds["clopper_pearson_lower"].on_failure(15, outward=True))
            assert lower == pytest.approx(beta.ppf(0.9, r + 1, n - r), rel=1e-8)
            upper = float(bounds["two_sided_upper"].on_success(15, outward=True))
            assert upper == pytest.approx(beta.ppf(0.95, n - r + 1, r), rel=1e-8)


def test_lindstrom_madden_for_thousands_of_units():
    units = [record(str(n), n, 1, None) for n in range(50_000, 56_000, 2)]
    successes = 50_000 * prod(1 - 1 / unit.trials for unit in units)
    found = series_bounds(units, Fraction(9, 10))["lindstrom_madden"].on_success(15, outward=True)
    assert float(found) == pytest.approx(beta.ppf(0.1, successes, 50_001 - successes), rel=1e-10)


def test_a_bound_on_failure_that_is_all_but_one_is_still_rounded():
    units = [record(str(n), n, 500, None) for n in range(50_000, 56_000, 2)]
    bound = series_bounds(units, Fraction(9, 10))["lindstrom_madden"]
    assert int(bound.on_success(15, outward=True).partition("e")[2]) < -100_000
    assert bound.on_failure(15, outward=True) == "1.00000000000000"


@pytest.mark.parametrize(("low", "high"), [(0, 0), (0, 40), (90, 110), (250, 300), (1, 299), (0, 305)])
def test_a_long_binomial_sum_is_the_sum_of_its_terms(low, high):
    exact = sum(
        7 * comb(300, j) * Fraction(2, 3) ** j * Fraction(5, 4) ** (300 - j) for j in range(low, high + 1)
    )
    total = f"sum((5/4)^(300 - j)*7*binomial(300, j)*(2/3)^j, j, {low}, {high})"
    assert decimal(parse(total), 40) == decimal(parse(str(exact)), 40)


def test_a_binomial_sum_of_any_length():
    total = parse("sum(binomial(199999, j)*0.5001^j*0.4999^(199999 - j), j, 0, 99999)")
    assert decimal(total, 25) == "0.4643650813520205199889815"
    total = parse("sum(binomial(10^7, j)*exp(-3)^j*(1 - exp(-3))^(10^7 - j), j, 0, 498000)")
    assert float(decimal(total, 15)) == pytest.approx(binom.cdf(498000, 10**7, 0.049787068367863944))
