"""--cross-check, from the command line and from Python."""

from dataclasses import replace

import pytest

import relproof
from symbolic.evaluation import closed_forms, digits
from symbolic.prover import settle

PATIENT = ("--cross-check", "--timeout", 120)
STUDY = """
[symbols]
x = "(0, oo)"
[[derive]]
id = "area"
formula = "integral(exp(-x*t), t, 0, oo)"
[[claims]]
id = "tangent"
statement = "exp(x) > 1 + x"
"""


@pytest.fixture
def wrong_closed_forms(monkeypatch):
    right = closed_forms.closed_form
    monkeypatch.setattr(closed_forms, "closed_form", lambda *args: right(*args) * 61 / 60)


@pytest.fixture
def wrong_proofs(monkeypatch):
    right = settle.settle
    monkeypatch.setattr(settle, "settle", lambda *args: replace(right(*args), status="proved", witness={}))


def test_a_clopper_pearson_bound_agrees_to_fifty_digits(cli):
    outcome = cli("eval", "clopper_pearson_lower(10, 1, 0.9)", "--digits", 50, "--json", *PATIENT)
    second = outcome.json["second_opinion"]
    assert (outcome.status, outcome.json["cross_check"], second["sympy_agrees"]) == (0, "agrees", True)
    assert second["points"][0]["mpmath"] == "0.66315227669327524095213771597428032171441711772534"
    assert second["sympy"] == "root(-9*x^10 + 10*x^9 - 1/10, x, 0, 1)"


def test_a_wrong_fiftieth_digit_disagrees(cli, monkeypatch):
    right = digits.decimal
    monkeypatch.setattr(digits, "decimal", lambda *args: right(*args)[:-1] + "5")
    outcome = cli("eval", "clopper_pearson_lower(10, 1, 0.9)", "--digits", 50, "--json", *PATIENT)
    assert (outcome.status, outcome.json["cross_check"]) == (3, "disagrees")
    assert outcome.json["second_opinion"]["sympy_agrees"] is False
    assert "THE CROSS-CHECK DISAGREES" in outcome.err


def test_the_mttf_of_the_bridge_agrees(cli, checkout):
    found = cli(
        "eval", "mttf(bridge, lambda)", "--in", checkout / "examples/bridge.toml", "--json", *PATIENT
    ).json
    second = found["second_opinion"]
    assert (found["cross_check"], second["sympy"], second["sympy_agrees"]) == (
        "agrees",
        "49/(60*lambda)",
        True,
    )
    assert len(second["points"]) > 1


def test_a_wrong_closed_form_is_disputed_everywhere(cli, study, tmp_path, wrong_closed_forms):
    outcome = cli("check", study(STUDY), "-o", tmp_path, "--json", *PATIENT)
    assert outcome.status == 3
    assert [value["cross_check"] for value in outcome.json["values"]] == ["disagrees"]
    assert [claim["cross_check"] for claim in outcome.json["claims"]] == ["agrees"]
    assert "THE CROSS-CHECK DISAGREES on area, at x = " in outcome.err
    assert "DISAGREES" in (tmp_path / "appendix.tex").read_text("utf-8")
    assert not relproof.check(study(STUDY), cross_check=True)


def test_a_wrong_proof_is_disputed(cli, wrong_proofs):
    outcome = cli("prove", "p^2 >= p", "--where", "p in [0, 1]", *PATIENT)
    assert outcome.status == 3
    assert "THE CROSS-CHECK DISAGREES" in outcome.out
    with pytest.raises(AssertionError, match="DISAGREES"):
        relproof.assert_proved("p^2 >= p", "p in [0, 1]", cross_check=True)


def test_a_refutation_keeps_its_exit_status(cli):
    outcome = cli("prove", "p^2 >= p", "--where", "p in [0, 1]", "--json", *PATIENT)
    assert (outcome.status, outcome.json["cross_check"]) == (1, "agrees")


def test_bounds_agree_as_they_are_rounded(cli):
    outcome = cli("bounds", "-n", 10, "-r", 1, "-k", 9, "--digits", 30, "--json", "--cross-check")
    assert (outcome.status, outcome.json["cross_check"]) == (0, "agrees")
    assert len(outcome.json["cross_checked"]) == len(outcome.json["units"][0]["bounds"])


def test_in_python():
    assert relproof.evaluate("sum(1/k^2, k, 1, oo)", cross_check=True).cross_check == "agrees"
    assert relproof.evaluate("exp(1)").cross_check is None
    assert relproof.prove("1 - exp(-1000) < 1", cross_check=True).cross_check == "no opinion"
