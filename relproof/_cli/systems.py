"""The systems in the files on a command line: a study, a Galileo file, or Open-PSA files."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, NamedTuple

from derivations.structures.system import System
from relproof._readers.models import is_model, is_open_psa, models_in, read_texts
from symbolic.errors import InputError, did_you_mean

if TYPE_CHECKING:
    from derivations.study.names import Names


class Source(NamedTuple):
    systems: list[System]
    names: Names | None  # a study's
    is_open_psa: bool


def read_systems(paths: Sequence[str], top: str | None, symbolic: Collection[str] = ()) -> Source:
    first = paths[0]
    if len(paths) > 1 or not first.lower().endswith(".toml"):
        texts = read_texts(paths)
        if len(paths) > 1 or is_model(first, texts[first]):
            return Source(models_in(texts, top, symbolic), None, is_open_psa(first, texts[first]))
    if symbolic:
        raise InputError("a study declares its symbols itself", "--symbolic", "List them under [symbols].")
    from relproof._readers.study.declarations import read_names

    names = read_names(first)
    if not names.systems:
        raise InputError("this study has no system", first, 'Add one: [systems.NAME] works = "a | b".')
    if top is not None and top not in names.systems:
        raise InputError(f"there is no system named {top}", first, did_you_mean(top, names.systems))
    return Source(list(names.systems.values()) if top is None else [names.systems[top]], names, False)


def only_system(systems: Sequence[System], taker: str) -> System:
    if len(systems) > 1:
        mend = f"Choose one with --top: {', '.join(system.name for system in systems[:20])}."
        raise InputError(f"{taker} takes one system, and there are {len(systems)}", mend=mend)
    return systems[0]
