"""Sequences, and infinite sums as the limits of partial sums that have a closed form."""

from fractions import Fraction

from symbolic.checker.reading import INFINITIES
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ZERO, Term, add, apply, free_names, number, substitute
from symbolic.prover.methods.binders.formal import Formal, by_kernel, factorial
from symbolic.prover.methods.binders.inside import Inside, among_terms, enter
from symbolic.prover.methods.binders.limits import find_limit
from symbolic.prover.methods.binders.sum_ranges import NEAR, summand
from symbolic.prover.methods.binders.sum_relations import by_telescoping
from symbolic.prover.methods.binders.values import decide, follows, use
from symbolic.prover.methods.moves import equation, is_brief, positive, require
from symbolic.prover.methods.signs import prepare
from symbolic.prover.proof import Proof, conjuncts, function

_MAX_CUTS = 4


def is_series(_: Proof, term: Term) -> bool:
    return term.op == "sum" and term.args[3] is INFINITY and term.args[2] not in INFINITIES


def closed_series(p: Proof, term: Term, _: list[Term]) -> Term:
    m, a = p.fresh("m", term), term.args[2]
    found, partial = limit_of_sequence(p, term.with_args([*term.args[:3], m]), m, a)
    require(found not in INFINITIES)
    fact = conjuncts(use(p, "series", f=summand(term), a=a, L=found))[-1]
    means = ("The partial sums are ", partial, ", so ") if is_brief(partial) else ("By its partial sums, ",)
    p.say(*means, equation(term, found), ".")
    return follows(p, term, found, fact)


def limit_of_sequence(p: Proof, term: Term, m: Term, first: Term) -> tuple[Term, Term]:
    """Establish what the term tends to with floor(u) for m. Returns that, and the term's closed form."""
    start = number(max(first.value, Fraction(0)) + NEAR) if first.is_number else apply("max", first, 0) + NEAR
    for _ in range(_MAX_CUTS):
        written = enter(p, term, m, Range(start, INFINITY, "[)", integer=True))
        inside, undecided = written.simplified()
        if not (cuts := inside.roots(undecided)):
            break
        start = apply("max", start, *(apply("ceil", cut) + 1 for cut in cuts))
    require(not undecided)
    for base in (power.args[0] for power in inside.parts("^") if not inside.varies(power.args[0])):
        if 0 in p.evident.signs(base) and free_names(base) and not decide(p, positive(base)):
            decide(p, equation(base, 0))
    if inside.body.op == "sum":
        inside = inside._replace(body=by_telescoping(inside.p, inside.body, [_exponential_sum(inside)]))
    inside, u = inside.simplified(fully=True)[0], inside.x
    prepare(inside.p, inside.body)
    parts = _parts(p, inside, start)
    found = find_limit(p, total := apply("+", *parts, ZERO), u, start)
    f = function(u, written.at(apply("floor", u)))
    use(p, "equal in the end", f=f, g=function(u, total), a=start, L=found)
    return found, inside.body


def _exponential_sum(partial: Inside) -> Term:
    """The partial sum of exp(x), for the x that the ratio of the terms suggests."""
    terms = among_terms(partial.p, partial.body)
    k, forms = terms.x, terms.p.forms
    kernels, factorials = list(by_kernel(forms, terms.body, k)), terms.parts("factorial")
    require(len(kernels) == 1 and factorials)
    powers = forms.term({tuple(i for i in kernels[0] if forms.atom(i[0]).op != "factorial"): Fraction(1)})
    x = Formal(terms.p.evident).tidy(substitute(powers, {k.name: k + 1}) / powers)
    require(not terms.varies(x))
    return apply("sum", apply("/", apply("^", x, k), factorial(k)), k, 0, partial.x)


def _parts(p: Proof, inside: Inside, start: Term) -> list[Term]:
    """The sequence at floor(u), as a sum of parts whose limits have been established."""
    u, forms, formal, smooth, parts = inside.x, inside.p.forms, Formal(inside.p.evident), [], []
    for kernel, weight in by_kernel(forms, inside.body, u).items():
        part = weight * forms.term({kernel: Fraction(1)})
        factors = {
            factor.op: factor
            for factor, _ in forms.powers(kernel)
            if factor.op != "^" or forms.constant(factor.args[0]) == -1
        }
        if "sum" in factors:
            require(factors["sum"].args[0].op == "/" and factors["sum"].args[0].args[0].op == "^")
            use(p, "exponential series", x=factors["sum"].args[0].args[0].args[0])
            parts.append(apply("*", _whole(p, weight, u), _at_floor(factors["sum"], u)))
        elif (
            "factorial" in factors
        ):  # x^u/factorial(u) vanishes even for twice the x, which leaves room for the rest
            powers = forms.term({tuple(i for i in kernel if forms.atom(i[0]).op != "factorial"): Fraction(1)})
            x = formal.tidy(2 * substitute(powers, {u.name: u + 1}) / powers)
            use(p, "exponential series", x=x)
            fast = apply("/", apply("^", x, u), factorial(u))
            parts.append(apply("*", _whole(p, formal.tidy(part / fast), u), _at_floor(fast, u)))
        elif "^" in factors:
            envelope = forms.factored(part / factors["^"])
            parts.append(_squeezed(p, part, envelope._replace(scale=abs(envelope.scale)).term, u, start))
        else:
            smooth.append(part)
    return [_whole(p, add(*smooth), u), *parts]


def _at_floor(term: Term, u: Term) -> Term:
    return substitute(term, {u.name: apply("floor", u)})


def _whole(p: Proof, term: Term, u: Term) -> Term:
    """A function's limit is also that of its values at the integers."""
    use(p, "whole arguments", f=function(u, term), L=find_limit(p, term, u))
    return _at_floor(term, u)


def _squeezed(p: Proof, part: Term, envelope: Term, u: Term, start: Term) -> Term:
    """A part that alternates in sign vanishes if its envelope does."""
    part, envelope = _at_floor(part, u), _whole(p, envelope, u)
    low, high = (function(u, apply(op, envelope, -envelope)) for op in ("min", "max"))
    use(p, "squeeze", f=function(u, part), g=low, h=high, a=start, L=0)
    return part
