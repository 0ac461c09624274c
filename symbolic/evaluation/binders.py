"""The value of a sum, integral, limit, derivative, search or quantifier. Exact rules are tried first.

The algebra and the quadrature are imported only when a term needs them, to keep start-up short.
"""

from collections.abc import Callable
from contextlib import suppress
from weakref import WeakKeyDictionary

from flint import arb, ctx, fmpq

from symbolic.errors import InputError, LimitError, RelproofError
from symbolic.evaluation.series import infinite_sum
from symbolic.language.domains import Range
from symbolic.language.terms import (
    BINDERS,
    INFINITY,
    Term,
    apply,
    free_names,
    fresh_symbol,
    substitute,
    transform,
)
from symbolic.numerics.beta_sums import binomial_series
from symbolic.numerics.evaluator import SHORT_SERIES, Evaluator
from symbolic.numerics.reals import Value, excerpt, undefined
from symbolic.subterms import has_operator

_HEAD = 64  # factors of an infinite product that may be zero or negative
_MAX_SEARCHED_BITS = 256
# Each constant's precisions and enclosure, since one derivation asks for the same integral many times.
_BALLS: WeakKeyDictionary[Term, tuple[int, int, arb]] = WeakKeyDictionary()


def evaluate_binder(at: Evaluator, term: Term) -> Value:
    if term.op not in _RULES:
        raise LimitError(f"{excerpt(term)} cannot be evaluated", mend="State it as a claim, to be proved.")
    bits, exact_bits, ball = _BALLS.get(term, (0, 0, arb.nan()))
    if bits >= ctx.prec and exact_bits >= at.exact_bits:
        return ball
    value = _RULES[term.op](at, term)
    if isinstance(value, arb) and not free_names(term):
        _BALLS[term] = ctx.prec, at.exact_bits, value
    return value


def _index(at: Evaluator, term: Term, end: Term) -> int | float:
    value = at.extended(end)
    whole = value if isinstance(value, float) else at.whole(end, value)
    if whole is None:
        raise undefined(term, f"its limit {excerpt(end)} is not a whole number")
    return whole


def _prepared(at: Evaluator, term: Term) -> Term:
    """The term with exact values put in, and with what can be worked out inside its body."""
    from symbolic.calculus.calculation import with_body_worked_out

    term = at.closed(term)
    return with_body_worked_out(term) if has_operator(term.args[0], BINDERS) else term


def _series(at: Evaluator, term: Term) -> Value:
    first, last = (_index(at, term, end) for end in term.args[2:])
    if isinstance(first, int) and isinstance(last, int):
        if (tail := binomial_series(at, term, first, last)) is not None:
            return tail
        if last - first < SHORT_SERIES:
            return at.series(term, first, last)
    if last < first:
        return fmpq(int(term.op == "product"))
    body, k = term.args[:2]
    if isinstance(first, float):
        if first == last:
            raise undefined(term, "both its limits are infinite")
        middle = min(last, 0)
        halves = [apply(term.op, substitute(body, {k.name: -k}), k, -int(middle), INFINITY)]
        halves.append(apply(term.op, body, k, int(middle) + 1, term.args[3]))
        return at.value(apply("+" if term.op == "sum" else "*", *halves))
    from symbolic.calculus.calculation import closed_binder

    term = _prepared(at, apply(term.op, body, k, first, last if isinstance(last, int) else INFINITY))
    closed = closed_binder(term)
    if closed is not None and _is_explicit(closed):
        return at.value(closed)
    if isinstance(last, int):
        return at.series(term, first, last)
    if term.op == "product":
        rest = apply("exp", apply("sum", apply("log", body), k, first + _HEAD, INFINITY))
        head = apply("product", body, k, first, first + _HEAD - 1)
        return at.value(head * rest) if at.sign(head, at.real(head)) else fmpq(0)
    return infinite_sum(at, term, first)


def _is_explicit(term: Term) -> bool:
    """A closed form with cases may hold the very sum or integral that it came from."""
    return not has_operator(term, ("sum", "product", "integral", "limit", "limit_above", "limit_below"))


def _integral(at: Evaluator, term: Term) -> Value:
    from symbolic.calculus.calculation import closed_binder
    from symbolic.calculus.derivatives import derivative
    from symbolic.calculus.pieces import divided
    from symbolic.evaluation.quadrature import integral

    def almost_everywhere(part: Term) -> Term:
        if part.op != "diff":
            return part
        return substitute(derivative(part.args[0], part.args[1].name), {part.args[1].name: part.args[2]})

    term = _prepared(at, term)
    term = term.with_args([transform(term.args[0], almost_everywhere), *term.args[1:]])
    closed = None if free_names(term) else closed_binder(term)
    if closed is not None and _is_explicit(closed):
        return at.value(closed)
    parts = divided(term)
    return at.value(apply("+", *parts)) if len(parts) > 1 else integral(at, parts[0])


