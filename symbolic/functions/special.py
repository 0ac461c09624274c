"""The gamma family, the beta law's quantile and the error function."""

import math
from fractions import Fraction
from typing import Any

from symbolic.functions.record import FALLS, RISES, Function, Latex, Requirement

_MOST_FACTORS = 2_000


def _binomial(n: Fraction, k: Fraction) -> Fraction | int | None:
    if k < 0 or (n.denominator == 1 and 0 <= n < k):
        return 0
    if n.denominator == 1 and n >= 0:
        return math.comb(int(n), int(k)) if min(k, n - k) <= _MOST_FACTORS else None
    return math.prod((n - j) / (j + 1) for j in range(int(k))) if k <= _MOST_FACTORS else None


def _beta_quantile(mp: Any, level: Any, a: Any, b: Any) -> Any:
    """Newton's method on mpmath's incomplete beta function, with bisection where it leaves the bracket."""
    if level in (0, 1):
        return level
    lower, upper, x = mp.zero, mp.one, a / (a + b)
    for _ in range(4 * mp.prec):
        excess = mp.betainc(a, b, 0, x, regularized=True) - level
        step = excess * mp.beta(a, b) / (x ** (a - 1) * (1 - x) ** (b - 1))
        if abs(step) <= 1024 * mp.eps * x:
            return x - step
        lower, upper = (lower, x) if excess > 0 else (x, upper)
        x = x - step if lower < x - step < upper else (lower + upper) / 2
    raise mp.NoConvergence("the beta quantile was not found")


RECORDS = (
    Function(
        name="Gamma",
        spellings=("Γ",),
        domain=(Requirement("x > 0 or not integer(x)", "it has a pole there"),),
        sign="if(x > 0, 1, sin(pi()*x))",
        values={"1/2": "sqrt(pi())", "1": "1", "2": "1"},
        limits={"oo": "oo"},
        # Stirling's formula. Below that, Gamma(x) = Gamma(x + 1)/x, and Gamma lies in [1/2, 2] on [1, 3].
        asymptotes={
            "x >= 2": "exp((x - 1/2)*log(x - 1) - (x - 1) + 9/10 + theta/5)",
            "0 < x <= 2": "exp(2*theta - 1 - log(x))",
        },
        latex=Latex(r"\Gamma"),
        enclosure="gamma",
        continuation="gamma",
        floats="gamma",
        sympy="gamma",
        mpmath="gamma",
    ),
    Function(
        name="factorial",
        arguments="n",
        definition="Gamma(n + 1)",
        domain=(
            Requirement(
                "integer(n) and n >= 0",
                "it needs a whole number from 0 up",
                "Gamma(x + 1) extends it to the reals.",
            ),
        ),
        regularity="discrete",
        sign="1",
        image="integer [1, oo)",
        monotonicity=(RISES,),
        values={"0": "1", "1": "1"},
        limits={"oo": "oo"},
        latex=Latex(layout="exclamation mark"),
        rational=lambda n: math.factorial(int(n)) if n <= _MOST_FACTORS else None,
        sympy="factorial",
        mpmath="factorial",
    ),
    Function(
        name="binomial",
        arguments="n, k",
        spellings=("choose",),
        domain=(Requirement("integer(k)", "its second argument must be a whole number"),),
        regularity="discrete",
        values={"n, 0": "1", "n, 1": "n"},
        asymptotes={
            "k >= 0 and n - k >= 0": "exp(log(Gamma(n + 1)) - log(factorial(k)) - log(Gamma(n - k + 1)))"
        },
        latex=Latex(layout="stacked"),
        rational=_binomial,
        sympy="binomial",
        mpmath=lambda mp, n, k: mp.zero if k < 0 else mp.binomial(n, k),
    ),
    Function(
        name="beta_quantile",
        arguments="c, a, b",
        implicit_definition=(
            "root(Gamma(a + b)/(Gamma(a)*Gamma(b))*integral(u^(a - 1)*(1 - u)^(b - 1), u, 0, x) - c, x, 0, 1)"
        ),
        domain=(
            Requirement("a > 0 and b > 0", "its last two arguments must be positive"),
            Requirement("0 <= c <= 1", "its first argument must lie in [0, 1]"),
        ),
        sign="c",
        image="[0, 1]",
        monotonicity=(RISES, RISES, FALLS),
        values={"0, a, b": "0", "1, a, b": "1", "c, a, 1": "c^(1/a)", "c, 1, b": "1 - (1 - c)^(1/b)"},
        latex=Latex(r"\operatorname{Beta}^{-1}"),
        mpmath=_beta_quantile,
    ),
    Function(
        name="erf",
        derivatives={"x": "2*exp(-x^2)/sqrt(pi())"},
        sign="x",
        image="(-1, 1)",
        monotonicity=(RISES,),
        values={"0": "0"},
        limits={"-oo": "-1", "oo": "1"},
        asymptotes={"x > 0": "1 - theta*exp(-x^2)", "x < 0": "theta*exp(-x^2) - 1"},
        latex=Latex(r"\operatorname{erf}"),
        enclosure="erf",
        continuation="erf",
        floats="erf",
        sympy="erf",
        mpmath="erf",
    ),
)
