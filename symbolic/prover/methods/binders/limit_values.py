"""Limits and infinite sums: the proof of what the calculus proposes."""

from contextlib import suppress

from symbolic.calculus import evidence
from symbolic.checker.conditions import LIMITS, approach
from symbolic.checker.logic import at_member, negate
from symbolic.checker.reading import INFINITIES
from symbolic.language.terms import BINDERS, INFINITY, ZERO, Term, apply, free_names, number, postorder
from symbolic.prover.method import (
    EXISTENCE,
    Cost,
    reduction,
)
from symbolic.prover.methods.binders.inside import within
from symbolic.prover.methods.binders.proposals import certified
from symbolic.prover.methods.binders.sum_ranges import summand
from symbolic.prover.methods.binders.tendencies import STARTS, certify_approach, restate_limit
from symbolic.prover.methods.binders.values import (
    follows,
    for_each,
    standing,
    use,
    working,
)
from symbolic.prover.methods.moves import equation, is_brief, require
from symbolic.prover.methods.signs import settle_sign
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.search import Stuck
from symbolic.subterms import Among

_LAWS = {
    "limit": "limit from both sides",
    "limit_above": "limit from above",
    "limit_below": "limit from below",
}


def is_limit(_: Proof, term: Term) -> bool:
    return term.op in LIMITS


def is_series(_: Proof, term: Term) -> bool:
    return term.op == "sum" and term.args[3] is INFINITY and term.args[2] not in INFINITIES


def closed_series(p: Proof, term: Term, _: list[Term]) -> Term:
    return certified(p, term, certify_series)


def certify_series(p: Proof, term: Term, proposal: evidence.Proposal) -> Term:
    if not isinstance(proposal.evidence, evidence.PartialSums):
        raise Stuck
    found = certify_approach(p, proposal.evidence.approach)
    require(found not in INFINITIES)
    fact = conjuncts(use(p, "series", f=summand(term), a=term.args[2], L=found))[-1]
    partial = proposal.evidence.closed
    means = ("The partial sums are ", partial, ", so ") if is_brief(partial) else ("By its partial sums, ",)
    p.say(*means, equation(term, found), ".")
    return follows(p, term, found, fact)


def find_limit(p: Proof, term: Term, u: Term) -> Term:
    """Establish `tends(term, u, L)` and return L, which may be infinite."""
    return certified(p, apply("limit", term, u, INFINITY), lambda q, _, found: _sides(q, found)[0])


def _sides(p: Proof, proposal: evidence.Proposal) -> list[Term]:
    if not isinstance(proposal.evidence, evidence.Approaches):
        raise Stuck
    return [certify_approach(p, side) for side in proposal.evidence.sides]


def closed_limit(p: Proof, term: Term, _: list[Term]) -> Term:
    _settle_constant_divisors(p, term)
    return certified(p, term, _certify_limit)


def _settle_constant_divisors(p: Proof, limit: Term) -> None:
    """Once and for all, since they come back in many forms at every step."""
    body, x = limit.args[:2]
    for divisor in (part.args[1] for part in postorder(body, skip=Among(BINDERS)) if part.op == "/"):
        for factor in divisor.args if divisor.op == "*" else (divisor,):
            if x.name not in free_names(factor):
                settle_sign(p, factor)


def _certify_limit(p: Proof, term: Term, proposal: evidence.Proposal) -> Term:
    require(proposal.value not in INFINITIES)
    (body, x, point), found = term.args, _sides(p, proposal)
    require(not set(found) & set(INFINITIES))
    if found[-1] is not found[0]:
        establish_tendency(p, apply("tends", *approach(body, x, point, -1), found[0]))
    if point in INFINITIES:
        fact = use(p, "limit at ∞" if point is INFINITY else "limit at -∞", f=function(x, body), L=found[0])
    else:
        fact = use(p, _LAWS[term.op], f=function(x, body), a=point, L=found[0])
    p.say("By its leading terms, ", equation(term, found[0]), ".")
    return follows(p, term, found[0], conjuncts(fact)[-1])


@reduction(
    "what holds in the end",
    EXISTENCE,
    Cost.MEDIUM,
    example=("x in (0, oo)", "limit((1 - x/n)^n, n, oo) == exp(-x)"),
    source="the definition of a limit",
)
def in_the_end(p: Proof, goal: Term) -> Term | None:
    """That a limit's body is defined from some point on, as working the limit out may have shown."""
    if goal.op != "exists" or goal.args[0].args[2:] != (goal.args[1], INFINITY) or not p.first_time(goal):
        return None
    for start in dict.fromkeys([*(fact.args[2] for fact in reversed(standing(p))), *map(number, STARTS)]):
        beyond = at_member(goal, start)[1]
        inside = within(p, beyond)
        if not inside.p.samples.refute(inside.body):
            with suppress(Stuck), p.attempt(), working(p):
                for_each(p, beyond)
                p.step("instance", fact=negate(goal), value=start)
                return goal
    return None


def establish_tendency(p: Proof, goal: Term) -> None:
    term, u, wanted = goal.args
    with suppress(Stuck), p.attempt():
        p.step("limit", claim=goal, beyond=ZERO)
        return
    with working(p):
        found = find_limit(p, term, u)
    require(found is wanted or not {found, wanted} & set(INFINITIES))
    p.step("limit", claim=goal.with_args([term, u, found]), beyond=ZERO)
    if found is not wanted:
        restate_limit(p, term, u, found, wanted)
