"""The part of an analysis that is made of formulas: each result as plain data, or as exhibits."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from math import inf
from typing import NamedTuple, TypeVar

from derivations.exhibits import Exhibit
from derivations.structures.analysis.numeric import ALLOWED_SECONDS, Analysis
from derivations.structures.description import logic, probability
from derivations.structures.description.setting import Setting
from derivations.structures.importance.closed_forms import factored_importance
from derivations.structures.importance.measures import MEASURES
from derivations.structures.logic import orthogonal
from derivations.structures.probability import life, signatures
from derivations.structures.probability.closed_forms import chance, polynomial_term
from derivations.structures.probability.failure_data import Figure
from symbolic.diagrams.budget import Budget
from symbolic.errors import InputError, LimitError, located
from symbolic.evaluation.digits import decimal
from symbolic.evaluation.exact import exact_form
from symbolic.language.domains import Domain
from symbolic.language.terms import Term, free_names, symbol

Shown = TypeVar("Shown")

_MOST_IMPLICANTS = 100_000


def _figure(formula: Term, digits: int) -> Figure:
    if free_names(formula):
        return Figure(formula, None)
    return Figure(exact_form(formula), decimal(formula, digits))


def _unreliability(setting: Setting) -> Figure:
    return Figure(chance(setting.system.fails, setting.chances()), None)


def _mttf(setting: Setting) -> Figure:
    return _figure(life.mttf(setting.system, setting.domain), setting.digits)


def _show_mttf(setting: Setting) -> Iterator[Exhibit]:
    yield setting.equation("MTTF", life.mttf(setting.system, setting.domain), "mttf")


def _polynomial(setting: Setting) -> object:
    coefficients = signatures.reliability_polynomial(setting.system)
    return {"exact": polynomial_term(coefficients, symbol("p")), "coefficients": coefficients}


def _survival_signature(setting: Setting) -> object:
    table = signatures.survival_signature(setting.system)
    rows = [{"working": counts, "probability": value} for counts, value in table.chances.items()]
    return {"types": table.types, "rows": rows}


def _orthogonal_dnf(setting: Setting) -> object:
    count = orthogonal.implicant_shapes(setting.system).total()
    listed = list(orthogonal.implicants(setting.system)) if count <= _MOST_IMPLICANTS else None
    return {"count": count, "implicants": listed}


def _importance(setting: Setting) -> object:
    system, chances = setting.system, setting.chances()
    return {
        name: {
            key: _figure(factored_importance(system, name, key, chances), setting.digits) for key in MEASURES
        }
        for name in system.components
    }


class _Part(NamedTuple):
    value: Callable[[Setting], object]
    exhibits: Callable[[Setting], Iterable[Exhibit]]
    most_components: float  # up to which it is tried without being asked for


_PARTS = {
    "closed_form": _Part(_unreliability, probability.reliability, inf),
    "mttf": _Part(_mttf, _show_mttf, 20),
    "polynomial": _Part(_polynomial, probability.polynomial, 20),
    "signature": _Part(lambda setting: signatures.signature(setting.system), probability.signature, 20),
    "survival_signature": _Part(_survival_signature, probability.survival_signature, 0),
    "orthogonal_dnf": _Part(_orthogonal_dnf, lambda setting: logic.orthogonal_dnf(setting.system), 0),
    "importance": _Part(_importance, probability.importance, 10),
}


def _ignoring_budget(work: Callable[[_Part], Shown], part: _Part, _: Budget) -> Shown:
    return work(part)


class SymbolicAnalysis:
    """What a limit stops is recorded in the numeric `analysis`, beside its own parts."""

    def __init__(
        self,
        analysis: Analysis,
        domain: Domain,
        wanted: Collection[str],
        optional: Collection[str],
        budget: Budget,
    ) -> None:
        system = analysis.system
        self._setting = Setting(system, analysis.digits, analysis.time, domain)
        self._analysis, self._wanted, self._budget = analysis, wanted, budget
        if not any(part.life for part in system.components.values()):
            optional = set(optional) - {"mttf"}  # which would only be 0 or oo
        self._names = [
            name
            for name, part in _PARTS.items()
            if name in wanted or (name in optional and len(system.components) <= part.most_components)
        ]

    def values(self, *only: str) -> dict[str, object]:
        return self._each(lambda part: part.value(self._setting), only)

    def exhibits(self) -> dict[str, list[Exhibit]]:
        return self._each(lambda part: list(part.exhibits(self._setting)))

    def _each(self, work: Callable[[_Part], Shown], only: Collection[str] = ()) -> dict[str, Shown]:
        results = {}
        for name in [name for name in self._names if name in only or not only]:
            is_wanted = name in self._wanted
            budget = self._budget if is_wanted else self._budget.part(ALLOWED_SECONDS)
            try:
                with located(self._setting.system.place):
                    results[name] = budget.supervise(partial(_ignoring_budget, work, _PARTS[name]))
            except InputError:
                if is_wanted:  # otherwise the system just has none, as one without lifetimes has no MTTF
                    raise
            except LimitError as error:
                self._names.remove(name)
                if is_wanted:
                    self._analysis.cut_short[name] = error.cause
                else:
                    self._analysis.not_asked.append(name)
        return results
