"""The names that `--in` and `--where` give to a formula on the command line."""

from argparse import Namespace

from derivations.ranges import read_ranges
from derivations.study.names import Names
from symbolic.errors import located
from symbolic.language.domains import Domain


def names_and_ranges(arguments: Namespace) -> tuple[Names, Domain]:
    """The file's names, and the ranges of `--where`, which are known to fit them."""
    names = Names(is_open=True)
    if arguments.file is not None:
        from relproof._readers.study.declarations import read_names

        names = read_names(arguments.file)
    with located("--where"):
        ranges = read_ranges(", ".join(filter(str.strip, arguments.where)))
        names.where(ranges)
    return names, ranges
