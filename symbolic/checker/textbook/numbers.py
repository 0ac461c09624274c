"""Powers, rounding, binomial coefficients and induction."""

from symbolic.checker.textbook import WHOLE, Law

LAWS: dict[str, Law] = {
    "exp rises": ("true", "(x < y iff exp(x) < exp(y)) and (x <= y iff exp(x) <= exp(y))"),
    "powers rise": ("0 <= x and 0 <= y and 0 < p", "(x < y iff x^p < y^p) and (x <= y iff x^p <= y^p)"),
    "tangent of exp": ("true", "1 + x <= exp(x) and (x != 0 implies 1 + x < exp(x))"),
    "floor": ("true", "floor(x) <= x < floor(x) + 1"),
    "ceiling": ("true", "ceil(x) - 1 < x <= ceil(x)"),
    "sum of exponents": (f"{WHOLE} and (x != 0 or 0 <= a and 0 <= b)", "x^(a + b) == x^a*x^b"),
    "power of a product": ("integer(n) and (0 <= n or x*y != 0)", "(x*y)^n == x^n*y^n"),
    "power of a power": (f"{WHOLE} and (x != 0 or 0 <= a and 0 <= b)", "x^(a*b) == (x^a)^b"),
    "factorial step": ("integer(n) and 0 <= n", "factorial(n + 1) == (n + 1)*factorial(n)"),
    "Pascal's rule": ("integer(k)", "binomial(n + 1, k) == binomial(n, k) + binomial(n, k - 1)"),
    "binomial ratio": ("integer(k)", "(k + 1)*binomial(n, k + 1) == (n - k)*binomial(n, k)"),
    "binomial by factorials": (
        "integer(n) and integer(k) and 0 <= k <= n",
        "binomial(n, k) == factorial(n)/(factorial(k)*factorial(n - k))",
    ),
    "binomial out of range": ("integer(k) and (k < 0 or integer(n) and 0 <= n < k)", "binomial(n, k) == 0"),
    "binomial theorem": ("integer(n) and 0 <= n", "sum(binomial(n, k)*x^k*y^(n - k), k, 0, n) == (x + y)^n"),
    "induction": (
        "integer(a) and P(a) and forall(n in integer [a, oo), P(n) implies P(n + 1))",
        "forall(n in integer [a, oo), P(n))",
    ),
    "least integer": (
        f"{WHOLE} and a <= b and P(b)",
        """converges(least(P(n), n, a)) and integer(least(P(n), n, a)) and a <= least(P(n), n, a) <= b
        and P(least(P(n), n, a)) and forall(j in integer [a, least(P(n), n, a)), not P(j))""",
    ),
}
