from fractions import Fraction

import pytest
from scipy import integrate, stats

from derivations.lifetimes.reading import lifetime
from derivations.structures.components.data import with_formula
from derivations.structures.logic.building import system_from_works, with_components
from derivations.structures.probability import life
from derivations.structures.system import Component
from symbolic.errors import InputError
from symbolic.evaluation.digits import decimal
from symbolic.language.parser import parse, parse_domain
from symbolic.language.terms import substitute

LAWS = {
    "exponential(rate=1/4)": stats.expon(scale=4),
    "weibull(shape=2, scale=3)": stats.weibull_min(2, scale=3),
    "weibull(2, 5)": stats.weibull_min(2, scale=5),
    "weibull(scale=3, shape=0.7)": stats.weibull_min(0.7, scale=3),
    "weibull(shape=1.5, scale=3, location=1)": stats.weibull_min(1.5, loc=1, scale=3),
    "erlang(shape=3, rate=2)": stats.erlang(3, scale=1 / 2),
    "erlang(shape=60, rate=20)": stats.erlang(60, scale=1 / 20),
    "lognormal(mu=0, sigma=0.5)": stats.lognorm(0.5),
    "1/(1 + t)^3": stats.lomax(3),
    "cdf(min(t/4, 1))": stats.uniform(0, 4),
    "hazard_rate(t)": stats.rayleigh(),
}


def system_of(works, **laws):
    parts = [with_formula(Component(name), "life", parse(law), {}) for name, law in laws.items()]
    return with_components(system_from_works("S", parse(works)), parts)


def at(formula, time=0):
    return float(decimal(substitute(formula, {"t": Fraction(time)}), 15))


@pytest.mark.parametrize("law", LAWS)
def test_each_law_against_scipy(law):
    system, peer = system_of("a", a=law), LAWS[law]
    assert at(life.survival(system), 0) == 1
    assert at(life.survival(system), 2.5) == pytest.approx(peer.sf(2.5), rel=1e-12)
    assert at(life.density(system, {}), 2.5) == pytest.approx(peer.pdf(2.5), rel=1e-12)
    assert at(life.hazard(system, {}), 2.5) == pytest.approx(peer.pdf(2.5) / peer.sf(2.5), rel=1e-12)
    assert at(life.mttf(system, {})) == pytest.approx(peer.mean(), rel=1e-12)


@pytest.mark.parametrize(
    "laws",
    [
        ("weibull(shape=2, scale=3)", "weibull(2, 5)", "weibull(2, 5)"),
        ("exponential(rate=1/4)", "erlang(shape=3, rate=2)", "erlang(shape=3, rate=2)"),
        ("weibull(scale=3, shape=0.7)", "weibull(2, 5)", "exponential(rate=1/4)"),
        ("lognormal(mu=0, sigma=0.5)", "1/(1 + t)^3", "exponential(rate=1/4)"),
    ],
)
def test_mixed_laws_against_quadrature(laws):
    a, b, c = (LAWS[law] for law in laws)
    expected, _ = integrate.quad(lambda t: (1 - a.cdf(t) * b.cdf(t)) * c.sf(t), 0, float("inf"), epsabs=1e-11)
    system = system_of("(a | b) & c", **dict(zip("abc", laws, strict=True)))
    assert at(life.mttf(system, {})) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("law", "cause"),
    [
        ("weibul(shape=2, scale=9)", "Did you mean 'weibull'"),
        ("weibull(shape=2)", "needs its scale"),
        ("weibull(shape=2, eta=9)", "no parameter eta"),
        ("weibull(2, shape=3)", "shape twice"),
        ("weibull(0, 9)", "must be positive"),
        ("weibull(2, 1 - 1)", "must be positive"),
        ("exponential(-x)", "at least 0"),
        ("exponential(2*t)", "cannot depend on the time"),
        ("erlang(1.5, 1)", "counts stages"),
        ("5000", "neither a lifetime law nor a survival function"),
        ("1 - exp(-x*t)", "it is 0 at t = 0"),
        ("exp(x*t)", "above 1"),
        ("1 - t/100", "negative"),
        ("(1 + (1 - t)^2/(1 + t^2))/2", "rises"),
        ("sqrt(1 - t)", "not defined"),
    ],
)
def test_what_is_no_lifetime_is_refused(law, cause):
    with pytest.raises(InputError, match=cause):
        with_formula(Component("a"), "life", parse(law), parse_domain("x in (0, oo)"))


def test_a_law_with_symbols_keeps_them():
    assert str(lifetime(parse("weibull(beta, eta)")).survival) == "exp(-(t/eta)^beta)"
    assert str(life.mttf(system_of("a", a="weibull(beta, eta)"), {})) == "eta*Gamma(1 + 1/beta)"
