"""The theorems of analysis that a proof may use, for any values of their symbols.

f, g and h are arbitrary functions, and P is an arbitrary condition. `tends(f, u, L)` says that f → L
as u → ∞, where L may be infinite. `converges` says that a series, an integral, a limit, a least
integer or a single root exists. `continuous` and `smooth` stand for the conditions that make a term so.
"""

from collections.abc import Callable
from functools import cache

from symbolic.checker.continuity import continuous, smooth
from symbolic.checker.errors import require
from symbolic.checker.reading import INFINITIES, Values, instantiate, plain
from symbolic.language.parser import parse
from symbolic.language.terms import Function, Term, postorder, transform
from symbolic.work import remembered

_WHOLE = "integer(a) and integer(b)"
_RISES = (
    "forall(u in [a, b], continuous(f(u), u)) and forall(u in (a, b), smooth(f(u), u) and 0 {} diff(f(u), u))"
)
_PRIMITIVE = "smooth(g(u), u) and diff(g(u), u) == f(u)"
_QUOTIENT = """forall(u in (a, oo), smooth(f(u), u) and smooth(g(u), u) and g(u) != 0 and diff(g(u), u) != 0
    and diff(f(u), u) == h(u)*diff(g(u), u)) and tends(h(u), u, L)"""
_QUANTILE = f"{_WHOLE} and 1 <= a and 1 <= b and 0 < c < 1"
_TAIL = "sum(binomial(a + b - 1, j)*(1 - {0})^j*{0}^(a + b - 1 - j), j, 0, b - 1)"


def _value(term: str, value: str) -> str:
    return f"converges({term}) and {term} == {value}"


