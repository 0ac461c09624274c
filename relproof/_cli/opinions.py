"""Second opinions as JSON, as a count and as a warning."""

from collections import Counter
from collections.abc import Sequence

from relproof._cli.printing import warn
from symbolic.cross_check.opinion import ADVICE, ALARM, CrossChecked, Opinion
from symbolic.text import plain


def opinion_json(opinion: Opinion | None) -> dict[str, object]:
    if opinion is None:
        return {}
    details = {
        "reason": opinion.reason or None,
        "points": [
            {"at": dict(found.point), "ours": found.ours, "mpmath": found.mpmath, "agrees": found.agrees}
            for found in opinion.comparisons
        ],
        "sympy": opinion.sympy_form,
        "sympy_agrees": opinion.sympy_agrees,
    }
    return {"cross_check": opinion.outcome, "second_opinion": details}


def opinions_json(results: Sequence[CrossChecked]) -> dict[str, object]:
    """The worst outcome, and each result's own."""
    outcomes = {result.opinion.outcome for result in results}
    return {
        "cross_check": next(worst for worst in ("disagrees", "no opinion", "agrees") if worst in outcomes),
        "cross_checked": [{"name": plain(name), **opinion_json(opinion)} for name, opinion in results],
    }


def opinions_tally(results: Sequence[CrossChecked]) -> str:
    counts = Counter(result.opinion.outcome for result in results)
    return (
        f"Cross-check: mpmath agrees on {counts['agrees']}, disagrees on {counts['disagrees']} "
        f"and has no opinion on {counts['no opinion']}."
    )


def sound_alarms(results: Sequence[CrossChecked]) -> bool:
    """Whether there is a disagreement. Each goes to standard error, so that no pipe can hide it."""
    disputed = [result for result in results if result.opinion.outcome == "disagrees"]
    for result in disputed:
        found = result.opinion.comparisons[0]
        point = ", ".join(f"{name} = {value}" for name, value in found.point.items())
        place = f"{plain(result.name)}, at {point}" if point else plain(result.name)
        warn(f"{ALARM} on {place}. Ours: {found.ours}. mpmath: {found.mpmath}. {ADVICE}")
    return bool(disputed)
