"""Every operation's result contains the true value, as exact fractions or Arb's balls give it."""

import math
import random
from fractions import Fraction

import pytest
from flint import arb, ctx, fmpq

from symbolic.checker.intervals import End, Interval


def random_number(rng):
    long = Fraction(rng.getrandbits(400) - 2**399, rng.getrandbits(rng.randint(395, 420)) + 1)
    near_one = 1 + Fraction(rng.choice([1, -1]), 10 ** rng.randrange(200))
    return rng.choice(
        [Fraction(0), Fraction(rng.randint(-6, 6), rng.randint(1, 4)), long, near_one, near_one - 1]
    )


def random_interval(rng):
    """An interval and one of its members, which is a closed end as often as not."""
    low, high = sorted([random_number(rng), random_number(rng)])
    if low == high or rng.random() < 0.2:
        return Interval.point(low), low
    ends = [End(value, rng.random() < 0.5) for value in (low, high)]
    inside = [low + (high - low) * Fraction(rng.randint(1, 9), 10), *[Fraction(0)] * (low < 0 < high)]
    member = rng.choice([*inside, *(end.value for end in ends if not end.is_open)])
    if rng.random() < 0.3:
        side = rng.randrange(2)
        ends[side] = End(math.inf if side else -math.inf, True)
    return Interval(*ends), member


def holds(interval, x):
    (low, low_is_open), (high, high_is_open) = interval
    return (low < x if low_is_open else low <= x) and (x < high if high_is_open else x <= high)


def ball(x):
    return arb(fmpq(x.numerator, x.denominator)) if isinstance(x, Fraction) else arb(x)


def test_arithmetic_contains_the_exact_result():
    rng = random.Random(1)
    for _ in range(700):
        (a, x), (b, y), n = random_interval(rng), random_interval(rng), rng.randrange(8)
        assert holds(a.plus(b), x + y)
        assert holds(a.times(b), x * y)
        assert holds(-a, -x)
        assert holds(a.maximum(b), max(x, y))
        assert holds(a.magnitude(), abs(x))
        assert holds(a.hull(b), x) and holds(a.hull(b), y)
        assert holds(a.intersection(b), x) == holds(b, x)
        assert holds(a.power(n, 16), x**n)
        assert holds(a.rounded(16), x)
        assert holds(a.integers(), math.floor(x)) == holds(a, math.floor(x))
        assert not x or (holds(a.reciprocal(), 1 / x) and holds(a.without_zero(), x))
        assert (x > 0) - (x < 0) in a.signs
        assert not a.is_empty and a.only_value in (None, x)


@pytest.mark.parametrize("name", ["exp", "log", "sqrt"])
def test_functions_contain_arbs_value_and_are_tight(name):
    rng = random.Random(2)
    for _ in range(500):
        (a, x), bits = random_interval(rng), rng.choice([16, 64, 200])
        if (name != "exp" and x <= 0) or abs(x) > 1000:
            continue
        with ctx.workprec(3000):
            value, result = getattr(ball(x), name)(), getattr(a, name)(bits)
            for end, side in zip(result, (1, -1), strict=True):
                room = side * (value - ball(end.value))
                assert math.isinf(end.value) or room > 0 or (not end.is_open and room.contains(0))
                assert a.only_value is None or room < (1 + abs(value)) / 2 ** (bits - 1)


@pytest.mark.parametrize("exponent", [500_000, -500_000])
@pytest.mark.parametrize("sign", [1, -1])
def test_monstrous_ends_are_rounded_outwards(sign, exponent):
    x = sign * Fraction(2) ** exponent
    assert holds(Interval.point(x).rounded(64), x)


@pytest.mark.parametrize("x", [100_001, -100_001, 10**9, -(10**9)])
def test_exp_beyond_its_reach_is_still_enclosed(x):
    low, high = (ball(end.value) for end in Interval.point(x).exp(64))
    assert low < arb(x).exp() < high


def test_outside_a_functions_domain_nothing_is_claimed():
    unit = Interval(End(Fraction(0)), End(Fraction(1)))
    assert unit.log(64) == unit.reciprocal() == (-unit).sqrt(64) == Interval()
