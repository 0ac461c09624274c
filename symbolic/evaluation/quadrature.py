"""Rigorous numerical integration, over infinite ranges and up to singular ends too."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from math import inf

from flint import acb, arb, ctx, fmpq

from symbolic.errors import LimitError
from symbolic.forms.expansion import expand
from symbolic.forms.known import Known
from symbolic.forms.quotients import TooComplex
from symbolic.forms.shortest import size
from symbolic.forms.signs import POSITIVE
from symbolic.language.terms import ONE, Term, apply, free_names, fresh_symbol, substitute, transform
from symbolic.numerics.analytic import analytic_function
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.intervals import Interval, interval_program
from symbolic.numerics.reals import Imprecise, Real, excerpt, to_ball, to_fmpq, undefined
from symbolic.numerics.tails import Tail, find_tail

MAX_BITS = 4000
_PATIENT_BITS = 400  # below this, a poor result is put down to the precision


def integral(at: Evaluator, term: Term) -> Real | float:
    body, t, lower, upper = term.args
    if at.truth(apply(">", lower, upper)):
        return -integral(at, apply("integral", body, t, upper, lower))
    if at.truth(apply("==", lower, upper)):
        return fmpq(0)
    _check_precision(term)
    start, end = at.extended(lower), at.extended(upper)
    if isinstance(start, float):
        middle = ONE - 1 if isinstance(end, float) else upper - 1
    else:
        middle = lower + 1 if isinstance(end, float) else (lower + upper) / 2
    _probe(at, term, middle)
    halves = [_half(at, term, middle, edge, side) for edge, side in ((lower, -1), (upper, 1))]
    infinite = {half for half in halves if isinstance(half, float)}
    if infinite == {inf, -inf}:
        raise undefined(term, "it diverges in opposite directions at its two ends")
    return infinite.pop() if infinite else sum(halves, arb(0))


def _check_precision(term: Term) -> None:
    if ctx.prec > MAX_BITS:
        raise LimitError(f"{excerpt(term)} has no closed form here, and is computed to at most 1,000 digits")


def _half(at: Evaluator, term: Term, middle: Term, edge: Term, side: int) -> arb | float:
    """The part between the middle and one end. A difficult end is moved to infinity."""
    body, t = term.args[:2]
    s = fresh_symbol("s", term, t)
    value = at.extended(edge)
    if isinstance(value, float):
        path, speed = middle - side + side * s, ONE
    elif analytic_function(body, t.name, at)(acb(value + arb(0, (1, -ctx.prec)))).is_finite():
        return side * regular_integral(at, body, t, at.real(middle), value, term)
    else:
        path, speed = edge + (middle - edge) / s, side * (edge - middle) / s**2
    moved = substitute(body, {t.name: path}) * speed
    tail = find_tail(_with_plain_monomials(moved, s), s.name, at, term)
    return tail.rest + long_integral(at, moved, s, 1, tail.start, term) if isinstance(tail, Tail) else tail


def long_integral(
    at: Evaluator, body: Term, t: Term, lower: Real | int, upper: Real | int, whole: Term
) -> arb:
    """An integral over many orders of magnitude, taken on a logarithmic scale."""
    stretched = substitute(body, {t.name: apply("exp", t)}) * apply("exp", t)
    goal = ctx.prec
    with ctx.extraprec(int(float(to_ball(upper).log()) * 1.5) + 16):
        # The constants need the extra precision too, so they must not come from `at`'s store.
        ends = to_ball(lower).log(), to_ball(upper).log()
        return regular_integral(at.afresh(), _with_plain_monomials(stretched, t), t, *ends, whole, goal)


def _with_plain_monomials(term: Term, t: Term) -> Term:
    """Write log(c*exp(t)) as log(c) + t and so on, since a wide ball for exp(t) takes in zero."""

    def rewrite(part: Term) -> Term:
        inner = part.args[-1 if part.op == "/" else 0] if part.op in ("log", "sqrt", "^", "/") else ONE
        if t.name not in free_names(inner) or size(inner) >= 20:
            return part
        with suppress(TooComplex):
            if len(expand(inner, Known()).terms) != 1:
                return part
            if part.op == "/":
                return part.args[0] * expand(1 / inner, Known()).term()
            if part.op != "^" or not free_names(part.args[1]):
                return expand(part, Known()).term()
            if Known().signs(inner) == POSITIVE:
                return apply("exp", part.args[1] * expand(apply("log", inner), Known()).term())
        return part

    return transform(term, rewrite)


def regular_integral(
    at: Evaluator, body: Term, t: Term, lower: Real, upper: Real, whole: Term, bits: int = 0
) -> arb:
    """The integral of a bounded function, which may have kinks and jumps."""
    continued = analytic_function(body, t.name, at)
    bounds = interval_program(body, [t.name], at)

    def integrand(z: acb, must_be_analytic: bool) -> acb:
        if must_be_analytic or z.real.rel_accuracy_bits() > ctx.prec - 32:
            value = continued(z)
            if must_be_analytic or value.is_finite():
                return value
        found = bounds(Interval(z.real.lower(), z.real.upper()))
        return acb("nan" if found is None else found.ball)

    return contour_integral(integrand, lower, upper, whole, bits or ctx.prec).real


def contour_integral(
    integrand: Callable[[acb, bool], acb], lower: Real, upper: Real, whole: Term, bits: int
) -> acb:
    failures: list[BaseException] = []

    def guarded(z: acb, must_be_analytic: bool) -> acb:
        """Arb cannot pass an exception on, so it is kept, and zeros bring the integration to an end."""
        try:
            return acb(0) if failures else integrand(z, must_be_analytic)
        except BaseException as failure:
            failures.append(failure)
            return acb(0)

    tolerance = arb(2) ** -bits
    result: acb = acb.integral(
        guarded,
        acb(lower),
        acb(upper),
        rel_tol=tolerance,
        abs_tol=tolerance,
        eval_limit=50_000 + 200 * bits,
        depth_limit=4 * bits,
    )
    if failures:
        raise failures[0]
    if result.is_finite() and result.real.rel_one_accuracy_bits() > bits // 2:
        return result
    if result.is_finite() and bits < _PATIENT_BITS:
        raise Imprecise
    mend = "Split the range where the integrand is singular or undefined."
    raise LimitError(f"{excerpt(whole)} could not be enclosed", mend=mend)


def _probe(at: Evaluator, term: Term, middle: Term) -> None:
    """Raise the error of an integrand that is undefined on a stretch, and not just at a point."""
    body, t, lower, upper = term.args
    for edge in (lower, upper):
        value, centre = at.extended(edge), at.real(middle)
        for share in (Fraction(13, 1009), Fraction(503, 1009), Fraction(997, 1009)):
            reach = fmpq(1000 if value > 0 else -1000) if isinstance(value, float) else value - centre
            with suppress(Imprecise, LimitError):
                at.bind(t, centre + reach * to_fmpq(share)).extended(body)
