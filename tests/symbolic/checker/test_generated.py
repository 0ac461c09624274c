"""Random certificates, offered to the checker as a black box. The long run is in benchmarks/."""

import random
from collections import Counter
from itertools import chain, islice

import pytest

from tests.symbolic.checker.generator import calculus, kinds, quantities, systems
from tests.symbolic.checker.generator.campaign import FINDINGS, trials
from tests.symbolic.checker.generator.documents import certificate, places, proofs
from tests.symbolic.checker.generator.formulas import Draw
from tests.symbolic.checker.generator.oracle import AGREES, NO_OPINION
from tests.symbolic.checker.generator.syntax import parse, subterms
from tests.symbolic.checker.generator.target import checker


@pytest.fixture(scope="module")
def run():
    return list(islice(trials("quick"), 1500))


def test_nothing_false_is_accepted_and_nothing_crashes(run):
    assert [trial for trial in run if trial.outcome in FINDINGS] == []


def test_a_good_share_is_accepted_and_the_oracle_vouches_for_most(run):
    outcomes = Counter(trial.outcome for trial in run)
    assert outcomes[AGREES] > len(run) / 5
    assert outcomes[NO_OPINION] < outcomes[AGREES] / 20


@pytest.mark.parametrize(
    ("kind", "role"),
    [
        (kinds.definedness, "statement"),
        (kinds.odd_range, "range"),
        (kinds.odd_definition, "definition"),
        (kinds.odd_witness, "witness"),
        (kinds.lemma, "lemma"),
        (calculus.law, "law"),
        (systems.system, "system"),
    ],
)
def test_every_operator_stands_in_each_part_of_a_certificate(kind, role):
    rng, missing = random.Random(role), set(checker().operators)
    earlier = [certificate(dict.fromkeys("abcd", "[0, 1]"), "a*b <= c + d + 1")]
    for _ in range(30_000):
        for place in places(kind(Draw(rng, checker()), earlier)):
            if place.role == role:
                missing -= {part.op for tree in place.trees() for part in subterms(tree)}
        if not missing:
            break
    assert not missing


def test_every_rule_is_used_in_a_certificate_that_is_accepted(run):
    missing = set(checker().rules)
    for trial in chain(run, islice(trials("rules"), 3000)):
        if trial.outcome == AGREES and trial.kind != "malformed":
            missing -= {step["rule"] for steps in proofs(trial.document) for step in steps}
        if not missing:
            break
    assert not missing


def vouched_for(kind):
    """The certificates of one kind that the checker accepts and the oracle agrees with."""
    for trial in islice(trials("one kind", {kind: 1}), 3000):
        assert trial.outcome not in FINDINGS, trial
        if trial.outcome == AGREES:
            yield trial.document


@pytest.mark.parametrize("name", checker().functions)
def test_every_function_stands_in_a_statement_that_is_accepted_and_judged(name):
    def kind(draw, accepted):
        return calculus.function(draw, accepted, name)

    assert next(vouched_for(kind), None)


def test_every_quantity_of_a_system_is_confirmed_and_judged():
    missing = {"symbol", *quantities.PROBABILITIES, *quantities.OF_SETS}
    for document in vouched_for(systems.system):
        missing.discard(parse(document["definitions"][0]["call"]).op)
        if not missing:
            break
    assert not missing
