from fractions import Fraction
from itertools import count, product
from math import comb, prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import binom

from derivations.binomial import plans
from derivations.binomial.design import design
from derivations.binomial.plans import Plan, Requirement
from derivations.binomial.records import record
from symbolic.errors import InputError, LimitError

few = settings(max_examples=30)


def requirement(reliability, risk, units=1):
    return Requirement(Fraction(reliability), 1 - Fraction(risk), units)


def at_most(n, r, x):
    return sum(comb(n, j) * (1 - x) ** j * x ** (n - j) for j in range(min(r, n) + 1))


def percentages(least, most):
    return st.builds(Fraction, st.integers(least, most), st.just(100))


@pytest.mark.parametrize(
    ("reliability", "risk", "failures", "trials"),
    [
        ("0.9", "0.1", 0, 22),
        ("0.95", "0.05", 0, 59),
        ("0.999", "0.1", 0, 2302),
        ("0.99999", "0.01", 0, 460515),
        ("0.9", "0.729", 0, 3),
        ("0.9", "0.1", 1, 38),
        ("0.9", "0.1", 2, 52),
        ("0.9", "0.1", 3, 65),
    ],
)
def test_reference_plans(reliability, risk, failures, trials):
    assert plans.trials_needed(requirement(reliability, risk), failures) == trials


@few
@given(percentages(50, 99), st.integers(5, 200), st.integers(0, 4))
def test_a_risk_that_is_met_exactly_needs_no_further_trial(reliability, n, r):
    risk = at_most(n, r, reliability)
    assert plans.trials_needed(requirement(reliability, risk), r) == n
    assert plans.trials_needed(requirement(reliability, risk * (1 - Fraction(1, 10**60))), r) == n + 1
    assert plans.failures_allowed(requirement(reliability, risk), n) == r


@few
@given(percentages(30, 60), percentages(5, 30), percentages(93, 99), percentages(5, 30), st.integers(1, 3))
def test_the_smallest_plan_agrees_with_trying_every_plan(reliability, risk, good, alpha, units):
    expected = next(
        Plan(n, r)
        for n in count(1)
        for r in range(n)
        if at_most(n, r, reliability) <= risk and 1 - at_most(units * n, r, good) <= alpha
    )
    assert plans.smallest_plan(requirement(reliability, risk, units), good, alpha) == expected


def test_a_plan_that_tells_close_reliabilities_apart():
    n, r = plans.smallest_plan(requirement("0.9", "0.1"), Fraction("0.91"), Fraction("0.05"))
    assert binom.cdf(r, n, 0.1) <= 0.1 < binom.cdf(r, n - 1, 0.1)
    assert binom.sf(r, n, 0.09) <= 0.05


def test_a_good_unit_must_be_better_than_required():
    with pytest.raises(InputError, match="good unit"):
        plans.smallest_plan(requirement("0.9", "0.1"), Fraction("0.9"), Fraction("0.05"))


def test_an_absurd_requirement_reaches_a_limit():
    with pytest.raises(LimitError):
        plans.trials_needed(requirement(1 - Fraction(1, 10**40), "0.1"))


@pytest.mark.parametrize("shares", [("1/2", "1"), ("2/3", "3/4"), ("5/9", "9/10")])
def test_no_way_of_sharing_the_unreliability_exceeds_the_consumers_risk(shares):
    needed = requirement("1/2", "0.2", units=2)
    plan = Plan(plans.trials_needed(needed, 1), 1)
    chances = [Fraction(share) for share in shares] * plan.trials
    accepted = sum(
        prod(chance if passed else 1 - chance for chance, passed in zip(chances, trials, strict=True))
        for trials in product((True, False), repeat=len(chances))
        if trials.count(False) <= plan.failures
    )
    assert accepted <= plans.consumer_risk(plan, needed).exact <= Fraction("0.2")


def test_the_producers_risk_rises_with_the_units_and_keeps_its_digits():
    good = Fraction("0.999")
    assert [plans.producer_risk(Plan(22, 0), m, good).exact for m in (1, 5)] == [1 - good**22, 1 - good**110]
    tiny = plans.producer_risk(Plan(10**6, 30), 1, 1 - Fraction(1, 10**9))
    assert float(tiny.decimal(15)) == pytest.approx(binom.sf(30, 10**6, 1e-9), rel=1e-9, abs=0)


def test_given_trials_allow_as_many_failures_as_they_can():
    assert design(requirement("0.9", "0.1"), trials=60).plan == Plan(60, 2)
    assert design(requirement("0.9", "0.1"), trials=60, failures=0).plan == Plan(60, 0)


@pytest.mark.parametrize(
    ("counts", "failures_allowed", "is_accepted", "is_stopped_rule"),
    [
        ([(30, 1, 22)], 0, True, True),
        ([(30, 1, 21)], 0, False, True),
        ([(30, 1, 22)], 1, False, False),
        ([(38, 1, 0)], 1, True, False),
        ([(38, 1, None), (50, 0, None)], 1, True, False),
        ([(38, 1, None), (50, 1, None)], 1, False, False),
        ([(None, None, 22), (40, None, 30)], 0, True, True),
    ],
)
def test_the_plan_chooses_the_rule(counts, failures_allowed, is_accepted, is_stopped_rule):
    records = [record("", *unit) for unit in counts]
    decision = plans.decide_records(
        requirement("0.9", "0.1", len(records)), Plan(0, failures_allowed), records
    )
    assert (decision.is_accepted, decision.is_stopped_rule) == (is_accepted, is_stopped_rule)
    assert (Fraction(decision.lower_bound.decimal(20)) >= Fraction("0.9")) == is_accepted


def test_more_failures_than_the_plan_allows_reject():
    assert not plans.decide_failures(requirement("0.9", "0.1"), Plan(60, 0), 1).is_accepted
