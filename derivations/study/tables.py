"""The tables that a study asks for, and its table of notation."""

from collections.abc import Sequence
from typing import NamedTuple

from derivations.exhibits import Table
from derivations.study.names import Names
from derivations.study.values import Point, evaluate, is_short_integer
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, Term, apply, join, symbol
from symbolic.text import Text, pieces


class Cell(NamedTuple):
    """A formula to evaluate. A number is shown by its digits, unless `is_exact`."""

    formula: Term
    digits: int
    is_exact: bool = False


def cell_text(cell: Cell, names: Names, at: Point) -> Text:
    value = evaluate(cell.formula, names, cell.digits, at, asks_sympy=False)
    is_plain = value.exact is not None and (is_short_integer(value.exact) or value.decimal in ("oo", "-oo"))
    shown = value.formula if value.decimal is None or cell.is_exact or is_plain else value.decimal
    return (shown, " (estimate)") if value.is_estimate else shown


def filled_rows(
    rows: Sequence[tuple[Point, Sequence[Cell | Text]]], names: Names
) -> tuple[tuple[Text, ...], ...]:
    return tuple(
        tuple(cell_text(cell, names, at) if isinstance(cell, Cell) else cell for cell in cells)
        for at, cells in rows
    )


def membership(key: str, over: Range) -> tuple[str | Term, ...]:
    """A range in words and signs, such as: whole n >= 1."""
    member = _member(key)
    bounds = over._replace(integer=False).conditions(member)
    if len(bounds) == 1 and over.upper is INFINITY:
        bounds = [apply(">=" if over.brackets[0] == "[" else ">", member, over.lower)]
    kind = ("whole ",) if over.integer else () if bounds else ("real ",)
    return (*kind, join("and", bounds, member))


def _member(key: str) -> Term:
    return apply(key.removesuffix("()"), symbol("i")) if key.endswith("()") else symbol(key)


def notation(names: Names) -> Table | None:
    """Every abbreviation, and the symbols. If some of those have a meaning, the rest would be idle rows."""
    rows: list[tuple[Text, ...]] = []
    explained = [key for key in names.domain if any(pieces(names.meanings.get(key, "")))]
    for key in explained or names.domain:
        rows.append((_member(key), membership(key, names.domain[key]), names.meanings.get(key, "")))
    for key, entry in names.abbreviations.items():
        call = apply(key, *map(symbol, entry.parameters)) if entry.parameters else symbol(key)
        rows.append((call, entry.formula, entry.meaning))
    width = 3 if any(any(pieces(row[2])) for row in rows) else 2
    header = ("name", "range or definition", "meaning")[:width]
    return Table("Notation", header, tuple(row[:width] for row in rows)) if rows else None
