"""What the language can say about a protection, and about a system that serves as a safety function."""

from collections.abc import Callable, Sequence
from functools import partial

from derivations.protection import exact, proof_tests
from derivations.protection.cycle import Cycle
from derivations.protection.lives import false_trips, hidden_failures, min_max
from derivations.protection.longest_interval import checked_target, longest_interval
from derivations.protection.model import Protection
from derivations.quantities import PRODUCT_RULES, Derived, Quantity, Scope, named_arguments
from derivations.structures.probability.closed_forms import reliability
from derivations.structures.probability.life import with_rate
from derivations.structures.system import TIME, System
from derivations.validation import require_non_negative, require_probability
from symbolic.errors import InputError
from symbolic.evaluation.exact import exact_value
from symbolic.language.terms import ONE, ZERO, Term, substitute

_MEANS = (*PRODUCT_RULES, "tail-formula", "expectation")
_LONG_RUN = (*_MEANS, "renewal-reward")


def _of_cycle(
    pick: Callable[..., Term],
    facts: tuple[str, ...],
    scope: Scope,
    name: Term,
    *rest: Term,
    is_estimate: bool = False,
) -> Derived:
    protection = scope.model(name, Protection)

    def derive(closed: bool) -> Term:
        return pick(Cycle(protection, closed), *rest)

    return Derived(derive(False), facts, partial(derive, True), is_estimate)


def _of_subsystem(pick: Callable[[Cycle, int], Term]) -> Callable[[Cycle, Term], Term]:
    def picked(cycle: Cycle, number: Term) -> Term:
        if (value := exact_value(number)) is None or value - 1 not in cycle.indices:
            raise InputError(
                f"there is no subsystem {number}", mend=f"Give a whole number from 1 to {len(cycle.indices)}."
            )
        return pick(cycle, int(value) - 1)

    return picked


def _no_accident(cycle: Cycle, *rest: Term) -> Term:
    time = named_arguments(rest, ("t",)).get("t", TIME)
    require_non_negative(time, "a time")
    return cycle.no_accident_by(time)


def _time_to_accident(scope: Scope, name: Term) -> Derived:
    derive = partial(exact.time_to_accident, scope.model(name, Protection), scope.domain)
    return Derived(derive(closed=False), (*_MEANS, "memorylessness", "wald"), derive)


def _tested(scope: Scope, name: Term, rest: Sequence[Term], main: str) -> tuple[System, Term, Term]:
    """The system, its interval or target, and its β-factor."""
    system, given = scope.model(name, System), named_arguments(rest, (main, "beta", "rate"))
    if main not in given:
        raise InputError(f"{main} is not given")
    if "rate" in given:
        require_non_negative(given["rate"], "a failure rate")
        system = with_rate(system, given["rate"])
    require_probability(beta := given.get("beta", ZERO))
    check = proof_tests.checked_interval if main == "T" else checked_target
    return system, check(given[main]), ZERO if exact_value(beta) == 0 else beta


def _pfd_avg(scope: Scope, name: Term, *rest: Term) -> Derived:
    derive = partial(proof_tests.pfd_avg, *_tested(scope, name, rest, "T"), scope.domain)
    return Derived(derive(closed=False), PRODUCT_RULES, derive)


def _leading_term(scope: Scope, name: Term, *rest: Term) -> Derived:
    return Derived(proof_tests.leading_term(*_tested(scope, name, rest, "T"), scope.domain), is_estimate=True)


def _longest_interval(scope: Scope, name: Term, *rest: Term) -> Derived:
    return Derived(longest_interval(*_tested(scope, name, rest, "target"), scope.domain), PRODUCT_RULES)


def _of_false_trips(function: Callable[..., Term], scope: Scope, name: Term, *rest: Term) -> Derived:
    interval = proof_tests.checked_interval(named_arguments(rest, ("T",))["T"]) if rest else None
    derive = partial(function, scope.model(name, System), interval)
    return Derived(derive(closed=False), _LONG_RUN, derive)


def _false_trip_rate(scope: Scope, name: Term, *rest: Term) -> Derived:
    if isinstance(scope.models.get(name.name), Protection) and not rest:
        return _of_cycle(Cycle.false_trip_rate, _LONG_RUN, scope, name)
    return _of_false_trips(proof_tests.false_trip_rate, scope, name, *rest)


