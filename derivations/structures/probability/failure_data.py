"""The components' probabilities of being failed, and the correctly rounded figures that follow from them.

Rational data need nothing but the standard library, so python-flint is imported only for other data.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from math import log2, prod
from typing import Any, NamedTuple, TypeVar

from derivations.structures.system import TIME, Component, System
from symbolic.diagrams.probability import Ratio
from symbolic.errors import InputError, LimitError, located
from symbolic.language.terms import INFINITY, Term, free_names, multiply, number, substitute
from symbolic.numerics.rounding import round_fraction

Key = TypeVar("Key")
Chance = Callable[[str], Ratio]
# A numerator and a denominator. Over zero, a positive numerator is infinite and any other is undefined.
Quotient = tuple[Any, Any]

_MORE_BITS = 32  # times the first precision
_LEAST_EXPONENT = -100_000


class Figure(NamedTuple):
    """`exact` is None where only digits are known, and both are None for what is undefined or unknown."""

    exact: Term | None
    decimal: str | None

    @property
    def written(self) -> str | None:
        """`exact` in the language's syntax, unless its shared parts make it too long to write out."""
        if self.exact is None:
            return None
        if self.exact.is_number:  # loading the printer would take longer than many a whole analysis
            above, below = map(Decimal, self.exact.value.as_integer_ratio())
            return f"{above:f}" if below == 1 else f"{above:f}/{below:f}"
        try:
            return str(self.exact)
        except LimitError:
            return None


def failure_chance(component: Component) -> Term | None:
    return 1 - component.life.survival if component.life else component.unreliability


def varies_with_time(system: System) -> bool:
    chances = filter(None, map(failure_chance, system.components.values()))
    return any(not chance.is_number and TIME.name in free_names(chance) for chance in chances)


def numeric_data(system: System, time: Term | None) -> FailureData | None:
    """None if a component has no data, or if a symbol is left in them at that time."""
    known: dict[Term, Term] = {}
    chances = {}
    for name, component in system.components.items():
        if (chance := failure_chance(component)) is None:
            return None
        if not chance.is_number and chance not in known:
            value = chance if time is None else substitute(chance, {TIME.name: time})
            if free_names(value):
                return None
            with located(component.place):
                known[chance] = _as_probability(value, name)
        chances[name] = known.get(chance, chance)
    return FailureData(chances)


def _as_probability(value: Term, name: str) -> Term:
    from derivations.validation import shown_beside_one
    from symbolic.evaluation.digits import sign
    from symbolic.evaluation.exact import exact_value

    if (rational := exact_value(value)) is not None:
        value = number(rational)
    if sign(value) < 0 or sign(1 - value) < 0:
        raise InputError(
            f"the probability that {name} has failed is {shown_beside_one(value)}, which is outside [0, 1]",
            mend="Check its data, and the time.",
        )
    return value


