"""Integrals: the proof of what the calculus proposes."""

from symbolic.calculus import evidence
from symbolic.calculus.inside import over
from symbolic.checker.conditions import approach
from symbolic.checker.reading import INFINITIES
from symbolic.conjectures.asking import proposals_with_sympy
from symbolic.language.terms import INFINITY, Function, Term, apply, substitute
from symbolic.prover.methods.binders.limit_values import find_limit
from symbolic.prover.methods.binders.proposals import certified
from symbolic.prover.methods.binders.tendencies import certify_approach
from symbolic.prover.methods.binders.values import decide, find_value, follows, use
from symbolic.prover.methods.moves import equation, is_brief, require
from symbolic.prover.methods.signs import prepare
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.search import Stuck


def is_integral(_: Proof, term: Term) -> bool:
    return term.op == "integral"


def integrand(term: Term) -> Function:
    return function(term.args[1], term.args[0])


def closed_integral(p: Proof, term: Term, _: list[Term]) -> Term:
    a, b = term.args[2:]
    require(a not in INFINITIES and b is not -INFINITY)
    if b is not INFINITY and not decide(p, apply("<=", a, b)):
        return _reversed(p, term)
    return certified(p, term, certify_integral, proposals_with_sympy)


def certify_integral(p: Proof, term: Term, proposal: evidence.Proposal) -> Term:
    match proposal.evidence:
        case evidence.Split(at):
            return _cut(p, term, at)
        case evidence.Antiderivative() as found:
            return _by_antiderivative(p, term, found)
    raise Stuck


def _reversed(p: Proof, term: Term) -> Term:
    a, b = term.args[2:]
    value = _value(p, over(term, b, a))
    fact = conjuncts(use(p, "reversed integral", f=integrand(term), a=a, b=b))[-1]
    return _closed(p, term, -value, fact, (-1, equation(over(term, b, a), value)))


def _by_antiderivative(p: Proof, term: Term, found: evidence.Antiderivative) -> Term:
    (a, b), (t, g, at_lower, at_upper) = term.args[2:], found
    given: dict[str, Term | Function] = {"f": integrand(term), "g": function(t, g), "a": a}
    if at_lower is None and at_upper is None:
        fact = use(p, "antiderivative", **given, b=b)
    elif b is not INFINITY:
        require(decide(p, apply("<", a, b)))
        first, last = (
            certify_approach(p, known) if known else find_limit(p, *approach(g, t, end, side))
            for known, end, side in ((at_lower, a, 1), (at_upper, b, -1))
        )
        fact = use(p, "integral with open ends", **given, b=b, K=first, L=last)
    elif at_lower is None and at_upper is not None:
        fact = use(p, "improper integral", **given, L=certify_approach(p, at_upper))
    else:
        return _cut(p, term, a + 1)
    value = _closed(p, term, conjuncts(fact)[-1].args[1], conjuncts(fact)[-1])
    shown = substitute(g, {t.name: term.args[1]})
    means = ("the antiderivative ", shown) if is_brief(shown) else ("an antiderivative",)
    p.say("By ", *means, ", ", equation(term, value), ".")
    return value


def _value(p: Proof, term: Term) -> Term:
    return find_value(p, term, lambda: closed_integral(p, term, []))


def _closed(p: Proof, term: Term, value: Term, *facts: Term | tuple[int, Term]) -> Term:
    prepare(p, value)
    return follows(p, term, p.forms.shortest(value), *facts)


def _cut(p: Proof, term: Term, c: Term) -> Term:
    a, b = term.args[2:]
    pieces = over(term, a, c), over(term, c, b)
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
