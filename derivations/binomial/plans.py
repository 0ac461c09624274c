"""Test plans: how many trials show a required reliability, at what risks, and what a result decides.

Units in series are each tried n times, and r counts the failures of them all. Lining up their trials makes
n trials of the system, with at most r failures, so the consumer's risk is at most that of a single unit.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from derivations.binomial import formulas
from derivations.binomial.records import Record
from derivations.binomial.search import least
from derivations.binomial.tails import at_most, compare_at_most, more_than
from derivations.binomial.values import Value
from symbolic.errors import InputError, LimitError
from symbolic.language.terms import number

MAX_ROUNDS = 2_000


@dataclass(frozen=True)
class Requirement:
    reliability: Fraction  # of the whole system
    confidence: Fraction  # one minus the consumer's risk
    units: int = 1


class Plan(NamedTuple):
    """Try each unit `trials` times, and accept on at most `failures` failures in all."""

    trials: int
    failures: int


class Decision(NamedTuple):
    is_accepted: bool
    is_stopped_rule: bool
    # What the rule looks at: the shortest run before a failure, or the fewest trials and all the failures.
    seen: Plan
    trials_needed: int
    lower_bound: Value


def is_sufficient(plan: Plan, requirement: Requirement) -> bool:
    return compare_at_most(*plan, requirement.reliability, 1 - requirement.confidence) <= 0


def trials_needed(requirement: Requirement, failures: int = 0, at_least: int = 0) -> int:
    return least(lambda n: is_sufficient(Plan(n, failures), requirement), max(at_least, failures + 1))


def failures_allowed(requirement: Requirement, trials: int) -> int:
    """The most failures with which these trials show the requirement, or 0 if they never do."""
    return least(lambda r: not is_sufficient(Plan(trials, r + 1), requirement), 0)


def consumer_risk(plan: Plan, requirement: Requirement) -> Value:
    """The greatest probability of accepting a system that is no better than required."""
    return at_most(*plan, requirement.reliability)


def acceptance_probability(plan: Plan, units: int, success: Fraction) -> Value:
    """The operating characteristic, where each unit has this probability of success."""
    return at_most(units * plan.trials, plan.failures, success)


def producer_risk(plan: Plan, units: int, good: Fraction) -> Value:
    return more_than(units * plan.trials, plan.failures, good)


def smallest_plan(requirement: Requirement, good: Fraction, tolerated_risk: Fraction) -> Plan:
    """The plan with the fewest trials that also rejects good units with at most the tolerated risk.

    More failures allowed need more trials, and more trials need more failures allowed. So meeting the two
    demands in turn never passes over a plan that meets both.
    """
    trials = failures = 0

    def spares_good_units(allowed: int) -> bool:
        return compare_at_most(requirement.units * trials, allowed, good, 1 - tolerated_risk) >= 0

    for _ in range(MAX_ROUNDS):
        trials = trials_needed(requirement, failures, trials)
        if spares_good_units(failures):
            return Plan(trials, failures)
        _check_separable(requirement, good)
        failures = least(spares_good_units, failures + 1)
    raise LimitError(
        f"no plan with fewer than {trials:,} trials meets both risks, and the search stops there",
        mend="Move the two reliabilities further apart.",
    )


def _check_separable(requirement: Requirement, good: Fraction) -> None:
    lowest = 1 - (1 - requirement.reliability) / requirement.units
    if good <= lowest:
        whose = "the required reliability" if requirement.units == 1 else "1 - (1 - required)/units"
        raise InputError(
            f"the reliability of a good unit must be above {whose}, which is {lowest}",
            mend="Otherwise good units fail as often as a system that must be rejected.",
        )


def decide_failures(requirement: Requirement, plan: Plan, failures: int) -> Decision:
    """After the plan's trials, with this many failures in all."""
    if failures > requirement.units * plan.trials:
        raise InputError(f"there cannot be {failures} failures in {requirement.units * plan.trials} trials")
    decision = _decide(requirement, Plan(plan.trials, failures), is_stopped_rule=False)
    return decision._replace(is_accepted=decision.is_accepted and failures <= plan.failures)


def decide_run(requirement: Requirement, plan: Plan, before_failure: int) -> Decision:
    """After tests in which each unit had at least this many successes before its first failure."""
    if plan.failures:
        raise InputError("a plan that allows failures is judged by their number, with all its trials run")
    return _decide(requirement, Plan(before_failure, 0), is_stopped_rule=True)


def decide_records(requirement: Requirement, plan: Plan, records: Sequence[Record]) -> Decision:
    """The plan and the kind of record choose the rule, so that the better of the two cannot be picked."""
    if len(records) != requirement.units:
        raise InputError(
            f"the plan is for {requirement.units} units, but there are records of {len(records)}"
        )
    runs = [unit.before_failure for unit in records if unit.before_failure is not None]
    sizes = [unit.trials for unit in records if unit.trials is not None]
    failures = [unit.failures for unit in records if unit.failures is not None]
    if len(runs) == len(records) and (not plan.failures or len(failures) < len(records)):
        return decide_run(requirement, plan, min(runs))
    if len(failures) < len(records):
        raise InputError(
            "the records are of two kinds",
            mend="Give every unit's failures, or every unit's successes before its first failure.",
        )
    return _decide(requirement, Plan(min(sizes), sum(failures)), is_stopped_rule=False)


def _decide(requirement: Requirement, seen: Plan, is_stopped_rule: bool) -> Decision:
    """Accept exactly when the lower bound reaches the requirement."""
    n, r = number(seen.trials), number(min(seen.failures, seen.trials))
    bound = Value.of(formulas.clopper_pearson_lower(n, r, number(requirement.confidence)))
    needed = trials_needed(requirement, seen.failures)
    return Decision(seen.trials >= needed, is_stopped_rule, seen, needed, bound)
