"""Write a starter study, which shows each part of the format. An existing file is never replaced."""

import os
from argparse import ArgumentParser, Namespace

from relproof._cli.printing import print_json
from symbolic.errors import InputError

EXAMPLE = """
relproof new study.toml
relproof check study.toml -o out
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", default="study.toml", metavar="FILE", help="(default: study.toml)")


def run(arguments: Namespace) -> int:
    from pathlib import Path
    from shlex import quote

    from relproof._writing import write_file

    path = Path(arguments.file)
    if path.is_dir():
        path /= "study.toml"
    elif not path.suffix:
        path = path.with_suffix(".toml")
    if os.path.lexists(path):
        raise InputError("this file already exists", str(path), "Give another name, or remove it first.")
    write_file(path, Path(__file__).with_name("starter.toml").read_text("utf-8"))
    if arguments.json:
        print_json({"file": path})
    else:
        print(f"Wrote {path}. Edit it, then run: relproof check {quote(str(path))} -o out")
    return 0
