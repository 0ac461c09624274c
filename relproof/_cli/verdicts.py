"""Verdicts as JSON, as a file and as an exit status."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from derivations.exhibits import Certification, SettledClaim
from derivations.study.findings import is_as_expected
from relproof._certificates import certificate_text
from relproof._cli.printing import warn
from relproof._cli.trace import trace_json
from relproof._writing import write_file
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


def certification_json(entry: Certification | None) -> dict[str, object]:
    if entry is None:
        return {"certified": False, "rests_on": [], "obstacle": "No certificate was sought."}
    return {
        "certified": entry.is_certified,
        "rests_on": entry.rests_on,
        "obstacle": plain(entry.obstacle) or None,
    }


def save_certificate(certificate: Mapping[str, object] | None, path: str) -> None:
    if certificate is not None:
        write_file(path, certificate_text(certificate))
    elif Path(path).is_file():
        warn(f"there is no certificate to write, and {path} is from an earlier run")
    else:
        warn("there is no certificate to write")


def exit_status(claims: Iterable[SettledClaim]) -> int:
    unexpected = {claim.verdict.status for claim in claims if not is_as_expected(claim)}
    return 1 if unexpected & {"proved", "refuted"} else 3 if unexpected else 0
