"""Everything about one system, as exhibits."""

from collections.abc import Callable, Collection, Iterable, Iterator
from math import inf
from typing import NamedTuple

from derivations.exhibits import Exhibit, Paragraph, Section
from derivations.structures.description import logic, probability
from derivations.structures.description.setting import Setting
from derivations.structures.system import System
from symbolic.errors import InputError, LimitError
from symbolic.language.domains import Domain
from symbolic.language.terms import Term


class _Part(NamedTuple):
    exhibits: Callable[[Setting], Iterable[Exhibit]]
    most_components: float  # up to which it is shown without being asked for


PARTS = {
    "structure": _Part(logic.structure, inf),
    "drawing": _Part(logic.drawing, 60),
    "components": _Part(logic.components, 60),
    "cut_sets": _Part(logic.sets, 2_000),
    "orthogonal_dnf": _Part(lambda setting: logic.orthogonal_dnf(setting.system), 8),
    "reliability": _Part(probability.reliability, 2_000),
    "polynomial": _Part(probability.polynomial, 100),
    "signature": _Part(probability.signature, 20),
    "survival_signature": _Part(probability.survival_signature, 20),
    "life": _Part(probability.life, 20),
    "importance": _Part(probability.importance, 20),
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
    if time is not None:
        setting.chances()  # data that are wrong at this time are an error, and no reason to skip a part
    if parts is None:
        exhibits = tuple(_cheap_exhibits(setting))
    else:
        exhibits = tuple(exhibit for name in parts for exhibit in PARTS[name].exhibits(setting))
    return Section(system.label or f"The system {system.name}", exhibits)


def _cheap_exhibits(setting: Setting) -> Iterator[Exhibit]:
    system = setting.system
    if setting.small_diagram is None:
        size = f"{len(system.components):,} components and a large decision diagram"
        yield Paragraph(f"The system has {size}, so its parts are shown only on request.")
        yield from map(Paragraph, system.notes)
        return
    cheap = [name for name, part in PARTS.items() if len(system.components) <= part.most_components]
    if not any(part.type for part in system.components.values()):
        cheap = [name for name in cheap if name != "survival_signature"]
    if not any(part.life for part in system.components.values()):
        shown = [name for name in cheap if name != "life"]
    else:
        shown = cheap
    for name in shown:
        yield from _if_it_has(name, setting)
    if left_out := [name for name in ("cut_sets", "reliability", "life", "importance") if name not in cheap]:
        yield Paragraph(f"At this size, these parts are shown only on request: {', '.join(left_out)}.")


def _if_it_has(name: str, setting: Setting) -> list[Exhibit]:
    try:
        return list(PARTS[name].exhibits(setting))
    except InputError:
        return []  # such as the signature of a structure that is not monotone
    except LimitError as error:
        return [Paragraph(f"The part '{name}' is left out: {error.cause}.", is_warning=True)]
