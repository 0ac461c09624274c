"""Common-cause groups, as the format writes them."""

from typing import NamedTuple

from derivations.structures.components.common_cause import factor_levels
from relproof._readers.open_psa.definitions import Definition, Definitions, unexpected
from relproof._readers.open_psa.document import Element
from symbolic.errors import located

_PARTS = {"members": "members", "distribution": "distribution", "factors": "factors", "factor": "factors"}


class Group(NamedTuple):
    definition: Definition
    model: str
    members: list[Definition]
    distribution: Element
    factors: list[Element]  # their expressions, by rising level


def read_groups(definitions: Definitions) -> list[Group]:
    """The groups. Each defines its members as basic events, unless they are declared with no expression."""
    groups: list[Group] = []
    grouped: set[Element] = set()
    for definition in definitions.by_kind["CCF-group"]:
        parts = _parts(definition.element)
        members = [
            _member(definitions, definition, element, grouped) for element in parts["members"].operands()
        ]
        model = definition.element.attribute("model")
        with located(definition.element.place):
            levels = factor_levels(model, len(members))
        factors = [parts["factors"]] if parts["factors"].tag == "factor" else parts["factors"].operands()
        groups.append(
            Group(
                definition, model, members, parts["distribution"].operands(1)[0], _by_level(factors, levels)
            )
        )
    return groups


def _parts(group: Element) -> dict[str, Element]:
    parts: dict[str, Element] = {}
    for child in group.content():
        if child.tag not in _PARTS:
            raise unexpected(child, "<members>, <distribution> or <factors>", _PARTS)
        if parts.setdefault(_PARTS[child.tag], child) is not child:
            raise child.error(f"a common-cause group takes only one <{_PARTS[child.tag]}>")
    if missing := [part for part in _PARTS.values() if part not in parts]:
        raise group.error(f"the common-cause group has no <{missing[0]}>")
    return parts


def _member(
    definitions: Definitions, group: Definition, element: Element, grouped: set[Element]
) -> Definition:
    if element.tag != "basic-event":
        raise unexpected(element, "<basic-event>", ())
    name = element.attribute("name")
    declared = [
        found
        for found in definitions.find(name, group.scope)
        if found.kind == "basic-event"
        and not found.element.content()
        and (group.is_public or not found.is_public)
    ]
    member = (
        declared[0] if declared else definitions.define("basic-event", element, group.scope, group.is_public)
    )
    if member.element in grouped:
        raise element.error(f"'{name}' is already a member of a common-cause group")
    grouped.add(member.element)
    return member


def _by_level(factors: list[Element], levels: range) -> list[Element]:
    """A factor with no level follows the one before it."""
    found: dict[int, Element] = {}
    level = levels.start - 1
    for factor in factors:
        if factor.tag != "factor":
            raise unexpected(factor, "<factor>", ())
        level = factor.whole_number("level") if "level" in factor.attributes else level + 1
        if level not in levels:
            allowed = (
                f"levels {levels.start} to {levels[-1]}" if len(levels) > 1 else f"level {levels.start} only"
            )
            raise factor.error(f"this is a factor for level {level}, and the group has factors for {allowed}")
        if found.setdefault(level, factor) is not factor:
            raise factor.error(f"level {level} is given two factors")
    if missing := [level for level in range(levels.start, max(found)) if level not in found]:
        raise factors[0].error(f"the factor for level {missing[0]} is missing")
    return [found[level].operands(1)[0] for level in sorted(found)]
