"""What people and programs put round a table, and what can be told from a record for sure."""

import re
import unicodedata
from collections.abc import Sequence

from relproof._readers.text import place_of
from symbolic.errors import InputError

BLANKS = ("", "-", "–", "—", "na", "n/a", "null", "none", "nan")

# The units and types of a name or a count. None of them scales a number, as % or "thousands" would.
_UNITS = frozenset(
    {"", "count", "counts", "number", "no", "nr", "n", "qty", "quantity", "pcs", "pieces", "ea", "each"}
    | {"int", "integer", "numeric", "text", "string", "str", "name", "id", "label", "unit", "units"}
    | {"trials", "tests", "demands", "failures", "successes", "events", "cycles", "times"}
    | {"na", "none", "unitless", "dimensionless"}
)
_NOT_A_LETTER = re.compile(r"[\W_]")
_RULE = re.compile(r"[-–—=_+:|*~.─━═┼╪\s]*")
_FENCE = re.compile(r"\s*(```|~~~)")
_IN_BRACKETS = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]*)[)\]]\s*")
_EMPHASIS = re.compile(r"(\*\*|`)(.+)\1")


def plain(text: str) -> str:
    """Without what does not matter in a heading: case, spaces and punctuation."""
    return _NOT_A_LETTER.sub("", unicodedata.normalize("NFKC", text).casefold())


def without_unit(heading: str) -> str:
    match = _IN_BRACKETS.fullmatch(heading)
    return match[1] if match and (_is_unit(match[2]) or match[2] in ("r", "k", "K")) else heading


def without_emphasis(cell: str) -> str:
    return match[2] if (match := _EMPHASIS.fullmatch(cell)) else cell


def without_afterword(file: str, text: str, header_line: int) -> str:
    """The text up to the fence that closes a Markdown block of code, if the header lies in one."""
    if "```" not in text and "~~~" not in text:
        return text
    lines = text.split("\n")
    fences = [number for number, line in enumerate(lines, 1) if _FENCE.match(line)]
    below = [number for number in fences if number > header_line]
    if len(below) > 1:
        mend = "Keep one block, with all the records."
        raise InputError("a second block of code starts here", place_of(file, below[1]), mend)
    is_inside = (len(fences) - len(below)) % 2 == 1
    return "\n".join(lines[: below[0] - 1]) if below and is_inside else text


def is_empty(cells: Sequence[str]) -> bool:
    """Whether the row is blank, or only a rule."""
    return _RULE.fullmatch("".join(cells)) is not None


def is_comment(cells: Sequence[str]) -> bool:
    """A name may start with #, so a row with a number in a later cell is a record."""
    if not cells[0].startswith(("#", "//")):
        return False
    return not any(cell[:1].isdigit() for cell in cells[1:])


def is_units(cells: Sequence[str]) -> bool:
    return all(map(_is_unit, cells)) and sum(map(bool, cells)) > 1


def is_prose(cells: Sequence[str]) -> bool:
    """Whether the row is a sentence, such as a source, and no record that lacks its numbers."""
    later_words = (cell for cell in cells[1:] if cell)
    is_worded = all(any(map(str.isalpha, cell)) and cell.casefold() not in BLANKS for cell in later_words)
    return is_worded and (len(cells[0].split()) > 2 or ":" in cells[0])


def _is_unit(text: str) -> bool:
    return "%" not in text and "‰" not in text and plain(text) in _UNITS
