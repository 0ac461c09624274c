"""The least integer with a property, and the only root in an interval."""

from collections.abc import Iterator
from contextlib import suppress

from symbolic.calculus.inside import body_at
from symbolic.checker.conditions import defined, derivative
from symbolic.checker.logic import SIGNS, at_member, gap, negate, normal
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, Term, apply, free_names, number, postorder
from symbolic.numerics.reals import to_fraction
from symbolic.prover.method import (
    ATOMIC,
    Cost,
    reduction,
)
from symbolic.prover.methods.binders.inside import Inside, enter, within
from symbolic.prover.methods.binders.quantiles import bits_for, bracket
from symbolic.prover.methods.binders.values import follows, for_each, rewritable_terms, use, working
from symbolic.prover.methods.equations import roots
from symbolic.prover.methods.logic import introduce
from symbolic.prover.methods.moves import assume, conclude, equation, obtain, only_sign, split
from symbolic.prover.points import Point
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.search import Stuck

_COARSE_BITS = 20


def is_solution(p: Proof, term: Term) -> bool:
    return term.op in ("least", "root") and ("solving", term) not in p.done


def closed_solution(p: Proof, term: Term, _: list[Term]) -> Term:
    for value in dict.fromkeys(_candidates(p, term)):
        if not p.samples.refute(_solves(term, value)) and not p.samples.refute(defined(value)):
            with suppress(Stuck), p.attempt():
                return (_is_least if term.op == "least" else _is_only_root)(p, term, value)
    raise Stuck


def _solves(term: Term, value: Term) -> Term:
    inside = Range(term.args[2], term.args[3] if term.op == "root" else INFINITY, "[]").conditions(value)
    return apply(
        "and", *inside, body_at(term, value) if term.op == "least" else equation(body_at(term, value), 0)
    )


def _candidates(p: Proof, term: Term) -> Iterator[Term]:
    if term.op == "least" and not free_names(term):
        if (value := Point({}, is_thorough=True).value(term)) is not None:
            yield number(to_fraction(value))
        return
    inside = within(p, term, "[]")
    if term.op == "root":
        yield from roots(inside.p, inside.body, inside.x)
        return
    for root in _turns(inside):
        for whole in (apply("ceil", root), apply("floor", root) + 1):
            yield from (whole, apply("max", whole, term.args[2]))


def _least_facts(p: Proof, term: Term, witness: Term) -> list[Term]:
    condition = function(term.args[1], term.args[0])
    return conjuncts(use(p, "least integer", P=condition, a=term.args[2], b=witness))


def _is_least(p: Proof, term: Term, value: Term) -> Term:
    n, a = term.args[1:]
    _least_facts(p, term, value)
    before = normal(
        Range(a, p.forms.expanded(value - 1), "[]", True).quantify("forall", n, negate(term.args[0]))
    )
    for_each(p, before)

    def too_early(q: Proof) -> None:
        q.first_time("solving", term)
        q.keep(apply("<", term, value))
        q.prove_aside(at_member(before, term)[0])
        q.step("instance", fact=before, value=term)

    p.have(apply("<=", value, term), too_early, None)
    conclude(p, equation(term, value), gap(equation(term, value)))
    p.say("The condition holds at ", equation(n, value), ", and nowhere before.")
    return value


def _is_only_root(p: Proof, term: Term, value: Term) -> Term:
    p.prove_aside(_solves(term, value))
    follows(p, term, value, _only_root(p, term, value, *term.args[2:]))
    p.say("The only root is ", equation(term.args[1], value), ".")
    return value


def _only_root(p: Proof, term: Term, c: Term, low: Term, high: Term) -> Term:
    """The function is strictly monotone between `low` and `high`, and has no root beyond them."""
    body, x, a, b = term.args
    inside = enter(p, body, x, Range(low, high))
    way = only_sign(inside.p, derivative(inside.body, inside.x.name).slope)

    def no_other(q: Proof, u: Term) -> None:
        if way and q.knows(apply("and", apply("<=", low, u), apply("<=", u, high))):
            ends = (u, c) if q.knows(apply("<", u, c)) else (c, u)
            q.keep(apply("!=", u, c))
            q.keep(use(q, "strictly rising function", f=function(x, way * body), a=ends[0], b=ends[1]))
            q.keep(equation(body_at(term, c), 0))
            q.keep(equation(body_at(term, u), 0))
            q.prove(apply("false"))
        else:
            q.prove(apply("!=", body_at(term, u), 0))

    def by_place(q: Proof, u: Term, cuts: list[Term]) -> None:
        if not cuts:
            return no_other(q, u)
        return split(q, cuts[0], lambda r: by_place(r, u, cuts[1:]))

    def unique(q: Proof, claim: Term) -> None:
        def of_member(r: Proof) -> None:
            u = introduce(r, claim)[0]
            by_place(r, u, [apply("<=", low, u), apply("<=", u, high), apply("<", u, c)])

        q.have(claim, of_member, None)

    return conjuncts(p.law("only root", unique, f=function(x, body), a=a, b=b, c=c))[-1]


def prove_solvable(p: Proof, term: Term, bits: int = _COARSE_BITS) -> list[Term]:
    """Establish that the term has a value, and return what is known of it."""
    body, x, a = term.args[:3]
    if term.op == "least":
        p.prove_aside(existence := normal(Range(a, INFINITY, "[)", True).quantify("exists", x, body)))
        return _least_facts(p, term, obtain(p, existence)[0])[1:]
    low, high = (a, term.args[3]) if free_names(term) else map(number, bracket(term, bits))
    near = (low, high) if free_names(term) else map(number, bracket(term, _COARSE_BITS // 2))
    inside = within(p, term)
    is_monotone = (
        len(inside.p.samples.signs_along(derivative(inside.body, inside.x.name).slope, inside.x.name)) == 1
    )
    name = p.fresh(x.name, term)
    p.step("obtain", fact=use(p, "intermediate value", f=function(x, body), a=low, b=high), name=name)
    assume(p, apply("and", *Range(low, high).conditions(name)), name)
    fact = _only_root(p, term, name, *(term.args[2:] if is_monotone else near))
    conclude(p, back := equation(name, term), -gap(fact))
    known = [apply("<", low, name), apply("<", name, high), equation(body_at(term, name), 0)]
    p.drop(*known)
    return [p.step("rewrite", fact=statement, equation=back) for statement in known]


@reduction(
    "bounds on solutions",
    ATOMIC,
    Cost.LAST_RESORT,
    example=("", "rounds_to(root(x^3 - x - 1, x, 0, 2), 1.324717957244746)"),
    source="the definitions of `root` and `least`",
)
def bound_solutions(p: Proof, goal: Term) -> Term | None:
    """What defines those that have no closed form."""
    before = p.hypotheses
    for term in rewritable_terms(p, goal, is_solution) if p.depth != 0 else ():
        if p.first_time("solved", term):
            with suppress(Stuck), p.attempt(), working(p):
                for fact in prove_solvable(p, term, bits_for(goal)):
                    p.keep(fact)
                p.offered += (term - 1,) * (term.op == "least")
    return goal if p.hypotheses != before else None


def _turns(inside: Inside) -> list[Term]:
    """Where the relations in a condition turn, as its variable runs."""
    relations = (part for part in postorder(inside.body) if part.op in SIGNS and inside.varies(part))
    return [root for relation in relations for root in roots(inside.p, gap(relation), inside.x)]
