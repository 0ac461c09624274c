"""Finite products."""

from collections.abc import Callable
from contextlib import suppress

from symbolic.calculus import evidence
from symbolic.checker.logic import normal
from symbolic.checker.reading import INFINITIES
from symbolic.language.domains import Range
from symbolic.language.terms import Term, apply, substitute
from symbolic.prover.method import (
    ATOMIC,
    RELATIONS,
    Cost,
    guess,
    reduction,
)
from symbolic.prover.methods.binders.inside import among_terms
from symbolic.prover.methods.binders.proposals import certified
from symbolic.prover.methods.binders.sum_ranges import NEAR, is_unrolled, summand
from symbolic.prover.methods.binders.sum_relations import has_same_body
from symbolic.prover.methods.binders.values import (
    Rule,
    by_law,
    decide,
    discharges,
    is_left_whole,
    offset,
    rewritable_terms,
    vanishing,
    work_out,
    working,
)
from symbolic.prover.methods.integers import induct
from symbolic.prover.methods.logic import introduce
from symbolic.prover.methods.moves import conclude, equation, positive, require
from symbolic.prover.proof import Proof, function
from symbolic.prover.search import Stuck

_BY_LENGTH = ("induction on a product",)


def is_product(p: Proof, term: Term) -> bool:
    return term.op == "product" and not set(term.args[2:]) & set(INFINITIES) and not is_unrolled(p, term)


def shorter_product(p: Proof, term: Term, others: list[Term]) -> Term:
    a, b = term.args[2:]
    if not discharges(p, apply("<", b, a)):
        shorter = [o.args[3] for o in others if offset(p, a, o.args[2]) == 0 and has_same_body(p, term, o)]
        require(any(0 < (offset(p, b, end) or 0) <= NEAR for end in [a - 1, *shorter]))
        if decide(p, apply("<=", a, b)):
            p.say("Take the last factor out of ", term, ".")
            return by_law(p, term, "last factor", f=summand(term), a=a, b=b)
    return by_law(p, term, "empty product", f=summand(term), a=a, b=b)


def closed_product(p: Proof, term: Term, _: list[Term]) -> Term:
    require(_BY_LENGTH not in p.done and not is_left_whole(p, term))
    return certified(p, term, _certify_product)


def _certify_product(p: Proof, term: Term, proposal: evidence.Proposal) -> Term:
    index, a, b = term.args[1:]
    match proposal.evidence:
        case evidence.NoTerms():
            return by_law(p, term, "empty product", f=summand(term), a=a, b=b)
        case evidence.ZeroFactor(at):
            p.say("In ", term, " the factor at ", equation(index, at), " is zero.")
            return by_law(p, term, "zero factor", f=summand(term), a=a, b=b, c=at)
        case evidence.Rewriting(k, body):
            value = by_law(p, term, "equal factors", f=summand(term), g=function(k, body), a=a, b=b)
            p.say("Factor by factor, ", equation(term, value), ".")
            return value
        case evidence.Logarithms():
            p.say("Write ", term, " as the exponential of a sum of logarithms.")
            return _as_exponential(p, term, [])
        case evidence.PartialProducts(m, closed):
            require(decide(p, apply("<=", a - 1, b)))
            _for_every_length(
                p, term, lambda shorter: equation(shorter, substitute(closed, {m.name: shorter.args[3]}))
            )
            value = substitute(closed, {m.name: b})
            p.say("By induction on its length, ", equation(term, value), ".")
            return value
    raise Stuck


def _for_every_length(p: Proof, term: Term, claim: Callable[[Term], Term]) -> None:
    m, (a, b) = p.fresh("m", term), term.args[2:]
    lengths = Range(p.forms.expanded(a - 1), b, "[]", integer=True)
    always = normal(lengths.quantify("forall", m, claim(term.with_args([*term.args[:3], m]))))

    def by_induction(q: Proof) -> None:
        q.first_time(*_BY_LENGTH)
        member, body = introduce(q, always)
        induct(q, body, member, Proof.prove)

    p.have(always, by_induction, None)
    p.prove_aside(apply("<=", lengths.lower, b))
    p.step("instance", fact=always, value=b)


def _as_exponential(p: Proof, term: Term, _: list[Term]) -> Term:
    inside = among_terms(p, term)
    require(not inside.p.samples.refute(positive(inside.body)))
    return by_law(p, term, "positive factors", f=summand(term), a=term.args[2], b=term.args[3])


@reduction(
    "bounds on products",
    ATOMIC,
    Cost.LAST_RESORT,
    example=("n in integer [1, oo), R(i) in (0, 1)", "0 < product(R(i), i, 1, n)"),
    source="the rule of signs",
)
def bound_products(p: Proof, goal: Term) -> Term | None:
    """A product has the sign that all its factors have, and is at most 1 if they are."""
    before = p.hypotheses
    for term in rewritable_terms(p, goal, is_product) if _BY_LENGTH not in p.done and p.depth != 0 else ():
        if -1 in p.evident.signs(term) and not is_left_whole(p, term) and p.first_time("sign of", term):
            inside = among_terms(p, term)
            with suppress(Stuck), p.attempt(), working(p):
                if discharges(inside.p, positive(inside.body)):
                    value = _as_exponential(p, term, [])
                    conclude(p, positive(term), apply("+", value, -vanishing(p, equation(term, value))))
                    p.keep(positive(term))
                elif inside.p.samples.signs(inside.body) == {0, 1} and discharges(
                    p, apply("<=", term.args[2] - 1, term.args[3])
                ):
                    _for_every_length(p, term, lambda shorter: positive(shorter, is_strict=False))
                    p.keep(positive(term, is_strict=False))
    return goal if p.hypotheses != before else None


@guess(
    "logarithms of products",
    RELATIONS,
    Cost.LOW,
    example=("n in integer [1, oo), R(i) in (0, 1)", "product(R(i), i, 1, n) < 1"),
    source="the laws of logarithms",
)
def by_sums_of_logarithms(p: Proof, goal: Term) -> None:
    """Write each product of positive factors as the exponential of a sum."""
    require(
        _BY_LENGTH not in p.done
        and not all(is_left_whole(p, t) for t in rewritable_terms(p, goal, is_product))
    )
    reduced = work_out(p, goal, [Rule(is_product, _as_exponential)])
    if reduced is None or rewritable_terms(p, reduced, is_product):
        raise Stuck
    p.say("Write each product as the exponential of a sum of logarithms.")
    p.extend_search()
    p.open_goals = frozenset()
    p.prove(reduced)
