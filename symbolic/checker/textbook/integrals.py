"""Riemann's integral, which may be improper at finitely many points."""

from symbolic.checker.textbook import Law, value

_PRIMITIVE = "smooth(g(u), u) and diff(g(u), u) == f(u)"
_F, _G, _H = (f"integral({name}(u), u, a, b)" for name in "fgh")
_SUBSTITUTED = "integral(f(u), u, c, d)"
_EITHER_EXISTS = f"(converges({_H}) or converges({_SUBSTITUTED}))"
_ARE_EQUAL = f"converges({_SUBSTITUTED}) and {value(_H, _SUBSTITUTED)}"
_HEAD, _REST = "integral(f(u), u, a, c)", "integral(f(u), u, c, b)"


LAWS: dict[str, Law] = {
    "continuous integrand": (
        "a <= b and forall(u in [a, b], continuous(f(u), u))",
        "converges(integral(f(u), u, a, b))",
    ),
    "antiderivative": (
        f"a <= b and forall(u in [a, b], continuous(g(u), u)) and forall(u in (a, b), {_PRIMITIVE})",
        value("integral(f(u), u, a, b)", "g(b) - g(a)"),
    ),
    "improper integral": (
        f"""forall(u in [a, oo), continuous(g(u), u)) and forall(u in (a, oo), {_PRIMITIVE})
        and tends(g(u), u, L)""",
        value("integral(f(u), u, a, oo)", "L - g(a)"),
    ),
    "integral with open ends": (
        f"""a < b and forall(u in (a, b), {_PRIMITIVE})
        and tends(g(a + 1/u), u, K) and tends(g(b - 1/u), u, L)""",
        value("integral(f(u), u, a, b)", "L - K"),
    ),
    "split improper integral": (
        "converges(integral(f(u), u, a, c)) and converges(integral(f(u), u, c, oo))",
        value("integral(f(u), u, a, oo)", "integral(f(u), u, a, c) + integral(f(u), u, c, oo)"),
    ),
    "split integral": (
        "converges(integral(f(u), u, a, c)) and converges(integral(f(u), u, c, b))",
        value("integral(f(u), u, a, b)", "integral(f(u), u, a, c) + integral(f(u), u, c, b)"),
    ),
    "reversed integral": (
        "converges(integral(f(u), u, b, a))",
        value("integral(f(u), u, a, b)", "-integral(f(u), u, b, a)"),
    ),
    "larger integrand": (
        """a <= b and converges(integral(f(u), u, a, b)) and converges(integral(g(u), u, a, b))
        and forall(u in (a, b), f(u) <= g(u))""",
        "integral(f(u), u, a, b) <= integral(g(u), u, a, b)",
    ),
}

# In these, a may be -oo and b may be oo. So may c and d, where they are the ends of a range or limits.
ENDLESS: dict[str, Law] = {
    "fundamental theorem": (
        f"""a < b and forall(u in (a, b), {_PRIMITIVE})
        and tends(g(from_above(a, u)), u, K) and tends(g(from_below(b, u)), u, L)""",
        value(_F, "L - K"),
    ),
    "linear integral": (
        f"a <= b and converges({_F}) and converges({_G}) and forall(u in (a, b), h(u) == p*f(u) + q*g(u))",
        value(_H, f"p*{_F} + q*{_G}"),
    ),
    "rising substitution": (
        f"""a < b and forall(u in (a, b), smooth(g(u), u) and 0 < diff(g(u), u)
            and h(u) == f(g(u))*diff(g(u), u))
        and tends(g(from_above(a, u)), u, c) and tends(g(from_below(b, u)), u, d) and {_EITHER_EXISTS}""",
        _ARE_EQUAL,
    ),
    "falling substitution": (
        f"""a < b and forall(u in (a, b), smooth(g(u), u) and diff(g(u), u) < 0
            and h(u) == -f(g(u))*diff(g(u), u))
        and tends(g(from_above(a, u)), u, d) and tends(g(from_below(b, u)), u, c) and {_EITHER_EXISTS}""",
        _ARE_EQUAL,
    ),
    "parts of an integral": (
        f"a <= c <= b and (converges({_F}) or converges({_HEAD}) and converges({_REST}))",
        f"converges({_HEAD}) and converges({_REST}) and {value(_F, f'{_HEAD} + {_REST}')}",
    ),
    "limits of an integral": (
        f"a < b and converges({_F})",
        f"""tends(integral(f(x), x, a, from_below(b, u)), u, {_F})
        and tends(integral(f(x), x, from_above(a, u), b), u, {_F})""",
    ),
    "dominated integrand": (
        f"a <= b and converges({_G}) and forall(u in (a, b), continuous(f(u), u) and -g(u) <= f(u) <= g(u))",
        f"converges({_F}) and -{_G} <= {_F} <= {_G}",
    ),
    "non-negative integrand": (
        f"a <= b and converges({_F}) and forall(u in (a, b), 0 <= f(u))",
        f"0 <= {_F}",
    ),
    "positive integrand": (f"a < b and converges({_F}) and forall(u in (a, b), 0 < f(u))", f"0 < {_F}"),
}
