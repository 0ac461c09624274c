"""Tables as people and spreadsheets save them. Where a cell can be read in two ways, that is an error."""

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping
from difflib import get_close_matches
from fractions import Fraction
from itertools import islice

from relproof._readers import csv_decorations as decorations
from relproof._readers.csv_decorations import BLANKS, plain
from relproof._readers.csv_numbers import MAX_LENGTH, readings
from relproof._readers.text import FilePath, place_of, read_text
from symbolic.errors import InputError, located

MAX_ROWS_ABOVE_HEADER = 50
MAX_LINES = 200_000
MAX_LINE_LENGTH = 100_000

_DELIMITERS = ",;\t|"
_SUMMARIES = ("total", "totals", "grandtotal", "subtotal", "sum")

_Record = tuple[int, list[str]]  # its line and its cells


class _Sheet:
    """What the rows of one file have in common."""

    def __init__(self, delimiter: str) -> None:
        self.delimiter = delimiter
        self.marks_shown: set[str] = set()  # decimal marks, by the cells that have only one reading


class Row:
    def __init__(self, cells: Mapping[str, str], place: str, sheet: _Sheet) -> None:
        self._cells, self.place, self._sheet = cells, place, sheet

    def text(self, column: str) -> str:
        return self._cells.get(column, "")

    def number(self, column: str) -> Fraction | None:
        return self._value(column, is_count=False)

    def count(self, column: str) -> int | None:
        if _is_plain_count(cell := self.text(column)):
            return int(cell)
        value = self._value(column, is_count=True)
        if value is not None and (value < 0 or value.denominator != 1):
            cause = f"'{self.text(column)[:30]}' is not a count"
            raise InputError(cause, f"{self.place}, column {column}", "Write a whole number, 0 or more.")
        return None if value is None else int(value)

    def _value(self, column: str, is_count: bool) -> Fraction | None:
        cell = self.text(column)
        if cell.casefold() in BLANKS:
            return None
        with located(f"{self.place}, column {column}"):
            values = readings(cell)
            if len(set(values.values())) == 1:
                return next(iter(values.values()))
            if not values:
                raise InputError(f"'{cell[:30]}' is not a number")
            return values[self._decimal_mark(cell, values, is_count)]

    def _decimal_mark(self, cell: str, values: Mapping[str, Fraction], is_count: bool) -> str:
        """For a cell such as 1,234, which has a value under each."""
        shown, between_commas = self._sheet.marks_shown, self._sheet.delimiter == ","
        if len(shown) == 1:
            return next(iter(shown))
        whole = [mark for mark, value in values.items() if value.denominator == 1]
        # Commas between cells go with a decimal point, but a count is never written as 1.000.
        if not shown and between_commas and ("," in cell) == is_count:
            return "."
        if not shown and is_count and len(whole) == 1 and not between_commas:
            return whole[0]
        raise InputError(
            f"'{cell}' is ambiguous: its mark may stand before decimals or between thousands",
            mend="Write it with no thousands separator, or with other than three decimals.",
        )


def read_table(
    path: FilePath, columns: Mapping[str, Collection[str]], required: Collection[str] = ()
) -> list[Row]:
    """The rows under the header. `columns` maps each column's name to the other headings that mean it."""
    file, text = str(path), read_text(path)
    _check_size(file, text)
    names = {_heading(heading): name for name, others in columns.items() for heading in (name, *others)}
    delimiter, header_line, header = _find_header(file, text, names)
    text = decorations.without_afterword(file, text, header_line)
    found = _columns(header, names, required, place_of(file, header_line))
    sheet = _Sheet(delimiter)
    rows: list[Row] = []
    for line, cells in _body(_records(file, text, delimiter, header_line), header, file):
        place = place_of(file, line)
        if len(cells) > len(header) and (any(cells[len(header) :]) or _has_split_number(cells, delimiter)):
            mend = f"Put quotes round a cell that holds a {delimiter!r}."
            raise InputError(f"the row has {len(cells)} cells, and the header {len(header)}", place, mend)
        if _is_summary(first := next(filter(None, cells))):
            mend = "Remove it; or rename it, if it is a record."
            raise InputError(f"the row '{first}' looks like a sum of the others", place, mend)
        known = {name: cells[index] for name, index in found.items() if index < len(cells)}
        for cell in known.values():
            if "." in cell or "," in cell:
                with located(place):
                    sheet.marks_shown.update(marks if len(marks := readings(cell)) == 1 else ())
        rows.append(Row(known, place, sheet))
    if not rows:
        raise InputError("there is no row under the header", place_of(file, header_line))
    return rows


