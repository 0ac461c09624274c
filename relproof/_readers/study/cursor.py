"""A value in a study file that knows its place, so that every complaint names file, line and key."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple, TypeVar

from derivations.study.reading import Reader, Vocabulary, read_structure
from relproof._readers.study.positions import Path
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.domains import Range
from symbolic.language.parser import parse
from symbolic.language.terms import Term, number
from symbolic.text import Text

Result = TypeVar("Result")


class Float(NamedTuple):
    """A TOML float as it was written, since 0.1 is 1/10 and not the nearest double."""

    spelling: str


class Document(NamedTuple):
    name: str
    lines: Mapping[Path, int]
    notes: dict[Path, tuple[str, ...]]  # on how each formula was read, filled in as they are


_KINDS = {
    str: "text",
    int: "a whole number",
    Float: "a decimal number",
    bool: "true or false",
    dict: "a table",
    list: "a list",
}


class Cursor:
    def __init__(self, value: object, document: Document, path: Path = ()) -> None:
        self._value, self._document, self.path = value, document, path

    @property
    def line(self) -> int:
        return self._document.lines.get(self.path, 0)

    @property
    def place(self) -> str:
        line = f"line {self.line}" if self.line else ""
        return ", ".join(filter(None, (self._document.name, line, self.key)))

    @property
    def key(self) -> str:
        return "".join(map(_path_part, self.path)).removeprefix(".")

    @property
    def notes(self) -> tuple[str, ...]:
        """How the formulas in this value were read, so far."""
        depth = len(self.path)
        inside = (notes for path, notes in self._document.notes.items() if path[:depth] == self.path)
        return tuple(dict.fromkeys(note for notes in inside for note in notes))

    def error(self, cause: str, mend: str = "") -> InputError:
        return InputError(cause, self.place, mend)

    @property
    def is_table(self) -> bool:
        return isinstance(self._value, dict)

    @property
    def is_array(self) -> bool:
        return isinstance(self._value, list)

    @property
    def is_text(self) -> bool:
        return isinstance(self._value, str)

    def _expect(self, kind: type, mend: str = "") -> Any:
        if type(self._value) is not kind:
            found = _KINDS.get(type(self._value), "a date or a time")
            raise self.error(f"expected {_KINDS[kind]}, found {found}", mend)
        return self._value

    # Tables and arrays

    def _table(self) -> dict[str, object]:
        table: dict[str, object] = self._expect(dict, "Write its header in single brackets." * self.is_array)
        return table

    def __contains__(self, key: str) -> bool:
        return key in self._table()

    def __getitem__(self, key: str) -> Cursor:
        if key not in self:
            raise self.error(f"the key '{key}' is missing")
        return Cursor(self._table()[key], self._document, (*self.path, key))

    def get(self, key: str) -> Cursor | None:
        return self[key] if key in self else None  # noqa: SIM401

    def items(self) -> list[tuple[str, Cursor]]:
        return [(key, self[key]) for key in self._table()]

    def entries(self) -> list[Cursor]:
        values = self._expect(list, "Write its header in double brackets, [[like this]]." * self.is_table)
        return [Cursor(value, self._document, (*self.path, index)) for index, value in enumerate(values)]

    def only(self, *keys: str) -> Cursor:
        """This table, once it is known to have no other keys."""
        for key in self._table():
            if key not in keys:
                raise self[key].error(f"unknown key {key!r}", did_you_mean(key, keys))
        return self

    def without(self, *keys: str) -> Cursor:
        rest = {key: value for key, value in self._table().items() if key not in keys}
        return Cursor(rest, self._document, self.path)

    def emptied(self) -> Cursor:
        """A table with no keys, in this place."""
        return Cursor({}, self._document, self.path)

    def one_of(self, *keys: str, required: bool = True) -> str:
        """Which of these keys the table has, or "" if it has none and need not."""
        present = [key for key in self._table() if key in keys]
        if len(present) > 1:
            raise self[present[1]].error(f"'{present[0]}' and '{present[1]}' exclude each other", "Keep one.")
        if required and not present:
            raise self.error(f"one of these keys is needed: {', '.join(keys)}")
        return present[0] if present else ""

    # Values

    def text(self) -> str:
        text: str = self._expect(str, "Put it in double quotes.")
        return text

    def several(self) -> list[Cursor]:
        """The entries of a list, where one value alone may stand for a list of one."""
        return self.entries() if self.is_array else [self]

    def texts(self) -> tuple[str, ...]:
        return tuple(entry.text() for entry in self.several())

    def flag(self) -> bool:
        flag: bool = self._expect(bool, "Write true or false, without quotes.")
        return flag

    def integer(self, least: int, most: int) -> int:
        value: int = self._expect(int)
        if not least <= value <= most:
            raise self.error(f"expected a whole number from {least:,} to {most:,}")
        return value

    def is_set(self, key: str, default: bool = False) -> bool:
        """This table's flag."""
        return self[key].flag() if key in self else default

    def prose_at(self, key: str, default: Text = "") -> Text:
        """This table's prose."""
        return self[key].prose() if key in self else default

    def choice(self, options: Collection[str]) -> str:
        if self.text() not in options:
            raise self.error(f"{self.text()!r} is not one of the choices", did_you_mean(self.text(), options))
        return self.text()

    def structure(self) -> Term:
        source = self._expect(str, 'Write it in quotes, such as "a & (b | c)".')
        with located(self.place):
            return read_structure(source)

    def formula(self, reader: Reader) -> Term:
        """A formula in quotes, or a bare number. Its abbreviations and quantities are not expanded."""
        if type(self._value) is int:
            return number(self._value)
        if isinstance(self._value, Float):
            source = self._value.spelling.replace("_", "").replace("inf", "oo")
            if "nan" in source:
                raise self.error("nan is not a number")
        else:
            source = self._expect(str, "Write a number, or a formula in double quotes.")
        return self._read(reader, reader.formula, source)

    def domain(self, reader: Reader) -> dict[str, Range]:
        source = self._expect(str, 'Write it in quotes, such as "x in [0, 1], n in integer [1, oo)".')
        return self._read(reader, reader.ranges, source)

    def range(self, reader: Reader) -> Range:
        return self._read(
            reader, reader.range, self._expect(str, 'Put the range in quotes, such as "[0, 1]".')
        )

    def _read(self, reader: Reader, read: Callable[[str], Result], source: str) -> Result:
        with located(self.place):
            result = read(source)
        if reader.notes or self.path in self._document.notes:
            self._document.notes[self.path] = reader.notes
        return result

    def prose(self) -> Text:
        """Text on one line, with its formulas between backticks."""
        return self._prose(self.text())

    def paragraphs(self) -> list[Text]:
        return [self._prose(part) for part in re.split(r"\n\s*\n", self.text()) if part.strip()]

    def _prose(self, source: str) -> Text:
        if source.count("`") % 2:
            raise self.error("a backtick is not closed", "Formulas in text stand between `backticks`.")
        pieces = re.sub(r"[ \t\r\n]+", " ", source).strip().split("`")
        with located(self.place):
            return tuple(_shown(piece) if index % 2 else piece for index, piece in enumerate(pieces) if piece)


def _shown(source: str) -> Term:
    """A formula in prose is only typeset, so its names stay as they are wherever they can."""
    try:
        return parse(source)
    except InputError:
        return Reader(Vocabulary(is_open=False)).formula(source)


def _path_part(part: str | int) -> str:
    if isinstance(part, int):
        return f"[{part + 1}]"
    return f".{part}" if re.fullmatch(r"[\w-]+", part) else f".{part!r}"
