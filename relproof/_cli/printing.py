"""Plain output for every command: JSON, aligned tables, warnings and progress. Quick to import."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

# A cell longer than this is not padded to: it would push the rest of every row off the screen.
WIDEST_COLUMN = 70


def print_json(document: object) -> None:
    """Terms and fractions are written as strings, in the language's own syntax."""
    import json

    print(json.dumps(document, indent=2, default=str))


def printable(text: str) -> str:
    """The text without control characters, so that a label in a file cannot steer the terminal."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else " " for character in text)


def table_lines(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    cells = [[printable(cell) for cell in row] for row in ([header, *rows] if any(header) else rows)]
    widths = [
        max(
            (len(row[index]) for row in cells if index < len(row) and len(row[index]) <= WIDEST_COLUMN),
            default=0,
        )
        for index in range(max(map(len, cells), default=0))
    ]
    if any(header):
        cells.insert(1, ["-" * width for width in widths])
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]


def warn(text: str) -> None:
    print(f"relproof: warning: {printable(text)}", file=sys.stderr)


@contextmanager
def progress(total: int, unit: str) -> Iterator[Callable[..., object]]:
    """Give `advance(n=1)`. The bar appears on a terminal only, and only once a run proves long."""
    if not sys.stderr.isatty():
        yield lambda count=1: None
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # no thread of its own, since the work may fork
    with tqdm(total=total, unit=f" {unit}", delay=0.5, leave=False, miniters=1) as bar:
        yield bar.update
