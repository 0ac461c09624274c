"""A safety function under IEC 61508's policy, in which each proof test renews every component."""

from fractions import Fraction
from math import factorial

from derivations.lifetimes import exponential, written
from derivations.protection.curves import Curve
from derivations.protection.cycle import mean_life
from derivations.protection.lives import can_fail, false_trips, hidden_failures, lives_of, never_works
from derivations.structures.closed_forms import unreliability
from derivations.structures.expansion import expansion
from derivations.structures.factoring import factored
from derivations.structures.system import TIME, Component, System
from derivations.validation import require_non_negative, require_probability
from symbolic.algebra.closed_forms import tidy
from symbolic.algebra.expansion import expand
from symbolic.algebra.quotients import TooComplex
from symbolic.algebra.signs import signs
from symbolic.algebra.tidying import shortest
from symbolic.errors import InputError, LimitError
from symbolic.language.domains import Domain
from symbolic.language.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    fresh_symbol,
    join,
    number,
    substitute,
    symbol,
)
from symbolic.numerics.digits import sign
from symbolic.numerics.exact import exact_value

_MAX_DOUBLINGS = 400


def checked_interval(interval: Term) -> Term:
    require_non_negative(interval, "a test interval")
    if exact_value(interval) == 0:
        raise InputError("a test interval must be positive")
    return interval


def checked_target(target: Term) -> Term:
    require_probability(target)
    if exact_value(target) in (0, 1):
        raise InputError("a target must lie strictly between 0 and 1")
    return target


def with_beta_factor(system: System, beta: Term) -> System:
    """One more event fails every component at once, with this part of the least failure rate among them."""
    if beta is ZERO or not can_fail(system := hidden_failures(system)):
        return system
    lives = lives_of(system)
    if all(life.law == "exponential" for life in lives.values()):
        shared = beta * _least([life.parameters["rate"] for life in lives.values()])
        common = exponential(shared)
        alone = {name: exponential(life.parameters["rate"] - shared) for name, life in lives.items()}
    elif len(curves := {life.survival for life in lives.values()}) == 1:
        (curve,) = curves
        common, alone = written(curve**beta), dict.fromkeys(lives, written(curve ** (1 - beta)))
    else:
        mend = "Name the components that share a cause, under the system's common_causes."
        raise InputError("a β-factor needs lifetimes that are all exponential, or all the same", mend=mend)
    cause = fresh_symbol("common", *map(symbol, lives))
    parts = {name: part._replace(life=alone[name]) for name, part in system.components.items()}
    parts[cause.name] = Component(cause.name, life=common)
    return System(system.name, apply("|", system.fails, cause), parts, place=system.place)


def _least(rates: list[Term]) -> Term:
    if all(rate.is_number for rate in rates):
        return min(rates, key=lambda rate: rate.value)
    return join("min", dict.fromkeys(rates), ZERO)


def pfd_avg(system: System, interval: Term, beta: Term, domain: Domain, closed: bool = True) -> Term:
    """The mean, over one interval, of the probability that it has failed."""
    if any(part.life is None and part.unreliability is None for part in system.components.values()):
        system = hidden_failures(system)
    system = with_beta_factor(system, beta)
    curve = Curve.of_system(system, closed)
    if curve.modes is None or any(rate is not ZERO and _may_vanish(rate, domain) for rate in curve.modes):
        return apply("integral", unreliability(system), TIME, 0, interval) / interval
    return 1 - curve.mean_until(interval) / interval if curve.modes != {ZERO: 1} else ZERO


def _may_vanish(rate: Term, domain: Domain) -> bool:
    return 0 in signs(rate, domain) and 0 in signs(shortest(rate, domain, 0), domain)


