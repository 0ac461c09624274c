"""Layers that age, in Python."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import sympy

from derivations.structures.logic.building import system_from_works
from derivations.study.reading import Reader
from derivations.validation import require_non_negative
from derivations.wear import curves, measures, shape
from derivations.wear import model as models
from derivations.wear.describe import describe
from derivations.wear.describe_design import describe_design
from derivations.wear.design import optimise
from derivations.wear.period import best_period
from derivations.wear.problem import DEFAULT_TOLERANCE, Problem, problem
from relproof._api.arguments import check_count
from relproof._api.conversion import Formula, as_dict, to_structure, to_term
from relproof._api.display import Display
from relproof._api.exclusive import exclusive
from relproof._api.structures import System
from relproof._api.symbols import BySymbol, Symbols, in_own_symbols, key_name, positive_symbols_in
from relproof._api.where import Where, absorbed, read_where
from relproof._limits import MAX_DIGITS
from symbolic.calculus.calculation import worked_out
from symbolic.errors import InputError, did_you_mean, located
from symbolic.evaluation.closed_forms import closed_form
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, ZERO, Term, free_names


class Extreme(NamedTuple):
    time: sympy.Expr
    value: sympy.Expr


@exclusive
class Design(Display):
    """The outcome of `Layer.optimise`. If it is not feasible, it is the design that comes closest.

    `is_proved` says that it is optimal within the tolerance, or else that no design is feasible.
    """

    def __init__(self, posed: Problem, digits: int, symbols: Symbols) -> None:
        outcome = optimise(posed)
        super().__init__(describe_design(posed, outcome, digits))
        design = outcome.design
        self.values: dict[str, sympy.Expr] = BySymbol(
            {name: in_own_symbols(value, {}) for name, value in design.values.items()}, symbols
        )
        self.layer: Layer = Layer._of(replace(design.layer, horizon=design.horizon), symbols)
        self.is_feasible: bool = design.is_feasible
        self.is_proved: bool = outcome.is_proved


@exclusive
class Layer:
    """A protection layer, from its failure probability at the age `t`. It never changes.

    Symbols other than `t` are taken as positive. `sympy.N` gives the digits of any result.
    """

    def __init__(self, curve: Formula, *, name: str = "L") -> None:
        if curve is None:
            raise InputError("a layer needs its curve")
        self._model = models.Layer(name, _checked(curve=curve)["curve"])
        self._symbols = positive_symbols_in(curve)

    @classmethod
    def _of(cls, model: models.Layer, symbols: Symbols) -> Layer:
        layer = cls.__new__(cls)
        layer._model, layer._symbols = model, symbols
        return layer

    @classmethod
    def from_model(cls, model: str, parameters: Mapping[str, Formula], *, name: str = "L") -> Layer:
        """`model` and the keys of `parameters` are those of a study file."""
        if model not in curves.MODELS:
            raise InputError(f"there is no model named {model!r}", mend=did_you_mean(model, curves.MODELS))
        needed, known = (kind := curves.MODELS[model]).keys, kind.keys + kind.optional
        if unknown := [key for key in as_dict(parameters, "parameters") if key not in known]:
            raise InputError(f"unknown key {unknown[0]!r}", mend=did_you_mean(str(unknown[0]), known))
        if missing := [key for key in needed if key not in parameters]:
            raise InputError(f"the key {missing[0]!r} is missing")
        ageing = curves.ageing(model, _checked(**parameters))
        return cls._of(models.from_ageing(name, ageing), positive_symbols_in(parameters))

    @classmethod
    def from_structure(
        cls,
        works: Formula,
        parts: Mapping[str, Layer | System],
        *,
        scores: Mapping[str, Formula] | None = None,
        name: str = "L",
    ) -> Layer:
        """`works` is a structure over the keys of `parts`."""
        if not all(isinstance(part, Layer | System) for part in as_dict(parts, "parts").values()):
            raise InputError("each part must be a Layer or a System")
        known = {key_name(key): part._model for key, part in parts.items()}
        model = models.from_structure(system_from_works(name, to_structure(works)), known)
        if scores is not None:
            model = models.with_scores(
                model,
                {key_name(key): _checked(score=x)["score"] for key, x in as_dict(scores, "scores").items()},
            )
        return cls._of(model, positive_symbols_in(scores, [part._symbols for part in parts.values()]))

    def renewed(self, period: Formula, shift: Formula = 0, *, cost: Formula = 0) -> Layer:
        """A copy that is as new at the time `shift`, and whole periods before and after that."""
        model = models.with_settings(self._model, _checked(period=period, shift=shift, renewal_cost=cost))
        return self._of(model, self._symbols | positive_symbols_in(period, shift, cost))

    def curve(self, age: Formula = "t") -> sympy.Expr:
        """The formula with no renewals, whether or not it is a probability at that age."""
        return self._out(self._model.at_age(_time(age)), age)

    def failure(self, t: Formula = "t") -> sympy.Expr:
        """The failure probability at a time, with renewals."""
        return self._out(measures.failure_at(self._model, _time(t)), t)

    def mean(self, horizon: Formula | None = None) -> sympy.Expr:
        """By default the horizon is the time after which the schedule repeats."""
        length = self._horizon(horizon)
        domain = self._domain(length)
        return self._out(closed_form(measures.mean(self._model, length, domain), domain), horizon)

    def peak(self, horizon: Formula | None = None) -> Extreme:
        """The least upper bound over the horizon, which may be only approached just before `time`."""
        time, value = measures.peak(self._model, self._horizon(horizon))
        return Extreme(self._out(time, horizon), self._out(value, horizon))

    def is_bathtub(self) -> sympy.Basic:
        """True or false, or a condition on the symbols."""
        return self._out(shape.is_bathtub(self._model))

    def minimum(self) -> Extreme:
        return Extreme(*map(self._out, shape.minimum(self._model, self._domain())))

    def valid_until(self) -> sympy.Expr:
        """The age up to which every curve in the layer is a probability, `oo` if they always are."""
        exit = shape.first_exit(self._model)
        return self._out(INFINITY if exit is None else exit.time)

    def best_period(self) -> sympy.Expr:
        return self._out(best_period(self._model))

    def optimise(
        self,
        vary: Where,
        *,
        horizon: Formula | None = None,
        critical: Formula | None = None,
        tolerance: Formula | None = None,
        digits: int = 15,
    ) -> Design:
        """The least mean plus cost of renewals within the bounds, with the peak below `critical`."""
        check_count("digits", digits, MAX_DIGITS)
        model = models.with_settings(self._model, _checked(horizon=horizon, critical=critical))
        share = DEFAULT_TOLERANCE if tolerance is None else to_term(tolerance)
        symbols = positive_symbols_in(list(vary) if isinstance(vary, Mapping) else vary) | self._symbols
        return Design(problem(model, _bounds(vary), share, {}), digits, symbols)

    def describe(
        self, *, horizon: Formula | None = None, critical: Formula | None = None, digits: int = 15
    ) -> Display:
        check_count("digits", digits, MAX_DIGITS)
        model = models.with_settings(self._model, _checked(horizon=horizon, critical=critical))
        return Display(describe(model, digits, self._domain(model.horizon or ZERO)))

    def __repr__(self) -> str:
        model = self._model
        return f"<Layer {model.name}: {', '.join(model.parts) or model.curve}>"

    def _repr_html_(self) -> str:
        return self.describe()._repr_html_()

    def _horizon(self, given: Formula | None) -> Term:
        return measures.horizon_of(self._model, None if given is None else to_term(given))

    def _domain(self, *terms: Term) -> Domain:
        return dict.fromkeys(sorted(self._model.symbols.union(*map(free_names, terms))), Range(ZERO))

    def _out(self, formula: Term, given: Formula | None = None) -> sympy.Expr:
        return in_own_symbols(worked_out(formula, self._domain()), self._symbols | positive_symbols_in(given))


def _checked(**given: Formula | None) -> dict[str, Term]:
    values = {}
    for key, value in given.items():
        if value is not None:
            with located(key):
                values[key] = curves.checked(key, to_term(value), {})
    return values


def _bounds(vary: Where) -> Domain:
    reader = Reader()
    with located("vary"):
        ranges, conditions = read_where(vary, reader)
        for condition in conditions:
            if (narrowed := absorbed(condition, ranges)) is None:
                raise InputError(f"{condition} is not a bound on one symbol")
            ranges.update([narrowed])
    reader.warn()
    return ranges


def _time(given: Formula) -> Term:
    require_non_negative(time := to_term(given), "a time")
    return time
