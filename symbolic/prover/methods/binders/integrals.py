"""Integrals, through antiderivatives."""

from symbolic.checker.conditions import approach, defined
from symbolic.checker.continuity import continuous
from symbolic.checker.logic import all_of
from symbolic.checker.reading import INFINITIES
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, Function, Term, apply, substitute
from symbolic.prover.methods.binders.antiderivatives import antiderivative
from symbolic.prover.methods.binders.formal import divisors
from symbolic.prover.methods.binders.inside import Inside, within
from symbolic.prover.methods.binders.limit_values import settled_limit
from symbolic.prover.methods.binders.values import decide, find_value, follows, use
from symbolic.prover.methods.moves import equation, is_brief, require
from symbolic.prover.methods.signs import prepare
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.search import Depends, Stuck


def is_integral(_: Proof, term: Term) -> bool:
    return term.op == "integral"


def integrand(term: Term) -> Function:
    return function(term.args[1], term.args[0])


def _over(term: Term, a: Term, b: Term) -> Term:
    return term.with_args([*term.args[:2], a, b])


def closed_integral(p: Proof, term: Term, _: list[Term]) -> Term:
    a, b = term.args[2:]
    require(a not in INFINITIES and b is not -INFINITY)
    if b is not INFINITY and not decide(p, apply("<=", a, b)):
        value = _value(p, _over(term, b, a))
        fact = conjuncts(use(p, "reversed integral", f=integrand(term), a=a, b=b))[-1]
        return _closed(p, term, -value, fact, (-1, equation(_over(term, b, a), value)))
    if b is not INFINITY and p.forms.equal(a, b):
        fact = use(p, "antiderivative", f=integrand(term), g=function(term.args[1], 0), a=a, b=b)
        return _closed(p, term, a - a, conjuncts(fact)[-1])
    inside, undecided = within(p, term).simplified()
    if undecided:
        return _in_pieces(p, term, inside, undecided)
    prepare(inside.p, inside.body)
    g = antiderivative(inside.p.forms, inside.p.samples, inside.body, inside.x)
    if g is None or not decide(p, all_of([apply("!=", d, 0) for d in divisors(p.evident, g, inside.x)])):
        raise Stuck
    if b is INFINITY and not _is_continuous_at(p, g, inside.x, a):
        return _cut(p, term, a + 1)
    if b is INFINITY:
        found = settled_limit(p, g, inside.x)
        require(found not in INFINITIES)
        fact = use(p, "improper integral", f=integrand(term), g=function(inside.x, g), a=a, L=found)
    else:
        fact = _between_ends(p, term, inside._replace(body=g))
    value = _closed(p, term, conjuncts(fact)[-1].args[1], conjuncts(fact)[-1])
    shown = substitute(g, {inside.x.name: term.args[1]})
    means = ("the antiderivative ", shown) if is_brief(shown) else ("an antiderivative",)
    p.say("By ", *means, ", ", equation(term, value), ".")
    return value


def _value(p: Proof, term: Term) -> Term:
    return find_value(p, term, lambda: closed_integral(p, term, []))


def _closed(p: Proof, term: Term, value: Term, *facts: Term | tuple[int, Term]) -> Term:
    prepare(p, value)
    return follows(p, term, p.forms.shortest(value), *facts)


def _is_continuous_at(p: Proof, g: Term, t: Term, end: Term) -> bool:
    return not p.samples.refute(substitute(continuous(g, t.name), {t.name: end}))


def _between_ends(p: Proof, term: Term, g: Inside) -> Term:
    (a, b), functions = term.args[2:], {"f": integrand(term), "g": function(g.x, g.body)}
    if all(_is_continuous_at(p, g.body, g.x, end) for end in (a, b)):
        return use(p, "antiderivative", **functions, a=a, b=b)
    require(decide(p, apply("<", a, b)))
    first, last = (settled_limit(p, *approach(g.body, g.x, end, side)) for end, side in ((a, 1), (b, -1)))
    require(first not in INFINITIES and last not in INFINITIES)
    return use(p, "integral with open ends", **functions, a=a, b=b, K=first, L=last)


def _in_pieces(p: Proof, term: Term, inside: Inside, undecided: list[Term]) -> Term:
    a, b = term.args[2:]
    for c in inside.roots(undecided):
        if not p.samples.refute(defined(c)) and decide(p, all_of(Range(a, b).conditions(c))):
            return _cut(p, term, c)
    require((b is INFINITY or decide(p, apply("!=", a, b))) and not inside.varies(undecided[0]))
    raise Depends(undecided[0])


def _cut(p: Proof, term: Term, c: Term) -> Term:
    a, b = term.args[2:]
    pieces = _over(term, a, c), _over(term, c, b)
    values = [_value(p, piece) for piece in pieces]
    if b is INFINITY:
        fact = use(p, "split improper integral", f=integrand(term), a=a, c=c)
    else:
        fact = use(p, "split integral", f=integrand(term), a=a, c=c, b=b)
    value = _closed(p, term, values[0] + values[1], conjuncts(fact)[-1], *map(equation, pieces, values))
    p.say("Cut at ", c, ", and integrate each piece: ", equation(term, value), ".")
    return value


def prove_integrable(p: Proof, term: Term) -> None:
    """Without a value, a continuous integrand will do."""
    a, b = term.args[2:]
    require(a not in INFINITIES and b not in INFINITIES)
    if decide(p, apply("<=", a, b)):
        use(p, "continuous integrand", f=integrand(term), a=a, b=b)
    else:
        use(p, "continuous integrand", f=integrand(term), a=b, b=a)
        use(p, "reversed integral", f=integrand(term), a=a, b=b)
