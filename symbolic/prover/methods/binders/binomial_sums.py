"""Sums that the binomial theorem gives."""

from fractions import Fraction

from symbolic.checker.conditions import defined
from symbolic.checker.polynomials import Monomial
from symbolic.language.terms import ONE, ZERO, Term, apply, substitute
from symbolic.prover.methods.binders.antidifferences import Telescoping
from symbolic.prover.methods.binders.formal import by_kernel
from symbolic.prover.methods.binders.inside import Inside, among_terms
from symbolic.prover.methods.binders.sum_ranges import reindexed, summand
from symbolic.prover.methods.binders.sum_relations import by_telescoping, combined, is_near
from symbolic.prover.methods.binders.values import by_law, decide, follows, offset, restated, use
from symbolic.prover.methods.moves import equation, positive, require
from symbolic.prover.methods.signs import prepare
from symbolic.prover.proof import Proof, function
from symbolic.prover.search import Stuck


def by_binomial_theorem(p: Proof, term: Term) -> Term:
    inside = among_terms(p, term)
    require(inside.parts("binomial"))
    prepare(inside.p, inside.body)
    k, forms = inside.x, inside.p.forms
    kernels = by_kernel(forms, inside.body, k)
    for kernel, weight in kernels.items():
        factors = _factors(inside, kernel)
        if factors is None:
            continue
        (n, index), powers = factors
        way = offset(p, substitute(index, {k.name: k + 1}), index)
        if way not in (1, -1) or offset(p, n, term.args[3] - term.args[2]) is None:
            continue
        if len(kernels) > 1:
            part = weight * forms.term({kernel: Fraction(1)})
            f, g = function(k, part), function(k, forms.expanded(inside.body - part))
            return by_law(
                p, term, "linear sum", h=summand(term), f=f, g=g, c=1, a=term.args[2], b=term.args[3]
            )
        if not forms.equal(index, k):
            return reindexed(p, term, way, p.forms.expanded(-way * substitute(index, {k.name: 0})))
        return _compared(p, term, inside, n, weight, powers)
    raise Stuck


def _factors(inside: Inside, kernel: Monomial) -> tuple[tuple[Term, ...], list[tuple[Term, Term]]] | None:
    """The arguments of the kernel's one binomial coefficient, and the bases and exponents of the rest."""
    binomials, powers = [], []
    for factor, count in inside.p.forms.powers(kernel):
        if factor.op == "binomial" and count == 1 and not inside.varies(factor.args[0]):
            binomials.append(factor.args)
        elif factor.op == "exp":
            powers.append((apply("exp", 1), factor.args[0]))
        elif factor.op == "^" and not inside.varies(factor.args[0]):
            powers.append((factor.args[0], count * factor.args[1]))
        else:
            return None
    return (binomials[0], powers) if len(binomials) == 1 else None


def _compared(
    p: Proof, term: Term, inside: Inside, n: Term, weight: Term, powers: list[tuple[Term, Term]]
) -> Term:
    """With the sum of binomial(n, k)*x^k*y^(n - k)."""
    k, sides = inside.x, [ONE, ONE]
    for base, exponent in powers:
        slope = p.forms.expanded(substitute(exponent, {k.name: k + 1}) - exponent)
        require(not inside.varies(slope))
        falls = slope.is_number and slope.value < 0
        sides[falls] *= base ** (-slope if falls else slope)
        weight *= base ** p.forms.expanded(substitute(exponent, {k.name: n if falls else 0}))
    x, y = map(p.forms.shortest, sides)
    require(is_near(p, term, apply("sum", ZERO, k, 0, n)) and decide(p, positive(n, is_strict=False)))
    fact = restated(p, use(p, "binomial theorem", n=n, x=x, y=y), apply("+", x, y), p.forms.shortest(x + y))
    standard, total = fact.args
    if inside.varies(weight):
        value = by_telescoping(p, term, [standard])
        p.say("By the binomial theorem, ", fact, ".")
        p.values = {**p.values, standard: (total, ())}
        return value
    require(decide(p, defined(weight)))
    weight = p.forms.shortest(weight)
    value = combined(p, term, [standard], inside, Telescoping(ZERO, [weight]))
    prepare(p, closed := value + weight * (total - standard))
    closed = follows(p, term, p.forms.shortest(closed), equation(term, value), (weight, fact))
    p.say("By the binomial theorem, ", equation(term, closed), ".")
    return closed
