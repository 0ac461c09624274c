"""The best design: found in floating point, then verified and, where that can be done, proved optimal."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import product
from math import inf
from typing import NamedTuple

from derivations.wear.estimates import Estimator
from derivations.wear.measures import Peak, cost_rate, enclosed_peak, exit_within, mean
from derivations.wear.model import Layer, with_values
from derivations.wear.optimality import lower_bound
from derivations.wear.problem import Problem
from derivations.wear.search import Rank, Search
from derivations.wear.shape import Exit
from symbolic.calculus.calculation import worked_out
from symbolic.evaluation.enclosure import enclose
from symbolic.evaluation.floats import as_function
from symbolic.language.terms import Term, number, substitute
from symbolic.numerics.reals import to_fraction
from symbolic.numerics.rounding import Rounding, rounded

_ATTEMPTS = 4
_MARGIN = 1e-9  # the share by which the search keeps clear of the critical level
_BITS = 128
_WAYS: tuple[Rounding, ...] = ("nearest", "down", "up")  # the nearest may lie just past a constraint


class Design(NamedTuple):
    """Values for the symbols, and what rigorous arithmetic says of the layer there."""

    values: Mapping[str, Term]
    layer: Layer
    horizon: Term
    exit: Exit | None
    peak: Peak | None  # None if there is an exit

    @property
    def is_feasible(self) -> bool:
        level = self.layer.critical
        return self.peak is not None and (level is None or self.peak.value < enclose(level, _BITS))

    @property
    def mean(self) -> Term:
        return mean(self.layer, self.horizon, {})

    @property
    def objective(self) -> Term:
        return self.mean + cost_rate(self.layer)


class Outcome(NamedTuple):
    """If no feasible design was found, `design` is the one that comes closest."""

    design: Design
    is_proved: bool  # that it is optimal within the tolerance, or else that no design is feasible
    floor: Fraction | None = None  # no feasible design has a lower objective


def optimise(problem: Problem) -> Outcome:
    design = _best_found(problem)
    watched = [design.peak.share] if design.peak else []
    if not design.is_feasible:
        return Outcome(design, lower_bound(problem, None, watched) == inf)
    target = to_fraction(enclose(design.objective, _BITS).upper()) * (1 - problem.tolerance)
    floor = lower_bound(problem, target, watched)
    return Outcome(design, floor >= target, min(target, Fraction(floor)) if 0 < floor < inf else None)


def _best_found(problem: Problem) -> Design:
    estimate, search = Estimator(problem), Search(list(problem.bounds.values()))
    critical = inf if problem.layer.critical is None else as_function(problem.layer.critical)()
    level = critical * (1 - _MARGIN)

    def rank(point: Sequence[float]) -> Rank:
        overreach, peak, objective = estimate(point)
        return overreach, peak if peak > level else 0, objective

    for attempt in range(_ATTEMPTS):
        point = search.best(rank, float(problem.tolerance) / 1000)
        overreach, excess, objective = rank(point)
        slack = 1 + float(problem.tolerance) / 100
        for values in _roundings(problem, point):
            near = rank([float(value) for value in values])
            if near[0] <= overreach * slack and near[1] <= excess * slack and near[2] <= objective * slack:
                design = _verified(problem, values)
                if design.is_feasible or overreach or excess:
                    return design
        design = _verified(problem, values)
        if design.is_feasible or design.peak is None:
            break
        # The true peak lay between the times that were sampled.
        estimate.watch(float(design.peak.share))
        level *= 1 - _MARGIN * 100 ** (attempt + 1)
        search.scatter()
    return design


def _roundings(problem: Problem, point: Sequence[float]) -> Iterator[list[Fraction]]:
    """The point to more and more digits, since a short number is what one would put into practice."""
    for digits, way in product(range(1, 13), _WAYS):
        shortened = (
            Fraction(x if bounds.is_whole else rounded(Fraction(x), digits, way))
            for x, bounds in zip(point, problem.bounds.values(), strict=True)
        )
        yield [min(max(x, b.lower), b.upper) for x, b in zip(shortened, problem.bounds.values(), strict=True)]


def _verified(problem: Problem, point: Sequence[Fraction]) -> Design:
    values = dict(zip(problem.bounds, map(number, point), strict=True))
    layer, horizon = with_values(problem.layer, values), worked_out(substitute(problem.horizon, values), {})
    exit = exit_within(layer, horizon)
    return Design(values, layer, horizon, exit, None if exit else enclosed_peak(layer, horizon))
