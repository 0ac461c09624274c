"""From a claim to its verdict: look for a counterexample, a proof, and harder for a counterexample."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from flint import ctx

from symbolic.checker.certificate import Entry
from symbolic.checker.context import Context
from symbolic.checker.errors import Rejected
from symbolic.checker.logic import normal
from symbolic.language.parser import parse
from symbolic.language.terms import TRUE, Term
from symbolic.prover import narration, remarks
from symbolic.prover.case import Case
from symbolic.prover.claims import Claim, Line, Verdict
from symbolic.prover.hints import UselessHint, prove_with_hints, use_lemmas_at_once
from symbolic.prover.points import WORKING_BITS
from symbolic.prover.proof import Proof
from symbolic.prover.search import OutOfTime, Stuck
from symbolic.prover.witnesses import Hunt
from symbolic.text import Text

_SHARE_FOR_PROOF, _SHARE_FOR_REFUTATION = 0.8, 0.92
_GLANCE, _SCRUTINY = 1, 8
_MAX_FALSE_LEADS = 4


def judge(claim: Claim, proved: Sequence[Entry], timeout: float) -> Verdict:
    """The budget is only polled here. `settle` enforces it."""
    try:
        with ctx.workprec(WORKING_BITS):
            return _Trial(Case(claim, proved), timeout).verdict()
    except Rejected as error:
        return Verdict(claim, "undecided", notes=(f"The checker cannot take this claim: {error.cause}.",))
    except (RecursionError, MemoryError):
        return Verdict(
            claim, "undecided", notes=("The claim is too large or too deeply nested for the prover.",)
        )


class _Trial:
    def __init__(self, case: Case, timeout: float) -> None:
        self.case, self.claim, self.timeout, self.start = case, case.claim, timeout, time.process_time()
        self.parts = list(self.claim.steps or [self.claim.statement])
        self.hints = [self._expanded_hint(hint) for hint in self.claim.hints]
        self.proved_parts = 0

    def verdict(self) -> Verdict:
        if Context().assuming(self.case.statement.premise).is_absurd:
            return Verdict(
                self.claim, "undecided", notes=("The domain is empty, so the claim says nothing.",)
            )
        p = self.case.begin_proof(self._after(_SHARE_FOR_PROOF))
        ran_out, refusals = False, []
        try:
            return self._first_attempt(p)
        except UselessHint as useless:
            p.search.useless_hints[useless.hint] = None
        except Stuck:
            pass
        except Rejected as error:  # as when an expansion is too large; a witness may still be found
            refusals.append(f"The checker refused the proof: {error.cause}.")
        except OutOfTime:
            ran_out = True
        for index in range(self.proved_parts, len(self.parts)):
            with suppress(OutOfTime):
                if found := self._refuted(index, _SCRUTINY, self._after(_SHARE_FOR_REFUTATION)):
                    return found
        unsettled = self._unsettled(p, ran_out)
        return replace(unsettled, notes=(*unsettled.notes, *refusals))

    def _after(self, share: float) -> float:
        return self.start + share * self.timeout

    def _first_attempt(self, p: Proof) -> Verdict:
        """Part by part, so that the first wrong line of a derivation is the one named."""
        use_lemmas_at_once(p, self.hints)
        for index, part in enumerate(self.parts):
            if found := self._refuted(index, _GLANCE, p.search.deadline):
                return found
            if self.claim.steps:
                p.say("Step ", f"{index + 1}.")
            before = len(p.lines)
            self._prove_defined(p, self.case.defined(part))
            prove_with_hints(p, self.case.expanded(part), self.hints)
            if len(p.lines) == before:  # showing that it is defined has worked it out already
                p.lines += tuple(
                    line for _, lines in p.values.values() for line in lines if line not in p.lines
                )
            if self.claim.steps:
                p.lines = (*p.lines[:before], *(Line(line.text, line.depth + 1) for line in p.lines[before:]))
            self.proved_parts += 1
        p.search.deadline = self._after(1)
        p.prove_aside(self.case.statement.theorem.conclusion)
        document = self.case.certified(p)
        notes = remarks.on_proof(self.case, self._after(1))
        argument = narration.of_proof(p.lines, self.claim.definitions)
        return Verdict(self.claim, "proved", {}, tuple(document["rests_on"]), argument, notes, None, document)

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

    def _refuted(self, index: int, effort: int, deadline: float) -> Verdict | None:
        part = normal(self.case.expanded(self.parts[index]))
        suggested = [{a.args[0].name: a.args[1] for a in hint.args} for hint in self.hints if hint.op == "at"]
        hunt = Hunt(self.case.begin_proof(deadline), part, self.case.statement.defined)
        for witness in islice(hunt.witnesses(suggested, effort), _MAX_FALSE_LEADS):
            try:
                p, document = self.case.refutation(witness, deadline)
            except (Stuck, Rejected):
                continue
            notes = [f"Step {k + 1} is undecided." for k in range(self.proved_parts, index)]
            return Verdict(
                self.claim,
                "refuted",
                {name.strip("'"): parse(text) for name, text in document["witness"].items()},
                tuple(document["rests_on"]),
                narration.of_refutation(part, witness, p.lines, self.claim.definitions),
                (*notes[:1], *remarks.on_refutation(part, witness)),
                index + 1 if self.claim.steps else None,
                document,
            )
        return None

    def _unsettled(self, p: Proof, ran_out: bool) -> Verdict:
        notes: list[Text] = [f"Step {self.proved_parts + 1} is the first that is not proved."] * bool(
            self.claim.steps
        )
        notes += [("The hint ", hint, " could not be followed.") for hint in p.search.useless_hints]
        verdict = Verdict(
            self.claim, "undecided", argument=narration.of_failure(p.search.tried, ran_out, self.timeout)
        )
        with suppress(OutOfTime):
            everywhere = Hunt(self.case.begin_proof(self._after(1)), self.case.statement.defined, TRUE)
            if undefined := remarks.on_undefined(self.case, everywhere):
                return replace(verdict, argument=(), notes=(undefined,))
            if checked := remarks.on_first_values(self.case, self._after(1)):
                rests_on = tuple(
                    dict.fromkeys(
                        [*(f for d in self.claim.definitions for f in d.rests_on), *self.claim.cites]
                    )
                )
                return replace(verdict, status="checked", rests_on=rests_on, notes=(checked, *notes))
        return replace(verdict, notes=tuple(notes))

    def _expanded_hint(self, hint: Term) -> Term:
        def expanded(arg: Term) -> Term:
            return (
                arg.with_args([arg.args[0], self.case.expanded(arg.args[1])])
                if arg.op == "="
                else self.case.expanded(arg)
            )

        kept = hint.args[: hint.op == "use"]
        return hint.with_args([*kept, *map(expanded, hint.args[len(kept) :])])
