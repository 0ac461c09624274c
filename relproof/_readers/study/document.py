"""TOML text into a cursor, with the usual slips explained."""

import re
import tomllib
from collections.abc import Mapping
from decimal import Decimal
from numbers import Integral, Rational
from os import PathLike, fspath

from relproof._readers.study.cursor import Cursor, Document, Float
from relproof._readers.study.positions import Path, positions
from symbolic.errors import InputError

_POSITION = re.compile(r" \(at (?:line (\d+), column (\d+)|end of document)\)$")

# The first pattern that matches the offending line gives the mend.
_MENDS = {
    r"^\s*```": "Remove the Markdown fence from around the study.",
    r"^\s*<": "This looks like XML. An Open-PSA file's name must end in .xml.",
    r"[“”„«»‘’]": 'Use straight quotes (") in place of typographic ones.',
    r"[\u00a0\u2000-\u200b\u202f\ufeff]": "The line has an invisible or non-breaking space. Type it again.",
    r"^[^'#]*\"[^\"]*\\": "A backslash needs single quotes: latex = '\\alpha', file = 'models\\tree.xml'.",
    r"=\s*[-+]?\d+,\d": "Write decimals with a point, and no thousands separator.",
    r"^\s*[^\s\"'=#\[]*(\(|[^\x00-\x7f])[^=]*=": 'Put this key in quotes: "odds(x)" = ..., "λ" = ...',
    r"=\s*(?!true\b|false\b)[^\s\"'\[{][^\"]*$": 'Put text and formulas in quotes: rate = "1/5000".',
}


def read_document(source: str, name: str) -> Cursor:
    try:
        return Cursor(tomllib.loads(source, parse_float=Float), Document(name, positions(source), {}))
    except tomllib.TOMLDecodeError as error:
        raise _explained(str(error), source, name) from None
    except RecursionError:
        raise InputError("lists or tables are nested too deeply", name) from None
    except ValueError:  # Python's own limit on the length of an integer
        raise InputError("a whole number is too long for TOML", name, "Put it in quotes.") from None


def document_of(study: Mapping[str, object]) -> Cursor:
    """A study that was built in Python, or that `tomllib` has read."""
    document = Document("the study", {}, {})

    def as_in_toml(value: object, path: Path) -> object:
        if isinstance(value, Mapping):
            return {str(key): as_in_toml(item, (*path, str(key))) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [as_in_toml(item, (*path, index)) for index, item in enumerate(value)]
        if isinstance(value, bool):
            return value
        if isinstance(value, Integral):
            return int(value)
        if isinstance(value, float):
            return Float(repr(float(value)))
        if isinstance(value, str | Decimal | Rational):
            return str(value)
        if isinstance(value, PathLike):
            return fspath(value)
        cause = f"a study cannot hold a value of type {type(value).__name__}"
        raise Cursor(value, document, path).error(cause, "Write formulas as text.")

    return Cursor(as_in_toml(study, ()), document)


def _explained(message: str, source: str, name: str) -> InputError:
    lines = source.split("\n")
    position = _POSITION.search(message)
    line_number = int(position[1]) if position and position[1] else len(source.rstrip().split("\n"))
    line = lines[line_number - 1].rstrip()[:200]
    cause = _POSITION.sub("", message)
    if "twice" in cause or "overwrite" in cause:
        mend = "A key or a table may be given only once."
    else:
        mend = next((mend for pattern, mend in _MENDS.items() if re.search(pattern, line)), "")
    excerpt = "".join(character if character.isprintable() else " " for character in line)
    return InputError(
        f"not valid TOML: {cause[0].lower()}{cause[1:]}",
        f"{name}, line {line_number}",
        f"    {excerpt}\n{mend}".rstrip(),
    )
