"""CSV whose text stays text in a spreadsheet."""

import csv
import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import TextIO

Cell = str | int | Decimal

# What a spreadsheet would run as a formula, or turn into a number, a truth value or a date.
_REINTERPRETED = re.compile(
    r"[^\w\[]|\d|(true|false)\s*$"
    r"|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[-/. ]*\d[-/., \d]*$",
    re.IGNORECASE,
)


def write_rows(stream: TextIO, rows: Iterable[Iterable[Cell]]) -> None:
    """Numbers go bare. Text goes in quotes, after an apostrophe where it could be taken for anything else."""
    writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(
        [_as_text(cell) if isinstance(cell, str) else Decimal(cell) for cell in row] for row in rows
    )


@lru_cache(maxsize=2**14)
def _as_text(cell: str) -> str:
    return f"'{cell}" if _REINTERPRETED.match(cell) else cell
