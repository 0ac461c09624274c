"""Components' data at their edges: values that come later, zero rates, and laws that are written out."""

from math import exp, gamma

import pytest

import relproof

TIME = "<system-mission-time/>"


def call(tag, *operands):
    def written(operand):
        if isinstance(operand, str):
            return operand if operand.startswith("<") else f'<parameter name="{operand}"/>'
        return f'<float value="{operand}"/>'

    return f"<{tag}>{''.join(map(written, operands))}</{tag}>"


def tree(law, **parameters):
    defined = (
        f'<define-parameter name="{name}"><float value="{value}"/></define-parameter>'
        for name, value in parameters.items()
    )
    return (
        '<opsa-mef><define-fault-tree name="F"><define-gate name="T"><event name="a"/></define-gate>'
        f'<define-basic-event name="a">{law}</define-basic-event>{"".join(defined)}'
        "</define-fault-tree></opsa-mef>"
    )


def unreliability(cli, *words):
    outcome = cli("analyze", *words, "--json")
    assert outcome.status == 0, outcome.err
    return float(outcome.json["unreliability"]["decimal"])


def value(cli, formula, path, *words):
    outcome = cli("eval", formula, "--in", path, *words, "--json")
    assert outcome.status == 0, outcome.err
    return float(outcome.json["decimal"].replace("oo", "inf"))


LAWS = {
    "GLM": (0.01, 1e-3, 0.1),
    "exponential": (1e-3,),
    "Weibull": (900, 2, 10),
    "periodic-test": (1e-3, 0.1, 100, 50),
    "periodic-test ": (1e-3, 2e-3, 0.1, 100, 50, 0.01, 5, 1, 0.9, 0.02),
}


@pytest.mark.parametrize("tag", LAWS)
def test_a_value_that_comes_later_is_treated_as_one_in_the_file(cli, save, tag):
    names = [f"x{index}" for index in range(len(LAWS[tag]))]
    law, usual = call(tag.strip(), *names, TIME), dict(zip(names, LAWS[tag], strict=True))
    changes = [{name: edge} for name in names for edge in (-0.0005, 0)]
    changes += [{name: 0 for name in names if usual[name] < 1}, {names[0]: 0, names[-1]: 1.5}]
    for change in filter(None, changes):
        written = cli("analyze", save(tree(law, **usual | change)), "--time", 170, "--json")
        at = ",".join(f"{name}={x}" for name, x in change.items())
        words = save(tree(law, **usual)), "--time", 170, "--symbolic", ",".join(change), "--at", at
        later = cli("analyze", *words, "--json")
        assert later.status == written.status, (change, later.err, written.err)
        if not written.status:
            digits = (float(one.json["unreliability"]["decimal"]) for one in (later, written))
            assert next(digits) == next(digits), change


def test_a_repairable_unit_in_every_way_in(cli, study, models):
    path = models / "glm-symbolic.xml"
    assert unreliability(cli, path, "--symbolic", "*", "--at", "g=0.01,l=0,m=0") == 0.01
    bad, message = "g=0,l=0.001,m=-0.0005", "a repair rate must be at least 0, but it is -0.0005"
    system = '[symbols]\ng = "[0, 1]"\nl = "(-1, 1)"\nm = "(-1, 1)"\n'
    system += f'[systems.T]\nfile = "{path.name}"\nsymbolic = "*"\n'
    study(path.read_text(), path.name)
    derive = '[[derive]]\nformula = "unreliability(T)"\nat = { g = 0, l = 0.001, m = -0.0005, t = 9 }'
    for outcome in (
        cli("analyze", path, "--symbolic", "*", "--at", bad),
        cli("eval", "unreliability(T, t=9)", "--in", study(system), "--at", bad),
        cli("export", study(system), "--at", bad),
        cli("check", study(system + derive)),
    ):
        assert outcome.status == 2
        assert message in outcome.err
    using = relproof.System.from_file(path, symbolic="*")
    with pytest.raises(relproof.InputError, match="repair rate"):
        relproof.evaluate("unreliability(T)", at={"g": 0, "l": 0.001, "m": -0.0005}, using=using)
    still = relproof.evaluate("unreliability(T)", at={"g": 0.01, "l": 0, "m": 0, "t": 9}, using=using)
    assert still.decimal == "0.01"


