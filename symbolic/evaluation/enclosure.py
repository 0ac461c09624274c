"""Balls that are certain to contain the value of a term."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from flint import arb, ctx

from symbolic.evaluation.evaluator import FullEvaluator
from symbolic.language.terms import Term
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.reals import Imprecise, to_ball, to_fmpq

MAX_EXTRA_BITS = 2**17


def enclose(term: Term, bits: int, values: Mapping[str, Fraction | int | arb] | None = None) -> arb:
    """The value, computed with `bits` of precision. The ball is not finite if that is too few."""
    with ctx.workprec(bits):
        try:
            return to_ball(evaluator_for(bits, values).real(term))
        except Imprecise:
            return arb.nan()


def evaluator_for(bits: int, values: Mapping[str, Fraction | int | arb] | None = None) -> Evaluator:
    point = {name: x if isinstance(x, arb) else to_fmpq(x) for name, x in (values or {}).items()}
    return FullEvaluator(point, exact_bits=16 * bits)


def precisions(bits: int = 64) -> Iterator[int]:
    """Rising precisions to try, for a result that needs `bits` when nothing cancels."""
    extra = 32
    while extra <= MAX_EXTRA_BITS:
        yield bits + extra
        extra *= 4
