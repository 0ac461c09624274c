"""Sums, products and series."""

from symbolic.checker.textbook import WHOLE, Law, value

LAWS: dict[str, Law] = {
    "empty sum": (f"{WHOLE} and b < a", "sum(f(k), k, a, b) == 0"),
    "one term": ("integer(a) and a == b", "sum(f(k), k, a, b) == f(a)"),
    "split sum": (
        f"{WHOLE} and integer(c) and a - 1 <= c <= b",
        "sum(f(k), k, a, b) == sum(f(k), k, a, c) + sum(f(k), k, c + 1, b)",
    ),
    "shifted sum": (f"{WHOLE} and integer(c)", "sum(f(k), k, a, b) == sum(f(k + c), k, a - c, b - c)"),
    "reversed sum": (WHOLE, "sum(f(k), k, a, b) == sum(f(a + b - k), k, a, b)"),
    "linear sum": (
        f"{WHOLE} and forall(k in integer [a, b], h(k) == c*f(k) + g(k))",
        "sum(h(k), k, a, b) == c*sum(f(k), k, a, b) + sum(g(k), k, a, b)",
    ),
    "equal terms": (
        f"{WHOLE} and forall(k in integer [a, b], h(k) == c*f(k))",
        "sum(h(k), k, a, b) == c*sum(f(k), k, a, b)",
    ),
    "sum of non-negative terms": (
        f"{WHOLE} and forall(k in integer [a, b], 0 <= f(k))",
        "0 <= sum(f(k), k, a, b)",
    ),
    "telescoping": (
        f"{WHOLE} and a - 1 <= b and forall(k in integer [a, b], f(k) == g(k + 1) - g(k))",
        "sum(f(k), k, a, b) == g(b + 1) - g(a)",
    ),
    "empty product": (f"{WHOLE} and b < a", "product(f(k), k, a, b) == 1"),
    "last factor": (f"{WHOLE} and a <= b", "product(f(k), k, a, b) == product(f(k), k, a, b - 1)*f(b)"),
    "zero factor": (f"{WHOLE} and integer(c) and a <= c <= b and f(c) == 0", "product(f(k), k, a, b) == 0"),
    "equal factors": (
        f"{WHOLE} and forall(k in integer [a, b], f(k) == g(k))",
        "product(f(k), k, a, b) == product(g(k), k, a, b)",
    ),
    "positive factors": (
        f"{WHOLE} and forall(k in integer [a, b], 0 < f(k))",
        "product(f(k), k, a, b) == exp(sum(log(f(k)), k, a, b))",
    ),
    "series": ("integer(a) and tends(sum(f(k), k, a, floor(u)), u, L)", value("sum(f(k), k, a, oo)", "L")),
    "exponential series": (
        "true",
        """tends(sum(x^k/factorial(k), k, 0, floor(u)), u, exp(x))
        and tends(x^floor(u)/factorial(floor(u)), u, 0)""",
    ),
}
