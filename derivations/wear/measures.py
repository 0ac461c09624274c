"""A layer over a horizon, with its renewals: the mean, the peak, and whether the model holds."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from flint import arb

from derivations.structures.system import TIME
from derivations.wear.curves import checked
from derivations.wear.model import Layer, require_numbers
from derivations.wear.schedule import Stretch, Unordered, ages_at, cycle, order_on, stretches
from derivations.wear.shape import Exit, Point, extreme, first_exit, shape_of
from symbolic.errors import InputError
from symbolic.evaluation.digits import decimal
from symbolic.evaluation.exact import exact_value, truth
from symbolic.evaluation.extrema import maximum
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import ONE, TRUE, ZERO, Term, add, apply, free_names, join, number, substitute

_ROUGH_BITS, _FINE_BITS = 10, 60
_UNIT = Fraction(0), Fraction(1)


class Peak(NamedTuple):
    value: arb
    time: Term  # where the failure probability comes within the ball's width of the peak
    share: Fraction  # how far through its stretch that is


def horizon_of(layer: Layer, given: Term | None = None) -> Term:
    """By default it is the layer's own, or else the time after which its schedule repeats."""
    if given is not None:
        return given if free_names(given) else checked("horizon", given, {})
    if (horizon := layer.horizon or cycle(layer)) is None:
        raise InputError(
            f"the failure probability of {layer.name} is not seen to repeat, so it needs a horizon",
            mend="Give a horizon, or give every part a period, in rational ratios.",
        )
    return ONE if horizon is ZERO else horizon


def _in_cycles(layer: Layer, horizon: Term) -> list[tuple[int, Term]]:
    """The horizon as lengths of time from 0, each with how often it recurs. The first covers the others."""
    length = cycle(layer)
    if length is None or length is ZERO or free_names(horizon / length):
        return [(1, horizon)]
    turns = int(exact_value(apply("floor", horizon / length)) or 0)
    rest = horizon - turns * length
    return [(turns, length)] * (turns > 0) + [(1, rest)] * truth(apply(">", rest, 0))


def distinct_stretches(layer: Layer, horizon: Term, domain: Domain) -> list[Stretch]:
    """Those within the horizon, up to where they repeat."""
    return stretches(layer, _in_cycles(layer, horizon)[0][1], order_on(domain))


def failure_at(layer: Layer, time: Term) -> Term:
    ages = ages_at(layer, time)
    for leaf in layer.leaves:
        age = ages[leaf.name]
        if not free_names(leaf.failure(ages)) | free_names(age) and (exit := first_exit(leaf, age)):
            raise no_probability(exit, "the age")
    return layer.failure(ages)


def mean(layer: Layer, horizon: Term, domain: Domain) -> Term:
    """As integrals over the stretches, or as one integral if their order depends on symbols."""
    require_probabilities(layer, horizon)
    integrals: Counter[Term] = Counter()
    try:
        for times, length in _in_cycles(layer, horizon):
            for stretch in stretches(layer, length, order_on(domain, may_tie=True)):
                integrals[apply("integral", layer.failure(stretch.ages(TIME)), TIME, 0, stretch.length)] += (
                    times
                )
    except Unordered:
        return apply("integral", layer.failure(ages_at(layer, TIME)), TIME, 0, horizon) / horizon
    return add(*(times * integral for integral, times in integrals.items())) / horizon


def cost_rate(layer: Layer) -> Term:
    """The cost of renewals per unit of time, in the long run."""
    renewals = (part.renewal for part in layer.walk() if part.renewal and part.renewal.cost is not ZERO)
    return add(*(renewal.cost / renewal.period for renewal in renewals))


def bounded(layer: Layer, relation: str, level: Term, horizon: Term, domain: Domain) -> Term:
    """The statement that the peak has this relation to the level, "<" or "<=", stretch by stretch."""
    require_probabilities(layer, horizon)
    if TIME.name in free_names(level):
        raise InputError("the level cannot vary with t")
    statements = (
        Range(ZERO, stretch.length, "[]").quantify(
            "forall", TIME, apply(relation, layer.failure(stretch.ages(TIME)), level)
        )
        for stretch in distinct_stretches(layer, horizon, domain)
    )
    return join("and", dict.fromkeys(statements), TRUE)


def _unit_curves(layer: Layer, horizon: Term) -> dict[Term, Stretch]:
    """The curve on each stretch, with the time running from 0 to 1, since its length may be irrational."""
    require_numbers(layer, "the peak", layer.symbols | free_names(horizon))
    curves: dict[Term, Stretch] = {}
    for stretch in distinct_stretches(layer, horizon, {}):
        curves.setdefault(layer.failure(stretch.ages(stretch.length * TIME)), stretch)
    return curves


def peak(layer: Layer, horizon: Term) -> Point:
    """The least upper bound, as a formula. It may be only approached, just before a renewal."""
    require_probabilities(layer, horizon)
    curves = _unit_curves(layer, horizon)
    spans = maximum(list(curves), TIME.name, _UNIT, _ROUGH_BITS).spans
    candidates = []
    for curve, stretch in curves.items():
        if curve in spans:
            lower, upper = spans[curve]
            for time, value in shape_of(
                substitute(curve, {TIME.name: TIME + lower}), number(upper - lower)
            ).turns:
                candidates.append(Point(stretch.start + stretch.length * (time + lower), value))
    return extreme("max", candidates)


def enclosed_peak(layer: Layer, horizon: Term) -> Peak:
    """Quicker than `peak`, since it needs no turning points."""
    curves = _unit_curves(layer, horizon)
    found = maximum(list(curves), TIME.name, _UNIT, _FINE_BITS)
    stretch = curves[found.formula]
    return Peak(found.value, stretch.start + stretch.length * found.point, found.point)


def exit_within(layer: Layer, horizon: Term) -> Exit | None:
    """The first time at which a leaf is too old to be a probability. Leaves with symbols are passed over."""
    if free_names(horizon) or any(free_names(x) for part in layer.walk() for x in (part.renewal or ())[:2]):
        return None
    found = distinct_stretches(layer, horizon, {})
    exits = []
    for leaf in (leaf for leaf in layer.leaves if free_names(leaf.curve) <= {TIME.name}):
        ages = dict.fromkeys(stretch.end - stretch.births[leaf.name] for stretch in found)
        oldest = extreme("max", (Point(age, age) for age in ages)).time
        if exit := first_exit(leaf, oldest):
            late = next(s for s in found if truth(apply(">", s.end - s.births[leaf.name], exit.time)))
            exits.append(exit._replace(time=apply("max", late.start, late.births[leaf.name] + exit.time)))
    first = extreme("min", (Point(exit.time, exit.time) for exit in exits)).time if exits else None
    return next((exit for exit in exits if exit.time is first), None)


def require_probabilities(layer: Layer, horizon: Term) -> None:
    if exit := exit_within(layer, horizon):
        raise no_probability(exit, "the time")


def no_probability(exit: Exit, clock: str) -> InputError:
    return InputError(
        f"{exit} at {clock} {decimal(exit.time, 6)}, and is no probability after that",
        mend="Renew it sooner, or stop before then. layer_curve(L, t) gives the formula all the same.",
    )
