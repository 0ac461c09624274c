"""One cause that fails every component of a safety function at once."""

from derivations.lifetimes.laws import Exponential
from derivations.lifetimes.lifetime import Lifetime, Written
from derivations.protection.lives import can_fail, hidden_failures, lives_of
from derivations.structures.probability.expansion import linear, linear_term
from derivations.structures.probability.life import constant_rates
from derivations.structures.system import Component, System
from symbolic.errors import InputError
from symbolic.language.terms import ZERO, Term, apply, fresh_symbol, join, symbol


def with_beta_factor(system: System, beta: Term) -> System:
    """The common cause takes this part of the least failure rate among the components."""
    if beta is ZERO or not can_fail(system := hidden_failures(system)):
        return system
    lives = lives_of(system)
    common: Lifetime
    alone: dict[str, Lifetime]
    if (rates := constant_rates(system.components.values())) is not None:
        least = _least(list(rates.values()))
        common = Exponential(beta * least)
        alone = {name: Exponential(linear_term(linear(rate - beta * least))) for name, rate in rates.items()}
    elif len({life.survival for life in lives.values()}) == 1:
        life = next(iter(lives.values()))
        common, alone = _thinned(life, beta), dict.fromkeys(lives, _thinned(life, 1 - beta))
    else:
        mend = "Name the components that share a cause, under the system's common_causes."
        raise InputError("a β-factor needs lifetimes that are all exponential, or all the same", mend=mend)
    cause = fresh_symbol("common", *map(symbol, lives))
    parts = {name: part._replace(life=alone[name]) for name, part in system.components.items()}
    parts[cause.name] = Component(cause.name, life=common)
    return System(system.name, apply("|", system.fails, cause), parts, place=system.place)


def _least(rates: list[Term]) -> Term:
    if all(rate.is_number for rate in rates):
        return min(rates, key=lambda rate: rate.value)
    return join("min", dict.fromkeys(rates), ZERO)


def _thinned(life: Lifetime, share: Term) -> Lifetime:
    """With the share inside the exponent, where there is one, since the integrals over it need that form."""
    if life.survival.op == "exp":
        return Written(apply("exp", share * life.survival.args[0]))
    return life.thinned(share)