def test_a_law_that_a_condition_rules_out_asks_nothing(cli, save):
    law = call("ite", call("gt", "x", 0), call("GLM", 0, 1e-3, "x", TIME), call("normal-deviate", 0.25, "y"))
    words = save(tree(law, x=1, y=1)), "--symbolic", "*", "--at"
    assert unreliability(cli, *words, "x=-1,y=1") == 0.25
    assert cli("analyze", *words, "x=1,y=-1").status == 0
    assert "standard deviation must be at least 0" in cli("analyze", *words, "x=-1,y=-1").err


@pytest.mark.parametrize(
    ("keys", "bad", "message"),
    [
        ("lambda=1 dorm=x", 7, "dormancy factor of 'A' must lie in [0, 1]"),
        ("prob=x", 1.5, "must lie in [0, 1]"),
        ("lambda=x", -1, "at least 0"),
        ("lambda=1 phases=x", 2.5, "whole number"),
        ("shape=x rate=9", 0, "must be positive"),
        ("mean=0 stddev=x", -1, "must be positive"),
    ],
)
def test_a_galileo_value_is_checked_whenever_it_comes(cli, save, keys, bad, message):
    path = save(f'param x; toplevel "A"; "A" {keys};', "a.dft")
    written = save(f'toplevel "A"; "A" {keys.replace("=x", f"={bad}")};', "b.dft")
    for outcome in (
        cli("analyze", written),
        cli("analyze", path, "--at", f"x={bad}"),
        cli("eval", "mttf(A)", "--in", path, "--at", f"x={bad}"),
        cli("export", path, "--at", f"x={bad}"),
    ):
        assert outcome.status == 2
        assert message in outcome.err


STUDY = """
[symbols]
x = "(-oo, oo)"
[let]
F = "unreliability(shared, t=1)"
[systems]
rated = { works = "a | b", components = { a.rate = "x", b.rate = 1 } }
likely = { works = "a", defaults.reliability = "x" }
[systems.shared]
fails = "a & b"
defaults.rate = 1
common_causes.g = { model = "beta-factor", members = ["a", "b"], factors = ["x"] }
[layers.worn]
model = "bathtub"
a = 0.001
lambda = 0.1
b = "x"
mu = 1
"""


def test_a_study_checks_only_the_models_that_a_formula_uses(cli, study):
    path = study(STUDY)
    assert value(cli, "mttf(rated)", path, "--at", "x=2") == pytest.approx(1 + 1 / 2 - 1 / 3)
    for formula in ("reliability(likely)", "F", "layer_curve(worn, 1)"):
        assert "must lie in [0, 1]" in cli("eval", formula, "--in", path, "--at", "x=2").err


def test_a_rate_may_be_given_the_value_0(cli, study):
    path = study(STUDY)
    assert value(cli, "mttf(rated)", path, "--at", "x=0") == float("inf")
    slope = value(cli, "diff(reliability(rated, t=1), x)", path, "--at", "x=0")
    assert slope == pytest.approx(exp(-1) - 1)


def test_galileo_at_its_edges(cli, models):
    assert "must lie in [0, 1], but it is 7" in cli("analyze", models / "dorm-7.dft").err
    assert unreliability(cli, models / "erlang-rate-0.dft", "--time", 1) == pytest.approx(1 - exp(-1))
    assert value(cli, "mttf(T)", models / "erlang-rate-0.dft") == 1
    assert "MTTF = oo" in cli("analyze", models / "constant-only-mttf.dft", "--mttf").out
    assert "MTTF" not in cli("analyze", models / "constant-only-mttf.dft").out


def failed_by(exponent):
    return call("sub", 1, call("exp", call("neg", exponent)))


SCALED = call("div", TIME, 1000)


