"""The `[[survivability]]` entries of a study."""

from collections.abc import Callable
from functools import partial

from derivations.exhibits import Exhibit
from derivations.structures.system import System
from derivations.survivability.describe import DEFAULT_HITS, MAX_HITS, describe
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from relproof._readers.study.topics import Exhibits


def read_survivability(entry: Cursor, context: Context) -> Callable[[], Exhibit]:
    entry.only("systems", "hits", "working")
    systems = [context.model(name, System) for name in entry["systems"].several()]
    if not systems:
        raise entry["systems"].error("no system is named")
    last_hit = entry["hits"].integer(1, MAX_HITS) if "hits" in entry else DEFAULT_HITS
    return partial(
        describe, systems, last_hit, context.digits, entry.is_set("working", default=len(systems) == 1)
    )


TABLES = {"survivability": Exhibits(read_survivability)}