def leading_term(system: System, interval: Term, beta: Term, domain: Domain) -> Term:
    """The first term of the exact mean's series in the interval, for each independent part in series.

    So a common cause, or a lone logic solver, does not hide the redundant parts beside it.
    """
    system = with_beta_factor(hidden_failures(system), beta)
    lives = lives_of(system)
    if any(life.law != "exponential" for life in lives.values()):
        raise InputError("the leading term is a power of the interval only for constant failure rates")
    rates = {name: shortest(life.parameters["rate"], domain, 0) for name, life in lives.items()}
    whole = factored(system.fails)
    parts = (system._replace(fails=part) for part in (whole.args if whole.op == "|" else (whole,)))
    return tidy(add(*(_first_term(part, rates, interval) for part in parts)), domain)


def _first_term(system: System, rates: dict[str, Term], interval: Term) -> Term:
    """Where the survival function is Σ c·exp(-w·t), the mean's term of order k is -Σ c·(-w·T)^k/(k + 1)!."""
    if never_works(system):
        return ONE
    # Equal rates share a stand-in, so that a rate such as (1 - β)λ stays in one piece.
    stand_ins = {rate: symbol(f"w{index}") for index, rate in enumerate(dict.fromkeys(rates.values()))}
    modes = expansion(
        system, {name: ZERO if rate is ZERO else stand_ins[rate] for name, rate in rates.items()}
    )
    for order in range(1, len(rates) + 1):
        moment = _expanded(-add(*(c * (-w) ** order for w, c in modes.items())))
        if moment is not ZERO:
            values = {name.name: rate for rate, name in stand_ins.items()}
            return substitute(moment, values) * interval**order / factorial(order + 1)
    return ZERO


def _expanded(polynomial: Term) -> Term:
    try:
        return expand(polynomial, {}).term()
    except TooComplex:
        raise LimitError("the leading term is too long to derive") from None


def longest_interval(system: System, target: Term, beta: Term, domain: Domain) -> Term:
    """The test interval at which `pfd_avg`, which rises with it, reaches the target."""
    system = hidden_failures(system)
    if never_works(system):
        raise InputError(f"{system.name} never works, so no test interval meets the target")
    if not can_fail(system):
        return INFINITY
    interval = fresh_symbol("T", unreliability(system), target, beta)
    excess = pfd_avg(system, interval, beta, domain) - target
    if free_names(excess) == {interval.name}:
        return apply("root", excess, interval, *_bracket(excess, interval.name))
    lives = lives_of(system).values()
    if any(life.law != "exponential" for life in lives):
        raise InputError("the longest test interval needs numbers, unless all failure rates are constant")
    # The mean is below T·Σλ, and above 1 - MTTF/T.
    lower = target / add(*(life.parameters["rate"] for life in lives))
    upper = mean_life(with_beta_factor(system, beta), closed=True) / (1 - target)
    return apply("root", excess, interval, lower, upper)


def _bracket(excess: Term, name: str) -> tuple[Term, Term]:
    """Two points between which a rising function passes 0."""

    def is_above(point: Fraction) -> bool:
        return sign(substitute(excess, {name: point})) > 0

    point, starts_above = Fraction(1), is_above(Fraction(1))
    for _ in range(_MAX_DOUBLINGS):
        point = point / 4 if starts_above else point * 4
        if is_above(point) != starts_above:
            return (
                (number(point / 2), number(point * 4)) if starts_above else (number(point / 8), number(point))
            )
    raise LimitError("no test interval of a plausible size reaches the target")


def mean_time_to_false_trip(system: System, interval: Term | None, closed: bool = True) -> Term:
    """With an interval, each test also clears the false signals that have not yet tripped the system."""
    tripping = false_trips(system)
    if interval is None or not can_fail(tripping):
        return mean_life(tripping, closed)
    curve = Curve.of_system(tripping, closed)
    if (rate := curve.constant_rate) is not None:
        return 1 / rate
    return curve.mean_until(interval) / (1 - curve.at(interval))


def false_trip_rate(system: System, interval: Term | None, closed: bool = True) -> Term:
    """In the long run, if a trip renews the system at once."""
    mean = mean_time_to_false_trip(system, interval, closed)
    if mean is INFINITY:
        return ZERO
    return mean.args[1] / mean.args[0] if mean.op == "/" else 1 / mean
