"""A design's figures in floating point, quick enough to search with. Nothing here is rigorous."""

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from derivations.structures.system import TIME
from derivations.wear.measures import cost_rate
from derivations.wear.model import Layer
from derivations.wear.problem import Problem
from derivations.wear.schedule import MAX_STRETCHES
from symbolic.evaluation.arrays import Array, array_function
from symbolic.language.terms import Term, symbol

# A run-in term may die out early in a long stretch, so the panels of the quadrature crowd towards the start.
_PANELS = np.array([0, 1e-4, 1e-3, 1e-2, 0.05, 0.2, 0.45, 0.75, 1])
_ROOTS, _SHARES = np.polynomial.legendre.leggauss(8)
_NODES = np.r_[0, (_PANELS[:-1, None] + np.diff(_PANELS)[:, None] * (_ROOTS + 1) / 2).ravel(), 1]
_WEIGHTS = np.r_[0, (np.diff(_PANELS)[:, None] * _SHARES / 2).ravel(), 0]
_SLIVER = 1e-12  # of the horizon: renewals this close together are one


class Estimate(NamedTuple):
    overreach: float  # how far any leaf's curve gets outside [0, 1]
    peak: float
    objective: float


class Estimator:
    def __init__(self, problem: Problem) -> None:
        layer, names = problem.layer, list(problem.bounds)
        self._layer, self._horizon, self._cost = layer, problem.horizon, cost_rate(layer)
        self._nodes, self._weights = _NODES, _WEIGHTS
        settings = [term for part in layer.walk() for term in (part.renewal or ())[:2]]
        self._constants = {
            term: array_function(term, names) for term in (self._horizon, self._cost, *settings)
        }
        self._curves = {leaf.name: array_function(leaf.curve, [*names, TIME.name]) for leaf in layer.leaves}
        chances = {name: symbol(f"<{name}>") for name in self._curves}
        self._failure = array_function(
            layer.from_leaves(chances), [*names, *(x.name for x in chances.values())]
        )

    def watch(self, share: float) -> None:
        """From now on, also look for the peak this far through each stretch."""
        self._nodes, self._weights = np.r_[self._nodes, share], np.r_[self._weights, 0]

    def __call__(self, point: Sequence[float]) -> Estimate:
        with np.errstate(all="ignore"):
            value = {term: float(function(*point)) for term, function in self._constants.items()}
            horizon = value[self._horizon]
            try:
                cuts = np.unique(np.r_[0, _renewals(self._layer, horizon, value.__getitem__), horizon])
            except OverflowError:
                return Estimate(inf, inf, inf)
            kept = np.diff(cuts) > _SLIVER * horizon
            middles, lengths = (cuts[1:] + cuts[:-1])[kept] / 2, np.diff(cuts)[kept]
            offsets = lengths[:, None] * (self._nodes - 0.5)
            at_middles = _ages(self._layer, middles, value.__getitem__)
            ages = {name: np.maximum(age[:, None] + offsets, 0) for name, age in at_middles.items()}
            chances = [self._curves[name](*point, age) for name, age in ages.items()]
            failure = np.broadcast_to(self._failure(*point, *chances), offsets.shape)
            overreach = np.max([0, *(np.max(np.maximum(-chance, chance - 1)) for chance in chances)])
            figures = (
                overreach,
                failure.max(),
                failure @ self._weights @ lengths / horizon + value[self._cost],
            )
        return Estimate(*(inf if np.isnan(figure) else float(figure) for figure in figures))


def _renewals(layer: Layer, length: float, value: Callable[[Term], float]) -> Array:
    """The times, between 0 and `length`, at which anything in the layer is renewed."""
    life = value(layer.renewal.period) if layer.renewal else length
    times = np.concatenate([[0.0], *(_renewals(part, life, value) for part in layer.parts.values())])
    if layer.renewal:
        if length / life * len(times) > MAX_STRETCHES:
            raise OverflowError
        times = np.add.outer(np.arange(value(layer.renewal.shift) % life - life, length, life), times)
    return np.asarray(times[(times > 0) & (times < length)])


def _ages(layer: Layer, times: Array, value: Callable[[Term], float]) -> dict[str, Array]:
    if layer.renewal:
        times = (times - value(layer.renewal.shift)) % value(layer.renewal.period)
    if layer.structure is None:
        return {layer.name: times}
    return {name: age for part in layer.parts.values() for name, age in _ages(part, times, value).items()}
