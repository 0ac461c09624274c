"""Exact linear programming: non-negative weights that give a combination of sparse vectors."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from fractions import Fraction

from flint import fmpq

from symbolic.numerics.reals import to_fmpq, to_fraction

Vector = Mapping[Hashable, Fraction]
_TARGET = -1
_MAX_PIVOTS, _UPDATES_PER_WORK = 400, 1000


def combination(
    columns: Sequence[Vector], key: Hashable, spend: Callable[[int], None]
) -> dict[int, Fraction] | None:
    """Weights under which the columns add up to 1 at `key` and to 0 everywhere else."""
    rows: dict[Hashable, dict[int, fmpq]] = {key: {_TARGET: fmpq(1)}}
    for index in _usable(columns, key):
        for coordinate, value in columns[index].items():
            rows.setdefault(coordinate, {})[index] = to_fmpq(value)
    tableau = list(rows.values())
    basis: list[int | None] = [None] * len(tableau)  # None marks a row whose artificial variable is still in
    for pivots in range(_MAX_PIVOTS):
        spend(1)
        cost: dict[int, fmpq] = {}
        for row in (row for row, basic in zip(tableau, basis, strict=True) if basic is None):
            for index, entry in row.items():
                cost[index] = cost.get(index, fmpq(0)) + entry
        if not cost.pop(_TARGET, 0):
            weights = {basic: row.get(_TARGET) for row, basic in zip(tableau, basis, strict=True)}
            return {
                basic: to_fraction(weight)
                for basic, weight in weights.items()
                if basic is not None and weight
            }
        improving = [index for index, value in cost.items() if value > 0]
        if not improving:
            return None
        # The first columns are the simplest, and taking the first also prevents cycling.
        entering = min(improving) if pivots % 4 else max(improving, key=lambda index: (cost[index], -index))
        leaving = min(
            (i for i, row in enumerate(tableau) if row.get(entering, 0) > 0),
            key=lambda i: (
                tableau[i].get(_TARGET, 0) / tableau[i][entering],
                basis[i] is not None,
                basis[i] or 0,
            ),
        )
        spend(_pivot(tableau, leaving, entering) // _UPDATES_PER_WORK)
        basis[leaving] = entering
    return None


def _pivot(tableau: list[dict[int, fmpq]], leaving: int, entering: int) -> int:
    """Returns the number of entries that it updated."""
    updates = len(tableau[leaving]) * sum(entering in row for row in tableau)
    scale = tableau[leaving][entering]
    pivot = tableau[leaving] = {index: value / scale for index, value in tableau[leaving].items()}
    for row in tableau:
        if row is not pivot and (multiple := row.get(entering)):
            for index, value in pivot.items():
                if new := row.get(index, 0) - multiple * value:
                    row[index] = new
                else:
                    del row[index]
    return updates


def _usable(columns: Sequence[Vector], key: Hashable) -> list[int]:
    """Without the columns that have an entry which no other could cancel."""
    kept = list(range(len(columns)))
    while True:
        present = {(coordinate, value > 0) for i in kept for coordinate, value in columns[i].items()}
        fewer = [
            i for i in kept if all(c == key or (c, value < 0) in present for c, value in columns[i].items())
        ]
        if len(fewer) == len(kept):
            return kept
        kept = fewer
