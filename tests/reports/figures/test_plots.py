from math import inf, nan

from derivations.exhibits import Curve, Plot
from reports.figures.axes import axis
from reports.figures.plots import chart


def charted(points, style="line", **scales):
    return chart(Plot("", "", "", (Curve("", tuple(points), style),), **scales))


def test_the_pen_lifts_where_there_is_no_value():
    points = [(0, 1), (1, 2), (1, nan), (1, 0), (2, inf), (3, 1)]
    assert charted(points).traces[0].strokes == [[(0, 1), (1, 2)], [(1, 0)], [(3, 1)]]


def test_a_step_holds_its_value_until_the_next():
    assert charted([(0, 5), (2, 7)], "steps").points == [(0, 5), (2, 5), (2, 7)]


def test_points_that_a_logarithmic_axis_hides_are_mentioned():
    shown = charted([(0, 0), (1, 1)], log_y=True)
    assert shown.points == [(1, 1)]
    assert "logarithmic" in shown.notes[0]


def test_thinning_keeps_a_spike_and_is_mentioned():
    shown = charted((x, float(x == 12_345)) for x in range(30_000))
    assert (12_345, 1) in shown.points
    assert len(shown.points) < 5000
    assert "too many points" in shown.notes[0]


def test_ticks_are_round_and_a_constant_has_an_axis():
    assert axis([0, 95], False).ticks == [0, 20, 40, 60, 80]
    assert axis([0.02, 30], True).ticks == [0.01, 0.1, 1, 10, 100]
    assert axis([0, 0], False).fraction(0) == 0.5
