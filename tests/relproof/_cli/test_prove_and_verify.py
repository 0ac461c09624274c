import json
import random
from fractions import Fraction

import pytest


@pytest.fixture
def certificate(cli, tmp_path):
    path = tmp_path / "proof.json"
    assert cli("prove", "1 - (1 - p)^2 >= p", "--where", "p in [0, 1]", "--certificate", path).status == 0
    return path


def test_a_false_statement_gets_an_exact_witness(cli):
    result = cli("prove", "-x^2 < -x/1000", "--where", "x in (0, 1]", "--json")
    assert (result.status, result.json["verdict"]) == (1, "refuted")
    assert 0 < Fraction(result.json["witness"]["x"]) <= Fraction(1, 1000)


def test_a_range_that_was_assumed_is_said(cli):
    result = cli("prove", "x^2 + y >= 0", "--where", "y in [0, 1]")
    assert result.status == 0
    assert "No range was given for x" in result.out


def test_a_studys_names_serve_and_its_undeclared_ones_are_refused(cli, study):
    path = study('[symbols]\np = "[0, 1]"\n[systems.s]\nworks = "a | b"')
    assert cli("prove", "reliability(s, p) >= p", "--in", path).status == 0
    assert cli("prove", "reliability(s, q) >= q", "--in", path).status == 2
    assert cli("prove", "reliability(s, q) >= q", "--in", path, "--where", "q in [0, 2]").status == 1


def test_verify_prints_what_it_checked(cli, certificate):
    status, out, _ = cli("verify", certificate)
    assert (status, "proved: 1 - (1 - p)^2 >= p" in out, "p in [0, 1]" in out) == (0, True, True)
    assert cli("verify", certificate.parent).status == 0


def test_a_certificate_for_a_wider_domain_is_rejected(cli, certificate, tmp_path):
    forged = tmp_path / "forged.json"
    forged.write_text(json.dumps(json.loads(certificate.read_text()) | {"domain": {"p": "[0, 2]"}}))
    result = cli("verify", certificate, forged, "--json")
    assert result.status == 1
    assert [entry["accepted"] for entry in result.json["certificates"]] == [True, False]


@pytest.mark.parametrize(
    ("content", "status", "message"),
    [
        (b"", 2, "not valid JSON"),
        (b'{"format": "relproof-cert', 2, "line 1"),
        (b"[" * 100_000, 2, "nested too deeply"),
        (b'{"statement": "0 < 1", "statement": "1 < 0"}', 2, "given twice"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 2, "proof.json"),
        (b"[1, 2]", 1, "not a relproof certificate"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_that_is_no_certificate_is_explained(content, status, message, cli, tmp_path):
    (tmp_path / "proof.json").write_bytes(content)
    result = cli("verify", tmp_path / "proof.json")
    assert result.status == status
    assert message in result.out + result.err


def test_a_damaged_certificate_never_crashes_verify(cli, certificate):
    text, draw = certificate.read_text(), random.Random(2)
    statuses = set()
    for _ in range(150):
        start = draw.randrange(len(text))
        piece = draw.choice(["", '"', "-", "0", "9", "p", "[]", "{}", "null", ",", "^9^9^9^9", "\\ud800"])
        certificate.write_text(text[:start] + piece + text[start + draw.randrange(4) :])
        statuses.add(cli("verify", certificate).status)
    assert {1, 2} <= statuses <= {0, 1, 2}


@pytest.mark.parametrize(
    ("words", "exact", "decimal"),
    [
        (["0.1 + 0.2"], "3/10", "0.3"),
        (["1 - exp(-1e-30)", "--digits", "3"], None, "1.00e-30"),
        (["clopper_pearson_lower(10, 1, 0.9)", "--digits", "10"], None, "0.6631522767"),
        (["x*y", "--at", "x=90%, y=1/9"], "1/10", "0.1"),
        (["integral(exp(-λ*t), t, 0, oo)", "--where", "lambda in (0, oo)"], "1/lambda", None),
    ],
)
def test_eval_gives_the_closed_form_and_the_digits(words, exact, decimal, cli):
    found = cli("eval", *words, "--json").json
    assert found["decimal"] == decimal
    assert exact is None or found["exact"] == exact


def test_eval_prints_long_exact_values_and_refuses_monstrous_ones(cli):
    assert cli("eval", "10^5000 + 1", "--json").json["exact"] == "1" + "0" * 4999 + "1"
    assert cli("eval", "9^9^9^9").status in (2, 3)
