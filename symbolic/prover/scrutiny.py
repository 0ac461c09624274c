"""All that is tried against a claim, in small steps that take turns with the search for its proof."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress

from symbolic.checker.errors import Rejected
from symbolic.checker.logic import normal
from symbolic.language.parser import parse
from symbolic.language.terms import TRUE, Term
from symbolic.prover import narration, remarks
from symbolic.prover.case import Case
from symbolic.prover.claims import Verdict
from symbolic.prover.search import OutOfWork, Search, Stuck
from symbolic.prover.witnesses import Hunt, Lead, Witness
from symbolic.text import Text

_HUNT, _FIRST_VALUES = "the hunt for a counterexample", "the first integers"
_QUICK, _THOROUGH = 1, 8  # the effort of a hunt
_MAX_FALSE_LEADS = 4
_WORK_FOR_A_DOUBTFUL_LEAD, _WORK_FOR_FIRST_VALUES = 1000, 500


class Refuted(Exception):
    """Ends the search for a proof, wherever it is."""

    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


class Scrutiny:
    def __init__(self, case: Case, hints: Sequence[Term], new_search: Callable[[], Search]) -> None:
        self._case, self._new_search = case, new_search
        self._meter = new_search().meter
        self._parts = case.claim.steps or (case.claim.statement,)
        self._suggested = [{a.args[0].name: a.args[1] for a in h.args} for h in hints if h.op == "at"]
        self._steps: Iterator[None] = iter(())
        self._hunts: dict[int, Hunt] = {}
        self._index = 0
        self._is_done_with_first_values = False
        # What has been found, short of a refutation:
        self.suspect: Witness | None = None  # where the claim seems to fail
        self.undefined: Text | None = None
        self.first_values: Text | None = None

    @property
    def points_held(self) -> int:
        """At how many points the part in hand was seen to hold."""
        hunt = self._hunts.get(self._index)
        return len(hunt.held) if hunt else 0

    def turn_to(self, index: int) -> None:
        """The parts before this one are proved. Look at its plainest points at once."""
        self._index = index
        self._steps = self._in_order(index)
        self._run(self._follow(index, self._hunt(index).glance(self._suggested)), math.inf)

    def advance(self, work: float = math.inf) -> bool:
        """Go on for about this much work, and return whether anything is left to try."""
        return self._run(self._steps, work)

    def _run(self, steps: Iterator[None], work: float) -> bool:
        end = self._meter.work + work
        with self._meter.attempt(_HUNT, self._parts[self._index]) as attempt:
            try:
                is_unfinished = any(self._meter.work >= end for _ in steps)
            except Refuted:
                attempt.outcome = "succeeded"
                raise
            attempt.outcome = "interrupted" if is_unfinished else "failed"
        return is_unfinished

    def _in_order(self, index: int) -> Iterator[None]:
        later = range(index + 1, len(self._parts))
        yield from self._follow(index, self._hunt(index).leads(_QUICK))
        yield from self._look_where_undefined()
        for other in later:
            yield from self._follow(other, self._hunt(other).glance(self._suggested))
        with suppress(OutOfWork):
            self._prove_first_values(_WORK_FOR_FIRST_VALUES)
        for other in (index, *later):
            yield from self._follow(other, self._hunt(other).leads(_THOROUGH))
        work = _WORK_FOR_FIRST_VALUES
        while not self._is_done_with_first_values:
            work *= 3
            yield
            with suppress(OutOfWork):
                self._prove_first_values(work)

    def _hunt(self, index: int) -> Hunt:
        if index not in self._hunts:
            part, p = self._case.expanded(self._parts[index]), self._case.begin_proof(self._new_search())
            self._hunts[index] = Hunt(p, part, self._case.statement.defined)
        return self._hunts[index]

    def _follow(self, index: int, leads: Iterator[Lead | None]) -> Iterator[None]:
        false_leads = 0
        for lead in leads:
            if lead is not None:
                with suppress(Stuck, Rejected, OutOfWork):
                    raise Refuted(self._refutation(index, lead))
                if lead.is_sure and self.suspect is None:
                    self.suspect = lead.witness
                if (false_leads := false_leads + 1) == _MAX_FALSE_LEADS:
                    return
            yield

    def _refutation(self, index: int, lead: Lead) -> Verdict:
        claim, search = self._case.claim, self._new_search()
        if not lead.is_sure:
            search.work_left = _WORK_FOR_A_DOUBTFUL_LEAD
        p, document = self._case.refutation(lead.witness, search)
        part = normal(self._case.expanded(self._parts[index]))
        notes = remarks.on_refutation(part, lead.witness)
        if index > self._index:
            notes.insert(0, f"Step {self._index + 1} is undecided.")
        return Verdict(
            claim,
            "refuted",
            _read(document["witness"]),
            tuple(document["rests_on"]),
            narration.of_refutation(part, lead.witness, p.lines, claim.definitions),
            tuple(notes),
            index + 1 if claim.steps else None,
            document,
        )

    def _look_where_undefined(self) -> Iterator[None]:
        defined = self._case.statement.defined
        p = self._case.begin_proof(self._new_search())
        if p.knows(defined):
            return
        for lead in Hunt(p, defined, TRUE).leads(_QUICK):
            if lead is not None:
                self.undefined = remarks.on_undefined(defined, lead.witness)
                return
            yield

    def _prove_first_values(self, work: int) -> None:
        if self.undefined is None and self.suspect is None and not self._is_done_with_first_values:
            search = self._new_search()
            search.work_left = work
            with (
                self._meter.attempt(_FIRST_VALUES, self._case.claim.statement) as attempt,
                suppress(Rejected),
            ):
                self.first_values = remarks.on_first_values(self._case.claim, search)
                attempt.outcome = "succeeded" if self.first_values else "failed"
        self._is_done_with_first_values = True


def _read(witness: Mapping[str, str]) -> dict[str, Term]:
    return {name.strip("'"): parse(text) for name, text in witness.items()}