def _no_false_trip(scope: Scope, name: Term, *rest: Term) -> Derived:
    require_non_negative(time := named_arguments(rest, ("t",)).get("t", TIME), "a time")
    return Derived(
        substitute(reliability(false_trips(scope.model(name, System))), {TIME.name: time}), PRODUCT_RULES
    )


def _hidden_life(scope: Scope, name: Term) -> Derived:
    return Derived(min_max(hidden_failures(with_rate(scope.model(name, System), ONE)), "xi"))


def _false_life(scope: Scope, name: Term) -> Derived:
    return Derived(min_max(false_trips(scope.model(name, System)), "phi"))


_WITH_BETA = ("S, {0}", "S, {0}, beta", "S, {0}, beta, rate=lambda")
_INTERVAL, _TARGET = (tuple(form.format(main) for form in _WITH_BETA) for main in ("T", "target"))

QUANTITIES = (
    Quantity(
        "hidden_life",
        ("S",),
        "the least, over the minimal cut sets, of the greatest life xi_a in the set",
        _hidden_life,
    ),
    Quantity(
        "false_trip_life",
        ("S",),
        "the least, over the minimal false cut sets, of the greatest time phi_a in the set",
        _false_life,
    ),
    Quantity(
        "no_false_trip", ("S", "S, t"), "the probability of no false trip by the time t", _no_false_trip
    ),
    Quantity(
        "mean_time_to_false_trip",
        ("S", "S, T"),
        "the mean time to a false trip, with every component renewed at the interval T if that is given",
        partial(_of_false_trips, proof_tests.mean_time_to_false_trip),
    ),
    Quantity(
        "false_trip_rate",
        ("S", "S, T", "P"),
        "false trips per unit of time, in the long run",
        _false_trip_rate,
    ),
    Quantity(
        "pfd_avg",
        _INTERVAL,
        "the mean unavailability over an interval T that starts with every component new",
        _pfd_avg,
    ),
    Quantity(
        "pfd_leading_term",
        _INTERVAL,
        "the first term of the series of pfd_avg in T, for each independent part in series",
        _leading_term,
    ),
    Quantity(
        "longest_test_interval",
        _TARGET,
        "the interval at which pfd_avg reaches the target",
        _longest_interval,
    ),
    Quantity(
        "mean_run",
        ("P",),
        "the mean time from the start of a cycle to its first attack or false trip",
        partial(_of_cycle, lambda cycle: cycle.mean_run, _MEANS),
    ),
    Quantity(
        "mean_cycle",
        ("P",),
        "the mean length of a cycle, with its parry or restart",
        partial(_of_cycle, lambda cycle: cycle.mean_cycle, _MEANS),
    ),
    Quantity(
        "attack_share",
        ("P, i",),
        "the probability that attack i comes first in a cycle",
        partial(_of_cycle, _of_subsystem(Cycle.attack_share), PRODUCT_RULES),
    ),
    Quantity(
        "false_trip_share",
        ("P, i",),
        "the probability that a false trip of subsystem i comes first in a cycle",
        partial(_of_cycle, _of_subsystem(Cycle.false_trip_share), PRODUCT_RULES),
    ),
    Quantity(
        "unavailability",
        ("P, i",),
        "the mean down time of subsystem i between renewals, over the mean time between them",
        partial(_of_cycle, _of_subsystem(lambda cycle, index: cycle.unavailability(index)), _LONG_RUN),
    ),
    Quantity(
        "accident_probability",
        ("P",),
        "the sum, over the subsystems, of the unavailability times the attack's share",
        partial(_of_cycle, lambda cycle: cycle.accident_probability, _LONG_RUN),
    ),
    Quantity(
        "time_to_accident_estimate",
        ("P",),
        "the estimate mean_run + mean_cycle*(1 - r)/r, where r is the accident probability",
        partial(_of_cycle, lambda cycle: cycle.estimate, _LONG_RUN, is_estimate=True),
    ),
    Quantity(
        "no_accident_estimate",
        ("P", "P, t"),
        "the estimate exp(-r*t/mean_cycle) of the probability of no accident by the time t",
        partial(_of_cycle, _no_accident, _LONG_RUN, is_estimate=True),
    ),
    Quantity(
        "time_to_accident",
        ("P",),
        "the mean life over the chance of an attack within one down time, plus the mean time to an attack",
        _time_to_accident,
    ),
)
