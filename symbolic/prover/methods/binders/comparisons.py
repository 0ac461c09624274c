"""Sums compared term by term, and integrals point by point."""

from contextlib import suppress
from itertools import permutations

from symbolic.calculus.evidence import Antidifference
from symbolic.calculus.inside import body_at
from symbolic.checker.logic import SIGNS, gap
from symbolic.checker.reading import INFINITIES
from symbolic.language.terms import ZERO, Term, add, apply
from symbolic.prover.method import (
    ATOMIC,
    INEQUALITIES,
    Cost,
    reduction,
)
from symbolic.prover.methods.binders.inside import among_terms, within
from symbolic.prover.methods.binders.integrals import integrand, is_integral
from symbolic.prover.methods.binders.sum_ranges import between, cut, summand, trimmed
from symbolic.prover.methods.binders.sum_relations import combined, common_range, has_same_body, is_near
from symbolic.prover.methods.binders.sums import is_finite_sum
from symbolic.prover.methods.binders.values import (
    discharges,
    is_left_whole,
    rewritable_terms,
    use,
    vanishing,
    working,
)
from symbolic.prover.methods.moves import conclude, equation, positive, readable, require
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck


@reduction(
    "comparing term by term",
    INEQUALITIES,
    Cost.MEDIUM,
    example=("n in integer [0, oo), f(i) in [0, 1]", "sum(f(k)^2, k, 1, n) <= sum(f(k), k, 1, n)"),
    source="that sums keep order",
)
def compare_termwise(p: Proof, goal: Term) -> Term | None:
    """Before any closed form is taken, since the terms are often easier to compare than the totals."""
    if (
        p.depth != 0
        and not p.count("induction")
        and not all(is_left_whole(p, term) for term in rewritable_terms(p, goal, is_finite_sum))
        and p.first_time("termwise", goal)
    ):
        for is_spread in (False, True):
            with suppress(Stuck), p.attempt(), working(p):
                _termwise(p, goal, is_spread)
                return goal
    return None


def _termwise(p: Proof, goal: Term, is_spread: bool) -> None:
    """What is outside the sums is either not negative, or is shared evenly among the terms."""
    forms = p.forms
    groups = forms.grouped(forms.expand(gap(goal)), lambda atom: is_finite_sum(p, forms.atom(atom)))
    outside = forms.term(groups.pop((), {}))
    require(groups and all(len(part) == 1 and part[0][1] == 1 for part in groups))
    sums, weights = [forms.atom(part[0][0]) for part in groups], list(map(forms.term, groups.values()))
    require(all(is_near(p, sums[0], other) for other in sums))
    a, b = common_range(p, sums)
    require(not is_spread or (outside is not ZERO and discharges(p, apply("<=", a - 1, b))))
    share, k = forms.tidy(outside / (b - a + 1)) if is_spread else ZERO, p.fresh(sums[0].args[1].name, goal)
    total = apply(
        "sum", add(*(w * body_at(s, k) for w, s in zip(weights, sums, strict=True)), share), k, a, b
    )
    inside = among_terms(p, total)
    require(not inside.p.samples.refute(wanted := positive(inside.body, is_strict=False)))
    require(is_spread or len(sums) > 1 or -1 not in p.samples.signs(outside))
    value = combined(p, total, sums, Antidifference(inside.x, share * inside.x, tuple(weights)))
    rest = p.forms.tidy(gap(goal) - value)
    is_strict = goal.op == "<" and (rest is ZERO or 0 in p.samples.signs(rest))
    p.prove_aside(positive(rest, goal.op == "<" and not is_strict))
    with p.limited(3 if inside.p.samples.points else 1):
        prove_sign(p, total, is_strict)
    p.say("Compare term by term: ", readable(wanted), ".")
    conclude(p, goal, apply("+", total, vanishing(p, equation(total, value)), rest))


def prove_sign(p: Proof, term: Term, is_strict: bool) -> None:
    """No term is negative, and if the sum is to be positive, the first or the last is."""
    a, b = term.args[2:]
    if not is_strict:
        fact = use(p, "sum of non-negative terms", f=summand(term), a=a, b=b)
        return conclude(p, positive(term, is_strict=False), gap(fact))
    for end, lower, upper in ((a, a + 1, b), (b, a, b - 1)):
        if discharges(p, apply("<=", a, b)) and p.can_prove(positive(body_at(term, end)), 1):
            single, fact = trimmed(p, term, lower, upper)
            p.prove_aside(positive(single))
            prove_sign(p, rest := between(p, term, lower, upper), is_strict=False)
            return conclude(p, positive(term), apply("+", single, rest, -vanishing(p, fact)))
    raise Stuck