@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (failed_by(SCALED), 1000),
        (failed_by(call("pow", SCALED, 2)), 1000 * gamma(1.5)),
        (call("sub", 1, call("mul", call("add", 1, SCALED), call("exp", call("neg", SCALED)))), 2000),
        (call("sub", 1, call("pow", 0.5, SCALED)), 1442.695040888963),
        (call("exponential", 2, SCALED), 500),
        (call("GLM", 0.1, 1e-3, 0, TIME), 900),
        (call("min", 1, SCALED), 500),
    ],
)
def test_a_life_may_be_written_out(cli, save, law, mean):
    assert value(cli, "mttf(T)", save(tree(law))) == pytest.approx(mean)


def test_a_written_out_exponential_has_an_exact_mean(cli, models):
    assert cli("eval", "mttf(T)", "--in", models / "written-out-exponential.xml").out == "mttf(T) = 1000\n"


@pytest.mark.parametrize(
    "law",
    [
        call("GLM", 0, 1e-3, 1e-12, TIME),
        call("mul", 0.5, failed_by(SCALED)),
        call("periodic-test", 1e-3, 100, 50, TIME),
        "",
    ],
)
def test_what_may_be_repaired_has_no_life_and_the_advice_is_xml(cli, save, law):
    outcome = cli("eval", "mttf(T)", "--in", save(tree(law)))
    assert outcome.status == 2
    assert "<exponential>" in outcome.err
    assert "life =" not in outcome.err


def test_common_causes_split_the_rate_or_the_probability(cli, study, models):
    text = (models / "ccf-exponential.toml").read_text()
    chosen = study(text.replace("factors=", 'split="probability",factors='))
    for path, expected, what in (
        (models / "ccf-exponential.toml", 0.413810, "failure rate"),
        (models / "ccf-exponential.xml", 0.366410, "probability of failure"),
        (chosen, 0.366410, "probability of failure"),
    ):
        assert unreliability(cli, path, "--time", 1000) == pytest.approx(expected, abs=5e-7)
        assert f"split each member's {what}" in cli("analyze", path).out
    constant = text.replace("rate=1e-3", "unreliability=0.1").replace("factors=", 'split="rate",factors=')
    assert "no failure rate to split" in cli("analyze", study(constant)).err


def test_a_normal_life_has_a_note_of_its_mass_below_zero(cli, models):
    path = models / "normal-life.toml"
    assert "0.997625219626004" in cli("eval", "reliability(nrm, t=150)", "--in", path).out
    assert "7.31e-20 below t = 0" in cli("analyze", path, "--time", 150).out


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('life = "1/(1 + exp(t - 1))"', "probability 0.269 below t = 0"),
        ('life = "exp(-exp((t - 9)/2))"', "probability 0.0110 below t = 0"),
        ('life = "0.9999999*exp(-t)"', "probability 1e-7 below t = 0"),
        ('life = "1.0000001*exp(-t)"', "it is 1 + 1e-7 at t = 0"),
        ('life = "0.7*exp(-0.7*t)"', "it is 0.7 at t = 0"),
        ('unreliability = "t + 1e-9"', "is 1 + 1e-9, which is outside"),
    ],
)
def test_no_message_rounds_away_its_point(cli, study, data, message):
    outcome = cli("analyze", study(f'[systems.S]\nworks = "a"\ndefaults.{data}'), "--time", 1)
    assert message.replace("1e-7", "0.0000001") in outcome.out + outcome.err


def test_a_component_with_no_data_takes_a_value_by_its_symbol(cli, study, save, models):
    undeclared, pair = models / "undeclared-basic-events.xml", study('[systems.S]\nworks = "a & b"')
    for path, at in ((undeclared, "q_a=0.1,q_b=0.2"), (pair, "p_a=0.9,p_b=0.8")):
        assert unreliability(cli, path, "--at", at) == 0.28
        assert unreliability(cli, save(cli("export", path, "--at", at).out)) == 0.28
        assert cli("analyze", path, "--at", at.replace("=0.", "=1.")).status == 2
    assert "q_b" in cli("analyze", undeclared, "--at", "q_a=0.1").out


def test_export_says_when_a_value_is_not_used(cli, models):
    assert "mention q_c" in cli("export", models / "undeclared-basic-events.xml", "--at", "q_c=0.1").err