def _limit(at: Evaluator, term: Term) -> Value:
    from symbolic.calculus.calculation import closed_binder
    from symbolic.calculus.limits import one_sided
    from symbolic.numerics.tails import limit_by_bounds

    at.extended(term.args[2])
    prepared = _prepared(at, term)
    sides = one_sided(prepared)
    found = (closed_binder(limit) or limit_by_bounds(at, limit, side) for side, limit in sides.items())
    known = [side for side in found if side is not None and _is_explicit(side)]
    if len(known) < len(sides):
        mend = "It may not exist. For one side alone, write limit_above or limit_below."
        raise LimitError(f"relproof cannot find {excerpt(term)}", mend=mend)
    if known[0] is not known[-1] and at.truth(apply("!=", *known)):
        raise undefined(term, f"it is {excerpt(known[0])} from above and {excerpt(known[1])} from below")
    return at.value(known[0])


def _derivative(at: Evaluator, term: Term) -> Value:
    from symbolic.calculus.derivatives import derivative, is_piecewise
    from symbolic.forms.shortest import simplified

    body, x, point = _prepared(at, term).args
    there = at.bind(x, at.real(point))
    there.real(body)
    slope = derivative(body, x.name)
    if not is_piecewise(body, x.name) and not has_operator(slope, {"diff"}):
        with suppress(InputError):
            return there.value(slope)
    h = fresh_symbol("h", term, x)
    rise = substitute(body, {x.name: point + h}) - simplified(substitute(body, {x.name: point}))
    try:
        return at.real(apply("limit", rise / h, h, 0))
    except InputError:
        raise undefined(term, "there is no one finite slope at that point") from None
    except LimitError:
        raise LimitError(f"relproof cannot find {excerpt(term)}") from None


def _least(at: Evaluator, term: Term) -> Value:
    """Whole stretches are passed over where intervals show the condition to fail throughout."""
    from symbolic.numerics.intervals import Interval, interval_program

    condition, n, start = term.args
    at.real(start)
    value, step = fmpq(int(_index(at, term, apply("ceil", start)))), 1
    verdict = None
    with suppress(RelproofError):
        verdict = interval_program(condition, [n.name], at)
    while not _holds_at(at, term, value):
        while step > 1 and not (verdict and verdict(Interval(value, value + step - 1)) is False):
            step //= 4
        value, step = value + max(step, 1), 2 * max(step, 1)
        if step.bit_length() > _MAX_SEARCHED_BITS:
            raise LimitError(f"{excerpt(term)} has no value below 2^{_MAX_SEARCHED_BITS}")
    return value


def _holds_at(at: Evaluator, term: Term, value: fmpq) -> bool:
    at.spend(term, 1)
    return at.bind(term.args[1], value, 16 * ctx.prec).truth(term.args[0])


def _quantified(at: Evaluator, term: Term) -> Value:
    over = Range.of(term)
    if not over.integer or any(isinstance(at.extended(end), float) for end in over[:2]):
        mend = "State it as a claim, to be proved."
        raise LimitError(f"{excerpt(term)} is about infinitely many values", mend=mend)
    first = apply("ceil", over.lower) if over.brackets[0] == "[" else apply("floor", over.lower) + 1
    last = apply("floor", over.upper) if over.brackets[1] == "]" else apply("ceil", over.upper) - 1
    values = range(int(_index(at, term, first)), int(_index(at, term, last)) + 1)
    return (all if term.op == "forall" else any)(_holds_at(at, term, fmpq(value)) for value in values)


def _root(at: Evaluator, term: Term) -> Value:
    from symbolic.evaluation.roots import only_root

    return only_root(at, _prepared(at, term))


_RULES: dict[str, Callable[[Evaluator, Term], Value]] = {
    **dict.fromkeys(("sum", "product"), _series),
    **dict.fromkeys(("limit", "limit_above", "limit_below"), _limit),
    **dict.fromkeys(("forall", "exists"), _quantified),
    "integral": _integral,
    "diff": _derivative,
    "least": _least,
    "root": _root,
    "converges": lambda at, term: not isinstance(at.extended(term.args[0]), float),
}
