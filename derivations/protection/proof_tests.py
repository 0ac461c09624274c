"""A safety function under IEC 61508's policy, in which each proof test renews every component."""

from math import factorial

from derivations.protection.beta_factor import with_beta_factor
from derivations.protection.curves import Curve
from derivations.protection.cycle import mean_life
from derivations.protection.lives import can_fail, false_trips, hidden_failures, never_works
from derivations.structures.logic.factoring import factored
from derivations.structures.probability.closed_forms import unreliability
from derivations.structures.probability.expansion import expansion
from derivations.structures.probability.life import constant_rates
from derivations.structures.system import TIME, System
from derivations.validation import require_non_negative
from symbolic.errors import InputError, LimitError
from symbolic.evaluation.exact import exact_value
from symbolic.forms.expansion import expand
from symbolic.forms.known import Known
from symbolic.forms.quotients import TooComplex
from symbolic.forms.shortest import shortest, simplified
from symbolic.language.domains import Domain
from symbolic.language.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    add,
    apply,
    substitute,
    symbol,
)


def checked_interval(interval: Term) -> Term:
    require_non_negative(interval, "a test interval")
    if exact_value(interval) == 0:
        raise InputError("a test interval must be positive")
    return interval


def with_data(system: System) -> System:
    """Unlike the time to an accident, PFDavg allows a constant probability in place of a lifetime."""
    lacks_data = any(part.life is None and part.unreliability is None for part in system.components.values())
    return hidden_failures(system) if lacks_data else system


def pfd_avg(system: System, interval: Term, beta: Term, domain: Domain, closed: bool = True) -> Term:
    """The mean, over one interval, of the probability that it has failed."""
    system = with_beta_factor(with_data(system), beta)
    curve = Curve.of_system(system, closed)
    if curve.modes is None or any(rate is not ZERO and _may_vanish(rate, domain) for rate in curve.modes):
        return apply("integral", unreliability(system), TIME, 0, interval) / interval
    return 1 - curve.mean_until(interval) / interval if curve.modes != {ZERO: 1} else ZERO


def _may_vanish(rate: Term, domain: Domain) -> bool:
    return 0 in Known(domain).signs(rate) and 0 in Known(domain).signs(shortest(rate, Known(domain), 0))


def leading_term(system: System, interval: Term, beta: Term, domain: Domain) -> Term:
    """The first term of the exact mean's series in the interval, for each independent part in series.

    So a common cause, or a lone logic solver, does not hide the redundant parts beside it.
    """
    system = with_beta_factor(hidden_failures(system), beta)
    if (given := constant_rates(system.components.values())) is None:
        raise InputError("the leading term is a power of the interval only for constant failure rates")
    rates = {name: shortest(rate, Known(domain), 0) for name, rate in given.items()}
    whole = factored(system.fails)
    parts = (system._replace(fails=part) for part in (whole.args if whole.op == "|" else (whole,)))
    return simplified(add(*(_first_term(part, rates, interval) for part in parts)), domain)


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
        return expand(polynomial, Known()).term()
    except TooComplex:
        raise LimitError("the leading term is too long to derive") from None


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
