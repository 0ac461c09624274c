"""Textbook facts on powers, sums, products, integrals and limits, and near misses of them."""

import pytest

from symbolic.checker.certificate import verify
from symbolic.text import plain
from tests.symbolic.prover.verdicts import verdict

N = "n in integer [0, oo)"
N1 = "n in integer [1, oo)"
TAIL = "sum(binomial(n, k)*p^k*(1 - p)^(n - k), k, {}, {})"

TRUE = [
    # Powers, factorials and binomial coefficients
    (f"{N}, t in [0, 1)", "t^(n + 1) <= t^n"),
    (f"{N}, x, y in (-oo, oo)", "(x*y)^n == x^n*y^n"),
    (N, "(-1)^n*(-1)^(n + 1) == -1"),
    (f"{N}, m in integer [0, oo), x in (-oo, oo)", "(x^n)^m == x^(n*m)"),
    (f"{N}, x in (-oo, oo)", "x^(2*n) >= 0"),
    (N, "factorial(n + 2) == (n + 2)*(n + 1)*factorial(n)"),
    (f"{N1}, k in integer [0, n]", "k*binomial(n, k) == n*binomial(n - 1, k - 1)"),
    (f"{N}, k in integer [0, n]", "binomial(n, k) == binomial(n, n - k)"),
    # Finite sums
    (N, "sum(k^3, k, 1, n) == sum(k, k, 1, n)^2"),
    (f"{N}, x in (-oo, oo)", "(1 - x)*sum(x^k, k, 0, n) == 1 - x^(n + 1)"),
    (f"{N}, x in (0, 1)", "sum(k*x^k, k, 0, n) == x*(1 - (n + 1)*x^n + n*x^(n + 1))/(1 - x)^2"),
    (N, "sum(1/(k*(k + 1)), k, 1, n) == n/(n + 1)"),
    (N, "sum(k*factorial(k), k, 0, n) == factorial(n + 1) - 1"),
    (N, "sum(log(1 + 1/k), k, 1, n) == log(n + 1)"),
    (N, "sum(sum(j, j, 0, k), k, 0, n) == n*(n + 1)*(n + 2)/6"),
    (f"{N}, m in integer [0, oo)", "sum(if(k <= m, 1, 0), k, 1, n) == min(m, n)"),
    (N, "sum(binomial(2, k)*k^2, k, 0, n) == if(n == 0, 0, if(n == 1, 2, 6))"),
    (f"{N}, f(i) in (-oo, oo)", "sum(f(k + 1) - f(k), k, 0, n) == f(n + 1) - f(0)"),
    (f"{N}, f(i) in (-oo, oo)", "sum(f(n - k), k, 0, n) == sum(f(k), k, 0, n)"),
    (f"{N}, f(i) in [0, 1]", "sum(f(k)^2, k, 1, n) <= sum(f(k), k, 1, n) <= n"),
    (N1, "sum(1/k^2, k, 1, n) <= 2 - 1/n"),
    # Binomial sums
    (f"{N}, p in (0, 1)", "sum(k*binomial(n, k)*p^k*(1 - p)^(n - k), k, 0, n) == n*p"),
    (f"{N}, r in integer [0, n], p in [0, 1]", f"{TAIL.format(0, 'r')} + {TAIL.format('r + 1', 'n')} == 1"),
    (f"{N}, r in integer [0, n], p in [0, 1]", f"0 <= {TAIL.format(0, 'r')} <= 1"),
    (f"{N}, r in integer [0, n]", "sum(binomial(k, r), k, r, n) == binomial(n + 1, r + 1)"),
    (N, "sum(binomial(n, k)^2, k, 0, n) == binomial(2*n, n)"),
    ("m, n, r in integer [0, oo)", "sum(binomial(m, k)*binomial(n, r - k), k, 0, r) == binomial(m + n, r)"),
    (N1, "sum((-1)^(k + 1)*binomial(n, k)/k, k, 1, n) == sum(1/k, k, 1, n)"),
    # Products
    (f"{N}, x in (-oo, oo)", "product(x, k, 1, n) == x^n"),
    (N, "product(k, k, 1, n) == factorial(n)"),
    (N1, "product(1 - 1/k^2, k, 2, n) == (n + 1)/(2*n)"),
    (f"{N1}, R(i) in (0, 1)", "0 < product(R(i), i, 1, n) < 1"),
    (f"{N}, t in [0, oo), a(i) in (0, oo)", "product(exp(-a(i)*t), i, 1, n) == exp(-t*sum(a(i), i, 1, n))"),
    # Quantiles, least integers and roots
    ("", "rounds_to(beta_quantile(1/10, 9, 2), 0.66315227669327524095213771597428032171441711772534)"),
    ("", "beta_quantile(1/2, 3, 3) == 1/2"),
    ("", "least(0.9^n + n*0.1*0.9^(n - 1) <= 0.1, n, 1) == 38"),
    ("R, beta in (0, 1)", "least(R^n <= beta, n, 1) == ceil(log(beta)/log(R))"),
    ("", "rounds_to(root(x^3 - x - 1, x, 0, 2), 1.324717957244746)"),
    ("", "root(x^2 - 2, x, 0, 2) == sqrt(2)"),
    # Limits
    ("", "limit((1 + 1/n)^n, n, oo) == exp(1)"),
    ("", "limit((1 - exp(-x))/x, x, 0) == 1"),
    ("x in (0, oo)", "limit((1 - x/n)^n, n, oo) == exp(-x)"),
    ("", "limit_above(x*log(x), x, 0) == 0"),
    ("", "limit(x - log(x), x, oo) == oo"),
    ("", "limit(sqrt(x^2 + x) - x, x, oo) == 1/2"),
    ("a in (0, oo)", "limit(integral(exp(-a*t), t, 0, T), T, oo) == 1/a"),
    # Integrals
    ("a in (0, oo)", "integral(t^2*a*exp(-a*t), t, 0, oo) == 2/a^2"),
    (
        "a, b in (0, oo), t in [0, oo)",
        "integral(exp((b - a)*u - b*t), u, 0, t) == if(a == b, t*exp(-b*t), (exp(-a*t) - exp(-b*t))/(b - a))",
    ),
    ("x in (0, oo)", "integral(1/t, t, 1, x) == log(x)"),
    ("", "integral(1/((t + 1)*(t + 2)), t, 0, oo) == log(2)"),
    ("", "integral(log(t), t, 0, 1) == -1"),
    ("", "integral(1 - min(t/4, 1), t, 0, oo) == 2"),
    ("b, h in (0, oo)", "integral(b/h*(t/h)^(b - 1)*exp(-(t/h)^b), t, 0, oo) == 1"),
    ("a in (1, oo)", "integral((1 + t)^(-a), t, 0, oo) == 1/(a - 1)"),
    (N, "integral(t^n, t, 0, 1) == 1/(n + 1)"),
    ("x in [0, oo)", "0 <= integral(exp(-t^2), t, 0, x) <= x"),
    ("", "integral(integral(exp(-s - t), s, 0, t), t, 0, oo) == 1/2"),
    # Series
    ("p in (0, 1)", "sum(k*p*(1 - p)^(k - 1), k, 1, oo) == 1/p"),
    ("", "sum((-1/2)^k, k, 0, oo) == 2/3"),
    ("", "sum(1/(k*(k + 1)), k, 1, oo) == 1"),
    ("x in (0, oo)", "sum(k*exp(-x)*x^k/factorial(k), k, 0, oo) == x"),
]

