"""The systems that `analyze` is pointed at, with their time and the values of their symbols."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from derivations.structures.failure_data import failure_chance
from derivations.structures.system import TIME, Component, Lifetime, System
from relproof._cli.options import formula, values
from relproof._readers.models import DEFAULT_MISSION_TIME, is_model_file, read_models
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.terms import Term, free_names, number, substitute

if TYPE_CHECKING:
    from derivations.study.names import Names
    from symbolic.language.domains import Domain


class Subject(NamedTuple):
    systems: list[System]
    time: Term | None
    domain: Domain
    is_open_psa: bool


def read_subject(arguments: Namespace) -> Subject:
    paths, names = arguments.models, None
    symbolic = [name.strip() for listed in arguments.symbolic for name in listed.split(",")]
    is_study = len(paths) == 1 and not is_model_file(paths[0]) and not _looks_like_a_tree(paths[0])
    if is_study:
        if symbolic:
            raise InputError(
                "a study declares its symbols itself", "--symbolic", "List them under [symbols]."
            )
        from relproof._readers.study.declarations import read_names

        names = read_names(paths[0])
        systems = _chosen(names.systems, arguments.top, paths[0])
    else:
        systems = read_models(paths, arguments.top, symbolic)
    is_open_psa = not is_study and not paths[0].lower().endswith((".dft", ".galileo"))

    point = _point(arguments, systems, names) if arguments.at or arguments.time is not None else {}
    time = point.pop(TIME.name, number(DEFAULT_MISSION_TIME) if is_open_psa else TIME)
    if point:
        systems = [_with_values(system, point) for system in systems]
    return Subject(systems, None if time is TIME else time, names.domain if names else {}, is_open_psa)


def _looks_like_a_tree(path: str) -> bool:
    """For a file whose ending does not tell."""
    if path.lower().endswith(".toml"):
        return False
    from relproof._readers.text import read_text

    lines = [line.lstrip().lower() for line in read_text(path).strip().splitlines()]
    return "".join(lines[:1]).startswith("<") or any(line.startswith("toplevel") for line in lines)


def _chosen(systems: Mapping[str, System], top: str | None, path: str) -> list[System]:
    if not systems:
        raise InputError("this study has no system", path, 'Add one: [systems.NAME] works = "a | b".')
    if top is not None and top not in systems:
        raise InputError(f"there is no system named {top}", path, did_you_mean(top, systems))
    return list(systems.values()) if top is None else [systems[top]]


def _point(arguments: Namespace, systems: list[System], names: Names | None) -> dict[str, Term]:
    point = {}
    if arguments.at:
        chances = (failure_chance(part) for system in systems for part in system.components.values())
        known = frozenset([TIME.name]).union(*map(free_names, filter(None, chances)))
        with located("--at"):
            point = _looked_up(values(arguments), names)
            if unknown := sorted(point.keys() - known):
                raise InputError(
                    f"no component's data mention {unknown[0]}", mend=did_you_mean(unknown[0], known)
                )
    if arguments.time is not None:
        time = formula(arguments.time, "--time")
        with located("--time"):
            if TIME.name in point:
                raise InputError("--at gives the time too", mend="Keep one.")
            if time.is_number and time.value < 0:
                raise InputError(f"a time must be at least 0, but it is {time}")
            is_plain = time.is_number or time is TIME
            point |= {TIME.name: time} if is_plain else _looked_up({TIME.name: time}, names)
    return point


def _looked_up(given: dict[str, Term], names: Names | None) -> dict[str, Term]:
    from derivations.study.names import Names
    from derivations.study.values import point_of

    names = names or Names(is_open=True)
    point = point_of(given, names)
    for name, value in point.items():
        if unknown := sorted(free_names(value).difference(names.domain)):
            raise InputError(
                f"the value of {name} mentions {unknown[0]}, which is unknown", mend="Give a number."
            )
    return point


def _with_values(system: System, point: dict[str, Term]) -> System:
    from derivations.validation import require_lifetime, require_probability

    def valued(part: Component) -> Component:
        with located(f"--at, {part.name}"):
            if part.life:
                parameters = {key: substitute(value, point) for key, value in part.life.parameters.items()}
                life = Lifetime(part.life.law, parameters, substitute(part.life.survival, point))
                require_lifetime(life)
                return part._replace(life=life)
            if part.unreliability:
                require_probability(chance := substitute(part.unreliability, point))
                return part._replace(unreliability=chance)
        return part

    return system._replace(components={name: valued(part) for name, part in system.components.items()})
