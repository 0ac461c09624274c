"""Each false certificate here is a sound proof about another study, which the checker alone accepts."""

import json
import re

import pytest

import relproof
from derivations.study.sameness import means_the_same
from symbolic.language.parser import parse

STUDY = """
[symbols]
p = "[0, 1]"
lambda = "(0, oo)"

[let]
"twice(x)" = "2*x"
half = "1/2"

[systems.S]
works = "a & (b | c)"

[[show]]
notation = false

[[show]]
model = "S"
parts = []

[[claims]]
id = "lemma"
statement = "half*p <= 1"

[[claims]]
id = "main"
statement = "reliability(S, p) <= twice(p) and mttf(S, lambda) < 3/lambda"
cites = ["wald"]
uses = ["lemma"]
"""


@pytest.fixture
def certificate_of(tmp_path):
    def write(text):
        (tmp_path / "other.toml").write_text(text)
        certificate = relproof.check(tmp_path / "other.toml", jobs=1).claims["main"].certificate
        assert relproof.verify(certificate).status == "proved"
        return json.loads(json.dumps(certificate))

    return write


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("a & (b | c)", "a & b & c", "the system S, when it works: the certificate has a & b & c"),
        (
            '"2*x"',
            '"3*x"',
            r"the definition of twice\(p\): the certificate has 3\*p where the study gives 2\*p",
        ),
        ('"1/2"', '"1/3"', "lemma lemma, the definition of half"),
        ('"[0, 1]"', '"[0, 1)"', r"the range of p is \[0, 1\) where the study has \[0, 1\]"),
        ("3/lambda", "4/lambda", "the statement is"),
        ('["wald"]', "[]", "does not list the premise: Wald"),
        ('["wald"]', '["wald", "expectation"]', "lists a premise that the study does not"),
    ],
)
def test_a_proof_about_another_study_is_rejected(certificate_of, study, old, new, named):
    certificate = certificate_of(STUDY.replace(old, new))
    with pytest.raises(relproof.Rejected, match=named):
        relproof.verify(certificate, using=study(STUDY))


@pytest.mark.parametrize(
    ("old", "new"), [("a & (b | c)", "c & a | a & b"), ('"2*x"', '"x + x"'), ('"1/2"', '"0.50"')]
)
def test_the_same_meaning_in_other_words_is_accepted(certificate_of, study, old, new):
    found = relproof.verify(certificate_of(STUDY.replace(old, new)), using=study(STUDY))
    assert "It is claim main of" in found.notes[-1]


def test_a_definition_that_the_checker_cannot_confirm_is_derived_again(study):
    certificate = json.loads(json.dumps(relproof.prove("7 == 7").certificate))
    call = "mttf(S, 2)"
    certificate |= {
        "statement": f"{call} == 7",
        "definitions": [{"call": call, "formula": "7", "rests_on": []}],
    }
    assert relproof.verify(certificate).status == "proved"
    with pytest.raises(relproof.Rejected, match=r"definition of mttf\(S, 2\): the certificate has 7 where"):
        relproof.verify(certificate, using=study(STUDY))


@pytest.mark.parametrize(
    ("field", "value", "named"),
    [("trips", "a", "when it trips falsely"), ("components", {"b": "1/2"}, "the reliability of b")],
)
def test_what_a_certificate_says_of_a_system_is_compared_even_if_unused(
    certificate_of, study, field, value, named
):
    certificate = certificate_of(STUDY)
    certificate["systems"]["S"][field] = value
    with pytest.raises(relproof.Rejected, match=f"the system S, {named}"):
        relproof.verify(certificate, using=study(STUDY))


def test_a_defined_name_cannot_pass_for_a_symbol(study):
    certificate = relproof.prove("half == 7", "half in [7, 7]").certificate
    with pytest.raises(relproof.Rejected, match="half is an abbreviation"):
        relproof.verify(certificate, using=study(STUDY))


def test_systems_from_python_stand_for_a_study():
    series, parallel = (relproof.System(works, name="S") for works in ("a & b", "a | b"))
    certificate = relproof.prove("reliability(S, p) <= p", "p in [0, 1]", using=series).certificate
    assert "no claim has its id" in relproof.verify(certificate, using=series).notes[-1]
    with pytest.raises(relproof.Rejected, match="differs from the given systems"):
        relproof.verify(certificate, using=parallel)


def test_the_command_takes_models_and_papers(cli, checkout, tmp_path):
    model, path = checkout / "examples" / "sensors.dft", tmp_path / "value.json"
    top = re.search(r'toplevel "?(\w+)', model.read_text())[1]
    assert cli("eval", f"unreliability({top}, t=100)", "--in", model, "--certificate", path).status == 0
    either = cli("verify", path, "--in", "stopped-tests", "--in", model, "--json")
    (entry,) = either.json["certificates"]
    assert (either.status, entry["study"], entry["claim"]) == (0, str(model), None)
    other = cli("verify", path, "--in", "stopped-tests")
    assert other.status == 1 and "rejected: it differs from stopped-tests" in other.out
    assert cli("verify", path, "--in", tmp_path / "missing.toml").status == 2


@pytest.mark.parametrize(
    ("left", "right", "is_same"),
    [
        ("1 - (1 - p)*(1 - q)", "p + q - p*q", True),
        ("integral(exp(-2*t), t, 0, oo)", "integral(exp(-u)^2, u, 0, oo)", True),
        ("atleast(2, a, b, c)", "a & b | c & (a | b)", True),
        ("1/(1 + x)*y", "y/(1 + x)", True),
        ("x/x", "1", False),
        ("sqrt(x)^2", "x", False),
        ("sqrt(x^2)", "x", False),
        ("a & b", "a*b", False),
        ("sum(k*n, k, 1, 3)", "sum(n*n, n, 1, 3)", False),
        ("forall(x in [0, 1], x < y)", "forall(x in [0, 1), x < y)", False),
        ("rounds_to(x, 0.5)", "rounds_to(x, 0.50)", False),
        ("p", "p + 1e-40", False),
    ],
)
def test_meanings_are_the_same_only_with_the_same_domain_of_definition(left, right, is_same):
    assert means_the_same(parse(left), parse(right)) == means_the_same(parse(right), parse(left)) == is_same
