"""A limit from the limits of the arguments, where no indeterminate form is in the way."""

from collections.abc import Sequence

from symbolic.forms.known import INFINITIES, Known
from symbolic.forms.signs import NEGATIVE, POSITIVE
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import INFINITY, ZERO, Term, add, apply, multiply


def combined_limit(term: Term, limits: Sequence[Term], known: Known) -> Term | None:
    """An exponent must be constant."""
    infinite = {limit for limit in limits if limit in INFINITIES}
    match term.op:
        case "-":
            return -limits[0]
        case "+":
            return add(*limits) if not infinite else infinite.pop() if len(infinite) == 1 else None
        case "*":
            return _infinity(limits, known) if infinite else multiply(*limits)
        case "/":
            return _of_quotient(term, *limits, known=known)
        case "^":
            return _of_power(*limits, known=known)
    function = function_of(term)
    if function is None:
        return None
    if infinite:
        return function.limit(limits)
    is_continuous = function.is_continuous and all(map(known.holds, function.conditions(limits)))
    return term.with_args(limits) if is_continuous else None


def _infinity(factors: Sequence[Term], known: Known) -> Term | None:
    """With the sign of the product, if no factor can be zero."""
    possible = [known.signs(factor) for factor in factors]
    if not all(signs in (POSITIVE, NEGATIVE) for signs in possible):
        return None
    return -INFINITY if possible.count(NEGATIVE) % 2 else INFINITY


def _of_quotient(term: Term, top: Term, bottom: Term, *, known: Known) -> Term | None:
    if bottom in INFINITIES:
        return None if top in INFINITIES else ZERO
    if top in INFINITIES:
        return _infinity((top, bottom), known)
    is_constant = bottom is term.args[1]  # if that is zero, the term is not defined
    return top / bottom if is_constant or 0 not in known.signs(bottom) else None


def _of_power(base: Term, exponent: Term, *, known: Known) -> Term | None:
    direction, is_whole = known.signs(exponent), known.is_whole(exponent)
    if base not in INFINITIES:
        is_safe = is_whole and (-1 not in direction or 0 not in known.signs(base))
        return apply("^", base, exponent) if is_safe or known.signs(base) == POSITIVE else None
    if direction not in (POSITIVE, NEGATIVE) or not (base is INFINITY or (is_whole and exponent.is_number)):
        return None
    if direction == NEGATIVE:
        return ZERO
    return base if exponent.value % 2 else INFINITY
