"""Every bound on the probability of success that a set of test records allows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Literal, NamedTuple

from flint import arb, ctx

from derivations.binomial import formulas
from derivations.binomial.lindstrom_madden import lindstrom_madden
from derivations.binomial.records import Counts, Record
from derivations.binomial.search import least
from derivations.binomial.truncated import enclose_truncated_upper, has_truncated_upper, truncated_upper
from derivations.binomial.values import ALL, NONE, TableValue, Value
from symbolic.evaluation.digits import sign
from symbolic.language.terms import Term, number
from symbolic.numerics.beta import beta_quantile
from symbolic.numerics.beta_quick import BITS, Level, failure_quantile
from symbolic.numerics.brackets import Bracket
from symbolic.numerics.rounding import Rounding

_BRACKET_BITS = 80
# The levels of the quantiles, by their places in a table's list.
_RISK, _CONFIDENCE, _HALF_RISK, _TWO_SIDED = range(4)
_OPPOSITE = {_RISK: _CONFIDENCE, _CONFIDENCE: _RISK, _HALF_RISK: _TWO_SIDED, _TWO_SIDED: _HALF_RISK}
_COMPARED = {side: (f"stopped_{side}", f"clopper_pearson_{side}") for side in ("lower", "upper")}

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


class Bound(NamedTuple):
    """Rounded `outward`, its decimals stay bounds."""

    method: Method
    value: TableValue

    def on_success(self, digits: int, outward: bool) -> str:
        return self.value.decimal(digits, _rounding(self.method.side == "lower", outward))

    def on_failure(self, digits: int, outward: bool) -> str:
        return self.value.complement().decimal(digits, _rounding(self.method.side == "upper", outward))

    def decimals(self, digits: int, outward: bool) -> tuple[str, str]:
        return self.on_success(digits, outward), self.on_failure(digits, outward)


def _rounding(is_lower: bool, outward: bool) -> Rounding:
    if not outward:
        return "nearest"
    return "down" if is_lower else "up"


Bounds = dict[str, Bound]  # by the keys of METHODS


@dataclass(frozen=True)
class Assessment:
    confidence: Fraction
    records: Sequence[Record]
    bounds: dict[Counts, Bounds]  # units with the same counts have the same bounds
    series: Bounds | None  # None for a single unit


def assess(
    records: Sequence[Record], confidence: Fraction, advance: Callable[[], object] = lambda: None
) -> Assessment:
    """`advance` is called after each unit."""
    bounds: dict[Counts, Bounds] = {}
    with ctx.workprec(BITS):
        table = _Table(confidence)
        for unit in records:
            if unit.counts not in bounds:
                bounds[unit.counts] = table.bounds(*unit.counts)
            advance()
    series = series_bounds(records, confidence) if len(records) > 1 else None
    return Assessment(confidence, records, bounds, series)


def unit_bounds(record: Record, confidence: Fraction) -> Bounds:
    return assess([record], confidence).bounds[record.counts]


def series_bounds(records: Sequence[Record], confidence: Fraction) -> Bounds:
    """Lower bounds on the product of the units' probabilities, by each method that all records allow."""
    values = {}
    runs = [unit.before_failure for unit in records if unit.before_failure is not None]
    if len(runs) == len(records):
        values["stopped_lower"] = Value(formulas.stopped_lower(number(min(runs)), number(confidence)))
    results = [(n, r) for n, r, _ in (unit.counts for unit in records) if n is not None and r is not None]
    if len(results) == len(records) and (approximate := lindstrom_madden(results, confidence)):
        values["lindstrom_madden"] = approximate
    return {key: _bound(key, TableValue(partial(values.__getitem__, key))) for key in values}


def differences(bounds: Bounds) -> dict[str, TableValue]:
    """The stopped-test bound minus Clopper–Pearson's, on each side that has both."""
    return {
        side: bounds[stopped].value.minus(bounds[fixed].value)
        for side, (stopped, fixed) in _COMPARED.items()
        if stopped in bounds and fixed in bounds
    }


