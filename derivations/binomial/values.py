"""Real results that keep their formula and give any number of correct digits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from flint import arb

from symbolic.errors import LimitError
from symbolic.evaluation.digits import Comparison, decimal, decimal_of
from symbolic.evaluation.exact import exact_form
from symbolic.language.terms import ONE, ZERO, Term
from symbolic.numerics.brackets import Bracket
from symbolic.numerics.rounding import Rounding

_BITS_FOR_A_SIGN = 64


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
            if edge == 1 and ball_at is not None and ball_at(_BITS_FOR_A_SIGN) > 0:
                return -1  # although by less than any precision would show
            side = self.compare(1 - edge)
            return side and -side

        return Value(1 - self.formula, ball_at and (lambda bits: 1 - ball_at(bits)), compare)


class TableValue:
    """One of very many. Its digits come from a quick bracket, and its formula is built only if need be."""

    __slots__ = ("_define", "_text", "_value", "bracket")

    def __init__(self, define: Callable[[], Value], bracket: Bracket | None = None, text: str = "") -> None:
        self._define, self.bracket, self._text = define, bracket, text
        self._value: Value | None = None

    @property
    def value(self) -> Value:
        if self._value is None:
            self._value = self._define()
        return self._value

    @property
    def formula(self) -> Term:
        """A fraction, if the value is a simple one."""
        may_be_rational = self.bracket is None or self.bracket.holds_simple_fraction()
        return (
            exact_form(self.value.formula)
            if may_be_rational and not self.value.ball_at
            else self.value.formula
        )

    @property
    def text(self) -> str | None:
        """The formula as it is printed. None if it is too long for that."""
        try:
            return self._text or str(self.formula)
        except LimitError:
            return None

    def decimal(self, digits: int, rounding: Rounding = "nearest") -> str:
        if self.bracket is not None and (text := self.bracket.decimal(digits, rounding)):
            return text
        return _slow_decimal(self, digits, rounding)

    def complement(self) -> TableValue:
        if self is NONE or self is ALL:
            return ALL if self is NONE else NONE
        return TableValue(lambda: self.value.complement(), self.bracket and self.bracket.complement())

    def minus(self, other: TableValue) -> TableValue:
        if self is other:
            return NONE

        def define() -> Value:
            left, right = self.formula, other.formula
            return Value(ZERO if left is right else left - right)

        return TableValue(define, self.bracket and other.bracket and self.bracket.minus(other.bracket))


@lru_cache(maxsize=1 << 12)
def _slow_decimal(value: TableValue, digits: int, rounding: Rounding) -> str:
    return value.value.decimal(digits, rounding)


NONE = TableValue(lambda: Value(ZERO), Bracket(0, 0))
ALL = TableValue(lambda: Value(ONE), Bracket(0, 0).complement())
