"""Verdicts as JSON and as an exit status."""

from collections.abc import Iterable

from derivations.exhibits import SettledClaim
from derivations.study.findings import is_as_expected
from symbolic.prover.claims import Verdict
from symbolic.text import plain


def verdict_json(verdict: Verdict) -> dict[str, object]:
    return {
        "verdict": verdict.status,
        "statement": verdict.claim.statement,
        "domain": {name: str(over) for name, over in verdict.claim.domain.items()},
        "witness": dict(verdict.witness) if verdict.status == "refuted" else None,
        "rests_on": verdict.rests_on,
        "failed_step": verdict.failed_step,
        "notes": [plain(note) for note in verdict.notes],
        "argument": ["  " * line.depth + plain(line.text) for line in verdict.argument],
    }


def exit_status(claims: Iterable[SettledClaim]) -> int:
    unexpected = {claim.verdict.status for claim in claims if not is_as_expected(claim)}
    return 1 if unexpected & {"proved", "refuted"} else 3 if unexpected else 0