def _body(records: Iterable[_Record], header: list[str], file: str) -> list[_Record]:
    """The records, without the rows that only decorate them."""
    body: list[_Record] = []
    gap = 0  # where the last blank row or rule was
    for line, cells in records:
        if decorations.is_empty(cells):
            gap = len(body)
        elif not (cells == header or decorations.is_comment(cells)) and (
            body or not decorations.is_units(cells)
        ):
            body.append((line, cells))
    if 0 < gap < len(body) and all(decorations.is_prose(cells) for _, cells in body[gap:]):
        warnings.warn(f"{place_of(file, body[gap][0])}: the text below the table is not used", stacklevel=3)
        del body[gap:]
    return body


def _is_plain_count(cell: str) -> bool:
    return cell.isascii() and cell.isdigit() and len(cell) <= MAX_LENGTH


def _is_summary(cell: str) -> bool:
    return plain(cell) in _SUMMARIES


def _heading(cell: str) -> str:
    return plain(decorations.without_unit(cell))


def _check_size(file: str, text: str) -> None:
    for number, line in enumerate(text.split("\n", MAX_LINES), 1):
        if number > MAX_LINES and line.strip():
            raise InputError(f"a table may have at most {MAX_LINES:,} lines", file)
        if len(line) > MAX_LINE_LENGTH:
            raise InputError(
                f"a line may have at most {MAX_LINE_LENGTH:,} characters", place_of(file, number)
            )


def _has_split_number(cells: list[str], delimiter: str) -> bool:
    """An unquoted 1,000 shifts the cells after it, which a blank last cell would otherwise hide."""
    return delimiter == "," and re.search(r"(^|,)[0-9]{1,3},[0-9]{3}(,|$)", ",".join(cells)) is not None


def _trimmed(cell: str) -> str:
    """Without padding, and without the marks that keep a spreadsheet's cell as text."""
    if cell.isascii() and cell.isalnum():
        return cell
    cell = re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", unicodedata.normalize("NFC", cell)).strip()
    cell = decorations.without_emphasis(cell)
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def _records(file: str, text: str, delimiter: str, after: int = 0) -> Iterator[_Record]:
    """Each record below line `after`, with the line on which it starts."""
    lines = islice(io.StringIO(text), after, None)
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), after + 1
    try:
        for cells in reader:
            is_one_line = after + reader.line_num == line and "\n" not in "".join(cells[-1:])
            if not is_one_line and any(
                "\n" in cell and delimiter in cell.partition("\n")[0] for cell in cells
            ):
                raise csv.Error("a quote runs on into the next row")
            yield line, [_trimmed(cell) for cell in cells]
            line = after + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"malformed CSV: {error}", place_of(file, line), "Check its quotes.") from None


def _find_header(file: str, text: str, names: Mapping[str, str]) -> tuple[str, int, list[str]]:
    """The delimiter, number and cells of the first of the lines with the most known headings."""
    best, most = ("", 0, [""]), 0
    for number, line in enumerate(islice(io.StringIO(text), MAX_ROWS_ABOVE_HEADER + 1), 1):
        for delimiter in _DELIMITERS:
            cells = next(csv.reader([line.rstrip("\n")], delimiter=delimiter, skipinitialspace=True), [])
            if (known := len({names[key] for key in map(_heading, cells) if key in names})) > most:
                best, most = (delimiter, number, [_trimmed(cell) for cell in cells]), known
    if not most:
        mend = f"Start the table with a row of headings: {', '.join(dict.fromkeys(names.values()))}."
        raise InputError("no header row was found" if text.strip() else "the file is empty", file, mend)
    return best


def _columns(
    header: list[str], names: Mapping[str, str], required: Collection[str], place: str
) -> dict[str, int]:
    found: dict[str, int] = {}
    for index, heading in enumerate(header):
        if (name := names.get(_heading(heading))) and found.setdefault(name, index) != index:
            raise InputError(
                f"the columns '{header[found[name]]}' and '{heading}' both give the {name}", place
            )
    absent = [key for key, name in names.items() if name not in found]
    ignored = [heading for heading in header if heading and _heading(heading) not in names]
    for heading in ignored:
        if near := get_close_matches(_heading(heading), absent, n=1, cutoff=0.75):
            raise InputError(f"the column '{heading}' is unknown", place, f"Did you mean '{names[near[0]]}'?")
    if missing := [name for name in required if name not in found]:
        mend = f"The headings are: {', '.join(filter(None, header))}."
        raise InputError(f"the column '{missing[0]}' is missing", place, mend)
    if ignored:
        warnings.warn(f"{place}: these columns are not used: {', '.join(ignored)}", stacklevel=3)
    return found
