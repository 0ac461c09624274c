"""What `--trace` adds to a command's output: the search's attempts, and the statistics of each method."""

from collections import Counter
from collections.abc import Iterator, Sequence

from relproof._plain_tables import table_lines
from symbolic.language.printer import printable
from symbolic.prover.claims import Verdict
from symbolic.prover.effort import Attempt, Statistics
from symbolic.text import counted

_MOST_ATTEMPTS, _LONGEST_GOAL = 60, 70


def trace_json(verdict: Verdict) -> dict[str, object]:
    return {
        "work": verdict.effort.work,
        "trace": [attempt._asdict() for attempt in verdict.effort.trace],
        "statistics": statistics_json([verdict]),
    }


def statistics_json(verdicts: Sequence[Verdict]) -> list[dict[str, object]]:
    return [
        {"method": row.name, "tried": row.tried, "succeeded": row.succeeded, "work": row.work}
        for row in _totals(verdicts)
    ]


def print_trace(verdicts: Sequence[Verdict]) -> None:
    for verdict in verdicts:
        print(f"\nTrace of {printable(verdict.claim.id)}, in {verdict.effort.work:,} units of work:")
        for line in _attempt_lines(verdict.effort.trace):
            print(f"  {line}")
    rows = [(row.name, f"{row.tried:,}", f"{row.succeeded:,}", f"{row.work:,}") for row in _totals(verdicts)]
    print("\nStatistics:")
    for line in table_lines(("method", "tried", "succeeded", "own work"), rows):
        print(f"  {line}")


def _attempt_lines(trace: Sequence[Attempt]) -> Iterator[str]:
    """Of a long trace, those that took the most work. An attempt takes no less than those within it."""
    by_work = sorted(range(len(trace)), key=lambda index: -trace[index].work)
    shown = [trace[index] for index in sorted(by_work[:_MOST_ATTEMPTS])]
    rows = [("  " * a.depth + a.method, a.outcome, f"{a.work:,}", _clipped(str(a.goal))) for a in shown]
    yield from table_lines(("method", "outcome", "work", "goal"), rows)
    if len(shown) < len(trace):
        yield f"and {counted(len(trace) - len(shown), 'smaller attempt')}, which --json lists"


def _clipped(goal: str) -> str:
    return goal if len(goal) <= _LONGEST_GOAL else f"{goal[: _LONGEST_GOAL - 1]}…"


def _totals(verdicts: Sequence[Verdict]) -> list[Statistics]:
    tried, succeeded, work = Counter[str](), Counter[str](), Counter[str]()
    for row in (row for verdict in verdicts for row in verdict.effort.methods):
        tried[row.name] += row.tried
        succeeded[row.name] += row.succeeded
        work[row.name] += row.work
    return [Statistics(name, tried[name], succeeded[name], total) for name, total in work.most_common()]
