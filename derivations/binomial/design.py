"""A requirement worked out in full: its plan, the risks, the operating characteristic and a decision."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from derivations.binomial import plans
from derivations.binomial.plans import Decision, Plan, Requirement
from derivations.binomial.values import Value
from symbolic.errors import InputError
from symbolic.numerics.rounding import rounded

# The failure probabilities at which the characteristic is shown, as multiples of a unit's allowance.
_MULTIPLES = tuple(map(Fraction, ("2", "1", "1/2", "1/5", "1/10", "1/100")))


@dataclass(frozen=True)
class Design:
    requirement: Requirement
    plan: Plan
    trials_needed: int  # with the plan's failures; fewer than its trials only if those were given
    consumer_risk: Value
    good: Fraction | None
    producer_risk: Value | None
    tolerated_producer_risk: Fraction | None
    characteristic: dict[Fraction, Value]
    decision: Decision | None = None


def design(
    requirement: Requirement,
    *,
    failures: int | None = None,
    trials: int | None = None,
    good: Fraction | None = None,
    producer_risk: Fraction | None = None,
    at: Sequence[Fraction] = (),
) -> Design:
    """The fewest trials for the failures, or the most failures for the trials, or the plan as given.

    With a producer's risk, it is the smallest plan that meets both risks.
    """
    if producer_risk is not None:
        if good is None:
            raise InputError("a producer's risk needs the reliability of a good unit, at which it is to hold")
        if failures is not None or trials is not None:
            raise InputError(
                "the two risks decide the trials and the failures allowed, so these cannot be given too",
                mend="To see the producer's risk of a given plan, give only the reliability of a good unit.",
            )
        trials, failures = plans.smallest_plan(requirement, good, producer_risk)
    if failures is None:
        failures = 0 if trials is None else plans.failures_allowed(requirement, trials)
    needed = plans.trials_needed(requirement, failures)
    plan = Plan(needed if trials is None else trials, failures)
    if plan.failures > requirement.units * plan.trials:
        raise InputError(
            f"there cannot be {plan.failures} failures in {requirement.units * plan.trials} trials"
        )
    points = at or sorted({*_usual_points(requirement), *([good] if good else [])})
    return Design(
        requirement,
        plan,
        needed,
        plans.consumer_risk(plan, requirement),
        good,
        plans.producer_risk(plan, requirement.units, good) if good else None,
        producer_risk,
        {point: plans.acceptance_probability(plan, requirement.units, point) for point in points},
    )


def _usual_points(requirement: Requirement) -> list[Fraction]:
    allowance = Fraction(rounded((1 - requirement.reliability) / requirement.units, 2, "nearest"))
    points = [1 - multiple * allowance for multiple in _MULTIPLES if multiple * allowance < 1]
    return [*points, requirement.reliability] if requirement.units == 1 else points
