"""Every minimal cut set, streamed to CSV."""

from collections.abc import Iterator
from decimal import Decimal

from derivations.structures.analysis.numeric import Analysis, Sets
from relproof._cli.printing import progress
from relproof._writers.csv_rows import Cell, write_rows
from relproof._writing import open_whole
from symbolic.diagrams.budget import Budget


def write_cut_sets(path: str, analysis: Analysis, sets: Sets, budget: Budget) -> None:
    """One row for each set, in no particular order. A limit leaves the file as it was."""
    data, longest = analysis.data, max(sets.by_order, default=0)
    position = {name: index for index, name in enumerate(analysis.system.components)}

    def rows() -> Iterator[list[Cell]]:
        yield ["order", *["probability"] * bool(data), *(f"event {n}" for n in range(1, longest + 1))]
        with progress(sets.family.count(), "sets") as advance:
            for members in budget.over(sets.family):
                chance = [Decimal(data.of_all(members, analysis.digits).decimal or 0)] if data else []
                names = sorted(members, key=position.__getitem__)
                yield [len(names), *chance, *names, *[""] * (longest - len(names))]
                advance()

    with open_whole(path) as stream:
        write_rows(stream, rows())
