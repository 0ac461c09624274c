"""The fewest pass-or-fail trials that show a required reliability, with the plan's risks.

Given results, it also says whether to accept. Every ceiling and every decision is exact.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from relproof._cli.options import add_digits, add_report
from relproof._cli.trial_options import present, read_count, read_probability, value_json
from symbolic.errors import InputError, located

if TYPE_CHECKING:
    from fractions import Fraction

    from derivations.binomial.design import Design
    from derivations.binomial.plans import Decision
    from derivations.binomial.records import Record

EXAMPLE = """
relproof plan --reliability 0.9 --confidence 90% --failures 1
relproof plan --reliability 0.9 --consumer-risk 0.1 --good 0.98 --producer-risk 0.05
relproof plan --reliability 0.9 --confidence 0.9 --results records.csv
"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "-R", "--reliability", required=True, metavar="P", help="required of the unit, or of the whole system"
    )
    sureness = parser.add_mutually_exclusive_group()
    sureness.add_argument("-c", "--confidence", metavar="GAMMA", help="such as 0.95 or 95%% (default: 0.9)")
    sureness.add_argument("--consumer-risk", metavar="BETA", help="the same, given as 1 - confidence")
    add(
        "-r",
        "--failures",
        metavar="R",
        help="the failures allowed in all (default: 0, or all that --trials allow)",
    )
    add("-m", "--units", metavar="M", help="the units in series, each tested on its own (default: 1)")
    add(
        "-n",
        "--trials",
        metavar="N",
        help="weigh a plan with this many trials, instead of finding the fewest",
    )
    add("--good", metavar="P", help="the reliability of a good unit, for the producer's risk")
    add("--producer-risk", metavar="ALPHA", help="find the smallest plan that meets this risk too")
    add("--at", action="append", default=[], metavar="P", help="a point of the operating characteristic")
    results = parser.add_argument_group("to accept or reject, one of").add_mutually_exclusive_group()
    results.add_argument("--observed", metavar="R", help="the failures seen in the plan's trials")
    results.add_argument(
        "-k", "--before-failure", metavar="K", help="the least successes before a first failure"
    )
    results.add_argument("--results", metavar="RECORDS.csv", help="a record for each unit, as for bounds")
    add_digits(parser)
    add_report(parser)


def run(arguments: Namespace) -> int:
    from dataclasses import replace

    from derivations.binomial.describe_plans import describe_design
    from derivations.binomial.design import design
    from derivations.binomial.plans import Requirement
    from relproof._readers.trial_records import read_records

    records = read_records(arguments.results) if arguments.results is not None else []
    requirement = Requirement(
        read_probability(arguments.reliability, "--reliability", "the required reliability"),
        _confidence(arguments),
        read_count(arguments.units, "--units", least=1) or len(records) or 1,
    )
    failures = read_count(arguments.failures, "--failures")
    is_stopped = arguments.before_failure is not None and arguments.trials is not None
    planned = design(
        requirement,
        failures=0 if failures is None and is_stopped else failures,
        trials=read_count(arguments.trials, "--trials"),
        good=_optional(arguments.good, "--good", "the reliability of a good unit"),
        producer_risk=_optional(arguments.producer_risk, "--producer-risk", "the producer's risk"),
        at=[read_probability(text, "--at", "a reliability") for text in arguments.at],
    )
    result, digits = replace(planned, decision=_decision(arguments, planned, records)), arguments.digits
    return present(
        arguments, "Test plan", lambda: [describe_design(result, digits)], lambda: _json(result, digits)
    )


def _optional(text: str | None, flag: str, what: str) -> Fraction | None:
    return None if text is None else read_probability(text, flag, what)


def _confidence(arguments: Namespace) -> Fraction:
    if risk := _optional(arguments.consumer_risk, "--consumer-risk", "the consumer's risk"):
        return 1 - risk
    text = "0.9" if arguments.confidence is None else arguments.confidence
    return read_probability(text, "--confidence", "the confidence")


def _decision(arguments: Namespace, planned: Design, records: list[Record]) -> Decision | None:
    from derivations.binomial import plans

    requirement, plan = planned.requirement, planned.plan
    if (observed := read_count(arguments.observed, "--observed")) is not None:
        with located("--observed"):
            return plans.decide_failures(requirement, plan, observed)
    if (run := read_count(arguments.before_failure, "--before-failure")) is not None:
        if arguments.trials is not None and run > plan.trials:
            raise InputError(f"there cannot be {run} successes in {plan.trials} trials", "--before-failure")
        with located("--before-failure"):
            return plans.decide_run(requirement, plan, run)
    with located(arguments.results or ""):
        return plans.decide_records(requirement, plan, records) if records else None


def _json(result: Design, digits: int) -> dict[str, object]:
    requirement, decision = result.requirement, result.decision
    return {
        "reliability": requirement.reliability,
        "confidence": requirement.confidence,
        "units": requirement.units,
        "trials": result.plan.trials,
        "failures": result.plan.failures,
        "trials_needed": result.trials_needed,
        "consumer_risk": value_json(result.consumer_risk, digits),
        "good": result.good,
        "producer_risk": value_json(result.producer_risk, digits),
        "operating_characteristic": [
            {"reliability": success, "acceptance": value.decimal(digits)}
            for success, value in result.characteristic.items()
        ],
        "decision": decision
        and {
            "accepted": decision.is_accepted,
            "rule": "stopped" if decision.is_stopped_rule else "clopper_pearson",
            "lower_bound": value_json(decision.lower_bound, digits),
            "trials_needed": decision.trials_needed,
        },
    }
