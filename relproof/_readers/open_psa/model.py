"""Open-PSA files as systems, one for each top event."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from derivations.ranges import PROBABILITY
from derivations.requirements import Requirement, checked
from derivations.structures.components.common_cause import CommonCause, note_on, split
from derivations.structures.system import Component, Notation, System
from relproof._readers.open_psa.definitions import Definition, Definitions, unexpected
from relproof._readers.open_psa.document import Element, read_document
from relproof._readers.open_psa.expressions import Expressions
from relproof._readers.open_psa.gates import read_gates
from relproof._readers.open_psa.groups import Group, read_groups
from relproof._readers.open_psa.laws import DEVIATES
from relproof._readers.open_psa.schema import OTHER_LAYERS
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.terms import Term, postorder, symbol

_UNCONVERTED_UNITS = ("years", "years-1", "fit")
_MOST_NAMES_NOTED = 5
_NOTATION = Notation(
    'Give it a law, such as <exponential><float value="1e-4"/><system-mission-time/></exponential>',
    "A life needs <exponential>, <Weibull>, or another formula that never falls and tends to 1. "
    "The events of a common-cause group have none, since each takes only a part of that probability.",
    can_name_distributions=False,
)


def read_open_psa(
    texts: Mapping[str, str], top: str | None, symbolic: Collection[str], by_name: bool = False
) -> list[System]:
    definitions = Definitions([read_document(file, text) for file, text in texts.items()])
    if definitions.other_layers and top is None and not by_name:
        raise unexpected(definitions.other_layers[0], "a fault tree", ())
    events = _BasicEvents(definitions, symbolic)
    terms, unused = read_gates(definitions, events.terms)
    tops = [_chosen(definitions, top, ", ".join(texts))] if top is not None else unused
    if not tops:
        mend = "If another file holds the fault tree, give the files together."
        raise InputError("the model defines no gate", ", ".join(texts), mend)
    gates = {terms[gate.element]: gate for gate in reversed(definitions.by_kind["gate"])}
    systems = [_system(event, terms[event.element], gates, events) for event in tops]
    return [
        system._replace(choices=(*system.choices, *_omissions(system, definitions))) for system in systems
    ]


def _omissions(system: System, definitions: Definitions) -> Iterator[str]:
    """Notes on what the files lack, and on what they hold that was not read."""
    if undeclared := [event.name for event in definitions.undeclared if event.name in system.components]:
        yield (
            f"These events are not defined, and so have symbols such as q_{undeclared[0]} for their "
            f"probabilities: {_some(undeclared)}. If another file defines them, give the files together."
        )
    if layers := definitions.other_layers:
        names = [f"the {OTHER_LAYERS[one.tag]} {one.attributes.get('name', '')}".strip() for one in layers]
        yield f"The fault tree is analysed alone, without {_some(names)}."


def _some(names: Sequence[str]) -> str:
    shown = ", ".join(names[:_MOST_NAMES_NOTED])
    return f"{shown} and {len(names) - _MOST_NAMES_NOTED:,} more" if len(names) > _MOST_NAMES_NOTED else shown


class _BasicEvents:
    """The independent events, and what each basic event is in terms of them."""

    def __init__(self, definitions: Definitions, symbolic: Collection[str]) -> None:
        groups = read_groups(definitions)
        definitions.declare_the_rest()
        events = definitions.by_kind["basic-event"]
        roots = {root: event.scope for event in events for root in event.element.operands(0, 1)}
        roots |= {
            root: group.definition.scope for group in groups for root in (group.distribution, *group.factors)
        }
        self.expressions = Expressions(definitions, roots, symbolic)
        self.components = {event.name: self._component(event) for event in events}
        self.terms = {event.element: symbol(event.name) for event in events}
        self._sources: dict[str, Sequence[Element]] = {
            event.name: event.element.content() for event in events
        }
        self._group_notes: dict[str, str] = {}
        for group in groups:
            self._split(group)

    def _component(self, event: Definition) -> Component:
        component = Component(
            event.name, label=event.element.label(), place=event.element.place, notation=_NOTATION
        )
        if not (content := event.element.content()):
            return component
        probability = self._probability(content[0], event.name)
        if requirements := self.expressions.requirements(content[0]):
            component = component._replace(requirements=requirements)
        life = None if probability.is_number else self.expressions.lifetime(content[0])
        return component._replace(life=life) if life else component._replace(unreliability=probability)

    def _probability(self, expression: Element, name: str) -> Term:
        value = self.expressions.value(expression)
        if not (value.is_number and 0 <= value.value.numerator <= value.value.denominator):
            with located(expression.place):
                checked([Requirement(f"the probability of '{name}'", value, PROBABILITY)])
        return value

    def _split(self, group: Group) -> None:
        name, names = group.definition.name, tuple(member.name for member in group.members)
        factors = tuple(map(self.expressions.value, group.factors))
        cause = CommonCause(name, group.model, names, factors, group.definition.element.place)
        total = self._probability(group.distribution, name)
        sources = (group.distribution, *group.factors)
        requirements = tuple(each for source in sources for each in self.expressions.requirements(source))
        members = [
            self.components[member]._replace(unreliability=total, requirements=requirements)
            for member in names
        ]
        terms, events = split(cause, members)
        self.terms |= {member.element: terms[member.name] for member in group.members}
        self.components |= {event.name: event for event in events}
        self._sources |= dict.fromkeys(names, sources)
        self._group_notes |= dict.fromkeys(names, note_on(cause, members[0]))

    def notes(self, names: Collection[str]) -> tuple[str, ...]:
        """What was chosen on the user's behalf in reading these events."""
        parts = list(self.expressions.parts([root for name in names for root in self._sources.get(name, ())]))
        notes = list(dict.fromkeys(self._group_notes[name] for name in names if name in self._group_notes))
        if deviates := sorted({part.tag for part in parts} & DEVIATES.keys()):
            notes.append(f"Random deviates are taken at their means ({', '.join(deviates)}).")
        if "histogram" in deviates:
            notes.append(
                "A histogram's bins hold values, as the specification says; SCRAM reads them as weights."
            )
        if units := [
            unit for unit in _UNCONVERTED_UNITS if any(p.attributes.get("unit") == unit for p in parts)
        ]:
            notes.append(
                f"Values in {' and '.join(units)} are used as they stand, with no conversion to hours."
            )
        return tuple(notes)


def _chosen(definitions: Definitions, name: str, place: str) -> Definition:
    if found := definitions.find(name):
        return found[0]
    mend = did_you_mean(name, [gate.name for gate in definitions.by_kind["gate"]])
    raise InputError(f"the model has no event '{name}'", place, mend)


def _system(top: Definition, fails: Term, gates: Mapping[Term, Definition], events: _BasicEvents) -> System:
    parts = list(postorder(fails))
    components = {part.name: events.components[part.name] for part in parts if part.is_symbol}
    named = {part: top if part is fails else gates[part] for part in parts if part.args and part in gates}
    return System(
        top.name,
        fails,
        components,
        gates={part: gate.name for part, gate in named.items()},
        gate_labels={gate.name: label for gate in named.values() if (label := gate.element.label())},
        is_fault_tree=True,
        label=top.element.label(),
        choices=events.notes(components),
        place=top.element.place,
    )