# Each law is its premise and its conclusion.
LAWS = {
    "exp rises": ("true", "(x < y iff exp(x) < exp(y)) and (x <= y iff exp(x) <= exp(y))"),
    "powers rise": ("0 <= x and 0 <= y and 0 < p", "(x < y iff x^p < y^p) and (x <= y iff x^p <= y^p)"),
    "tangent of exp": ("true", "1 + x <= exp(x) and (x != 0 implies 1 + x < exp(x))"),
    "floor": ("true", "floor(x) <= x < floor(x) + 1"),
    "ceiling": ("true", "ceil(x) - 1 < x <= ceil(x)"),
    "sum of exponents": (f"{_WHOLE} and (x != 0 or 0 <= a and 0 <= b)", "x^(a + b) == x^a*x^b"),
    "power of a product": ("integer(n) and (0 <= n or x*y != 0)", "(x*y)^n == x^n*y^n"),
    "power of a power": (f"{_WHOLE} and (x != 0 or 0 <= a and 0 <= b)", "x^(a*b) == (x^a)^b"),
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
        f"{_WHOLE} and a <= b and P(b)",
        """converges(least(P(n), n, a)) and integer(least(P(n), n, a)) and a <= least(P(n), n, a) <= b
        and P(least(P(n), n, a)) and forall(j in integer [a, least(P(n), n, a)), not P(j))""",
    ),
    "empty sum": (f"{_WHOLE} and b < a", "sum(f(k), k, a, b) == 0"),
    "one term": ("integer(a) and a == b", "sum(f(k), k, a, b) == f(a)"),
    "split sum": (
        f"{_WHOLE} and integer(c) and a - 1 <= c <= b",
        "sum(f(k), k, a, b) == sum(f(k), k, a, c) + sum(f(k), k, c + 1, b)",
    ),
    "shifted sum": (f"{_WHOLE} and integer(c)", "sum(f(k), k, a, b) == sum(f(k + c), k, a - c, b - c)"),
    "reversed sum": (_WHOLE, "sum(f(k), k, a, b) == sum(f(a + b - k), k, a, b)"),
    "linear sum": (
        f"{_WHOLE} and forall(k in integer [a, b], h(k) == c*f(k) + g(k))",
        "sum(h(k), k, a, b) == c*sum(f(k), k, a, b) + sum(g(k), k, a, b)",
    ),
    "equal terms": (
        f"{_WHOLE} and forall(k in integer [a, b], h(k) == c*f(k))",
        "sum(h(k), k, a, b) == c*sum(f(k), k, a, b)",
    ),
    "sum of non-negative terms": (
        f"{_WHOLE} and forall(k in integer [a, b], 0 <= f(k))",
        "0 <= sum(f(k), k, a, b)",
    ),
    "telescoping": (
        f"{_WHOLE} and a - 1 <= b and forall(k in integer [a, b], f(k) == g(k + 1) - g(k))",
        "sum(f(k), k, a, b) == g(b + 1) - g(a)",
    ),
    "empty product": (f"{_WHOLE} and b < a", "product(f(k), k, a, b) == 1"),
    "last factor": (f"{_WHOLE} and a <= b", "product(f(k), k, a, b) == product(f(k), k, a, b - 1)*f(b)"),
    "zero factor": (f"{_WHOLE} and integer(c) and a <= c <= b and f(c) == 0", "product(f(k), k, a, b) == 0"),
    "equal factors": (
        f"{_WHOLE} and forall(k in integer [a, b], f(k) == g(k))",
        "product(f(k), k, a, b) == product(g(k), k, a, b)",
    ),
    "positive factors": (
        f"{_WHOLE} and forall(k in integer [a, b], 0 < f(k))",
        "product(f(k), k, a, b) == exp(sum(log(f(k)), k, a, b))",
    ),
    "series": ("integer(a) and tends(sum(f(k), k, a, floor(u)), u, L)", _value("sum(f(k), k, a, oo)", "L")),
    "exponential series": (
        "true",
        """tends(sum(x^k/factorial(k), k, 0, floor(u)), u, exp(x))
        and tends(x^floor(u)/factorial(floor(u)), u, 0)""",
    ),
    "rising function": (f"a <= b and {_RISES.format('<=')}", "f(a) <= f(b)"),
    "strictly rising function": (f"a < b and {_RISES.format('<')}", "f(a) < f(b)"),
    "intermediate value": (
        "a < b and forall(u in [a, b], continuous(f(u), u)) and f(a)*f(b) < 0",
        "exists(u in (a, b), f(u) == 0)",
    ),
    "continuous integrand": (
        "a <= b and forall(u in [a, b], continuous(f(u), u))",
        "converges(integral(f(u), u, a, b))",
    ),
    "antiderivative": (
        f"a <= b and forall(u in [a, b], continuous(g(u), u)) and forall(u in (a, b), {_PRIMITIVE})",
        _value("integral(f(u), u, a, b)", "g(b) - g(a)"),
    ),
    "improper integral": (
        f"""forall(u in [a, oo), continuous(g(u), u)) and forall(u in (a, oo), {_PRIMITIVE})
        and tends(g(u), u, L)""",
        _value("integral(f(u), u, a, oo)", "L - g(a)"),
    ),
    "integral with open ends": (
        f"""a < b and forall(u in (a, b), {_PRIMITIVE})
        and tends(g(a + 1/u), u, K) and tends(g(b - 1/u), u, L)""",
        _value("integral(f(u), u, a, b)", "L - K"),
    ),
    "split improper integral": (
        "converges(integral(f(u), u, a, c)) and converges(integral(f(u), u, c, oo))",
        _value("integral(f(u), u, a, oo)", "integral(f(u), u, a, c) + integral(f(u), u, c, oo)"),
    ),
    "split integral": (
        "converges(integral(f(u), u, a, c)) and converges(integral(f(u), u, c, b))",
        _value("integral(f(u), u, a, b)", "integral(f(u), u, a, c) + integral(f(u), u, c, b)"),
    ),
    "reversed integral": (
        "converges(integral(f(u), u, b, a))",
        _value("integral(f(u), u, a, b)", "-integral(f(u), u, b, a)"),
    ),
    "larger integrand": (
        """a <= b and converges(integral(f(u), u, a, b)) and converges(integral(g(u), u, a, b))
        and forall(u in (a, b), f(u) <= g(u))""",
        "integral(f(u), u, a, b) <= integral(g(u), u, a, b)",
    ),
    "equal in the end": ("forall(u in (a, oo), f(u) == g(u)) and tends(g(u), u, L)", "tends(f(u), u, L)"),
    "squeeze": (
        "forall(u in (a, oo), g(u) <= f(u) <= h(u)) and tends(g(u), u, L) and tends(h(u), u, L)",
        "tends(f(u), u, L)",
    ),
    "whole arguments": ("tends(f(u), u, L)", "tends(f(floor(u)), u, L)"),
    "sign in the end": (
        "tends(f(u), u, L) and 0 < L",
        "exists(a in (b, oo), forall(u in (a, oo), 0 < f(u)))",
    ),
    "bound on a limit": ("tends(f(u), u, L) and forall(u in (a, oo), f(u) <= c)", "L <= c"),
    "L'Hôpital's rule for 0/0": (
        f"tends(f(u), u, 0) and tends(g(u), u, 0) and {_QUOTIENT}",
        "tends(f(u)/g(u), u, L)",
    ),
    "L'Hôpital's rule for ∞/∞": (f"tends(g(u), u, oo) and {_QUOTIENT}", "tends(f(u)/g(u), u, L)"),
    "limit at ∞": ("tends(f(u), u, L)", _value("limit(f(x), x, oo)", "L")),
    "limit at -∞": ("tends(f(-u), u, L)", _value("limit(f(x), x, -oo)", "L")),
    "limit from above": ("tends(f(a + 1/u), u, L)", _value("limit_above(f(x), x, a)", "L")),
    "limit from below": ("tends(f(a - 1/u), u, L)", _value("limit_below(f(x), x, a)", "L")),
    "limit from both sides": (
        "tends(f(a + 1/u), u, L) and tends(f(a - 1/u), u, L)",
        _value("limit(f(x), x, a)", "L"),
    ),
    "only root": (
        "a <= c <= b and f(c) == 0 and forall(u in [a, b], u == c or f(u) != 0)",
        _value("root(f(u), u, a, b)", "c"),
    ),
    "quantile": (
        _QUANTILE,
        f"0 < beta_quantile(c, a, b) < 1 and {_TAIL.format('beta_quantile(c, a, b)')} == c",
    ),
    "order of quantiles": (
        f"{_QUANTILE} and 0 <= x <= 1",
        f"""(x < beta_quantile(c, a, b) iff {_TAIL.format("x")} < c)
        and (x <= beta_quantile(c, a, b) iff {_TAIL.format("x")} <= c)""",
    ),
}


