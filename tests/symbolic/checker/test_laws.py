"""Each law at random values, and in generated certificates."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product
from math import prod

import pytest

from symbolic.checker.certificate import verify
from symbolic.checker.errors import Rejected
from symbolic.checker.laws import LAWS, law
from symbolic.checker.reading import instantiate, plain
from symbolic.language.parser import parse
from symbolic.language.terms import Function, postorder
from tests.symbolic.checker.generator import calculus, instances
from tests.symbolic.checker.generator.arithmetic import Unsure
from tests.symbolic.checker.generator.campaign import FINDINGS, trials
from tests.symbolic.checker.generator.documents import copied, proofs
from tests.symbolic.checker.generator.meaning import Meaning
from tests.symbolic.checker.generator.oracle import AGREES
from tests.symbolic.checker.generator.pools import pools_for, texts_from
from tests.symbolic.checker.generator.truth import Truth
from tests.symbolic.checker.random_terms import tree

JUNK = [Fraction(0), Fraction(-7, 3)]  # for terms that are undefined
ENOUGH, FEW = 10, 120


def values_from(pools, choices):
    values = {}
    for key, text in texts_from(pools, choices):
        value = instantiate(parse(text), values)
        values[key.replace("(u)", "()")] = Function("u", plain(value)) if "(" in key else value
    return values


def cases(name):
    """The conclusion's truth, for values that meet the premise. Few numbers are all tried, edges included."""
    rng, parts = random.Random(name), postorder(*map(parse, LAWS[name]))
    unknowns = {part.name or f"{part.op}()" for part in parts}
    pools = pools_for(name, unknowns)
    distinct = [dict.fromkeys(pool) for pool in pools.values()]
    is_exhaustive = unknowns.isdisjoint(["f()", "P()"]) and prod(map(len, distinct)) <= FEW
    drawn = ([rng.choice(pool) for pool in pools.values()] for _ in range(40 * ENOUGH))
    met = 0
    for choices in product(*distinct) if is_exhaustive else drawn:
        meaning = Meaning(junk=rng.choice(JUNK), samples=30)
        with suppress(Unsure, Rejected):
            values = values_from(pools, choices)
            premise, conclusion = map(tree, law(name, values))
            if meaning.truth(premise, {}) >= Truth.LIKELY:
                yield meaning.truth(conclusion, {}), values
                if (met := met + 1) == ENOUGH and not is_exhaustive:
                    return
    assert is_exhaustive and met, "the premise seldom holds: say in pools.py what would meet it"


@pytest.mark.parametrize("name", LAWS)
def test_a_law_holds_wherever_its_premise_does(name):
    for truth, values in cases(name):
        assert truth >= Truth.LIKELY, values


def needs(name, document):
    """Whether an accepted certificate is rejected once the steps that use the law are taken out."""
    document = copied(document) | {"rests_on": []}
    for steps in list(proofs(document)):
        steps[:] = [step for step in steps if step.get("name") != name]
    try:
        verify(document)
    except Rejected:
        return True
    return False


@pytest.mark.parametrize("name", LAWS)
def test_the_generator_writes_a_proof_that_needs_the_law(name):
    (chosen,) = (one for one in instances.laws() if one.name == name)

    def kind(draw, accepted):
        return calculus.law(draw, accepted, chosen)

    for trial in islice(trials(name, {kind: 1}), 3000):
        assert trial.outcome not in FINDINGS, trial
        if trial.outcome == AGREES and needs(name, trial.document):
            return
    pytest.fail("none was accepted and judged: say in pools.py what would meet the premise")
