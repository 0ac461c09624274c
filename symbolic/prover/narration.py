"""Arguments in words, short enough to read. The whole proof is in the certificate."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import zip_longest

from symbolic.checker.logic import SIGNS
from symbolic.checker.reading import instantiate, plain
from symbolic.language.terms import Function, Term, apply, free_names, symbol
from symbolic.numerics.reals import to_ball
from symbolic.prover.claims import Definition, Line
from symbolic.prover.condensing import condensed, line_size
from symbolic.prover.methods.moves import equation
from symbolic.prover.phrasing import Phrasing
from symbolic.prover.points import Point
from symbolic.prover.witnesses import Witness
from symbolic.text import pieces

# Sizes are those of `moves.size`.
_MAX_LINES, _MAX_LINE_SIZE, _MAX_SIZE = 18, 130, 500
_DIRECT = Line("By direct calculation, whose steps are in the certificate.")
_REST = Line("The remaining steps are in the certificate.")


def of_proof(lines: Sequence[Line], definitions: Sequence[Definition]) -> tuple[Line, ...]:
    """The outer levels of the argument, as many as fit."""
    phrasing = Phrasing(definitions)
    phrased = [
        Line(tuple(x if isinstance(x, str) else phrasing.of(x) for x in pieces(line.text)), line.depth)
        for line in _with_every_step_answered(lines)
    ]
    readable = [line for line in phrased if line_size(line) <= _MAX_LINE_SIZE]
    kept = condensed(readable)
    is_whole = len(readable) == len(phrased) and _fit(kept)
    while not _fit(kept):
        deepest = max(line.depth for line in kept)
        outer = condensed([line for line in kept if line.depth < deepest])
        kept = outer or condensed(kept[: min(len(kept) - 1, _MAX_LINES)])
    if not kept:
        return (
            (Line("The steps are too long to print, and are in the certificate."),) if lines else (_DIRECT,)
        )
    return tuple(kept) if is_whole else (*kept, _REST)


def _with_every_step_answered(lines: Sequence[Line]) -> Iterator[Line]:
    for line, following in zip_longest(lines, lines[1:], fillvalue=Line("")):
        yield line
        if str(pieces(line.text)[0]).startswith(("Step", "Base")) and following.depth <= line.depth:
            yield Line("It follows directly.", line.depth + 1)


def _fit(lines: Sequence[Line]) -> bool:
    return len(lines) <= _MAX_LINES and sum(map(line_size, lines)) <= _MAX_SIZE


def of_refutation(
    statement: Term, witness: Witness, lines: Sequence[Line], definitions: Sequence[Definition]
) -> tuple[Line, ...]:
    there, point = plain(instantiate(statement, witness)), Point({}, is_thorough=True)
    failing = there
    while failing.op in ("and", "or"):
        parts = [part for part in failing.args if point.truth(part) is not True]
        failing = parts[0 if failing.op == "and" else -1] if parts else failing.args[0]
    opening = "There it" if witness else "It"
    values = (
        [point.value(side) for side in failing.args]
        if failing.op in SIGNS and not free_names(failing)
        else []
    )
    left, right = values or (None, None)
    if left is None or right is None:
        return (
            Line("There its negation holds." if witness else "Its negation holds."),
            *of_proof(lines, definitions),
        )
    shown = _comparable(left, right)
    if failing.op == "!=" or left == right:
        return (Line(f"{opening} fails, for both sides are {shown[0]}."),)
    relation = {"<": "to be less than", "<=": "to be at most", "==": "to equal"}[failing.op]
    return (Line(f"{opening} would need {shown[0]} {relation} {shown[1]}."),)


def _comparable(*values: object) -> list[str]:
    """Two small fractions as they are, and otherwise decimals that are long enough to differ."""
    if all(re.fullmatch(r"-?\d{1,3}(/\d{1,2})?", str(value)) for value in values):
        return list(map(str, values))
    digits = next((d for d in (6, 12, 24, 48) if len({_decimal(value, d) for value in values}) > 1), 6)
    return [
        _exactly(value, text) or f"about {text}" for value in values for text in [_decimal(value, digits)]
    ]


def _exactly(value: object, decimal: str) -> str:
    """A short whole number, or the decimal without its last zeros if it is the value itself."""
    if re.fullmatch(r"-?\d{1,16}", str(value)):
        return str(value)
    if "e" in decimal or str(Fraction(decimal)) != str(value):
        return ""
    return decimal.rstrip("0") if "." in decimal else decimal


def _decimal(value: object, digits: int) -> str:
    return str(to_ball(value).str(digits, radius=False))  # type: ignore[arg-type]


def place(witness: Witness, opening: str) -> tuple[str | Term, ...]:
    """The witness as a list of equations after the opening words, or nothing if it is empty."""
    equations = [
        equation(apply(name[:-2], symbol(v.parameter)), v.body)
        if isinstance(v, Function)
        else equation(symbol(name), v)
        for name, v in witness.items()
    ]
    return tuple(
        piece for index, term in enumerate(equations) for piece in (", " if index else opening, term)
    )
