"""Everything about one system, as exhibits."""

from collections.abc import Callable, Collection, Iterable
from functools import partial
from math import inf
from typing import NamedTuple

from derivations.exhibits import Exhibit, Paragraph, Section
from derivations.structures import describe_chances as chances
from derivations.structures import describe_logic as logic
from derivations.structures.describe_chances import Setting
from derivations.structures.system import System
from symbolic.errors import InputError, LimitError, located
from symbolic.language.domains import Domain
from symbolic.language.terms import Term


class _Part(NamedTuple):
    exhibits: Callable[[Setting], Iterable[Exhibit]]
    most_components: float  # up to which it is shown without being asked for


def _of_system(exhibits: Callable[[System], Iterable[Exhibit]], setting: Setting) -> Iterable[Exhibit]:
    return exhibits(setting.system)


PARTS = {
    "structure": _Part(partial(_of_system, logic.structure), inf),
    "drawing": _Part(partial(_of_system, logic.drawing), 60),
    "components": _Part(partial(_of_system, logic.components), 60),
    "cut_sets": _Part(partial(_of_system, logic.minimal_sets), 60),
    "orthogonal_dnf": _Part(partial(_of_system, logic.orthogonal_dnf), 8),
    "reliability": _Part(chances.probability, 60),
    "polynomial": _Part(chances.polynomial, 60),
    "signature": _Part(chances.signature, 20),
    "survival_signature": _Part(chances.survival_signature, 0),
    "life": _Part(chances.life, 20),
    "importance": _Part(chances.importance, 20),
}


def describe(
    system: System,
    digits: int = 15,
    parts: Collection[str] | None = None,
    time: Term | None = None,
    domain: Domain | None = None,
) -> Section:
    """The named `parts`, or else those that the system has and that are cheap for its size."""
    setting = Setting(system, digits, time, domain or {})
    exhibits: list[Exhibit] = []
    if parts is not None:
        with located(system.place):
            exhibits += (exhibit for name in parts for exhibit in PARTS[name].exhibits(setting))
    else:
        cheap = [name for name, part in PARTS.items() if len(system.components) <= part.most_components]
        if any(part.type for part in system.components.values()) and "signature" in cheap:
            cheap.insert(cheap.index("signature") + 1, "survival_signature")
        exhibits += (exhibit for name in cheap for exhibit in _if_it_has(name, setting))
        if left_out := [
            name for name in ("cut_sets", "reliability", "life", "importance") if name not in cheap
        ]:
            exhibits.append(
                Paragraph(
                    f"For a system of this size, these parts are shown on request: {', '.join(left_out)}."
                )
            )
    return Section(system.label or f"The system {system.name}", tuple(exhibits))


def _if_it_has(name: str, setting: Setting) -> list[Exhibit]:
    try:
        return list(PARTS[name].exhibits(setting))
    except InputError:
        return []  # such as the signature of a structure that is not monotone
    except LimitError as error:
        return [Paragraph(f"The part '{name}' is left out: {error.cause}.", is_warning=True)]
