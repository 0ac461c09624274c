"""The names that `--in` and `--where` give to a formula on the command line."""

from argparse import Namespace

from derivations.study.names import Names
from derivations.study.reading import Reader
from symbolic.errors import located
from symbolic.language.domains import Domain


def names_and_ranges(arguments: Namespace) -> tuple[Names, Domain, Reader]:
    """The file's names, the ranges of `--where`, checked against them, and a reader that knows both."""
    names = Names(is_open=True)
    if arguments.file is not None:
        from relproof._readers.study.declarations import read_names

        names = read_names(arguments.file)
    reader = names.reader()
    with located("--where"):
        ranges = reader.ranges(", ".join(filter(str.strip, arguments.where)))
        names.where(ranges)
    return names, ranges, reader
