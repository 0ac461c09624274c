"""Claims in worker processes: their order, their budgets, and what they may use."""

import pytest

from symbolic.errors import InputError
from symbolic.prover.settle import settle, settle_all
from symbolic.text import plain
from tests.symbolic.prover.verdicts import claim

P = "p in [0, 1]"


def test_a_claim_waits_for_those_that_it_uses_and_verdicts_keep_the_order_given():
    claims = [claim(P, "p^3 <= p", id="b", uses=("a",)), claim(P, "p^2 <= p", id="a")]
    finished = []
    verdicts = settle_all(claims, 120, 2, lambda verdict: finished.append(verdict.claim.id))
    assert [(verdict.claim.id, verdict.status) for verdict in verdicts] == [("b", "proved"), ("a", "proved")]
    assert finished == ["a", "b"]


def test_a_refuted_lemma_is_not_used():
    claims = [claim(P, "p <= 1/2", id="a"), claim(P, "p <= 3/4", id="b", uses=("a",))]
    second = settle_all(claims, 120, 1)[1]
    assert second.status == "refuted"
    assert "a is refuted" in plain(second.notes[-1])


@pytest.mark.parametrize(
    ("uses", "message"),
    [
        ({"a": "b", "b": "a"}, "circle"),
        ({"a": "a"}, "a uses a"),
        ({"first": "frist"}, "Did you mean 'first'"),
    ],
)
def test_circles_and_unknown_claims_are_refused(uses, message):
    with pytest.raises(InputError, match=message):
        settle_all([claim(P, "p <= 1", id=name, uses=(used,)) for name, used in uses.items()])


def test_a_search_that_cannot_finish_is_stopped_and_the_next_claim_is_served():
    endless = claim(
        "a, b, c, d, e in [-1, 1]", "(a + b + c + d + e)^12 <= 5^11*(a^12 + b^12 + c^12 + d^12 + e^12)"
    )
    stopped = settle(endless, 0.01)
    assert (stopped.status, stopped.certificate) == ("undecided", None)
    assert "budget" in plain(stopped.obstacle.text)
    assert settle(claim(P, "p^2 <= p"), 120).status == "proved"
