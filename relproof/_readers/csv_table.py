"""Tables as people and spreadsheets save them. Where a cell can be read in two ways, that is an error."""

import csv
import io
import re
import unicodedata
import warnings
from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from fractions import Fraction
from itertools import islice

from relproof._readers.csv_numbers import readings
from relproof._readers.text import FilePath, place_of, read_text
from symbolic.errors import InputError, located

MAX_ROWS_ABOVE_HEADER = 50
MAX_LINES = 200_000
MAX_LINE_LENGTH = 100_000

_DELIMITERS = ",;\t|"
_BLANKS = ("", "-", "–", "—", "na", "n/a", "null", "none", "nan")
_SUMMARIES = ("total", "totals", "grandtotal", "subtotal", "sum")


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
        value = self._value(column, is_count=True)
        if value is not None and (value < 0 or value.denominator != 1):
            cause = f"'{self.text(column)[:30]}' is not a count"
            raise InputError(cause, f"{self.place}, column {column}", "Write a whole number, 0 or more.")
        return None if value is None else int(value)

    def _value(self, column: str, is_count: bool) -> Fraction | None:
        cell = self.text(column)
        if cell.casefold() in _BLANKS:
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
    names = {_plain(heading): name for name, others in columns.items() for heading in (name, *others)}
    delimiter, header_line, header = _find_header(file, text, names)
    found = _columns(header, names, required, place_of(file, header_line))
    sheet, rows = _Sheet(delimiter), []
    for line, cells in _records(file, text, delimiter, header_line):
        place, filled = place_of(file, line), [cell for cell in cells if cell]
        if not filled or cells == header or (len(filled) == 1 and filled[0].startswith("#")):
            continue
        if len(cells) > len(header) and (any(cells[len(header) :]) or _has_split_number(cells, delimiter)):
            mend = f"Put quotes round a cell that holds a {delimiter!r}."
            raise InputError(f"the row has {len(cells)} cells, and the header {len(header)}", place, mend)
        if _plain(filled[0]) in _SUMMARIES:
            mend = "Remove it; or rename it, if it is a record."
            raise InputError(f"the row '{filled[0]}' looks like a sum of the others", place, mend)
        known = {name: cells[index] for name, index in found.items() if index < len(cells)}
        with located(place):
            sheet.marks_shown.update(*(marks for marks in map(readings, known.values()) if len(marks) == 1))
        rows.append(Row(known, place, sheet))
    if not rows:
        raise InputError("there is no row under the header", place_of(file, header_line))
    return rows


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


def _plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", heading).casefold())


def _trimmed(cell: str) -> str:
    """Without padding, and without the marks that keep a spreadsheet's cell as text."""
    cell = re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", unicodedata.normalize("NFC", cell)).strip()
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")


def _records(file: str, text: str, delimiter: str, after: int = 0) -> Iterator[tuple[int, list[str]]]:
    """Each record below line `after`, with the line on which it starts."""
    lines = islice(io.StringIO(text), after, None)
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), after + 1
    try:
        for cells in reader:
            if any("\n" in cell and delimiter in cell.partition("\n")[0] for cell in cells):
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
            if (known := len({names[key] for key in map(_plain, cells) if key in names})) > most:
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
        if (name := names.get(_plain(heading))) and found.setdefault(name, index) != index:
            raise InputError(
                f"the columns '{header[found[name]]}' and '{heading}' both give the {name}", place
            )
    absent = [key for key, name in names.items() if name not in found]
    ignored = [heading for heading in header if heading and _plain(heading) not in names]
    for heading in ignored:
        if near := get_close_matches(_plain(heading), absent, n=1, cutoff=0.75):
            raise InputError(f"the column '{heading}' is unknown", place, f"Did you mean '{names[near[0]]}'?")
    if missing := [name for name in required if name not in found]:
        mend = f"The headings are: {', '.join(filter(None, header))}."
        raise InputError(f"the column '{missing[0]}' is missing", place, mend)
    if ignored:
        warnings.warn(f"{place}: these columns are not used: {', '.join(ignored)}", stacklevel=3)
    return found
