"""Fewer sentences for the same argument."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice, zip_longest

from symbolic.language.terms import Term
from symbolic.prover.claims import Line
from symbolic.prover.methods.moves import size
from symbolic.text import pieces

_MOST_ALIKE = 2


def condensed(lines: Sequence[Line]) -> list[Line]:
    return list(_without_repeats(list(_without_bare_cases(_without_idle_headings(lines)))))


def line_size(line: Line) -> int:
    return sum(size(x) for x in pieces(line.text) if isinstance(x, Term))


def _without_idle_headings(lines: Sequence[Line]) -> list[Line]:
    pairs = zip_longest(lines, lines[1:], fillvalue=Line(""))
    return [line for line, after in pairs if pieces(line.text)[0] != "Show that " or after.depth > line.depth]


def _without_bare_cases(lines: Sequence[Line]) -> Iterator[Line]:
    """A tree of cases with no formula in any of them becomes one sentence."""
    start = 0
    while start < len(lines):
        first, end = lines[start], start + 1
        while end < len(lines) and _continues(lines[end], first):
            end += 1
        reasons = [line for line in lines[start:end] if not _is_case(line)]
        is_tree = _is_case(first) and not any(_is_case(line) for line in _sibling_before(lines, start))
        if not is_tree or any(map(line_size, reasons)) or len({line.text for line in reasons}) > 1:
            yield first
            start += 1
            continue
        more = ", and so on." if end - start - len(reasons) > 2 else "."
        yield Line(("Split into cases on whether ", pieces(first.text)[1], more), first.depth)
        yield from (Line(line.text, first.depth) for line in reasons[:1])
        start = end


def _continues(line: Line, first: Line) -> bool:
    """Whether the line lies under the first, or is a further case beside it."""
    return line.depth > first.depth or (line.depth == first.depth and _is_case(line))


def _sibling_before(lines: Sequence[Line], index: int) -> list[Line]:
    earlier = (line for line in reversed(lines[:index]) if line.depth <= lines[index].depth)
    return [line for line in islice(earlier, 1) if line.depth == lines[index].depth]


def _is_case(line: Line) -> bool:
    return pieces(line.text)[0] == "Case "


def _without_repeats(lines: Sequence[Line]) -> Iterator[Line]:
    """Of many sentences in a row that differ only in their formulas, the first stands for all."""
    for (depth, _), group in groupby(lines, _wording):
        alike = list(dict.fromkeys(group))
        if len(alike) <= _MOST_ALIKE:
            yield from alike
        else:
            yield from (alike[0], Line("The others go likewise.", depth))


def _wording(line: Line) -> tuple[int, tuple[str, ...]]:
    return line.depth, tuple(x for x in pieces(line.text) if isinstance(x, str))
