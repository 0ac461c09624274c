"""A test plan, its risks and its decision, as exhibits."""

from collections.abc import Iterator

from derivations.binomial import figures
from derivations.binomial.design import Design
from derivations.binomial.plans import Decision
from derivations.binomial.wording import counted, shown
from derivations.exhibits import Exhibit, Paragraph, Section, Table
from symbolic.text import Text, prose


def describe_design(design: Design, digits: int) -> Section:
    exhibits: list[Exhibit] = [*_plan(design), _risks(design, digits), _characteristic(design, digits)]
    exhibits.append(figures.operating_characteristic(design))
    if design.decision:
        exhibits.append(Paragraph(_decision(design, design.decision, digits)))
    return Section("Test plan", tuple(exhibits))


def _plan(design: Design) -> Iterator[Paragraph]:
    requirement, (trials, failures) = design.requirement, design.plan
    is_series = requirement.units > 1
    subject = f"A series system of {requirement.units} units" if is_series else "A unit"
    yield Paragraph(
        prose(
            f"{subject} must show the reliability `R` with confidence `g`.",
            R=shown(requirement.reliability),
            g=shown(requirement.confidence),
        )
    )
    allowance = f"at most {counted(failures, 'failure')}{' in all' * is_series}" if failures else "no failure"
    rule = f"Run {counted(trials, 'trial')}{' of each unit' * is_series}, and accept on {allowance}."
    if design.tolerated_producer_risk:
        yield Paragraph(f"{rule} No plan with fewer trials meets both risks.")
    elif trials == design.trials_needed:
        yield Paragraph(f"{rule} No fewer trials will do.")
    elif trials > design.trials_needed:
        yield Paragraph(f"{rule} {design.trials_needed} would do.")
    else:
        yield Paragraph(rule)
        yield Paragraph(
            f"This plan does not show the requirement: that takes {design.trials_needed} trials.", True
        )


def _risks(design: Design, digits: int) -> Table:
    requirement = design.requirement
    is_series = requirement.units > 1
    rows: list[tuple[Text, ...]] = [
        (
            "consumer's",
            prose(
                f"accepting a {'system' if is_series else 'unit'} at `R`", R=shown(requirement.reliability)
            ),
            design.consumer_risk.decimal(digits),
            shown(1 - requirement.confidence),
        )
    ]
    if design.good and design.producer_risk:
        tolerated = design.tolerated_producer_risk
        rows.append(
            (
                "producer's",
                prose(f"rejecting {'units each' if is_series else 'a unit'} at `R`", R=shown(design.good)),
                design.producer_risk.decimal(digits),
                shown(tolerated) if tolerated else "",
            )
        )
    note = "The consumer's risk is the worst case, over all ways to share the unreliability among the units."
    return Table("Risks", ("risk", "of", "probability", "tolerated"), tuple(rows), note * is_series)


def _characteristic(design: Design, digits: int) -> Table:
    rows = tuple((shown(success), value.decimal(digits)) for success, value in design.characteristic.items())
    whose = "each unit" if design.requirement.units > 1 else "the unit"
    return Table("Operating characteristic", (f"reliability of {whose}", "probability of acceptance"), rows)


def _decision(design: Design, decision: Decision, digits: int) -> Text:
    trials, failures = decision.seen
    needed = counted(decision.trials_needed, "trial")
    if decision.is_stopped_rule:
        method, seen = "stopped-test", f"{counted(trials, 'success', 'successes')} before the first failure"
    else:
        method, seen = "Clopper–Pearson", f"{counted(failures, 'failure')} in {counted(trials, 'trial')}"
    opening = f"with {seen}, the {method} bound on success is about {decision.lower_bound.decimal(digits)}"
    if decision.is_accepted:
        template = f"Accept: {opening}, which reaches `R`."
    elif trials < decision.trials_needed:
        template = f"Reject: {opening}, which is below `R`. That would take {needed}."
    else:
        template = f"Reject: {opening}. That reaches `R`, but the plan allows fewer failures."
    return prose(template, R=shown(design.requirement.reliability))
