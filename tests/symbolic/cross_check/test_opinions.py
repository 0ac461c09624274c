"""mpmath's opinion of values and verdicts that are known to be right, known to be wrong, or beyond it."""

import random
from fractions import Fraction

import mpmath
import pytest

from symbolic.cross_check.comparing import mpmath_opinion
from symbolic.cross_check.opinion import ClaimQuestion, ValueQuestion
from symbolic.errors import RelproofError
from symbolic.evaluation.digits import decimal
from symbolic.language.parser import parse, parse_domain
from symbolic.language.terms import substitute
from tests.symbolic import oracle


def ranges(where):
    return parse_domain(where) if where else {}


def on_value(formula, exact, where=""):
    return mpmath_opinion(ValueQuestion(parse(formula), ranges(where), parse(exact))).outcome


def on_claim(statement, where="", status="proved", witness=()):
    point = {name: parse(value) for name, value in dict(witness).items()}
    return mpmath_opinion(ClaimQuestion(parse(statement), ranges(where), status, point)).outcome


@pytest.mark.parametrize(
    ("formula", "exact", "where"),
    [
        ("integral(exp(-t/10^6), t, 0, oo)", "10^6", ""),
        ("integral(1 - (1 - exp(-t))^2, t, 0, oo)", "3/2", ""),
        ("integral(exp(-(t - 1000)^2), t, 0, oo)", "sqrt(pi())", ""),
        ("integral(abs(t - 1/3), t, 1, 0)", "-5/18", ""),
        ("sum(1/k^2, k, 1, oo)", "pi()^2/6", ""),
        ("sum((-1)^k/k, k, 1, oo)", "-log(2)", ""),
        ("sum(exp(-k/1000), k, 0, oo)", "1/(1 - exp(-1/1000))", ""),
        ("sum(300^k/factorial(k), k, 0, oo)", "exp(300)", ""),
        ("sum(binomial(n, k), k, 0, n)", "2^n", "n in integer [0, oo)"),
        ("limit((1 + x/n)^n, n, oo)", "exp(x)", "x in (-oo, oo)"),
        ("limit((1 - cos(x))/x^2, x, 0)", "1/2", ""),
        ("diff(x^x, x, 2)", "x^x*((1 + log(x))^2 + 1/x)", "x in (0, oo)"),
        ("root(x^3 - 2, x, 0, 2)", "2^(1/3)", ""),
        ("least(0.9^n <= 0.1, n, 1)", "22", ""),
        ("exp(10^-40) - 1", "10^-40 + 10^-80/2", ""),
    ],
)
def test_a_closed_form_agrees_and_a_nudged_one_disagrees(formula, exact, where):
    assert on_value(formula, exact, where) == "agrees"
    assert on_value(formula, f"({exact})*(1 + 10^-9)", where) == "disagrees"


@pytest.mark.parametrize(
    ("formula", "tempting"),
    [
        ("sum(2^k, k, 0, oo)", "-1"),
        ("sum((-1)^k, k, 0, oo)", "1/2"),
        ("sum(1/(n*log(n)^2), n, 2, oo)", "2.10974280123689"),
        ("integral(sin(t)/t, t, 0, oo)", "pi()/2"),
        ("integral(1/t, t, 1, oo)", "100"),
        ("limit(sin(pi()*x), x, oo)", "0"),
        ("ceil(log(0.729)/log(0.9))", "4"),
    ],
)
def test_there_is_no_opinion_where_mpmath_cannot_vouch(formula, tempting):
    assert on_value(formula, tempting) == "no opinion"


def test_a_decimal_must_be_rounded_as_it_says():
    def outcome(text, **options):
        return mpmath_opinion(ValueQuestion(parse("exp(1)"), decimal=text, **options)).outcome

    assert outcome("2.718282") == outcome("2.718281", rounding="down") == "agrees"
    assert outcome("2.718281") == outcome("2.718282", rounding="down") == "disagrees"
    assert outcome("2.718282", digits=10) == "disagrees"


@pytest.mark.parametrize(
    ("statement", "where", "outcome"),
    [
        ("p^2 <= p", "p in [0, 1]", "agrees"),
        ("p^2 >= p", "p in [0, 1]", "disagrees"),
        ("log(x) < x", "x in (-oo, oo)", "disagrees"),
        ("x > 0 implies log(x) < x", "x in (-oo, oo)", "agrees"),
        ("x > 10^9 implies x < 0", "x in (-oo, oo)", "no opinion"),
        ("1 - exp(-1000) < 1", "", "no opinion"),
        ("product(R(i), i, 1, n) <= R(1)", "n in integer [1, oo), R(i) in (0, 1)", "agrees"),
        ("product(R(i), i, 1, n) >= R(1)", "n in integer [1, oo), R(i) in (0, 1)", "disagrees"),
        ("forall(k in integer [0, n], k < n)", "n in integer [0, oo)", "disagrees"),
        ("exists(x in (0, 2), x^2 == 2)", "", "no opinion"),
        ("atleast(2, a, b, c) <= (a | b)", "a, b, c in integer [0, 1]", "agrees"),
        ("rounds_to(-pi(), -3.141)", "", "disagrees"),
    ],
)
def test_the_opinion_of_a_proof(statement, where, outcome):
    assert on_claim(statement, where) == outcome


def test_a_witness_must_lie_in_the_domain_and_fail():
    def outcome(p):
        return on_claim("p^3 >= p", "p in [0, 1]", "refuted", {"p": p})

    assert [outcome("1/2"), outcome("1"), outcome("-2")] == ["agrees", "disagrees", "disagrees"]
    assert on_claim("f(1) > 0", "f(i) in [0, 1]", "refuted", {"f(i)": "i - 1"}) == "agrees"


def test_an_undecided_claim_has_no_verdict_to_dispute():
    assert on_claim("p^2 >= p", "p in [0, 1]", "undecided") == "no opinion"


def test_our_digits_of_random_formulas_are_never_disputed():
    rng, outcomes, precision = random.Random(1), [], mpmath.mp.prec
    for _ in range(150):
        formula = substitute(oracle.formula(rng, ["x"], 3), {"x": Fraction(rng.randint(1, 30), 7)})
        try:
            digits = decimal(formula, 20)
        except RelproofError:
            continue
        outcomes.append(mpmath_opinion(ValueQuestion(formula, decimal=digits, digits=20)).outcome)
    assert "disagrees" not in outcomes
    assert outcomes.count("agrees") > 0.9 * len(outcomes) > 80
    assert mpmath.mp.prec == precision
