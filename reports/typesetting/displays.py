"""Formulas on lines of their own."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from markupsafe import Markup

from derivations.exhibits import Equation
from reports.notation.boxes import Box, gap, row, solid
from reports.notation.logic import RELATION_SIGNS
from reports.notation.numbers import DECIMAL, decimal
from reports.notation.setting import MOST_DIGITS, MOST_NODES, typeset
from reports.notation.shortening import abridged, with_named_parts
from reports.typesetting.prose import fitted, inline, literal, source, text_box
from symbolic.language.terms import RELATIONS, Term, free_names
from symbolic.text import Text, pieces

# TeX cannot measure a box of more than about 1,600 em, and none of over 60 fits on a line.
_NEVER_ON_ONE_LINE = 60.0
_LONGEST_INLINE = 30.0
_EQUALS, _ABOUT = RELATION_SIGNS["=="], row(gap(0), solid(r" \approx ", 1.35))
_ASIDE = row(gap(0), solid(r"\quad ", 1))


class Display(NamedTuple):
    source: Markup
    is_long: bool


class Displayed(NamedTuple):
    """A formula, the definitions of its named parts, and whether anything had to be left out."""

    formula: Display
    parts: tuple[Display, ...] = ()
    is_abridged: bool = False


def display(subject: Term | Equation) -> Displayed:
    equation = subject if isinstance(subject, Equation) else Equation("", subject)
    parts, boxes = list(equation.parts), [_in_formula(equation.left)] if equation.left else []
    written = []
    if equation.exact is not None:
        mentioned = [*pieces(equation.left), *(term for part in parts for term in part)]
        taken = frozenset().union(*(free_names(term) for term in mentioned if isinstance(term, Term)))
        exact, more = with_named_parts(equation.exact, taken)
        parts += more
        written = [exact, *(formula for _, formula in parts)]
        boxes += [_EQUALS] * len(boxes[:1]) + [_stacked(exact)]
    if equation.decimal is not None and not (boxes and equation.decimal == _spelling(equation.exact)):
        sign = _EQUALS if _is_exactly(equation.exact, equation.decimal) else _ABOUT
        boxes += [sign] * len(boxes[:1]) + [decimal_box(equation.decimal)]
    if equation.condition:
        boxes += [_ASIDE, _in_formula(equation.condition, display=False)]
    if equation.is_estimate:
        boxes += [_ASIDE, literal("(estimate)")]
    if equation.certification is not None and equation.certification.is_certified:
        boxes += [solid(r"\;\rpCertified", 1.2)]
    elif equation.certification is not None:
        boxes += [_ASIDE, literal(f"({equation.certification.status})")]
    return Displayed(
        _display(row(*boxes)),
        tuple(_display(row(_stacked(name), _EQUALS, _stacked(formula))) for name, formula in parts),
        any(abridged(term, MOST_NODES) is not term for term in written),
    )


def steps(relations: Sequence[Term]) -> list[Display]:
    """A derivation's lines. One that carries on from the line before starts with its sign."""
    lines = []
    for before, step in zip([None, *relations], relations, strict=False):
        if before and before.op in RELATIONS and step.op in RELATIONS and before.args[1] is step.args[0]:
            sign = RELATION_SIGNS[step.op].whole
            lines.append(_display(row(solid(r"\quad{}", 1), sign, _stacked(step.args[1]))))
        else:
            lines.append(_display(_stacked(step)))
    return lines


def flow(text: Text) -> Iterator[Markup | Display]:
    """A paragraph in runs, with each long formula displayed, together with the punctuation after it."""
    run: list[str | Term] = []
    waiting = list(pieces(text))
    while waiting:
        piece = waiting.pop(0)
        if isinstance(piece, str) or inline(piece).width <= _LONGEST_INLINE:
            run.append(piece)
            continue
        stop = ""
        if waiting and isinstance(waiting[0], str) and re.match(r"[.,;:]", waiting[0]):
            stop, waiting[0] = waiting[0][0], waiting[0][1:]
        if run:
            yield source(text_box(tuple(run)))
        yield _display(row(_stacked(piece), solid(f"\\text{{{stop}}}" * bool(stop), 0.3)))
        run = []
    if (rest := source(text_box(tuple(run)))).strip():
        yield rest


def decimal_box(digits: str) -> Box:
    return decimal(digits, MOST_DIGITS) if DECIMAL.fullmatch(digits) else literal(digits.replace("oo", "∞"))


def _is_exactly(term: Term | None, digits: str) -> bool:
    is_short = re.fullmatch(r"-?\d{1,20}\.\d{1,20}", digits) is not None
    return is_short and term is not None and term.is_number and term.value == Fraction(digits)


def _spelling(term: Term | None) -> str | None:
    return str(term) if term is not None and not term.args else None


def _stacked(term: Term) -> Box:
    return typeset(term, literal, display=True)


def _in_formula(text: Text, display: bool = True) -> Box:
    return row(*(literal(p) if isinstance(p, str) else typeset(p, literal, display) for p in pieces(text)))


def _display(box: Box) -> Display:
    return Display(source(fitted(box, r"\displaystyle")), box.width > _NEVER_ON_ONE_LINE)
