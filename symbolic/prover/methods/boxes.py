"""Proofs that cut a box into pieces until one step settles each."""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction

from symbolic.checker.intervals import End, Interval
from symbolic.checker.logic import negate
from symbolic.checker.rules import Step
from symbolic.language.terms import Term, apply, free_names, postorder, symbol
from symbolic.numerics.reals import simplest_between
from symbolic.prover.methods.moves import (
    both_inequalities,
    is_plain_bound,
    require,
)
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

Box = Mapping[Term, Interval]

_MAX_CUTS, _FARTHEST, _FARTHEST_WITH_EXP = 100, 10**9, 2000


def targets(p: Proof, goal: Term) -> list[Term]:
    """A piece is settled if the goal holds on it, or if a hypothesis fails there."""
    facts = [fact for fact in p.relevant(goal) if fact.op in ("<", "<=", "==") and not is_plain_bound(fact)]
    ends = [end.value for name in free_names(goal) for end in p.evident.range(symbol(name))]
    if len(ends) > 2 and any(isinstance(end, float) for end in ends):
        return [goal]
    return [goal, *(negate(half) for fact in facts[-4:] for half in both_inequalities(fact))]


def subdivide(p: Proof, goal: Term, box: Box, settle: Callable[[Box], Step | None], limit: int) -> int:
    """Prove the goal, and return the number of pieces. `settle` is stuck where no cutting would help."""
    attempt, pieces = (goal, tuple(box.items()), p.hypotheses, settle.__qualname__), 0
    require(p.search.failures.get(attempt, 0) < limit)

    farthest = _FARTHEST if all(part.op != "exp" for part in postorder(goal)) else _FARTHEST_WITH_EXP

    def steps(part: Box, cuts: dict[Term, int]) -> list[Step]:
        nonlocal pieces
        p.search.spend(3)
        if (step := settle(part)) is not None:
            pieces += 1
            return [step]
        x = min(
            (x for x in part if part[x].only_value is None and free_names(x)),
            key=cuts.__getitem__,
            default=None,
        )
        if x is None or cuts[x] > _MAX_CUTS // len(part):
            raise Stuck
        if pieces > limit:
            raise _TooManyPieces
        cut, deeper = middle(part[x]), {**cuts, x: cuts[x] + 1}
        require(abs(cut) < farthest or not any(isinstance(end.value, float) for end in part[x]))
        halves = [Interval(part[x].low, End(cut)), Interval(End(cut, True), part[x].high)]
        halves = [half.integers() if p.evident.is_integer(x) else half for half in halves]
        # An unbounded half is the likelier to be hopeless, so it goes first.
        order = (1, 0) if isinstance(part[x].high.value, float) else (0, 1)
        proofs = {side: steps({**part, x: halves[side]}, deeper) for side in order}
        return [{"rule": "have", "claim": str(apply("<", cut, x)), "proof": proofs[0]}, *proofs[1]]

    try:
        p.adopt(goal, steps(box, dict.fromkeys(box, 0)))
    except Stuck as stuck:
        is_worth_more = isinstance(stuck, _TooManyPieces)
        p.search.was_cut_short |= is_worth_more
        p.search.failures[attempt] = limit if is_worth_more else math.inf
        raise
    return pieces


class _TooManyPieces(Stuck):
    pass


def middle(span: Interval) -> Fraction:
    """A simple number well inside the interval."""
    low, high = span.low.value, span.high.value
    if isinstance(low, float):
        return Fraction(0) if high > 0 else -middle(-span)
    if isinstance(high, float):
        return Fraction(0) if low < 0 else Fraction(max(int(4 * low), int(low) + 1))
    if high < 0:
        return -middle(-span)
    if high > 64 * max(low, Fraction(1)):
        return middle(Interval(span.low))
    return simplest_between(low + (high - low) * 2 / 5, low + (high - low) * 3 / 5)