class FailureData:
    """Closed terms in [0, 1]. Those that are not plain numbers are neither 0 nor 1."""

    def __init__(self, chances: Mapping[str, Term]) -> None:
        self.chances = chances
        self.is_rational = all(chance.is_number for chance in chances.values())

    def exact(self, name: str) -> Ratio:
        """An irrational chance is stood in for by 1/2, which keeps every impossible event impossible."""
        chance = self.chances[name]
        return chance.value.as_integer_ratio() if chance.is_number else (1, 2)

    def balls(self, bits: int) -> Chance:
        from symbolic.evaluation.enclosure import enclose

        balls = {chance: (enclose(chance, bits), 1) for chance in set(self.chances.values())}
        return lambda name: balls[self.chances[name]]

    def ends(self, name: str, digits: int) -> tuple[Fraction, Fraction]:
        """Rationals below and above the chance, that agree with it to so many digits."""
        chance = self.chances[name]
        if chance.is_number:
            return chance.value, chance.value
        low = _rounded_down(chance, digits)
        return low, min(low * (1 + Fraction(10, 10**digits)), Fraction(1))

    def figure(self, compute: Callable[[Chance], Quotient], digits: int, exactly: bool = True) -> Figure:
        return self.figures(lambda chance: {None: compute(chance)}, digits, exactly)[None]

    def cost(self, name: str) -> int:
        """-log2 of the chance, in units so small that only products within about 1e-12 can swap places."""
        chance = self.ends(name, 15)[0]
        return round((log2(chance.denominator) - log2(chance.numerator)) * 2**40) if chance else 1 << 100

    def of_all(self, names: Iterable[str], digits: int) -> Figure:
        """The probability that all of these have failed."""
        return _product(tuple(sorted(map(self.chances.__getitem__, names), key=id)), digits)

    def figures(
        self,
        compute: Callable[[Chance], Mapping[Key, Quotient]],
        digits: int,
        exactly: bool = True,
        may_cancel: Container[Key] = (),
    ) -> dict[Key, Figure]:
        """Round all that `compute` works out from the chances, be they fractions or balls.

        Without `exactly`, rational data go through balls too, which is quicker where many digits multiply.
        A result that vanishes with the stand-ins vanishes with the true chances too, unless it is among those
        that `may_cancel`: one of those that cannot be told from 0 has no digits.
        """
        if self.is_rational and exactly:
            return {key: exact_figure(*quotient, digits) for key, quotient in compute(self.exact).items()}
        from flint import arb, ctx

        from symbolic.evaluation.digits import decimal_of

        exact = cache(lambda: compute(self.exact))
        enclosed = cache(lambda bits: compute(self.balls(bits)))
        first_bits = digits * 10 // 3 + 33

        def figure(key: Key) -> Figure:
            above, below = map(arb, enclosed(first_bits)[key])
            if below.is_zero() or (below.contains(0) and not exact()[key][1]):
                return exact_figure(int(above > 0) or exact()[key][0], 0, digits)

            def ball(bits: int) -> arb:
                above, below = enclosed(bits)[key]
                return arb(above) / arb(below)

            def side(edge: Fraction) -> int | None:
                above, below = exact()[key]
                difference = above * edge.denominator - below * edge.numerator
                if self.is_rational:
                    return int((difference * below > 0) - (difference * below < 0))
                return None if edge or difference or key in may_cancel else 0

            if key in may_cancel and not self.is_rational and above.contains(0) and not above.is_zero():
                with ctx.workprec(_MORE_BITS * first_bits):
                    if ball(_MORE_BITS * first_bits).contains(0):
                        return Figure(None, None)
            return Figure(None, decimal_of(ball, digits, compare=side))

        with ctx.workprec(first_bits):
            return {key: figure(key) for key in enclosed(first_bits)}


@lru_cache(maxsize=1 << 16)
def _rounded_down(chance: Term, digits: int) -> Fraction:
    from symbolic.evaluation.digits import decimal

    text = decimal(chance, digits, "down")
    if int(text.partition("e")[2] or 0) < _LEAST_EXPONENT:
        raise LimitError(f"a probability of {text} is too small to be worked with as a fraction")
    return Fraction(text)


@lru_cache(maxsize=1 << 12)
def _product(chances: tuple[Term, ...], digits: int) -> Figure:
    if all(chance.is_number for chance in chances):
        values = [chance.value for chance in chances]
        return exact_figure(prod(v.numerator for v in values), prod(v.denominator for v in values), digits)
    from symbolic.evaluation.digits import decimal

    return Figure(None, decimal(multiply(*chances), digits))


def as_number(ratio: Ratio) -> Any:
    """A fraction or a ball, for ordinary arithmetic."""
    return ratio[0] if ratio[1] == 1 else Fraction(*ratio)


def exact_figure(numerator: int | Fraction, denominator: int | Fraction, digits: int) -> Figure:
    if not denominator:
        return Figure(INFINITY, "oo") if numerator > 0 else Figure(None, None)
    value = Fraction(numerator, denominator)
    return Figure(number(value), round_fraction(value, digits))
