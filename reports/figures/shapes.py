"""The shapes of a drawing. Lengths are in ems, and y runs downwards."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple

from symbolic.text import Text

# What a page holds, with type that can still be read.
PAGE_WIDTH, PAGE_HEIGHT = 56.0, 56.0

Point = tuple[float, float]
Style = Literal["plain", "filled", "blank", "repeated", "omitted", "transfer", "backing", "label", "value"]


class Shape(NamedTuple):
    """A circle, or a line of text, has the two corners of its bounding box as its points."""

    kind: Literal["line", "polygon", "circle", "text"]
    points: tuple[Point, ...]
    style: Style
    text: Text = ""
    is_left_aligned: bool = False

    @property
    def centre(self) -> Point:
        (left, top), (right, bottom) = self.points
        return (left + right) / 2, (top + bottom) / 2

    @property
    def radius(self) -> float:
        return self.centre[0] - self.points[0][0]


class Picture(NamedTuple):
    shapes: tuple[Shape, ...] = ()

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        xs, ys = zip(*[point for shape in self.shapes for point in shape.points] or [(0, 0)], strict=True)
        return min(xs), min(ys), max(xs), max(ys)

    @property
    def width(self) -> float:
        left, _, right, _ = self.bounds
        return right - left

    @property
    def height(self) -> float:
        _, top, _, bottom = self.bounds
        return bottom - top

    @property
    def fits_a_page(self) -> bool:
        return self.width <= PAGE_WIDTH and self.height <= PAGE_HEIGHT

    def uses(self, style: Style) -> bool:
        return any(shape.style == style for shape in self.shapes)

    def touches(self, other: Picture, clearance: float = 0.7) -> bool:
        mine, theirs = self.bounds, other.bounds
        is_near = all(
            mine[i] < theirs[i + 2] + clearance and theirs[i] < mine[i + 2] + clearance for i in (0, 1)
        )
        return is_near and bool(self.shapes and other.shapes)

    def moved(self, dx: float, dy: float) -> Picture:
        return Picture(
            tuple(s._replace(points=tuple((x + dx, y + dy) for x, y in s.points)) for s in self.shapes)
        )


class Figure(NamedTuple):
    """A drawing's sheets, of which there is usually one, and what a reader must know about them."""

    sheets: list[Picture]
    notes: list[str]


def overlay(*pictures: Picture) -> Picture:
    return Picture(tuple(shape for picture in pictures for shape in picture.shapes))


def line(*points: Point) -> Picture:
    return Picture((Shape("line", points, "plain"),))


def polygon(points: Iterable[Point], style: Style) -> Picture:
    return Picture((Shape("polygon", tuple(points), style),))


def circle(x: float, y: float, radius: float, style: Style) -> Picture:
    return Picture((Shape("circle", ((x - radius, y - radius), (x + radius, y + radius)), style),))


def framed(content: Picture, style: Style, margin: float = 0.45, least_width: float = 2.6) -> Picture:
    """A rectangle behind content that is centred on the origin."""
    x, y = max(content.width + 2 * margin, least_width) / 2, content.height / 2 + margin * 0.7
    return overlay(polygon([(-x, -y), (x, -y), (x, y), (-x, y)], style), content)
