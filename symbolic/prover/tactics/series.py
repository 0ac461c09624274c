"""Infinite sums, as limits of partial sums that have a closed form."""

from fractions import Fraction

from symbolic.checker.reading import INFINITIES
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ZERO, Term, add, apply, number, substitute
from symbolic.prover.formal import by_kernel
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.tactics.inside import Inside, enter
from symbolic.prover.tactics.limits import find_limit
from symbolic.prover.tactics.moves import equation, positive, require
from symbolic.prover.tactics.sum_ranges import summand
from symbolic.prover.tactics.values import decide, follows, use

_MARGIN, _MAX_CUTS = 6, 4


def is_series(_: Proof, term: Term) -> bool:
    return term.op == "sum" and term.args[3] is INFINITY and term.args[2] not in INFINITIES


def closed_series(p: Proof, term: Term, _: list[Term]) -> Term:
    terms = enter(p, *term.args[:2], Range(term.args[2], INFINITY, "[)", integer=True))
    for base in (power.args[0] for power in terms.parts("^") if terms.varies(power.args[1])):
        if not terms.varies(base) and not decide(p, positive(base)):
            decide(p, equation(base, 0))
    m, a = p.fresh("m", term), term.args[2]
    partial = term.with_args([*term.args[:3], m])
    start = apply("max", a, 0) + _MARGIN if not a.is_number else number(max(a.value, 0) + _MARGIN)
    for _cut in range(_MAX_CUTS):
        inside, undecided = enter(p, partial, m, Range(start, INFINITY, "[)", True)).simplified(fully=True)
        cuts = inside.roots(undecided)
        if not cuts:
            break
        start = apply("max", start, *(apply("ceil", cut) + 1 for cut in cuts))
    require(not undecided)
    found, u = _limit_of_sequence(p, inside, start), inside.x
    f, g = (function(u, substitute(x, {m.name: apply("floor", u)})) for x in (partial, inside.at(m)))
    use(p, "equal in the end", f=f, g=g, a=start, L=found)
    fact = conjuncts(use(p, "series", f=summand(term), a=a, L=found))[-1]
    p.say("The partial sums are ", inside.body, ", so ", equation(term, found), ".")
    return follows(p, term, found, fact)


def _limit_of_sequence(p: Proof, inside: Inside, start: Term) -> Term:
    """Establish the limit of the body at floor(u)."""
    u, forms, smooth, rough = inside.x, inside.p.forms, [], []
    for kernel, weight in by_kernel(forms, inside.body, u).items():
        factors = [factor for factor, _ in forms.powers(kernel)]
        alternating = [f for f in factors if f.op == "^" and forms.constant(f.args[0]) == -1]
        part = weight * forms.term({kernel: Fraction(1)})
        if alternating:
            rough.append((part, forms.factored(part / alternating[0])))
        else:
            smooth.append(part)
    whole, steady = apply("floor", u), add(*smooth)
    found = find_limit(p, steady, u)
    require(found not in INFINITIES)
    use(p, "whole arguments", f=function(u, steady), L=found)
    parts = [substitute(steady, {u.name: whole})]
    for part, envelope in rough:
        parts.append(_squeezed(p, part, envelope._replace(scale=abs(envelope.scale)).term, u, start))
    total = apply("+", *parts, ZERO)
    p.step("limit", claim=apply("tends", total, u, found), beyond=start)
    use(p, "equal in the end", f=function(u, inside.at(whole)), g=function(u, total), a=start, L=found)
    return found


def _squeezed(p: Proof, part: Term, envelope: Term, u: Term, start: Term) -> Term:
    """Establish that a part which is no larger than a vanishing envelope vanishes too."""
    require(find_limit(p, envelope, u) is ZERO)
    use(p, "whole arguments", f=function(u, envelope), L=0)
    part, envelope = (substitute(x, {u.name: apply("floor", u)}) for x in (part, envelope))
    bounds = [apply("min", envelope, -envelope), apply("max", envelope, -envelope)]
    for bound in bounds:
        p.step("limit", claim=apply("tends", bound, u, ZERO), beyond=start)
    use(p, "squeeze", f=function(u, part), g=function(u, bounds[0]), h=function(u, bounds[1]), a=start, L=0)
    return part
