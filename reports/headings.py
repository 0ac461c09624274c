"""Sections in reading order, with the headings that a printed page needs and a study may have left out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, takewhile

from derivations.exhibits import Equation, Exhibit, Paragraph, RawLatex, Section, SettledClaim, Table


def in_reading_order(exhibits: Sequence[Exhibit], depth: int = 0) -> Iterator[tuple[Exhibit, int]]:
    for exhibit in exhibits:
        yield exhibit, depth
        if isinstance(exhibit, Section):
            yield from in_reading_order(exhibit.exhibits, depth + 1)


def with_headings(exhibits: Sequence[Exhibit]) -> list[Exhibit]:
    """Where there is a table of verdicts, all but the opening prose needs a heading to part it from that."""
    if not any(isinstance(exhibit, SettledClaim) for exhibit, _ in in_reading_order(exhibits)):
        return _under_headings(exhibits)
    opening = list(takewhile(_is_prose, exhibits))
    return opening + _under_headings(exhibits[len(opening) :], needs_one=True)


def _is_prose(exhibit: Exhibit) -> bool:
    if isinstance(exhibit, Equation):
        return exhibit.decimal is None and not (exhibit.left and exhibit.exact)
    return isinstance(exhibit, Paragraph | RawLatex)


def _under_headings(exhibits: Sequence[Exhibit], needs_one: bool = False) -> list[Exhibit]:
    """On paper, what follows a section seems to belong to it, unless it has a heading of its own."""
    arranged: list[Exhibit] = []
    for are_sections, group in groupby(exhibits, lambda exhibit: isinstance(exhibit, Section)):
        run = [
            replace(e, exhibits=tuple(_under_headings(e.exhibits))) if isinstance(e, Section) else e
            for e in group
        ]
        arranged += [_section(run)] if (arranged or needs_one) and not are_sections else run
    return arranged


def _section(run: list[Exhibit]) -> Section:
    match run:
        case [Table(caption=str(caption)) as table] if caption.isalpha():
            return Section(caption, (replace(table, caption=""),))
    are_claims = {isinstance(exhibit, SettledClaim) for exhibit in run if not _is_prose(exhibit)}
    return Section("Claims" if are_claims == {True} else "Results" if are_claims else "Remarks", tuple(run))
