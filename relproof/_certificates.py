"""Certificates as files."""

import json
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from symbolic.checker.certificate import FORMAT, verify
from symbolic.checker.domains import RangeNotShown
from symbolic.checker.verified import Verified

CERTIFICATES = "certificates"
_LONGEST_NAME = 60
_SECONDS_TO_MIGRATE = 10


def verified(document: object, effort: float = 1) -> Verified:
    """The checker's word on a certificate of any format. It raises `Rejected` unless that stands."""
    try:
        return verify(document, effort)
    except RangeNotShown:
        if (migrated := _migrated(document)) is None:
            raise
    return verify(migrated, effort)


def _migrated(document: object) -> object:
    """Format 1 had no place for the proofs that ranges are defined, so the prover is asked for them."""
    from symbolic import workers

    if isinstance(document, Mapping) and document["version"] == 1:
        with suppress(workers.Stopped, ImportError, RecursionError):
            job = workers.Call("symbolic.prover.migration", "with_proofs_of_ranges", dict(document))
            return workers.run(job, _SECONDS_TO_MIGRATE)
    return None


def certificate_text(certificate: Mapping[str, object]) -> str:
    return json.dumps(certificate, indent=1) + "\n"


def certificate_names(ids: Iterable[str]) -> dict[str, str]:
    """A path inside the folder for each claim, whatever its id holds, and distinct on any file system."""
    names: dict[str, str] = {}
    taken: set[str] = set()
    for id in ids:
        name = stem = re.sub(r"[^\w.-]", "_", id).lstrip(".-")[:_LONGEST_NAME] or "claim"
        if re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)", stem):  # devices, on Windows
            name = stem = f"_{stem}"
        copies = 1
        while name.casefold() in taken:
            copies += 1
            name = f"{stem}-{copies}"
        taken.add(name.casefold())
        names[id] = f"{CERTIFICATES}/{name}.json"
    return names


def remove_certificate(path: Path) -> None:
    """Remove a certificate that a new run has not renewed. Any other file is the user's own, and stays."""
    with suppress(OSError, ValueError, RecursionError):
        document = json.loads(path.read_bytes()) if path.is_file() else None
        if isinstance(document, dict) and document.get("format") == FORMAT:
            path.unlink()
