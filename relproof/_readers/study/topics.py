"""How a topic adds its own tables to the study file."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from derivations.exhibits import Exhibit
    from relproof._readers.study.context import Context
    from relproof._readers.study.cursor import Cursor

# A key of the study file, and the module of this package whose `TABLES` reads it.
# Models are read in this order, so each kind may refer to those before it.
TOPIC_KEYS = {
    "systems": "structures",
    "survivability": "survivability",
    "layers": "wear",
    "layer_designs": "wear",
    "protections": "protection",
    "safety_functions": "protection",
    "test_results": "binomial",
    "test_comparisons": "binomial",
    "test_plans": "binomial",
}


class Models(NamedTuple):
    """Named models, written `[key.NAME]`.

    `read(name, entry, context)` gives the model. `show(model, options, context)` checks the options
    of a `[[show]]` entry, and returns what will describe the model once the whole file has been read.
    """

    read: Callable[[str, Cursor, Context], Any]
    show: Callable[[Any, Cursor, Context], Callable[[], Exhibit]]


class Exhibits(NamedTuple):
    """Entries written `[[key]]`, which appear in the report where they stand in the file."""

    read: Callable[[Cursor, Context], Callable[[], Exhibit]]


def reader_of(key: str) -> Models | Exhibits:
    reader: Models | Exhibits = import_module(f"{__package__}.{TOPIC_KEYS[key]}").TABLES[key]
    return reader
