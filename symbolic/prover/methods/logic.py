"""Connectives and quantifiers."""

from contextlib import suppress

from symbolic.checker.logic import SIGNS, STRUCTURES, all_of, any_of, at_member, gap, negate, normal
from symbolic.language.terms import Term, apply, free_names, postorder
from symbolic.prover.claims import Line
from symbolic.prover.method import (
    ATOMIC,
    CONTRADICTIONS,
    EVERY_GOAL,
    RELATIONS,
    Cost,
    closer,
    guess,
    reduction,
)
from symbolic.prover.methods.moves import (
    assume,
    by_cases,
    is_plain_bound,
    obtain,
    ordered,
    readable,
    require,
    size,
)
from symbolic.prover.proof import Proof, binders_in
from symbolic.prover.search import Depends, Stuck
from symbolic.subterms import has_operator


def introduce(p: Proof, goal: Term) -> tuple[Term, Term]:
    """Fix an arbitrary member of a `forall`'s range. Returns it, and what is to be proved of it."""
    member, _ = obtain(p, negate(goal))
    return member, normal(at_member(goal, member)[1])


def by_each_part(p: Proof, goal: Term) -> None:
    """Where several parts need an argument, each gets a heading, unless they only compare numbers."""
    before, arguments = p.lines, []
    for part in goal.args:
        count = len(p.lines)
        p.prove(part)
        if lines := p.lines[count:]:
            arguments.append((part, lines))
    if len({lines for _, lines in arguments}) > 1 and free_names(goal):
        p.lines = before
        for part, lines in arguments:
            p.say("Show that ", _as_implication(part), ".")
            p.lines += tuple(Line(line.text, line.depth + 1) for line in lines)


def _as_implication(clause: Term) -> Term:
    if clause.op != "or":
        return readable(clause)
    *others, last = clause.args
    return apply("implies", all_of([readable(negate(other)) for other in others]), readable(last))


def by_arbitrary_member(p: Proof, goal: Term) -> None:
    p.prove(introduce(p, goal)[1])


def suppose_others_fail(p: Proof, goal: Term, target: Term) -> None:
    for part in goal.args:
        if part is not target:
            assume(p, negate(part))


def by_one_alternative(p: Proof, goal: Term) -> None:
    """Prove one alternative, best of all one that always holds, supposing that the others fail."""
    sure = [part for part in goal.args if p.samples.truths(part) == {True}]
    if sure != [goal.args[-1]] and any(p.can_prove(part, 0) for part in sure[:-1]):
        return

    def promise(part: Term) -> tuple[bool, bool, int, int]:
        kind = {"forall": 3, "!=": 1, "exists": 1, "not": 0}.get(part.op, 2)
        return part in sure, part is goal.args[-1], kind, goal.args.index(part)

    failures, most_tried = [], 1 if p.depth in (0, 1) else 2
    for target in sorted(goal.args, key=promise, reverse=True)[:most_tried]:
        try:
            with p.attempt():
                suppose_others_fail(p, goal, target)
                p.prove(target)
        except Stuck as stuck:
            failures.append(stuck)
        else:
            return
    raise failures[0]


@reduction(
    "naming what exists",
    ATOMIC,
    Cost.LOW,
    example=("x in (-oo, oo)", "exists(y in (-oo, oo), x == y^2) implies x >= 0"),
    source="existential elimination",
)
def name_what_exists(p: Proof, goal: Term) -> Term | None:
    """Give a name to what a hypothesis says exists."""
    for fact in p.hypotheses:
        if fact.op == "exists":
            p.drop(fact)
            assume(p, obtain(p, fact)[1])
            return goal
    return None


@closer(
    "setting hypotheses aside",
    RELATIONS,
    Cost.LAST_RESORT,
    example=("x, y in (0, oo)", "(x > 1 or y > 1) implies log(x*y) <= x*y - 1"),
    source="relevance filtering (Meng and Paulson 2009)",
)
def by_plain_hypotheses(p: Proof, goal: Term) -> None:
    """A plain goal seldom needs the implications and the sums around it, which are costly to work on."""
    own = binders_in(goal)
    costly = [fact for fact in p.relevant(goal) if fact.op == "or" or not binders_in(fact) <= own]
    require(costly and p.depth != 0 and p.samples.points and not any(part.op == "sum" for part in own))
    require(p.first_time("plainly", goal) and not has_operator(goal, {"if"}))
    p.drop(*costly)
    p.usable = ()
    require(p.can_prove_cheaply(goal, is_aside=p.is_aside))


@reduction(
    "modus ponens",
    ATOMIC,
    Cost.MEDIUM,
    example=("x, y in (-oo, oo)", "(x^2 + 1 >= 2*x implies y > 1) implies y^2 > y"),
    source="unit propagation",
)
def chain_forward(p: Proof, goal: Term) -> Term | None:
    """Discharge the premises of the implications among the hypotheses."""
    before = p.hypotheses
    for clause in (fact for fact in p.relevant(goal) if fact.op == "or"):
        # What the samples refute is evident only because the goal is supposed to fail.
        sure = [part for part in clause.args if p.evident.truth(part) and not p.samples.refute(part)]
        if sure and sure[0] is not negate(goal):
            p.drop(clause)
            p.keep(sure[0])
            continue
        left = [part for part in clause.args if not p.knows(negate(part))]
        for part in list(left):
            if part is clause.args[-1] and (binders_in(part) or part.op in ("forall", "exists")):
                continue  # a conclusion that is costly to refute
            truths = p.samples.truths(part)
            is_doubted = truths == {False} or (not truths and (len(left) > 1 or not p.samples.points))
            if is_doubted and p.first_time("premise", part, len(p.samples.assumptions)):
                # A side condition that chased premises of its own would have no end.
                is_refuted = p.can_prove(negate(part), 0) if p.is_aside else p.can_prove_cheaply(negate(part))
                left = [other for other in left if not (is_refuted and other is part)]
        if len(left) < len(clause.args):
            _narrow(p, clause, left)
    return goal if p.hypotheses != before else None


