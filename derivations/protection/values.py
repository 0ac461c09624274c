"""A protection with values for its symbols."""

from collections.abc import Mapping

from derivations.lifetimes.lifetime import Lifetime
from derivations.protection.model import (
    DURATION_KEYS,
    Protection,
    Subsystem,
    as_written,
    read_value,
    subsystem,
)
from derivations.structures.components.values import with_values as system_with_values
from symbolic.language.terms import Term, substitute


def with_values(protection: Protection, values: Mapping[str, Term]) -> Protection:
    """Everything is read again, since a value may be one that its place does not allow."""
    return protection._replace(subsystems=tuple(_subsystem(part, values) for part in protection.subsystems))


def _subsystem(part: Subsystem, values: Mapping[str, Term]) -> Subsystem:
    given = {"attack_time": part.attack}
    given |= {key: getattr(part, key) for key in ("test_interval", "test_duration", *DURATION_KEYS)}
    read = {key: read_value(key, _written(value, values), {}) for key, value in given.items()}
    return subsystem(system_with_values(part.system, values), read)


def _written(value: Term | Lifetime, values: Mapping[str, Term]) -> Term:
    return substitute(as_written(value), values)
