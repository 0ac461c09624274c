"""What arithmetic alone tells of a term with no symbols. Algebra builds on this, so it uses none."""

from contextlib import suppress
from fractions import Fraction

from flint import ctx, fmpq

from symbolic.language.terms import Term
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.reals import MAX_EXACT_BITS, Imprecise, Value, to_fraction

_PRECISIONS = (64, 256, 2048)


def plain_value(term: Term) -> Value | None:
    """None if it turns on a tie. A term that is undefined, or needs the calculus, is an error."""
    for bits in _PRECISIONS:
        with ctx.workprec(bits), suppress(Imprecise):
            return Evaluator({}, MAX_EXACT_BITS).value(term)
    return None


def plain_rational(term: Term) -> Fraction | None:
    value = plain_value(term)
    return to_fraction(value) if isinstance(value, fmpq) else None


def plain_sign(term: Term) -> int | None:
    with ctx.workprec(128), suppress(Imprecise):
        at = Evaluator({}, 16 * ctx.prec)
        return at.sign(term, at.real(term))
    return None
