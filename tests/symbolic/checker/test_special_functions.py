"""The checker's table of functions and its enclosures, against mpmath."""

import random
from fractions import Fraction

import mpmath
import pytest

from symbolic.checker.certificate import verify
from symbolic.checker.context import Context
from symbolic.checker.errors import Rejected
from symbolic.checker.evaluation import Evaluator
from symbolic.checker.functions import DEFINITIONS, SPECIAL, at_arguments
from symbolic.language.parser import parse
from symbolic.language.terms import number, substitute
from tests.symbolic.checker.writing import certificate, law, limit, sign

mp = mpmath.mp.clone()
mp.dps = 90

REAL = ["-40", "-7/2", "-1", "-1/3", "0", "1/1000", "1/2", "1", "11/7", "3", "22/7", "9"]
POSITIVE = ["1/1000", "1/3", "1/2", "1", "1.46", "1.47", "2", "7/2", "12", "61/2"]
UNIT = ["1/1000", "1/7", "1/2", "0.6", "0.95", "0.9999"]


def chi2_quantile(u, df):
    def excess(log_x):
        return mp.gammainc(df / 2, 0, mp.exp(log_x) / 2, regularized=True) - u

    return mp.exp(mp.findroot(excess, (-60, 6), solver="bisect", maxsteps=200, verify=False))


# Each function in mpmath, and values for each of its arguments.
PEERS = {
    "sqrt(x)": (mp.sqrt, ["0", *POSITIVE]),
    "sinh(x)": (mp.sinh, REAL),
    "cosh(x)": (mp.cosh, REAL),
    "tanh(x)": (mp.tanh, REAL),
    "sin(x)": (mp.sin, [*REAL, "1e12"]),
    "cos(x)": (mp.cos, [*REAL, "1e12"]),
    "tan(x)": (mp.tan, ["-3/2", "0", *UNIT]),
    "atan(x)": (mp.atan, REAL),
    "asin(x)": (mp.asin, ["-1", "0", "1", *UNIT]),
    "acos(x)": (mp.acos, ["-1", "0", *UNIT]),
    "erf(x)": (mp.erf, REAL),
    "erfc(x)": (mp.erfc, REAL),
    "Phi(x)": (mp.ncdf, REAL[1:]),
    "Gamma(x)": (mp.gamma, POSITIVE),
    "digamma(x)": (mp.digamma, POSITIVE),
    "harmonic(x)": (mp.harmonic, POSITIVE),
    "expint_e1(x)": (mp.e1, POSITIVE),
    "Beta(a, b)": (mp.beta, POSITIVE, POSITIVE),
    "gamma_lower(a, x)": (lambda a, x: mp.gammainc(a, 0, x), POSITIVE, ["0", *POSITIVE, "400"]),
    "gamma_upper(a, x)": (mp.gammainc, POSITIVE, ["0", *POSITIVE, "400"]),
    "beta_regularized(a, b, x)": (
        lambda a, b, x: mp.betainc(a, b, 0, x, regularized=True),
        *(POSITIVE, POSITIVE, ["0", *UNIT, "1"]),
    ),
    "lambert_w(x)": (mp.lambertw, ["-0.3678", "-1/5", "0", *POSITIVE]),
    "lambert_w(x, -1)": (lambda x: mp.lambertw(x, -1).real, ["-0.3678", "-1/5", "-1/1000"]),
    "normal_quantile(u)": (lambda u: mp.sqrt(2) * mp.erfinv(2 * u - 1), UNIT),
    "chi2_quantile(u, df)": (chi2_quantile, UNIT, ["1", "2", "7/2", "12"]),
}
KEYS = [*DEFINITIONS, *SPECIAL]


def real(value):
    return mp.mpf(value) if isinstance(value, float) else mp.mpf(value.numerator) / value.denominator


def parameters(key):
    return [arg.name for arg in parse(key).args if arg.is_symbol]


def range_at(term, names, point, bits=64):
    there = substitute(term, dict(zip(names, map(number, point), strict=True)))
    return [real(end.value) for end in Evaluator(Context().knowledge, bits).range(there)]


@pytest.mark.parametrize("key", KEYS)
def test_a_value_is_enclosed_tightly(key):
    (peer, *pools), rng = PEERS[key], random.Random(key)
    for _ in range(3 if "quantile" in key else 12):
        point = [Fraction(rng.choice(pool)) for pool in pools]
        value, (low, high) = peer(*map(real, point)), range_at(parse(key), parameters(key), point)
        slack = abs(value) * mp.mpf(10) ** -50
        assert low - slack <= value <= high + slack, point
        assert high - low < max(1, abs(value)) * mp.mpf(10) ** -12, point


