"""Certificates of format 1, which did not have to show that their ranges are defined."""

from collections.abc import Mapping
from typing import Any

from flint import ctx

from symbolic import work
from symbolic.checker.certificate import UNITS
from symbolic.checker.statements import Entry, read_statement
from symbolic.errors import RelproofError
from symbolic.prover.case import prove_ranges
from symbolic.prover.claims import DEFAULT_TIMEOUT
from symbolic.prover.effort import Meter, OutOfTime
from symbolic.prover.engine import Engine
from symbolic.prover.points import WORKING_BITS
from symbolic.prover.repertoire import METHODS
from symbolic.prover.search import Search, Stuck


def with_proofs_of_ranges(document: Mapping[str, Any]) -> Mapping[str, Any] | None:
    """The same certificate with those proofs added, for the checker to judge. None if there are none."""
    search = Search(Engine(METHODS).establish, Meter(DEFAULT_TIMEOUT, False))

    def completed(entry: Entry) -> Entry:
        if entry["verdict"] != "proved":
            return entry
        return {**entry, "ranges": prove_ranges(read_statement(entry), search)}

    try:
        with ctx.workprec(WORKING_BITS), work.metered(work.Meter(UNITS, DEFAULT_TIMEOUT)):
            return {**completed(document), "lemmas": list(map(completed, document["lemmas"]))}
    except (Stuck, OutOfTime, work.OverBudget, RelproofError, LookupError, TypeError):
        return None
