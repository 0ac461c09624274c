"""Numbers, sums, products, quotients, powers and the elementary functions."""

from itertools import pairwise

from reports.notation.formula import LONGEST_SCRIPT, Formula, Level, Notation, Rule, call, sign
from reports.notation.numbers import decimal
from reports.typesetting.boxes import WIDEST, Box, bracketed, gap, row, scripted, solid
from symbolic.language.printer import show_fraction
from symbolic.language.terms import NUMBER, Term, number

_FENCES = {
    "abs": (r"\lvert ", r"\rvert "),
    "floor": (r"\lfloor ", r"\rfloor "),
    "ceil": (r"\lceil ", r"\rceil "),
}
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
    if notation.is_display and (stacked := _stacked(r"\frac", notation, top, bottom)):
        return Formula(stacked, Level.FRACTION)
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


def _exponential(notation: Notation, term: Term) -> Formula:
    exponent = notation.script(term.args[0])
    if exponent.width > LONGEST_SCRIPT / 2 or "^" in exponent.source:
        return call(notation, term)
    return Formula(scripted(solid(r"\mathrm{e}", 0.45), upper=exponent), Level.POWER)


def _root(notation: Notation, term: Term) -> Formula:
    inner = notation.of(term.args[0]).box
    if inner.width > WIDEST - 1:
        return Formula(scripted(bracketed(inner), upper=solid("1/2", 1.5)), Level.POWER)
    return Formula(
        solid(f"\\sqrt{{{inner.whole.source}}}", inner.width + 1, max(inner.height, 1)), Level.POWER
    )


def _factorial(notation: Notation, term: Term) -> Formula:
    return Formula(row(notation.of(term.args[0]).at_least(Level.ATOM), solid("!", 0.3)), Level.POWER)


def _binomial(notation: Notation, term: Term) -> Formula:
    stacked = _stacked(r"\binom", notation, term.args[0], term.args[1], margin=1.5)
    return Formula(stacked) if stacked else call(notation, term)


def _fenced(notation: Notation, term: Term) -> Formula:
    return Formula(bracketed(notation.of(term.args[0]).box, *_FENCES[term.op]))


def _stacked(command: str, notation: Notation, top: Term, bottom: Term, margin: float = 0.3) -> Box | None:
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
    "exp": _exponential,
    "sqrt": _root,
    "factorial": _factorial,
    "binomial": _binomial,
    **dict.fromkeys(_FENCES, _fenced),
}
