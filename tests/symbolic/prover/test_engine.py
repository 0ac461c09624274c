"""The search: its methods' records, and that neither their order nor the time limit decides a verdict."""

import pytest

from symbolic.prover.judge import judge
from symbolic.prover.repertoire import METHODS, shuffled
from tests.symbolic.prover.verdicts import claim

SCHUR = ("a, b, c in [0, oo)", "a*(a - b)*(a - c) + b*(b - a)*(b - c) + c*(c - a)*(c - b) >= 0")
NEED_A_GUESS = [
    ("x in [0, oo)", "log(1 + x) >= x - x^2/2"),
    ("x, y in [0, oo)", "sqrt(x + y) <= sqrt(x) + sqrt(y)"),
    ("x, y, z in (-oo, oo)", "x^2 + y^2 + z^2 >= x*y + y*z + z*x"),
    ("p, q in [0, 1]", "p <= q implies 3*p^2 - 2*p^3 <= 3*q^2 - 2*q^3"),
    ("n in integer [4, oo)", "factorial(n) > 2^n"),
    ("n in integer [0, oo)", "sum(k*2^k, k, 0, n) == (n - 1)*2^(n + 1) + 2"),
]


def test_each_method_has_a_name_of_its_own_and_says_what_it_does():
    assert len({method.name for method in METHODS}) == len(METHODS)
    assert [method.name for method in METHODS if not (method.apply.__doc__ and method.source)] == []


@pytest.mark.parametrize("method", METHODS, ids=lambda method: method.name)
def test_a_method_succeeds_in_the_proof_of_its_example(method):
    where, statement, hint = method.example
    methods = list(METHODS)
    while True:
        found = judge(claim(where, statement, *filter(None, [hint])), (), 60, is_traced=True, methods=methods)
        assert found.status == "proved"
        if method.name in [row.name for row in found.effort.methods if row.succeeded]:
            break
        successes = [attempt for attempt in found.effort.trace if attempt.outcome == "succeeded"]
        rival = max(successes, key=lambda attempt: attempt.work).method
        methods = [other for other in methods if other.name != rival]


def test_shuffled_methods_lose_no_proof_and_at_most_double_the_work():
    def work(methods):
        verdicts = [judge(claim(*row), (), 120, methods=methods) for row in NEED_A_GUESS]
        assert {found.status for found in verdicts} == {"proved"}
        return sum(found.effort.work for found in verdicts)

    as_shipped, others = work(METHODS), [work(shuffled(seed)) for seed in range(1, 6)]
    assert max(others) <= 2 * as_shipped
    assert set(others) != {as_shipped}  # or else these claims would show nothing


def test_the_time_limit_does_not_steer_the_search():
    short, long = (judge(claim(*SCHUR), (), seconds, is_traced=True) for seconds in (60, 60_000))
    assert short.status == "proved"
    assert (short.effort, short.certificate) == (long.effort, long.certificate)
