"""What defines π and the inverse functions, and a few facts that the general laws do not reach."""

from symbolic.checker.textbook import WHOLE, Law

_QUANTILE = f"{WHOLE} and 1 <= a and 1 <= b and 0 < c < 1"
_TAIL = "sum(binomial(a + b - 1, j)*(1 - {0})^j*{0}^(a + b - 1 - j), j, 0, b - 1)"

LAWS: dict[str, Law] = {
    "quantile": (
        _QUANTILE,
        f"0 < beta_quantile(c, a, b) < 1 and {_TAIL.format('beta_quantile(c, a, b)')} == c",
    ),
    "order of quantiles": (
        f"{_QUANTILE} and 0 <= x <= 1",
        f"""(x < beta_quantile(c, a, b) iff {_TAIL.format("x")} < c)
        and (x <= beta_quantile(c, a, b) iff {_TAIL.format("x")} <= c)""",
    ),
    "beta quantile": (
        "0 < a and 0 < b and 0 <= c <= 1",
        "0 <= beta_quantile(c, a, b) <= 1 and beta_regularized(a, b, beta_quantile(c, a, b)) == c",
    ),
    "normal quantile": ("0 < c < 1", "Phi(normal_quantile(c)) == c"),
    "chi-square quantile": (
        "0 <= c < 1 and 0 < n",
        "0 <= chi2_quantile(c, n) and gamma_lower(n/2, chi2_quantile(c, n)/2) == c*Gamma(n/2)",
    ),
    "Lambert's W": ("-exp(-1) <= x", "-1 <= lambert_w(x) and lambert_w(x)*exp(lambert_w(x)) == x"),
    "Lambert's lower W": (
        "-exp(-1) <= x < 0",
        "lambert_w(x, -1) <= -1 and lambert_w(x, -1)*exp(lambert_w(x, -1)) == x",
    ),
    "first zero of cos": ("true", "cos(pi()/2) == 0 and forall(u in (-pi()/2, pi()/2), 0 < cos(u))"),
}

# Each with its source. A certificate that uses one lists it in `rests_on`.
CITED: dict[str, tuple[Law, str]] = {
    "Euler's reflection formula": (("0 < x < 1", "Gamma(x)*Gamma(1 - x)*sin(pi()*x) == pi()"), "DLMF 5.5.3"),
    "Legendre's duplication formula": (
        ("0 < x", "2^(2*x - 1)*Gamma(x)*Gamma(x + 1/2) == sqrt(pi())*Gamma(2*x)"),
        "DLMF 5.5.5",
    ),
}
