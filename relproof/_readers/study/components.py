"""The data of a system's components: `defaults`, then `groups`, then `components`, each over the last."""

from derivations.lifetimes.reading import LIFE_CALLS
from derivations.structures.components import data
from derivations.structures.components.common_cause import MODELS, SPLITS, CommonCause, with_common_causes
from derivations.structures.logic.building import component, with_components
from derivations.structures.system import TIME, Component, System
from derivations.study.catalogue import quantities
from derivations.survivability.exposure import exposures
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from symbolic.errors import located
from symbolic.language.tokens import normal_name

KEYS = ("defaults", "groups", "components", "common_causes")
_DATA_KEYS = (*data.FORMULA_KEYS, *data.TEXT_KEYS)


def with_data(system: System, entry: Cursor, context: Context) -> System:
    defaults = _data(entry["defaults"], context) if "defaults" in entry else Component("", place=entry.place)
    parts = {name: data.over(defaults._replace(name=name), own) for name, own in system.components.items()}
    grouped: dict[str, str] = {}
    for group, table in _tables(entry, "groups"):
        members = table.only("members", *_DATA_KEYS)["members"].several()
        shared = _data(table.without("members"), context, len(members) or 1)
        for member in members:
            name = _known(system, written_name(member), member)
            if name in grouped:
                raise member.error(f"{name} is already in the group {grouped[name]}", "Keep it in one group.")
            grouped[name] = group
            parts[name] = data.over(parts[name], shared._replace(type=shared.type or group))
    for key, table in _tables(entry, "components"):
        name = _known(system, key, table)
        parts[name] = data.over(parts[name], _data(table, context))
    causes = [_common_cause(system, *item, context) for item in _tables(entry, "common_causes")]
    system = with_components(system, parts.values())
    if any(part.exposure for part in parts.values()):
        with located(entry.place):
            exposures(system)
    return with_common_causes(system, causes)


def written_name(entry: Cursor) -> str:
    """A network's nodes are often numbered, so a whole number may serve as a name."""
    return normal_name(entry.text()) if entry.is_text else str(entry.integer(0, 10**9))


def _tables(entry: Cursor, key: str) -> list[tuple[str, Cursor]]:
    return entry[key].items() if key in entry else []


def _known(system: System, name: str, where: Cursor) -> str:
    with located(where.place):
        return component(system, name if name in system.components else normal_name(name)).name


def _data(table: Cursor, context: Context, sharers: int = 1) -> Component:
    if not table.is_table:
        raise table.error(
            "expected a table that says what the value is",
            "Write { reliability = ... }, { unreliability = ... }, { rate = ... } or { life = ... }.",
        )
    table.only(*_DATA_KEYS)
    table.one_of(*data.FAILURE_KEYS, required=False)
    table.one_of(*data.FALSE_TRIP_KEYS, required=False)
    part = Component("", place=table.place)
    for key, entry in table.items():
        if key in data.TEXT_KEYS:
            part = data.with_text(part, key, entry.text() if key == "label" else written_name(entry))
            continue
        value = context.value(entry, TIME.name, calls=_laws(entry, context) if key.endswith("life") else ())
        with located(entry.place):
            part = data.with_formula(part, key, value, context.scope.domain, sharers)
    return part


def _laws(life: Cursor, context: Context) -> list[str]:
    """The laws, and the outermost call unless the study defines it: it may be a law that is misspelt."""
    outermost = life.formula(context.names.reader(TIME.name)).op
    return [*LIFE_CALLS, *[outermost] * (outermost not in {*quantities(), *context.names.declared})]


def _common_cause(system: System, name: str, table: Cursor, context: Context) -> CommonCause:
    table.only("model", "members", "factors", "split")
    return CommonCause(
        name,
        table["model"].choice(MODELS),
        tuple(_known(system, written_name(member), member) for member in table["members"].several()),
        tuple(context.probability(factor) for factor in table["factors"].several()),
        table.place,
        table["split"].choice(SPLITS) if "split" in table else None,
    )
