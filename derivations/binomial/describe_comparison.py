"""The comparison of the two lower bounds, as exhibits."""

from derivations.binomial import figures
from derivations.binomial.comparison import Comparison
from derivations.binomial.values import Value
from derivations.binomial.wording import counted, short_fraction, shown
from derivations.exhibits import Exhibit, Paragraph, Section, Table
from symbolic.language.terms import number
from symbolic.text import prose

_TITLES = {"stopped": "stopped test", "clopper_pearson": "Clopper–Pearson"}


def describe_comparison(comparison: Comparison, digits: int) -> Section:
    values = {"a": number(comparison.trials), "g": shown(comparison.confidence)}
    opening = prose(
        "Here `n == a` and `gamma == g`. The coverage of a lower bound is the probability that it is at most "
        "the true probability of success, `R`. The stopped-test bound has the coverage `1 - R^k`, for the "
        "least `k` with `R^k < 1 - gamma`, or 1 if `k > n`. Clopper–Pearson's, with all trials run, is the "
        "probability of more than `r` failures, for the greatest `r` whose bound is above `R`.",
        **values,
    )
    infimum = prose(
        "Each coverage has the infimum `g`, and never attains it. It is approached as `R` rises to any value "
        "that the bound can take, where the coverage jumps up.",
        g=shown(comparison.coverage_infimum),
    )
    exhibits: list[Exhibit] = [Paragraph(opening), Paragraph(infimum), _jumps(comparison, digits)]
    if comparison.trials <= figures.MAX_TEETH:
        exhibits.append(figures.sawtooth(comparison.trials, comparison.confidence))
    if comparison.behaviours:
        exhibits += [_coverages(comparison, digits), _moments(comparison, digits)]
    if comparison.crossovers:
        exhibits.append(_crossovers(comparison))
    return Section(f"The two lower bounds over {counted(comparison.trials, 'trial')}", tuple(exhibits))


def _jumps(comparison: Comparison, digits: int) -> Table:
    rows = tuple(
        (str(index), *(jumps[name].decimal(digits) for name in _TITLES))
        for index, jumps in comparison.jumps.items()
    )
    note = f"These are the highest {len(rows)} of {comparison.trials}." * (len(rows) < comparison.trials)
    return Table(
        prose("The values of `R` at which the coverage jumps"), ("successes", *_TITLES.values()), rows, note
    )


def _coverages(comparison: Comparison, digits: int) -> Table:
    rows = tuple(
        (
            shown(success),
            _TITLES[name],
            behaviour.coverage.decimal(digits),
            short_fraction(behaviour.coverage),
        )
        for success, behaviours in comparison.behaviours.items()
        for name, behaviour in behaviours.items()
    )
    return Table("Coverage", (prose("`R`"), "bound", "coverage", "exactly"), rows)


def _moments(comparison: Comparison, digits: int) -> Table:
    def cell(value: Value | None) -> str:
        return value.decimal(digits) if value else "too many outcomes"

    rows = tuple(
        (shown(success), _TITLES[name], cell(behaviour.mean), cell(behaviour.variance))
        for success, behaviours in comparison.behaviours.items()
        for name, behaviour in behaviours.items()
    )
    return Table("Mean and variance of each lower bound", (prose("`R`"), "bound", "mean", "variance"), rows)


def _crossovers(comparison: Comparison) -> Table:
    rows = tuple(
        (str(failures), prose("`K >= k`", k=number(run)) if run <= comparison.trials - failures else "never")
        for failures, run in comparison.crossovers.items()
    )
    return Table(
        "Where the stopped-test bound overtakes Clopper–Pearson's",
        ("failures", "it is the higher for"),
        rows,
        prose("`K` counts the successes before the first failure. With no failure the bounds are equal."),
    )
