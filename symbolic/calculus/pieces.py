"""A piecewise term on an interval, divided where it changes piece, if a linear function decides that."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, pairwise
from math import ceil, floor
from typing import NamedTuple

from symbolic.calculus.derivatives import derivative, is_piecewise
from symbolic.forms.expansion import expand
from symbolic.forms.folding import fold
from symbolic.forms.known import Known
from symbolic.forms.quotients import TooComplex
from symbolic.language.domains import Range
from symbolic.language.terms import (
    BINDERS,
    INFINITY,
    RELATIONS,
    Term,
    free_names,
    number,
    postorder,
    substitute,
    transform,
)

_MAX_PIECES = 200


class Piece(NamedTuple):
    """The term is `formula` strictly between the ends."""

    formula: Term
    lower: Term
    upper: Term


def pieces(term: Term, name: str, lower: Term, upper: Term) -> list[Piece]:
    """`lower` is a number, and `upper` a greater one or infinite. Other switches stay in the formulas."""
    found: list[Piece] = []
    pending = [Piece(term, lower, upper)]
    if any(part.op in BINDERS and name in free_names(part) for part in postorder(term)):
        return pending
    while pending:
        piece = pending.pop()
        cuts = sorted({cut for part in postorder(piece.formula) for cut in _cuts(part, name, piece)})
        if len(found) + len(pending) + len(cuts) > _MAX_PIECES:
            return [Piece(term, lower, upper)]
        if cuts:
            ends = pairwise([piece.lower, *map(number, cuts), piece.upper])
            pending += reversed([Piece(piece.formula, *pair) for pair in ends])
        elif (settled := _settled(piece, name)) is not piece.formula:
            pending.append(piece._replace(formula=settled))  # an outer switch may now be linear
        else:
            found.append(piece)
    return found


def divided(term: Term) -> list[Term]:
    """The integrals over the pieces of a piecewise integrand."""
    body, t, lower, upper = term.args
    is_rising = lower.is_number and (upper is INFINITY or (upper.is_number and lower.value < upper.value))
    if not is_rising or not is_piecewise(body, t.name):
        return [term]
    return [term.with_args([x.formula, t, x.lower, x.upper]) for x in pieces(body, t.name, lower, upper)]


def _line(term: Term, name: str) -> tuple[Fraction, Fraction] | None:
    """The rational slope and offset of a linear function of the symbol."""
    if free_names(term) == {name} and all(_is_plain(part, name) for part in postorder(term)):
        with suppress(TooComplex):
            slope, offset = (
                expand(x, Known()).constant for x in (derivative(term, name), substitute(term, {name: 0}))
            )
            if slope and offset is not None:
                return slope, offset
    return None


def _is_plain(part: Term, name: str) -> bool:
    return part.op in ("+", "-", "*", "/") or not part.args or name not in free_names(part)


def _cuts(part: Term, name: str, piece: Piece) -> Iterator[Fraction]:
    """Where this part switches, strictly inside the piece."""
    lower, upper = piece.lower.value, None if piece.upper is INFINITY else piece.upper.value
    gaps = part.args if part.op == "abs" else ()
    if part.op in ("min", "max", *RELATIONS):
        gaps = tuple(first - second for first, second in combinations(part.args, 2))
    places = [-line[1] / line[0] for gap in gaps if (line := _line(gap, name))]
    if part.op in ("floor", "ceil") and upper is not None and (line := _line(part.args[0], name)):
        least, most = sorted(line[0] * end + line[1] for end in (lower, upper))
        places += [
            (whole - line[1]) / line[0] for whole in range(ceil(least), floor(most) + 1)[: 2 * _MAX_PIECES]
        ]
    return (place for place in places if lower < place and (upper is None or place < upper))


def _settled(piece: Piece, name: str) -> Term:
    """The formula of a piece with no cut inside it, with the switches that this decides taken out."""
    known = Known({name: Range(piece.lower, piece.upper)})

    def settle(part: Term) -> Term:
        is_level = part.op in ("floor", "ceil") and piece.upper is not INFINITY and _line(part.args[0], name)
        if is_level and not list(_cuts(part, name, piece)):
            part = part.with_args([substitute(part.args[0], {name: (piece.lower + piece.upper) / 2})])
        is_switch = part.op in ("floor", "ceil", "abs", "min", "max", "if", "and", "or", "not", *RELATIONS)
        return fold(part, known) if is_switch else part

    return transform(piece.formula, settle)
