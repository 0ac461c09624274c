"""Confidence bounds, put to mpmath and SymPy for a second opinion."""

from itertools import islice

from derivations.binomial.bounds import Assessment
from symbolic.cross_check.asking import opinions
from symbolic.cross_check.opinion import CrossChecked, ValueQuestion

MOST_RESULTS = 20  # distinct counts of units, since a table may have a hundred thousand


def cross_checked_bounds(assessment: Assessment, digits: int, timeout: float) -> list[CrossChecked]:
    """Each bound on success, as it is printed: rounded outward."""
    groups = {"the series": assessment.series or {}}
    for counts, bounds in islice(assessment.bounds.items(), MOST_RESULTS):
        known = (f"{name} = {count}" for name, count in zip("nrk", counts, strict=True) if count is not None)
        groups[", ".join(known)] = bounds
    questions = {
        f"{key} for {group}": ValueQuestion(
            bound.value.formula,
            decimal=bound.on_success(digits, outward=True),
            digits=digits,
            rounding="down" if bound.method.side == "lower" else "up",
        )
        for group, bounds in groups.items()
        for key, bound in bounds.items()
    }
    return list(map(CrossChecked, questions, opinions(list(questions.values()), timeout)))
