"""The named laws. Each class holds all that is known of its law, and `LAWS` lists them."""

from __future__ import annotations

from math import factorial

from derivations.lifetimes.exponents import decay
from derivations.lifetimes.lifetime import TIME, Galileo, Lifetime, OpenPsa, Parameter, Sampler
from derivations.ranges import NON_NEGATIVE, POSITIVE
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, add, apply, fresh_symbol

# An Erlang law with more stages keeps its sum sign.
MAX_STAGES_WRITTEN_OUT = 50


class Exponential(Lifetime):
    """At the rate 0 it never ends."""

    name = title = "exponential"
    signature = (Parameter("rate", "a failure rate", NON_NEGATIVE),)
    open_psa = OpenPsa("exponential", ("rate",))
    galileo = Galileo(("lambda",))

    @property
    def constant_rate(self) -> Term:
        return self.values[0]

    def _survival(self) -> Term:
        return decay(self.constant_rate * TIME)

    def mean(self) -> Term:
        return 1 / self.constant_rate

    def sampler(self, *values: float) -> Sampler:
        (rate,) = values
        return lambda rng, size: rng.exponential(1 / rate, size)

    def faster(self, factor: Term) -> Lifetime:
        return Exponential(factor * self.constant_rate)

    def thinned(self, share: Term) -> Lifetime:
        return Exponential(share * self.constant_rate)


class Weibull(Lifetime):
    """No unit fails before `location`."""

    name, title = "weibull", "Weibull"
    signature = (
        Parameter("shape", "a Weibull shape", POSITIVE),
        Parameter("scale", "a Weibull scale", POSITIVE),
        Parameter("location", "a Weibull location", NON_NEGATIVE, default=ZERO),
    )
    open_psa = OpenPsa("Weibull", ("scale", "shape", "location"))
    galileo = Galileo(
        ("shape", "rate"),
        "A Weibull rate is taken as the scale, as Storm does: the survival is exp(-(t/rate)^shape).",
    )

    def _survival(self) -> Term:
        shape, scale, location = self.values
        age = apply("max", TIME - location, 0) if "location" in self.parameters else TIME
        return decay((age / scale) ** shape)

    def mean(self) -> Term:
        shape, scale, _ = self.values
        return self.parameters.get("location", ZERO) + scale * apply("Gamma", 1 + 1 / shape)

    def sampler(self, *values: float) -> Sampler:
        shape, scale, location = values
        return lambda rng, size: location + scale * rng.weibull(shape, size)


class Erlang(Lifetime):
    """The sum of `shape` exponential stages, each with the given rate. At the rate 0 it never ends."""

    name, title = "erlang", "Erlang"
    signature = (
        Parameter("shape", "an Erlang shape, which counts stages,", Range(ONE, INFINITY, "[)", integer=True)),
        Parameter("rate", "an Erlang rate", NON_NEGATIVE),
    )
    galileo = Galileo(("phases", "lambda"))

    def _survival(self) -> Term:
        shape, rate = self.values
        if (events := rate * TIME) is ZERO:
            return ONE
        if shape.is_number and shape.value <= MAX_STAGES_WRITTEN_OUT:
            series = add(*(events**stage / factorial(stage) for stage in range(int(shape.value))))
        else:
            stage = fresh_symbol("j", shape, events)
            series = apply("sum", events**stage / apply("factorial", stage), stage, 0, shape - 1)
        return series * decay(events)

    @property
    def constant_rate(self) -> Term | None:
        return ZERO if self.survival is ONE else None

    def mean(self) -> Term:
        shape, rate = self.values
        return shape / rate

    def sampler(self, *values: float) -> Sampler:
        shape, rate = values
        return lambda rng, size: rng.gamma(shape, 1 / rate, size)


class Lognormal(Lifetime):
    """The logarithm of the life is normal, with mean `mu` and standard deviation `sigma`."""

    name = title = "lognormal"
    signature = (
        Parameter("mu", "a lognormal mu", Range()),
        Parameter("sigma", "a lognormal sigma", POSITIVE),
    )
    galileo = Galileo(
        ("mean", "stddev"),
        "The mean and stddev of a lognormal law are taken as those of its logarithm, as Storm does.",
    )

    def _survival(self) -> Term:
        mu, sigma = self.values
        score = (apply("log", TIME) - mu) / (sigma * apply("sqrt", 2))
        return apply("if", apply(">", TIME, 0), (1 - apply("erf", score)) / 2, 1)

    def mean(self) -> Term:
        mu, sigma = self.values
        return apply("exp", mu + sigma * sigma / 2)

    def sampler(self, *values: float) -> Sampler:
        mu, sigma = values
        return lambda rng, size: rng.lognormal(mu, sigma, size)


LAWS: tuple[type[Lifetime], ...] = (Exponential, Weibull, Erlang, Lognormal)
