"""Aligned tables of plain text. Quick to import."""

from collections.abc import Sequence
from itertools import zip_longest

from symbolic.language.printer import printable

# A cell longer than this is not padded to: it would push the rest of every row off the screen.
WIDEST_COLUMN = 70


def table_lines(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    has_header = any(header)
    lines = [header, *rows] if has_header else rows
    columns = []
    for cells in zip_longest(*lines, fillvalue=""):
        column = list(cells if "".join(cells).isprintable() else map(printable, cells))
        width = max((length for length in set(map(len, column)) if length <= WIDEST_COLUMN), default=0)
        if has_header:
            column.insert(1, "-" * width)
        columns.append([cell.ljust(width) for cell in column])
    return ["  ".join(row).rstrip() for row in zip(*columns, strict=True)]
