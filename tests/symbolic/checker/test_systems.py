"""The checker works out a system's quantities itself, and so needs no study to reject a wrong one."""

import json
import random
from fractions import Fraction
from itertools import product
from math import prod

import pytest

from symbolic.checker.certificate import verify
from symbolic.checker.errors import Rejected
from tests.symbolic.checker.writing import certificate

BRIDGE = {"works": "a & d | b & e | a & c & e | b & c & d", "trips": "a & b | c"}
POLYNOMIAL = "2*p^2 + 2*p^3 - 5*p^4 + 2*p^5"
SURVIVAL = POLYNOMIAL.replace("p", "exp(-r*t)")


def defining(call, formula, system=BRIDGE):
    definition = {"call": call, "formula": formula, "rests_on": [], "confirmed": True}
    return certificate("true", definitions=[definition], systems={"S": system})


@pytest.mark.parametrize(
    ("call", "right", "wrong", "cause"),
    [
        ("S", BRIDGE["works"], "a & d", "not the system's structure function"),
        ("reliability(S, p)", POLYNOMIAL, f"{POLYNOMIAL} + p^9", "not what the structure function gives"),
        ("unreliability(S, q=p)", POLYNOMIAL, f"1 - ({POLYNOMIAL})", "not what"),
        ("reliability(S, rate=r, t=2)", SURVIVAL.replace("*t", "*2"), SURVIVAL, "not what"),
        ("mttf(S, r)", f"integral({SURVIVAL}, t, 0, oo)", "7", "not an integral"),
        (
            "mttf(S, r)",
            f"integral({SURVIVAL}, t, 0, oo)",
            f"integral({SURVIVAL}, r, 0, oo)",
            "not an integral",
        ),
        ("density(S, r, t=1)", f"-diff({SURVIVAL}, t, at=1)", f"-diff({SURVIVAL}, t)", "derivative in t"),
        ("hazard(S, r)", f"-(diff({SURVIVAL}, t)/({SURVIVAL}))", f"-diff({SURVIVAL}, t)", "not a quotient"),
        (
            "cut_sets(S)",
            "a & b | d & e | a & c & e | b & c & d",
            "a & b | d & e | a & c & e",
            "lacks {b, c, d}",
        ),
        ("false_cut_sets(S)", "c | a & b", "c | a & b | a & c", "{a, c} is not minimal"),
        ("false_cut_sets(S)", "c | a & b", "c | a", "{a} is not one"),
        ("false_cut_sets(S)", "c | a & b", "c | a & b | c", "twice"),
        ("path_set_count(S, 3)", "2", "4", "not what"),
        ("is_cut_set(S, d, e)", "true", "false", "opposite"),
    ],
)
def test_only_the_right_formula_is_confirmed(call, right, wrong, cause):
    assert list(map(str, verify(defining(call, right)).confirmed)) == [call]
    with pytest.raises(Rejected, match=cause):
        verify(defining(call, wrong))


@pytest.mark.parametrize(
    ("call", "formula"),
    [
        ("reliability(S, p + 0*log(-1))", POLYNOMIAL),
        ("reliability(S, p, q=p)", POLYNOMIAL),
        ("reliability(T, p)", POLYNOMIAL),
        ("reliability(S)", "1"),
        ("mttf(S, t)", f"integral({SURVIVAL.replace('r*', 't*')}, t, 0, oo)"),
        ("birnbaum(S, a, p)", "p"),
    ],
)
def test_what_cannot_be_confirmed_is_not(call, formula):
    with pytest.raises(Rejected):
        verify(defining(call, formula))


