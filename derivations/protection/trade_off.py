"""Safety functions side by side, on the failure to act and on the false trip."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from derivations.exhibits import Curve, Equation, Exhibit, Plot, Section, Table
from derivations.protection import proof_tests
from derivations.protection.lives import can_fail, false_trips
from derivations.protection.longest_interval import longest_interval
from derivations.protection.sensitivity import FACTOR, elasticity, varied_systems
from derivations.structures.description.equations import cell, equation, standing_for
from derivations.structures.probability.life import constant_rates
from derivations.structures.system import System
from symbolic.errors import LimitError
from symbolic.evaluation.floats import as_function
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, ZERO, Term, apply, free_names, symbol
from symbolic.subterms import has_operator

_RATIO_DIGITS = 4
# A figure's intervals run from a thirtieth of the given one to thirty times it.
_PLOTTED = [10 ** (step / 20) for step in range(-30, 31)]


class Policy(NamedTuple):
    test_interval: Term
    beta: Term = ZERO
    target: Term | None = None


def trade_off(
    systems: Sequence[System], policy: Policy, digits: int, domain: Domain, sensitivity: bool
) -> Section:
    domain = {**domain, FACTOR.name: Range(ZERO, INFINITY)}
    results = [_results(system, policy, domain) for system in systems]
    if any(free_names(value) for result in results for value in result.values()):
        exhibits = [
            one
            for system, result in zip(systems, results, strict=True)
            for one in _formulas(system, result, policy, digits)
        ]
    else:
        exhibits = [_table(systems, results, policy, digits), *_figures(systems, policy, domain)]
        exhibits += [_sensitivities(system, policy, domain) for system in systems if sensitivity]
    return Section("Failures to act against false trips", tuple(exhibits))


_TITLES = {
    "pfd_avg": "PFDavg",
    "pfd_leading_term": "leading term (an estimate)",
    "false_trip_rate": "false trip rate",
    "mean_time_to_false_trip": "mean time to a false trip",
    "longest_test_interval": "longest test interval",
}


def _results(system: System, policy: Policy, domain: Domain) -> dict[str, Term]:
    interval, beta, target = policy
    results = {"pfd_avg": proof_tests.pfd_avg(system, interval, beta, domain)}
    if constant_rates(system.components.values()) is not None:
        with suppress(LimitError):
            results["pfd_leading_term"] = proof_tests.leading_term(system, interval, beta, domain)
    results["false_trip_rate"] = proof_tests.false_trip_rate(system, interval)
    results["mean_time_to_false_trip"] = proof_tests.mean_time_to_false_trip(system, interval)
    if target is not None:
        results["longest_test_interval"] = longest_interval(system, target, beta, domain)
    return results


def _formulas(system: System, results: dict[str, Term], policy: Policy, digits: int) -> list[Exhibit]:
    shown = {
        key: standing_for(
            _call(key, system, policy),
            equation(apply(key, symbol(system.name)), value, digits, f"{system.name}-{key}"),
        )
        for key, value in results.items()
    }
    return [
        replace(one, is_estimate=key == "pfd_leading_term") if isinstance(one, Equation) else one
        for key, one in shown.items()
    ]


def _call(quantity: str, system: System, policy: Policy) -> Term:
    name, (interval, beta, target) = symbol(system.name), policy
    if quantity in ("false_trip_rate", "mean_time_to_false_trip"):
        return apply(quantity, name, interval)
    return apply(quantity, name, target if target and quantity == "longest_test_interval" else interval, beta)


def _table(
    systems: Sequence[System], results: Sequence[dict[str, Term]], policy: Policy, digits: int
) -> Table:
    rows = tuple(
        (title, *(cell(result[key], digits) if key in result else "" for result in results))
        for key, title in _TITLES.items()
        if any(key in result for result in results)
    )
    caption: tuple[str | Term, ...] = ("Every component is renewed at intervals of ", policy.test_interval)
    caption += () if policy.beta is ZERO else (", and the β-factor of hidden failures is ", policy.beta)
    caption += () if policy.target is None else (". The target for PFDavg is ", policy.target)
    return Table((*caption, "."), ("", *map(_title, systems)), rows)


def _title(system: System) -> str:
    return system.label or system.name


def _figures(systems: Sequence[System], policy: Policy, domain: Domain) -> list[Exhibit]:
    interval = FACTOR * policy.test_interval
    given = as_function(policy.test_interval)()
    against_interval, against_trips = [], []
    for system in systems:
        formula = proof_tests.pfd_avg(system, interval, policy.beta, domain)
        pfd = as_function(formula, FACTOR.name)
        is_slow = has_operator(formula, {"integral"})
        factors = _PLOTTED[:: 5 if is_slow else 1]
        if pfd(1) > 0:
            against_interval.append(Curve(_title(system), tuple((given * x, pfd(x)) for x in factors)))
        if pfd(1) > 0 and can_fail(false_trips(system)):
            trips = as_function(proof_tests.false_trip_rate(system, policy.test_interval))()
            against_trips.append(Curve(_title(system), ((trips, pfd(1)),), "marks"))
    if against_interval and policy.target is not None:
        level = as_function(policy.target)()
        against_interval.append(
            Curve("target", tuple((given * _PLOTTED[end], level) for end in (0, -1)), "dashed")
        )
    figures: list[Exhibit] = []
    if against_interval:
        caption = "The mean probability of failure on demand, against the test interval."
        figures.append(
            Plot(caption, "test interval", "PFDavg", tuple(against_interval), log_x=True, log_y=True)
        )
    if len(against_trips) > 1:
        caption = "Both kinds of failure, at the given test interval. Lower left is better."
        figures.append(
            Plot(caption, "false trip rate", "PFDavg", tuple(against_trips), log_x=True, log_y=True)
        )
    return figures


def _sensitivities(system: System, policy: Policy, domain: Domain) -> Table:
    interval, beta, _ = policy
    variants = [(name, varied, interval, beta) for name, varied in varied_systems(system)]
    variants.append(("test interval", system, FACTOR * interval, beta))
    variants += [] if beta is ZERO else [("β-factor", system, interval, FACTOR * beta)]
    rows = []
    for name, varied, scaled_interval, scaled_beta in variants:
        results = (
            proof_tests.pfd_avg(varied, scaled_interval, scaled_beta, domain),
            proof_tests.false_trip_rate(varied, scaled_interval),
        )
        rows.append((name, *(cell(elasticity(result), _RATIO_DIGITS) for result in results)))
    caption = f"{_title(system)}: the per cent by which each result grows, for each per cent of a parameter."
    return Table(caption, ("parameter", "PFDavg", "false trip rate"), tuple(rows))
