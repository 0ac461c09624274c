"""An analysis on the terminal."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from derivations.structures.analysis.numeric import Analysis
from derivations.structures.analysis.summary import listings, opening
from derivations.structures.probability.failure_data import Figure
from relproof._plain_tables import table_lines
from symbolic.language.printer import printable

if TYPE_CHECKING:
    from derivations.exhibits import Exhibit

_LONGEST_FRACTION = 200


def show(
    analysis: Analysis, formulas: Mapping[str, list[Exhibit]], in_full: bool, closed_form: object
) -> None:
    system = analysis.system
    title = printable(f"{system.name}: {system.label}" if system.label else system.name)
    blocks = ["\n".join([title, "=" * min(len(title), 100), *map(printable, opening(analysis))])]
    if isinstance(closed_form, Figure):
        digits = f" ≈ {analysis.unreliability.decimal}" if analysis.unreliability else ""
        blocks.append(printable(f"Unreliability Q = {closed_form.exact}{digits}"))
    elif "closed_form" in formulas:
        blocks += _rendered(formulas["closed_form"])
    else:
        blocks += _unreliability(analysis, in_full)
    for caption, header, rows, note in listings(analysis):
        lines = [*table_lines(header, rows) * bool(rows), *_wrapped(note.replace("`", ""))]
        blocks.append("\n  ".join([caption, *lines]))
    blocks += _rendered(
        [each for part, listed in formulas.items() if part != "closed_form" for each in listed]
    )
    if analysis.not_asked:
        flags = ("exact" if part == "closed_form" else part for part in analysis.not_asked)
        blocks.append(f"On request: {', '.join('--' + flag.replace('_', '-') for flag in flags)}.")
    print("\n\n".join(blocks), flush=True)


def _unreliability(analysis: Analysis, in_full: bool) -> Iterator[str]:
    if figure := analysis.unreliability:
        if (exact := figure.written) is None:
            yield f"Unreliability Q ≈ {figure.decimal}"
        elif exact == figure.decimal:
            yield f"Unreliability Q = {exact}"
        elif in_full or len(exact) <= _LONGEST_FRACTION:
            yield f"Unreliability Q = {exact} ≈ {figure.decimal}"
        else:
            length = f"{len(exact) - 1:,} digits"
            yield f"Unreliability Q ≈ {figure.decimal}   (--exact writes out the fraction, of {length})"


def _rendered(exhibits: list[Exhibit]) -> Iterator[str]:
    if exhibits:
        from relproof._plain_text import render

        yield render(*exhibits)


def _wrapped(note: str) -> list[str]:
    if not note:
        return []
    from textwrap import wrap

    return wrap(note, 98)
