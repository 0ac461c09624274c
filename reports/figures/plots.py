"""Curves, reduced to what an axis can show and TeX can hold."""

from math import isfinite, nan
from typing import NamedTuple

from derivations.exhibits import Curve, Plot
from reports.figures.axes import Axis, axis
from reports.figures.shapes import Point

_MOST_POINTS = 4000
_COLOURS = 8


class Trace(NamedTuple):
    curve: Curve
    colour: int
    # The pen is lifted between strokes.
    strokes: list[list[Point]]


class Chart(NamedTuple):
    traces: list[Trace]
    notes: list[str]
    axes: tuple[Axis, ...]  # across and up, or none if there is nothing to show


def chart(plot: Plot) -> Chart:
    def is_visible(x: float, y: float) -> bool:
        return isfinite(x) and isfinite(y) and (x > 0 or not plot.log_x) and (y > 0 or not plot.log_y)

    traces = []
    notes: dict[str, None] = {}
    allowance = max(_MOST_POINTS // max(len(plot.curves), 1), 40)
    for index, curve in enumerate(plot.curves):
        strokes: list[list[Point]] = [[]]
        for x, y in _stepped(curve) if curve.style == "steps" else curve.points:
            if is_visible(x, y):
                strokes[-1].append((x, y))
            else:
                strokes.append([])
                if isfinite(x) and isfinite(y):
                    notes["A logarithmic axis cannot show the points at or below zero."] = None
        if (stride := len(curve.points) // allowance + 1) > 2:
            strokes = [_thinned(stroke, 2 * stride) for stroke in strokes]
            notes["There are too many points to draw: each stretch shows its highest and lowest."] = None
        traces.append(Trace(curve, index % _COLOURS, [stroke for stroke in strokes if stroke]))
    points = [point for trace in traces for stroke in trace.strokes for point in stroke]
    if not points:
        return Chart([], ["There is no point to plot."], ())
    axes = tuple(map(axis, zip(*points, strict=True), (plot.log_x, plot.log_y)))
    return Chart(traces, list(notes), axes)


def _stepped(curve: Curve) -> list[Point]:
    """Each value holds until the next abscissa."""
    following = [x for x, _ in curve.points[1:]] + [nan]
    corners = [
        corner for (x, y), to in zip(curve.points, following, strict=False) for corner in ((x, y), (to, y))
    ]
    return corners[:-1]


def _thinned(stroke: list[Point], stride: int) -> list[Point]:
    kept = {0, len(stroke) - 1}
    for start in range(0, len(stroke), stride):
        stretch = range(start, min(start + stride, len(stroke)))
        kept |= {pick(stretch, key=lambda index: stroke[index][1]) for pick in (min, max)}
    return [point for index, point in enumerate(stroke) if index in kept]
