"""Numbers as spreadsheets write them, with either decimal mark and any thousands separator."""

import re
from fractions import Fraction

from symbolic.errors import InputError
from symbolic.language.tokens import read_decimal

MAX_LENGTH = 200

_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，＋－％", "0123456789.,+-%")
_SPACES = " \xa0\u202f\u2009'’_"


def _pattern(mark: str, separators: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<separator>[{separators}])(?:[0-9]{{2,3}}(?P=separator))*[0-9]{{3}}"
    digits = rf"(?=[{mark}]?[0-9])(?P<whole>{grouped}|[0-9]*)(?:[{mark}](?P<decimals>[0-9]*))?"
    return re.compile(rf"(?P<sign>[-+−–]?){digits}(?P<exponent>[eE][-+−]?[0-9]+)?\s?(?P<percent>%?)")


_PATTERNS = {".": _pattern(".", "," + _SPACES), ",": _pattern(",", "." + _SPACES)}


def readings(cell: str) -> dict[str, Fraction]:
    """The cell's value under each decimal mark with which it is a number."""
    values = {}
    for mark, pattern in _PATTERNS.items():
        if match := pattern.fullmatch(cell.translate(_FULL_WIDTH)):
            if len(cell) > MAX_LENGTH:
                raise InputError(f"a number in a table may have at most {MAX_LENGTH} characters")
            whole, exponent = (
                re.sub("[^0-9]", "", match["whole"]),
                (match["exponent"] or "").replace("−", "-"),
            )
            value, _ = read_decimal(f"0{whole}.{match['decimals'] or ''}{exponent}{match['percent']}")
            values[mark] = value if match["sign"] in ("", "+") else -value
    return values
