"""The systems that `analyze` is pointed at, with their time and the values of their symbols."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING, NamedTuple

from derivations.requirements import checked
from derivations.structures.system import TIME, System
from relproof._cli.options import formula, values
from relproof._cli.systems import read_systems
from relproof._readers.models import DEFAULT_MISSION_TIME
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.terms import Term, free_names, number

if TYPE_CHECKING:
    from derivations.study.names import Names
    from symbolic.language.domains import Domain


class Subject(NamedTuple):
    systems: list[System]
    time: Term | None
    domain: Domain
    is_open_psa: bool


def read_subject(arguments: Namespace) -> Subject:
    symbolic = [name.strip() for listed in arguments.symbolic for name in listed.split(",")]
    systems, names, is_open_psa = read_systems(arguments.models, arguments.top, symbolic)
    point = _point(arguments, systems, names) if arguments.at or arguments.time is not None else {}
    time = point.pop(TIME.name, number(DEFAULT_MISSION_TIME) if is_open_psa else TIME)
    if point:
        from derivations.structures.components.values import with_values

        with located("--at"):
            systems = [with_values(system, point) for system in systems]
    for part in (part for system in systems for part in system.components.values() if part.requirements):
        with located(part.place):
            checked(requirement.at({TIME.name: time}) for requirement in part.requirements)
    return Subject(systems, None if time is TIME else time, names.domain if names else {}, is_open_psa)


def _point(arguments: Namespace, systems: list[System], names: Names | None) -> dict[str, Term]:
    point = {}
    if arguments.at:
        from derivations.structures.components.values import symbols_of

        known = frozenset([TIME.name]).union(*map(symbols_of, systems))
        with located("--at"):
            point = _looked_up(values(arguments, names), names)
            if unknown := sorted(point.keys() - known):
                raise InputError(
                    f"no component's data mention {unknown[0]}", mend=did_you_mean(unknown[0], known)
                )
    if arguments.time is not None:
        time = formula(arguments.time, "--time", names)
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
