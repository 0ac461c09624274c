"""Random certificates, offered to the checker as a black box. The long run is in benchmarks/."""

import random
from collections import Counter
from itertools import islice

import pytest

from tests.symbolic.checker.generator import kinds
from tests.symbolic.checker.generator.campaign import FINDINGS, trials
from tests.symbolic.checker.generator.documents import places, proofs
from tests.symbolic.checker.generator.formulas import Draw
from tests.symbolic.checker.generator.oracle import AGREES, NO_OPINION
from tests.symbolic.checker.generator.syntax import subterms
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
    ],
)
def test_every_operator_stands_in_each_part_of_a_claim(kind, role):
    rng, missing = random.Random(role), set(checker().operators)
    for _ in range(3000):
        for place in places(kind(Draw(rng, checker()), [])):
            if place.role == role:
                missing -= {part.op for tree in place.trees() for part in subterms(tree)}
        if not missing:
            break
    assert not missing


def test_every_rule_is_used_in_a_certificate_that_is_accepted(run):
    accepted = [trial.document for trial in run if trial.outcome == AGREES and trial.kind != "malformed"]
    used = {step["rule"] for document in accepted for steps in proofs(document) for step in steps}
    assert used >= set(checker().rules)
