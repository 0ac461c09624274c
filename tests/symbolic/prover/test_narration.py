import pytest

from symbolic.language.parser import parse
from symbolic.prover import narration
from symbolic.prover.claims import Definition, Line
from symbolic.prover.phrasing import Phrasing
from symbolic.text import plain

DEFINITIONS = [Definition(parse("S(n)"), parse("sum(R^j*(n - j), j, 0, n)"))]


@pytest.mark.parametrize(
    ("written", "phrased"),
    [
        ("2*sum(R^i*(m - i), i, 0, m)", "2*S(m)"),
        ("sum(R^i*(m - i), i, 0, n)", "sum(R^i*(m - i), i, 0, n)"),
        ("sum(q^i*(m - i), i, 0, m)", "sum(q^i*(m - i), i, 0, m)"),
        ("sum(R^i*(i - i), i, 0, i)", "sum(R^i*(i - i), i, 0, i)"),
        ("sum(R^R*(m - R), R, 0, m)", "sum(R^R*(m - R), R, 0, m)"),
        ("1*t*t^n*x^1", "t^(n + 1)*x"),
        ("t^((n + 1) - 1) + (9 + 2 - j)", "t^n + 11 - j"),
    ],
)
def test_a_formula_gets_its_name_back_only_where_it_means_the_same(written, phrased):
    assert Phrasing(DEFINITIONS).of(parse(written)) is parse(phrased)


def test_an_argument_that_is_cut_short_says_so():
    lines = [Line(f"Sentence {index}.", depth=index % 2) for index in range(20)]
    *kept, closing = narration.of_proof(lines, ())
    assert [line.text for line in kept] == [(f"Sentence {index}.",) for index in range(0, 20, 2)]
    assert "certificate" in closing.text
    assert len(narration.of_proof(lines[:5], ())) == 5


def cases(*reasons):
    conditions = map(parse, ("x < 0", "x >= 0"))
    return [
        line
        for c, r in zip(conditions, reasons, strict=True)
        for line in (Line(("Case ", c, ".")), Line(r, 1))
    ]


def test_cases_become_one_sentence_only_if_none_has_a_reason_of_its_own():
    alike = narration.of_proof(cases("Expand.", "Expand."), ())
    assert [plain(line.text) for line in alike] == ["Split into cases on whether x < 0.", "Expand."]
    assert len(narration.of_proof(cases(("Use ", parse("x^2 > 0")), "Expand."), ())) == 4
