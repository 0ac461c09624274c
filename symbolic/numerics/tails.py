"""What bounds for large values tell: where a sum or an integral can be cut off, and some limits."""

from contextlib import suppress
from fractions import Fraction
from math import inf
from typing import NamedTuple

from flint import arb, ctx, fmpq

from symbolic.checker.conditions import approach
from symbolic.errors import LimitError, RelproofError
from symbolic.language.terms import INFINITY, Term, number
from symbolic.numerics.asymptotes import Asymptotes
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.reals import Imprecise, excerpt, to_ball, to_fraction
from symbolic.numerics.scales import Scale

_MAX_DOUBLINGS_PER_BIT = 64
_SLOW = Fraction(-5, 4)  # the power of t from which a tail is worked out, and not dropped
_ROUNDING = 2**20  # units in the last place that working it out may cost


class Tail(NamedTuple):
    """The integral from `start` on, and likewise the sum over the integers above it, lie in `rest`."""

    start: int
    rest: arb


def find_tail(body: Term, name: str, at: Evaluator, whole: Term) -> Tail | float:
    """An early cut that loses less than the working precision shows, or ±inf if `whole` diverges."""
    failed, doublings = 1, 2
    while (tail := _tail_from(body, name, at, 2**doublings)) is None:
        failed, doublings = doublings, 2 * doublings
        if doublings > _MAX_DOUBLINGS_PER_BIT * ctx.prec:
            raise LimitError(
                f"relproof cannot bound the tail of {excerpt(whole)}", mend="It may not converge."
            )
    while isinstance(tail, Tail) and doublings - failed > 1 + doublings // 32:
        middle = (failed + doublings) // 2
        if (earlier := _tail_from(body, name, at, 2**middle)) is None:
            failed = middle
        else:
            doublings, tail = middle, earlier
    return tail


def _tail_from(body: Term, name: str, at: Evaluator, start: int) -> Tail | float | None:
    with suppress(Imprecise):
        asymptotes, t = Asymptotes(name, start, at), arb(start)
        form = asymptotes.overall(body)
        if form and max(form) >= Scale.of(-1, -1):
            _, c = asymptotes.leading(form)
            return inf if c > 0 else -inf if c < 0 else None
        rest = arb(0)
        for scale, coefficient in form.items():
            if (area := _slow_area(scale, t)) is not None:
                # The scale falls, so its sum is less than its integral by at most its first value.
                rest += coefficient * (area - scale.span(t))
            elif (decay := scale.decay(t)) > 1:
                rest += arb(0, (to_ball(coefficient) * scale.at(t) * t / (decay - 1)).abs_upper())
            else:
                return None
        if rest.rad() < arb(2) ** -ctx.prec * (1 + _ROUNDING * abs(rest)):
            return Tail(start, rest)
    return None


def _slow_area(scale: Scale, start: arb) -> arb | None:
    """The integral from `start` on, of a scale that falls too slowly for its tail ever to be negligible."""
    p, q = scale.powers or (0, 0)
    if p == -1 and q < -1:
        return start.log() ** to_ball(q + 1) / to_ball(-q - 1)
    if _SLOW <= p < -1 and q == 0:
        return start ** to_ball(p + 1) / to_ball(-p - 1)
    return None


def limit_by_bounds(at: Evaluator, term: Term, side: int) -> Term | None:
    """A limit that is infinite or rational, from bounds that need no derivatives, as for sin(x)/x."""
    body, u = approach(term.args[0], term.args[1], term.args[2], side)
    for doublings in (2, 8, 64):
        with suppress(Imprecise, RelproofError):
            asymptotes = Asymptotes(u.name, 2**doublings, at)
            lead, size = asymptotes.leading(form := asymptotes.of(body))
            if lead.trend > 0 and abs(size) > 0:
                return INFINITY if size > 0 else -INFINITY
            if lead.trend <= 0 and isinstance(value := form.get(Scale(), fmpq(0)), fmpq):
                return number(to_fraction(value))
    return None
