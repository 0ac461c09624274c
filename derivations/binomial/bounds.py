"""Every bound on the probability of success that a set of test records allows."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from derivations.binomial import formulas
from derivations.binomial.records import Record
from derivations.binomial.search import least
from derivations.binomial.truncated import truncated_upper
from derivations.binomial.values import Value
from symbolic.language.terms import Term, number
from symbolic.numerics.digits import sign
from symbolic.numerics.rounding import Rounding

FIXED_SIZE, EITHER_PLAN = "fixed-size tests only", "stopped or fixed-size tests"


@dataclass(frozen=True)
class Method:
    title: str
    side: Literal["lower", "upper"]
    valid_for: str
    is_approximate: bool = False


METHODS = {
    "clopper_pearson_lower": Method("Clopper–Pearson", "lower", FIXED_SIZE),
    "clopper_pearson_upper": Method("Clopper–Pearson", "upper", FIXED_SIZE),
    "two_sided_lower": Method("Clopper–Pearson, two-sided", "lower", FIXED_SIZE),
    "two_sided_upper": Method("Clopper–Pearson, two-sided", "upper", FIXED_SIZE),
    "stopped_lower": Method("stopped test", "lower", EITHER_PLAN),
    "stopped_upper": Method("stopped test", "upper", EITHER_PLAN),
    "truncated_upper": Method("stopped test, truncated law", "upper", EITHER_PLAN),
    "lindstrom_madden": Method("Lindstrom–Madden (approximate)", "lower", FIXED_SIZE, is_approximate=True),
}


@dataclass(frozen=True)
class Bound:
    method: Method
    value: Value

    def decimals(self, digits: int, outward: bool) -> tuple[str, str]:
        """The bound on success, and the opposite bound on failure. Rounded `outward`, they stay bounds."""
        directions: tuple[Rounding, Rounding] = (
            ("down", "up") if self.method.side == "lower" else ("up", "down")
        )
        on_success, on_failure = directions if outward else ("nearest", "nearest")
        return self.value.decimal(digits, on_success), self.value.complement().decimal(digits, on_failure)


Bounds = dict[str, Bound]  # by the keys of METHODS


@dataclass(frozen=True)
class Assessment:
    confidence: Fraction
    units: tuple[tuple[Record, Bounds], ...]
    series: Bounds | None  # None for a single unit


def assess(records: Sequence[Record], confidence: Fraction) -> Assessment:
    units = tuple((unit, unit_bounds(unit, confidence)) for unit in records)
    return Assessment(confidence, units, series_bounds(records, confidence) if len(records) > 1 else None)


def unit_bounds(record: Record, confidence: Fraction) -> Bounds:
    gamma, values = number(confidence), dict[str, Value]()
    trials, failures, run = record.trials, record.failures, record.before_failure
    if trials is not None and failures is not None:
        n, r = number(trials), number(failures)
        for name, level in (("clopper_pearson", gamma), ("two_sided", (1 + gamma) / 2)):
            values[f"{name}_lower"] = Value.of(formulas.clopper_pearson_lower(n, r, level))
            values[f"{name}_upper"] = Value.of(formulas.clopper_pearson_upper(n, r, level))
    if run is not None:
        values["stopped_lower"] = Value.of(formulas.stopped_lower(number(run), gamma))
    if run is not None and trials is not None:
        values["stopped_upper"] = Value.of(formulas.stopped_upper(number(trials), number(run), gamma))
        if truncated := truncated_upper(trials, run, confidence):
            values["truncated_upper"] = truncated
    return _labelled(values)


def series_bounds(records: Sequence[Record], confidence: Fraction) -> Bounds:
    """Lower bounds on the product of the units' probabilities, by each method that all records allow."""
    gamma, values = number(confidence), dict[str, Value]()
    runs = [unit.before_failure for unit in records if unit.before_failure is not None]
    if len(runs) == len(records):
        values["stopped_lower"] = Value.of(formulas.stopped_lower(number(min(runs)), gamma))
    results = [
        (number(unit.trials), number(unit.failures))
        for unit in records
        if unit.trials is not None and unit.failures is not None
    ]
    if len(results) == len(records):
        values["lindstrom_madden"] = Value.of(formulas.lindstrom_madden(results, gamma))
    return _labelled(values)


def differences(bounds: Bounds) -> dict[str, Value]:
    """The stopped-test bound minus Clopper–Pearson's, on each side that has both."""
    pairs = {
        side: (bounds.get(f"stopped_{side}"), bounds.get(f"clopper_pearson_{side}"))
        for side in ("lower", "upper")
    }
    return {
        side: Value(_minus(stopped.value.formula, fixed.value.formula))
        for side, (stopped, fixed) in pairs.items()
        if stopped and fixed
    }


def crossover(trials: int, failures: int, confidence: Fraction) -> int:
    """The least k at which the stopped-test lower bound is above Clopper–Pearson's. It may exceed n - r."""
    gamma = number(confidence)
    fixed = formulas.clopper_pearson_lower(number(trials), number(failures), gamma)
    return least(lambda k: sign(_minus(formulas.stopped_lower(number(k), gamma), fixed)) > 0, 1)


def _minus(left: Term, right: Term) -> Term:
    return number(0) if left is right else left - right


def _labelled(values: dict[str, Value]) -> Bounds:
    return {key: Bound(METHODS[key], value) for key, value in values.items()}
