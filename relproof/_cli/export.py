"""Write a system as an Open-PSA fault tree, so that another tool, such as SCRAM, can check it."""

import sys
from argparse import ArgumentParser, Namespace

from relproof._cli.options import add_values, formula, values
from relproof._cli.printing import print_json, warn
from symbolic.errors import located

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
    from derivations.structures.components.values import symbols_of, with_values
    from derivations.study.names import Names
    from derivations.study.values import point_of
    from relproof._cli.systems import only_system, read_systems
    from relproof._writers.open_psa import open_psa
    from relproof._writing import write_file

    source = read_systems(arguments.models, arguments.top)
    system, names = only_system(source.systems, "export"), source.names or Names(is_open=True)
    with located("--at"):
        point = point_of(values(arguments, names), names)
        if unused := sorted(point.keys() - symbols_of(system) - {"t"}):
            warn(f"--at: no component's data mention {', '.join(unused)}")
        system = with_values(system, {name: value for name, value in point.items() if name != "t"})
    if arguments.time is not None:
        point |= point_of({"t": formula(arguments.time, "--time", names)}, names)
    text = open_psa(system, point)
    if arguments.output is not None:
        write_file(arguments.output, text)
    if arguments.json:
        print_json({"system": system.name, "xml": text})
    elif arguments.output is None:
        sys.stdout.buffer.write(text.encode())  # UTF-8, as the text declares, whatever the terminal's
    return 0
