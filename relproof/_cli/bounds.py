"""Confidence bounds on the probability of success, from pass-or-fail trials.

Clopper–Pearson's bounds stand beside those of a test that stops at its first failure. Lower bounds are
rounded down and upper bounds up, so that each printed figure is still a bound.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from functools import cache
from typing import TYPE_CHECKING

from relproof._cli.memory import uncollected
from relproof._cli.options import add_cross_check, add_digits, add_report
from relproof._cli.printing import progress
from relproof._cli.trial_options import present, read_count, read_probability, value_json
from symbolic.errors import InputError

if TYPE_CHECKING:
    from derivations.binomial.bounds import Assessment, Bound, Bounds
    from derivations.binomial.comparison import Comparison
    from derivations.binomial.records import Record
    from derivations.exhibits import Exhibit
    from symbolic.cross_check.opinion import CrossChecked

EXAMPLE = """
relproof bounds --trials 10 --failures 1 --before-failure 9 --confidence 90%
relproof bounds records.csv --confidence 0.95 -o out
relproof bounds --trials 10 --at 0.7 --at 0.9
"""


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        nargs="?",
        metavar="RECORDS.csv",
        help="units in series: unit, trials, failures, before_failure",
    )
    add("-n", "--trials", metavar="N", help="the trials that were run, or planned if the test stopped early")
    add("-r", "--failures", metavar="R", help="the failures among them; leave out if the test stopped early")
    add("-k", "--before-failure", metavar="K", help="the successes before the first failure")
    add("-c", "--confidence", default="0.9", metavar="GAMMA", help="such as 0.95 or 95%% (default: 0.9)")
    add("--compare", action="store_true", help="the two bounds' least coverage, and where one overtakes")
    add(
        "--at",
        action="append",
        default=[],
        metavar="P",
        help="also their coverage, mean and variance at this true probability of success; may be repeated",
    )
    add_digits(parser)
    add_report(parser)
    add_cross_check(parser)


def run(arguments: Namespace) -> int:
    with uncollected():
        return _run(arguments)


def _run(arguments: Namespace) -> int:
    from derivations.binomial.bounds import assess
    from derivations.binomial.comparison import compare
    from derivations.binomial.describe_bounds import describe_assessment
    from derivations.binomial.describe_comparison import describe_comparison
    from relproof._cli.opinions import opinions_json, sound_alarms

    confidence = read_probability(arguments.confidence, "--confidence", "the confidence")
    successes = [read_probability(text, "--at", "the probability of success") for text in arguments.at]
    trials, failures = read_count(arguments.trials, "--trials"), read_count(arguments.failures, "--failures")
    is_compared, digits = arguments.compare or bool(successes), arguments.digits
    if is_compared and trials is None:
        raise InputError("the comparison is for one number of trials", mend="Give it with --trials.")
    records = _records(arguments, trials, failures, is_compared)
    with progress(len(records), "units") as advance:
        assessment = assess(records, confidence, advance) if records else None
    comparison = compare(trials or 0, confidence, successes, failures, digits) if is_compared else None
    second = _cross_checked(assessment, digits) if arguments.cross_check else []

    def describe() -> list[Exhibit]:
        return [
            *([describe_assessment(assessment, digits, outward=True)] if assessment else []),
            *([describe_comparison(comparison, digits)] if comparison else []),
            *(_cross_check_exhibits(second) if second else []),
        ]

    def as_json() -> dict[str, object]:
        return {
            "confidence": confidence,
            **(_assessment_json(assessment, digits) if assessment else {}),
            "comparison": comparison and _comparison_json(comparison, digits),
            **(opinions_json(second) if second else {}),
        }

    status = present(arguments, "Confidence bounds", describe, as_json)
    return 3 if second and sound_alarms(second) else status


def _cross_checked(assessment: Assessment | None, digits: int) -> list[CrossChecked]:
    from derivations.binomial.cross_check import MOST_RESULTS, cross_checked_bounds
    from relproof._cli.printing import warn
    from symbolic.prover.claims import DEFAULT_TIMEOUT

    if assessment is None:
        raise InputError("there are no bounds to cross-check", mend="Give --failures or --before-failure.")
    if len(assessment.bounds) > MOST_RESULTS:
        warn(f"only the series and the first {MOST_RESULTS} different test results are cross-checked")
    return cross_checked_bounds(assessment, digits, DEFAULT_TIMEOUT)


def _cross_check_exhibits(results: list[CrossChecked]) -> list[Exhibit]:
    from derivations.study.cross_check_table import cross_check_section

    return [cross_check_section(results)]


def _records(
    arguments: Namespace, trials: int | None, failures: int | None, is_compared: bool
) -> list[Record]:
    from derivations.binomial.records import record
    from relproof._readers.trial_records import read_records

    before_failure = read_count(arguments.before_failure, "--before-failure")
    has_counts = (trials, failures, before_failure) != (None, None, None)
    if arguments.file is not None:
        if has_counts:
            raise InputError("give either a file of records or the counts of one test, not both")
        return read_records(arguments.file)
    if failures is None and before_failure is None:
        if is_compared:
            return []
        mend = "Give --trials with --failures or --before-failure, or a CSV file of records."
        raise InputError("there is no test result to work from", mend=mend)
    return [record("", trials, failures, before_failure)]


def _assessment_json(assessment: Assessment, digits: int) -> dict[str, object]:
    from derivations.binomial.bounds import differences
    from derivations.binomial.describe_bounds import CHOICE_WARNING

    @cache
    def bound_json(bound: Bound) -> dict[str, object]:
        return {
            "success": bound.on_success(digits, outward=True),
            "failure": bound.on_failure(digits, outward=True),
            "exact": bound.value.text,
            "valid_for": bound.method.valid_for,
            "approximate": bound.method.is_approximate,
        }

    def bounds_json(bounds: Bounds) -> dict[str, object]:
        return {key: bound_json(bound) for key, bound in bounds.items()}

    results = {
        counts: {
            **dict(zip(("trials", "failures", "before_failure"), counts, strict=True)),
            "bounds": bounds_json(bounds),
            "stopped_minus_clopper_pearson": {
                side: difference.decimal(digits) for side, difference in differences(bounds).items()
            },
        }
        for counts, bounds in assessment.bounds.items()
    }
    units = [{"unit": unit.name, **results[unit.counts]} for unit in assessment.records]
    series = None if assessment.series is None else bounds_json(assessment.series)
    return {"rounding": "outward", "units": units, "series": series, "warning": CHOICE_WARNING}


def _comparison_json(comparison: Comparison, digits: int) -> dict[str, object]:
    return {
        "trials": comparison.trials,
        "coverage_infimum": comparison.coverage_infimum,
        "jumps": [
            {"successes": index, **{name: value.decimal(digits) for name, value in jumps.items()}}
            for index, jumps in comparison.jumps.items()
        ],
        "crossovers": [{"failures": r, "before_failure": k} for r, k in comparison.crossovers.items()],
        "at": [
            {
                "success": success,
                **{
                    name: {key: value_json(value, digits) for key, value in behaviour._asdict().items()}
                    for name, behaviour in behaviours.items()
                },
            }
            for success, behaviours in comparison.behaviours.items()
        ],
    }
