"""A verdict is on the statement that was meant, and every reader is told how it was read."""

import math

import pytest

import relproof

NOT_EQUAL = "is read as 'not equal'"
CONSTANT = "pi is read as the constant"
STUDY = """
[symbols]
n = "integer [0, oo)"
[let]
area = "pi*n^2"
[[claims]]
id = "unequal"
statement = "n!=n^2+7"
[[derive]]
id = "disc"
formula = "area"
at = { n = 1 }
"""


def test_a_product_with_no_sign_is_not_a_third_symbol(cli):
    result = cli("prove", "diff(exp(-λt), t) >= 0", "--where", "λ in (0, oo), t in (0, oo)")
    assert (result.status, "Write λ*t" in result.err) == (2, True)


def test_pi_is_no_symbol_to_refute_with():
    claim = "sigma*sqrt(pi/2) > sigma*sqrt(2*log(2))"
    verdict = relproof.prove(claim, "sigma in (0, oo)", timeout=1)
    assert (verdict.status != "refuted", list(verdict.domain)) == (True, ["sigma"])
    assert relproof.prove("pi <= 1", "pi in [0, 1]")


def test_factorials_and_not_equal_are_told_apart():
    assert relproof.prove("n!=n^2+7", "n in integer [0, oo)")
    assert relproof.prove("n! = n^2+7", "n in integer [0, oo)").status == "refuted"
    assert relproof.prove("n! == n*(n-1)!", "n in integer [1, oo)")


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("harmonic(4)", 25 / 12),
        ("choose(7, 3) + C(5, 2)", 45),
        ("Γ(4.5)", math.gamma(4.5)),
        ("log10(7) + log(5, 3)", math.log10(7) + math.log(5, 3)),
        ("integral(e^(-2x), x, 0, infinity)", 0.5),
        ("asin(1/3)", math.asin(1 / 3)),
    ],
)
def test_familiar_functions_have_their_values(formula, expected):
    assert float(relproof.evaluate(formula)) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("formula", "advice"),
    [("lg(8)", "log10"), ("H(3)", "harmonic"), ("gamma(2, 3)", "incomplete"), ("B(2, 3)", "beta function")],
)
def test_advice_on_an_unknown_function_keeps_its_meaning(formula, advice):
    with pytest.raises(relproof.InputError, match=advice):
        relproof.evaluate(formula)


def test_a_claims_note_is_in_the_terminal_the_json_and_python(cli):
    words = ("prove", "n!=n^2+7", "--where", "n in integer [0, oo)")
    notes = relproof.prove(words[1], words[3]).notes
    assert NOT_EQUAL in notes[0]
    assert cli(*words, "--json").json["notes"] == list(notes)
    assert NOT_EQUAL in cli(*words).out


@pytest.mark.parametrize("formula", ["pi*x", "[x/2]", "E^2", "C(4, 2)", "x*ab"])
def test_evaluate_has_the_notes_of_the_command_line(formula, cli):
    value = relproof.evaluate(formula)
    assert value.notes and cli("eval", formula, "--json").json["notes"] == list(value.notes)
    assert value.notes[0] in " ".join(repr(value).split())


def test_a_studys_notes_reach_every_reader(cli, study, tmp_path):
    path = study(STUDY)
    out = " ".join(cli("check", path, "-o", tmp_path / "out").out.split())
    assert NOT_EQUAL in out and CONSTANT in out

    found = cli("check", path, "--json").json
    assert NOT_EQUAL in found["claims"][0]["notes"][0] and CONSTANT in found["values"][0]["notes"][0]

    appendix = (tmp_path / "out" / "appendix.tex").read_text("utf-8")
    assert "not equal" in appendix and CONSTANT in appendix

    report = relproof.check(path, jobs=1)
    assert NOT_EQUAL in report.claims["unequal"].notes[0] and CONSTANT in report.values["disc"].notes[0]
    assert "not equal" in report._repr_html_() and CONSTANT in report._repr_html_()


def test_a_table_says_how_it_was_read(cli, study):
    path = study(
        '[symbols]\np = "[0, 1]"\n[[tables]]\ncaption = "T"\nover = { p = [0.5] }\ncolumns = ["[p]"]'
    )
    notes = relproof.check(path).notes
    assert "only group" in notes[0] and cli("check", path, "--json").json["notes"] == list(notes)
    assert notes[0] in cli("check", path).out


def test_a_result_with_no_notes_gives_them_as_warnings():
    with pytest.warns(UserWarning, match=CONSTANT):
        relproof.System("a | b").mttf("2pi")


@pytest.mark.parametrize(
    "formula",
    [
        "integral(1/sqrt(1 - x^2), x, 0, 1/3)",
        "integral(exp(-x^2), x, 0, oo)",
        "integral(exp(-x^3), x, 0, oo)",
        "integral(1/(1 + x^2), x, 0, 2)",
        "sum(1/k!, k, 0, oo)",
        "2^-200",
    ],
)
def test_what_eval_prints_eval_reads(formula, cli):
    first = cli("eval", formula, "--json").json
    for printed in filter(None, (first["exact"], first["decimal"])):
        assert float(relproof.evaluate(printed)) == pytest.approx(float(first["decimal"]), rel=1e-13)
