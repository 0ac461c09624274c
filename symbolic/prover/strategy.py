"""The order in which tactics are tried.

A goal is attacked with its negation as a fact. A *reduction* simplifies it and is never taken back. A *closer* is
cheap, and ends the proof or fails. A *guess* may lead nowhere, so guesses are nested to a depth that grows.
"""

import math
from collections.abc import Callable, Sequence

from symbolic.checker.logic import SIGNS, gap
from symbolic.language.terms import FALSE, Term, apply
from symbolic.prover.proof import Depends, OutOfTurn, Proof, Stuck, Tactic
from symbolic.prover.tactics import (
    algebra,
    bernstein,
    binders,
    bisection,
    branches,
    combinations,
    elementary,
    elimination,
    equations,
    instances,
    integers,
    logic,
    monotonicity,
    polynomials,
    radicals,
    squares,
    substitution,
    univariate,
)
from symbolic.prover.tactics.moves import by_cases, require
from symbolic.prover.tactics.signs import prepare

Reduction = Callable[[Proof, Term], Term | None]

# The depth of each round of guesses, and the work that one guess may take in it.
ROUNDS = ((3, 500), (5, 1500), (8, 5000), (12, math.inf))

REDUCTIONS: Sequence[Reduction] = (
    logic.name_what_exists,
    equations.substitute_equals,
    logic.sharpen,
    branches.take_decided_branches,
    branches.split_on_zero_base,
    logic.chain_forward,
    instances.add_instances,
    logic.split_on_premises,
    *binders.REDUCTIONS,
    integers.narrow_integer,
    integers.bound_floors,
    algebra.factor_hypotheses,
    elementary.take_logarithms_of_hypotheses,
)

CLOSERS: Sequence[Tactic] = (
    algebra.by_range,
    algebra.by_impossible_hypothesis,
    algebra.by_enclosure,
    integers.by_fractional_part,
    algebra.by_rearranging,
    combinations.by_linear_combination,
    bernstein.by_bernstein_form,
    algebra.by_plain_factors,
    logic.by_plain_hypotheses,
)

# Each guess, with the words for it in the list of what was tried.
GUESSES: Sequence[tuple[Tactic, str]] = (
    *binders.GUESSES,
    (monotonicity.by_one_function, "the signs of derivatives"),
    (algebra.by_factors, "the signs of factors"),
    (polynomials.by_isolated_roots, "root isolation"),
    (elimination.by_one_elimination, "elimination"),
    (elementary.by_logarithms_of_powers, "taking logarithms"),
    (elementary.by_comparing_powers, "the order of powers"),
    (polynomials.by_completing_the_square, "completing squares"),
    (bernstein.by_subdivision, "Bernstein subdivision"),
    (bisection.by_bisection, "interval and Taylor enclosures"),
    (elimination.by_elimination, "elimination"),
    (polynomials.by_coefficients, "the signs of coefficients"),
    (combinations.by_products, "products of the hypotheses"),
    (elementary.by_products_of_powers, "the order of powers"),
    (integers.by_enumeration, "enumeration"),
    (integers.by_comparing_floors, "cases"),
    (squares.by_squares, "sums of squares"),
    (substitution.by_change_of_variable, "a change of variable"),
    (polynomials.by_ordering, "ordering the symbols"),
    (radicals.by_removing_a_root, "squaring"),
    (monotonicity.by_monotonicity, "the signs of derivatives"),
    (monotonicity.by_critical_point, "critical points"),
    (monotonicity.by_concavity, "concavity"),
    (univariate.by_cutting, "cutting the range"),
    (elementary.by_logarithms, "taking logarithms"),
    (elementary.by_exponentiating, "exponentiating"),
    (elementary.by_tangents, "tangents of exp and log"),
    (logic.by_alternatives, "cases"),
    (algebra.by_two_inequalities, "two inequalities"),
    (algebra.by_contradiction, "contradiction"),
    (integers.by_induction, "induction"),
)

