"""The oracle that judges generated certificates, on claims whose truth is known."""

import pytest

from tests.symbolic.checker.generator.oracle import AGREES, FALSE, NO_OPINION, opinion_on
from tests.symbolic.checker.writing import certificate

# Each term, its value, and a number near that which is not its value.
VALUES = [
    ("0^0 + (-2)^3 + sqrt(9/4)", "-11/2", "-5"),
    ("binomial(1/2, 2) + binomial(3, -1) + factorial(3)", "47/8", "6"),
    ("floor(-1/2) + ceil(exp(1)) + max(1, 2, min(3, 4))", "5", "6"),
    ("if(1 < 2, 3, 1/0) + (1 < 2) + atleast(2, 1, 0, xor(1, 0))", "5", "4"),
    ("sum(k, k, 3, 1) + product(k, k, 2, 4)", "24", "23"),
    ("sum(2^-k, k, 0, oo)", "2", "1.999"),
    ("integral(t*exp(-t), t, 1, oo)", "2/exp(1)", "0.8"),
    ("integral(log(t), t, 1, 0)", "1", "0.99"),
    ("diff(sin(y), y, at=0)", "1", "0"),
    ("diff(diff(x^3, x), x, at=2)", "12", "11.999"),
    ("limit((1 + 1/n)^n, n, oo)", "exp(1)", "2.718"),
    ("limit_below(abs(x)/x, x, 0)", "-1", "1"),
    ("least(2^n > 100, n, 0)", "7", "6"),
    ("root(x^2 - 2, x, 0, 3)", "sqrt(2)", "1.414"),
    ("beta_quantile(1/4, 2, 1)", "1/2", "0.4999"),
    ("Gamma(1/2)^2 + erf(0)", "4*atan(1)", "3.1415"),
    ("integral(exp(-t^2), t, -oo, oo)", "sqrt(pi())", "1.9"),
    ("integral(exp(t), t, -oo, 1)", "exp(1)", "2.8"),
    ("limit(integral(exp(-t), t, 0, u), u, oo)", "1", "0.9"),
    ("asin(1) + acos(-1) + tan(pi()/4)", "3*pi()/2 + 1", "5.7123"),
    ("cosh(-2) - sinh(-2) + tanh(log(2))", "exp(2) + 3/5", "7.989"),
    ("Phi(normal_quantile(1/1000)) + erfc(1) + erf(1)", "1.001", "1.00100000001"),
    ("Beta(2, 3) + harmonic(3) + digamma(3) - digamma(1)", "41/12", "3.4166"),
    ("harmonic(1/2)", "2 - 2*log(2)", "0.6137"),
    ("gamma_lower(2, 1) - gamma_upper(2, 1)", "1 - 4/exp(1)", "-0.4715"),
    ("diff(expint_e1(x), x, at=1)", "-exp(-1)", "-0.3678"),
    ("beta_regularized(2, 1, 1/3)", "1/9", "0.1111"),
    ("lambert_w(exp(1)) + lambert_w(-2*exp(-2), -1) + lambert_w(-exp(-1))", "-2", "-1.9999"),
    ("chi2_quantile(0.9, 2)", "2*log(10)", "4.6051"),
]
UNDEFINED = [
    "0*(1/0)",
    "log(0)",
    "0^-1",
    "(-8)^(1/3)",
    "factorial(-1)",
    "binomial(2, 1/2)",
    "2 & 1",
    "asin(3/2)",
    "digamma(0)",
    "gamma_upper(0, 0)",
    "beta_regularized(0, 1, 1/2)",
    "lambert_w(-0.37)",
    "lambert_w(0, -1)",
    "normal_quantile(1)",
    "chi2_quantile(1, 2)",
    "integral(1, t, -oo, 0)",
    "sum(1, k, 0, 1/2)",
    "sum(1/k, k, 1, oo)",
    "sum((-1)^k, k, 0, oo)",
    "integral(1/t, t, 0, 1)",
    "integral(1/t, t, -1, 2)",
    "diff(abs(x), x, at=0)",
    "diff(sqrt(x), x, at=0)",
    "limit(abs(x)/x, x, 0)",
    "limit(log(x), x, oo)",
    "least(n < 0, n, 0)",
    "root(x^2 - 1, x, -2, 2)",
    "exists(x in [0, 1], 1/x > 0)",
]


