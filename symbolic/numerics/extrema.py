"""The greatest and the least value of a function on an interval, by branch and bound."""

from collections.abc import Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from flint import arb, ctx

from symbolic.errors import LimitError
from symbolic.language.terms import Term
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.exact import decide
from symbolic.numerics.intervals import Interval
from symbolic.numerics.reals import Real, excerpt, to_ball, to_fmpq, to_fraction
from symbolic.numerics.roots import MAX_BOXES, Graph, halves


class Piece(NamedTuple):
    """A formula and the closed interval on which it applies."""

    formula: Term
    lower: Fraction
    upper: Fraction


class Extremum(NamedTuple):
    """`value` encloses the extreme. The formula of `piece` comes within its width of that at `point`."""

    value: arb
    point: Fraction
    piece: Piece


def maximum(pieces: Sequence[Piece], name: str, bits: int) -> Extremum:
    """The greatest value on any of the pieces, to a relative accuracy of about `bits`."""
    return decide(pieces[0].formula, lambda at: _search(pieces, name, at, bits), bits)


def minimum(pieces: Sequence[Piece], name: str, bits: int) -> Extremum:
    flipped = {piece._replace(formula=-piece.formula): piece for piece in pieces}
    value, point, piece = maximum(list(flipped), name, bits)
    return Extremum(value.neg(exact=True), point, flipped[piece])


def _search(pieces: Sequence[Piece], name: str, at: Evaluator, bits: int) -> Extremum:
    heap: list[tuple[arb, int, Interval, Piece, Graph]] = []
    order = count()
    best = Extremum(arb.neg_inf(), pieces[0].lower, pieces[0])

    def sample(x: Real, piece: Piece, graph: Graph) -> None:
        nonlocal best
        if (value := to_ball(graph.value(x)).lower()) > best.value:
            best = Extremum(value, to_fraction(x), piece)

    def enqueue(box: Interval, piece: Piece, graph: Graph) -> None:
        values, _ = graph.bounds(box)
        ceiling = arb.pos_inf() if values is None else to_ball(values.upper).upper()
        heappush(heap, (-ceiling, -next(order), box, piece, graph))

    for piece in pieces:
        graph, box = Graph(piece.formula, name, at), Interval(to_fmpq(piece.lower), to_fmpq(piece.upper))
        for end in box:
            sample(end, piece, graph)
        enqueue(box, piece, graph)
    floor = arb(2) ** (-4 * ctx.prec)  # an extreme of zero has no relative accuracy
    for _ in range(MAX_BOXES + 8 * bits):
        depth, _, box, piece, graph = heappop(heap)
        gap = -depth - best.value
        if gap <= abs(best.value) * arb(2) ** -bits or gap < floor:
            return best._replace(value=best.value.union(-depth))
        left, right = halves(box)
        sample(left.upper, piece, graph)
        enqueue(left, piece, graph)
        enqueue(right, piece, graph)
    cause = f"the extreme of {excerpt(piece.formula)} cannot be enclosed near {float(box.lower):.6g}"
    raise LimitError(cause, mend="It may be unbounded there, or jump.")
