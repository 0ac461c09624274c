"""Inequalities with room to spare, by enclosures on ever smaller boxes."""

from fractions import Fraction
from functools import lru_cache
from itertools import product

from symbolic.checker.conditions import derivative
from symbolic.checker.continuity import smooth
from symbolic.checker.errors import Rejected
from symbolic.checker.evaluation import DEFAULT_BITS, Evaluator
from symbolic.checker.logic import SIGNS, gap
from symbolic.checker.rules import Step
from symbolic.checker.taylor import taylor_range
from symbolic.language.terms import BINDERS, FALSE, Term, free_names, postorder, symbol
from symbolic.numerics.reals import binary_exponent, to_ball, to_fmpq
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    guess,
)
from symbolic.prover.methods.boxes import Box, middle, subdivide, targets
from symbolic.prover.methods.moves import require, size
from symbolic.prover.points import Point
from symbolic.prover.proof import Proof

_ORDERS = {1: (2, 5), 2: (3,), 3: (2,), 4: (2,)}  # of Taylor forms, by the number of symbols
_MAX_SIZE = 500


@guess(
    "interval and Taylor enclosures",
    INEQUALITIES,
    Cost.MEDIUM,
    example=("x in [0, 2]", "exp(x) > 2*x + 1/2"),
    source="Moore 1966",
)
def by_bisection(p: Proof, goal: Term) -> None:
    """Where there is room to spare, cut the range until an enclosure has the right sign on each piece."""
    require(len(free_names(goal)) in _ORDERS)
    require(not any(part.op in BINDERS and not p.evident.unrolled(part) for part in postorder(goal)))
    aims = [aim for aim in targets(p, goal) if free_names(aim) <= free_names(goal)]
    box = {symbol(name): p.evident.range(symbol(name)) for name in sorted(free_names(goal))}
    known = p.context.knowledge
    require(not any(point.sign(gap(goal)) == 0 for point in p.samples.points))

    def settle(piece: Box) -> Step | None:
        probes = _probes(piece)
        hopeful = [aim for aim in aims if all(point.sign(gap(aim)) == 1 for point in probes)]
        bits = DEFAULT_BITS
        for value in (point.value(gap(goal)) for point in probes if goal in hopeful):
            bits = max(bits, min(400, 32 - binary_exponent(to_ball(value or 1))))
        evident = Evaluator(known.within(piece), bits)
        for aim in aims:
            if (order := _order_that_shows(aim, evident, aim in hopeful)) is not None:
                step: dict[str, object] = {"rule": "sign", "claim": str(aim)}
                if order:
                    step["order"] = order
                if bits > DEFAULT_BITS:
                    step["bits"] = bits
                return step
        # Where the sides touch, or have no value, no box is small enough.
        require(all(any(point.sign(gap(aim)) == 1 for aim in aims) for point in probes))
        return None

    pieces = subdivide(p, goal, box, settle, 40 * (1 + (p.depth or 0)) ** 2)
    p.say(f"Interval and Taylor enclosures show it on each of {pieces} pieces of the range.")


def _probes(box: Box) -> list[Point]:
    """The middle of the box, and its finite corners."""
    inner = {x.name: middle(span) if span.only_value is None else span.only_value for x, span in box.items()}
    ends = [
        [end.value for end in span if isinstance(end.value, Fraction)] or [inner[x.name]]
        for x, span in box.items()
    ]
    corners = (dict(zip(inner, corner, strict=True)) for corner in product(*ends))
    return [Point({name: to_fmpq(value) for name, value in values.items()}) for values in (inner, *corners)]


@lru_cache(maxsize=64)
def _orders(term: Term) -> list[int]:
    """The orders of Taylor forms worth trying: none so high that the derivatives grow huge."""
    if any(smooth(term, name) is FALSE for name in free_names(term)):
        return []
    affordable, slope = 0, term
    while affordable < 5 and size(slope := derivative(slope, min(free_names(term))).slope) <= _MAX_SIZE:
        affordable += 1
    return sorted({max(2, min(order, affordable)) for order in _ORDERS.get(len(free_names(term)), ())})


def _order_that_shows(aim: Term, evident: Evaluator, is_hopeful: bool) -> int | None:
    """Order 0 is plain interval arithmetic."""
    if evident.signs(gap(aim)) <= SIGNS[aim.op]:
        return 0
    spans = [evident.range(symbol(name)) for name in free_names(aim)]
    if not is_hopeful or any(isinstance(end.value, float) for span in spans for end in span):
        return None
    for order in _orders(gap(aim)):
        try:
            if taylor_range(gap(aim), order, evident).signs <= SIGNS[aim.op]:
                return order
        except Rejected:
            break
    return None
