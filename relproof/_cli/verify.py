"""Re-check certificates, and print the statement that each one establishes.

A folder stands for the certificates in it. Without --in, this needs no third-party package.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from relproof._cli.printing import print_json, progress
from symbolic.errors import InputError

if TYPE_CHECKING:
    from derivations.study.comparison import Agreement
    from symbolic.checker.verified import Verified
    from symbolic.errors import RelproofError

EXAMPLE = """
relproof verify out/certificates/*.json
relproof verify out/certificates --in study.toml
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "certificates", nargs="+", metavar="CERTIFICATE", help="a JSON file, or a folder of them"
    )
    parser.add_argument(
        "--in",
        dest="studies",
        action="append",
        default=[],
        metavar="STUDY",
        help="reject a certificate whose definitions or claim are not those of this study, "
        "paper of the audit or model file; may be repeated",
    )
    parser.add_argument(
        "--effort", type=float, default=1, metavar="N", help="allow each check N times the usual work"
    )


def run(arguments: Namespace) -> int:
    from relproof._certificates import verified
    from symbolic.checker.errors import Rejected
    from symbolic.checker.files import read_certificate
    from symbolic.checker.verified import report

    paths = dict.fromkeys(path for name in arguments.certificates for path in _files(name))
    results: dict[Path, Verified | RelproofError] = {}
    agreements: dict[Path, Agreement] = {}
    compare = _comparison(arguments)
    with progress(len(paths), "certificates") as advance:
        for path in paths:
            try:
                document = read_certificate(path, arguments.effort)
                found = verified(document, arguments.effort)
                if compare is not None:
                    agreements[path] = compare(document)
                    found = found._replace(notes=(*found.notes, agreements[path].note))
                results[path] = found
            except Rejected as rejection:
                results[path] = rejection.with_traceback(None)
            advance()

    rejected = sum(isinstance(result, Rejected) for result in results.values())
    if arguments.json:
        entries = [_json(path, result, agreements.get(path)) for path, result in results.items()]
        print_json({"accepted": not rejected, "certificates": entries})
    else:
        for path, result in results.items():
            print(report(path, result))
        if len(results) > 1:
            print(f"{len(results) - rejected} accepted, {rejected} rejected.")
    return 1 if rejected else 0


def _comparison(arguments: Namespace) -> Callable[[Any], Agreement] | None:
    if not arguments.studies:
        return None
    from derivations.study.comparison import compare
    from relproof._readers.study.sources import read_source

    return partial(compare, sources=list(map(read_source, arguments.studies)), effort=arguments.effort)


def _files(name: str) -> list[Path]:
    path = Path(name)
    if path.is_dir():
        found = sorted(path.glob("*.json")) or sorted(path.glob("certificates/*.json"))
    elif "*" in path.name and not path.exists():  # Windows shells leave the pattern to the program
        found = sorted(path.parent.glob(path.name.replace("**", "*")))
    else:
        return [path]
    if not found:
        raise InputError("there are no certificates here", name)
    return found


def _json(path: Path, result: Verified | RelproofError, agreement: Agreement | None) -> dict[str, object]:
    if isinstance(result, Exception):
        return {"file": path, "accepted": False, "cause": str(result)}
    return {
        "file": path,
        "accepted": True,
        "id": result.id,
        "verdict": result.verdict,
        "statement": result.statement,
        "domain": {name: str(over) for name, over in result.domain.items()},
        "witness": dict(result.witness) if result.verdict == "refuted" else None,
        "definitions": {str(call): formula for call, formula in result.definitions},
        "confirmed": result.confirmed,
        "rests_on": result.rests_on,
        "notes": result.notes,
        "study": None if agreement is None else agreement.title,
        "claim": None if agreement is None else agreement.claim,
    }
