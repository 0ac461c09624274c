"""The built-in functions, each in the notation that its record names."""

import re

from reports.notation.arithmetic import stacked
from reports.notation.boxes import WIDEST, Box, bracketed, row, scripted, separated, solid
from reports.notation.formula import COMMA, LONGEST_SCRIPT, Formula, Level, Notation, Rule, applied, call
from symbolic.functions.catalogue import function_of
from symbolic.functions.record import Function
from symbolic.language.terms import Term

_LETTER_WIDTH = 0.55


def function_call(notation: Notation, term: Term) -> Formula:
    """A study's own function is set as a plain call, whatever its name."""
    function = function_of(term)
    if function is None:
        return call(notation, term)
    if function.latex.fences:
        return Formula(bracketed(notation.of(term.args[0]).box, *function.latex.fences))
    if function.latex.layout:
        return _LAYOUTS[function.latex.layout](notation, term)
    return _operator(notation, term)


def _operator(notation: Notation, term: Term) -> Formula:
    function = function_of(term)
    if function is None or not function.latex.head:
        return call(notation, term)
    head = _head(function.latex.head)
    lowered = _in_subscript(function, term)
    if lowered:
        subscript = separated(COMMA, (notation.script(term.args[place]) for place in lowered)).whole
        if subscript.width > LONGEST_SCRIPT:
            return call(notation, term)
        head = scripted(head, lower=subscript)
    others = [arg for place, arg in enumerate(term.args) if place not in lowered]
    return applied(notation, head, others) if others else Formula(head)


def _in_subscript(function: Function, term: Term) -> list[int]:
    places = map(function.parameters.index, function.latex.subscript)
    return [place for place in places if place < len(term.args)]


def _head(source: str) -> Box:
    """Its width is estimated from its letters. A Greek letter's command counts as one."""
    shown = re.sub(r"\\(?:[A-Z]\w*|pi|psi|chi|gamma)\b", "x", source)
    shown = re.sub(r"\\(?:operatorname|mathrm)|[\\{}^_]", "", shown)
    return solid(source + " " if source[-1].isalpha() else source, _LETTER_WIDTH * len(shown))


def _power_of_e(notation: Notation, term: Term) -> Formula:
    exponent = notation.script(term.args[0])
    if exponent.width > LONGEST_SCRIPT / 2 or "^" in exponent.source:
        return _operator(notation, term)
    return Formula(scripted(solid(r"\mathrm{e}", 0.45), upper=exponent), Level.POWER)


def _radical(notation: Notation, term: Term) -> Formula:
    inner = notation.of(term.args[0]).box
    if inner.width > WIDEST - 1:
        return Formula(scripted(bracketed(inner), upper=solid("1/2", 1.5)), Level.POWER)
    return Formula(
        solid(f"\\sqrt{{{inner.whole.source}}}", inner.width + 1, max(inner.height, 1)), Level.POWER
    )


def _exclamation_mark(notation: Notation, term: Term) -> Formula:
    return Formula(row(notation.of(term.args[0]).at_least(Level.ATOM), solid("!", 0.3)), Level.POWER)


def _stacked(notation: Notation, term: Term) -> Formula:
    box = stacked(r"\binom", notation, term.args[0], term.args[1], margin=1.5)
    return Formula(box) if box else call(notation, term)


_LAYOUTS: dict[str, Rule] = {
    "power of e": _power_of_e,
    "radical": _radical,
    "exclamation mark": _exclamation_mark,
    "stacked": _stacked,
}
