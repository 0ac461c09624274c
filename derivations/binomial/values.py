"""Real results that keep their formula and give any number of correct digits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from flint import arb

from symbolic.language.terms import Term
from symbolic.numerics.digits import Comparison, decimal, decimal_of
from symbolic.numerics.exact import exact_form
from symbolic.numerics.rounding import Rounding


@dataclass(frozen=True)
class Value:
    """`ball_at(bits)` is a quicker way to the digits than the formula, where there is one."""

    formula: Term
    ball_at: Callable[[int], arb] | None = None
    compare: Comparison = lambda _: None

    @classmethod
    def of(cls, formula: Term) -> Value:
        """A closed formula, written as a fraction if it is one."""
        return cls(exact_form(formula))

    @property
    def exact(self) -> Fraction | None:
        return self.formula.value if self.formula.is_number else None

    def decimal(self, digits: int, rounding: Rounding = "nearest") -> str:
        if self.ball_at is None:
            return decimal(self.formula, digits, rounding)
        return decimal_of(self.ball_at, digits, rounding, self.compare)

    def complement(self) -> Value:
        ball_at = self.ball_at

        def compare(edge: Fraction) -> int | None:
            side = self.compare(1 - edge)
            return side and -side

        return Value(1 - self.formula, ball_at and (lambda bits: 1 - ball_at(bits)), compare)
