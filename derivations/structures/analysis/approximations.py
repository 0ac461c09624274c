"""The two approximations from cut sets that many tools print, and how far each is from the truth."""

from __future__ import annotations

from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal, localcontext
from fractions import Fraction
from functools import cache
from itertools import count
from math import prod
from typing import NamedTuple

from derivations.structures.probability.failure_data import FailureData, Figure, exact_figure
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.family import Family
from symbolic.numerics.rounding import round_fraction, rounded

ERROR_DIGITS = 3

Interval = tuple[Fraction, Fraction]
Enclosure = Callable[[int], Interval]  # to about so many digits

_EXTRA_DIGITS = (3, 12, 60)
_MOST_MULTIPLIED_OUT = 50
_SMALL = Fraction(1, 16)


class Approximation(NamedTuple):
    value: Figure
    relative_error: str | None  # (value - Q)/Q; None where Q is 0, or the error is too small to round


def approximations(
    sets: Family,
    data: FailureData,
    unreliability: Callable[[int], Figure],
    digits: int,
    budget: Budget,
    *,
    is_monotone: bool,
) -> dict[str, Approximation]:
    """The sum of the cut sets' probabilities, and 1 - the product of their complements."""
    truth = _enclosing(unreliability, digits)

    def with_error(value: Figure, enclosure: Enclosure, is_exact: bool) -> Approximation:
        def error(digits: int) -> Interval:
            (low, high), (least, most) = enclosure(digits), truth(digits)
            return low / most - 1, high / least - 1

        if not truth(digits)[0]:
            return Approximation(value, None)
        return Approximation(value, "0" if is_exact else _round(error, ERROR_DIGITS, digits).decimal)

    rare_event = cache(lambda digits: data.figure(lambda chance: sets.expected_count(chance, budget), digits))
    upper_bound = cache(lambda digits: _min_cut_upper_bound(sets, data, digits, budget))
    members = sum(order * number for order, number in sets.count_by_size(budget).items())
    are_independent = is_monotone and members == len(sets.variables)
    return {
        "rare_event": with_error(
            rare_event(digits), _enclosing(rare_event, digits), is_monotone and sets.count() == 1
        ),
        "min_cut_upper_bound": with_error(
            unreliability(digits) if are_independent else _round(upper_bound, digits, digits),
            upper_bound,
            are_independent,
        ),
    }


def _enclosing(figure_at: Callable[[int], Figure], known_digits: int) -> Enclosure:
    def enclosure(digits: int) -> Interval:
        if (exact := figure_at(known_digits).exact) is not None:
            return exact.value, exact.value
        value, slack = Fraction(figure_at(digits + 1).decimal or 0), Fraction(1, 10**digits)
        return value * (1 - slack), value * (1 + slack)

    return enclosure


def _round(enclosure: Enclosure, digits: int, working_digits: int) -> Figure:
    for extra in _EXTRA_DIGITS:
        low, high = enclosure(working_digits + extra)
        if low == high:
            return exact_figure(low, 1, digits)
        if rounded(low, digits, "nearest") == rounded(high, digits, "nearest"):
            return Figure(None, round_fraction((2 * low + high) / 3, digits))
    return Figure(None, None)


def _min_cut_upper_bound(sets: Family, data: FailureData, digits: int, budget: Budget) -> Interval:
    """The likeliest sets are multiplied out. For the others, -log(1 - p) = p + p^2/2 + ... sums by powers."""
    precision, tolerance = digits + 10, Fraction(1, 10**digits)
    ends = {name: data.ends(name, precision) for name in sets.variables}
    likeliest: list[Interval] = []
    least_spared = most_spared = Fraction(1)
    for members in sets.cheapest(data.cost, budget):
        low, high = (prod((ends[name][end] for name in members), start=Fraction(1)) for end in (0, 1))
        if high < _SMALL and sets.count() > _MOST_MULTIPLIED_OUT:
            break
        budget.check()
        likeliest.append((low, high))
        least_spared, most_spared = least_spared * (1 - high), most_spared * (1 - low)
        if most_spared < tolerance and sets.count() > _MOST_MULTIPLIED_OUT:
            return 1 - most_spared, Fraction(1)
    else:
        return 1 - most_spared, 1 - least_spared

    least = most = Fraction(0)
    for power in count(1):
        low, high = _power_sum(sets, ends, power, precision, budget)
        low = max(low - sum(each**power for _, each in likeliest), Fraction(0))
        high -= sum(each**power for each, _ in likeliest)
        least, most = least + low / power, most + high / power
        if least > 3 * digits:
            return 1 - tolerance, Fraction(1)
        # Then no set that is left has p > 1/2, so all further terms add up to less than this one.
        if high <= Fraction(1, 2**power) and high <= tolerance * (least + 1 - most_spared):
            most += high / power
            break
        if power > 4 * precision:  # rounding has swamped what the likeliest sets leave
            return 1 - most_spared, Fraction(1)
    return 1 - most_spared * _decay(least, precision)[1], 1 - least_spared * _decay(most, precision)[0]


def _power_sum(sets: Family, ends: dict[str, Interval], power: int, digits: int, budget: Budget) -> Interval:
    """The sum of p^power over the sets, with every step rounded down and the loss bounded afterwards."""
    with localcontext(Context(digits, ROUND_FLOOR, MIN_EMIN, MAX_EMAX)):
        weights = {
            name: Decimal(low.numerator**power) / low.denominator**power for name, (low, _) in ends.items()
        }
        total = Fraction(sets.total(weights.__getitem__, budget, Decimal(1)))
    roundings = (3 + power) * sum(len(diagram.layers) for diagram in sets.tree.modules.values())
    return total, total / (1 - Fraction(roundings, 10 ** (digits - 1)))


def _decay(exponent: Fraction, digits: int) -> Interval:
    """exp(-exponent), with enough digits to be subtracted from 1."""
    if not exponent:
        return Fraction(1), Fraction(1)
    zeros = max(exponent.denominator.bit_length() - exponent.numerator.bit_length(), 0) // 3
    down, up = (Context(digits + zeros, mode, MIN_EMIN, MAX_EMAX) for mode in (ROUND_FLOOR, ROUND_CEILING))
    low, high = (each.exp(each.divide(-exponent.numerator, exponent.denominator)) for each in (down, up))
    # `exp` rounds to nearest, whatever the context says.
    return Fraction(down.next_minus(low)), Fraction(up.next_plus(high))
