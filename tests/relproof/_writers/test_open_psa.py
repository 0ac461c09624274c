"""What we write, read back by us and by SCRAM."""

import random
from fractions import Fraction

import pytest

from derivations.lifetimes.reading import lifetime
from derivations.structures.logic.building import system_from_fails, with_components
from derivations.structures.system import Component
from relproof._readers.models import read_models
from relproof._writers.open_psa import open_psa
from symbolic.diagrams.build import diagram_of
from symbolic.diagrams.diagram import FALSE_NODE
from symbolic.language.parser import parse
from symbolic.language.terms import FALSE, TRUE, apply, number, symbol

LIVES = [
    "exponential(1/30000)",
    "weibull(2, 20000)",
    "weibull(0.5, 9e4, 100)",
    "erlang(3, 1e-4)",
    "1/(1 + t/1e5)",
]

STUDY = """
[symbols]
lambda = "(0, oo)"
[systems.ring]
edges = { "1 a" = ["s", "u"], "1.a" = ["u", "t"], "насос" = ["s", "t"], ring = ["u", "v"], e = ["v", "t"] }
terminals = ["s", "t"]
defaults = { rate = "lambda", label = "<50% & \\u0001 more>" }
[systems.aged]
works = "a | b"
defaults = { life = "lognormal(mu=9, sigma=1)" }
common_causes.both = { model = "beta-factor", members = ["a", "b"], factors = [0.1] }
"""


def random_system(rng):
    parts = [*map(symbol, "abcdef"), rng.choice([TRUE, FALSE])]
    for _ in range(8):
        op = rng.choice(["&", "|", "&", "|", "~", "xor", "if", "atleast"])
        inputs = rng.choices(parts[-8:], k={"~": 1, "xor": 2, "if": 3}.get(op, rng.randint(2, 4)))
        parts.append(apply(op, *[rng.randint(0, len(inputs))] * (op == "atleast"), *inputs))
    system = system_from_fails("top", parts[-1])
    data = [
        Component(name, life=lifetime(parse(rng.choice(LIVES))))
        if rng.random() < 0.5
        else Component(name, number(Fraction(rng.randint(0, 60), 60)))
        for name in system.components
    ]
    return with_components(system, data)


@pytest.mark.parametrize("seed", range(25))
def test_a_random_system_comes_back_the_same(save, probability, scram, seed):
    system = random_system(random.Random(seed))
    path = save(open_psa(system))
    (again,) = read_models([path])
    assert diagram_of(apply("xor", again.fails, system.fails)).root == FALSE_NODE
    assert probability(again) == probability(system)
    assert scram(path)["top"][0] == pytest.approx(probability(system), rel=6e-6)


@pytest.mark.parametrize("top", ["ring", "aged"])
def test_scram_confirms_a_study(cli, study, scram, tmp_path, top):
    file, output = study(STUDY), tmp_path / "out.xml"
    assert cli("export", file, "--top", top, "--at", "lambda=1e-4", "--time", 5000, "-o", output).status == 0
    ours = cli("eval", f"unreliability({top})", "--in", file, "--at", "lambda=1e-4, t=5000", "--json").json
    ((theirs, _),) = scram(output).values()
    assert theirs == pytest.approx(float(ours["decimal"]), rel=6e-6)


@pytest.mark.parametrize(
    ("options", "mend"), [([], "--top"), (["--top", "ring"], "--at lambda="), (["--top", "aged"], "--time")]
)
def test_what_cannot_be_written_says_what_to_add(cli, study, options, mend):
    outcome = cli("export", study(STUDY), *options)
    assert (outcome.status, outcome.out) == (2, "")
    assert mend in outcome.err
