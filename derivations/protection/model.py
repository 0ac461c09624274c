"""A protected object: for each kind of attack, the subsystem that parries it and how that is tested."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from derivations.lifetimes.laws import Exponential
from derivations.lifetimes.lifetime import Lifetime
from derivations.lifetimes.reading import LIFE_CALLS, lifetime
from derivations.protection.lives import false_trips, hidden_failures
from derivations.structures.system import TIME, System
from derivations.validation import checked_lifetime, require_new, require_non_negative
from symbolic.errors import InputError
from symbolic.evaluation.exact import exact_value
from symbolic.language.domains import Domain
from symbolic.language.terms import ONE, ZERO, Term, free_names, number

# A fixed time, or the law of a random one.
Duration = Term | Lifetime

ATTACK_KEYS = ("attack_rate", "attack_time")
DURATION_KEYS = ("parry_time", "restart_time", "repair_time")
KEYS = (*ATTACK_KEYS, "test_interval", "test_duration", *DURATION_KEYS)


class Subsystem(NamedTuple):
    system: System
    attack: Lifetime  # the time from the start of a cycle to this kind of attack
    test_interval: Term
    test_duration: Term = ZERO
    parry_time: Duration = ZERO
    restart_time: Duration = ZERO
    repair_time: Duration = ZERO

    @property
    def test_period(self) -> Term:
        return self.test_interval + self.test_duration


class Protection(NamedTuple):
    name: str
    subsystems: tuple[Subsystem, ...]


def read_value(key: str, value: Term, domain: Domain) -> Duration:
    """What is given under one of `KEYS`, once it is known to make sense there."""
    if key == "attack_time" or (key in DURATION_KEYS and value.op in LIFE_CALLS):
        return _law(value, domain)
    if value.op in LIFE_CALLS or TIME.name in free_names(value):
        mend = 'A random time is written as a law, such as "exponential(mean=12)".' * (key in DURATION_KEYS)
        raise InputError(f"the {key.replace('_', ' ')} must be a constant", mend=mend)
    require_non_negative(value, f"the {key.replace('_', ' ')}", domain)
    value = value if (exact := exact_value(value)) is None else number(exact)
    if value is ZERO and key in ("attack_rate", "test_interval"):
        raise InputError(f"the {key.replace('_', ' ')} must be positive")
    return Exponential(value) if key == "attack_rate" else value


def subsystem(system: System, values: Mapping[str, Duration]) -> Subsystem:
    """From what `read_value` gave for each key."""
    attacks = [values[key] for key in ATTACK_KEYS if key in values]
    if len(attacks) != 1 or "test_interval" not in values:
        raise InputError("a subsystem needs its test_interval, and either an attack_rate or an attack_time")
    attack, interval, duration = attacks[0], values["test_interval"], values.get("test_duration", ZERO)
    assert isinstance(attack, Lifetime) and isinstance(interval, Term) and isinstance(duration, Term)
    system = hidden_failures(system)
    false_trips(system)  # so that a faulty trip logic is reported with the rest of the input
    durations = (values.get(key, ZERO) for key in DURATION_KEYS)
    return Subsystem(system, attack, interval, duration, *durations)


def as_written(value: Duration) -> Term:
    """The term that `read_value` reads as this."""
    return value if isinstance(value, Term) else value.term


def _law(written: Term, domain: Domain) -> Lifetime:
    if written.op == Exponential.name and len(written.args) == 1:
        (argument,) = written.args
        if argument.op != "=":
            mend = f"Write exponential(mean={argument}) or exponential(rate={argument})."
            raise InputError(f"{argument} could be the mean of this time or its rate", mend=mend)
        if argument.args[0].name == "mean":
            require_non_negative(argument.args[1], "a mean time", domain)
            if exact_value(argument.args[1]) == 0:
                raise InputError("the mean of an exponential time must be positive")
            return Exponential(1 / argument.args[1])
    require_new(law := checked_lifetime(lifetime(written), domain))
    if law.survival is ONE:
        raise InputError("under this law the time never ends")
    return law
