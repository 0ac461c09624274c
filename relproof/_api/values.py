"""Formulas and their values in Python."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import sympy

from derivations.exhibits import Certification, Equation
from derivations.study import values
from derivations.study.certification import certify
from derivations.study.cross_check import opinion_on_value
from derivations.study.identities import identity_of
from relproof._api.arguments import check_count, check_timeout
from relproof._api.conversion import Formula, as_dict, read_with_warnings, to_term
from relproof._api.display import Display
from relproof._api.exclusive import exclusive
from relproof._api.setting import Setting, Using
from relproof._api.symbols import Symbols, in_own_symbols, key_name, symbols_in
from relproof._api.where import Where
from relproof._limits import MAX_DIGITS
from relproof._plain_text import opinion_lines
from symbolic.cross_check.opinion import Outcome
from symbolic.errors import InputError, located
from symbolic.evaluation.digits import decimal
from symbolic.evaluation.exact import truth
from symbolic.language.domains import Domain
from symbolic.language.terms import FALSE, TRUE, Term, free_names, substitute
from symbolic.prover.claims import DEFAULT_TIMEOUT
from symbolic.sympy_terms.limits import for_sympy

_DIGITS_FOR_A_FLOAT = 25


@exclusive
class Value(Display):
    """A closed form, its digits, or both. `float` and SymPy take it as it is."""

    def __init__(
        self,
        equation: Equation,
        symbols: Symbols,
        domain: Domain | None = None,
        certify: Callable[[], Certification] | None = None,
    ) -> None:
        super().__init__(equation)
        self._equation, self._symbols, self._domain = equation, symbols, domain or {}
        self._certification, self._certify = equation.certification, certify

    @property
    def exact(self) -> sympy.Expr | None:
        """The closed form, where there is one."""
        return None if self._equation.exact is None else self._sympy_()

    @property
    def decimal(self) -> str | None:
        """The correctly rounded digits, where the value is a number."""
        return self._equation.decimal

    @property
    def cross_check(self) -> Outcome | None:
        """One of "agrees", "disagrees" and "no opinion", if a cross-check was asked for."""
        return None if self._equation.opinion is None else self._equation.opinion.outcome

    @property
    def is_estimate(self) -> bool:
        """Whether the quantity is itself an approximation, such as an asymptotic formula."""
        return self._equation.is_estimate

    @property
    def notes(self) -> tuple[str, ...]:
        """How the formula was read, and which ranges were assumed."""
        return self._equation.notes

    @property
    def certificate(self) -> Mapping[str, Any] | None:
        """A proof of the closed form, or else of the digits, ready for `verify` and for `json.dump`.

        For a value from `evaluate`, it is sought when it is first asked for.
        """
        if self._certification is None and self._certify is not None:
            self._certification = self._certify()
        return None if self._certification is None else self._certification.certificate

    @property
    def is_certified(self) -> bool:
        """Whether there is a `certificate`."""
        return self.certificate is not None

    def __repr__(self) -> str:
        return "\n  ".join([super().__repr__(), *opinion_lines(self._equation.opinion)])

    def __float__(self) -> float:
        formula = self._equation.formula or self._formula()  # the closed form may be a conjecture
        if formula in (TRUE, FALSE):
            return float(formula is TRUE)
        if self.decimal is None:
            cause = f"the value is not a number: it depends on {', '.join(sorted(free_names(formula)))}"
            raise InputError(cause, mend="Give each symbol a value with at={...}.")
        return float(decimal(formula, _DIGITS_FOR_A_FLOAT).replace("oo", "inf"))

    def __int__(self) -> int:
        if self.decimal is None:
            return int(float(self))  # a truth value, or else refused
        if self.decimal in ("oo", "-oo"):
            raise InputError("the value is infinite")
        return int(self._sympy_())

    def __round__(self, places: int | None = None) -> float:
        return round(float(self), places)

    def _sympy_(self) -> sympy.Expr:
        return in_own_symbols(for_sympy(self._formula(), self._domain), self._symbols)

    def _formula(self) -> Term:
        formula = self._equation.exact or self._equation.formula
        if formula is None:  # a model's description may have only digits
            return to_term(self.decimal or "")
        for name, part in self._equation.parts:  # the outermost comes first
            formula = substitute(formula, {name.name: part})
        return formula


@exclusive
def evaluate(
    expression: Formula,
    where: Where = None,
    *,
    at: "Mapping[Any, Formula] | None" = None,
    using: Using = None,
    digits: int = 15,
    timeout: float = DEFAULT_TIMEOUT,
    cross_check: bool = False,
) -> Value:
    """A formula's closed form and, if it is a number, its digits.

    `where`, `using` and `cross_check` are as in `prove`.
    `timeout` limits the search for the value's `certificate`.
    """
    check_timeout(timeout)
    check_count("digits", digits, MAX_DIGITS)
    at = as_dict(at, "at")
    setting = Setting(where, using, [expression, at], keys=at)
    names = setting.names.where(setting.ranges)
    setting.reader.declare(map(key_name, at))
    written = setting.read(expression)
    with located("at"):
        given = {key_name(key): setting.read(value) for key, value in at.items()}
        point = values.point_for(written, given, names)
        _check_point(point, setting)
    value = values.evaluate(written, names, digits, point, setting.reader.notes)
    identity = identity_of(written, value, {}, point)
    equation = Equation(
        written,
        value.exact,
        value.decimal,
        is_estimate=value.is_estimate,
        notes=value.notes,
        formula=value.formula,
        opinion=opinion_on_value(identity, names, digits, timeout) if cross_check else None,
    )
    return Value(equation, setting.own(), value.domain, partial(certify, identity, names, timeout))


@exclusive
def parse(text: str) -> sympy.Basic:
    """A formula of relproof's language as a SymPy object. Its symbols are plain, lambda and E too."""
    return in_own_symbols(read_with_warnings(text), symbols_in(text))


def _check_point(point: values.Point, setting: Setting) -> None:
    """A closed form holds on the whole of the ranges, so the other conditions matter only here."""
    for name, value in point.items():
        if setting.admits(name, value) is False:
            raise InputError(f"{name} = {value} does not meet the assumptions of the SymPy symbol {name}")
    for condition in setting.conditions:
        there = substitute(condition, point)
        if not free_names(there) and not truth(there):
            raise InputError(f"these values do not meet the condition {condition}")
