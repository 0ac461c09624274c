"""PFDavg, its leading term, false trips and the longest test interval, under IEC 61508's policy."""

import math

import pytest
import sympy
from scipy import stats
from scipy.integrate import quad

import relproof
from relproof import System

RATE, T = sympy.symbols("lambda T", positive=True)
BETA = sympy.Symbol("beta")


def voting(k, n, **data):
    return System(f"atleast({k}, {', '.join(f'x{index}' for index in range(n))})", defaults=data)


def average(function, end):
    return quad(function, 0, end, epsabs=0, epsrel=1e-12)[0] / end


def test_the_row_of_iec_61508_6_table_b3():
    pair = voting(1, 2, rate=5e-6)
    assert relproof.evaluate(relproof.pfd_avg(pair, 8760, "2%"), digits=6).decimal == "0.00103226"
    assert f"{float(relproof.pfd_leading_term(pair, 8760, '2%')):.1e}" == "1.1e-03"


@pytest.mark.parametrize(("k", "n"), [(1, 1), (1, 2), (2, 2), (2, 3), (1, 3), (2, 4), (3, 5)])
@pytest.mark.parametrize("beta", [0, 0.05, 1])
def test_votes_against_quadrature(value, k, n, beta):
    def failed(t):
        alone = stats.binom.sf(n - k, n, -math.expm1(-(1 - beta) * 1e-4 * t))
        return alone - (1 - alone) * math.expm1(-beta * 1e-4 * t)

    assert value(relproof.pfd_avg(voting(k, n, rate=1e-4), 8760, beta)) == pytest.approx(
        average(failed, 8760)
    )


@pytest.mark.parametrize(("k", "n"), [(1, 1), (1, 2), (2, 2), (2, 3), (1, 3), (2, 4)])
def test_the_leading_term_is_the_textbook_one(k, n):
    order = n - k + 1
    textbook = sympy.binomial(n, order) * (RATE * T) ** order / (order + 1)
    assert sympy.expand(relproof.pfd_leading_term(voting(k, n, rate=RATE), T) - textbook) == 0


def test_with_a_symbolic_beta_factor():
    pair = voting(1, 2, rate=RATE)
    textbook = ((1 - BETA) * RATE * T) ** 2 / 3 + BETA * RATE * T / 2
    assert sympy.expand(relproof.pfd_leading_term(pair, T, BETA) - textbook) == 0
    exact = relproof.pfd_avg(pair, T, BETA)
    assert not exact.has(sympy.Piecewise, sympy.Integral)
    assert exact.subs({RATE: sympy.Rational(5, 10**6), T: 8760, BETA: sympy.Rational(1, 50)}).round(8) == (
        sympy.Float("0.00103226", 6)
    )


def test_nothing_cancels_at_a_tiny_rate(value):
    assert value(relproof.pfd_avg(voting(1, 2, rate=1e-30), 1)) == pytest.approx(1e-60 / 3, rel=1e-15, abs=0)


def test_weibull_lives_share_their_hazard_with_the_common_cause(value):
    def failed(t):
        hazard = (t / 1e4) ** 2
        return 1 - math.exp(-0.1 * hazard) * (1 - math.expm1(-0.9 * hazard) ** 2)

    found = relproof.pfd_avg(voting(1, 2, life="weibull(2, 1e4)"), 8760, 0.1)
    assert value(found) == pytest.approx(average(failed, 8760))


def test_false_trips():
    both, either = voting(2, 2, rate=1, false_rate=RATE), voting(1, 2, rate=1, false_rate=RATE)
    assert relproof.false_trip_rate(either) == relproof.false_trip_rate(either, T) == 2 * RATE
    assert relproof.mean_time_to_false_trip(both) == 3 / (2 * RATE)
    # Tests clear the first false signal, and the usual rate for two out of two follows.
    assert sympy.limit(relproof.false_trip_rate(both, T) / T, T, 0) == RATE**2
    assert relproof.mean_time_to_false_trip(voting(1, 2, rate=1)) == sympy.oo


VALVE = System("valve & (a | b)", defaults={"rate": 1e-6}, components={"valve": {"unreliability": 1e-4}})


@pytest.mark.parametrize(
    ("system", "beta"),
    [
        (voting(2, 3, rate=1e-6), 0),
        (voting(1, 2, rate=50), 0.02),
        (VALVE, 0),
        (voting(1, 2, life="weibull(2, 1e5)"), 0),
    ],
    ids=["slow", "fast", "constant", "weibull"],
)
def test_the_longest_interval_just_meets_the_target(value, system, beta):
    longest = value(relproof.longest_test_interval(system, 1e-3, beta))
    assert value(relproof.pfd_avg(system, longest, beta)) == pytest.approx(1e-3, rel=1e-13)


def test_a_target_that_is_always_met_or_never():
    assert relproof.longest_test_interval(voting(1, 2, rate=0), 1e-3) == sympy.oo
    backed = System("a | b", components={"a": {"rate": 1}, "b": {"unreliability": 1e-4}})
    assert relproof.longest_test_interval(backed, 1e-3) == sympy.oo
    with pytest.raises(relproof.InputError, match="misses the target even when it is new"):
        relproof.longest_test_interval(VALVE, 1e-5)


def test_the_sensitivities_are_the_orders_of_the_leading_terms():
    vote = voting(2, 3, rate=1e-12, false_rate=1e-12)
    table = str(relproof.compare_safety_functions(vote, test_interval=1, sensitivity=True))
    rows = [" ".join(line.split()) for line in table.splitlines()[-3:]]
    assert rows == [
        "rate of x0, x1, x2 2.000 0",
        "false rate of x0, x1, x2 0 2.000",
        "test interval 2.000 1.000",
    ]


def test_a_comparison_with_symbols_has_closed_forms():
    shown = str(relproof.compare_safety_functions(voting(2, 3, rate=RATE), test_interval=T, beta=BETA))
    assert "pfd_avg(S) = 1 - " in shown and "integral" not in shown
