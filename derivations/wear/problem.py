"""The design problem: which symbols of a layer may vary, and within what bounds."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from derivations.ranges import integers_in, is_outside
from derivations.structures.system import TIME
from derivations.wear.measures import cost_rate, horizon_of
from derivations.wear.model import Layer
from symbolic.errors import InputError, did_you_mean
from symbolic.evaluation.exact import exact_value
from symbolic.forms.known import Known
from symbolic.forms.signs import NON_NEGATIVE, POSITIVE
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import Term, add, free_names, number

DEFAULT_TOLERANCE = number(Fraction(1, 10_000))
_TOLERANCES = Fraction(1, 10**8), Fraction(1, 2)


class Bounds(NamedTuple):
    lower: Fraction
    upper: Fraction
    is_whole: bool

    @property
    def range(self) -> Range:
        return Range(number(self.lower), number(self.upper), "[]", self.is_whole)


class Problem(NamedTuple):
    """Minimise the mean plus the cost of renewals, with the peak below the layer's critical level."""

    layer: Layer
    horizon: Term
    bounds: Mapping[str, Bounds]
    tolerance: (
        Fraction  # the share of the objective by which a design may miss the best, and be called optimal
    )

    @property
    def domain(self) -> Domain:
        return {name: bounds.range for name, bounds in self.bounds.items()}


def problem(layer: Layer, ranges: Domain, tolerance: Term, declared: Domain) -> Problem:
    horizon, share = horizon_of(layer), exact_value(tolerance)
    if share is None or not _TOLERANCES[0] <= share <= _TOLERANCES[1]:
        raise InputError(f"the tolerance must be a number from 1e-8 to 0.5, but it is {tolerance}")
    if layer.critical is not None and free_names(layer.critical):
        raise InputError(f"the critical level must be a number, but it is {layer.critical}")
    needed = layer.symbols | free_names(horizon) | free_names(cost_rate(layer))
    if not ranges:
        raise InputError("a design needs a symbol to vary")
    if idle := [name for name in ranges if name not in needed]:
        cause = f"{idle[0]} is not a symbol of {layer.name}" if idle[0] != TIME.name else "t is the time"
        raise InputError(f"{cause}, and so cannot be varied", mend=did_you_mean(idle[0], needed))
    if loose := sorted(needed - ranges.keys()):
        raise InputError(f"{loose[0]} has no bounds", mend=f"Add them, as in {loose[0]} in [1, 2].")
    bounds = {name: _bounds(name, over, declared.get(name, Range())) for name, over in ranges.items()}
    posed = Problem(layer, horizon, bounds, share)
    _require_sense(posed)
    return posed


def _bounds(name: str, over: Range, declared: Range) -> Bounds:
    lower, upper = map(exact_value, over[:2])
    if lower is None or upper is None or not (over.integer or over.brackets == "[]") or lower > upper:
        raise InputError(
            f"the bounds of {name} must be a closed range of rationals, such as [1, 12], not {over}"
        )
    if over.integer:
        if not (whole := integers_in(Range(number(lower), number(upper), over.brackets))):
            raise InputError(f"there is no whole number in {over}")
        lower, upper = Fraction(whole[0]), Fraction(whole[-1])
    if any(is_outside(number(end), declared) for end in (lower, upper)):
        raise InputError(f"the bounds of {name} reach outside its range, {declared}")
    return Bounds(lower, upper, over.integer or declared.integer)


def _require_sense(posed: Problem) -> None:
    wanted = [("the horizon", posed.horizon, POSITIVE)]
    for part in posed.layer.walk():
        if part.renewal:
            wanted.append((f"the period of {part.name}", part.renewal.period, POSITIVE))
            wanted.append((f"the renewal cost of {part.name}", part.renewal.cost, NON_NEGATIVE))
        if part.scores:
            wanted += [(f"the score of {name}", score, NON_NEGATIVE) for name, score in part.scores.items()]
            wanted.append((f"the sum of the scores of {part.name}", add(*part.scores.values()), POSITIVE))
    for what, value, allowed in wanted[::-1]:
        if not Known(posed.domain).signs(value) <= allowed:
            rule = "positive" if allowed == POSITIVE else "at least 0"
            raise InputError(f"{what}, {value}, must be {rule} throughout the bounds", mend="Narrow them.")
