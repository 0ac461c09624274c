"""Limits, and what derivatives and continuity say of a function."""

from symbolic.checker.textbook import Law, value

_RISES = (
    "forall(u in [a, b], continuous(f(u), u)) and forall(u in (a, b), smooth(f(u), u) and 0 {} diff(f(u), u))"
)
_QUOTIENT = """forall(u in (a, oo), smooth(f(u), u) and smooth(g(u), u) and g(u) != 0 and diff(g(u), u) != 0
    and diff(f(u), u) == h(u)*diff(g(u), u)) and tends(h(u), u, L)"""


LAWS: dict[str, Law] = {
    "rising function": (f"a <= b and {_RISES.format('<=')}", "f(a) <= f(b)"),
    "strictly rising function": (f"a < b and {_RISES.format('<')}", "f(a) < f(b)"),
    "intermediate value": (
        "a < b and forall(u in [a, b], continuous(f(u), u)) and f(a)*f(b) < 0",
        "exists(u in (a, b), f(u) == 0)",
    ),
    "equal derivatives": (
        "forall(u in (a, b), smooth(f(u), u) and smooth(g(u), u) and f(u) == g(u))",
        "forall(u in (a, b), diff(f(u), u) == diff(g(u), u))",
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
    "limit at ∞": ("tends(f(u), u, L)", value("limit(f(x), x, oo)", "L")),
    "limit at -∞": ("tends(f(-u), u, L)", value("limit(f(x), x, -oo)", "L")),
    "limit from above": ("tends(f(a + 1/u), u, L)", value("limit_above(f(x), x, a)", "L")),
    "limit from below": ("tends(f(a - 1/u), u, L)", value("limit_below(f(x), x, a)", "L")),
    "limit from both sides": (
        "tends(f(a + 1/u), u, L) and tends(f(a - 1/u), u, L)",
        value("limit(f(x), x, a)", "L"),
    ),
    "only root": (
        "a <= c <= b and f(c) == 0 and forall(u in [a, b], u == c or f(u) != 0)",
        value("root(f(u), u, a, b)", "c"),
    ),
}
