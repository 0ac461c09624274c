"""Certificates as files."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from relproof._readers.text import FilePath, read_text
from symbolic.checker.certificate import FORMAT
from symbolic.errors import InputError

CERTIFICATES = "certificates"
_LONGEST_NAME = 60


def read_certificate(path: FilePath) -> object:
    """The file's JSON, for the checker to judge."""
    text = read_text(path)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        mend = "A certificate is a file that 'relproof check -o' or 'relproof prove --certificate' wrote."
        raise InputError(
            f"not valid JSON: {error.msg.lower()}", f"{path}, line {error.lineno}", mend
        ) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", str(path)) from None
    except ValueError as error:
        raise InputError(str(error), str(path)) from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """With a key given twice, a person could read one statement while the checker reads another."""
    table = dict(pairs)
    if len(table) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the key {repeated!r} is given twice")
    return table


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
