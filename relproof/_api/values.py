"""Formulas and their values in Python."""

from collections.abc import Mapping

import sympy

from derivations.exhibits import Equation
from derivations.study import values
from relproof._api.arguments import Using, Where, check_count, names_of, own_symbols, ranges_of
from relproof._api.components import in_own_symbols, symbols_in
from relproof._api.conversion import Formula, to_term
from relproof._api.display import Display
from relproof._limits import MAX_DIGITS
from symbolic.errors import located
from symbolic.language.terms import substitute


class Value(Display):
    """A closed form, its digits, or both."""

    def __init__(self, equation: Equation, symbols: set[sympy.Symbol]) -> None:
        super().__init__(equation)
        self._equation, self._symbols = equation, symbols

    @property
    def exact(self) -> sympy.Expr | None:
        """The closed form, where there is one."""
        formula = self._equation.exact
        if formula is None:
            return None
        for name, part in self._equation.parts:  # the outermost comes first
            formula = substitute(formula, {name.name: part})
        return in_own_symbols(formula, self._symbols)

    @property
    def decimal(self) -> str | None:
        """The correctly rounded digits, where the value is a number."""
        return self._equation.decimal

    @property
    def is_estimate(self) -> bool:
        """Whether the quantity is itself an approximation, such as an asymptotic formula."""
        return self._equation.is_estimate


def evaluate(
    expression: Formula,
    where: Where = None,
    *,
    at: "Mapping[str, Formula] | Mapping[sympy.Symbol, Formula] | None" = None,
    using: Using = None,
    digits: int = 15,
) -> Value:
    """A formula's closed form and, if it is a number, its digits. `where` and `using` are as in `prove`."""
    check_count("digits", digits, MAX_DIGITS)
    symbols = symbols_in(expression, at) | own_symbols(using)
    names = names_of(using)
    names = names.where(ranges_of(where, symbols, names))
    written = to_term(expression)
    with located("at"):
        point = values.point_for(
            written, {str(name): to_term(value) for name, value in (at or {}).items()}, names
        )
    value = values.evaluate(written, names, digits, point)
    return Value(Equation(written, value.exact, value.decimal, is_estimate=value.is_estimate), symbols)


def parse(text: str) -> sympy.Basic:
    """A formula of relproof's language as a SymPy object. Every name is a plain symbol, lambda and E too."""
    return in_own_symbols(to_term(text), set())
