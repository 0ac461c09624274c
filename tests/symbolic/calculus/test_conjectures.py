"""SymPy as a proposer: in a worker, and believed only as far as its answers are confirmed."""

import json
import subprocess
import sys

import pytest

from relproof._cli.main import main
from symbolic.conjectures import asking
from symbolic.conjectures.asking import conjecture, proposals_with_sympy
from symbolic.conjectures.spot_checks import points_of_agreement
from symbolic.evaluation.closed_forms import closed_form
from symbolic.language.parser import parse, parse_domain
from tests.symbolic.prover.verdicts import verdict

AREA, POSITIVE = "integral(1/(1 + sqrt(1 + t)), t, 0, x)", "x in (0, oo)"


def evaluated(capsys, *arguments):
    assert main(["eval", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_sympys_antiderivative_is_derived_and_proved_like_our_own():
    assert closed_form(parse(AREA), parse_domain(POSITIVE)) is parse(AREA)
    found = closed_form(parse(AREA), parse_domain(POSITIVE), proposals_with_sympy)
    assert found is parse("2*(log(2) + sqrt(1 + x) - log(1 + sqrt(1 + x)) - 1)")
    assert verdict(POSITIVE, f"{AREA} == {found}").status == "proved"


def test_a_wrong_antiderivative_is_not_used(monkeypatch):
    monkeypatch.setattr(asking, "_ask", lambda *_: parse("2*sqrt(1 + t)"))
    assert closed_form(parse(AREA), parse_domain(POSITIVE), proposals_with_sympy) is parse(AREA)


def test_sympys_value_is_marked_as_a_conjecture(capsys):
    result = evaluated(capsys, "sum(x^k/k, k, 1, oo)", "--where", "x in (0, 1)")
    assert (result["exact"], result["conjecture"]) == ("-log(1 - x)", True)
    assert "conjecture" in result["notes"][-1]


def test_a_conjecture_that_is_certified_is_one_no_longer(capsys, tmp_path):
    arguments = ["--where", "n in integer [0, oo)", "--certificate", str(tmp_path / "sum.json")]
    result = evaluated(capsys, "sum(binomial(n, k)^2, k, 0, n)", *arguments, "--timeout", "120")
    assert (result["exact"], result["conjecture"], result["certified"]) == ("binomial(2*n, n)", False, True)


@pytest.mark.parametrize(
    ("formula", "answer", "where"),
    [
        ("sum(1/k^2, k, 1, oo)", "pi()^2/6 + 10^(-15)", ""),
        ("sum((-1)^k*binomial(n, k), k, 0, n)", "0", "n in integer [0, oo)"),
        ("sum(x^k, k, 0, n)", "(1 - x^(n + 1))/(1 - x)", "x in [0, 1], n in integer [0, 5]"),
        ("sum(x^k, k, 0, oo)", "1/(1 - x)", "x in (1, oo)"),
    ],
)
def test_an_answer_that_fails_at_some_point_is_dropped(formula, answer, where):
    assert points_of_agreement(parse(formula), parse(answer), parse_domain(where) if where else {}) == 0


def test_a_question_that_is_stopped_has_no_answer(monkeypatch):
    monkeypatch.setattr(asking, "SECONDS", 0.001)
    assert conjecture(parse("integral(log(t)/(1 + t^2)^2, t, 0, oo)"), {}) is None


def test_the_main_process_never_imports_sympy():
    program = (
        "import sys; from relproof._cli.main import main; main(['eval', 'sum(1/k^2, k, 1, oo)']);"
        "assert 'sympy' not in sys.modules"
    )
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert "^2/6" in done.stdout
