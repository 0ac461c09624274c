"""A protection with values for its symbols."""

from collections.abc import Mapping

from derivations.protection.model import (
    DURATION_KEYS,
    Protection,
    Subsystem,
    as_written,
    read_value,
    subsystem,
)
from derivations.structures.components.data import with_formula
from derivations.structures.system import Component, Lifetime
from symbolic.language.terms import Term, substitute


def with_values(protection: Protection, values: Mapping[str, Term]) -> Protection:
    """Everything is read again, since a value may be one that its place does not allow."""
    return protection._replace(subsystems=tuple(_subsystem(part, values) for part in protection.subsystems))


def _subsystem(part: Subsystem, values: Mapping[str, Term]) -> Subsystem:
    given = {"attack_time": part.attack}
    given |= {key: getattr(part, key) for key in ("test_interval", "test_duration", *DURATION_KEYS)}
    components = {name: _component(component, values) for name, component in part.system.components.items()}
    read = {key: read_value(key, _written(value, values), {}) for key, value in given.items()}
    return subsystem(part.system._replace(components=components), read)


def _component(component: Component, values: Mapping[str, Term]) -> Component:
    for key, life in (("life", component.life), ("false_life", component.false_life)):
        if life:
            component = with_formula(component, key, _written(life, values), {})
    return component


def _written(value: Term | Lifetime, values: Mapping[str, Term]) -> Term:
    if isinstance(value, Term):
        return substitute(value, values)
    parameters = {name: substitute(parameter, values) for name, parameter in value.parameters.items()}
    return as_written(Lifetime(value.law, parameters, substitute(value.survival, values)))
