"""Gates and their nested formulas, as Boolean terms."""

from collections.abc import Callable
from functools import reduce

from relproof._readers.open_psa.definitions import Definition, Definitions, unexpected
from relproof._readers.open_psa.document import Element
from relproof._readers.open_psa.schema import EVENT_KINDS
from relproof._readers.ordering import operands_first
from symbolic.language.terms import FALSE, TRUE, Term, apply, join

_REFERENCES = frozenset({"event", *EVENT_KINDS})
_OPERAND_COUNTS = {"define-gate": (1,), "not": (1,), "imply": (2,), "constant": (0,)}


def _at_least(element: Element, terms: list[Term]) -> Term:
    least = element.whole_number("min")
    if least > len(terms):
        raise element.error(f"<{element.tag}> asks for {least} of only {len(terms)} operands")
    return apply("atleast", least, *terms) if least else TRUE


def _cardinality(element: Element, terms: list[Term]) -> Term:
    enough, most = _at_least(element, terms), element.whole_number("max")
    if most < element.whole_number("min"):
        raise element.error("<cardinality> has its max below its min")
    if most >= len(terms):
        return enough
    not_too_many = apply("~", apply("atleast", most + 1, *terms))
    return not_too_many if enough is TRUE else apply("&", enough, not_too_many)


_CONNECTIVES: dict[str, Callable[[Element, list[Term]], Term]] = {
    "and": lambda _, terms: join("&", terms, TRUE),
    "or": lambda _, terms: join("|", terms, FALSE),
    "not": lambda _, terms: apply("~", *terms),
    "nand": lambda _, terms: apply("~", join("&", terms, TRUE)),
    "nor": lambda _, terms: apply("~", join("|", terms, FALSE)),
    "xor": lambda _, terms: reduce(lambda a, b: apply("xor", a, b), terms),
    "iff": lambda _, terms: reduce(lambda a, b: apply("~", apply("xor", a, b)), terms),
    "imply": lambda _, terms: apply("|", apply("~", terms[0]), terms[1]),
    "atleast": _at_least,
    "cardinality": _cardinality,
    "constant": lambda element, _: TRUE if element.truth_value() else FALSE,
}


def read_gates(
    definitions: Definitions, basic_events: dict[Element, Term]
) -> tuple[dict[Element, Term], list[Definition]]:
    """The term of every event's definition, and the gates that no other gate uses."""
    terms = basic_events | {
        event.element: _house_value(event.element) for event in definitions.by_kind["house-event"]
    }
    names = {gate.element: gate.name for gate in definitions.by_kind["gate"]}
    operands = _operands(definitions)
    inner = {element: [part for part in parts if part not in terms] for element, parts in operands.items()}
    for element in operands_first(inner, lambda gate: (names[gate], gate.place) if gate in names else None):
        parts = [terms[part] for part in operands[element]]
        terms[element] = parts[0] if element in names else _CONNECTIVES[element.tag](element, parts)
    used = {part for parts in inner.values() for part in parts}
    return terms, [gate for gate in definitions.by_kind["gate"] if gate.element not in used]


def _operands(definitions: Definitions) -> dict[Element, list[Element]]:
    """What each gate and connective is made of, with definitions in place of references."""
    operands: dict[Element, list[Element]] = {}
    for gate in definitions.by_kind["gate"]:
        pending = [gate.element]
        while pending:
            element = pending.pop()
            parts = operands[element] = []
            for child in element.operands(*_OPERAND_COUNTS.get(element.tag, ())):
                if child.tag in _REFERENCES:
                    parts.append(definitions.resolve(child, gate.scope).element)
                elif child.tag in _CONNECTIVES:
                    parts.append(child)
                    pending.append(child)
                else:
                    raise unexpected(child, "an event or a static gate", [*_REFERENCES, *_CONNECTIVES])
    return operands


def _house_value(definition: Element) -> Term:
    for child in definition.operands(0, 1):
        if child.tag not in ("constant", "bool"):
            raise unexpected(child, '<constant value="true"/> or "false"', ())
        if child.truth_value():
            return TRUE
    return FALSE
