"""The paper's figures: one layer's bathtub, the parts' renewed curves, and the whole against its limit."""

import math
from collections.abc import Iterator
from dataclasses import replace

from derivations.exhibits import Curve, Plot
from derivations.structures.logic.building import system_from_works
from derivations.structures.system import TIME
from derivations.wear.model import Layer, without_scores
from derivations.wear.schedule import order_on, stretches
from symbolic.evaluation.floats import as_function
from symbolic.language.terms import Term, symbol
from symbolic.text import Text, prose

_POINTS = 300
_MAX_PARTS_DRAWN = 8
_CHANCE = "failure probability"


def _sampled(formula: Term, length: float, points: int, start: float = 0) -> Iterator[tuple[float, float]]:
    height = as_function(formula, TIME.name)
    # Most of the running in happens early, so the points crowd there.
    for elapsed in (length * (step / points) ** 1.5 for step in range(points + 1)):
        yield start + elapsed, height(elapsed)


def bathtub(layer: Layer, oldest: float) -> Plot:
    curves = [Curve(layer.name, tuple(_sampled(layer.at_age(), oldest, _POINTS)))]
    if layer.ageing is not None:
        terms = {"ageing": layer.ageing.ageing, "running in": layer.ageing.run_in}
        curves += (Curve(name, tuple(_sampled(x, oldest, _POINTS)), "dashed") for name, x in terms.items())
    return Plot(f"The curve of {layer.name}, with no renewal.", prose("age, `t`"), _CHANCE, tuple(curves))


def _renewed(label: Text, layer: Layer, horizon: Term) -> Curve:
    points: list[tuple[float, float]] = []
    total = as_function(horizon)()
    for stretch in stretches(layer, horizon, order_on({})):
        start, length = as_function(stretch.start)(), as_function(stretch.length)()
        count = math.ceil(_POINTS * length / total) + 2
        points += _sampled(layer.failure(stretch.ages(TIME)), length, count, start)
    return Curve(label, tuple(points))


def _alone(name: str, layer: Layer) -> Layer:
    """One part, which is also renewed whenever the whole is."""
    structure = system_from_works(layer.name, symbol(name))
    return replace(layer, structure=structure, parts={name: layer.parts[name]}, scores={})


def schedules(layer: Layer, horizon: Term) -> Iterator[Plot]:
    time = prose("time, `t`")
    if 1 < len(layer.parts) <= _MAX_PARTS_DRAWN:
        curves = tuple(_renewed(name, _alone(name, layer), horizon) for name in layer.parts)
        yield Plot(f"The parts of {layer.name}, with their renewals.", time, _CHANCE, curves)
    plain = without_scores(layer)
    versions = {layer.name: layer} if plain == layer else {"with scores": layer, "without scores": plain}
    drawn = [_renewed(label, version, horizon) for label, version in versions.items()]
    if layer.critical is not None and math.isfinite(level := as_function(layer.critical)()):
        drawn.append(Curve("critical level", ((0, level), (as_function(horizon)(), level)), "dashed"))
    yield Plot(f"The failure probability of {layer.name} over the horizon.", time, _CHANCE, tuple(drawn))