@reduction(
    "bounds on sums",
    ATOMIC,
    Cost.LAST_RESORT,
    example=("n in integer [0, oo), f(i) in [0, 1]", "exp(sum(f(k), k, 1, n)) >= 1"),
    source="that sums keep order",
)
def bound_sums(p: Proof, goal: Term) -> Term | None:
    """A sum of terms that are not negative is not negative, and is at most any longer such sum."""
    before, terms = (
        p.hypotheses,
        rewritable_terms(p, goal, is_finite_sum) if p.depth != 0 and goal.op in SIGNS else [],
    )
    for term in (term for term in terms if p.first_time("sign of", term, frozenset(terms))):
        inside = among_terms(p, term)
        if is_left_whole(p, term):
            if -1 in p.evident.signs(term) - inside.p.evident.signs(inside.body):
                with suppress(Stuck), p.attempt(), working(p):
                    prove_sign(p, term, False)
                    p.keep(positive(term, is_strict=False))
            continue
        if -1 in inside.p.evident.signs(inside.body) and inside.p.samples.signs(inside.body) not in (
            {1},
            {0, 1},
        ):
            continue
        for is_strict in (True, False) if -1 in p.evident.signs(term) else ():
            with suppress(Stuck), p.attempt(), working(p):
                prove_sign(p, term, is_strict)
                p.keep(positive(term, is_strict))
                break
        longer = [other for other in terms if other is not term and has_same_body(p, term, other)]
        tops = [part.args[0] for part in inside.parts("binomial") if not inside.varies(part.args[0])]
        for whole in [*longer, *(between(p, term, 0, top) for top in tops[:1])] if goal.op != "==" else ():
            with suppress(Stuck), p.attempt(), working(p):
                _within(p, term, whole)
    return goal if p.hypotheses != before else None


def _within(p: Proof, term: Term, whole: Term) -> None:
    (a, b), (first, last) = term.args[2:], whole.args[2:]
    require(not p.forms.equal(b - a, last - first))
    require(all(discharges(p, apply("<=", *pair)) for pair in ((first, a), (a - 1, b), (b, last))))
    head, after = cut(p, whole, b)
    before, middle = cut(p, head, a - 1)
    for part in (before, after):
        prove_sign(p, part, is_strict=False)
    gaps = [
        vanishing(p, equation(x, apply("+", *parts)))
        for x, parts in ((whole, (head, after)), (head, (before, middle)))
    ]
    conclude(p, apply("<=", middle, whole), apply("+", before, after, -gaps[0], -gaps[1]))
    p.keep(apply("<=", middle, whole))
    p.say("No term is negative, so ", apply("<=", term, whole), ".")


@reduction(
    "bounds on integrals",
    ATOMIC,
    Cost.LAST_RESORT,
    example=("x in [0, oo)", "integral(exp(-t^3), t, 0, x) <= x"),
    source="that integrals keep order",
)
def bound_integrals(p: Proof, goal: Term) -> Term | None:
    """Those with no closed form are compared with each other, and with the integrals of 0 and 1."""
    before = p.hypotheses
    terms = [
        t
        for t in rewritable_terms(p, goal, is_integral)
        if p.depth != 0 and not set(t.args[2:]) & set(INFINITIES)
    ]
    constants = [term.with_args([ZERO + c, *term.args[1:]]) for term in terms for c in (0, 1)]
    for low, high in permutations(dict.fromkeys([*terms, *constants]), 2):
        a, b = low.args[2:]
        if high.args[2:] == (a, b) and (low in terms or high in terms) and p.first_time("below", low, high):
            inside = within(p, low)
            if inside.p.samples.truths(apply("<=", inside.body, body_at(high, inside.x))) == {True}:
                with suppress(Stuck), p.attempt(), working(p):
                    p.keep(fact := use(p, "larger integrand", f=integrand(low), g=integrand(high), a=a, b=b))
                    p.say("Point by point, ", fact, ".")
    return goal if p.hypotheses != before else None
