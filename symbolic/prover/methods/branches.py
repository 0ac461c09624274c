"""Terms with two branches: `if`, `max`, `min` and `abs`."""

from contextlib import suppress
from functools import partial

from symbolic.checker.logic import SIGNS, gap, normal
from symbolic.checker.rules import replace
from symbolic.language.terms import ZERO, Term, apply, free_names, postorder
from symbolic.prover.method import (
    ATOMIC,
    Cost,
    reduction,
)
from symbolic.prover.methods.combinations import by_linear_combination
from symbolic.prover.methods.moves import (
    by_cases,
    chosen_branch,
    conclude,
    equation,
    outermost,
    readable,
    relevant_terms,
    require,
    rewrite,
    size,
    split,
)
from symbolic.prover.proof import Proof
from symbolic.prover.search import Depends, Stuck
from symbolic.subterms import has_operator


def _branches(term: Term) -> list[Term]:
    if term.op == "abs":
        return [term.args[0], -term.args[0]]
    if term.op == "if":
        return list(term.args[1:])
    return list(term.args) if term.op in ("max", "min") else []


@reduction(
    "a base that may be zero",
    ATOMIC,
    Cost.MEDIUM,
    example=("n in integer [0, oo), t in [0, 1)", "t^(n + 1) <= t^n"),
    source="case analysis",
)
def split_on_zero_base(p: Proof, goal: Term) -> None:
    """The algebra knows all about a power of a positive base, and a power of zero is simple."""
    if p.is_aside or (goal.op == "==" and has_operator(goal, {"binomial"})):  # for which shifts do better
        return
    for term in relevant_terms(p, goal, lambda part: part.op == "^"):
        base, exponent = term.args
        if free_names(exponent) and p.evident.signs(base) == {0, 1} and p.first_time("zero base", base):
            raise Depends(apply("<", 0, base))


@reduction(
    "bounds on both branches",
    ATOMIC,
    Cost.LOW,
    example=("x, y, c in (-oo, oo)", "abs(x - y) < c implies x < y + c"),
    source="the definition of max",
)
def bound_both_branches(p: Proof, goal: Term) -> Term | None:
    """abs(a) < c says that a < c and -a < c, which needs no cases. So too for a max below or a min above."""
    for fact in (fact for fact in p.relevant(goal) if fact.op in ("<", "<=")):
        for side, ops in zip(fact.args, (("abs", "max"), ("min",)), strict=True):
            if side.op in ops and len(branches := _branches(side)) == 2 and side not in postorder(goal):
                order = apply("<=", *branches)
                for bound in (replace(fact, side, branch) for branch in branches):
                    p.have(
                        bound,
                        partial(split, condition=order, finish=partial(by_linear_combination, goal=bound)),
                        None,
                    )
                    p.keep(bound)
                p.drop(fact)
                return goal
    return None


@reduction(
    "decided branches",
    ATOMIC,
    Cost.LOW,
    example=("x in (0, oo)", "max(x, -x) <= exp(x)"),
    source="the definition of max",
)
def take_decided_branches(p: Proof, goal: Term) -> Term | None:
    """Replace an `if`, `max`, `min` or `abs` by the branch that the facts choose."""
    reduced = None
    statements = apply("and", goal, *(fact for fact in p.relevant(goal) if fact.op in (*SIGNS, "or")))
    for term in list(outermost(p, statements, lambda part: bool(_branches(part)))):
        # A term inside a short sum is in play without being written anywhere.
        is_written = any(term in postorder(statement) for statement in (reduced or goal, *p.hypotheses))
        if not is_written or p.context.is_absurd:
            continue
        for branch in _branches(term):
            if term.op == "if" and branch is not chosen_branch(p, term):
                continue
            if p.forms.expand(branch) == p.forms.expand(term):
                conclude(p, equation(term, branch), ZERO)
                before, after = p.hypotheses, rewrite(p, reduced or goal, term, branch)
                reduced = after if after is not goal or p.hypotheses != before else None
                break
    return reduced


def by_open_condition(p: Proof, goal: Term, conditions: list[Term]) -> None:
    """Each branch makes a case, which need not know its condition if the goal holds for both."""
    term = next(outermost(p, goal, lambda part: part.op in ("abs", "max", "min")), None)
    if term is not None and goal.op in SIGNS and p.samples.points:
        either = [normal(replace(goal, term, branch)) for branch in _branches(term)]
        if len(either) == 2 and not any(map(p.samples.refute, either)) and goal not in either:
            with suppress(Stuck), p.attempt():
                return _whichever(p, goal, term, either)
    require(p.first_time("open", condition := min(conditions, key=size)))
    return by_cases(p, condition, goal)


def _whichever(p: Proof, goal: Term, term: Term, either: list[Term]) -> None:
    for statement in either:
        if not p.knows(statement):
            p.say("Show that ", readable(statement), ".")
        p.prove(statement)

    def finish(q: Proof) -> None:
        for branch, statement in zip(_branches(term), either, strict=True):
            if q.forms.equal(branch, term):
                return conclude(q, goal, gap(statement))
        raise Stuck

    lines = p.lines
    split(p, apply("<=", *_branches(term)), finish)
    p.lines = lines
