"""What the calculus derives is right at sample points by mpmath, and the prover certifies the same."""

import pytest

from symbolic.calculus.calculation import worked_out
from symbolic.checker.certificate import verify
from symbolic.cross_check.comparing import mpmath_opinion
from symbolic.cross_check.opinion import ValueQuestion
from symbolic.language.parser import parse, parse_domain
from tests.symbolic.prover.verdicts import verdict

N = "n in integer [0, oo)"
POISSON = "exp(-a)*a^k/factorial(k)*exp(-b)*b^(n - k)/factorial(n - k)"

CERTIFIED = [
    ("sum(k*factorial(k), k, 1, n)", N, "factorial(n + 1) - 1"),
    ("sum(binomial(n, k)/(k + 1), k, 0, n)", N, "(2^(n + 1) - 1)/(n + 1)"),
    (f"sum({POISSON}, k, 0, n)", f"{N}, a, b in (0, oo)", "(a + b)^n*exp(-a - b)/factorial(n)"),
    ("sum(x^k, k, 0, n)", f"{N}, x in (-oo, oo)", "if(x == 1, 1 + n, (1 - x^(n + 1))/(1 - x))"),
    ("sum(if(k <= m, 1, 0), k, 1, n)", "m, n in integer [1, oo)", "if(m < n, m, n)"),
    ("sum(x^k/factorial(k + 1), k, 0, oo)", "x in (0, oo)", "(exp(x) - 1)/x"),
    ("sum(p*(1 - p)^k, k, n, oo)", f"{N}, p in (0, 1)", "(1 - p)^n"),
    ("product(k/(k + 1), k, 1, n)", N, "1/(1 + n)"),
    ("product(q^k, k, 1, n)", f"{N}, q in (0, 1)", "q^(n*(n + 1)/2)"),
    ("integral(1/(2^t + 1), t, 0, oo)", "", "1"),
    ("integral(min(exp(-t), 1/2), t, 0, oo)", "", "log(2)/2 + 1/2"),
    ("integral(max(0, 1 - t/T), t, 0, oo)", "T in (0, oo)", "T/2"),
    ("integral(log(t), t, 0, x)", "x in [0, oo)", "if(0 < x, x*log(x) - x, 0)"),
    ("integral(1/t, t, a, b)", "a, b in (0, oo)", "log(b) - log(a)"),
    ("integral(exp(-sqrt(t/s)), t, 0, oo)", "s in (0, oo)", "2*s"),
    ("limit((1 + 1/x)^(x^2)/exp(x), x, oo)", "", "exp(-1/2)"),
    ("limit((exp(-a*t) - exp(-b*t))/(b - a), b, a)", "a, t in (0, oo)", "t*exp(-a*t)"),
    ("limit(a^floor(u)/factorial(floor(u)), u, oo)", "a in (0, oo)", "0"),
]

# The checker has no law for these: for Gamma, the circular functions, or a limit through whole numbers.
DERIVED = [
    ("limit(lambda^k/factorial(k), k, oo)", "lambda in (0, oo)", "0"),
    ("integral(z^(x - 1)*(1 - z)^(y - 1), z, 0, 1)", "x, y in (0, oo)", "Gamma(x)*Gamma(y)/Gamma(x + y)"),
    ("integral(t^(a - 1)*exp(-b*t), t, 0, oo)", "a, b in (0, oo)", "Gamma(a)/b^a"),
    ("integral(exp(-(t/s)^2), t, 0, T)", "s, T in (0, oo)", "s*erf(T/s)*sqrt(pi())/2"),
    ("integral(exp(-t)*sin(2*t), t, 0, oo)", "", "2/5"),
    ("integral(1/(1 + t^3), t, 0, oo)", "", "2*sqrt(3)*pi()/9"),
    ("product(1 - 1/k^2, k, 2, oo)", "", "1/2"),
]


@pytest.mark.parametrize(("formula", "where", "expected"), [*CERTIFIED, *DERIVED])
def test_the_closed_form(formula, where, expected):
    assert worked_out(parse(formula), parse_domain(where) if where else {}) is parse(expected)


@pytest.mark.parametrize(("formula", "where", "expected"), CERTIFIED)
def test_the_prover_certifies_what_is_derived(formula, where, expected):
    assert verify(verdict(where, f"{formula} == {expected}").certificate).verdict == "proved"


@pytest.mark.parametrize(("formula", "where", "expected"), DERIVED[1:4])
def test_mpmath_agrees_with_eulers_integrals(formula, where, expected):
    question = ValueQuestion(parse(formula), parse_domain(where), parse(expected))
    assert mpmath_opinion(question).outcome == "agrees"


@pytest.mark.parametrize(
    "formula",
    [
        "sum((-1)^k, k, 0, oo)",
        "sum(1/(k*(k + 1)), k, -3, oo)",
        "integral(1/t^2, t, -1, 1)",
        "integral(cos(t), t, 0, oo)",
        "limit((-1)^floor(u), u, oo)",
        "limit(abs(x)/x, x, 0)",
        "limit(x - floor(x) + 1/factorial(floor(x)), x, oo)",
    ],
)
def test_what_has_no_value_is_given_none(formula):
    assert worked_out(parse(formula), {}).op == parse(formula).op
