"""Tables: how much room each column needs and wants. TeX shares out the room that there is."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from reports.notation.boxes import Box
from reports.typesetting.prose import cell_box, source
from symbolic.text import Text

MOST_ROWS = 400
_MARGIN = 1.04
_BETWEEN_COLUMNS = 1.2
_WIDEST_COLUMN = 60.0
# A column is not squeezed below this unless all its cells are narrower.
_READABLE = 7.0
# A row cannot break across pages.
_MOST_LINES = 35
# A table of so few lines is never split.
_FEW_LINES = 12


class Column(NamedTuple):
    least: float
    most: float
    is_right_aligned: bool


class Panel(NamedTuple):
    """A table, or as many of its columns as fit side by side."""

    columns: list[Column]
    header: list[Markup]
    rows: list[list[Markup]]
    is_short: bool
    has_tall_rows: bool


def panels(header: Sequence[Text], rows: Sequence[Sequence[Text]], widest: float) -> Iterator[Panel]:
    """A table wider than `widest` is continued below, with its first column repeated."""
    count = max(map(len, (header, *rows)))
    titles, *body = (
        [cell_box(cell) for cell in (*cells, *[""] * (count - len(cells)))]
        for cells in (header, *rows[:MOST_ROWS])
    )
    columns = [column(titles[index], [cells[index] for cells in body]) for index in range(count)]
    if sum(each.most for each in columns) > widest:
        # One long cell must not take the room that a whole column of them needs.
        usual = [sum(cells[index].width for cells in body) / max(len(body), 1) for index in range(count)]
        columns = [
            each._replace(most=max(each.least, min(each.most, 2.5 * width)))
            for each, width in zip(columns, usual, strict=True)
        ]
    for chosen in _side_by_side(columns, widest):
        lines = [1 + sum(cells[index].width for index in chosen) // widest for cells in body]
        yield Panel(
            [columns[index] for index in chosen],
            [source(titles[index]) for index in chosen],
            [[source(cells[index]) for index in chosen] for cells in body],
            is_short=sum(lines) <= _FEW_LINES,
            has_tall_rows=any(count > 1 for count in lines),
        )


def column(title: Box, cells: list[Box]) -> Column:
    widest = max((cell.width for cell in cells), default=0.0)
    least = max(
        min(widest, _READABLE), widest / _MOST_LINES, 1.0, *(cell.least_width for cell in (title, *cells))
    )
    most = min(max(widest, title.width, least), _WIDEST_COLUMN)
    are_counts = all(cell.source.strip("$").replace(",", "").isdigit() for cell in cells if cell.source)
    return Column(least * _MARGIN, max(least, most) * _MARGIN, are_counts)


def _side_by_side(columns: list[Column], widest: float) -> list[list[int]]:
    groups = [[0]] if columns else []
    for index in range(1, len(columns)):
        width = sum(columns[chosen].least + _BETWEEN_COLUMNS for chosen in (*groups[-1], index))
        if width > widest and len(groups[-1]) > 1:
            groups.append([0])
        groups[-1].append(index)
    return groups
