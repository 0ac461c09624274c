"""Long sums of binomial terms, as tails of the beta law, in time that does not grow with their length."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from math import prod
from typing import NamedTuple

from flint import arb, ctx, fmpq

from symbolic.language.terms import ONE, Term, free_names
from symbolic.numerics.beta_tails import beta_tail, exact_beta_tail, working_precision
from symbolic.numerics.evaluator import Evaluator
from symbolic.numerics.reals import Imprecise, Real, to_ball, to_fmpq, to_fraction

# With fewer trials, adding the terms up is as quick.
_FEW_TRIALS = 200


class _Summand(NamedTuple):
    """binomial(trials, j)*first^j*second^(trials - j), times the `others`. No part mentions j."""

    trials: Term
    first: Term
    second: Term
    rests: tuple[Term, ...]  # what the exponents of `second` are at j = 0: each should equal `trials`
    others: tuple[Term, ...]


def binomial_series(at: Evaluator, term: Term, low: int, high: int) -> Real | None:
    """The sum from `low` to `high`, if its terms are those of the binomial theorem with positive bases."""
    summand = _summand(*term.args[:2]) if term.op == "sum" and 0 <= low < high else None
    if summand is None:
        return None
    trials = at.extended(summand.trials)
    if not (isinstance(trials, fmpq) and trials.q == 1 and trials > _FEW_TRIALS and high <= trials):
        return None
    first, second = at.real(summand.first), at.real(summand.second)
    if not (first > 0 and second > 0 and all(at.extended(rest) == trials for rest in summand.rests)):
        return None
    total = _binomial_sum(int(trials.p), first, second, low, high, at.exact_bits)
    return at.fit(prod(map(at.real, summand.others), start=total))


def _summand(body: Term, j: Term) -> _Summand | None:
    """The parts of a summand that has this form, with its factors in any order."""
    trials, first, second = [], ONE, ONE
    rests, others = [], []
    for factor in _factors(body):
        if j.name not in free_names(factor):
            others.append(factor)
        elif factor.op not in ("binomial", "^") or j.name in free_names(factor.args[0]):
            return None
        elif factor.args[1] is j and factor.op == "binomial":
            trials.append(factor.args[0])
        elif factor.args[1] is j:
            first *= factor.args[0]
        elif factor.op == "^" and (rest := _plus_index(factor.args[1], j)) is not None:
            second *= factor.args[0]
            rests.append(rest)
        else:
            return None
    return _Summand(trials[0], first, second, tuple(rests), tuple(others)) if len(trials) == 1 else None


def _binomial_sum(trials: int, first: Real, second: Real, low: int, high: int, exact_bits: int) -> Real:
    """(first + second)^trials, times the probability of `low` to `high` events of one chance."""
    if low * (first + second) > trials * first:  # subtract the two small tails, which do not cancel
        first, second, low, high = second, first, trials - high, trials - low
    total = first + second
    chance = first / total
    if isinstance(chance, fmpq) and isinstance(total, fmpq):
        least = most = to_fraction(chance)
        is_short = trials * (chance.height_bits() + total.height_bits() - 1) <= exact_bits
        if is_short or (total == 1 and first == second):  # half of a symmetric law is exactly 1/2
            upper, lower = (_exactly_at_most(trials, count, least) for count in (high, low - 1))
            if upper is not None and lower is not None:
                return to_fmpq(upper - lower) * total**trials
    elif 0 < chance < 1:
        least, most = to_fraction(to_ball(chance).lower()), to_fraction(to_ball(chance).upper())
    else:
        raise Imprecise
    bits = ctx.prec

    def at_most(count: int) -> arb:
        """It falls as the chance rises, so the ends of the chance give its ends."""
        return reduce(arb.union, (_at_most(trials, count, end, bits) for end in {least, most}))

    with ctx.workprec(working_precision(trials + 1, 1, bits)):
        return (at_most(high) - at_most(low - 1)) * to_ball(total) ** trials


def _exactly_at_most(trials: int, count: int, chance: Fraction) -> Fraction | None:
    if not 0 <= count < trials:
        return Fraction(0 if count < 0 else 1)
    return exact_beta_tail(1 - chance, trials - count, count + 1)


def _at_most(trials: int, count: int, chance: Fraction, bits: int) -> arb:
    if not 0 <= count < trials:
        return arb(0 if count < 0 else 1)
    return beta_tail(1 - chance, trials - count, count + 1, bits)


def _factors(term: Term) -> Iterator[Term]:
    for part in term.args if term.op == "*" else ():
        yield from _factors(part)
    if term.op != "*":
        yield term


def _plus_index(exponent: Term, j: Term) -> Term | None:
    """n, if the exponent is n - j."""
    if exponent.op != "+" or exponent.args.count(-j) != 1:
        return None
    first, *others = (part for part in exponent.args if part is not -j)
    rest = sum(others, first)
    return None if j.name in free_names(rest) else rest
