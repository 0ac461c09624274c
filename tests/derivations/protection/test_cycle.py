"""The means and shares against SciPy's quadrature of a survival function found by enumeration."""

import math
import random

import numpy as np
import pytest
import sympy
from scipy import stats
from scipy.integrate import quad

import relproof
from derivations.lifetimes.laws import Exponential
from derivations.protection import exact
from derivations.protection.cycle import Cycle
from derivations.protection.model import Protection, read_value, subsystem
from symbolic.evaluation.digits import decimal
from symbolic.language.terms import number
from tests.derivations.enumeration import random_chances, random_sample

SAMPLES = [random_sample(seed, monotone=True) for seed in range(24)]
SAMPLES = [sample for sample in SAMPLES if sample.working and sample.failing]


def as_float(term):
    return float(decimal(term, 17))


def mean(function):
    return quad(function, 0, math.inf, epsabs=0, epsrel=1e-11)[0]


def rated(sample, seed):
    """The system with random rates, and its chances of no hidden failure and of no false trip."""
    hidden, false = random_chances(seed, sample.names), random_chances(-seed - 1, sample.names)
    parts = {
        name: part._replace(
            life=Exponential(number(hidden[name])), false_life=Exponential(number(false[name]))
        )
        for name, part in sample.system.components.items()
    }

    def alive(t):
        return sample.chance(sample.working, {name: -math.expm1(-rate * t) for name, rate in hidden.items()})

    def quiet(t):
        """It has tripped once the components that have tripped could make it work by themselves."""
        return sample.chance(sample.failing, {name: math.exp(-rate * t) for name, rate in false.items()})

    return sample.system._replace(components=parts), alive, quiet


def protection_of(system, **keys):
    values = {key: read_value(key, number(given), {}) for key, given in keys.items()}
    return Protection("P", (subsystem(system, values),))


@pytest.mark.parametrize("seed", range(len(SAMPLES)))
def test_random_subsystems(seed):
    system, alive, quiet = rated(SAMPLES[seed], seed)
    keys = {"attack_rate": 2, "test_interval": 1, "test_duration": 2, "repair_time": 3}
    cycle = Cycle(protection_of(system, parry_time=5, restart_time=7, **keys))
    run = mean(lambda t: math.exp(-2 * t) * quiet(t))
    down = 1 - mean(alive) / (3 + 3 * sum(alive(3 * k) for k in range(250)))
    length, risk = run + 5 * 2 * run + 7 * (1 - 2 * run), 2 * run * down
    expected = (run, 1 - 2 * run, length, down, run + length * (1 - risk) / risk)
    found = (
        cycle.mean_run,
        cycle.false_trip_share(0),
        cycle.mean_cycle,
        cycle.unavailability(0),
        cycle.estimate,
    )
    assert list(map(as_float, found)) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("seed", range(0, len(SAMPLES), 3))
def test_the_exact_mean_of_random_subsystems(seed):
    """A down time of length D holds an attack unless exp(-D/2), and D ends at a test plus the repair."""
    system, alive, _ = rated(SAMPLES[seed], seed)
    protection = protection_of(system, attack_rate=0.5, test_interval=4, repair_time=1)
    nodes, weights = np.polynomial.legendre.leggauss(24)
    times = 2 * nodes + 2
    met = sum(
        weight * math.exp((u - 4) / 2) * (alive(4 * k) - alive(4 * k + u))
        for k in range(130)
        for u, weight in zip(times, weights, strict=True)
    )
    found = as_float(exact.time_to_accident(protection, {}))
    assert found == pytest.approx(mean(alive) / (1 - (1 - met) * math.exp(-1 / 2)) + 2, rel=1e-8)
    assert as_float(Cycle(protection).estimate) < found


def test_the_closed_forms_equal_the_definitions_that_claims_use():
    system, _, _ = rated(SAMPLES[2], 2)
    protection = protection_of(system, attack_rate=2, test_interval=3, repair_time=1)
    closed, defined = (
        [
            decimal(x, 20)
            for x in (Cycle(protection, form).estimate, exact.time_to_accident(protection, {}, form))
        ]
        for form in (True, False)
    )
    assert closed == defined


@pytest.mark.parametrize(
    ("life", "law"),
    [
        ("weibull(shape=2, scale=900)", stats.weibull_min(2, scale=900)),
        ("weibull(shape=0.7, scale=300)", stats.weibull_min(0.7, scale=300)),
        ("erlang(shape=3, rate=1/100)", stats.gamma(3, scale=100)),
        ("lognormal(mu=6, sigma=0.5)", stats.lognorm(0.5, scale=math.exp(6))),
    ],
    ids=["wearing", "running in", "erlang", "lognormal"],
)
def test_other_lifetimes(guarded, life, law):
    cycle = Cycle(guarded("a | b", {"life": life, "false_life": life}, repair_time=5)._model)
    passed = (1 - law.cdf(100 * np.arange(5000)) ** 2).sum()
    down = 1 - mean(lambda t: 1 - law.cdf(t) ** 2) / (5 + 100 * passed)
    run = mean(lambda t: math.exp(-t / 100) * law.sf(t) ** 2)
    found = cycle.unavailability(0), cycle.mean_run, cycle.false_trip_share(0)
    assert list(map(as_float, found)) == pytest.approx((down, run, 1 - run / 100), rel=1e-7)


