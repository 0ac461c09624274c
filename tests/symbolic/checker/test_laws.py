"""Each law at random values: wherever its premise holds numerically, so does its conclusion."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import prod

import pytest

from symbolic.checker.errors import Rejected
from symbolic.checker.laws import LAWS, law
from symbolic.checker.reading import instantiate, plain
from symbolic.language.parser import parse
from symbolic.language.terms import Function, postorder
from tests.symbolic.checker.generator.arithmetic import Unsure
from tests.symbolic.checker.generator.meaning import Meaning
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
