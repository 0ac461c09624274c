"""Finite sums: the proof of what the calculus proposes, and the ways to relate one sum to others."""

from symbolic.calculus import evidence
from symbolic.checker.logic import all_of
from symbolic.checker.reading import INFINITIES
from symbolic.language.terms import ZERO, Term, apply
from symbolic.prover.methods.binders.proposals import certified
from symbolic.prover.methods.binders.sum_ranges import (
    cut,
    few_terms,
    is_unrolled,
    reindexed,
    summand,
    with_summand,
)
from symbolic.prover.methods.binders.sum_relations import (
    by_joining,
    by_peeling,
    by_reindexing,
    by_telescoping,
    combined,
    is_near,
    telescoped,
)
from symbolic.prover.methods.binders.values import (
    by_law,
    decide,
    first_of,
    follows,
    is_left_whole,
    restated,
    use,
)
from symbolic.prover.methods.moves import equation, positive, require
from symbolic.prover.methods.signs import prepare
from symbolic.prover.proof import Proof, function
from symbolic.prover.search import Stuck


def is_finite_sum(p: Proof, term: Term) -> bool:
    return term.op == "sum" and not set(term.args[2:]) & set(INFINITIES) and not is_unrolled(p, term)


def shorter_sum(p: Proof, term: Term, others: list[Term]) -> Term:
    return first_of(p, lambda: few_terms(p, term), lambda: by_peeling(p, term, others))


def closed_sum(p: Proof, term: Term, _: list[Term]) -> Term:
    require(not is_left_whole(p, term))
    return certified(p, term, certify_sum)


def certify_sum(p: Proof, term: Term, proposal: evidence.Proposal) -> Term:
    a, b = term.args[2:]
    match proposal.evidence:
        case evidence.NoTerms():
            return few_terms(p, term)
        case evidence.Split(at):
            return _cut_after(p, term, at)
        case evidence.FiniteSupport(first, last):
            return _by_finite_support(p, term, first, last)
        case evidence.Rewriting(k, body):
            return with_summand(p, term, function(k, body))
        case evidence.Linearity(k, first, second):
            f, g = function(k, first), function(k, second)
            return by_law(p, term, "linear sum", h=summand(term), f=f, g=g, c=1, a=a, b=b)
        case evidence.ConstantFactor(k, constant, rest):
            return by_law(p, term, "equal terms", h=summand(term), f=function(k, rest), c=constant, a=a, b=b)
        case evidence.Reindexing(way, shift):
            return reindexed(p, term, way, shift)
        case evidence.Antidifference() as relation:
            return telescoped(p, term, [], relation)
        case evidence.BinomialTheorem() as theorem:
            return _by_binomial_theorem(p, term, theorem)
    raise Stuck


def _cut_after(p: Proof, term: Term, place: Term) -> Term:
    p.say("Cut ", term, " after ", equation(term.args[1], p.forms.expanded(place)), ".")
    return apply("+", *cut(p, term, place))


def _by_finite_support(p: Proof, term: Term, first: Term, last: Term) -> Term:
    """Cut off the stretches in which the terms vanish."""
    k, a, b = term.args[1:]
    for place in (last, first - 1):
        if decide(p, all_of([apply("<=", a, place), apply("<", place, b)])):
            return _cut_after(p, term, place)
    require(decide(p, apply("<", last, a)) or decide(p, apply("<", b, first)))
    return with_summand(p, term, function(k, ZERO))


def _by_binomial_theorem(p: Proof, term: Term, theorem: evidence.BinomialTheorem) -> Term:
    n, x, y, relation = theorem
    require(decide(p, positive(n, is_strict=False)))
    fact = restated(p, use(p, "binomial theorem", n=n, x=x, y=y), apply("+", x, y), p.forms.shortest(x + y))
    standard, total = fact.args
    if relation.g is not ZERO:
        value = telescoped(p, term, [standard], relation)
        p.say("By the binomial theorem, ", fact, ".")
        p.values = {**p.values, standard: (total, ())}
        return value
    (weight,) = relation.weights
    value = combined(p, term, [standard], relation)
    prepare(p, closed := value + weight * (total - standard))
    closed = follows(p, term, p.forms.shortest(closed), equation(term, value), (weight, fact))
    p.say("By the binomial theorem, ", equation(term, closed), ".")
    return closed


def related_sum(p: Proof, term: Term, others: list[Term]) -> Term:
    """Only where that divides by nothing that may be zero, since another choice of sum might not."""
    near = [other for other in others if is_near(p, term, other)]
    require(others and not is_left_whole(p, term))
    return first_of(
        p,
        lambda: by_joining(p, term, others),
        lambda: _by_near_sums(p, term, near, may_split=False),
        lambda: by_reindexing(p, term, others),
    )


def related_sum_by_cases(p: Proof, term: Term, others: list[Term]) -> Term:
    return _by_near_sums(p, term, [other for other in others if is_near(p, term, other)], may_split=True)


def _by_near_sums(p: Proof, term: Term, near: list[Term], may_split: bool) -> Term:
    require(near and not is_left_whole(p, term))
    return by_telescoping(p, term, near, may_split)
