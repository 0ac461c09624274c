"""Numbers in mathematical mode, with breaks in the long ones."""

import re

from reports.notation.boxes import Box, gap, row, separated, solid

DECIMAL = re.compile(
    r"(?P<sign>[-−]?)(?P<digits>[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<power>[-+]?[0-9]{1,18}))?(?P<percent>%?)"
)
_UNBROKEN_DIGITS = 22
_DIGITS_KEPT = 20


def decimal(literal: str, most_digits: int) -> Box:
    """A literal that matches `DECIMAL`. One with too many digits shows both its ends, and counts the rest."""
    match = DECIMAL.fullmatch(literal)
    assert match, literal
    boxes = [solid("-", 0.8)] if match["sign"] else []
    boxes.append(_digits(match["digits"], most_digits))
    if match["power"]:
        power = str(int(match["power"]))
        boxes += [gap(500), solid(f"\\times 10^{{{power}}}", 2.5 + 0.45 * len(power))]
    return row(*boxes, solid(r"\%", 0.9)) if match["percent"] else row(*boxes)


def _digits(digits: str, most_digits: int) -> Box:
    if len(digits) > most_digits:
        omitted = f"{len(digits) - 2 * _DIGITS_KEPT:,} digits"
        middle = solid(f"\\ldots\\text{{({omitted})}}\\ldots ", 3.5 + len(omitted) / 2)
        ends = [_digits(end, most_digits) for end in (digits[:_DIGITS_KEPT], digits[-_DIGITS_KEPT:])]
        return separated(gap(300), [ends[0], middle, ends[1]])
    step = 5 if len(digits) > _UNBROKEN_DIGITS else len(digits)
    groups = (digits[start : start + step] for start in range(0, len(digits), step))
    return separated(gap(600), (solid(group, len(group) / 2) for group in groups))
