"""A certificate that has been changed so that it no longer follows is rejected."""

import json
from copy import deepcopy

import pytest

from symbolic.checker.certificate import verify
from symbolic.checker.errors import Rejected
from symbolic.checker.rules import RULES
from symbolic.language.parser import parse, parse_domain
from symbolic.prover.claims import Claim
from symbolic.prover.judge import judge
from tests.symbolic.checker import writing as w

ODDS = w.certificate(
    "odds(p) >= p",
    "p in [0, 1)",
    [w.sign("p <= p/(1 - p)", "p^2/(1 - p)")],
    let=[("odds(p)", "p/(1 - p)")],
    id="odds",
)
EVERY_RULE = w.certificate(
    "forall(t in [0, 1/2], t <= t/(1 - t)) and f(y) <= 1 and (a & b) <= a and limit(2 + 1/x, x, oo) == 2"
    " and (y == z implies f(z) <= 1)",
    "y, z in (-oo, oo), f() in (-oo, 1], a, b in integer [0, 1]",
    [
        w.for_all("t", "[0, 1/2]", "t <= t/(1 - t)", w.lemma("odds", {"p": "t"})),
        w.for_all("t", "[0, 1/2]", "1 - t != 0"),
        w.instance("forall(i in (-oo, oo), f(i) <= 1)", "y"),
        w.boolean("(a & b) <= a"),
        w.limit("tends(2 + 1/u, u, 2)"),
        w.law("limit at ∞", {"f(u)": "2 + 1/u", "L": "2"}),
        w.have(
            "exists(start in (-oo, oo), forall(u in (start, oo), u != 0))",
            w.for_all("u", "(0, oo)", "u != 0"),
            w.instance("forall(start in (-oo, oo), exists(u in (start, oo), u == 0))", "0"),
        ),
        w.have("y == z implies f(z) <= 1", w.rewrite("f(y) <= 1", "y == z")),
    ],
    lemmas=[ODDS],
)


def places(steps):
    """Each step at any depth, as its list and its index."""
    for index, step in enumerate(steps):
        yield steps, index
        yield from places(step.get("proof", []))


def all_places(document):
    return [place for entry in (document, *document["lemmas"]) for place in places(entry["proof"])]


def test_the_example_stands_and_uses_every_rule():
    assert verify(EVERY_RULE).verdict == "proved"
    assert {steps[index]["rule"] for steps, index in all_places(EVERY_RULE)} == set(RULES)


@pytest.mark.parametrize("number", range(len(all_places(EVERY_RULE))))
def test_no_step_can_be_left_out_or_changed(number):
    steps, index = all_places(EVERY_RULE)[number]
    for key in (None, *(key for key in steps[index] if key != "beyond")):  # any start would do
        document = deepcopy(EVERY_RULE)
        steps, index = all_places(document)[number]
        step = steps[index]
        if key is None:
            del steps[index]
        elif key == "proof":
            step[key] = []
        elif key == "values":
            step[key] = dict.fromkeys(step[key], "7")
        else:
            step[key] = f"not ({step[key]})" if key in ("claim", "fact", "equation") else "7"
        with pytest.raises(Rejected):
            verify(document)


@pytest.mark.parametrize(
    "change",
    [
        {"statement": "odds(p) > p"},
        {"domain": {"p": "[0, 1]"}},
        {"domain": {"p": "[0, 1/4]"}},
        {"definitions": [{"call": "odds(p)", "formula": "p/(1 + p)", "rests_on": []}]},
        {"id": "another"},
        {"verdict": "refuted"},
        {"cites": ["a theorem"]},
    ],
    ids=str,
)
def test_a_lemma_cannot_be_changed(change):
    with pytest.raises(Rejected):
        verify(EVERY_RULE | {"lemmas": [ODDS | change]})


@pytest.mark.parametrize("key", EVERY_RULE)
@pytest.mark.parametrize("value", [None, 7, [7], {"7": 7}])
def test_a_part_of_the_wrong_shape_is_rejected(key, value):
    if key != "id":
        with pytest.raises(Rejected):
            verify(EVERY_RULE | {key: value})
    with pytest.raises(Rejected):
        verify({name: part for name, part in EVERY_RULE.items() if name != key})


# A true claim, then a piece of its statement or its domain, and what makes it false.
@pytest.mark.parametrize(
    ("where", "statement", "old", "new"),
    [
        ("p in [0, 1]", "p*(1 - p) <= 1/4", "1/4", "249/1000"),
        ("p in [0, 1]", "1 - (1 - p)^2 >= p", "[0, 1]", "[0, 2]"),
        ("p in (0, 1)", "1 - (1 - p)^3 > p", "(0, 1)", "(0, 1]"),
        ("x in (-1, oo)", "log(1 + x) <= x", "<=", "<"),
        ("x in [0, 2)", "exp(x) <= (2 + x)/(2 - x)", "[0, 2)", "[-1, 2)"),
        ("x, y in (0, oo)", "2*sqrt(x*y) <= x + y", "2*", "3*"),
        ("n in integer [0, oo)", "n^2 >= n", "integer [", "["),
        ("n in integer [4, oo)", "2^n >= 4*n", "[4, oo)", "[3, oo)"),
    ],
)
def test_the_provers_certificates_do_not_carry_over_to_false_claims(where, statement, old, new):
    document = judge(Claim("claim", parse(statement), parse_domain(where)), (), 60).certificate
    assert verify(document).verdict == "proved"
    everywhere = json.loads(json.dumps(document).replace(old, new))
    for forged in (everywhere, everywhere | {"proof": document["proof"]}):
        with pytest.raises(Rejected):
            verify(forged)
