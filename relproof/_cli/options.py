"""The options that several commands share."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from relproof._limits import MAX_DIGITS, MAX_JOBS, MAX_SECONDS
from symbolic.errors import located

if TYPE_CHECKING:
    from derivations.study.names import Names
    from symbolic.language.terms import Term


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise ArgumentTypeError(f"{text!r} is not a whole number from {least:,} to {most:,}")
        return int(text)

    return read


def seconds(text: str) -> float:
    try:
        if 0 < float(text) <= MAX_SECONDS:
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"{text!r} is not a number of seconds above 0 and at most {MAX_SECONDS:,}")


def formula(text: str, flag: str, names: Names | None = None) -> Term:
    """For a command whose result has no notes of its own: they go to the standard error."""
    from symbolic.language.parser import parse

    with located(flag):
        if re.fullmatch(r"[0-9.]+(e-?[0-9]+)?", text):  # a plain number need not wait for the readers to load
            return parse(text)
        from derivations.study.reading import Reader

        reader = names.reader() if names else Reader()
        term = reader.formula(text)
    reader.warn()
    return term


def add_digits(parser: ArgumentParser, default: int = 15) -> None:
    parser.add_argument(
        "--digits",
        type=whole_number(1, MAX_DIGITS),
        default=default,
        metavar="N",
        help=f"significant digits, all of them correct (default: {default})",
    )


def add_report(parser: ArgumentParser, default: str | None = None) -> None:
    parser.add_argument(
        "-o", "--output", default=default, metavar="DIR", help="write the LaTeX report into this folder"
    )
    parser.add_argument("--pdf", action="store_true", help="also compile it, with the TeX on PATH")
    parser.add_argument("--templates", metavar="DIR", help="a folder of templates that override ours")


def add_timeout(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--timeout", type=seconds, default=10.0, metavar="SECONDS", help="for each claim (default: 10)"
    )


def add_trace(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--trace", action="store_true", help="show the search's attempts, and statistics for each method"
    )


def add_cross_check(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--cross-check",
        action="store_true",
        help="ask mpmath and SymPy for a second opinion; exit 3 if it differs",
    )


def add_jobs(parser: ArgumentParser) -> None:
    parser.add_argument(
        "-j",
        "--jobs",
        type=whole_number(1, MAX_JOBS),
        metavar="N",
        help="claims to settle at once (default: one for each processor)",
    )


def add_names(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="RANGES",
        help='the ranges of the symbols, such as "x in [0, 1], n in integer [1, oo)"',
    )
    parser.add_argument(
        "--in",
        dest="file",
        metavar="FILE",
        help="take symbols, abbreviations and models from a study, a paper of the audit, or a model file",
    )


def add_values(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--at",
        action="append",
        default=[],
        metavar="VALUES",
        help='values for symbols, such as "t=100, p=0.9"',
    )


def values(arguments: Namespace, names: Names | None) -> dict[str, Term]:
    from derivations.study.reading import Reader

    reader = names.reader() if names else Reader()
    given = reader.values(", ".join(arguments.at))
    reader.warn()
    return given
