"""Components' data from Python, under the keys of a study file."""

from collections.abc import Collection, Mapping
from typing import Any, TypeAlias

from derivations.structures.components import data
from derivations.structures.logic.building import component, with_components
from derivations.structures.system import Component, System
from derivations.study.synonyms import CONSTANTS
from relproof._api.conversion import Formula, as_dict, to_probability, to_term
from relproof._api.symbols import key_name
from symbolic.errors import InputError, did_you_mean, located

Data: TypeAlias = Mapping[str, Formula]
# By the components' names, or by their SymPy symbols.
DataByComponent: TypeAlias = Mapping[Any, Data]

_PROBABILITY_KEYS = ("reliability", "unreliability", "exposure")


def with_data(
    system: System, components: DataByComponent | None, defaults: Data | None, symbols: Collection[str]
) -> System:
    """`symbols` are the names of the caller's SymPy symbols."""
    parts_like_constants = [name for name in CONSTANTS if name in system.components]
    with located("defaults"):
        shared = _component({} if defaults is None else defaults, symbols, parts_like_constants)
    parts = {name: data.over(shared._replace(name=name), own) for name, own in system.components.items()}
    for key, given in as_dict(components, "components").items():
        name = component(system, key_name(key)).name
        with located(f"the component {name}"):
            parts[name] = data.over(parts[name], _component(given, symbols, parts_like_constants))
    return with_components(system, parts.values())


def _component(given: Data, symbols: Collection[str], components: Collection[str]) -> Component:
    if not isinstance(given, Mapping):
        raise InputError(
            f"{given!r} does not say what it is", mend='Write, for example, {"reliability": 0.9}.'
        )
    for keys in (data.FAILURE_KEYS, data.FALSE_TRIP_KEYS):
        if len(present := [key for key in keys if key in given]) > 1:
            raise InputError(f"'{present[0]}' and '{present[1]}' exclude each other", mend="Keep one.")
    part = Component("")
    for key, value in given.items():
        if key in data.TEXT_KEYS:
            part = data.with_text(part, key, str(value))
        elif key in data.FORMULA_KEYS:
            convert = to_probability if key in _PROBABILITY_KEYS else to_term
            part = data.with_formula(part, key, convert(value, symbols, components), {})
        else:
            raise InputError(
                f"unknown key {key!r}", mend=did_you_mean(str(key), data.FORMULA_KEYS + data.TEXT_KEYS)
            )
    return part
