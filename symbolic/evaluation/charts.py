"""Sign charts: where a function of one variable is positive or negative, and where it rises or falls."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from flint import ctx

from symbolic.calculus.calculation import worked_out
from symbolic.calculus.derivatives import derivative
from symbolic.calculus.pieces import pieces
from symbolic.errors import InputError, LimitError
from symbolic.evaluation.enclosure import evaluator_for
from symbolic.evaluation.roots import Graph, middle
from symbolic.forms.known import Known
from symbolic.forms.regularity import is_continuous
from symbolic.forms.signs import NIL
from symbolic.language.domains import Range
from symbolic.language.terms import (
    INFINITY,
    ZERO,
    Term,
    apply,
    free_names,
    number,
    postorder,
    symbol,
)
from symbolic.numerics.asymptotes import Asymptotes
from symbolic.numerics.intervals import Interval
from symbolic.numerics.reals import Imprecise, excerpt, to_fmpq, to_fraction

_BITS = 256
_MAX_DEPTH, _MAX_BOXES = 80, 1000
_MAX_MULTIPLICITY = 8  # of a zero at the end of a box
_ALGEBRA_EVERY = 8  # halvings, since algebra is slower than intervals
_FARTHEST = 2**40


class Run(NamedTuple):
    """From `start` to the next run, the function is `formula`, and never has the sign opposite to `sign`."""

    start: Term
    sign: int
    formula: Term


def sign_runs(term: Term, name: str, upper: Term) -> Iterator[Run]:
    """From 0 to `upper`, which is a number or infinite. What happens at single points is ignored."""
    for formula, start, end in pieces(term, name, ZERO, upper):
        yield from _Chart(formula, name).runs(start, end)


def slope_runs(term: Term, name: str, upper: Term) -> Iterator[Run]:
    """Like `sign_runs`, with the sign of the slope. The function is continuous within each run."""
    for formula, start, end in pieces(term, name, ZERO, upper):
        if any(name in free_names(part) for part in _jumps(formula)):
            raise LimitError(f"relproof cannot tell where {excerpt(term)} jumps")
        for run in _Chart(derivative(formula, name), name).runs(start, end):
            yield run._replace(formula=formula)


def _jumps(term: Term) -> Iterator[Term]:
    return (part.args[0] for part in postorder(term) if part.op in ("if", "floor", "ceil"))


class _Chart:
    def __init__(self, term: Term, name: str) -> None:
        self.term, self.name, self.at = term, name, evaluator_for(_BITS)
        with ctx.workprec(_BITS):
            self.graph = Graph(term, name, self.at)

    @cached_property
    def slope(self) -> "_Chart":
        return _Chart(derivative(self.term, self.name), self.name)

    def runs(self, start: Term, end: Term) -> Iterator[Run]:
        last = None
        for place, sign in (
            self._onwards(start.value) if end is INFINITY else self._on(start.value, end.value)
        ):
            if sign != last:
                yield Run(place, sign, self.term)
            last = sign

    def _onwards(self, lower: Fraction) -> Iterator[tuple[Term, int]]:
        while (sign := self._sign_beyond(lower)) is None:
            if lower > _FARTHEST:
                raise LimitError(
                    f"relproof cannot tell the sign of {excerpt(self.term)} for large {self.name}"
                )
            yield from self._on(lower, upper := Fraction(max(2 * int(lower), 4)))
            lower = upper
        yield number(lower), sign

    def _on(self, lower: Fraction, upper: Fraction) -> Iterator[tuple[Term, int]]:
        pending = [(Interval(to_fmpq(lower), to_fmpq(upper)), 0)]
        for _ in range(_MAX_BOXES):
            if not pending:
                return
            box, depth = pending.pop()
            with ctx.workprec(_BITS):
                found = self._settled(box, depth)
            yield from found
            if not found:
                if depth > _MAX_DEPTH:
                    break
                centre = middle(box)
                pending += (Interval(centre, box.upper), depth + 1), (Interval(box.lower, centre), depth + 1)
        with ctx.workprec(_BITS), suppress(Imprecise):
            self.graph.value(box.upper)  # raises the error, if it is undefined from here on
        raise LimitError(f"relproof cannot tell the sign of {excerpt(self.term)} near {float(box.lower):.6g}")

    def _settled(self, box: Interval, depth: int) -> list[tuple[Term, int]]:
        lower, upper = (number(to_fraction(end)) for end in box)
        with suppress(Imprecise, InputError):  # a slope may be undefined at a single point
            values, slopes = self.graph.bounds(box)
            if values is not None and slopes is not None and slopes.sign and values.lower < 0 < values.upper:
                root = apply("root", self.term, symbol(self.name), lower, upper)
                return [(lower, -slopes.sign), (root, slopes.sign)]
            if (sign := self._weak_sign(box, values, _MAX_MULTIPLICITY)) is not None:
                return [(lower, sign)]
        sign = None if depth % _ALGEBRA_EVERY else self._by_algebra(lower, upper)
        return [] if sign is None else [(lower, sign)]

    def _weak_sign(self, box: Interval, values: Interval | None, derivatives: int) -> int | None:
        if values is None:
            return None
        if values.lower >= 0 or values.upper <= 0:
            return int(not values.upper <= 0) - int(not values.lower >= 0)
        if derivatives and not any(_jumps(self.term)):
            # Leaving a zero, the function has the sign of its slope, and coming to one the opposite sign.
            for end, side in zip(box, (1, -1), strict=True):
                if not self.graph.sign(end):
                    sign = self.slope._weak_sign(box, self.slope.graph.bounds(box)[0], derivatives - 1)
                    return sign and sign * side
        return None

    def _by_algebra(self, lower: Term, upper: Term) -> int | None:
        domain = {self.name: Range(lower, upper)}
        if not is_continuous(term := worked_out(self.term, domain), symbol(self.name), Known(domain)):
            return None
        possible = Known(domain).signs(term) - NIL
        return min(possible, default=0) if len(possible) < 2 else None

    def _sign_beyond(self, lower: Fraction) -> int | None:
        if lower >= 4:
            with ctx.workprec(_BITS), suppress(Imprecise, InputError):
                asymptotes = Asymptotes(self.name, int(lower), self.at)
                _, size = asymptotes.leading(asymptotes.of(self.term))
                if size.is_zero() or abs(size) > 0:
                    return (size > 0) - (size < 0)
        return self._by_algebra(number(lower), INFINITY) if lower else None
