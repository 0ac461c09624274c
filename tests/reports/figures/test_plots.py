from math import inf, nan

import pytest

from derivations.exhibits import Curve, Findings, Plot
from reports.figures.axes import axis
from reports.figures.plots import chart
from reports.render import render


def charted(points, style="line", **scales):
    return chart(Plot("", "", "", (Curve("", tuple(points), style),), **scales))


def test_the_pen_lifts_where_there_is_no_value():
    points = [(0, 1), (1, 2), (1, nan), (1, 0), (2, inf), (3, 1)]
    assert charted(points).traces[0].strokes == [[(0, 1), (1, 2)], [(1, 0)], [(3, 1)]]


def test_a_step_holds_its_value_until_the_next():
    assert charted([(0, 5), (2, 7)], "steps").traces[0].strokes[0] == [(0, 5), (2, 5), (2, 7)]


def test_points_that_a_logarithmic_axis_hides_are_mentioned():
    shown = charted([(0, 0), (1, 1)], log_y=True)
    assert shown.traces[0].strokes == [[(1, 1)]]
    assert "logarithmic" in shown.notes[0]


def test_thinning_keeps_a_spike_and_is_mentioned():
    shown = charted((x, float(x == 12_345)) for x in range(30_000))
    assert (12_345, 1) in shown.traces[0].strokes[0]
    assert len(shown.traces[0].strokes[0]) < 5000
    assert "too many points" in shown.notes[0]


@pytest.mark.parametrize(
    ("values", "is_logarithmic", "labels"),
    [
        ([0, 95], False, "0 20 40 60 80"),
        ([0.999997, 1], False, "0.999997 0.999998 0.999999 1"),
        ([0, 3e-9], False, "0 1e-9 2e-9 3e-9"),
        ([0, 0], False, "-1 -0.5 0 0.5 1"),
        ([0.02, 30], True, "1e-1 1e0 1e1"),
        ([2, 3], True, "1e0 1e1"),
    ],
)
def test_ticks_are_round_and_differ(values, is_logarithmic, labels):
    assert [tick.label for tick in axis(values, is_logarithmic).ticks] == labels.split()


def test_extreme_data_compiles(typeset):
    data = ([(1, 1)], [(0, 1), (1e-200, 1 + 1e-11)], [(1e-90, 1e-250), (1e30, 1e200)], [(0, nan)])
    plots = (
        Plot("", "", "", (Curve("", tuple(points)),), log, log) for points in data for log in (False, True)
    )
    page = typeset(render([Findings("plots", "Plots", tuple(plots))]))
    assert page.faults == []
    assert "1.000000000005" in page.text
