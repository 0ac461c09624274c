"""For each law, values that meet its premise, and values that only just miss it."""

NUMBERS = ["-2", "-1", "0", "0", "1", "1", "2", "3", "1/2", "-3/2"]
FUNCTIONS = ["u", "u^2 - 1", "1 - 2*u", "1/u", "-1/u", "abs(u)", "exp(-u)", "floor(u)", "log(u)", "c", "u^3"]
SETTLING = ["u", "-u", "1/u", "1 + 1/u", "2*u/(1 + u)", "1/u^2", "u^2", "-1/u", "abs(u)/u", "1/(u + 3)", "0"]
CONDITIONS = ["u >= 1", "u^2 < 5", "u == 0", "u != 2", "2^u > u", "u > c"]
ANY = dict.fromkeys("abcdknpqxyKL", NUMBERS) | {"P(u)": CONDITIONS}
ANY |= dict.fromkeys(["f(u)", "g(u)", "h(u)"], FUNCTIONS)

# Some premises relate the values, and would hardly ever hold by chance.
LIMITS, ANY_LIMITS = ["0", "0", "1", "2"], ["0", "0", "1", "oo", "-oo"]
SETTLES = {"f(u)": SETTLING, "L": LIMITS}
# Two functions, the quotient of their slopes, and its limit.
VANISHING = [
    ("1/u^2", "1/u", "2/u", "0"),
    ("1/u", "1/u^2", "u/2", "oo"),
    ("-1/u", "1/(u + 3)", "-(1 + 3/u)^2", "-1"),
    ("exp(1/u) - 1", "1/u", "exp(1/u)", "1"),
    ("exp(-2*u)", "exp(-u)", "2*exp(-u)", "0"),
    ("1 + 1/u", "1/u", "1", "1"),
    ("1/u", "1 + 1/u", "1", "1"),
]
QUOTIENT = {"h(u)": ["diff(f(u), u)/diff(g(u), u)"], "L": ANY_LIMITS}
QUANTILE = dict.fromkeys("cx", ("0", "1/2", "0.9", "1/7", "1")) | dict.fromkeys("ab", "01235")
PRIMITIVE = {"g(u)": ["u^3", "1/u", "exp(-u)", "abs(u)", "u*exp(-u)", "floor(u)"], "f(u)": ["diff(g(u), u)"]}
AROUND_ZERO = {"a": ["-2", "-3/2", "0", "1"], "b": ["-1", "1", "2", "3"]}
SHARES = ["-1/2", "0", "1/1000", "1/7", "1/2", "0.9", "0.999", "1", "3/2"]
BRANCHES = ["-1", "-0.37", "-exp(-1)", "-0.3678", "-1/4", "-1/1000", "0", "1/1000", "1", "exp(1)", "50"]
ALIKE = ["g(u)", "g(abs(u))", "g(u)*u/u", "g(u) + u - abs(u)", "g(u) + (u - a)*(u - b)"]
LOWER, UPPER = ["-oo", "-oo", "-1", "0", "0", "1"], ["0", "1", "1", "2", "oo", "oo"]
INTEGRANDS = ["exp(-u)", "1/(1 + u^2)", "-1/(1 + u^2)", "u*exp(-u)", "1/sqrt(u)", "1/u^2", "u", "0"]
INTEGRANDS += ["diff(-exp(-u), u)", "diff(atan(u), u)", "diff(-atan(u), u)"]  # whose tails a proof can reach
INTEGRABLE = {"a": LOWER, "b": UPPER, "f(u)": INTEGRANDS}
DOMINATED = ["g(u)", "-g(u)", "g(u)/2", "g(u)*u/(1 + u^2)", "2*g(u)", "-2*g(u)", "g(u) - 1"]
# The ends of the range, the new variable, and its limits at those ends in rising order.
CHANGES = [
    ("0", "1", "2*u + 1", "1", "3"),
    ("0", "2", "u^2", "0", "4"),
    ("-1", "2", "u^2", "1", "4"),
    ("0", "oo", "u/2", "0", "oo"),
    ("-oo", "0", "exp(u)", "0", "1"),
    ("0", "1", "log(u)", "-oo", "0"),
    ("-oo", "oo", "u + 1", "-oo", "oo"),
    ("0", "1", "3 - 2*u", "1", "3"),
    ("-2", "0", "u^2", "0", "4"),
    ("1", "oo", "1/u", "0", "1"),
    ("-1", "1", "1/u", "-1", "1"),
    ("0", "1", "-log(u)", "0", "oo"),
    ("-oo", "oo", "-u", "-oo", "oo"),
]
# The ends of the range, an antiderivative, and its limits at those ends.
RISES = [
    ("0", "2", "u^2", "0", "4"),
    ("0", "1", "sqrt(u)", "0", "1"),
    ("1", "oo", "1/u", "1", "0"),
    ("-1", "1", "1/u", "-1", "1"),
    ("0", "oo", "exp(-u)", "1", "0"),
    ("-oo", "0", "exp(u)", "0", "1"),
    ("-oo", "1", "1/(1 + u^2)", "0", "1/2"),
    ("-oo", "oo", "atan(u)", "-pi()/2", "pi()/2"),
    ("-oo", "oo", "erf(u)", "-1", "1"),
    ("0", "oo", "atan(1/u)", "pi()/2", "0"),
    ("-oo", "oo", "atan(1/u)", "0", "0"),
    ("0", "2", "floor(u)", "0", "1"),
    ("2", "1", "u", "2", "1"),
]
SUBSTITUTION = {("a", "b", "g(u)", "c", "d"): CHANGES, "f(u)": INTEGRANDS}
LIKELY = {
    **dict.fromkeys(["bound on a limit", "limit at ∞", "limit at -∞"], SETTLES),
    **dict.fromkeys(["limit from above", "limit from below", "limit from both sides"], SETTLES),
    "powers rise": dict.fromkeys("xy", ("-1", "0", "1/2", "1", "2"))
    | {"p": ["-1", "0", "1/2", "1", "2", "2"]},
    "binomial by factorials": {
        "n": ["-1", "0", "1", "2", "3", "5/2"],
        "k": ["-1", "0", "1", "2", "n", "1/2"],
    },
    "one term": {"b": ["a", "a", "a + 1"]},
    "linear sum": {"h(u)": ["c*f(u) + g(u)"]},
    "equal terms": {"h(u)": ["c*f(u)"]},
    "telescoping": {"f(u)": ["g(u + 1) - g(u)"]},
    "equal factors": {"f(u)": ["g(floor(u))", "g(abs(u))", "2*g(u) - g(u)"]} | AROUND_ZERO,
    "zero factor": AROUND_ZERO | {"f(u)": ["(u - c)*exp(u)", "(u - c)/u", "floor(u)"]},
    "only root": AROUND_ZERO | {"f(u)": ["u - c", "(u - c)/u", "u^2 - c^2"]},
    "intermediate value": AROUND_ZERO | {"f(u)": ["u", "1 - 2*u", "1/u", "floor(u) + 1/2", "u^2 - 1"]},
    "series": {"f(u)": ["2^-u", "(-1/2)^u*3", "(-1)^u", "0"], "a": "01", "L": ["0", "1", "2", "-1"]},
    "antiderivative": PRIMITIVE,
    "improper integral": PRIMITIVE | {"L": ["0"]},
    "integral with open ends": {"a": "001", "b": "12", "g(u)": ["u^2", "u*sqrt(u)", "log(u)", "floor(u)"]}
    | {"f(u)": PRIMITIVE["f(u)"], "K": ["g(a)", "g(a)", "0"], "L": ["g(b)", "g(b)", "1"]},
    "split improper integral": {"f(u)": ["1/u^2", "exp(-abs(u))", *INTEGRANDS[-3:]]},
    "equal in the end": {"g(u)": SETTLING, "f(u)": ["g(abs(u))"], "L": ANY_LIMITS},
    "squeeze": {"g(u)": SETTLING, "f(u)": ["g(u) + 1/u^2"], "h(u)": ["g(u) + 2/u^2", "1"], "L": ANY_LIMITS},
    "sign in the end": SETTLES,
    "whole arguments": {"f(u)": SETTLING, "L": ANY_LIMITS},
    "L'Hôpital's rule for 0/0": {"a": "012", ("f(u)", "g(u)", "h(u)", "L"): VANISHING},
    "L'Hôpital's rule for ∞/∞": {"f(u)": SETTLING, "g(u)": ["u", "u^2", "u + 3", "1 - 1/u"]} | QUOTIENT,
    "quantile": QUANTILE,
    "order of quantiles": QUANTILE,
    "beta quantile": {"c": SHARES} | dict.fromkeys("ab", ("0", "1/2", "1", "3")),
    "normal quantile": {"c": SHARES},
    "chi-square quantile": {"c": SHARES, "n": ["-1", "0", "1/2", "1", "2", "7"]},
    "Lambert's W": {"x": BRANCHES},
    "Lambert's lower W": {"x": BRANCHES},
    "Euler's reflection formula": {"x": SHARES},
    "Legendre's duplication formula": {"x": [*SHARES, "3", "25/2"]},
    "equal derivatives": AROUND_ZERO | {"g(u)": [*FUNCTIONS, "atan(u)"], "f(u)": ALIKE},
    "fundamental theorem": {("a", "b", "g(u)", "K", "L"): RISES, "f(u)": PRIMITIVE["f(u)"]},
    "linear integral": INTEGRABLE | {"g(u)": INTEGRANDS, "h(u)": ["p*f(u) + q*g(u)", "p*f(abs(u)) + q*g(u)"]},
    "rising substitution": SUBSTITUTION | {"h(u)": ["f(g(u))*diff(g(u), u)"]},
    "falling substitution": SUBSTITUTION | {"h(u)": ["-f(g(u))*diff(g(u), u)"]},
    "parts of an integral": INTEGRABLE | {"c": ["a", "b", "0", "1/2", "1", "2"]},
    "limits of an integral": INTEGRABLE,
    "dominated integrand": {"a": LOWER, "b": UPPER, "g(u)": INTEGRANDS, "f(u)": DOMINATED},
    "non-negative integrand": INTEGRABLE,
    "positive integrand": INTEGRABLE,
}


def pools_for(name, unknowns):
    """Of the law with these symbols "x" and functions "f()". A value may mention those before it."""
    likely = LIKELY.get(name, {})
    wanted = {unknown.replace("()", "(u)") for unknown in unknowns}
    if wanted & {"f(u)", "P(u)"}:  # which may mention c
        wanted.add("c")
    wanted -= {key for keys in likely for key in _as_tuple(keys)}
    return {key: pool for key, pool in ANY.items() if key in wanted} | likely


def texts_from(pools, choices):
    """Each key with its text, given one choice from each pool. Some pools give several values at once."""
    for keys, choice in zip(pools, choices, strict=True):
        yield from zip(_as_tuple(keys), _as_tuple(choice), strict=True)


def _as_tuple(x):
    return x if isinstance(x, tuple) else (x,)
