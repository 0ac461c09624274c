"""Laws of a time to failure. Cheap to import, since the fault tree readers need it."""

from collections.abc import Callable
from fractions import Fraction
from math import factorial, prod
from typing import NamedTuple

from derivations.structures.system import TIME, Lifetime
from symbolic.errors import InputError, did_you_mean
from symbolic.language.functions import SIGNATURES
from symbolic.language.terms import (
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    fresh_symbol,
    multiply,
    substitute,
    symbol,
)

# An Erlang law with more stages keeps its sum sign.
MAX_STAGES_WRITTEN_OUT = 50


def exponential(rate: Term) -> Lifetime:
    _require("a failure rate", rate, may_be_zero=True)
    return Lifetime("exponential", {"rate": rate}, decay(rate * TIME))


def weibull(shape: Term, scale: Term, location: Term = ZERO) -> Lifetime:
    """No unit fails before `location`."""
    _require("a Weibull shape", shape)
    _require("a Weibull scale", scale)
    _require("a Weibull location", location, may_be_zero=True)
    parameters = {"shape": shape, "scale": scale}
    if location.is_number and not location.value:
        return Lifetime("weibull", parameters, decay((TIME / scale) ** shape))
    age = apply("max", TIME - location, 0)
    return Lifetime("weibull", {**parameters, "location": location}, decay((age / scale) ** shape))


def erlang(shape: Term, rate: Term) -> Lifetime:
    """The sum of `shape` exponential stages, each with the given rate."""
    _require("an Erlang shape", shape)
    _require("an Erlang rate", rate)
    if shape.is_number and shape.value.denominator != 1:
        raise InputError(
            f"an Erlang shape counts stages, so it cannot be {shape}", mend="Give a whole number."
        )
    events = rate * TIME
    if shape.is_number and shape.value <= MAX_STAGES_WRITTEN_OUT:
        series = add(*(events**stage / factorial(stage) for stage in range(int(shape.value))))
    else:
        stage = fresh_symbol("j", shape, events)
        series = apply("sum", events**stage / apply("factorial", stage), stage, 0, shape - 1)
    return Lifetime("erlang", {"shape": shape, "rate": rate}, series * decay(events))


def lognormal(mu: Term, sigma: Term) -> Lifetime:
    """The logarithm of the life is normal, with mean `mu` and standard deviation `sigma`."""
    _require_constant("a lognormal mu", mu)
    _require("a lognormal sigma", sigma)
    score = (apply("log", TIME) - mu) / (sigma * apply("sqrt", 2))
    survival = apply("if", apply(">", TIME, 0), (1 - apply("erf", score)) / 2, 1)
    return Lifetime("lognormal", {"mu": mu, "sigma": sigma}, survival)


def written(survival: Term) -> Lifetime:
    """A survival function of the user's own. `derivations.validation` tests that it is one."""
    return Lifetime("written", {}, survival)


def decay(exponent: Term) -> Term:
    """exp(-exponent), written as exp(-2*lambda*t) or exp(-t/5000) where the exponent is a product."""
    scale, factors = split_scale(exponent)
    if not scale:
        return ONE
    size = multiply(abs(scale.numerator), *factors) / scale.denominator
    return apply("exp", -size if scale > 0 else size)


def split_scale(term: Term) -> tuple[Fraction, tuple[Term, ...]]:
    """A product's rational factor, and its other factors."""
    if term.is_number:
        return term.value, ()
    if term.op in ("*", "-"):
        scales, factors = zip(*map(split_scale, term.args), strict=True)
        return prod(scales, start=Fraction(-1 if term.op == "-" else 1)), sum(factors, ())
    if term.op == "/" and term.args[1].is_number and term.args[1].value:
        scale, others = split_scale(term.args[0])
        return scale / term.args[1].value, others
    return Fraction(1), (term,)


def _accumulated(rate: Term) -> Term:
    earlier = fresh_symbol("u", rate)
    return apply("integral", substitute(rate, {TIME.name: earlier}), earlier, 0, TIME)


class _Law(NamedTuple):
    build: Callable[..., Lifetime]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()


LAWS = {
    "exponential": _Law(exponential, ("rate",)),
    "weibull": _Law(weibull, ("shape", "scale"), ("location",)),
    "erlang": _Law(erlang, ("shape", "rate")),
    "lognormal": _Law(lognormal, ("mu", "sigma")),
    "survival": _Law(written, ("f",)),
    "cdf": _Law(lambda f: written(1 - f), ("f",)),
    "hazard_rate": _Law(lambda f: written(decay(_accumulated(f))), ("f",)),
}


def lifetime(term: Term) -> Lifetime:
    """The law that a term such as `weibull(shape=2, scale=900)` names, or a survival function of t."""
    if term.op in LAWS:
        return LAWS[term.op].build(*_arguments(term))
    if term.op.isidentifier() and term.args and term.op not in SIGNATURES:
        raise InputError(f"there is no lifetime law named {term.op}", mend=did_you_mean(term.op, LAWS))
    if TIME.name not in free_names(term):
        raise InputError(
            f"{term} is neither a lifetime law nor a survival function of t",
            mend="Write, for example, exponential(rate=1e-4), weibull(shape=2, scale=900) or 1/(1 + t)^2.",
        )
    return written(term)


def law_term(life: Lifetime) -> Term:
    """The term that `lifetime` reads as this law."""
    if life.law == "written":
        return apply("survival", life.survival)
    return apply(life.law, *(apply("=", symbol(name), value) for name, value in life.parameters.items()))


def _arguments(call: Term) -> list[Term]:
    law = LAWS[call.op]
    names = law.required + law.optional
    usage = f"Write {call.op}({', '.join(f'{name}=...' for name in law.required)})."
    if len(call.args) > len(names):
        raise InputError(f"{call.op} cannot take {len(call.args)} arguments", mend=usage)
    given: dict[str, Term] = {}
    for position, argument in zip(names, call.args, strict=False):
        name, value = (
            (argument.args[0].name, argument.args[1]) if argument.op == "=" else (position, argument)
        )
        if name not in names:
            raise InputError(f"{call.op} has no parameter {name}", mend=usage)
        if name in given:
            raise InputError(f"{call.op} is given its {name} twice", mend=usage)
        given[name] = value
    if missing := [name for name in law.required if name not in given]:
        raise InputError(f"{call.op} needs its {missing[0]}", mend=usage)
    return [given[name] for name in names if name in given]


def _require_constant(what: str, value: Term) -> None:
    if TIME.name in free_names(value):
        raise InputError(
            f"{what} cannot depend on the time t, as {value} does",
            mend='For a failure rate that varies, write life = "hazard_rate(...)".',
        )


def _require(what: str, value: Term, may_be_zero: bool = False) -> None:
    _require_constant(what, value)
    if value.is_number and (value.value < 0 or (value.value == 0 and not may_be_zero)):
        raise InputError(f"{what} must be {'at least 0' if may_be_zero else 'positive'}, but it is {value}")
