from fractions import Fraction
from math import comb

import pytest
from flint import arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import betaincinv

from symbolic.numerics import beta_tails
from symbolic.numerics.beta import beta_quantile, exact_beta_quantile
from symbolic.numerics.beta_tails import beta_tail, compare_beta_tail, exact_beta_tail
from symbolic.numerics.reals import to_ball

seeded = settings(derandomize=True, deadline=None, max_examples=60)
shapes = st.integers(1, 25)
probabilities = st.builds(Fraction, st.integers(1, 999), st.just(1000))
extremes = st.builds(lambda k: Fraction(1, 10**k), st.integers(1, 60))
levels = probabilities | extremes | extremes.map(lambda small: 1 - small)


def plain_tail(x, a, b):
    n = a + b - 1
    return sum(comb(n, j) * x**j * (1 - x) ** (n - j) for j in range(a, n + 1))


def ends(ball):
    middle, radius = (int(m) * Fraction(2) ** int(e) for m, e in (ball.mid().man_exp(), ball.rad().man_exp()))
    return middle - radius, middle + radius


@seeded
@given(levels, shapes, shapes)
def test_tails_agree_with_the_plain_sum(x, a, b):
    expected = plain_tail(x, a, b)
    ball = beta_tail(x, a, b, 80)
    lower, upper = ends(ball)
    assert lower <= expected <= upper
    assert ball.rel_accuracy_bits() >= 80
    assert exact_beta_tail(x, a, b) == expected


@seeded
@given(levels, shapes, shapes, st.sampled_from([8, 53, 200]))
def test_exact_tails_bracket_the_quantile(c, a, b, bits):
    ball = beta_quantile(c, a, b, bits)
    lower, upper = ends(ball)
    assert plain_tail(lower, a, b) <= c <= plain_tail(min(upper, 1), a, b)
    assert ball.rel_accuracy_bits() >= bits


@pytest.mark.parametrize(
    ("x", "a", "b"),
    [
        ("0.4993", 500_000, 500_001),
        ("0.5", 500_000, 500_001),
        ("0.5012", 500_000, 500_001),
        ("0.495", 500_000, 500_001),
        ("0.999999899", 10**12, 10**5),
        ("0.000000099", 10**5, 10**12),
    ],
)
def test_integration_agrees_with_summation(monkeypatch, x, a, b):
    integrals = []
    integrate = beta_tails._relative_integral
    monkeypatch.setattr(
        beta_tails, "_relative_integral", lambda *args: integrals.append(1) or integrate(*args)
    )
    monkeypatch.setattr(beta_tails, "_TERMS_PER_BIT", 1)
    integrated = beta_tail(Fraction(x), a, b, 100)
    monkeypatch.setattr(beta_tails, "_TERMS_PER_BIT", 10**12)
    summed = beta_tail(Fraction(x), a, b, 300)
    assert integrals == [1]
    assert integrated.contains(summed)
    assert integrated.rel_accuracy_bits() >= 100


def test_the_median_of_a_huge_symmetric_law_is_a_half():
    ball = beta_quantile(Fraction(1, 2), 5 * 10**11, 5 * 10**11, 400)
    assert ball.contains(arb(0.5))
    assert ball.rel_accuracy_bits() >= 400


def test_a_ball_of_levels_gives_a_ball_of_quantiles():
    ball = beta_quantile(arb(0.25, 0.125), 4, 9, 53)
    assert all(ball.contains(beta_quantile(Fraction(k, 8), 4, 9, 200)) for k in (1, 2, 3))
    assert beta_quantile(arb(0.5, 2), 4, 9, 53).contains(arb(0.5, 0.49))
    with ctx.workprec(100):
        assert beta_quantile(to_ball(Fraction(1, 10)), 4, 9, 80).rel_accuracy_bits() >= 80


@seeded
@given(probabilities, shapes, shapes)
def test_rational_quantiles_and_ties_are_recognised(x, a, b):
    c = plain_tail(x, a, b)
    nudge = min(c, 1 - c) / 10**90
    assert exact_beta_quantile(c, a, b) == x
    assert [compare_beta_tail(x, a, b, c + k * nudge) for k in (-1, 0, 1)] == [1, 0, -1]


def test_irrational_quantiles_are_not_called_rational():
    assert exact_beta_quantile(Fraction(1, 10), 9, 2) is None
    assert exact_beta_quantile(Fraction(1, 4) + Fraction(1, 10**80), 2, 1) is None
    assert exact_beta_quantile(Fraction(1, 10), 10**12, 10**12) is None


@seeded
@given(probabilities, st.integers(1, 700), st.integers(7, 700), st.sampled_from([1, 1000]), st.booleans())
def test_fractional_shapes_agree_with_scipy(c, sevenths_a, sevenths_b, scale, mirrored):
    a, b = Fraction(sevenths_a, 7), Fraction(sevenths_b * scale, 7)
    a, b = (b, a) if mirrored else (a, b)
    ball = beta_quantile(c, a, b, 80)
    assert float(ball) == pytest.approx(betaincinv(float(a), float(b), float(c)), rel=1e-9)
    assert ball.rel_accuracy_bits() >= 60


def test_fractional_shapes_to_many_digits():
    ball = beta_quantile(Fraction(1, 10), Fraction(53, 3), Fraction(10, 3), 200)
    with ctx.workprec(300):
        assert ball.beta_lower(arb(53) / 3, arb(10) / 3, regularized=True).contains(arb(1) / 10)
    assert ball.rel_accuracy_bits() >= 200
