"""How a goal is pursued.

A goal is attacked with its negation as a fact: by the closers, then the reductions, and last the guesses.
A guess may lead nowhere, so its depth and its work are limited, and grow from round to round.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from symbolic.checker.logic import SIGNS, gap
from symbolic.language.terms import FALSE, Term, apply
from symbolic.prover.methods import (
    branches,
    logic,
)
from symbolic.prover.methods.binders import rules as binders
from symbolic.prover.methods.moves import by_cases, require
from symbolic.prover.methods.signs import prepare
from symbolic.prover.proof import Proof, Tactic
from symbolic.prover.repertoire import (
    CLOSERS,
    CLOSERS_FROM_HYPOTHESES,
    GUESSES,
    GUESSES_BY_KIND,
    REDUCTIONS,
    WITH_OFFERS,
    Reduction,
)
from symbolic.prover.search import Depends, OutOfTurn, Stuck

# The depth of each round of guesses, and the work that one guess may take in it.
ROUNDS = ((3, 500), (5, 1500), (8, 5000), (12, math.inf))


def establish(p: Proof, goal: Term) -> None:
    """Make the goal a fact, or be stuck."""
    if goal.op == "and":
        binders.prepare_parts(p, goal)
        logic.by_each_part(p, goal)
        return
    attempt = (goal, p.hypotheses, p.samples.assumptions, p.usable)
    require(attempt not in p.open_goals and not p.samples.refute(goal))
    # A later round passes the same way again, and need not redo what succeeded.
    notes, situation = p.search.notes, (attempt, tuple(p.context.knowledge.facts), p.context.names)
    if situation in notes:
        p.context, steps, lines = notes[situation]
        p.steps, p.lines = p.steps + steps, p.lines + lines
        return
    step_count, line_count = len(p.steps), len(p.lines)
    with p.search.remembering_failure(attempt, p.depth):
        _establish(p, goal, attempt)
    if p.hypotheses == attempt[1]:
        notes[situation] = (p.context, p.steps[step_count:], p.lines[line_count:])


def _establish(p: Proof, goal: Term, attempt: object) -> None:
    def attack(q: Proof) -> None:
        q.open_goals |= {attempt}
        try:
            _attack(q, goal)
        except Depends as depends:
            by_cases(q, depends.condition, goal)

    # What is found on the way to these, such as the value of an integral, is worth keeping.
    if goal.op in ("converges", "tends"):
        try:
            with p.attempt():
                return binders.prove_convergence(p, goal)
        except Depends as depends:
            return p.have(goal, partial(by_cases, condition=depends.condition, goal=goal))
    if goal.op == "integer":  # the ranges of declared functions may make it evident
        prepare(p, goal.args[0])
    if goal.op == "!=" and len(signs := p.samples.signs(gap(goal))) == 1 and signs != {0}:
        with suppress(Stuck), p.attempt():
            p.prove(apply("<", *goal.args[:: signs.pop()]))
            return p.have(goal, lambda _: None)
    return p.have(goal, attack)


def _attack(p: Proof, goal: Term) -> None:
    if _tries(p, goal, logic.by_decision_diagram):
        return None
    if goal.op == "forall":
        return logic.by_arbitrary_member(p, goal)
    if goal.op == "or":
        return logic.by_one_alternative(p, goal)
    if goal.op == "exists" and p.offered and any(_tries(p, goal, tactic) for tactic in WITH_OFFERS):
        return None
    undecided = prepare(p, goal) if goal.op in SIGNS else []
    closers = CLOSERS if goal.op in SIGNS else CLOSERS_FROM_HYPOTHESES * (goal is FALSE)
    closers, later = (closers[:1], closers[1:]) if binders.is_unevaluated(p, goal) else (closers, ())
    if p.context.is_absurd or any(_tries(p, goal, closer) for closer in closers):
        return None
    for reduction in REDUCTIONS:
        reduced = _reduced(p, goal, reduction)
        if p.context.is_absurd:
            return None
        if reduced is not None:
            p.open_goals = frozenset() if reduced is goal else p.open_goals
            return p.prove(reduced)
    if any(_tries(p, goal, closer) for closer in later):
        return None
    for fact in p.relevant(goal):
        undecided += prepare(p, fact) if fact.op in SIGNS and p.depth != 0 and not p.is_aside else []
    if undecided and p.depth != 0:
        return branches.by_open_condition(p, goal, undecided)
    return _guess(p, goal, GUESSES if goal.op in SIGNS else GUESSES_BY_KIND.get(goal.op, ()))


def _reduced(p: Proof, goal: Term, reduction: Reduction) -> Term | None:
    try:
        with p.attempt():
            return reduction(p, goal)
    except Depends:
        raise
    except Stuck:
        pass
    return None


def _guess(p: Proof, goal: Term, guesses: Sequence[tuple[Tactic, str]]) -> None:
    if p.depth is None:
        return _guess_in_rounds(p, goal, guesses)
    p.search.was_cut_short |= p.depth == 0
    with p.limited(p.depth - 1):
        require(p.depth >= 0 and any(_tries(p, goal, tactic) for tactic, _ in guesses))
    return None


def _guess_in_rounds(p: Proof, goal: Term, guesses: Sequence[tuple[Tactic, str]]) -> None:
    search = p.search
    for depth, work in ROUNDS:
        unfinished = []
        for tactic, words in guesses:
            before, snapshot = search.steps_taken, dict(vars(p))
            search.was_cut_short, search.work_left = False, work
            try:
                with p.limited(depth - 1):
                    if _tries(p, goal, tactic):
                        return
            except OutOfTurn:
                vars(p).update(snapshot)
                search.was_cut_short = True
            finally:
                search.work_left = math.inf
                search.tried |= dict.fromkeys([words] * (search.steps_taken > before))
            unfinished += [(tactic, words)] * search.was_cut_short
        guesses = unfinished
    raise Stuck


def _tries(p: Proof, goal: Term, tactic: Tactic) -> bool:
    """Whether the tactic reaches the contradiction. If it does not, nothing is left of the attempt."""
    p.search.check_clock()
    try:
        try:
            with p.attempt():
                tactic(p, goal)
                if not p.context.is_absurd:
                    raise Stuck
        except Depends as depends:
            with p.attempt():
                by_cases(p, depends.condition, goal)
    except Stuck:
        return False
    return p.context.is_absurd
