"""The greatest value of some functions on one interval, by branch and bound."""

from collections.abc import Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from flint import arb, ctx

from symbolic.errors import LimitError
from symbolic.evaluation.exact import decide
from symbolic.evaluation.roots import MAX_BOXES, Graph, halves
from symbolic.language.terms import Term
from symbolic.numerics.intervals import Interval
from symbolic.numerics.reals import Real, excerpt, to_ball, to_fmpq, to_fraction

Span = tuple[Fraction, Fraction]


class Maximum(NamedTuple):
    """`value` encloses the least upper bound, and `formula` comes within its width of that at `point`."""

    value: arb
    formula: Term
    point: Fraction
    spans: dict[Term, Span]  # outside these, every function stays clear below it


def maximum(formulas: Sequence[Term], name: str, over: Span, bits: int) -> Maximum:
    """On the closed interval, to a relative accuracy of about `bits`."""
    box = Interval(*map(to_fmpq, over))
    return decide(formulas[0], lambda at: _search([Graph(f, name, at) for f in formulas], box, bits), bits)


def _search(graphs: Sequence[Graph], whole: Interval, bits: int) -> Maximum:
    heap: list[tuple[arb, int, Interval, Graph]] = []
    order = count()
    best = Maximum(arb.neg_inf(), graphs[0].term, Fraction(0), {})

    def sample(x: Real, graph: Graph) -> None:
        nonlocal best
        if (value := to_ball(graph.value(x)).lower()) > best.value:
            best = Maximum(value, graph.term, to_fraction(x), {})

    def enqueue(box: Interval, graph: Graph) -> None:
        values, _ = graph.bounds(box)
        ceiling = arb.pos_inf() if values is None else to_ball(values.upper).upper()
        heappush(heap, (-ceiling, -next(order), box, graph))

    for graph in graphs:
        for end in whole:
            sample(end, graph)
        enqueue(whole, graph)
    floor = arb(2) ** (-4 * ctx.prec)  # a maximum of zero has no relative accuracy
    for _ in range(MAX_BOXES + 8 * bits):
        ceiling = -heap[0][0]
        if (gap := ceiling - best.value) <= abs(best.value) * arb(2) ** -bits or gap < floor:
            rivals = [(box, graph.term) for depth, _, box, graph in heap if not -depth < best.value]
            return best._replace(value=best.value.union(ceiling), spans=_hulls(rivals))
        _, _, box, graph = heappop(heap)
        left, right = halves(box)
        sample(left.upper, graph)
        enqueue(left, graph)
        enqueue(right, graph)
    cause = f"the maximum of {excerpt(graph.term)} cannot be enclosed near {float(box.lower):.6g}"
    raise LimitError(cause, mend="It may be unbounded there, or jump.")


def _hulls(boxes: Sequence[tuple[Interval, Term]]) -> dict[Term, Span]:
    ends: dict[Term, list[Fraction]] = {}
    for box, formula in boxes:
        ends.setdefault(formula, []).extend(map(to_fraction, box))
    return {formula: (min(found), max(found)) for formula, found in ends.items()}