_REGULARITY: dict[str, Callable[[Term, str], Term]] = {"continuous": continuous, "smooth": smooth}


def law(name: str, values: Values) -> tuple[Term, Term]:
    """The premise and the conclusion of a law, at these values."""
    require(name in LAWS, "there is no law named", repr(name))
    return _instance(name, tuple(values.items()))


@remembered(1 << 10)
def _instance(name: str, pairs: tuple[tuple[str, Term | Function], ...]) -> tuple[Term, Term]:
    schemas, values = _parsed(name), dict(pairs)
    for key, value in values.items():
        require("(" not in key or key in ("f()", "g()", "h()", "P()"), key, "is not a function of any law")
        require(value not in INFINITIES or (key == "L" and schemas[1].op == "tends"), key, "must be finite")
        body = value if isinstance(value, Term) else value.body
        require(not any(part.op in _REGULARITY for part in postorder(body)), key, "uses a reserved name")
    premise, conclusion = (plain(transform(instantiate(schema, values), _regularity)) for schema in schemas)
    return premise, conclusion


@cache
def _parsed(name: str) -> tuple[Term, ...]:
    return tuple(map(parse, LAWS[name]))


def _regularity(term: Term) -> Term:
    if term.op not in _REGULARITY:
        return term
    return _REGULARITY[term.op](term.args[0], term.args[1].name)
