"""Text with formulas in it, as LaTeX that TeX can break to any width."""

import re
from functools import lru_cache

from markupsafe import Markup

from reports.notation.boxes import LAST_RESORT, SHORT, Box, gap, row, separated, solid
from reports.notation.numbers import DECIMAL, decimal
from reports.notation.setting import ranges, typeset
from reports.typesetting.escaping import escape
from symbolic.language.domains import Domain
from symbolic.language.terms import Term
from symbolic.text import Text, pieces

_MOST_INLINE_NODES = 400
_MOST_INLINE_DIGITS = 1100
_WIDEST_IN_ANY_COLUMN = 18.0
_LONG_LINE = re.compile(r"(.{100}\S*) +(?=\S)")


def source(box: Box) -> Markup:
    """Finished LaTeX, which a template passes on as it is. TeX cannot read lines of any length."""
    return Markup(_LONG_LINE.sub("\\1\n", box.source))


def text_box(text: Text) -> Box:
    return row(*(escape(piece) if isinstance(piece, str) else inline(piece) for piece in pieces(text)))


def cell_box(text: Text) -> Box:
    """The same, but a decimal on its own is set as a number."""
    match pieces(text):
        case (str(literal),) if DECIMAL.fullmatch(literal) and not re.fullmatch(r"\d+[eE]\d+", literal):
            return in_text(decimal(literal, _MOST_INLINE_DIGITS))
    return text_box(text)


@lru_cache(maxsize=1 << 12)  # a formula is measured and then set, in the report and again in the appendix
def inline(term: Term) -> Box:
    return in_text(typeset(term, literal, False, _MOST_INLINE_NODES, _MOST_INLINE_DIGITS))


def in_text(formula: Box) -> Box:
    shown = fitted(formula) if formula.width > SHORT else formula.whole
    return row(solid("$", 0), shown, solid("$", 0))


def fitted(formula: Box, style: str = "") -> Box:
    """The formula, with any unbreakable part that a narrow column cannot hold set to shrink."""
    return row(
        *(
            solid(f"\\rpFit{{${style}{{}}{stretch.source}$}}", stretch.width)
            if stretch.width > _WIDEST_IN_ANY_COLUMN
            else stretch
            for stretch in formula.stretches
        )
    )


def literal(text: str, italic: bool = False) -> Box:
    """Text inside a formula."""
    font = r"\textit" if italic else r"\textnormal"
    boxes: list[Box] = []
    for stretch in escape(text).stretches:
        if stretch.is_gap:
            is_between_words = not italic and boxes[-1].source.endswith(" }")
            boxes.append(gap(30 if is_between_words else LAST_RESORT))
        else:
            boxes.append(solid(f"{font}{{{stretch.source}}}", stretch.width, is_word=italic))
    return row(*boxes)


def domain_box(domain: Domain) -> Box:
    return separated(escape(", "), map(in_text, ranges(domain, literal)))
