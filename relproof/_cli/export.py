"""Write a system as an Open-PSA fault tree, so that another tool, such as SCRAM, can check it."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from relproof._cli.options import add_values, formula, values
from relproof._cli.printing import print_json
from symbolic.errors import InputError, did_you_mean, located

if TYPE_CHECKING:
    from derivations.structures.system import System
    from derivations.study.names import Names

EXAMPLE = 'relproof export study.toml --top bridge --at "lambda=1e-4" -o bridge.xml'


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "models", nargs="+", metavar="MODEL", help="a study, a Galileo file or Open-PSA files"
    )
    parser.add_argument("--top", metavar="NAME", help="the system or top event, where there are several")
    parser.add_argument("--time", metavar="T", help="fix the mission time (default: leave it open)")
    add_values(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="the file to write (default: print it)")


def run(arguments: Namespace) -> int:
    from derivations.study.values import point_of
    from relproof._writers.open_psa import open_psa
    from relproof._writing import write_file

    system, names = _chosen(arguments.models, arguments.top)
    with located("--at"):
        point = point_of(values(arguments), names)
    if arguments.time is not None:
        point |= point_of({"t": formula(arguments.time, "--time")}, names)
    text = open_psa(system, point)
    if arguments.output is not None:
        write_file(arguments.output, text)
    if arguments.json:
        print_json({"system": system.name, "xml": text})
    elif arguments.output is None:
        sys.stdout.buffer.write(text.encode())  # UTF-8, as the text declares, whatever the terminal's
    return 0


def _chosen(files: list[str], top: str | None) -> tuple[System, Names]:
    from derivations.study.names import Names
    from relproof._readers.models import is_model_file, read_models
    from relproof._readers.study.declarations import read_names

    if len(files) > 1 or is_model_file(files[0]):
        names, top = (
            Names(models={system.name: system for system in read_models(files, top)}, is_open=True),
            None,
        )
    else:
        names = read_names(files[0])
    if top is not None and top not in names.systems:
        raise InputError(f"there is no system '{top}'", files[0], did_you_mean(top, names.systems))
    if top is None and len(names.systems) != 1:
        mend = f"Choose one with --top: {', '.join(list(names.systems)[:20])}." if names.systems else ""
        raise InputError(
            f"there are {len(names.systems)} systems, and one is exported at a time", files[0], mend
        )
    return names.systems[top or next(iter(names.systems))], names
