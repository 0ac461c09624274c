"""What stood in the way of a verdict, in words, and what might help."""

from typing import NamedTuple

from symbolic.checker.functions import SPECIAL, key_of
from symbolic.checker.logic import STATEMENTS
from symbolic.language.terms import BINDERS, INFINITY, Term, free_names, postorder
from symbolic.prover import narration
from symbolic.prover.claims import Claim, Line, Obstacle, Verdict
from symbolic.prover.effort import ENGINE, FIRST_VALUES, HUNT, Effort
from symbolic.prover.methods.moves import readable, size
from symbolic.prover.phrasing import Phrasing
from symbolic.prover.witnesses import Witness
from symbolic.text import Text, counted

_MAX_SIZE_SHOWN, _METHODS_NAMED = 150, 6


class Standing(NamedTuple):
    """How far the work on a claim has come."""

    goal: Term | None = None  # the innermost that the proof needs and lacks
    is_side_condition: bool = False  # of the claim's being defined
    has_given_up: bool = False  # the search for a proof has, though the hunt may go on
    refusal: str = ""  # the checker's
    proved_parts: int = 0
    useless_hints: tuple[Term, ...] = ()
    points: int = 0
    suspect: Witness | None = None
    undefined: Text | None = None
    first_values: Text | None = None
    effort: Effort = Effort()


class Stop(NamedTuple):
    """What ended a search that had not finished."""

    words: str
    is_out_of_time: bool


def out_of_time(timeout: float) -> Stop:
    return Stop(f"ran out of time (its budget is {timeout:g} s)", True)


OUT_OF_WORK = Stop("used up its allowance of work", False)
OUT_OF_MEMORY = Stop("ran out of memory, or its process was ended,", False)


class _Diagnosis(NamedTuple):
    at: Term | None
    place: tuple[str | Term, ...]  # follows "The search gave up"
    advice: str = ""


def not_attempted(claim: Claim, reason: Text) -> Verdict:
    return Verdict(claim, "undecided", notes=(reason,), obstacle=Obstacle(reason))


def unsettled(claim: Claim, standing: Standing, stop: Stop | None = None) -> Verdict:
    if standing.undefined is not None:
        return Verdict(
            claim,
            "undecided",
            notes=(standing.undefined,),
            obstacle=Obstacle(standing.undefined, points=standing.points),
            effort=standing.effort,
        )
    diagnosis = _diagnosis(claim, standing)
    is_out_of_time = stop is not None and stop.is_out_of_time and not standing.has_given_up
    ending = "gave up" if stop is None or standing.has_given_up else stop.words
    obstacle = (f"The search {ending}", *diagnosis.place, " ", *_evidence(claim, standing))
    advice = [diagnosis.advice] if diagnosis.advice else []
    if is_out_of_time:
        advice.insert(0, "More time may help.")
    lines = [obstacle, *_tried(standing.effort), *advice]

    notes: list[Text] = [] if standing.first_values is None else [standing.first_values]
    if standing.proved_parts < len(claim.steps):
        notes.append(f"Step {standing.proved_parts + 1} is the first that is not proved.")
    notes += [("The hint ", hint, " could not be followed.") for hint in standing.useless_hints]
    if stop is not None and standing.has_given_up:
        notes.append(f"The hunt for a counterexample {stop.words.rstrip(',')}.")
    facts = [fact for definition in claim.definitions for fact in definition.rests_on]
    is_checked = standing.first_values is not None and standing.suspect is None
    return Verdict(
        claim,
        "checked" if is_checked else "undecided",
        rests_on=tuple(dict.fromkeys([*facts, *claim.cites])) if is_checked else (),
        argument=tuple(map(Line, lines)),
        notes=tuple(notes),
        obstacle=Obstacle(obstacle, diagnosis.at, is_out_of_time, standing.points),
        effort=standing.effort,
    )


def _diagnosis(claim: Claim, standing: Standing) -> _Diagnosis:
    if standing.refusal:
        return _Diagnosis(None, (f", for the checker refused a step: {standing.refusal}.",))
    if (goal := standing.goal) is None:
        return _Diagnosis(None, (" before it reached a subgoal.",))
    parts = list(postorder(goal))
    if binder := next(filter(_is_infinite, parts), None):
        lack = "could not show that it exists" if goal.op == "converges" else "found no closed form for it"
        return _Diagnosis(binder, (" at ", _shown(claim, binder), f": it {lack}."))
    advice = "" if standing.suspect is not None else _helpful_hint(claim, goal)
    if call := next(filter(_is_special, parts), None):
        place = (" at the goal ", _shown(claim, readable(goal)), f", for want of a fact about {call.op}.")
        return _Diagnosis(call, place, advice)
    role = ", which the claim needs in order to be defined" if standing.is_side_condition else ""
    return _Diagnosis(goal, (" at the goal ", _shown(claim, readable(goal)), f"{role}."), advice)


def _is_special(term: Term) -> bool:
    """Whether it is a function that the algebra cannot see into."""
    return key_of(term) in SPECIAL


def _is_infinite(term: Term) -> bool:
    """Whether it has a value only through a limit, or as the solution of a condition."""
    if term.op in ("sum", "product"):
        return INFINITY in term.args or -INFINITY in term.args
    return term.op in BINDERS - STATEMENTS


def _shown(claim: Claim, term: Term) -> str | Term:
    phrased = Phrasing(claim.definitions).of(term)
    return phrased if size(phrased) <= _MAX_SIZE_SHOWN else f"{str(phrased)[:100]}…"


def _helpful_hint(claim: Claim, goal: Term) -> str:
    names = free_names(goal)
    if goal.op == "exists":
        return "The hint take(value) can offer what exists."
    if not names:  # there is nothing to split on, to change or to induct on
        return ""
    inducted = {hint.args[0].name for hint in claim.hints if hint.op == "induct"}
    for name, over in claim.domain.items():
        if name in names and over.integer and over.upper is INFINITY and name not in inducted:
            return f"A lemma, given as have(statement), may help, perhaps with the hint induct({name})."
    return (
        "A lemma, given as have(statement), may help, or the hint split(condition) or substitute(u == ...)."
    )


def _evidence(claim: Claim, standing: Standing) -> tuple[str | Term, ...]:
    subject = "The step" if claim.steps else "The claim"
    if standing.suspect is not None:
        there = narration.place(standing.suspect, " at ")
        return ("By its digits the claim is false", *there, ", but that could not be certified.")
    if not standing.points:
        return (f"{subject} was seen to hold at 0 points: none could be found and evaluated.",)
    if not claim.domain:
        return (f"By its digits, {subject.lower()} holds.",)
    return (f"{subject} was seen to hold at {counted(standing.points, 'point')}, and to fail at none.",)


def _tried(effort: Effort) -> list[Text]:
    """The methods that had the most work."""
    names = [m.name for m in effort.methods if m.name not in (ENGINE, HUNT, FIRST_VALUES)]
    others = len(names) - _METHODS_NAMED
    more = f", and {counted(others, 'other method')}" if others > 0 else ""
    return [f"Tried: {', '.join(names[:_METHODS_NAMED])}{more}."] if names else []
