"""Whether a component's data can be what they are said to be.

A formula is tried at a spread of points of its domain, in rigorous arithmetic. That finds mistakes, such as
a distribution function given for a survival function. It proves nothing.
"""

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from itertools import pairwise, product
from math import ceil

from flint import arb

from derivations.lifetimes.lifetime import TIME, Lifetime, Written
from derivations.requirements import Requirement
from symbolic.errors import InputError, RelproofError
from symbolic.evaluation.digits import decimal, sign
from symbolic.evaluation.enclosure import enclose
from symbolic.evaluation.exact import exact_value
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, ZERO, Term, free_names, number, substitute

_BITS = 128
_POSITIONS = tuple(map(Fraction, ("1/2", "1/1000", "1/7", "6/7", "999/1000")))
_TIMES = (Fraction(0), *(Fraction(3, 2) ** step for step in range(-50, 75)))

# A formula that misses 1 at t = 0 by more than this must be a law on the whole line, or it is a mistake.
_SMALL_MASS = 0.01
_NEAR_ONE = Fraction(1, 1000)

_Point = dict[str, Fraction]


def require_probability(value: Term, domain: Domain | None = None) -> None:
    if _fails_everywhere(
        value, domain, lambda x: x < 0 or x > 1, lambda: sign(value) < 0 or sign(value - 1) > 0
    ):
        is_percentage = value.is_number and 1 < value.value <= 100
        mend = f"For a percentage, write {value}%." if is_percentage else ""
        raise InputError(f"a probability must lie in [0, 1], but it is {value}", mend=mend)


def require_non_negative(value: Term, what: str, domain: Domain | None = None) -> None:
    if value is INFINITY or _fails_everywhere(value, domain, lambda x: x < 0, lambda: sign(value) < 0):
        raise InputError(f"{what} must be finite and at least 0, but it is {value}")


def checked_lifetime(life: Lifetime, domain: Domain | None = None) -> Lifetime:
    """The life, once it is seen to be one. A written law comes back knowing its mass below zero."""
    for requirement in life.requirements:
        if _is_never_met(requirement, domain):
            raise requirement.error()
    return _checked_survival(life.survival, domain or {}) if isinstance(life, Written) else life


def require_new(life: Lifetime) -> None:
    """For models in which a unit starts again as new, and so cannot be failed at that moment."""
    if life.mass_below_zero:
        raise InputError(
            f"this law has the probability {life.mass_below_zero} below t = 0, where a cycle starts",
            mend="Truncate it: divide its survival function by its value at t = 0.",
        )


def as_lifetime(survival: Term) -> Lifetime | None:
    """The life, if the formula is in [0, 1] and does not rise at any point tried. It may start below 1."""
    points = list(_points(free_names(survival) - {TIME.name}, {}))
    if any(_fault_in_course(survival, point, _TIMES) for point in points):
        return None
    return _with_mass_below_zero(survival, points)


def shown_beside_one(value: Term) -> str:
    """A few digits of a closed term. Near 1 they would round its point away, so it is shown as 1 + 2e-9."""
    excess = value - 1
    side = sign(excess)
    if side == 0 or sign(side * excess - _NEAR_ONE) > 0:
        return decimal(value, 6)
    return f"1 {'+' if side > 0 else '-'} {decimal(side * excess, 3)}"


def _is_never_met(requirement: Requirement, domain: Domain | None) -> bool:
    lower, upper = (enclose(end, _BITS) if end.is_number else None for end in requirement.allowed[:2])

    def is_outside(x: arb) -> bool:
        return (lower is not None and x < lower) or (upper is not None and x > upper)

    return _fails_everywhere(requirement.value, domain, is_outside, lambda: False)


def _checked_survival(survival: Term, domain: Domain) -> Lifetime:
    faults = []
    points = list(_points(free_names(survival) - {TIME.name}, domain))
    for point in points:
        if not (fault := _fault_at_start(survival, point) or _fault_in_course(survival, point, _TIMES)):
            return _with_mass_below_zero(survival, points)
        faults.append(fault)
    if faults:
        raise InputError(
            f"{survival} is not a survival function: {faults[0]}",
            mend="It must start at 1 and never rise or go below 0; max(0, ...) cuts it off. "
            "Write cdf(...) for a distribution function, and hazard_rate(...) for a failure rate.",
        )
    return Written(survival)


def _with_mass_below_zero(survival: Term, points: list[_Point]) -> Lifetime:
    starts = [_value(survival, {**point, TIME.name: Fraction(0)}) for point in points]
    if not any(start is not None and start < 1 for start in starts):
        return Written(survival)
    mass = 1 - substitute(survival, {TIME.name: ZERO})
    return Written(survival, str(mass) if free_names(mass) else decimal(mass, 3))


def _fault_at_start(survival: Term, point: _Point) -> str:
    at_zero = {**point, TIME.name: Fraction(0)}
    start = _value(survival, at_zero)
    if start is None or not start.is_finite() or start.contains(1):
        return ""
    if start < 1 and not point and start > 1 - _SMALL_MASS:
        return ""
    if start < 1 and _is_law_on_the_line(survival, point):
        return ""
    value = substitute(survival, {name: number(x) for name, x in at_zero.items()})
    return f"it is {shown_beside_one(value)} at t = 0"


def _is_law_on_the_line(survival: Term, point: _Point) -> bool:
    """Whether it has fallen from 1 by t = 0, as the survival function of a normal law has."""
    earlier = tuple(-time for time in reversed(_TIMES))
    values = (_value(survival, {**point, TIME.name: time}) for time in earlier)
    comes_from_one = any(value is not None and value > 1 - _SMALL_MASS for value in values)
    return comes_from_one and not _fault_in_course(survival, point, earlier)


def _fault_in_course(survival: Term, point: _Point, times: tuple[Fraction, ...]) -> str:
    curve = [(time, _value(survival, {**point, TIME.name: time})) for time in times]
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
