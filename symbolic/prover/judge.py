"""From a claim to its verdict. The search for a proof and the scrutiny of the claim take turns."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from flint import ctx

from symbolic import workers
from symbolic.checker.context import Context
from symbolic.checker.errors import Rejected
from symbolic.checker.statements import Entry
from symbolic.language.terms import Term
from symbolic.prover import narration, obstacles, remarks
from symbolic.prover.case import Case, prove_ranges
from symbolic.prover.claims import Claim, Line, Verdict
from symbolic.prover.effort import Meter, OutOfTime
from symbolic.prover.engine import Engine
from symbolic.prover.hints import UselessHint, prove_with_hints, use_lemmas_at_once
from symbolic.prover.method import Method
from symbolic.prover.obstacles import Standing
from symbolic.prover.points import WORKING_BITS
from symbolic.prover.proof import Proof
from symbolic.prover.repertoire import METHODS
from symbolic.prover.scrutiny import Refuted, Scrutiny
from symbolic.prover.search import Search, Stuck

# In units of work. A claim that survives a glance is likely to be true, so the proof has far the longer turns
# at first. They double, while those of the scrutiny grow faster and catch up.
_FIRST_TURN_OF_PROOF, _FIRST_TURN_OF_SCRUTINY = 200, 40


def judge(
    claim: Claim,
    proved: Sequence[Entry],
    timeout: float,
    is_traced: bool = False,
    methods: Sequence[Method[Any]] = METHODS,
) -> Verdict:
    """The time limit is only polled here. `settle` enforces it."""
    meter = Meter(timeout, is_traced, claim.allowance)
    try:
        with ctx.workprec(WORKING_BITS):
            verdict = _Trial(Case(claim, proved), Engine(methods), meter).verdict(timeout)
    except Rejected as error:
        verdict = obstacles.not_attempted(claim, f"The checker cannot take this claim: {error.cause}.")
    except (RecursionError, MemoryError):
        verdict = obstacles.not_attempted(
            claim, "The claim is too large or too deeply nested for the prover."
        )
    return replace(verdict, effort=meter.effort())


class _Trial:
    def __init__(self, case: Case, engine: Engine, meter: Meter) -> None:
        self.case, self.claim, self.engine, self.meter = case, case.claim, engine, meter
        self.hints = [self._expanded_hint(hint) for hint in self.claim.hints]
        self.scrutiny = Scrutiny(case, self.hints, self._new_search)
        self.search = self._new_search()
        self.search.on_pause = self._scrutinise
        self.proved_parts = self.turns = 0
        self.is_defined = True  # or else that is what is being proved
        self.failure: Stuck | Rejected | None = None

    def _new_search(self) -> Search:
        return Search(self.engine.establish, self.meter)

    def verdict(self, timeout: float) -> Verdict:
        if Context().assuming(self.case.statement.premise).is_absurd:
            return obstacles.not_attempted(self.claim, "The domain is empty, so the claim says nothing.")
        workers.report_progress(self._standing)
        try:
            try:
                return self._proved()
            except (Stuck, Rejected) as failure:  # a witness may still be found
                self.failure = failure
            except _Hopeless:
                self.failure = Stuck()
            self.scrutiny.advance()
        except Refuted as refuted:
            return refuted.verdict
        except OutOfTime:
            if self.meter.work > self.meter.allowance:
                return obstacles.unsettled(self.claim, self._standing(), obstacles.OUT_OF_WORK)
            return obstacles.unsettled(self.claim, self._standing(), obstacles.out_of_time(timeout))
        return obstacles.unsettled(self.claim, self._standing())

    def _scrutinise(self) -> float:
        with self.meter.interlude():
            self.scrutiny.advance(_FIRST_TURN_OF_SCRUTINY * 2.5**self.turns)
        if self.scrutiny.undefined is not None:
            raise _Hopeless
        self.turns += 1
        return self.meter.work + _FIRST_TURN_OF_PROOF * 2.0**self.turns

    def _proved(self) -> Verdict:
        """Part by part, so that the first wrong line of a derivation is the one named."""
        self.scrutiny.look_at_ranges()
        p = self.case.begin_proof(self.search)
        for index, part in enumerate(self.claim.steps or [self.claim.statement]):
            self.scrutiny.turn_to(index)
            self.turns, self.search.pause_at = 0, self.meter.work + _FIRST_TURN_OF_PROOF
            if index == 0:
                use_lemmas_at_once(p, self.hints)
            if self.claim.steps:
                p.say("Step ", f"{index + 1}.")
            before = len(p.lines)
            self._prove_part(p, part)
            if self.claim.steps:
                p.lines = (*p.lines[:before], *(Line(line.text, line.depth + 1) for line in p.lines[before:]))
            self.proved_parts += 1
        self.search.pause_at = math.inf
        if self.scrutiny.undefined is not None:
            raise _Hopeless
        self.is_defined = False
        ranges = prove_ranges(self.case.statement, self.search)
        p.prove_aside(self.case.statement.theorem.conclusion)
        document = self.case.certified(p, ranges)
        notes = remarks.on_proof(self.case, self._new_search(), has_points=self.scrutiny.points_held > 0)
        notes += tuple(self.case.notes)
        argument = narration.of_proof(p.lines, self.claim.definitions)
        return Verdict(self.claim, "proved", {}, tuple(document["rests_on"]), argument, notes, None, document)

    def _prove_part(self, p: Proof, part: Term) -> None:
        before = len(p.lines)
        self.is_defined = False
        self._prove_defined(p, self.case.defined(part))
        self.is_defined = True
        prove_with_hints(p, self.case.expanded(part), self.hints)
        if len(p.lines) == before:  # showing that it is defined has worked it out already
            p.lines += tuple(line for _, lines in p.values.values() for line in lines if line not in p.lines)

    def _prove_defined(self, p: Proof, defined: Term) -> None:
        try:
            with p.attempt():
                p.prove_aside(defined)
        except Stuck:
            if not self.hints:
                raise
            lines = p.lines
            prove_with_hints(p, defined, self.hints)
            p.lines = lines

    def _standing(self) -> Standing:
        """It only reads, since a worker's other thread also asks."""
        failure, useless_hints = self.failure, list(self.search.useless_hints)
        if isinstance(failure, UselessHint):
            useless_hints.append(failure.hint)
        needed = self.search.needed[-1:]
        return Standing(
            goal=failure.goal if isinstance(failure, Stuck) else next(iter(needed), None),
            is_side_condition=not self.is_defined,
            has_given_up=failure is not None,
            refusal=failure.cause if isinstance(failure, Rejected) else "",
            proved_parts=self.proved_parts,
            useless_hints=tuple(dict.fromkeys(useless_hints)),
            points=self.scrutiny.points_held,
            suspect=self.scrutiny.suspect,
            undefined=self.scrutiny.undefined,
            first_values=self.scrutiny.first_values,
            effort=self.meter.effort(),
        )

    def _expanded_hint(self, hint: Term) -> Term:
        def expanded(arg: Term) -> Term:
            if arg.op == "=":
                return arg.with_args([arg.args[0], self.case.expanded(arg.args[1])])
            return self.case.expanded(arg)

        if hint.op == "use":
            lemma, *values = hint.args
            return hint.with_args([lemma, *map(expanded, values)])
        return hint.with_args(map(expanded, hint.args))


class _Hopeless(Exception):
    """The claim is undefined somewhere, so that no proof can be found."""
