"""Steps, hints and lemmas."""

import pytest

from symbolic.checker.certificate import verify
from symbolic.language.parser import parse
from symbolic.prover.judge import judge
from symbolic.text import plain
from tests.symbolic.prover.verdicts import claim, verdict


def derivation(*steps):
    return judge(claim("p in [0, 1]", " and ".join(steps), steps=tuple(map(parse, steps))), (), 120)


def words(found):
    return " ".join(plain(line.text) for line in found.argument)


def test_a_right_derivation_is_proved_step_by_step():
    found = derivation("1 - (1 - p)^2 == 2*p - p^2", "2*p - p^2 >= p")
    assert (found.status, found.failed_step) == ("proved", None)
    assert "Step 2" in words(found)


def test_the_first_of_two_wrong_steps_is_named():
    found = derivation("(1 - p)^2 == 1 - 2*p + p^2", "1 - 2*p + p^2 <= 1 - 2*p + 10^(-9)", "1 - 2*p >= 0")
    assert (found.status, found.failed_step) == ("refuted", 2)
    assert found.witness["p"].value ** 2 > 1e-9


@pytest.mark.parametrize(
    ("where", "statement", "hint", "trace"),
    [
        ("n in integer [4, oo)", "factorial(n) > 2^n", "induct(n)", "induction"),
        ("x in (-oo, oo)", "x^4 - x + 1 > 0", "split(x <= 1)", "x > 1"),
        ("x in (-oo, oo)", "exp(2*x) - 3*exp(x) + 3 > 0", "substitute(u == exp(x))", "u == exp(x)"),
        ("x in [0, oo)", "x - 3*sqrt(x) + 3 > 0", "substitute(x == u^2)", "x == u^2"),
        ("x in [0, 1]", "x^5 <= sqrt(x)", "have(x^5 <= x)", "x^5 <= x"),
        ("y in (0, oo)", "exists(x in (0, oo), x*exp(x) > y)", "take(y)", "x == y"),
    ],
)
def test_a_hint_is_followed(where, statement, hint, trace):
    found = verdict(where, statement, hint)
    assert (found.status, trace in words(found)) == ("proved", True)


def test_a_suggested_counterexample_is_the_one_given():
    assert verdict("p in [0, 1]", "p^2 >= p", "at(p=3/7)").witness == {"p": parse("3/7")}


@pytest.mark.parametrize(
    "hint", ["have(x >= 1/2)", "split(x > 2)", "take(0)", "at(x=5)", "substitute(x == 1)"]
)
def test_a_wrong_hint_proves_nothing_false(hint):
    found = verdict("x in [0, 1]", "x >= 10^(-9)", hint)
    assert (found.status, found.witness) == ("refuted", {"x": parse("0")})


def test_a_lemma_travels_in_the_certificate_with_what_it_rests_on():
    lemma = judge(claim("t in (-oo, oo)", "1 + t <= exp(t)", id="tangent", cites=("a textbook",)), (), 120)
    user = claim("x in [0, oo)", "1 - exp(-x^3) <= x^3", "use(tangent, t=-x^3)", uses=("tangent",))
    found = judge(user, [lemma.certificate], 120)
    assert verify(found.certificate).rests_on == ("a textbook",)
    assert [entry["id"] for entry in found.certificate["lemmas"]] == ["tangent"]


def test_what_is_shown_for_the_first_integers_alone_is_only_checked():
    found = verdict("n in integer [1, oo)", "integer(binomial(2*n, n)/(n + 1))")
    assert (found.status, found.certificate) == ("checked", None)
    assert "n in integer [1, 12]" in plain(found.notes[0])
