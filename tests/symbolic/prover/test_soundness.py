"""No verdict is wrong. benchmarks/soundness.py puts many more claims to the same test."""

import random
from collections import Counter

import pytest

from symbolic.language.parser import parse, parse_domain
from symbolic.prover.claims import Claim
from symbolic.prover.judge import judge
from symbolic.text import plain
from tests.symbolic.prover.random_claims import FAMILIES, Problem, is_confirmed, verdict_on


def claim(where, statement):
    return Claim("claim", parse(statement), parse_domain(where))


@pytest.mark.parametrize(("family", "count"), [("polynomial", 24), ("elementary", 8), ("identity", 8)])
def test_verdicts_agree_with_z3_and_with_values(family, count):
    rng, confirmed = random.Random(family), Counter()
    for _ in range(count):
        problem = FAMILIES[family](rng)
        verdict = verdict_on(problem.claim, 0.1)
        if verdict.status in ("proved", "refuted"):
            confirmed[is_confirmed(family, problem, verdict)] += 1
            assert not confirmed[False], verdict
    assert confirmed[True] >= count // 4


# Each is true where e is 0, and false where it is positive.
@pytest.mark.parametrize(
    ("where", "statement"),
    [
        ("p in [0, 1]", "p*(1 - p) <= 1/4 - {e}"),
        ("p in [0, 1 + {e}]", "1 - (1 - p)^2 >= p"),
        ("x in (-oo, oo)", "(x^2 - 2)^2 >= {e}"),
        ("x, y in (0, oo)", "(2 + {e})*sqrt(x*y) <= x + y"),
        ("x in (-oo, oo)", "1 + (1 + {e})*x <= exp(x)"),
        ("x in (0, oo)", "exp(-x) > {e}"),
        ("x in [0, oo)", "log(1 + x) <= x - {e}*x^3"),
        ("x in (0, oo)", "log(x^2) == (2 + {e})*log(x)"),
        ("x in (-oo, oo)", "x - 1 + {e} < floor(x)"),
        ("n in integer [1, oo)", "n/(n + 1) < 1 - {e}"),
    ],
)
def test_a_true_claim_nudged_until_false_is_refuted(where, statement):
    def nudged(e):
        return claim(where.format(e=e), statement.format(e=e))

    assert judge(nudged("0"), (), 120).status == "proved"
    for false in map(nudged, ("1e-3", "1e-40")):
        verdict = judge(false, (), 120)
        assert verdict.status == "refuted"
        assert is_confirmed("elementary", Problem(false, []), verdict) is not False


@pytest.mark.parametrize(
    ("where", "statement", "status", "words"),
    [
        ("x in [-1, 1]", "x/x == 1", "undecided", "undefined at x == 0"),
        ("x in [0, 2]", "0*(1/(x - 1)) == 0", "undecided", "undefined at x == 1"),
        ("x in [0, 1]", "log(x) <= 0", "undecided", "undefined at x == 0"),
        ("x in [-1, 1]", "sqrt(x) >= 0", "undecided", "undefined at x == -"),
        ("x in [0, 1]", "x^(-1/2) >= 1", "undecided", "undefined at x == 0"),
        ("x, y in [0, 1]", "x^y <= 1", "proved", "0^0 occurs, it is taken as 1"),
        ("y in [0, 1]", "0^y == 0", "refuted", "0^0 occurs, it is taken as 1"),
        ("x in [1, 0]", "x == 7", "undecided", "domain is empty"),
        ("n in integer (0, 1)", "n == 7", "undecided", "domain is empty"),
        ("x in [0, 1]", "x^2 > 2 implies x == 7", "proved", "vacuous"),
        ("x in [0, 1], y in [x + 1, x]", "x == y + 7", "proved", "vacuous"),
    ],
)
def test_poles_powers_of_zero_and_empty_domains_are_said(where, statement, status, words):
    verdict = judge(claim(where, statement), (), 20)
    assert verdict.status == status
    assert words in " ".join(map(plain, verdict.notes))
