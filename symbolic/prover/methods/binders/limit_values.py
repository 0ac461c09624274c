"""The values of `limit`, `limit_above` and `limit_below`, whose bodies may hold sums and integrals."""

from contextlib import suppress

from symbolic.checker.conditions import LIMITS, approach, defined
from symbolic.checker.logic import all_of, at_member, negate
from symbolic.checker.reading import INFINITIES
from symbolic.checker.rules import replace
from symbolic.language.domains import Range
from symbolic.language.terms import BINDERS, INFINITY, ZERO, Term, apply, free_names, number
from symbolic.prover.method import (
    EXISTENCE,
    Cost,
    reduction,
)
from symbolic.prover.methods.binders.inside import BRANCHING, Inside, enter, within
from symbolic.prover.methods.binders.limits import STARTS, find_limit
from symbolic.prover.methods.binders.series import limit_of_sequence
from symbolic.prover.methods.binders.values import (
    establish_for_later,
    follows,
    for_each,
    standing,
    use,
    working,
)
from symbolic.prover.methods.moves import equation, require, rewrite
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.search import Depends, Stuck

_LAWS = {
    "limit": "limit from both sides",
    "limit_above": "limit from above",
    "limit_below": "limit from below",
}
_MAX_CUTS = 4


def is_limit(_: Proof, term: Term) -> bool:
    return term.op in LIMITS


def closed_limit(p: Proof, term: Term, _: list[Term]) -> Term:
    body, x, point = term.args
    sides = LIMITS[term.op][: 1 if point in INFINITIES else 2]
    found = [settled_limit(p, *approach(body, x, point, side)) for side in sides]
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
        found = settled_limit(p, term, u)
    require(found is wanted or not {found, wanted} & set(INFINITIES))
    if found is not wanted:
        p.prove_aside(equation(found, wanted))
    p.step("limit", claim=goal.with_args([term, u, found]), beyond=ZERO)
    if found is not wanted:
        p.have(goal, lambda q: rewrite(q, goal, wanted, found), None)


def settled_limit(p: Proof, term: Term, variable: Term) -> Term:
    """Establish what the term tends to as the variable grows, working out its branches and binders."""
    m = p.fresh("m", term)
    sequence = replace(term, apply("floor", variable), m)
    if sequence is not term and variable.name not in free_names(sequence):
        return limit_of_sequence(p, sequence, m, ZERO)[0]
    start = number(STARTS[0])
    for _ in range(_MAX_CUTS):
        written = enter(p, term, variable, Range(start))
        inside, undecided = written.simplified() if written.parts(*BINDERS, *BRANCHING) else (written, [])
        if not (cuts := inside.roots([*undecided, *_poles(inside)[:1]])):
            break
        start = p.forms.expanded(apply("max", start, *(c for c in cuts if not p.samples.refute(defined(c)))))
    if undecided and not inside.varies(undecided[0]):
        raise Depends(undecided[0])
    u = inside.x
    if inside.body is written.body and start is number(STARTS[0]):
        return find_limit(p, inside.body, u)
    earlier, found = standing(p), find_limit(p, inside.body, u, start)
    start = next((fact.args[2] for fact in reversed(standing(p)) if fact not in earlier), start)
    both = all_of([defined(written.body), equation(written.body, inside.body)])
    establish_for_later(p, Range(start).quantify("forall", u, both))
    use(p, "equal in the end", f=function(u, written.body), g=function(u, inside.body), a=start, L=found)
    return found


def _poles(inside: Inside) -> list[Term]:
    """That each denominator or base which seems to change its sign is not zero, the innermost first."""
    parts = (part for part in inside.parts("/", "^", "log", "sqrt") if not part.args[-1].is_whole)
    below = filter(inside.varies, (part.args[part.op == "/"] for part in parts))
    unsure = (term for term in below if inside.p.evident.signs(term) >= {-1, 1})
    return [
        apply("!=", term, 0)
        for term in unsure
        if inside.p.samples.signs_along(term, inside.x.name) >= {-1, 1}
    ]