class _Table:
    """The bounds at one confidence. Each is a quantile of a beta law, and is worked out once."""

    def __init__(self, confidence: Fraction) -> None:
        self._confidence = confidence
        two_sided = (1 + confidence) / 2
        self._levels = [Level.of(level) for level in (1 - confidence, confidence, 1 - two_sided, two_sided)]
        self._level_texts = [str(number(level.exact)) for level in self._levels]
        # At a fraction p/q, a tail has about q^a or more for its denominator.
        self._few_successes = 8 + 2 * two_sided.denominator.bit_length()
        self._quantile = cache(self._new_quantile)
        self._fixed_size = cache(self._new_fixed_size)

    def bounds(self, trials: int | None, failures: int | None, run: int | None) -> Bounds:
        bounds = {} if trials is None or failures is None else dict(self._fixed_size(trials, failures))
        if run is not None:
            bounds["stopped_lower"] = _bound("stopped_lower", self._quantile(_RISK, run, 1))
        if run is not None and trials is not None:
            upper = ALL if run == trials else self._quantile(_CONFIDENCE, run + 1, 1)
            bounds["stopped_upper"] = _bound("stopped_upper", upper)
            if has_truncated_upper(trials, run, self._confidence):
                bounds["truncated_upper"] = _bound("truncated_upper", self._truncated(trials, run))
        return bounds

    def _new_fixed_size(self, trials: int, failures: int) -> Bounds:
        successes = trials - failures
        values = {
            "clopper_pearson_lower": self._quantile(_RISK, successes, failures + 1),
            "clopper_pearson_upper": self._quantile(_CONFIDENCE, successes + 1, failures),
            "two_sided_lower": self._quantile(_HALF_RISK, successes, failures + 1),
            "two_sided_upper": self._quantile(_TWO_SIDED, successes + 1, failures),
        }
        return {key: _bound(key, value) for key, value in values.items()}

    def _new_quantile(self, index: int, a: int, b: int) -> TableValue:
        """Of the beta law with these shapes. With a shape of 0 the law lies at one end."""
        if not (a and b):
            return ALL if a else NONE
        level, trials = self._levels[index], a + b - 1
        ball: arb | None
        if b == 1:
            ball = (level.ball.log() / a).exp()
        elif b <= a:
            failure = failure_quantile(level, trials, b - 1)
            ball = None if failure is None else 1 - failure
        else:
            ball = failure_quantile(self._levels[_OPPOSITE[index]], trials, a - 1)
        if ball is None:
            ball = beta_quantile(level.exact, a, b, _BRACKET_BITS)
        return TableValue(
            partial(_quantile_value, level.exact, a, b), Bracket.of(ball), self._text(index, a, b)
        )

    def _text(self, index: int, a: int, b: int) -> str:
        """`formulas.quantile` as it is printed, or nothing where the value may be a simple fraction."""
        if a == b or a < self._few_successes:
            return ""
        level = self._level_texts[index]
        return f"({level})^(1/{a})" if b == 1 else f"beta_quantile({level}, {a}, {b})"

    def _truncated(self, trials: int, run: int) -> TableValue:
        def define() -> Value:
            value = truncated_upper(trials, run, self._confidence)
            assert value is not None
            return value

        ball = enclose_truncated_upper(trials, run, self._confidence, _BRACKET_BITS)
        highest = Fraction(run + 1, trials + 1) / self._levels[_RISK].exact
        excess = f"(1 - t^{run + 1})/(1 - t^{trials + 1}) - {self._level_texts[_RISK]}"
        text = f"root({excess}, t, 0, ({highest})^(1/{trials}))" if run else ""
        return TableValue(define, Bracket.of(ball), text)


def _quantile_value(level: Fraction, a: int, b: int) -> Value:
    return Value(formulas.quantile(number(level), number(a), number(b)))


def _bound(key: str, value: TableValue) -> Bound:
    return Bound(METHODS[key], value)


def crossover(trials: int, failures: int, confidence: Fraction) -> int:
    """The least k at which the stopped-test lower bound is above Clopper–Pearson's. It may exceed n - r."""
    gamma = number(confidence)
    fixed = formulas.clopper_pearson_lower(number(trials), number(failures), gamma)
    return least(lambda k: sign(_minus(formulas.stopped_lower(number(k), gamma), fixed)) > 0, 1)


def _minus(left: Term, right: Term) -> Term:
    return number(0) if left is right else left - right
