"""A Galileo file as a system."""

import re
from collections.abc import Collection

from derivations.structures.system import TIME, System
from relproof._readers.galileo.events import read_event
from relproof._readers.galileo.statements import VOTING, Statement, statements
from relproof._readers.ordering import operands_first
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.terms import FALSE, TRUE, Term, apply, join, postorder, symbol


def read_galileo(file: str, text: str, top: str | None, symbolic: Collection[str]) -> System:
    found = list(statements(file, text))
    parameters = _parameters(found, symbolic)
    elements = _elements(found)
    events = {name: read_event(one, parameters) for name, one in elements.items() if one.kind == "event"}
    inputs = {
        name: [_defined(child, elements, one.place) for child in one.words[1:]]
        for name, one in elements.items()
        if one.kind == "gate"
    }
    terms = {name: symbol(name) for name in events}
    for name in operands_first(inputs, lambda name: (name, elements[name].place)):
        if name in inputs:
            with located(elements[name].place):
                terms[name] = _gate(name, elements[name].words[0], [terms[child] for child in inputs[name]])
    top = _top_event(file, found, elements, top)
    gates = {terms[name]: name for name in [*reversed(inputs), top]}
    parts = list(postorder(terms[top]))
    used = [events[part.name] for part in parts if part.is_symbol]
    return System(
        top,
        terms[top],
        {component.name: component for component, _ in used},
        gates={part: gates[part] for part in parts if part.args},
        is_fault_tree=True,
        choices=tuple(dict.fromkeys(note for _, notes in used for note in notes)),
        place=elements[top].place,
    )


def _parameters(found: list[Statement], symbolic: Collection[str]) -> Collection[str]:
    """They have no values, and so are always symbols."""
    places = {one.name: one.place for one in found if one.kind == "param"}
    if TIME.name in places:
        raise InputError("a parameter cannot be named t, which is the time", places[TIME.name], "Rename it.")
    if unknown := [name for name in symbolic if name != "*" and name not in places]:
        raise InputError(f"the model has no parameter '{unknown[0]}'", mend=did_you_mean(unknown[0], places))
    return places


def _elements(found: list[Statement]) -> dict[str, Statement]:
    elements: dict[str, Statement] = {}
    for one in found:
        if one.kind in ("gate", "event") and (earlier := elements.setdefault(one.name, one)) is not one:
            mend = f"The other definition is at {earlier.place}."
            raise InputError(f"'{one.name}' is defined twice", one.place, mend)
    return elements


def _top_event(file: str, found: list[Statement], elements: Collection[str], chosen: str | None) -> str:
    declared = [one for one in found if one.kind == "toplevel"]
    if len(declared) > 1:
        raise InputError("toplevel is given twice", declared[1].place)
    if chosen is not None:
        return _defined(chosen, elements, file)
    if not declared:
        raise InputError("no top event is named", file, 'Add a line such as toplevel "System";')
    return _defined(declared[0].name, elements, declared[0].place)


def _defined(name: str, elements: Collection[str], place: str) -> str:
    if name not in elements:
        raise InputError(f"the event '{name}' is not defined", place, did_you_mean(name, elements))
    return name


def _gate(name: str, kind: str, inputs: list[Term]) -> Term:
    voting = re.fullmatch(VOTING, kind.lower())
    if not voting and kind.lower() not in ("and", "or"):
        raise InputError(f"'{name}' has the unknown type '{kind}'", mend="Write and, or, vot2 or 2of3.")
    if not inputs:
        raise InputError(f"the gate '{name}' has no input")
    if not voting:
        return join("&", inputs, TRUE) if kind.lower() == "and" else join("|", inputs, FALSE)
    least = int(voting[1] or voting[2])
    if int(voting[3] or len(inputs)) != len(inputs) or not 1 <= least <= len(inputs):
        raise InputError(f"'{name}' is a {kind} gate, but it has {len(inputs)} inputs")
    return apply("atleast", least, *inputs)
