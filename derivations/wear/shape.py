"""The shape of a layer's curve when nothing is renewed, for as long as that is a probability."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import groupby, takewhile
from typing import NamedTuple

from derivations.structures.system import TIME
from derivations.wear.curves import Ageing
from derivations.wear.model import Layer, require_numbers
from symbolic.calculus.calculation import worked_out
from symbolic.errors import InputError
from symbolic.evaluation.charts import Run, sign_runs, slope_runs
from symbolic.evaluation.closed_forms import closed_form
from symbolic.evaluation.enclosure import enclose
from symbolic.evaluation.exact import truth
from symbolic.forms.folding import choice
from symbolic.forms.known import Known
from symbolic.forms.signs import POSITIVE
from symbolic.language.domains import Domain
from symbolic.language.terms import (
    FALSE,
    INFINITY,
    TRUE,
    ZERO,
    Term,
    apply,
    free_names,
    join,
    number,
    substitute,
)
from symbolic.numerics.reals import to_fraction

_BITS = 200


class Point(NamedTuple):
    time: Term
    value: Term


class Exit(NamedTuple):
    """A leaf's curve leaves [0, 1] at this time."""

    time: Term
    leaf: str
    is_above: bool

    def __str__(self) -> str:
        return f"the curve of {self.leaf} {'passes 1' if self.is_above else 'falls below 0'}"


class Shape(NamedTuple):
    trends: tuple[int, ...]  # in order: 1 where it rises and -1 where it falls
    turns: tuple[Point, ...]  # the ends and every point where the trend may change, from both sides of a jump

    @property
    def is_bathtub(self) -> bool:
        return self.trends == (-1, 1)


def first_exit(layer: Layer, oldest: Term = INFINITY) -> Exit | None:
    """The first age below `oldest` beyond which a leaf is no probability."""
    require_numbers(layer, "the range", free_names(layer.at_age()) - {TIME.name})
    found = None
    for leaf in layer.leaves:
        for margin, is_above in ((1 - leaf.curve, True), (leaf.curve, False)):
            if (time := _first_negative(margin, oldest)) is not None:
                found, oldest = Exit(time, leaf.name, is_above), time
    return found


@lru_cache(maxsize=256)
def _first_negative(margin: Term, before: Term) -> Term | None:
    runs = sign_runs(margin, TIME.name, _number_above(before))
    time = next((run.start for run in runs if run.sign < 0), None)
    return time if time is not None and truth(apply("<", time, before)) else None


def _number_above(time: Term) -> Term:
    if time is INFINITY or time.is_number:
        return time
    return number(to_fraction(enclose(time, 64).upper()))


def shape(layer: Layer) -> Shape:
    exit = first_exit(layer)
    if exit is not None and exit.time is ZERO:
        raise InputError(f"{exit} at once, so it is never a probability")
    return shape_of(layer.at_age(), INFINITY if exit is None else exit.time)


@lru_cache(maxsize=256)
def shape_of(curve: Term, end: Term) -> Shape:
    runs = slope_runs(curve, TIME.name, _number_above(end))
    kept = list(takewhile(lambda run: truth(apply("<", run.start, end)), runs))
    trends, turns = [], [_point(kept[0], ZERO)]
    for run, following in zip(kept, [*kept[1:], None], strict=True):
        trends.append(run.sign)
        turns.append(_point(run, following.start if following else end))
        if following and following.formula is not run.formula:
            turns.append(_point(following, following.start))
            before, after = turns[-2].value, turns[-1].value
            trends.append(truth(apply(">", after, before)) - truth(apply("<", after, before)))
    return Shape(tuple(trend for trend, _ in groupby(filter(None, trends))), tuple(turns))


def _point(run: Run, time: Term) -> Point:
    if time is INFINITY:
        return Point(time, apply("limit", run.formula, TIME, time))
    return Point(time, substitute(run.formula, {TIME.name: time}))


def extreme(op: str, points: Iterable[Point]) -> Point:
    """The "min" or the "max" of the values, and the first time of those that cannot be told from it."""
    side = 1 if op == "max" else -1
    balls = {point: enclose(side * point.value, _BITS) for point in points}
    rivals = [point for point, ball in balls.items() if not any(other > ball for other in balls.values())]
    values = dict.fromkeys(worked_out(point.value, {}) for point in rivals)
    return Point(rivals[0].time, join(op, values, ZERO))


def is_bathtub(layer: Layer) -> Term:
    """The condition that the curve first falls and then rises."""
    if (form := _steady(layer)) is not None:
        return apply("and", apply("<", 0, form.a * form.rate), _falls_at_first(form))
    return TRUE if shape(layer).is_bathtub else FALSE


def minimum(layer: Layer, domain: Domain) -> Point:
    """The time is infinite if the curve falls for ever."""
    form = _steady(layer)
    if form is not None and all(
        Known(domain).signs(parameter) == POSITIVE for parameter in (form.a, form.rate, form.b, form.decay)
    ):
        level = apply("log", form.b * form.decay / (form.a * form.rate)) / (form.rate + form.decay)
        time = choice(_falls_at_first(form), level, ZERO, Known(domain))
        return Point(time, layer.at_age(time))
    found = shape(layer)
    turns, exit = list(found.turns), first_exit(layer)
    if exit is not None and layer.structure is None and not exit.is_above and exit.time.op == "root":
        turns[-1] = Point(exit.time, ZERO)
    if turns[-1].time is INFINITY:
        last = turns.pop()
        turns += [Point(INFINITY, closed_form(last.value))] * (found.trends[-1:] == (-1,))
    return extreme("min", turns)


def _steady(layer: Layer) -> Ageing | None:
    """The layer's four parameters, if none varies with its age."""
    return layer.ageing if layer.ageing and TIME.name not in free_names(layer.ageing.a) else None


def _falls_at_first(form: Ageing) -> Term:
    return apply("<", form.a * form.rate, form.b * form.decay)
