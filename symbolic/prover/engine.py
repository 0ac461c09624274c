"""How a goal is pursued.

A goal is attacked with its negation as a fact: by the closers that fit it, then the reductions, and last
the guesses, in each phase the cheapest first. A guess may lead nowhere, so the guesses take turns, with a
depth and an allowance of work that grow from round to round. Their order then decides how soon a proof is
found, and not whether. Nothing here knows the time.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from typing import Any

from symbolic.checker.logic import gap
from symbolic.language.terms import Term, apply
from symbolic.prover.method import RELATIONS, Cost, Method, Phase
from symbolic.prover.methods import branches, logic
from symbolic.prover.methods.binders import rules as binders
from symbolic.prover.methods.moves import by_cases, require
from symbolic.prover.methods.signs import prepare
from symbolic.prover.proof import Proof
from symbolic.prover.search import Depends, Stuck

_DEPTHS = (3, 5, 8, 12)  # how many guesses may be nested, round by round
_FIRST_ALLOWANCE, _GROWTH = 400, 3
_NESTED = 10**9
# Evaluating these costs more than it saves: most equations are closed at once, and a `forall` has its member.
_SAMPLED_LATER = ("==", "forall")


class Engine:
    def __init__(self, methods: Iterable[Method[Any]]) -> None:
        """The order given breaks the ties between methods of one phase and cost."""
        self._index: dict[tuple[Phase, str], list[Method[Any]]] = {}
        for method in sorted(methods, key=lambda method: method.cost):
            for op in method.goals:
                self._index.setdefault((method.phase, op), []).append(method)

    def establish(self, p: Proof, goal: Term) -> None:
        """Make the goal a fact, or be stuck."""
        if goal.op == "and":
            binders.prepare_parts(p, goal)
            logic.by_each_part(p, goal)
        elif p.depth is not None:
            self._recall_or_establish(p, goal)
        else:
            p.search.needed.append(goal)
            try:
                self._recall_or_establish(p, goal)
            except Stuck as stuck:
                stuck.goal = stuck.goal or goal
                p.search.needed.pop()
                raise
            p.search.needed.pop()

    def _recall_or_establish(self, p: Proof, goal: Term) -> None:
        """A later round passes the same way again, and need not redo what failed or succeeded."""
        hypotheses = p.hypotheses
        attempt = (goal, hypotheses, p.samples.assumptions, p.usable)
        require(attempt not in p.open_goals and (goal.op in _SAMPLED_LATER or not p.samples.refute(goal)))
        memo, situation = p.search.memo, (attempt, tuple(p.context.knowledge.facts), p.context.names)
        if situation in memo:
            p.context, steps, lines = memo[situation]
            p.steps, p.lines = p.steps + steps, p.lines + lines
            return
        step_count, line_count = len(p.steps), len(p.lines)
        with p.search.remembering_failure(attempt, p.depth):
            self._establish(p, goal, attempt)
        if p.hypotheses == hypotheses:
            memo[situation] = (p.context, p.steps[step_count:], p.lines[line_count:])

    def _establish(self, p: Proof, goal: Term, attempt: object) -> None:
        def attack(q: Proof) -> None:
            q.open_goals |= {attempt}
            try:
                self._attack(q, goal)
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
        if goal.op == "!=" and (signs := p.samples.signs(gap(goal))) in ({1}, {-1}):
            left, right = goal.args
            with suppress(Stuck), p.attempt():
                p.prove(apply("<", left, right) if signs == {1} else apply("<", right, left))
                return p.have(goal, lambda _: None)
        return p.have(goal, attack)

    def _attack(self, p: Proof, goal: Term) -> None:
        suited, closers = self._fitting(Phase.CLOSER, p, goal)
        if _one_succeeds(suited, p, goal):
            return None
        if goal.op == "forall":
            return logic.by_arbitrary_member(p, goal)
        if goal.op == "or":
            return logic.by_one_alternative(p, goal)

        undecided = prepare(p, goal) if goal.op in RELATIONS else []
        postponed = []
        if binders.is_unevaluated(p, goal):  # algebra had better wait until its integrals have values
            postponed = [method for method in closers if method.cost > Cost.LOW]
            closers = [method for method in closers if method.cost == Cost.LOW]
        if _one_succeeds(closers, p, goal):
            return None
        require(goal.op != "==" or not p.samples.refute(goal))
        if (reduced := self._reduced(p, goal)) is not None:
            if reduced is goal:
                p.open_goals = frozenset()
            return p.prove(reduced)
        if _one_succeeds(postponed, p, goal):
            return None

        if p.depth != 0 and not p.is_aside:
            for fact in p.relevant(goal):
                if fact.op in RELATIONS:
                    undecided += prepare(p, fact)
        probed = [m for m in self._index.get((Phase.GUESS, goal.op), ()) if m.probe(p, goal)]
        with p.limited(0):
            if _one_succeeds(probed, p, goal):
                return None
        if undecided and p.depth != 0:
            return branches.by_open_condition(p, goal, undecided)
        return self._guess(p, goal)

    def _fitting(self, phase: Phase, p: Proof, goal: Term) -> tuple[list[Method[Any]], list[Method[Any]]]:
        """The methods that are made for the goal, and the others that fit it."""
        fitting = [method for method in self._index.get((phase, goal.op), ()) if method.when(p, goal)]
        suited = [method for method in fitting if method.suits(p, goal)]
        return suited, [method for method in fitting if method not in suited]

    def _reduced(self, p: Proof, goal: Term) -> Term | None:
        """What the first reduction that applies leaves to prove."""
        suited, others = self._fitting(Phase.REDUCTION, p, goal)
        for method in (*suited, *others):
            reduced: Term | None = None
            with p.search.meter.attempt(method.name, goal) as attempt:
                try:
                    with p.attempt():
                        reduced = method.apply(p, goal)
                except Depends:
                    attempt.outcome = "succeeded"  # the two cases are its result
                    raise
                except Stuck:
                    pass
                if p.context.is_absurd:
                    reduced = goal
                attempt.outcome = "failed" if reduced is None else "succeeded"
            if reduced is not None:
                return reduced
        return None

    def _guess(self, p: Proof, goal: Term) -> None:
        search = p.search
        p.require_depth(1)
        suited, others = self._fitting(Phase.GUESS, p, goal)
        guesses, was_cut_short = [*suited, *others], search.was_cut_short
        for depth, allowance, is_deepest in _rounds(p.depth):
            unfinished = []
            for method in guesses:
                search.was_cut_short, is_out_of_work = False, True
                with p.rationed(allowance), p.limited(depth - 1):
                    if _succeeds(method, p, goal):
                        return
                    is_out_of_work = False
                if is_out_of_work or (search.was_cut_short and not is_deepest):
                    unfinished.append(method)
                else:
                    was_cut_short |= search.was_cut_short
            if not (guesses := unfinished):
                break
        search.was_cut_short = was_cut_short
        raise Stuck


def _rounds(depth: int | None) -> Iterator[tuple[int, float, bool]]:
    """The depth of each round, the allowance of each guess in it, and whether no later round is deeper."""
    for index in count():
        if depth is not None:
            yield depth, _NESTED * _GROWTH**index, True
        elif index < len(_DEPTHS) - 1:
            yield _DEPTHS[index], _FIRST_ALLOWANCE * _GROWTH**index, False
        else:
            yield _DEPTHS[-1], _FIRST_ALLOWANCE * _GROWTH**index, True


def _one_succeeds(methods: Sequence[Method[Any]], p: Proof, goal: Term) -> bool:
    return p.context.is_absurd or any(_succeeds(method, p, goal) for method in methods)


def _succeeds(method: Method[Any], p: Proof, goal: Term) -> bool:
    """Whether the method reaches the contradiction. If it does not, nothing is left of the attempt."""
    with p.search.meter.attempt(method.name, goal) as attempt:
        p.search.spend()
        with suppress(Stuck):
            try:
                with p.attempt():
                    method.apply(p, goal)
                    require(p.context.is_absurd)
            except Depends as depends:
                with p.attempt():
                    by_cases(p, depends.condition, goal)
        attempt.outcome = "succeeded" if p.context.is_absurd else "failed"
    return p.context.is_absurd
