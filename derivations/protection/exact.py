"""The exact mean time to an accident, where it can be derived.

Poisson attacks that never pause meet each down time D of a subsystem independently, with probability
p = 1 - E exp(-λD). The accident comes after 1/p lives, and an exponential time of being down.
"""

from derivations.lifetimes.exponents import decay
from derivations.lifetimes.lifetime import Lifetime
from derivations.protection.curves import Curve, modes_of, over_all_time, signed
from derivations.protection.cycle import mean_life
from derivations.protection.lives import can_fail, false_trips, never_works
from derivations.protection.model import Duration, Protection, Subsystem
from derivations.structures.system import TIME
from symbolic.errors import InputError
from symbolic.evaluation.floats import as_function
from symbolic.forms.known import Known
from symbolic.language.domains import Domain
from symbolic.language.terms import INFINITY, ZERO, Term, add, apply, free_names, fresh_symbol

# Without a closed form each test period takes an integral, so all but a trace of the life must lie in these.
_MAX_PERIODS, _TRACE = 300, 1e-40


def obstacle(protection: Protection) -> str:
    """Why there is no exact mean, or "" if there is one."""
    parts = protection.subsystems
    failing = [part for part in parts if can_fail(part.system)]
    reasons = {
        "more than one subsystem can fail": len(failing) > 1,
        "the attacks are not a Poisson stream": any(part.attack.constant_rate is None for part in parts),
        "a parry takes time": any(part.parry_time is not ZERO for part in parts),
        "a restart after a false trip takes time": any(
            part.restart_time is not ZERO and can_fail(false_trips(part.system)) for part in parts
        ),
    }
    if not failing or any(reasons.values()):
        return next((reason for reason, holds in reasons.items() if holds and failing), "")
    return f"it has no closed form, and a life can outlast {_MAX_PERIODS} tests" * _lasts_long(failing[0])


def _lasts_long(part: Subsystem) -> bool:
    alive = Curve.of_system(part.system, closed=False).at(_MAX_PERIODS * part.test_period)
    return not free_names(alive) and as_function(alive)() > _TRACE and modes_of(part.system) is None


def time_to_accident(protection: Protection, domain: Domain, closed: bool = True) -> Term:
    if reason := obstacle(protection):
        raise InputError(
            f"the exact time to an accident is not known for {protection.name}, since {reason}",
            mend="Run `relproof simulate` on the study. There is also time_to_accident_estimate.",
        )
    part = next((part for part in protection.subsystems if can_fail(part.system)), None)
    if part is None:
        return INFINITY
    rate = _attack_rate(part)
    if never_works(part.system):
        return 1 / rate
    unnoticed = _spared_until_test(part, domain, closed)
    return mean_life(part.system, closed) / (1 - unnoticed * _spared(part.repair_time, rate)) + 1 / rate


def _attack_rate(part: Subsystem) -> Term:
    assert part.attack.constant_rate is not None  # or there would be an obstacle
    return part.attack.constant_rate


def _spared_until_test(part: Subsystem, domain: Domain, closed: bool) -> Term:
    """The probability of no attack between the hidden failure and the test that finds it."""
    rate, period = _attack_rate(part), part.test_period
    if closed and (modes := modes_of(part.system)) is not None:
        terms = (
            signed(c, abs(c) * w * _convolution(w, rate, period, domain) / (1 - decay(w * period)))
            for w, c in modes.items()
        )
        return add(*terms)
    # The last attack before a test comes at u into its period, and finds a failure of that period.
    life = Curve.of_system(part.system, closed=False)
    k, u = (fresh_symbol(name, life.formula, rate, period) for name in "ku")
    last_attack = rate * decay(rate * (period - u))
    failed = life.at(k * period) - life.at(k * period + u)
    if closed:  # in this order the tail can be bounded
        return 1 - apply("sum", apply("integral", last_attack * failed, u, 0, period), k, 0, INFINITY)
    return 1 - apply("integral", last_attack * apply("sum", failed, k, 0, INFINITY), u, 0, period)


def _convolution(first: Term, second: Term, time: Term, domain: Domain) -> Term:
    """The integral of exp(-first·u - second·(time - u)) from 0 to the time."""
    at_equal_rates = time * decay(first * time)
    gap = Known(domain).signs(ZERO if first is second else second - first)
    if gap == {0}:
        return at_equal_rates
    general = (decay(first * time) - decay(second * time)) / (second - first)
    return apply("if", apply("==", first, second), at_equal_rates, general) if 0 in gap else general


def _spared(duration: Duration, rate: Term) -> Term:
    """The probability of no attack in this time."""
    if not isinstance(duration, Lifetime):
        return decay(rate * duration)
    if (own := duration.constant_rate) is not None:
        return own / (own + rate)
    return 1 - rate * over_all_time(decay(rate * TIME) * duration.survival)
