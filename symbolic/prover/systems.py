"""Putting a claim's systems into its certificate, so that their quantities need not be taken on trust."""

from collections.abc import Iterator, Sequence
from typing import Any

from symbolic.checker.quantities import confirm_all
from symbolic.checker.statements import Entry, Wording
from symbolic.checker.verified import Structure
from symbolic.errors import RelproofError
from symbolic.language.terms import Term, free_names, postorder
from symbolic.prover.claims import Definition
from symbolic.text import Text
from symbolic.work import Meter, OverBudget, metered

MOST_COMPONENTS, LONGEST_STRUCTURE = 200, 20_000
# Within the checker's own budget, which must also pay for the proof.
UNITS_FOR_ONE, _UNITS_FOR_ALL = 1_500_000, 4_000_000
_NO_CLOCK = float("inf")


def as_field(definition: Definition) -> dict[str, Any]:
    call, formula = str(definition.call), str(definition.formula)
    return {"call": call, "formula": formula, "rests_on": list(definition.rests_on)}


def with_systems(entry: Entry, definitions: Sequence[Definition]) -> tuple[Entry, list[Text]]:
    """The entry with each definition marked that the checker can confirm, and a note on each other one."""
    fields = {definition.call: as_field(definition) for definition in definitions}
    systems: dict[str, dict[str, Any]] = {}
    notes: list[Text] = []
    units_left = _UNITS_FOR_ALL
    for definition in definitions:
        if definition.system is None:
            continue
        call, meter = definition.call, Meter(min(UNITS_FOR_ONE, units_left), _NO_CLOCK)
        name = (call.args[0] if call.args else call).name
        needed = {
            inner.call: as_field(inner) for inner in definition.of_arguments if inner.call not in fields
        }
        try:
            with metered(meter):
                system = _as_system(definition.system)
                marked = {**fields[call], "confirmed": True}
                others = [{**field, "confirmed": False} for key, field in fields.items() if key is not call]
                trial = {
                    **entry,
                    "definitions": [marked, *others, *needed.values()],
                    "systems": {name: system},
                }
                confirm_all(trial, Wording(trial))
        except (OverBudget, RecursionError):
            notes.append(_on_trust(call, "it is past the size up to which the checker confirms it"))
        except RelproofError:
            notes.append(_on_trust(call, "the checker could not confirm it from the structure function"))
        else:
            fields |= {call: marked, **needed}
            systems[name] = systems.get(name, {}) | system
        units_left -= meter.spent
    return {**entry, "definitions": list(fields.values()), **({"systems": systems} if systems else {})}, notes


def _on_trust(call: Term, reason: str) -> Text:
    return ("The formula for ", call, f" is a definition, taken on trust: {reason}.")


def _as_system(structure: Structure) -> dict[str, Any]:
    system: dict[str, Any] = {}
    for key, term in _functions(structure):
        if len(free_names(term)) > MOST_COMPONENTS or _written_size(term) > LONGEST_STRUCTURE:
            raise OverBudget
        system[key] = str(term)
    if structure.components:
        system["components"] = {name: str(chance) for name, chance in structure.components.items()}
    return system


def _functions(structure: Structure) -> Iterator[tuple[str, Term]]:
    yield "works", structure.works
    if structure.trips is not None:
        yield "trips", structure.trips


def _written_size(root: Term) -> int:
    sizes: dict[Term, int] = {}
    for term in postorder(root):
        sizes[term] = 1 + sum(sizes[arg] for arg in term.args)
    return sizes[root]
