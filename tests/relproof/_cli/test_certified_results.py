import json
from fractions import Fraction

import pytest

import relproof
from derivations.exhibits import Identity
from derivations.study import certification
from derivations.study.names import Names
from symbolic.language.domains import Range
from symbolic.language.parser import parse, parse_range

STUDY = """
[symbols]
p = "[0, 1]"
lambda = "(0, oo)"

[systems.pair]
works = "a | b"
defaults = { rate = "lambda" }

[[derive]]
id = "life"
formula = "mttf(pair)"

[[derive]]
id = "year"
formula = "reliability(pair)"
at = { t = 2, lambda = "1/4" }

[[derive]]
id = "open"
formula = "integral(x^(p*x), x, 1, 2)"

[[claims]]
id = "value-life"
statement = "p^2 <= p"
"""


def test_a_study_certifies_what_it_can_and_marks_the_rest(cli, study, tmp_path):
    result = cli("check", study(STUDY), "-o", tmp_path, "--json", "--jobs", 1)
    assert result.status == 0
    values = {value["id"]: value for value in result.json["values"]}
    life = relproof.verify(values["life"]["certificate"])
    assert (life.status, life.statement) == ("proved", "mttf(pair) == 3/(2*lambda)")
    assert relproof.verify(result.json["claims"][0]["certificate"]).statement == "p^2 <= p"
    year = relproof.verify(values["year"]["certificate"])
    assert year.domain == {"t": "[2, 2]", "lambda": "[1/4, 1/4]"}
    assert all(values[f"pair-{name}"]["certified"] for name in ("reliability", "density", "hazard", "mttf"))
    assert [entry["certified"] for entry in result.json["values_in_tables"]] == [True] * 4

    unproved = values["open"]
    assert (unproved["certified"], unproved["certificate"]) == (False, None)
    assert "no closed form" in unproved["obstacle"]
    marked = [line for line in (tmp_path / "appendix.tex").read_text().splitlines() if "equation:" in line]
    assert ["\\rpCertified" in line for line in marked if ":life}" in line or ":open}" in line] == [
        True,
        False,
    ]
    assert "certified)" in marked[-1]


def test_too_little_work_leaves_a_result_shown_and_not_certified(study, monkeypatch):
    monkeypatch.setattr(certification, "_WORK_IF_REQUESTED", 1)
    report = relproof.check(study(STUDY), jobs=1)
    life = report.values["life"]
    assert report and not life.is_certified and life.certificate is None
    assert repr(life) == "mttf(pair) = 3/(2*lambda)   (not certified)"


@pytest.mark.parametrize(
    ("expression", "options", "statement"),
    [
        ("sum(k, k, 1, n)", ["--where", "n in integer [0, oo)"], "sum(k, k, 1, n) == n*(n + 1)/2"),
        ("1/3 + 1/6", [], "1/3 + 1/6 == 1/2"),
        ("x^2 + y", ["--at", "x=y + 1, y=0"], "(y + 1)^2 + 0 == (y + 1)^2"),
    ],
)
def test_eval_writes_a_certificate_of_what_it_prints(cli, tmp_path, expression, options, statement):
    path = tmp_path / "value.json"
    result = cli("eval", expression, *options, "--certificate", path, "--json")
    assert (result.status, result.json["certified"]) == (0, True)
    left, _, right = relproof.verify(path).statement.partition(" == ")
    assert (left, right) == (statement.partition(" == ")[0], result.json["exact"])


def test_digits_alone_are_certified_to_half_a_unit():
    value = relproof.evaluate("exp(1)", digits=6)
    lower, middle, upper = relproof.verify(value.certificate).statement.split(" <= ")
    assert (Fraction(lower), middle, Fraction(upper)) == (
        Fraction("2.718275"),
        "exp(1)",
        Fraction("2.718285"),
    )
    assert value.is_certified and json.dumps(value.certificate)


def test_eval_says_when_it_has_no_certificate(cli, tmp_path):
    path = tmp_path / "value.json"
    result = cli("eval", "integral(x^(p*x), x, 1, 2)", "--certificate", path)
    assert result.status == 3 and "(not certified)" in result.out and not path.exists()
    assert cli("eval", "1/2", "--json").json["certified"] is False


@pytest.mark.parametrize(
    "identity",
    [
        Identity(parse("sum(k, k, 1, n)"), parse("n^2/2"), where={"n": parse_range("integer [0, oo)")}),
        Identity(parse("sqrt(x^2)"), parse("x"), where={"x": Range()}),
        Identity(parse("exp(1)"), None, "2.7182"),
    ],
)
def test_a_wrong_result_is_refuted(identity):
    found = certification.certify(identity, Names(is_open=True), 10)
    assert (found.status, found.certificate) == ("refuted", None)
