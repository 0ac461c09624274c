"""A lower bound on a smooth function of several variables over a box, by Taylor's theorem to second order."""

from collections.abc import Sequence
from functools import reduce
from itertools import combinations_with_replacement
from operator import add, mul, neg, truediv

from flint import arb

from symbolic.calculus.derivatives import derivative
from symbolic.functions.record import Function, in_library
from symbolic.language.terms import Term, apply
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.intervals import Interval
from symbolic.numerics.programs import Arithmetic, Program, Step, chosen
from symbolic.numerics.reals import to_ball

_ALL = "<all>"


def _power(x: arb, y: arb) -> arb:
    """Arb's own power fails on a ball that contains zero."""
    power: arb = reduce(mul, [x] * round(float(y))) if y.is_integer() and 0 < y < 64 else x**y
    return power


def _enclosed(function: Function) -> Step | None:
    return in_library(function.enclosure, arb) if function.regularity == "smooth" else None


_BALLS = Arithmetic(
    lift=to_ball,
    operators={
        "+": lambda *parts: reduce(add, parts),
        "*": lambda *factors: reduce(mul, factors),
        "-": neg,
        "/": truediv,
        "^": _power,
        "==": lambda x, y: False if x != y else None,
        "if": chosen,
        _ALL: lambda *values: values,
    },
    function=_enclosed,
)


class Taylor:
    """Where parts of a formula cancel, this overshoots far less than plain interval arithmetic does."""

    def __init__(self, term: Term, names: Sequence[str], at: Evaluator) -> None:
        slopes = [derivative(term, name) for name in names]
        self._pairs = list(combinations_with_replacement(range(len(names)), 2))
        bends = [derivative(slopes[i], names[j]) for i, j in self._pairs]
        self._at_centre, self._on_box = (
            Program(apply(_ALL, term, *terms), names, at.value, _BALLS) for terms in (slopes, bends)
        )
        self.steps = len(self._at_centre.steps) + len(self._on_box.steps)

    def lower_bound(self, box: Sequence[Interval]) -> arb:
        """It is not finite unless the term is seen to be smooth throughout the box."""
        near = self._at_centre(*(to_ball((part.lower + part.upper) / 2) for part in box))
        throughout = self._on_box(*(part.ball for part in box))
        if near is None or throughout is None or not all(x.is_finite() for x in (*near, *throughout)):
            return arb.neg_inf()
        bound: arb = near[0]
        radii = [to_ball(part.width / 2) for part in box]
        for (i, j), bend in zip(self._pairs, throughout[1:], strict=True):
            if i != j:
                bound -= bend.abs_upper() * radii[i] * radii[j]
            else:
                bound += _least_of_parabola(near[1 + i].abs_upper(), bend.lower(), radii[i])
        return bound.lower()


def _least_of_parabola(slope: arb, bend: arb, radius: arb) -> arb:
    """Of bend*x^2/2 - slope*x on [0, radius]."""
    if bend > 0 and not slope > bend * radius:
        return -slope * slope / (2 * bend)
    return bend * radius * radius / 2 - slope * radius
