"""Whether a component's data can be what they are said to be.

A formula is tried at a spread of points of its domain, in rigorous arithmetic. That finds mistakes, such as
a distribution function given for a survival function. It proves nothing.
"""

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from itertools import pairwise, product
from math import ceil

from flint import arb

from derivations.structures.system import TIME, Lifetime
from symbolic.errors import InputError, RelproofError
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, ZERO, Term, free_names
from symbolic.numerics.digits import sign
from symbolic.numerics.enclosure import enclose
from symbolic.numerics.exact import exact_value

_BITS = 128
_POSITIONS = tuple(map(Fraction, ("1/2", "1/1000", "1/7", "6/7", "999/1000")))
_TIMES = (Fraction(0), *(Fraction(3, 2) ** step for step in range(-50, 75)))

_Point = dict[str, Fraction]


def require_probability(value: Term, domain: Domain | None = None) -> None:
    if _fails_everywhere(
        value, domain, lambda x: x < 0 or x > 1, lambda: sign(value) < 0 or sign(value - 1) > 0
    ):
        is_percentage = value.is_number and 1 < value.value <= 100
        mend = f"For a percentage, write {value}%." * is_percentage
        raise InputError(f"a probability must lie in [0, 1], but it is {value}", mend=mend)


def require_non_negative(value: Term, what: str, domain: Domain | None = None) -> None:
    if value is INFINITY or _fails_everywhere(value, domain, lambda x: x < 0, lambda: sign(value) < 0):
        raise InputError(f"{what} must be finite and at least 0, but it is {value}")


def require_lifetime(life: Lifetime, domain: Domain | None = None) -> None:
    for name, value in life.parameters.items():
        if name != "mu":
            require_non_negative(value, f"the {name} of a lifetime", domain)
            may_be_zero = life.law == "exponential" or name == "location"
            if not may_be_zero and exact_value(value) == 0:
                raise InputError(f"the {name} of this lifetime must be positive, but it is {value}")
    if life.law == "written":
        _require_survival(life.survival, domain or {})


def _require_survival(survival: Term, domain: Domain) -> None:
    fault = ""
    for point in _points(free_names(survival) - {TIME.name}, domain):
        if not (found := _survival_fault(survival, point)):
            return
        fault = fault or found
    if fault:
        raise InputError(
            f"{survival} is not a survival function: {fault}",
            mend="It must start at 1 and never rise or go below 0; max(0, ...) cuts it off. "
            "Write cdf(...) for a distribution function, and hazard_rate(...) for a failure rate.",
        )


def _survival_fault(survival: Term, point: _Point) -> str:
    curve = [(time, _value(survival, {**point, TIME.name: time})) for time in _TIMES]
    start = curve[0][1]
    if start is not None and start.is_finite() and not start.contains(1):
        return f"it is {float(start):.6g} at t = 0"
    for (_, before), (time, value) in pairwise(curve):
        if value is None:
            return f"it is not defined at t = {float(time):.3g}"
        if value < 0 or value > 1:
            return f"it is {'negative' if value < 0 else 'above 1'} at t = {float(time):.3g}"
        if before is not None and value > before:
            return f"it rises near t = {float(time):.3g}"
    return ""


def _fails_everywhere(
    value: Term, domain: Domain | None, is_bad: Callable[[arb], bool], is_bad_constant: Callable[[], bool]
) -> bool:
    """A formula that is wrong only at some points may be used under a hypothesis, so it is let through."""
    if not free_names(value):
        return is_bad_constant()
    if domain is None:
        return False
    values = [_value(value, point) for point in _points(free_names(value), domain)]
    return bool(values) and all(found is not None and is_bad(found) for found in values)


def _value(formula: Term, point: _Point) -> arb | None:
    try:
        return enclose(formula, _BITS, point)
    except InputError:
        return None
    except RelproofError:
        return arb.nan()


def _points(names: Collection[str], domain: Domain) -> Iterator[_Point]:
    """Points inside the domain; none if a range hangs on another symbol. A symbol without one is positive."""
    ranges = {name: domain.get(name, Range(ZERO, INFINITY)) for name in sorted(names)}
    if not ranges:
        yield {}
    elif not any(free_names(end) for over in ranges.values() for end in over[:2]):
        for stride, start in product(range(min(len(ranges), 3)), range(len(_POSITIONS))):
            yield {
                name: _inside(over, _POSITIONS[(start + stride * index) % len(_POSITIONS)])
                for index, (name, over) in enumerate(ranges.items())
            }


def _inside(over: Range, position: Fraction) -> Fraction:
    """The point of the range that lies this far along it."""
    lower, upper = exact_value(over.lower), exact_value(over.upper)
    odds = position / (1 - position)
    if lower is not None and upper is not None:
        point = lower + position * (upper - lower)
    elif lower is not None or upper is not None:
        point = lower + odds if lower is not None else (upper or 0) - 1 / odds
    else:
        point = odds - 1 / odds
    return Fraction(ceil(point)) if over.integer else point
