"""The life that a term of the language stands for."""

from collections.abc import Callable
from typing import NamedTuple

from derivations.lifetimes.exponents import decay
from derivations.lifetimes.laws import LAWS
from derivations.lifetimes.lifetime import TIME, Lifetime, Written
from symbolic.errors import InputError, did_you_mean
from symbolic.language.functions import SIGNATURES
from symbolic.language.terms import Term, apply, free_names, fresh_symbol, substitute


class _Call(NamedTuple):
    build: Callable[..., Lifetime]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()


def _call_of(law: type[Lifetime]) -> _Call:
    required = tuple(parameter.name for parameter in law.signature if parameter.default is None)
    return _Call(law, required, tuple(parameter.name for parameter in law.signature[len(required) :]))


def _from_hazard_rate(rate: Term) -> Lifetime:
    earlier = fresh_symbol("u", rate)
    return Written(decay(apply("integral", substitute(rate, {TIME.name: earlier}), earlier, 0, TIME)))


LIFE_CALLS = {
    **{law.name: _call_of(law) for law in LAWS},
    Written.name: _Call(Written, ("f",)),
    "cdf": _Call(lambda f: Written(1 - f), ("f",)),
    "hazard_rate": _Call(_from_hazard_rate, ("f",)),
}


def lifetime(term: Term) -> Lifetime:
    """The law that a term such as `weibull(shape=2, scale=900)` names, or a survival function of t."""
    if term.op in LIFE_CALLS:
        return LIFE_CALLS[term.op].build(*_arguments(term))
    if term.op.isidentifier() and term.args and term.op not in SIGNATURES:
        raise InputError(f"there is no lifetime law named {term.op}", mend=did_you_mean(term.op, LIFE_CALLS))
    if TIME.name not in free_names(term):
        raise InputError(
            f"{term} is neither a lifetime law nor a survival function of t",
            mend="Write, for example, exponential(rate=1e-4), weibull(shape=2, scale=900) or 1/(1 + t)^2.",
        )
    return Written(term)


def _arguments(call: Term) -> list[Term]:
    law = LIFE_CALLS[call.op]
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
