"""Test results and their bounds, as exhibits."""

from collections.abc import Iterator

from derivations.binomial import figures
from derivations.binomial.bounds import METHODS, Assessment, Bounds, differences
from derivations.binomial.records import Record
from derivations.binomial.wording import counted, shown
from derivations.exhibits import Exhibit, Paragraph, Section, Table
from symbolic.text import Text, prose

CHOICE_WARNING = (
    "Choose the bound before the test. Picking the better one after seeing the data voids the confidence."
)
_ROUNDED_OUTWARD = (
    "Lower bounds are rounded down and upper bounds up, so each printed figure is still a bound."
)
_NO_TRUNCATED = "The truncated law gives an upper bound only where `(K + 1)/(n + 1) < 1 - gamma`."
_NO_LINDSTROM_MADDEN = (
    "The Lindstrom–Madden bound for the units in series is too close to 0 for its exponent to be written."
)
_HEADINGS = {
    "lower": ("success at least", "failure at most"),
    "upper": ("success at most", "failure at least"),
}
_UNIT_TABLES = {
    "Lower bounds on each unit's probability of success": ("clopper_pearson_lower", "stopped_lower"),
    "Upper bounds on each unit's probability of success": (
        "clopper_pearson_upper",
        "stopped_upper",
        "truncated_upper",
    ),
    "Two-sided intervals for each unit's probability of success": ("two_sided_lower", "two_sided_upper"),
}


def describe_assessment(assessment: Assessment, digits: int, outward: bool = False) -> Section:
    opening = prose(
        "The confidence is `g`. Bounds are one-sided unless marked.", g=shown(assessment.confidence)
    )
    body = _one_unit if assessment.series is None else _several_units
    exhibits = [Paragraph(opening), *body(assessment, digits, outward)]
    if outward:
        exhibits.append(Paragraph(_ROUNDED_OUTWARD))
    if any(differences(bounds) for bounds in assessment.bounds.values()):
        exhibits.append(Paragraph(CHOICE_WARNING, is_warning=True))
    return Section("Confidence bounds from test results", tuple(exhibits))


def _one_unit(assessment: Assessment, digits: int, outward: bool) -> Iterator[Exhibit]:
    (unit,) = assessment.records
    bounds = assessment.bounds[unit.counts]
    yield Paragraph(_what_was_seen(unit))
    for side in _HEADINGS:
        if of_side := {key: bound for key, bound in bounds.items() if bound.method.side == side}:
            lacks_truncated = "stopped_upper" in of_side and "truncated_upper" not in of_side
            note = prose(_NO_TRUNCATED) if lacks_truncated else ""
            yield _by_method(f"{side.capitalize()} bounds", of_side, side, digits, outward, note)
    if gaps := tuple((side, gap.decimal(digits)) for side, gap in differences(bounds).items()):
        yield Table(
            "The stopped-test bound on success minus Clopper–Pearson's", ("bound", "difference"), gaps
        )
    if unit.trials and unit.failures and unit.failures < unit.trials:
        yield figures.side_by_side(unit.trials, unit.failures, assessment.confidence)


def _what_was_seen(unit: Record) -> str:
    name = f"{unit.name}: " if unit.name else ""
    run = f"{counted(unit.before_failure or 0, 'success', 'successes')} before the first failure"
    if unit.trials is None:
        return f"{name}{run}. An upper bound needs the number of trials that were planned."
    if unit.failures is None:
        return (
            f"{name}{run}, of at most {counted(unit.trials, 'trial')}. "
            "Clopper–Pearson does not hold for a test that stopped there."
        )
    seen = f"{name}{counted(unit.failures, 'failure')} in {counted(unit.trials, 'trial')}"
    if unit.before_failure is None:
        return f"{seen}. The stopped-test bounds need the number of successes before the first failure."
    if not unit.trials:
        return f"{seen}, so nothing is known."
    return f"{seen}, with {run}." if unit.failures else f"{seen}."


def _several_units(assessment: Assessment, digits: int, outward: bool) -> Iterator[Exhibit]:
    cells = {counts: ["" if n is None else str(n) for n in counts] for counts in assessment.bounds}
    counts = tuple((unit.name, *cells[unit.counts]) for unit in assessment.records)
    yield Table("Test records", ("unit", "trials", "failures", "successes before the first failure"), counts)
    for caption, keys in _UNIT_TABLES.items():
        if present := [key for key in keys if any(key in bounds for bounds in assessment.bounds.values())]:
            yield _by_unit(caption, assessment, present, digits, outward)
    if assessment.series:
        note = prose("The stopped-test bound is `(1 - gamma)^(1/K)` for the least `K` of any unit.")
        caption = f"Lower bounds for the {len(counts):,} units in series"
        yield _by_method(
            caption,
            assessment.series,
            "lower",
            digits,
            outward,
            note if "stopped_lower" in assessment.series else "",
        )
    has_all_failures = all(failures is not None for _, failures, _ in assessment.bounds)
    if has_all_failures and "lindstrom_madden" not in (assessment.series or {}):
        yield Paragraph(_NO_LINDSTROM_MADDEN)
    elif not assessment.series:
        yield Paragraph(
            "There is no bound for the units in series: that needs every unit's successes before its first "
            "failure, or every unit's number of failures.",
            is_warning=True,
        )
    yield figures.stopped_chart()


def _by_method(caption: str, bounds: Bounds, side: str, digits: int, outward: bool, note: Text) -> Table:
    rows = tuple(
        (bound.method.title, *bound.decimals(digits, outward), bound.method.valid_for)
        for bound in bounds.values()
    )
    return Table(caption, ("method", *_HEADINGS[side], "valid for"), rows, note)


def _by_unit(caption: str, assessment: Assessment, keys: list[str], digits: int, outward: bool) -> Table:
    methods = [METHODS[key] for key in keys]
    is_interval = len({method.side for method in methods}) > 1
    side = methods[0].side
    has_difference = not is_interval and any(differences(bounds) for bounds in assessment.bounds.values())

    def cells(bounds: Bounds) -> list[str]:
        found = [bounds[key].on_success(digits, outward) if key in bounds else "" for key in keys]
        if has_difference:
            difference = differences(bounds).get(side)
            found.append(difference.decimal(digits) if difference else "")
        return found

    rows = {counts: cells(bounds) for counts, bounds in assessment.bounds.items()}
    titles = [method.side if is_interval else method.title for method in methods]
    if has_difference:
        titles.append("stopped minus Clopper–Pearson")
    notes = dict.fromkeys(
        f"{method.title[0].upper()}{method.title[1:]}: {method.valid_for}." for method in methods
    )
    return Table(
        caption,
        ("unit", *titles),
        tuple((unit.name, *rows[unit.counts]) for unit in assessment.records),
        " ".join(notes),
    )
