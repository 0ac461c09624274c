"""Bounds on a long sum of binomial(n, j)*x^j*y^(n - j), by a recurrence and without writing it out.

With x, y > 0 and 0 <= j <= n, every term is positive and rises with x and with y. So the lower ends of x
and y give a lower bound, and their upper ends an upper one. Only positive numbers are added, multiplied and
divided by exact ones. So rounding every result down keeps a lower bound, and rounding up an upper one.
"""

import decimal
import math
from fractions import Fraction
from typing import NamedTuple

from symbolic.checker.intervals import End, Interval
from symbolic.language.terms import Term, free_names, join, number
from symbolic.work import arithmetic_cost, remembered, spend

MAX_STEPS = 2_000_000
_MAX_TRIALS = 2**64
_FEW_TERMS = 100
_TINY, _HUGE = decimal.Decimal("1e-20000"), decimal.Decimal("1e20000")


class BinomialTerm(NamedTuple):
    """binomial(n, j)*x^j*y^(m - j), where none of the four mentions j."""

    n: Term
    x: Term
    y: Term
    m: Term


def binomial_term(body: Term, j: Term) -> BinomialTerm | None:
    """The parts of a body that has exactly these three factors, in any order."""
    factors = _factors(body)
    if len(factors) != 3:
        return None
    n = x = y = m = None
    for factor in factors:
        if factor.op not in ("binomial", "^"):
            return None
        first, second = factor.args
        if factor.op == "binomial" and second is j:
            n = first
        elif factor.op == "^" and second is j:
            x = first
        elif factor.op == "^" and second.op == "+" and second.args[-1] is -j:
            y, m = first, join("+", second.args[:-1], number(0))
    if n is None or x is None or y is None or m is None:
        return None
    parts = BinomialTerm(n, x, y, m)
    return None if any(j.name in free_names(part) for part in parts) else parts


def _factors(term: Term) -> tuple[Term, ...]:
    """Of a*b*c, however it is bracketed."""
    if term.op != "*":
        return ()
    spend(len(term.args))
    return tuple(part for arg in term.args for part in (arg.args if arg.op == "*" else (arg,)))


@remembered(1 << 8)
def binomial_sum(n: int, x: Interval, y: Interval, first: int, last: int, bits: int) -> Interval | None:
    """The range of the sum from `first` to `last`. None where this way does not apply."""
    if not 0 <= first <= last <= n < _MAX_TRIALS:
        return None
    if last - first < _FEW_TERMS or n <= 8 * bits:  # written out, such a sum may be exact
        return None
    if not all(0 < end.value < math.inf for end in (*x, *y)):
        return None
    if n - first < last:  # with n - j for j, the recurrence is shorter
        x, y, first, last = y, x, n - last, n - first
    if last > MAX_STEPS:
        return None
    digits = (bits + n.bit_length()) // 3 + 12
    spend(50 * (x.cost + y.cost) + 4 * (last + 200) * (1 + digits // 50 + arithmetic_cost(4 * digits)))
    low = _bound(n, x.low, y.low, first, last, digits, decimal.ROUND_FLOOR)
    high = _bound(n, x.high, y.high, first, last, digits, decimal.ROUND_CEILING)
    # Ends of extreme size are moved outwards, since their fractions would be too long.
    return Interval(
        End(Fraction(0), True) if low < _TINY else End(Fraction(min(low, _HUGE))),
        End(math.inf, True) if high > _HUGE else End(Fraction(max(high, _TINY))),
    )


def _bound(n: int, x: End, y: End, first: int, last: int, digits: int, rounding: str) -> decimal.Decimal:
    way = decimal.Context(digits, rounding, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX, traps=[])
    base = way.divide(*Fraction(y.value).as_integer_ratio())
    odds = way.divide(*(Fraction(x.value) / Fraction(y.value)).as_integer_ratio())
    term = decimal.Decimal(1)
    for digit in f"{n:b}":  # y^n, which is the term for j = 0
        term = way.multiply(term, term)
        if digit == "1":
            term = way.multiply(term, base)
    total = decimal.Decimal(0)
    for j in range(last + 1):
        if j > 0:
            term = way.divide(way.multiply(way.multiply(term, odds), n - j + 1), j)
        if j >= first:
            total = way.add(total, term)
    return total
