"""Each law at random values: wherever its premise holds numerically, so does its conclusion."""

import random
from contextlib import suppress
from fractions import Fraction

import pytest

from symbolic.checker.errors import Unsupported
from symbolic.checker.laws import LAWS, law
from symbolic.checker.reading import instantiate, plain
from symbolic.language.parser import parse
from symbolic.language.terms import Function, postorder
from tests.symbolic.checker.generator.arithmetic import Unsure
from tests.symbolic.checker.generator.meaning import Meaning, Truth
from tests.symbolic.checker.random_terms import tree

JUNK = [Fraction(0), Fraction(-7, 3)]  # for terms that are undefined
ENOUGH = 10

NUMBERS = ["-2", "-1", "0", "0", "1", "1", "2", "3", "1/2", "-3/2"]
FUNCTIONS = ["u", "u^2 - 1", "1 - 2*u", "1/u", "-1/u", "abs(u)", "exp(-u)", "floor(u)", "log(u)", "c", "u^3"]
SETTLING = ["u", "-u", "1/u", "1 + 1/u", "2*u/(1 + u)", "1/u^2", "u^2", "-1/u", "abs(u)/u", "1/(u + 3)", "0"]
CONDITIONS = ["u >= 1", "u^2 < 5", "u == 0", "u != 2", "2^u > u", "u > c"]
ANY = dict.fromkeys("abcknpxyKL", NUMBERS) | {"P(u)": CONDITIONS}
ANY |= dict.fromkeys(["f(u)", "g(u)", "h(u)"], FUNCTIONS)

# Some premises relate the values, and would hardly ever hold by chance.
LIMITS, ANY_LIMITS = ["0", "0", "1", "2"], ["0", "0", "1", "oo", "-oo"]
VANISHING = ["1/u", "1/u^2", "1/(u + 3)", "-1/u", "1 + 1/u"]
QUOTIENT = {"h(u)": ["diff(f(u), u)/diff(g(u), u)"], "L": ANY_LIMITS}
QUANTILE = dict.fromkeys("cx", ("0", "1/2", "0.9", "1/7", "1")) | dict.fromkeys("ab", "01235")
PRIMITIVE = {"g(u)": ["u^3", "1/u", "exp(-u)", "abs(u)", "u*exp(-u)", "floor(u)"], "f(u)": ["diff(g(u), u)"]}
AROUND_ZERO = {"a": ["-2", "-3/2", "0", "1"], "b": ["-1", "1", "2", "3"]}
LIKELY = {
    **{name: {"f(u)": SETTLING, "L": LIMITS} for name in LAWS if "limit" in name},
    "one term": {"b": ["a", "a", "a + 1"]},
    "linear sum": {"h(u)": ["c*f(u) + g(u)"]},
    "equal terms": {"h(u)": ["c*f(u)"]},
    "telescoping": {"f(u)": ["g(u + 1) - g(u)"]},
    "equal factors": {"f(u)": ["g(floor(u))", "g(abs(u))"]},
    "zero factor": AROUND_ZERO | {"f(u)": ["(u - c)*exp(u)", "(u - c)/u", "floor(u)"]},
    "only root": AROUND_ZERO | {"f(u)": ["u - c", "(u - c)/u", "u^2 - c^2"]},
    "intermediate value": AROUND_ZERO | {"f(u)": ["u", "1 - 2*u", "1/u", "floor(u) + 1/2", "u^2 - 1"]},
    "series": {"f(u)": ["2^-u", "(-1/2)^u*3", "(-1)^u", "0"], "a": "01", "L": ["0", "1", "2", "-1"]},
    "antiderivative": PRIMITIVE,
    "improper integral": PRIMITIVE | {"L": ["0"]},
    "integral with open ends": {"a": "001", "b": "12", "g(u)": ["u^2", "u*sqrt(u)", "log(u)", "floor(u)"]}
    | {"f(u)": PRIMITIVE["f(u)"], "K": ["g(a)", "g(a)", "0"], "L": ["g(b)", "g(b)", "1"]},
    "split improper integral": {"f(u)": ["exp(-u)", "u*exp(-u)", "1/u^2", "exp(-abs(u))"]},
    "equal in the end": {"g(u)": SETTLING, "f(u)": ["g(abs(u))"], "L": ANY_LIMITS},
    "squeeze": {"g(u)": SETTLING, "f(u)": ["g(u) + 1/u^2"], "h(u)": ["g(u) + 2/u^2", "1"], "L": ANY_LIMITS},
    "sign in the end": {"f(u)": SETTLING, "L": LIMITS},
    "whole arguments": {"f(u)": SETTLING, "L": ANY_LIMITS},
    "L'Hôpital's rule for 0/0": {"a": "012", "f(u)": VANISHING, "g(u)": VANISHING}
    | QUOTIENT
    | {"L": ["0", "1", "oo"]},
    "L'Hôpital's rule for ∞/∞": {"f(u)": SETTLING, "g(u)": ["u", "u^2", "u + 3", "1 - 1/u"]} | QUOTIENT,
    "quantile": QUANTILE,
    "order of quantiles": QUANTILE,
}


def random_values(rng, pools):
    """A value may mention those before it."""
    values = {}
    for key, pool in pools.items():
        value = instantiate(parse(rng.choice(pool)), values)
        values[key.replace("(u)", "()")] = Function("u", plain(value)) if "(" in key else value
    return values


def pools_for(name):
    parts = list(postorder(*map(parse, LAWS[name])))
    used = {"c", *(part.name or f"{part.op}(u)" for part in parts)}
    likely = LIKELY.get(name, {})
    return {key: pool for key, pool in ANY.items() if key in used and key not in likely} | likely


@pytest.mark.parametrize("name", LAWS)
def test_a_law_holds_wherever_its_premise_does(name):
    rng, pools, checked = random.Random(name), pools_for(name), 0
    for _ in range(40 * ENOUGH):
        meaning = Meaning(junk=rng.choice(JUNK), samples=30)
        with suppress(Unsure, Unsupported):
            values = random_values(rng, pools)
            premise, conclusion = map(tree, law(name, values))
            if meaning.truth(premise, {}) >= Truth.LIKELY:
                assert meaning.truth(conclusion, {}) >= Truth.LIKELY, values
                if (checked := checked + 1) == ENOUGH:
                    return
    pytest.fail("the premise seldom holds: say in LIKELY what would meet it")
