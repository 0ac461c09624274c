"""Real roots of a function of one variable, isolated and enclosed with certainty."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from flint import arb, ctx, fmpq

from symbolic.calculus.derivatives import derivative
from symbolic.errors import LimitError
from symbolic.language.terms import Term, apply, symbol
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.intervals import Interval, interval_program, may_jump
from symbolic.numerics.reals import (
    Imprecise,
    Real,
    excerpt,
    greater,
    lesser,
    likely_rational,
    simplest_between,
    to_ball,
    to_fmpq,
    to_fraction,
    undefined,
)

MAX_BOXES = 20_000
_PATIENT_BITS = 250  # below this, roots that stay together are put down to the precision


class Graph:
    """A function of one variable, with bounds on its values and its slope over any interval."""

    def __init__(self, term: Term, name: str, at: Evaluator) -> None:
        self.term, self.variable, self.at = term, symbol(name), at
        self._values = interval_program(term, [name], at)
        self._slopes = interval_program(derivative(term, name), [name], at)

    def value(self, x: Real) -> Real:
        return self.at.bind(self.variable, x).real(self.term)

    def sign(self, x: Real) -> int:
        there = self.at.bind(self.variable, x)
        return there.sign(self.term, there.real(self.term))

    def bounds(self, box: Interval) -> tuple[Interval | None, Interval | None]:
        """The values and the slopes. The slopes are None where the function may jump."""
        trace = self._values.trace(box)
        values = trace[self._values.result]
        if values is None:
            self.value(middle(box))  # raises the error, if it really is undefined there
        slopes = None if values is None or may_jump(self._values, trace) else self._slopes(box)
        if slopes is None:
            return values, None
        if slopes.sign:
            return Interval(*map(self.value, box[:: slopes.sign])), slopes
        centre = middle(box)
        mean = self.value(centre) + slopes.ball * (box.ball - centre)
        return Interval(greater(values.lower, mean.lower()), lesser(values.upper, mean.upper())), slopes


def middle(box: Interval) -> fmpq:
    """A short fraction near the middle, so that a root or an extreme at a simple number is hit exactly."""
    lower, upper = map(to_fraction, box)
    return to_fmpq(
        simplest_between(lower + (upper - lower) * Fraction(2, 5), upper - (upper - lower) * Fraction(2, 5))
    )


def halves(box: Interval) -> tuple[Interval, Interval]:
    centre = middle(box)
    if not box.lower < centre < box.upper:
        raise Imprecise
    return Interval(box.lower, centre), Interval(centre, box.upper)


def isolate_roots(graph: Graph, box: Interval) -> Iterator[Interval]:
    """From left to right, a point for each exact root and an open interval for each other one."""
    if not graph.sign(box.lower):
        yield Interval(box.lower, box.lower)
    pending, narrowest = [box], box.width * arb(2) ** (-ctx.prec // 2)
    for _ in range(MAX_BOXES):
        if not pending:
            return
        part = pending.pop()
        values, slopes = graph.bounds(part)
        if values is not None and values.sign:
            continue
        if slopes is not None and slopes.sign:
            ends = graph.sign(part.lower), graph.sign(part.upper)
            if not ends[1] or ends[0] * ends[1] < 0:
                yield part if ends[1] else Interval(part.upper, part.upper)
        elif part.width < narrowest:
            if ctx.prec < _PATIENT_BITS:
                raise Imprecise
            break
        else:
            pending += halves(part)[::-1]
    cause = f"the roots of {excerpt(graph.term)} cannot be told apart near {float(part.lower):.6g}"
    raise LimitError(cause, mend="It may touch zero there, stay at zero, or jump.")


def refine_root(graph: Graph, box: Interval) -> Real:
    """Newton's method inside an isolating interval, with bisection where that does not narrow it."""
    if box.lower is box.upper:
        return box.lower
    left_sign = graph.sign(box.lower)
    with suppress(Imprecise):
        while box.ball.rel_accuracy_bits() < ctx.prec - 8:
            left, right = halves(box)
            centre, side = left.upper, graph.sign(left.upper)
            if not side:
                return centre
            slopes = graph.bounds(box)[1]
            box = right if side == left_sign else left
            if slopes is not None and slopes.sign:
                steps = [to_ball(centre - graph.value(centre) / slope) for slope in slopes]
                lower, upper = to_ball(lesser(*steps)).lower(), to_ball(greater(*steps)).upper()
                box = Interval(greater(box.lower, _exact(lower)), lesser(box.upper, _exact(upper)))
    guess = likely_rational(box.ball)
    with suppress(Imprecise):
        if guess is not None and box.lower <= to_fmpq(guess) <= box.upper and not graph.sign(to_fmpq(guess)):
            return to_fmpq(guess)
    return box.ball


def _exact(point: arb) -> fmpq:
    return to_fmpq(to_fraction(point))


def only_root(at: Evaluator, term: Term) -> Real:
    """The value of `root(f, x, a, b)`."""
    body, x, lower, upper = term.args
    if not at.truth(apply("<", lower, upper)):
        raise undefined(term, "its range must have its lower end first")
    graph = Graph(body, x.name, at)
    found = list(islice(isolate_roots(graph, Interval(at.real(lower), at.real(upper))), 2))
    if len(found) != 1:
        raise undefined(term, f"there is {'more than one' if found else 'no'} root in the range")
    return refine_root(graph, found[0])
