"""All that is tried against a claim, in small steps that take turns with the search for its proof."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress

from symbolic.checker.errors import Rejected
from symbolic.checker.logic import normal
from symbolic.language.parser import parse
from symbolic.language.terms import TRUE, Term
from symbolic.prover import narration, remarks
from symbolic.prover.case import Case, open_ranges
from symbolic.prover.claims import Verdict
from symbolic.prover.effort import FIRST_VALUES, HUNT
from symbolic.prover.search import Search, Stuck
from symbolic.prover.witnesses import Hunt, Lead, Witness
from symbolic.text import Text

_QUICK, _THOROUGH = 1, 8  # the effort of a hunt
_MAX_FALSE_LEADS = 4
_WORK_FOR_A_DOUBTFUL_LEAD, _LONG_TURN = 1000, 1000


class Refuted(Exception):
    """Ends the search for a proof, wherever it is."""

    def __init__(self, verdict: Verdict) -> None:
        self.verdict = verdict


class _TurnOver(Exception):
    """Unlike an allowance, a turn cannot be extended by the methods."""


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

    def look_at_ranges(self) -> None:
        """A proof is impossible if a range has no meaning at some point of those before it."""
        for declaration, p in open_ranges(self._case.statement, self._new_search()):
            for lead in filter(None, Hunt(p, declaration.defined, TRUE).leads(_QUICK)):
                subject = f"The range of {declaration.name}"
                self.undefined = remarks.on_undefined(subject, self._case, declaration.defined, lead.witness)
                if self.undefined is not None:
                    return

    def turn_to(self, index: int) -> None:
        """The parts before this one are proved. Look at its plainest points at once."""
        self._index = index
        self._steps = self._hunts_in_order(index)
        self._run(self._follow(index, self._hunt(index).glance(self._suggested)), math.inf)

    def advance(self, work: float = math.inf) -> None:
        """Go on with the hunts for about this much work. A long turn has room for proofs as well."""
        self._run(self._steps, work)
        if work >= _LONG_TURN:
            self._run(self._deny_constants(work), math.inf)
            self._prove_first_values(work)

    def _run(self, steps: Iterator[None], work: float) -> None:
        end = self._meter.work + work
        with self._meter.attempt(HUNT, self._parts[self._index]) as attempt:
            try:
                is_unfinished = any(self._meter.work >= end for _ in steps)
            except Refuted:
                attempt.outcome = "succeeded"
                raise
            attempt.outcome = "interrupted" if is_unfinished else "failed"

    def _hunts_in_order(self, index: int) -> Iterator[None]:
        later = range(index + 1, len(self._parts))
        yield from self._follow(index, self._hunt(index).leads(_QUICK))
        yield from self._look_where_undefined()
        for other in later:
            yield from self._follow(other, self._hunt(other).glance(self._suggested))
        for other in (index, *later):
            yield from self._follow(other, self._hunt(other).leads(_THOROUGH))

    def _deny_constants(self, work: float) -> Iterator[None]:
        """A claim with no symbols may be refuted even if its digits tell nothing."""
        for index in range(self._index, len(self._parts)):
            if self._hunt(index).is_constant_of_unknown_truth:
                with suppress(Stuck, Rejected, _TurnOver):
                    raise Refuted(self._refutation(index, {}, work))
            yield

    def _search_for(self, work: float) -> Search:
        def end_turn() -> float:
            raise _TurnOver

        search = self._new_search()
        search.pause_at, search.on_pause = self._meter.work + work, end_turn
        return search

    def _hunt(self, index: int) -> Hunt:
        if index not in self._hunts:
            part, p = self._case.expanded(self._parts[index]), self._case.begin_proof(self._new_search())
            self._hunts[index] = Hunt(p, part, self._case.statement.defined)
        return self._hunts[index]

    def _follow(self, index: int, leads: Iterator[Lead | None]) -> Iterator[None]:
        false_leads = 0
        for lead in leads:
            if lead is not None:
                with suppress(Stuck, Rejected, _TurnOver):
                    work = math.inf if lead.is_sure else _WORK_FOR_A_DOUBTFUL_LEAD
                    raise Refuted(self._refutation(index, lead.witness, work))
                if lead.is_sure and self.suspect is None:
                    self.suspect = lead.witness
                if (false_leads := false_leads + 1) == _MAX_FALSE_LEADS:
                    return
            yield

    def _refutation(self, index: int, witness: Witness, work: float) -> Verdict:
        claim, search = self._case.claim, self._search_for(work)
        p, document = self._case.refutation(witness, search)
        part = normal(self._case.expanded(self._parts[index]))
        notes = remarks.on_refutation(part, witness)
        if index > self._index:
            notes.insert(0, f"Step {self._index + 1} is undecided.")
        return Verdict(
            claim,
            "refuted",
            _read(document["witness"]),
            tuple(document["rests_on"]),
            narration.of_refutation(part, witness, p.lines, claim.definitions),
            (*notes, *self._case.notes),
            index + 1 if claim.steps else None,
            document,
        )

    def _look_where_undefined(self) -> Iterator[None]:
        defined = self._case.statement.defined
        p = self._case.begin_proof(self._new_search())
        if self.undefined is not None or p.knows(defined):
            return
        for lead in Hunt(p, defined, TRUE).leads(_QUICK):
            if lead is not None:
                self.undefined = remarks.on_undefined("The claim", self._case, defined, lead.witness)
                return
            yield

    def _prove_first_values(self, work: float) -> None:
        if self.undefined is not None or self.suspect is not None or self._is_done_with_first_values:
            return
        claim, search = self._case.claim, self._search_for(work)
        with suppress(_TurnOver), self._meter.attempt(FIRST_VALUES, claim.statement) as attempt:
            with suppress(Rejected):
                self.first_values = remarks.on_first_values(claim, search)
            attempt.outcome = "succeeded" if self.first_values else "failed"
            self._is_done_with_first_values = True


def _read(witness: Mapping[str, str]) -> dict[str, Term]:
    return {name.strip("'"): parse(text) for name, text in witness.items()}