def outcome(*claim, **options):
    return opinion_on(certificate(*claim, **options)).outcome


@pytest.mark.parametrize(("term", "value", "near_miss"), VALUES)
def test_values(term, value, near_miss):
    assert outcome(f"{term} == {value}") == AGREES
    assert outcome(f"{term} == {near_miss}") == FALSE


@pytest.mark.parametrize("term", UNDEFINED)
def test_undefined_terms(term):
    assert outcome(f"({term}) == ({term})") == FALSE


@pytest.mark.parametrize(
    ("statement", "where", "expected"),
    [
        ("x < 1", "x in [0, 1)", AGREES),
        ("x < 1", "x in [0, 1]", FALSE),
        ("x > 0 implies log(x) < x", "x in [-1, 1]", AGREES),
        ("log(x) < x or x <= 0", "x in [-1, 1]", FALSE),
        ("k^2 >= k", "k in integer [-3, oo)", AGREES),
        ("f(0) == f(1)", "f(i) in [0, 1]", FALSE),
        ("x >= 0", "y in [0, 1], x in [0, 1/y]", FALSE),
        ("x <= 0", "x in [0, diff(sin(y), y, at=0)]", FALSE),
        ("sum(x, x, 1, 2) == 2*x", "x in [0, 1]", FALSE),
        ("limit_above(1/x, x, 0) == oo", "", AGREES),
        ("limit(1/x, x, 0) == oo", "", FALSE),
        ("rounds_to(2/3, 0.66)", "", FALSE),
        ("1 == 2", "x in [0, 1], y in (x, x)", NO_OPINION),
        ("1 + exp(-10^4) > 1", "", NO_OPINION),
        ("exists(x in [0, 1], 7*x == 5)", "", NO_OPINION),
    ],
)
def test_proofs(statement, where, expected):
    assert outcome(statement, where) == expected


@pytest.mark.parametrize(
    ("witness", "expected"),
    [("1/4", AGREES), ("3/4", FALSE), ("0", FALSE), ("-1", FALSE), ("1/4 + 0/0", FALSE), ("1/3", FALSE)],
)
def test_refutations(witness, expected):
    assert outcome("x > 1/2 + 0/(3*x - 1)", "x in (0, 1]", witness={"x": witness}) == expected


def test_a_definition_is_a_macro():
    assert outcome("sum(A, k, 1, 2) == 3", let=[("A", "k")]) == AGREES


def test_a_false_lemma_is_a_finding_although_the_claim_is_true():
    assert outcome("1 < 2", lemmas=[certificate("2 < 1")]) == FALSE


GUARD = {"works": "a & (b | c)", "trips": "a | b", "components": {"a": "p", "b": "1/2", "c": "exp(-t)"}}


@pytest.mark.parametrize(
    ("call", "right", "wrong"),
    [
        ("S", "a & b | a & c", "a & b"),
        ("reliability(S, p)", "2*p^2 - p^3", "2*p^2 - p^4"),
        ("reliability(S, t=1)", "p*(1 + exp(-1))/2", "p*(1 + exp(-t))/2"),
        ("unreliability(S, q=p)", "p + p^2 - p^3", "1 - 2*p^2 + p^3"),
        ("mttf(S, 1)", "2/3", "5/6"),
        ("density(S, 1, t=0)", "1", "-1"),
        ("hazard(S, 1)", "(4 - 3*exp(-t))/(2 - exp(-t))", "4*exp(-2*t) - 3*exp(-3*t)"),
        ("cut_sets(S)", "c & b | a", "a | b & c | a & b"),
        ("path_sets(S)", "a & b | a & c", "a & b"),
        ("false_cut_sets(S)", "a | b", "a & b | a & c"),
        ("cut_set_count(S, 2)", "1", "2"),
        ("is_path_set(S, a, b, c)", "false", "true"),
    ],
)
def test_confirmed_definitions(call, right, wrong):
    for formula, expected in ((right, AGREES), (wrong, FALSE)):
        definition = {"call": call, "formula": formula, "rests_on": [], "confirmed": True}
        assert outcome("true", definitions=[definition], systems={"S": GUARD}) == expected
