"""The simulation and the derivation share no formula, so each tests the other."""

import numpy as np
import pytest
from scipy import stats

import relproof
from derivations.protection.comparison import derive
from derivations.protection.model import read_value
from derivations.protection.sampling import sampler
from derivations.protection.simulation import simulate
from relproof._readers.study.papers import read_papers
from symbolic.language.parser import parse

BRIDGE = "a & d | b & e | a & c & e | b & c & d"


def holds(sampled, figures):
    """Whether the interval holds the value. It is widened to 99.9%, since there are dozens of them."""
    return abs(sampled.mean - float(figures)) < 3.3 * sampled.standard_error < 0.03 * sampled.mean


def assert_agreement(protection, runs=20_000):
    result, derived = simulate(protection, runs, seed=1), derive(protection, 8)
    assert holds(result.mean_cycle, derived.mean_cycle)
    assert all(map(holds, result.unavailabilities, derived.unavailabilities))
    return result.time_to_accident, derived


@pytest.mark.parametrize(
    ("works", "data", "keys"),
    [
        ("a", {"rate": 1e-3}, {"attack_rate": 0.1}),
        ("a", {"rate": "1/100"}, {}),
        (BRIDGE, {"rate": 1e-3, "false_rate": 1e-3}, {"repair_time": 30, "test_duration": 5}),
        ("atleast(2, a, b, c)", {"rate": 2e-3}, {"repair_time": "exponential(mean=40)"}),
        ("a | b", {"life": "weibull(shape=2, scale=900)"}, {"repair_time": 5}),
        ("a & b", {"life": "erlang(shape=3, rate=0.01)"}, {"repair_time": "weibull(2, 10)"}),
    ],
)
def test_it_agrees_with_the_exact_mean(guarded, works, data, keys):
    sampled, derived = assert_agreement(guarded(works, data, **keys)._model)
    assert holds(sampled, derived.exact)
    assert not holds(sampled, derived.estimate)


def test_it_agrees_with_the_exact_value_where_the_estimate_is_five_times_too_low(guarded):
    result = simulate(guarded("a", {"rate": 1e-4}, attack_rate=0.1)._model, 16_000)
    assert holds(result.time_to_accident, "11116.124")


def test_it_agrees_on_the_cycle_when_nothing_is_exponential(guarded):
    data = {"life": "weibull(1.5, 900)", "false_life": "weibull(0.7, 2000)"}
    times = {"parry_time": "erlang(2, 0.1)", "restart_time": 30, "repair_time": "lognormal(1, 0.5)"}
    _, derived = assert_agreement(guarded("a | b", data, attack_time="weibull(2, 300)", **times)._model)
    assert derived.exact is None


def test_on_the_papers_example_the_estimate_is_eleven_per_cent_low():
    sampled, derived = assert_agreement(read_papers(["protection"])[0].names.models["example"], 100_000)
    assert holds(sampled, 39_994)
    assert round(1 - float(derived.estimate) / sampled.mean, 2) == 0.11
    assert len(derived.warnings) == 2


def test_the_estimate_holds_where_there_is_no_warning(guarded):
    derived = derive(guarded("a", {"rate": 1e-4}, attack_rate=1e-4)._model, 8)
    assert derived.warnings == ()
    assert float(derived.estimate) == pytest.approx(float(derived.exact), rel=0.01)


def test_the_intervals_cover_as_often_as_they_say(guarded):
    protection = guarded("a", {"rate": "1/100"})._model
    mean = float(derive(protection, 8).exact)
    intervals = [simulate(protection, 500, seed).time_to_accident.interval for seed in range(60)]
    assert 52 <= sum(lower < mean < upper for lower, upper in intervals) < 60


def test_a_seed_fixes_the_result_and_every_run_is_reported(guarded):
    protection, finished = guarded("a", {"rate": 0.01})._model, []
    first = simulate(protection, 20_001, 7, advance=finished.append)
    assert first == simulate(protection, 20_001, 7) != simulate(protection, 20_001, 8)
    assert sum(finished) == 20_001


@pytest.mark.parametrize(
    ("written", "law"),
    [
        ("exponential(mean=4)", stats.expon(scale=4)),
        ("weibull(2, 9, location=3)", stats.weibull_min(2, 3, 9)),
        ("erlang(3, 1/2)", stats.gamma(3, scale=2)),
        ("lognormal(1, 2)", stats.lognorm(2, scale=np.e)),
        ("survival(1/(1 + t)^3)", stats.lomax(3)),
        ("cdf(min(t/4, 1))", stats.uniform(0, 4)),
        ("hazard_rate(t)", stats.rayleigh()),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_law_is_drawn_from_its_distribution(written, law):
    times = sampler(read_value("repair_time", parse(written), {}))(np.random.default_rng(0), 20_000)
    assert stats.kstest(times, law.cdf).pvalue > 0.001


def test_it_stops_when_time_runs_out(guarded):
    with pytest.raises(relproof.LimitError, match="ran out of time"):
        simulate(guarded("a", {"rate": 1e-12})._model, 100, timeout=0.05)
