import subprocess
import sys

import pytest
import sympy

import relproof


def test_importing_loads_nothing_heavy():
    script = "import sys, relproof; relproof.verify; print({'sympy', 'flint', 'jinja2'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_every_public_name_is_there_and_documented():
    assert all(getattr(relproof, name).__doc__ for name in relproof.__all__)
    assert set(relproof.__all__) < set(dir(relproof))
    with pytest.raises(AttributeError):
        relproof.porve  # noqa: B018


def test_a_proof_has_a_certificate_that_verifies():
    verdict = relproof.prove("1 - (1 - p)^2 >= p", "p in [0, 1]")
    assert verdict and "proved" in verdict._repr_html_().lower()
    assert relproof.verify(verdict.certificate).domain == {"p": "[0, 1]"}
    with pytest.raises(relproof.Rejected):
        relproof.verify({**verdict.certificate, "statement": "1 - (1 - p)^2 > p"})


def test_sympy_goes_in_and_a_witness_comes_out_ready_for_subs():
    x = sympy.Symbol("x", positive=True)
    claim = x**2 >= x / 7
    verdict = relproof.prove(claim)
    assert (bool(verdict), verdict.status, verdict.domain) == (False, "refuted", {"x": "(0, oo)"})
    assert claim.subs(x, verdict.witness["x"]) == sympy.false
    assert relproof.prove(claim, {x: sympy.Interval(1, 2)})


@pytest.mark.parametrize("statement", [sympy.Symbol("x") == 1, sympy.Symbol("x", real=True) ** 2 >= 0])
def test_what_sympy_has_already_decided_is_not_passed_off_as_a_proof(statement):
    with pytest.raises(relproof.InputError, match="already turned"):
        relproof.prove(statement)


def test_a_failed_assertion_shows_the_step_and_the_witness():
    relproof.assert_proved(["(1 - p)^2", "== 1 - 2*p + p^2", "<= 1"], "p in [0, 1]")
    with pytest.raises(AssertionError, match=r"(?s)step 2 fails.*witness: p = "):
        relproof.assert_proved(["(1 - p)^2", "== 1 - 2*p + p^2", ">= 1"], "p in [0, 1]")
    with pytest.raises(AssertionError, match="undecided"):
        relproof.assert_proved("1/p > 0", "p in [0, 1]")


def test_systems_serve_by_name_and_values_come_back_in_the_callers_symbols():
    rate = sympy.Symbol("lambda", positive=True)
    pair = relproof.System("a | b", defaults={"rate": rate}, name="pair")
    assert relproof.evaluate("mttf(pair)", using=pair).exact == 3 / (2 * rate)
    assert relproof.evaluate("mttf(P)", using={"P": pair}, at={rate: 0.1}).exact == 15
    assert relproof.prove("mttf(pair) > 1/lambda", using=[pair])


def test_every_name_parses_as_a_plain_symbol():
    for left, right in (("lambda", "t"), ("beta", "gamma"), ("S", "N"), ("E", "I")):
        assert relproof.parse(f"{left}*{right}") == sympy.Symbol(left) * sympy.Symbol(right)


def test_a_study_in_python(study, tmp_path):
    source = (
        '[[derive]]\nid = "v"\nformula = "sqrt(8)"\ndigits = 5\n[[claims]]\nid = "c"\nstatement = "1 > 2"'
    )
    report = relproof.check(study(source), jobs=1)
    assert not report
    assert report.claims["c"].status == "refuted"
    assert report.values["v"].decimal == "2.8284"
    assert tmp_path / "certificates" / "c.json" in report.write(tmp_path)
