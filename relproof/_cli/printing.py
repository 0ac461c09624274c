"""Plain output for every command: JSON, warnings and progress. Quick to import."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from symbolic.language.printer import printable

_JSON_WORDS = {None: "null", True: "true", False: "false"}


def print_json(document: object) -> None:
    """Terms and fractions are written as strings, in the language's own syntax."""
    import json
    from json.encoder import encode_basestring_ascii as quoted

    plain = json.JSONEncoder(default=str).encode
    written: dict[tuple[int, str], str] = {}

    # As json.dumps(indent=2), which is slow on a long table. A part that many records share is written once.
    def text_of(value: object, indent: str) -> str:
        if type(value) is str:
            return quoted(value)
        if value is None or type(value) is bool:
            return _JSON_WORDS[value]
        if type(value) is int:
            return str(value)
        if not (isinstance(value, (dict, list, tuple)) and value):
            return plain(value)
        if (key := (id(value), indent)) not in written:
            inner = indent + "  "
            if isinstance(value, dict):
                items = [f"{quoted(str(name))}: {text_of(item, inner)}" for name, item in value.items()]
            else:
                items = [text_of(item, inner) for item in value]
            opening, closing = "{}" if isinstance(value, dict) else "[]"
            written[key] = f"{opening}{inner}{f',{inner}'.join(items)}{indent}{closing}"
        return written[key]

    print(text_of(document, "\n"))


def warn(text: str) -> None:
    print(f"relproof: warning: {printable(text)}", file=sys.stderr)


@contextmanager
def progress(total: int, unit: str) -> Iterator[Callable[..., object]]:
    """Give `advance(n=1)`. The bar appears on a terminal only, and only once a run proves long."""
    if not sys.stderr.isatty():
        yield lambda count=1: None
        return
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # no thread of its own, since the work may fork
    with tqdm(total=total, unit=f" {unit}", delay=0.5, leave=False, miniters=1) as bar:
        yield bar.update
