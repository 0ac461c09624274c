"""Exact answers about closed terms: a rational value, or the truth of a condition."""

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import TypeVar

from flint import arb, ctx, fmpq

from symbolic.errors import LimitError
from symbolic.evaluation.enclosure import MAX_EXTRA_BITS, evaluator_for, precisions
from symbolic.language.terms import Term, free_names, number
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.reals import MAX_EXACT_BITS, Imprecise, excerpt, likely_rational, to_fmpq, to_fraction

Answer = TypeVar("Answer")


def exact_value(term: Term) -> Fraction | None:
    """The value, if it can be shown to be a rational within the limit on digits.

    A term with free symbols, a condition and an infinite value give None. An undefined term is an error.
    """
    if term.is_number:
        return term.value
    if free_names(term):
        return None

    def rational(at: Evaluator) -> Fraction | None:
        at.exact_bits = MAX_EXACT_BITS
        value = at.value(term)
        if isinstance(value, fmpq):
            return to_fraction(value)
        if isinstance(value, arb) and (guess := likely_rational(value)) is not None:
            with suppress(Imprecise):
                return None if at.sign(term - guess, value - to_fmpq(guess)) else guess
        return None

    return decide(term, rational, bits=128)


def exact_form(term: Term) -> Term:
    """The term as a plain number if it has an exact value, and otherwise as it is."""
    value = exact_value(term)
    return term if value is None else number(value)


def rational_value(term: Term) -> Fraction | None:
    """Like `exact_value`, for a closed term that rational arithmetic alone works out."""

    def rational(at: Evaluator) -> Fraction | None:
        at.exact_bits = MAX_EXACT_BITS
        value = at.value(term)
        return to_fraction(value) if isinstance(value, fmpq) else None

    return decide(term, rational)


def truth(condition: Term) -> bool:
    """Whether a closed condition holds."""
    return decide(condition, lambda at: at.truth(condition))


def decide(term: Term, question: Callable[[Evaluator], Answer], bits: int = 32) -> Answer:
    """Ask a question about a term at rising precision, until it has an answer."""
    for precision in precisions(bits):
        with ctx.workprec(precision), suppress(Imprecise):
            return question(evaluator_for(precision))
    raise undecidable(excerpt(term))


def undecidable(what: str) -> LimitError:
    return LimitError(
        f"{what} is not settled by {MAX_EXTRA_BITS * 3 // 10:,} extra digits",
        mend="It may rest on an exact equality that relproof cannot show. Try simplifying it.",
    )