@pytest.mark.parametrize("key", KEYS)
def test_a_range_holds_every_value_and_an_open_end_is_not_reached(key):
    (peer, *pools), rng = PEERS[key], random.Random(key)
    for _ in range(2 if "quantile" in key else 10):
        box = [sorted(map(Fraction, rng.sample(pool, 2))) for pool in pools]
        context = Context()
        for name, (low, high) in zip(parameters(key), box, strict=True):
            context.add(parse(f"{low} <= {name} <= {high}"))
        span = context.evident.range(parse(key))
        for _ in range(4):
            point = [low + (high - low) * Fraction(rng.choice([0, 0, 1, 3, 5, 8, 8]), 8) for low, high in box]
            value = peer(*map(real, point))
            slack = abs(value) * mp.mpf(10) ** -50
            assert real(span.low.value) - slack <= value <= real(span.high.value) + slack, (box, point)
            assert value != 0 or 0 in span.signs


@pytest.mark.parametrize("a", ["3000.5", "19999.5"])
def test_a_large_gamma_is_enclosed_within_the_budget(a):
    value = mp.loggamma(mp.mpf(a))
    low, high = (mp.nstr(value + way * mp.mpf(10) ** -12, 30) for way in (-1, 1))
    assert verify(certificate(f"{low} < log(Gamma({a})) < {high}")).verdict == "proved"


@pytest.mark.parametrize("key", SPECIAL)
def test_a_slope_is_the_derivative(key):
    (peer, *pools), rng, names = PEERS[key], random.Random(key), parameters(key)
    for name, slope in SPECIAL[key].slopes.items():
        for _ in range(2):
            point = [Fraction(rng.choice([v for v in pool if v not in ("0", "1", "400")])) for pool in pools]
            step = [mp.mpf(10) ** -20 * (other == name) for other in names]
            after, before = (
                peer(*(real(x) + way * h for x, h in zip(point, step, strict=True))) for way in (1, -1)
            )
            low, _ = range_at(at_arguments(slope, parse(key)), names, point)
            assert mp.almosteq(low, (after - before) / 2e-20, 1e-9, 1e-9), point


@pytest.mark.parametrize(
    ("where", "claim"),
    [
        ("", "3.14159265358979 < pi() < 3.1415926535898"),
        ("a in (0, oo)", "Gamma(a) > 0.88"),
        ("a in (0, oo), x in (0, oo)", "gamma_lower(a, x) > 0 and gamma_upper(a, x) > 0"),
        ("x in (-oo, oo)", "0 < Phi(x) < 1 and abs(sin(x)) <= 1"),
        ("x in (0, 3]", "sin(x) > 0 and erf(x) > 0 and lambert_w(x) > 0"),
        ("a, b in (0, oo), x in (0, 1)", "0 < beta_regularized(a, b, x) < 1"),
    ],
)
def test_signs_are_evident(where, claim):
    assert verify(certificate(claim, where)).verdict == "proved"


@pytest.mark.parametrize(
    ("where", "step"),
    [
        ("a in (-1, 1)", sign("Gamma(a) > 0")),
        ("x in [0, 3]", sign("sin(x) > 0")),
        ("x in (0, 4)", sign("sin(x) > 0")),
        ("a in (0, oo), x in [0, oo)", sign("gamma_lower(a, x) > 0")),
        ("a in (-1, 1)", sign("gamma_upper(a, 0) == Gamma(a)")),
        ("x in (-1, 1)", sign("lambert_w(x) >= -1")),
        ("x in (-1/4, 0)", sign("lambert_w(x, 1) <= -1")),
        ("", limit("tends(Gamma(-1/u), u, oo)", "1")),
        ("", limit("tends(gamma_upper(u, u), u, 0)", "1")),
        ("", limit("tends(sin(u), u, 0)", "1")),
    ],
)
def test_nothing_is_known_outside_a_domain_or_past_a_bound(where, step):
    with pytest.raises(Rejected):
        verify(certificate("true", where, [step]))


@pytest.mark.parametrize(
    "claim",
    [
        "tends(gamma_upper(a, u^2), u, 0)",
        "tends(gamma_upper(a, 1/u), u, Gamma(a))",
        "tends(Phi(-u), u, 0)",
        "tends(atan(a*u), u, pi()/2)",
        "tends(normal_quantile(1/u), u, -oo)",
    ],
)
def test_limits_at_the_ends(claim):
    assert verify(certificate("true", "a in (0, oo)", [limit(claim, "2")])).verdict == "proved"


def test_a_cited_law_must_be_listed():
    document = certificate("true", "", [law("Euler's reflection formula", {"x": "1/2"})])
    assert verify(document).rests_on == ("Euler's reflection formula (DLMF 5.5.3)",)
    with pytest.raises(Rejected, match="rests_on"):
        verify(document | {"rests_on": []})


def test_a_value_for_a_certificates_own_function_never_replaces_the_built_in_one():
    witness = {"x": "2", "digamma(i)": "0"}
    with pytest.raises(Rejected, match="two meanings"):
        verify(certificate("diff(Gamma(x), x) > 0", "x in [2, 3], digamma() in [0, 1]", witness=witness))
