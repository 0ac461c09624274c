"""The points of the curves that a study asks to have plotted."""

import math
from typing import NamedTuple

from derivations.ranges import integers_in
from derivations.study.names import Names
from derivations.study.values import Point, expanded
from symbolic.errors import InputError
from symbolic.language.domains import Range
from symbolic.language.terms import Term, number

# An open end is approached this closely, as a share of the distance between two points.
_INSET = 1e-3


class Axis(NamedTuple):
    variable: str
    over: Range
    points: int
    is_logarithmic: bool


class Samples(NamedTuple):
    points: tuple[tuple[float, float], ...]
    is_estimate: bool


def sample(written: Term, axis: Axis, names: Names, at: Point) -> Samples:
    """`names` must give the axis's variable its range, and `at` a value to every other symbol."""
    from symbolic.evaluation.floats import as_function

    def curve(point: Point, *variables: str) -> tuple[Term, bool]:
        expansion, domain = expanded(written, names, point)
        if unknown := [name for name in domain if name not in variables]:
            raise InputError(f"{unknown[0]} has no value", mend=f"Add at = {{ {unknown[0]} = ... }}.")
        return expansion.formula, expansion.is_estimate

    places = abscissas(axis)
    if axis.over.integer:
        # A quantity may have no formula for every n at once, so each whole number is put in by itself.
        curves = [curve({**at, axis.variable: number(int(x))}) for x in places]
        heights, is_estimate = [as_function(formula)() for formula, _ in curves], curves[0][1]
    else:
        formula, is_estimate = curve(at, axis.variable)
        heights = list(map(as_function(formula, axis.variable), places))
    if not any(map(math.isfinite, heights)):
        raise InputError(f"{written} has no value anywhere in {axis.over}")
    finite = (height if math.isfinite(height) else math.nan for height in heights)
    return Samples(tuple(zip(places, finite, strict=True)), is_estimate)


def abscissas(axis: Axis) -> list[float]:
    from symbolic.evaluation.floats import as_function

    over = axis.over
    lower, upper = (as_function(end)() for end in over[:2])
    if not (math.isfinite(upper - lower) and lower < upper):
        raise InputError(f"a figure needs a range with two finite ends, and {over} is not one")
    if over.integer:
        whole = integers_in(over) if over.lower.is_number and over.upper.is_number else range(0)
        lower, upper = (whole[0], whole[-1]) if whole else (math.ceil(lower), math.floor(upper))
    if axis.is_logarithmic and lower <= 0:
        raise InputError(f"a logarithmic axis must start above 0, and {over} does not")
    if over.integer and upper - lower < axis.points:
        return list(map(float, range(int(lower), int(upper) + 1)))
    steps: list[float] = list(range(axis.points))
    if not over.integer:
        steps[0] += _INSET * (over.brackets[0] == "(")
        steps[-1] -= _INSET * (over.brackets[1] == ")")
    shares = [step / (axis.points - 1) for step in steps]
    if axis.is_logarithmic:
        places = [lower ** (1 - share) * upper**share for share in shares]
    else:
        places = [lower * (1 - share) + upper * share for share in shares]
    return list(dict.fromkeys(float(round(x)) for x in places)) if over.integer else places