def test_the_shares_of_many_subsystems_sum_to_one():
    rng = random.Random(0)
    entries = [
        {
            "system": relproof.System(
                "atleast(2, a, b, c)", defaults={"rate": 1e-4, "false_rate": f"1/{rng.randint(900, 9000)}"}
            ),
            "attack_rate": f"1/{rng.randint(900, 9000)}",
            "test_interval": 720,
        }
        for _ in range(6)
    ]
    cycle = Cycle(relproof.Protection(*entries)._model)
    shares = [
        share(index) for index in cycle.indices for share in (cycle.attack_share, cycle.false_trip_share)
    ]
    assert sum(map(as_float, shares)) == pytest.approx(1, rel=1e-14)


def test_equal_rates_give_the_limit(guarded, value):
    rate = sympy.Symbol("mu", positive=True)
    general = guarded("a", {"rate": rate}).time_to_accident()
    equal = value(guarded("a", {"rate": "1/100"}).time_to_accident())
    assert equal == pytest.approx(100 / (1 - 1 / (math.e - 1)) + 100, rel=1e-14)
    assert value(general.subs(rate, sympy.Rational(1, 100))) == equal
    assert value(general.subs(rate, sympy.Rational(10**12 + 1, 10**14))) == pytest.approx(equal, rel=1e-11)


def test_with_no_false_rate_and_no_durations_a_cycle_is_the_wait_for_an_attack(guarded):
    protection = guarded(
        "a | b", {"rate": 1e-3, "false_rate": 0}, parry_time=0, restart_time=9, test_duration=0
    )
    assert (protection.mean_cycle(), protection.attack_share(1), protection.false_trip_rate()) == (100, 1, 0)


@pytest.mark.parametrize(
    ("works", "rate", "down", "time"),
    [("a | b", 0, 0, sympy.oo), ("a | true", 1, 0, sympy.oo), ("a & false", 1, 1, 100)],
)
def test_a_subsystem_that_cannot_fail_or_never_works(guarded, works, rate, down, time):
    protection = guarded(works, {"rate": rate})
    assert protection.unavailability(1) == down
    assert protection.time_to_accident() == protection.time_to_accident_estimate() == time
    assert protection.simulate(2000).time_to_accident.mean == pytest.approx(float(time), rel=0.1)
    assert "exact" in str(protection.describe()) or time is sympy.oo


def test_a_subsystem_that_cannot_fail_leaves_the_exact_mean_alone(guarded):
    entries = [
        {"system": relproof.System("a", defaults={"rate": rate}), "attack_rate": 0.01, "test_interval": 100}
        for rate in (0, 1e-3)
    ]
    assert relproof.Protection(*entries).time_to_accident() == guarded("a", {"rate": 1e-3}).time_to_accident()


@pytest.mark.parametrize(
    ("data", "keys", "reason"),
    [
        ({"rate": 1e-3}, {"parry_time": 1}, "a parry takes time"),
        ({"rate": 1e-3, "false_rate": 1e-3}, {"restart_time": 1}, "a restart"),
        ({"rate": 1e-3}, {"attack_time": "weibull(2, 100)"}, "not a Poisson stream"),
        ({"life": "weibull(1.2, 1e6)"}, {}, "no closed form"),
    ],
)
def test_the_exact_mean_refuses_and_points_to_the_simulation(guarded, data, keys, reason):
    with pytest.raises(relproof.InputError, match=f"(?s){reason}.*relproof simulate"):
        guarded("a | b", data, **keys).time_to_accident()


@pytest.mark.parametrize("life", ["exponential(rate=1/{})", "weibull(2, {})"])
def test_the_sensitivity_to_a_rate_is_the_slope_of_the_logarithms(guarded, life):
    lower, upper = (
        as_float(Cycle(guarded("a | b", {"life": life.format(scale)})._model).estimate)
        for scale in (300.01, 300)
    )
    slope = math.log(upper / lower) / math.log(300.01 / 300)
    table = str(guarded("a | b", {"life": life.format(300)}).describe(digits=4, sensitivity=True))
    (row,) = (line for line in table.splitlines() if "rate of a, b" in line)
    assert float(row.split()[-1]) == pytest.approx(slope, rel=1e-3)


@pytest.mark.parametrize("life", ["1/(1 + t)", "(1 + exp(-t))/2"])
def test_an_infinite_mean_life_is_refused(guarded, life):
    with pytest.raises(relproof.InputError, match="the mean life of S is infinite"):
        guarded("a", {"life": life}).time_to_accident_estimate()


def test_many_symbolic_subsystems_are_shown_through_integrals():
    vote = "atleast(2, a, b, c)"
    systems = [relproof.System(vote, defaults={"rate": "mu", "false_rate": f"nu_{i}"}) for i in range(10)]
    entries = [{"system": system, "attack_rate": 1, "test_interval": 1} for system in systems]
    shown = str(relproof.Protection(*entries).describe())
    assert "tau_prime_prime = integral(" in shown and "left out" not in shown