FALSE = [
    (f"{N}, t in [0, 1)", "t^(n + 1) < t^n"),
    (f"{N}, x in (-oo, oo)", "x^(2*n + 1) >= 0"),
    (N, "sum(k^2, k, 1, n) == n*(n + 1)*(2*n - 1)/6"),
    (N1, "sum(binomial(2, k)*k^2, k, 0, n) == 6"),
    (N, "sum((-1)^k*binomial(n, k), k, 0, n) == 0"),
    ("n in integer [-2, oo)", "sum(1, k, 1, n) == n"),
    (f"{N}, R(i) in (0, 1)", "product(R(i), i, 1, n) < 1"),
    ("", "rounds_to(beta_quantile(1/10, 9, 2), 0.663152276693275240953)"),
    ("", "least(0.9^n <= 0.729, n, 1) == 4"),
    ("x in [0, 2]", "x^3 - x - 1 != 0"),
    ("", "limit((1 + 2/n)^n, n, oo) == exp(1)"),
    ("", "integral(t*exp(-t), t, 0, oo) == 1 + 10^(-30)"),
    ("a in (0, oo)", "integral(t*exp(-a*t), t, 0, oo) == 1/a"),
    ("p in (0, 1)", "sum(k*p*(1 - p)^k, k, 1, oo) == 1/p"),
]

MEANINGLESS = [
    ("", "sum(2^k, k, 0, oo) == -1"),
    ("", "sum((-1)^k, k, 0, oo) == 1/2"),
    ("", "integral(1/t^2, t, -1, 1) == -2"),
    ("", "integral(exp(t), t, 0, oo) == -1"),
    ("", "limit(abs(x)/x, x, 0) == 1"),
    ("", "root(x^2 - 1, x, -2, 2) == 1"),
]


@pytest.mark.parametrize(("where", "statement"), TRUE)
def test_a_true_claim_is_proved(where, statement):
    assert verify(verdict(where, statement).certificate).verdict == "proved"


@pytest.mark.parametrize(("where", "statement"), FALSE)
def test_a_near_miss_is_refuted(where, statement):
    assert verify(verdict(where, statement).certificate).verdict == "refuted"


@pytest.mark.parametrize(("where", "statement"), MEANINGLESS)
def test_what_has_no_value_is_neither_proved_nor_refuted(where, statement):
    assert verdict(where, statement, timeout=2).status == "undecided"


def test_the_argument_gives_the_antiderivative_that_was_found_while_showing_convergence():
    lines = verdict("a in (0, oo)", "integral(exp(-a*t), t, 0, oo) == 1/a").argument
    assert sum("antiderivative" in plain(line.text) for line in lines) == 1
