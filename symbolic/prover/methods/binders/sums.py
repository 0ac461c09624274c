"""Finite sums: the order in which the ways to work one out are tried."""

from symbolic.checker.logic import all_of
from symbolic.checker.reading import INFINITIES
from symbolic.checker.rules import replace
from symbolic.language.terms import BINDERS, ZERO, Term, apply, postorder, substitute
from symbolic.prover.methods.binders.binomial_sums import by_binomial_theorem
from symbolic.prover.methods.binders.factorials import is_out_of_range
from symbolic.prover.methods.binders.inside import BRANCHING, Inside, among_terms
from symbolic.prover.methods.binders.sum_ranges import cut, few_terms, is_unrolled, with_summand
from symbolic.prover.methods.binders.sum_relations import (
    by_joining,
    by_peeling,
    by_reindexing,
    by_telescoping,
    is_near,
)
from symbolic.prover.methods.binders.values import decide, discharges, first_of, is_left_whole
from symbolic.prover.methods.equations import linear_root
from symbolic.prover.methods.moves import equation, require
from symbolic.prover.proof import Proof, function
from symbolic.prover.search import Depends, Stuck


def is_finite_sum(p: Proof, term: Term) -> bool:
    return term.op == "sum" and not set(term.args[2:]) & set(INFINITIES) and not is_unrolled(p, term)


def shorter_sum(p: Proof, term: Term, others: list[Term]) -> Term:
    return first_of(p, lambda: few_terms(p, term), lambda: by_peeling(p, term, others))


def closed_sum(p: Proof, term: Term, _: list[Term]) -> Term:
    require(not is_left_whole(p, term))
    return first_of(
        p,
        lambda: by_binomial_theorem(p, term),
        lambda: _by_simpler_terms(p, term),
        lambda: by_telescoping(p, term, []),
    )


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


def _by_simpler_terms(p: Proof, term: Term) -> Term:
    """Take branches and work out inner binders, cutting the range where a condition turns."""
    written = among_terms(p, term)
    require(written.parts(*BRANCHING, *BINDERS) or _supports(p, written))
    inside, undecided = written.simplified(fully=bool(written.parts("sum")))
    body = inside.body
    for part in _supports(p, inside):
        if (
            is_out_of_range(inside.p, part)
            if part.op == "binomial"
            else discharges(inside.p, apply("<", 0, part.args[1]))
        ):
            body = inside.p.forms.expanded(replace(body, part, ZERO))
        else:
            undecided += [
                apply("<=", *part.args[::-1]) if part.op == "binomial" else equation(part.args[1], 0)
            ]
    inside = inside._replace(body=body)
    if body is not written.body and not inside.parts(*BRANCHING):
        return with_summand(p, term, function(inside.x, body))
    # A sum is better left whole if some of its pieces would keep a branch.
    tests = [
        part.args[0]
        if part.op == "if"
        else apply("<=", part.args[0], part.args[1] if part.args[1:] else ZERO)
        for part in inside.parts(*BRANCHING)
    ]
    require(all(linear_root(inside.p, gap, inside.x) is not None for gap in inside.gaps(tests)))
    for gap in inside.gaps(undecided):
        if (root := linear_root(inside.p, gap, inside.x)) is not None:
            return _cut_at(p, term, root, inside, undecided)
    require(undecided and not inside.varies(undecided[0]))
    raise Depends(undecided[0])


def _supports(p: Proof, inside: Inside) -> list[Term]:
    """The factors that vanish for most values of the index."""
    return [
        part
        for part in inside.parts("binomial", "^")
        if (
            p.evident.whole_value(part.args[0]) is not None
            if part.op == "binomial"
            else not inside.p.forms.expand(part.args[0])
        )
    ]


def _cut_at(p: Proof, term: Term, root: Term, inside: Inside, undecided: list[Term]) -> Term:
    """Just before the root or just after it, whichever parts the indices at which the condition differs."""
    a, b = term.args[2:]
    is_whole = p.evident.is_integer(root)
    after, before = (root, root - 1) if is_whole else (apply("floor", root), apply("ceil", root) - 1)
    condition = next(c for c in undecided if inside.varies(c))

    def turns(c: Term) -> bool:
        sides = [substitute(condition, {inside.x.name: value}) for value in (c, c + 1)]
        return all(point.truth(sides[0]) != point.truth(sides[1]) for point in p.samples.points)

    for c in sorted((after, before), key=lambda c: not turns(c)):
        if decide(p, all_of([apply("<=", a, c), apply("<", c, b)])):
            p.say("Cut ", term, " after ", equation(term.args[1], p.forms.expanded(c)), ".")
            return apply("+", *cut(p, term, c))
    require(any(part.op not in BRANCHING for part in postorder(condition)) and decide(p, apply("<=", a, b)))
    raise Stuck
