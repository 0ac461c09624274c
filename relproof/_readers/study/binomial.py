"""The study file's `[[test_results]]`, `[[test_comparisons]]` and `[[test_plans]]`."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from derivations.binomial.arguments import count, probability
from derivations.binomial.bounds import assess
from derivations.binomial.comparison import compare
from derivations.binomial.describe_bounds import describe_assessment
from derivations.binomial.describe_comparison import describe_comparison
from derivations.binomial.describe_plans import describe_design
from derivations.binomial.design import design
from derivations.binomial.plans import Requirement, decide_records
from derivations.binomial.records import Record, record
from derivations.exhibits import Exhibit
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from relproof._readers.study.topics import Exhibits
from relproof._readers.trial_records import read_records
from symbolic.errors import located
from symbolic.numerics.rounding import MAX_SIGNIFICANT_DIGITS

_COUNTS = ("trials", "failures", "before_failure")


def _read_results(entry: Cursor, context: Context) -> Callable[[], Exhibit]:
    source = entry.one_of("file", "units", required=False)
    entry.only("confidence", "digits", *([source] if source else [*_COUNTS, "file", "units"]))
    records = _records(entry[source], context) if source else [_record("", entry, context)]
    confidence, digits = _probability(entry["confidence"], context), _digits(entry, context)
    return lambda: describe_assessment(assess(records, confidence), digits)


def _read_comparison(entry: Cursor, context: Context) -> Callable[[], Exhibit]:
    entry.only("trials", "failures", "confidence", "at", "digits")
    trials, failures = _count(entry["trials"], context, least=1), _optional_count(entry, "failures", context)
    if failures is not None and failures > trials:
        raise entry["failures"].error(f"there cannot be {failures} failures in {trials} trials")
    confidence, digits = _probability(entry["confidence"], context), _digits(entry, context)
    successes = _points(entry, context)
    return lambda: describe_comparison(compare(trials, confidence, successes, failures, digits), digits)


def _read_plan(entry: Cursor, context: Context) -> Callable[[], Exhibit]:
    entry.only(
        *("reliability", "confidence", "consumer_risk", "units", "failures", "trials"),
        *("good", "producer_risk", "at", "results", "digits"),
    )
    records = _records(entry["results"], context) if "results" in entry else []
    key = entry.one_of("confidence", "consumer_risk")
    level = _probability(entry[key], context)
    requirement = Requirement(
        _probability(entry["reliability"], context),
        level if key == "confidence" else 1 - level,
        _count(entry["units"], context, least=1) if "units" in entry else len(records) or 1,
    )
    failures, trials = (_optional_count(entry, name, context) for name in ("failures", "trials"))
    good, risk = (
        _probability(entry[name], context) if name in entry else None for name in ("good", "producer_risk")
    )
    points, digits = _points(entry, context), _digits(entry, context)
    with located(entry.place):
        planned = design(
            requirement, failures=failures, trials=trials, good=good, producer_risk=risk, at=points
        )
        decision = decide_records(requirement, planned.plan, records) if records else None
    return lambda: describe_design(replace(planned, decision=decision), digits)


def _records(source: Cursor, context: Context) -> list[Record]:
    """From a CSV file's name, or from a table with an entry for each unit."""
    if source.is_text:
        with located(source.place):
            return read_records(context.path(source))
    if not source.items():
        raise source.error("there are no units")
    return [_record(name, unit.only(*_COUNTS), context) for name, unit in source.items()]


def _record(name: str, entry: Cursor, context: Context) -> Record:
    trials, failures, before_failure = (_optional_count(entry, key, context) for key in _COUNTS)
    with located(entry.place):
        return record(name, trials, failures, before_failure)


def _count(entry: Cursor, context: Context, least: int = 0) -> int:
    value = context.value(entry)
    with located(entry.place):
        return count(value, "this", least)


def _optional_count(table: Cursor, key: str, context: Context) -> int | None:
    return _count(table[key], context) if key in table else None


def _probability(entry: Cursor, context: Context) -> Fraction:
    value = context.value(entry)
    with located(entry.place):
        return probability(value, "this")


def _points(table: Cursor, context: Context) -> list[Fraction]:
    return [_probability(point, context) for point in table["at"].several()] if "at" in table else []


def _digits(table: Cursor, context: Context) -> int:
    return table["digits"].integer(1, MAX_SIGNIFICANT_DIGITS) if "digits" in table else context.digits


TABLES = {
    "test_results": Exhibits(_read_results),
    "test_comparisons": Exhibits(_read_comparison),
    "test_plans": Exhibits(_read_plan),
}