@pytest.mark.parametrize(
    ("call", "formula", "system"),
    [
        ("reliability(S)", "0", {"works": "a", "components": {"a": "0/0"}}),
        ("unreliability(S, t=0)", "1", {"works": "a", "components": {"a": "t*t/t"}}),
        ("density(S)", "-diff(1, t)", {"works": "a", "components": {"a": "1 + 0*log(-t)"}}),
        ("reliability(S)", "0", {"works": "a", "components": {"a": "oo - oo"}}),
        ("reliability(S, oo)", "1", {"works": "a | ~a"}),
        ("reliability(S, p)", "p^2", {"works": "atleast(2 & 1, a, b)"}),
    ],
)
def test_what_has_no_value_does_not_drop_out(call, formula, system):
    with pytest.raises(Rejected, match=r"undefined|not a number|whole number"):
        verify(defining(call, formula, system))


def test_a_name_stands_for_one_system():
    document = defining("cut_set_count(S)", "2", {"works": "a & b"})
    document["definitions"].append({"call": "S", "formula": "a | b", "rests_on": []})
    with pytest.raises(Rejected, match="something other than"):
        verify(document)


def random_structure(rng, depth):
    """As text, and as a function of the set of working components."""
    if depth == 0:
        name = rng.choice("abcde")
        return name, lambda up: name in up
    (a, f), (b, g), (c, h) = (random_structure(rng, rng.randrange(depth)) for _ in range(3))
    return rng.choice(
        [
            (f"({a} & {b})", lambda up: f(up) and g(up)),
            (f"({a} | {b})", lambda up: f(up) or g(up)),
            (f"(~{a})", lambda up: not f(up)),
            (f"xor({a}, {b})", lambda up: f(up) != g(up)),
            (f"if({a}, {b}, {c})", lambda up: g(up) if f(up) else h(up)),
            (f"atleast(2, {a}, {b}, {c})", lambda up: f(up) + g(up) + h(up) >= 2),
        ]
    )


def minimal(sets):
    least = [" & ".join(sorted(s)) or "true" for s in sets if not any(other < s for other in sets)]
    return " | ".join(least) or "false"


def test_it_agrees_with_enumeration():
    rng, names = random.Random(11), frozenset("abcde")
    states = [frozenset("".join(choice)) for choice in product(*(("", name) for name in names))]
    for _ in range(150):
        text, works = random_structure(rng, 4)
        p = {name: Fraction(rng.randrange(1, 97), 97) for name in sorted(names)}
        system = {"works": text, "components": {name: str(value) for name, value in p.items()}}
        paths = [up for up in states if works(up)]
        chance = sum(prod(p[name] if name in up else 1 - p[name] for name in names) for up in paths)
        for call, formula in [
            ("reliability(S)", str(chance)),
            ("path_sets(S)", minimal(paths)),
            ("cut_sets(S)", minimal([down for down in states if not works(names - down)])),
        ]:
            assert verify(defining(call, formula, system)).confirmed


@pytest.mark.parametrize(
    ("claim", "old", "new"),
    [
        (f"reliability(bridge, p) == {POLYNOMIAL}", "5*p^4", "4*p^4"),
        ("cut_sets(bridge) == (a & b | d & e | a & c & e | b & c & d)", "a & b | d & e", "a & b | d & c"),
    ],
)
def test_a_bridge_altered_along_with_its_statement_is_rejected(claim, old, new, cli, checkout, tmp_path):
    path = tmp_path / "proof.json"
    cli("prove", claim, "--in", checkout / "examples" / "bridge.toml", "--certificate", path)
    assert "confirmed from the structure function" in cli("verify", path).out
    altered = json.loads(path.read_text().replace(old, new))
    assert new in altered["statement"] and new in altered["definitions"][0]["formula"]
    with pytest.raises(Rejected, match="the definition of"):
        verify(altered)
    del altered["systems"], altered["definitions"][0]["confirmed"]
    assert "Taken on trust" in verify(altered).notes[0]


def test_past_the_stated_size_the_verdict_says_what_is_on_trust(cli, study):
    path = study(f'[systems.S]\nworks = "{" & ".join(f"x{i}" for i in range(201))}"')
    result = cli("prove", "cut_set_count(S) == 201", "--in", path)
    assert result.status == 0 and "taken on trust: it is past the size" in " ".join(result.out.split())