_CLOSERS_FROM_HYPOTHESES = [algebra.by_impossible_hypothesis, combinations.by_linear_combination]
_FROM_HYPOTHESES: Sequence[tuple[Tactic, str]] = (
    (polynomials.by_isolated_roots, "root isolation"),
    (combinations.by_products, "products of the hypotheses"),
    (logic.by_alternatives, "cases"),
    (logic.by_refuting_a_hypothesis, "contradiction"),
)

_WITH_OFFERS = (logic.by_offered_example, logic.by_intermediate_value)

_BY_KIND: dict[str, Sequence[tuple[Tactic, str]]] = {
    "false": _FROM_HYPOTHESES,
    "exists": (
        (logic.by_example, "examples"),
        (logic.by_intermediate_value, "the intermediate value theorem"),
        (integers.by_induction, "induction"),
    ),
    "integer": ((integers.by_integer_form, "expansion"), (integers.by_enumeration, "enumeration")),
}


def establish(p: Proof, goal: Term) -> None:
    """Make the goal a fact, or be stuck."""
    if goal.op == "and":
        binders.prepare_parts(p, goal)
        return logic.by_each_part(p, goal)
    if p.samples.refute(goal):
        raise Stuck
    search, attempt = p.search, (goal, p.hypotheses, p.samples.assumptions, p.usable)
    failed_at = search.failures.get(attempt, -1)
    if attempt in p.open_goals or (p.depth is not None and p.depth <= failed_at):
        search.was_cut_short |= attempt not in p.open_goals and failed_at < math.inf
        raise Stuck
    # A later round passes the same way again, and need not redo what succeeded.
    situation = (attempt, tuple(p.context.knowledge.facts), p.context.names)
    if situation in search.notes:
        p.context, steps, lines = search.notes[situation]
        p.steps, p.lines = p.steps + steps, p.lines + lines
        return
    was_cut_short, search.was_cut_short, step_count, line_count = (
        search.was_cut_short,
        False,
        len(p.steps),
        len(p.lines),
    )
    try:
        _establish(p, goal, attempt)
    except Stuck:
        if p.depth is not None:
            search.failures[attempt] = p.depth if search.was_cut_short else math.inf
        search.was_cut_short |= was_cut_short
        raise Stuck from None
    search.was_cut_short = was_cut_short
    if p.hypotheses == attempt[1]:
        search.notes[situation] = (p.context, p.steps[step_count:], p.lines[line_count:])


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
            return p.have(goal, lambda q, on=depends.condition: by_cases(q, on, goal))  # type: ignore[misc]
    if goal.op == "integer":  # the ranges of declared functions may make it evident
        prepare(p, goal.args[0])
    if goal.op == "!=" and len(signs := p.samples.signs(gap(goal))) == 1 and signs != {0}:
        try:
            with p.attempt():
                p.prove(apply("<", *goal.args[:: signs.pop()]))
                return p.have(goal, lambda _: None)
        except Stuck:
            pass
    return p.have(goal, attack)


def _attack(p: Proof, goal: Term) -> None:
    if _tries(p, goal, logic.by_decision_diagram):
        return None
    if goal.op == "forall":
        return logic.by_arbitrary_member(p, goal)
    if goal.op == "or":
        return logic.by_one_alternative(p, goal)
    if goal.op == "exists" and p.offered and any(_tries(p, goal, tactic) for tactic in _WITH_OFFERS):
        return None
    undecided = prepare(p, goal) if goal.op in SIGNS else []
    closers = CLOSERS if goal.op in SIGNS else _CLOSERS_FROM_HYPOTHESES * (goal is FALSE)
    closers, later = (closers[:1], closers[1:]) if binders.is_unevaluated(p, goal) else (closers, ())
    if p.context.is_absurd or any(_tries(p, goal, closer) for closer in closers):
        return None
    for reduction in REDUCTIONS:
        reduced = reduction(p, goal)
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
    return _guess(p, goal, GUESSES if goal.op in SIGNS else _BY_KIND.get(goal.op, ()))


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
