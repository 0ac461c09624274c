"""Survival functions, and the integrals and sums of them that the model needs.

Each result is its definition, unless the curves are known as sums of exponentials: then it is a closed form.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from derivations.lifetimes.exponents import decay
from derivations.lifetimes.lifetime import Lifetime
from derivations.structures.probability.closed_forms import reliability
from derivations.structures.probability.expansion import Linear, expansion, integrated, linear, linear_term
from derivations.structures.probability.life import constant_rates
from derivations.structures.system import TIME, System
from symbolic.errors import LimitError
from symbolic.language.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    fresh_symbol,
    multiply,
    substitute,
)

# Beyond so many exponentials, the integral of the product is quicker to evaluate than its closed form.
MAX_NUMERIC_TERMS, MAX_SYMBOLIC_TERMS = 300, 5_000

# The c for each rate w, in the sum of c·exp(-w·t).
Modes = Mapping[Term, int]


class Curve(NamedTuple):
    """P(a time exceeds t)."""

    formula: Term
    modes: Modes | None = None

    @classmethod
    def of_law(cls, law: Lifetime, closed: bool) -> Curve:
        rate = law.constant_rate if closed else None
        return cls(law.survival, None if rate is None else {rate: 1})

    @classmethod
    def of_system(cls, system: System, closed: bool) -> Curve:
        modes = modes_of(system) if closed else None
        return cls(reliability(system), None if modes is None else _if_few(modes))

    @property
    def constant_rate(self) -> Term | None:
        return next(iter(self.modes)) if self.modes and len(self.modes) == 1 else None

    def at(self, time: Term) -> Term:
        return substitute(self.formula, {TIME.name: time})

    def mean(self) -> Term:
        return over_all_time(self.formula) if self.modes is None else integrated(self.modes)

    def mean_until(self, end: Term) -> Term:
        """The mean of the earlier of the time and `end`."""
        if self.modes is None:
            return apply("integral", self.formula, TIME, 0, end)
        return add(*(c * (end if w is ZERO else (1 - decay(w * end)) / w) for w, c in self.modes.items()))

    def periods_begun(self, period: Term) -> Term:
        """E⌊time/period⌋ + 1."""
        if self.modes is not None:
            return add(*(signed(c, abs(c) / (1 - decay(w * period))) for w, c in self.modes.items()))
        k = fresh_symbol("k", self.formula, period)
        return 1 + apply("sum", self.at(k * period), k, 1, INFINITY)


def modes_of(system: System) -> Modes | None:
    """Its survival function as a sum of exponentials, if it is one that can be written out."""
    rates = constant_rates(system.components.values())
    with suppress(LimitError):
        return None if rates is None else expansion(system, rates)
    return None


def earliest(curves: Sequence[Curve], most_symbolic: int) -> Curve:
    """The curve of the least of independent times."""
    modes: Modes | None = {ZERO: 1}
    for curve in curves:
        modes = None if modes is None or curve.modes is None else _product(modes, curve.modes, most_symbolic)
    return Curve(multiply(*(curve.formula for curve in curves)), modes)


def chance_of_winning(own: Curve, rivals: Curve) -> Term:
    """P(its time is before that of its rivals)."""
    if own.formula is ONE:
        return ZERO
    if own.modes is None or rivals.modes is None:
        return over_all_time(-apply("diff", own.formula, TIME, TIME) * rivals.formula)
    rates = [(rate, c) for rate, c in own.modes.items() if rate is not ZERO]
    return add(*(c * rate * integrated(_multiplied({rate: 1}, rivals.modes)) for rate, c in rates))


def over_all_time(function: Term) -> Term:
    return apply("integral", function, TIME, 0, INFINITY)


def signed(sign: int, size: Term) -> Term:
    return size if sign > 0 else -size


def _product(first: Modes, second: Modes, most_symbolic: int) -> Modes | None:
    if len(first) * len(second) > 20 * MAX_SYMBOLIC_TERMS:
        return None
    return _if_few(_multiplied(first, second), most_symbolic)


def _multiplied(first: Modes, second: Modes) -> Modes:
    forms = [(linear(rate), c) for rate, c in second.items()]
    merged: dict[frozenset[tuple[Term, Fraction]], tuple[Linear, int]] = {}
    for rate, scale in first.items():
        own = linear(rate)
        for form, c in forms:
            total: Linear = defaultdict(Fraction, own)
            for atom, multiple in form.items():
                total[atom] += multiple
            key = frozenset(total.items())
            earlier, coefficient = merged.get(key, (total, 0))
            merged[key] = earlier, coefficient + scale * c
    return {linear_term(form): c for form, c in merged.values() if c}


def _if_few(modes: Modes, most_symbolic: int = MAX_SYMBOLIC_TERMS) -> Modes | None:
    most = most_symbolic if any(map(free_names, modes)) else MAX_NUMERIC_TERMS
    return modes if len(modes) <= most else None
