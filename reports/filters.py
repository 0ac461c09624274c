"""What a LaTeX template can do with a value."""

from collections.abc import Callable

from markupsafe import Markup

from derivations.exhibits import Equation, SettledClaim, Table, marks_of
from reports.figures.drawings import draw
from reports.figures.plots import chart
from reports.notation.boxes import Box, row, solid
from reports.notation.setting import typeset
from reports.notation.shortening import abridged
from reports.typesetting import displays, prose, tables
from reports.typesetting.escaping import bookmark
from symbolic.language.terms import Term, apply, symbol
from symbolic.text import Text, pieces, plain

_LONGEST_GIST = 60


def typeset_value(value: object) -> Markup:
    """LaTeX that prints the value. Only what is already marked as LaTeX passes unchanged."""
    if isinstance(value, Markup):
        return value
    if isinstance(value, float):
        return Markup(f"{round(value, 2) + 0:g}")
    return prose.source(prose.text_box(value if isinstance(value, str | Term | tuple) else str(value)))


def heading(text: Text) -> Markup:
    """A title that also suits a PDF's outline."""
    typeset, outline = typeset_value(text), bookmark(plain(text))
    return typeset if typeset == outline else Markup(f"\\texorpdfstring{{{typeset}}}{{{outline}}}")


def value(equation: Equation, exact: bool = False) -> Markup:
    """An equation's decimal or its exact value, whichever it has, for mathematical mode."""
    box = Box()
    if equation.exact is not None and (exact or equation.decimal is None):
        box = typeset(equation.exact, prose.literal, display=False)
    elif equation.decimal is not None:
        box = displays.decimal_box(equation.decimal)
    return prose.source(box if box.width > 12 else box.whole)


def sentence(text: Text) -> Text:
    """With a full stop, unless it has one."""
    return text if plain(text).rstrip()[-1:] in ".?!" else (*pieces(text), ".")


def gist(claim: SettledClaim) -> Markup:
    """The claim in words, or else as a short formula."""
    return prose.source(_gist(claim))


def verdict_widths(claims: list[SettledClaim]) -> list[tables.Column]:
    """The columns of ids and of statements in the table of verdicts."""
    ids = [row(prose.text_box(claim.verdict.claim.id), solid("", 1)) for claim in claims]
    return [tables.column(prose.text_box("Claim"), cells) for cells in (ids, list(map(_gist, claims)))]


def _gist(claim: SettledClaim) -> Box:
    return prose.text_box(claim.text or abridged(claim.verdict.claim.statement, _LONGEST_GIST))


def _panels(table: Table, widest: float) -> list[tables.Panel]:
    return list(tables.panels(table.header, table.rows, widest))


FILTERS: dict[str, Callable[..., object]] = {
    "heading": heading,
    "flow": displays.flow,
    "display": displays.display,
    "steps": displays.steps,
    "domain": lambda domain: prose.source(prose.domain_box(domain)),
    "cell": lambda text: prose.source(prose.cell_box(text)),
    "value": value,
    "sentence": sentence,
    "equals": lambda name, value: apply("==", symbol(name), value),
    "gist": gist,
    "verdict_widths": verdict_widths,
    "marks": marks_of,
    "panels": _panels,
    "picture": draw,
    "chart": chart,
}
