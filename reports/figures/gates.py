"""The standard symbols of a fault tree. Each hangs from the origin, and is `HEIGHT` high."""

from math import cos, pi, sin

from reports.figures.labels import caption
from reports.figures.shapes import Picture, Point, Style, circle, framed, line, overlay, polygon
from symbolic.language.terms import Term

HEIGHT = 2.2
_HALF_WIDTH = 1.05
_STEPS = [step / 8 for step in range(9)]


def gate_symbol(gate: Term) -> Picture:
    stem = line((0, 0), (0, HEIGHT))
    if gate.op == "&":
        side = [(_HALF_WIDTH * sin(t * pi / 2), _HALF_WIDTH * (1 - cos(t * pi / 2))) for t in _STEPS]
        return _symmetric([*side, (_HALF_WIDTH, HEIGHT)])
    if gate.op == "~":
        triangle = _symmetric([(0, 0.55), (0.85, HEIGHT)])
        return overlay(triangle, circle(0, 0.28, 0.28, "blank"))
    if gate.op in ("|", "xor", "atleast"):
        side = [(_HALF_WIDTH * (1 - (1 - t) ** 2.4), HEIGHT * t) for t in _STEPS]
        base = [(_HALF_WIDTH * (1 - t), HEIGHT - 0.4 * (1 - (1 - t) ** 2)) for t in _STEPS]
        mark = {"|": "", "xor": "=1", "atleast": f"≥{gate.args[0]}" if gate.op == "atleast" else ""}[gate.op]
        return overlay(stem, _symmetric([*side, *base]), caption(mark).moved(0, 1.15))
    return overlay(stem, framed(caption(gate.op), "blank").moved(0, HEIGHT / 2))


def transfer_symbol() -> Picture:
    return _symmetric([(0, 0), (0.8, 1.35)], "transfer")


def _symmetric(right_half: list[Point], style: Style = "blank") -> Picture:
    return polygon([*right_half, *((-x, y) for x, y in reversed(right_half))], style)