@reduction(
    "cases of a premise",
    ATOMIC,
    Cost.MEDIUM,
    when=lambda p, goal: binders_in(goal) and not p.is_aside,
    example=(
        "n in integer [0, oo), f(i) in (-oo, oo)",
        "(n >= 1 implies sum(f(k), k, 1, n) >= 0) implies sum(f(k), k, 1, n) >= -1",
    ),
    source="the excluded middle",
)
def split_on_premises(p: Proof, goal: Term) -> None:
    """What an implication says of a sum can be used only once its premise is decided."""
    for clause in p.relevant(goal):
        if clause.op == "or" and binders_in(clause):
            for part in (part for part in clause.args[:-1] if size(part) < size(clause) / 2):
                if len(p.samples.truths(part)) == 2 and p.first_time("premise case", part):
                    raise Depends(part)


def _narrow(p: Proof, clause: Term, left: list[Term]) -> None:
    for part in clause.args:
        if part not in left and negate(part) not in p.context.knowledge.facts:
            p.have(negate(part), lambda _: None, None)
    p.drop(clause)
    p.keep(any_of(left))


@guess(
    "cases of a hypothesis",
    RELATIONS | CONTRADICTIONS,
    Cost.HIGH,
    example=("x, y in (-oo, oo)", "(x > y + 1 or y > x + 1) implies (x - y)^2 > 1"),
    source="disjunction elimination",
)
def by_alternatives(p: Proof, goal: Term) -> None:
    """Treat each alternative of a hypothesis as a case."""
    facts = p.relevant(goal)
    clauses = [fact for fact in facts if fact.op == "or"]
    if clauses:
        clause = min(
            clauses,
            key=lambda fact: (
                not any(len(p.samples.truths(part)) == 2 for part in fact.args),
                len(fact.args),
            ),
        )
        mixed = [part for part in clause.args if len(p.samples.truths(part)) == 2]
        require(p.count("case") < 6)
        require(p.first_time("case", condition := min(mixed or clause.args, key=size)))
        return by_cases(p, condition, goal)
    unequal = next((fact for fact in facts if fact.op == "!=" and not only_one_order(p, fact)), None)
    if unequal is None:
        raise Stuck
    p.drop(unequal)
    return by_cases(p, apply("<", *unequal.args), goal)


@guess(
    "refuting a hypothesis",
    CONTRADICTIONS,
    Cost.LAST_RESORT,
    example=("x, y in (0, oo)", "log(1 + x) > x implies y > 2"),
    source="reductio ad absurdum",
)
def by_refuting_a_hypothesis(p: Proof, goal: Term) -> None:
    """To reach a contradiction, prove the opposite of one hypothesis from the others."""
    candidates = [fact for fact in p.hypotheses if fact.op in (*SIGNS, "forall") and not is_plain_bound(fact)]
    require(p.first_time("refuting"))
    for fact in reversed(candidates[-3:]):
        with suppress(Stuck), p.attempt():
            p.drop(fact)
            p.samples = p.samples.without(fact)
            return p.prove(negate(fact))
    raise Stuck


def only_one_order(p: Proof, fact: Term) -> bool:
    return len(p.evident.signs(gap(fact))) == 1


@reduction(
    "sharpening a hypothesis",
    ATOMIC,
    Cost.LOW,
    example=("x, y in (-oo, oo)", "x <= y and x != y implies 2*x < 2*y"),
    source="trichotomy",
)
def sharpen(p: Proof, goal: Term) -> Term | None:
    """a != b and a <= b make a < b, which arithmetic can use."""
    for fact in p.relevant(goal):
        if fact.op == "!=" and only_one_order(p, fact):
            strict = ordered("<", fact.args[0], fact.args[1], max(p.evident.signs(gap(fact))))
            p.have(strict, lambda _: None, None)
            p.drop(fact)
            p.keep(strict)
            return goal
    return None


def _is_boolean(p: Proof, goal: Term) -> bool:
    return any(
        part.op in STRUCTURES or (part.op == "if" and part.args[0].is_symbol) for part in postorder(goal)
    )


@closer(
    "a decision diagram",
    EVERY_GOAL,
    Cost.MEDIUM,
    when=_is_boolean,
    suits=_is_boolean,
    example=("a, b, c in integer [0, 1]", "(a & (b | c)) == (a & b | a & c)"),
    source="Bryant 1986",
)
def by_decision_diagram(p: Proof, goal: Term) -> None:
    """A statement about structures holds in every state of their components."""
    facts = [fact for fact in p.hypotheses if has_operator(fact, STRUCTURES)]
    bits = [fact for fact in p.hypotheses if fact.op in ("==", "!=", "or") and fact not in facts]
    p.step("boolean", claim=any_of([*map(negate, facts + bits), goal]))
    p.say("Its decision diagram is the constant true.")
