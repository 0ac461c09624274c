"""What a drawing writes on a component or a gate."""

import textwrap

from derivations.exhibits import Drawing
from reports.figures.shapes import Picture, Shape, Style
from reports.typesetting.prose import cell_box
from symbolic.language.terms import Term
from symbolic.text import Text

_LINE_HEIGHT = 1.15
_LINE_LENGTH = 20
_MOST_LINES = 4
_WIDEST_VALUE = 17.0
_VALUE_SCALE = 0.92


class Labels:
    def __init__(self, drawing: Drawing) -> None:
        self.components = drawing.system.components
        self.values = dict(drawing.numbers)
        self.has_left_out_values = False

    def of_leaf(self, leaf: Term, left_aligned: bool = False) -> Picture:
        """A component, a constant, or a negation, which the component's value would not describe."""
        if leaf.op == "~":
            return caption(f"not {leaf.args[0].name}", left_aligned=left_aligned)
        return self.of(leaf.name or leaf.op, left_aligned)

    def of(self, name: str, left_aligned: bool = False) -> Picture:
        """Its name, its description and its value, one below the other."""
        description = self.components[name].label if name in self.components else ""
        value = self.values.get(name, "")
        if cell_box(value).width > _WIDEST_VALUE:
            value, self.has_left_out_values = "", True
        return caption(name, description * (description != name), value=value, left_aligned=left_aligned)


def caption(*texts: str, value: Text = "", left_aligned: bool = False) -> Picture:
    """Lines centred on the origin, or starting at it."""
    lines: list[tuple[Text, Style]] = [
        (part, "label")
        for text in texts
        for part in textwrap.wrap(text, _LINE_LENGTH, max_lines=_MOST_LINES, placeholder="…")
    ]
    lines += [(value, "value")] if value else []
    shapes = []
    for index, (text, style) in enumerate(lines):
        width = cell_box(text).width * (_VALUE_SCALE if style == "value" else 1)
        left, top = 0 if left_aligned else -width / 2, (index - len(lines) / 2) * _LINE_HEIGHT
        corners = ((left, top), (left + width, top + _LINE_HEIGHT))
        shapes.append(Shape("text", corners, style, text, left_aligned))
    return Picture(tuple(shapes))


def is_leaf(term: Term) -> bool:
    return not term.args or (term.op == "~" and term.args[0].is_symbol)
