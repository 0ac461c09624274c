"""Verdicts as JSON and as an exit status."""

from collections.abc import Iterable

from derivations.exhibits import SettledClaim
from derivations.study.findings import is_as_expected
from relproof._cli.trace import trace_json
from symbolic.prover.claims import Obstacle, Verdict
from symbolic.text import plain


def verdict_json(verdict: Verdict, is_traced: bool = False) -> dict[str, object]:
    return {
        "verdict": verdict.status,
        "statement": verdict.claim.statement,
        "domain": {name: str(over) for name, over in verdict.claim.domain.items()},
        "witness": dict(verdict.witness) if verdict.status == "refuted" else None,
        "rests_on": verdict.rests_on,
        "failed_step": verdict.failed_step,
        "notes": [plain(note) for note in verdict.notes],
        "argument": ["  " * line.depth + plain(line.text) for line in verdict.argument],
        **_obstacle_json(verdict.obstacle),
        **(trace_json(verdict) if is_traced else {}),
    }


def _obstacle_json(obstacle: Obstacle | None) -> dict[str, object]:
    if obstacle is None:
        return {"obstacle": None}
    return {
        "obstacle": plain(obstacle.text),
        "stuck_at": obstacle.at,
        "out_of_time": obstacle.is_out_of_time,
        "points_held": obstacle.points,
    }


def exit_status(claims: Iterable[SettledClaim]) -> int:
    unexpected = {claim.verdict.status for claim in claims if not is_as_expected(claim)}
    return 1 if unexpected & {"proved", "refuted"} else 3 if unexpected else 0
