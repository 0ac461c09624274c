"""The one reader of certificate files."""

import json
import os
from collections import Counter

from symbolic.errors import InputError

MAX_BYTES = 16 << 20
_WHAT_IT_IS = "A certificate is a file that 'relproof check -o' or 'relproof prove --certificate' wrote."


def read_certificate(path: str | os.PathLike[str], effort: float = 1) -> object:
    """The file's JSON, for the checker to judge."""
    name = os.fspath(path)
    content = _read_bytes(name, int(MAX_BYTES * min(effort, 64)) if effort > 1 else MAX_BYTES)
    try:
        text = content.decode(json.detect_encoding(content))
        # Old DOS editors end a file with Ctrl-Z.
        text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
        return json.loads(text, object_pairs_hook=_without_repeats)
    except UnicodeDecodeError:
        raise InputError("this is not a text file in UTF-8 or UTF-16", name, _WHAT_IT_IS) from None
    except json.JSONDecodeError as error:
        cause = f"not valid JSON: {error.msg.lower()}"
        raise InputError(cause, f"{name}, line {error.lineno}", _WHAT_IT_IS) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", name) from None
    except ValueError as error:
        raise InputError(str(error), name) from None


def _read_bytes(name: str, limit: int) -> bytes:
    try:
        with open(name, "rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError("there is no such file", name) from None
    except (OSError, ValueError) as error:
        raise InputError(f"the file cannot be read ({getattr(error, 'strerror', error)})", name) from None
    if len(content) > limit:
        mend = "If you trust its source, allow more with --effort."
        raise InputError(f"a certificate may hold at most {limit >> 20} MiB", name, mend)
    return content


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """With a key given twice, a person could read one statement while the checker reads another."""
    table = dict(pairs)
    if len(table) < len(pairs):
        repeated = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ValueError(f"the key {repeated[:100]!r} is given twice")
    return table
