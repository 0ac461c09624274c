"""The range of a long binomial sum holds its exact value, as does that of what only looks like one."""

import random
from fractions import Fraction
from math import comb

import pytest

from symbolic.checker.context import Context
from symbolic.checker.evaluation import Evaluator
from symbolic.language.parser import parse
from symbolic.work import Meter, OverBudget, metered


def range_of(text, facts="0 < 1", bits=16):
    context = Context()
    context.add(parse(facts))
    return Evaluator(context.knowledge, bits).range(parse(text))


def exact(n, x, y, first, last):
    return sum(comb(n, j) * x**j * y ** (n - j) for j in range(max(first, 0), min(last, n) + 1))


@pytest.mark.parametrize("seed", range(25))
def test_the_range_is_narrow_and_holds_the_sum(seed):
    rng = random.Random(seed)
    n = rng.randint(130, 400)
    first = rng.choice([0, rng.randint(0, n - 100)])
    last = rng.choice([n, rng.randint(first + 100, n)])
    x, y = (Fraction(rng.randint(1, 99), rng.randint(1, 99)) for _ in "xy")
    factors = rng.sample([f"binomial({n}, j)", f"({x})^j", f"({y})^({n + 1} - 1 - j)"], 3)
    low, high = (end.value for end in range_of(f"sum({'*'.join(factors)}, j, {first}, {last})"))
    assert low <= exact(n, x, y, first, last) <= high <= low * Fraction(1001, 1000)


def test_the_bases_may_lie_in_ranges():
    found = range_of("sum(binomial(200, j)*x^j*y^(200 - j), j, 20, 150)", "1 <= x <= 2 and 3 <= y <= 4")
    assert 0 < found.low.value <= exact(200, 1, 3, 20, 150)
    assert exact(200, 2, 4, 20, 150) <= found.high.value


@pytest.mark.parametrize(
    ("body", "first", "last", "term"),
    [
        ("binomial(140, j)*(-2)^j*3^(140 - j)", 0, 140, lambda j: comb(140, j) * (-2) ** j * 3 ** (140 - j)),
        ("binomial(140, j)*2^j*3^(150 - j)", 0, 120, lambda j: comb(140, j) * 2**j * 3 ** (150 - j)),
        ("binomial(140, j)*2^j*3^(140 + j)", 0, 120, lambda j: comb(140, j) * 2**j * 3 ** (140 + j)),
        ("binomial(140, j)*2^j*3^j", 0, 120, lambda j: comb(140, j) * 6**j),
        ("binomial(140, j)*j^j*3^(140 - j)", 0, 120, lambda j: comb(140, j) * j**j * 3 ** (140 - j)),
        ("binomial(140, j)*2^j*3^(139 + j - j)", 0, 120, lambda j: comb(140, j) * 2**j * 3**139),
        ("binomial(139 + j, j)*2^j*1^(140 - j)", 0, 120, lambda j: comb(139 + j, j) * 2**j),
        ("binomial(140, j)*2^j*1^(140 - j)*j", 0, 120, lambda j: comb(140, j) * 2**j * j),
        ("binomial(140, j)*2^j*1^(140 - j)", 0, 150, lambda j: comb(140, j) * 2**j),
    ],
)
def test_what_only_looks_like_one_is_not_taken_for_one(body, first, last, term):
    low, high = range_of(f"sum({body}, j, {first}, {last})", "j == 1")
    assert low.value <= sum(map(term, range(first, last + 1))) <= high.value


@pytest.mark.parametrize(("y", "is_tiny"), [("1e-30", True), ("1e30", False), ("0.5", True)])
def test_a_sum_of_extreme_size_has_short_ends(y, is_tiny):
    low, high = range_of(f"sum(binomial(10^19, j)*1^j*{y}^(10^19 - j), j, 0, 200)")
    assert low.value == 0 < high.value < 1 if is_tiny else 1 < low.value < high.value == float("inf")


def test_the_work_is_paid_for_before_it_is_done():
    with metered(Meter(100_000, 60)), pytest.raises(OverBudget):
        range_of("sum(binomial(4*10^6, j)*0.5^j*0.5^(4*10^6 - j), j, 0, 1999999)")
