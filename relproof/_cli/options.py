"""The options that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from typing import TYPE_CHECKING

from symbolic.errors import located

if TYPE_CHECKING:
    from symbolic.language.terms import Term

MAX_DIGITS = 100_000
MAX_JOBS = 256
MAX_SECONDS = 10**6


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


def formula(text: str, flag: str) -> Term:
    from symbolic.language.parser import parse

    with located(flag):
        return parse(text)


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
        help="take symbols, abbreviations and models from a study, Open-PSA or Galileo file",
    )
