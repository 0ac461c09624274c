"""Numbers, sums, products, quotients and powers."""

from itertools import pairwise

from reports.notation.boxes import WIDEST, Box, bracketed, gap, row, scripted, solid
from reports.notation.formula import Formula, Level, Notation, Rule, sign
from reports.notation.numbers import decimal
from symbolic.language.printer import show_fraction
from symbolic.language.terms import NUMBER, Term, number

# A longer product may well break, and so shows its signs.
_LONGEST_JUXTAPOSITION = 22.0


def _number(notation: Notation, term: Term) -> Formula:
    if not term.name and term.value.denominator != 1:
        return _fraction(notation, number(term.value.numerator), number(term.value.denominator))
    if (positive := _without_minus(term)) is not None:
        return _minus(notation.of(positive))
    literal = term.name or show_fraction(term.value)
    return Formula(
        decimal(literal, notation.most_digits), Level.SLASH if "e" in literal.lower() else Level.ATOM
    )


def _sum(notation: Notation, term: Term) -> Formula:
    first, *others = map(notation.of, term.args)
    boxes = [first.at_least(Level.NEGATIVE)]
    for part in others:
        if part.level is Level.NEGATIVE:
            boxes += [sign("-", 40), part.box._replace(pieces=part.box.pieces[1:])]
        else:
            boxes += [sign("+", 40), part.at_least(Level.OPEN)]
    return Formula(row(*boxes), Level.SUM)


def _minus(operand: Formula) -> Formula:
    return Formula(row(solid("-", 0.8), operand.at_least(Level.OPEN)), Level.NEGATIVE)


def _product(notation: Notation, term: Term) -> Formula:
    if (positive := _without_minus(term.args[0])) is not None:
        return _minus(notation.of(term.with_args([positive, *term.args[1:]])))
    *factors, last = map(notation.of, term.args)
    level = Level.OPEN if last.level is Level.OPEN else Level.PRODUCT
    boxes = [*(factor.at_least(Level.PRODUCT) for factor in factors), last.at_least(level)]
    is_long = sum(box.width for box in boxes) > _LONGEST_JUXTAPOSITION
    joined = [boxes[0]]
    for before, box in pairwise(boxes):
        if is_long or _would_run_together(before, box):
            joined.append(sign(r"\cdot", 60, 0.8))
        elif not (before.source.isdigit() or max(before.width, box.width) < 1.6):
            joined += [solid(r"\,", 0.17), gap(400)]
        joined.append(box)
    return Formula(row(*joined), level)


def _would_run_together(before: Box, after: Box) -> bool:
    """Whether the two, side by side, could be read as one number, one word or a mixed fraction."""
    end, start = before.pieces[-1], after.pieces[0]
    is_mixed = start.source.startswith(r"\frac") and end.source[-1:].isdigit()
    return start.source[0] in "0123456789." or end.is_word or start.is_word or is_mixed


def _fraction(notation: Notation, top: Term, bottom: Term) -> Formula:
    if (positive := _without_minus(top)) is not None:
        return _minus(_fraction(notation, positive, bottom))
    if notation.is_display and (box := stacked(r"\frac", notation, top, bottom)):
        return Formula(box, Level.FRACTION)
    above, below = notation.of(top).at_least(Level.PRODUCT), notation.of(bottom).at_least(Level.POWER)
    slash = solid(r"\big/" if above.width + below.width > WIDEST else "/", 0.55)
    return Formula(row(above, gap(50 if above.width > 6 else 300), slash, below), Level.SLASH)


def _power(notation: Notation, term: Term) -> Formula:
    base = (notation.inline if term.args[0].is_number else notation.of)(term.args[0]).at_least(Level.ATOM)
    exponent = notation.inline(term.args[1]).box
    if exponent.width > WIDEST:
        return Formula(row(base, sign(r"\mathbin{\uparrow}", 60), bracketed(exponent)), Level.SLASH)
    if term.args[0].is_symbol and "^" in base.pieces[-1].source:
        base = bracketed(base)
    return Formula(scripted(base, upper=exponent), Level.POWER)


def stacked(command: str, notation: Notation, top: Term, bottom: Term, margin: float = 0.3) -> Box | None:
    above, below = notation.script(top), notation.script(bottom)
    width = max(above.width, below.width) + margin
    source = f"{command}{{{above.source}}}{{{below.source}}}"
    return solid(source, width, notation.tall) if width <= WIDEST else None


def _without_minus(term: Term) -> Term | None:
    if term.is_number and term.value < 0:
        return Term(NUMBER, name=term.name[1:], value=-term.value)
    return term.args[0] if term.op == "-" else None


RULES: dict[str, Rule] = {
    NUMBER: _number,
    "+": _sum,
    "-": lambda notation, term: _minus(notation.of(term.args[0])),
    "*": _product,
    "/": lambda notation, term: _fraction(notation, *term.args),
    "^": _power,
}
