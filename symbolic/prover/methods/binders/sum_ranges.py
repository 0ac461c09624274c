"""Moves on the range of a finite sum: writing it out, cutting it, shifting it and turning it round."""

from symbolic.calculus.inside import body_at
from symbolic.language.terms import ZERO, Function, Operand, Term, add, apply, as_term
from symbolic.prover.methods.binders.values import by_law, discharges, follows, offset, use
from symbolic.prover.methods.moves import equation, require
from symbolic.prover.proof import Proof, function

NEAR = 6


def summand(term: Term) -> Function:
    return function(term.args[1], term.args[0])


def is_unrolled(p: Proof, term: Term) -> bool:
    """Whether the checker sees each of its terms."""
    first, last = map(p.evident.whole_value, term.args[2:])
    return first is not None and last is not None and p.evident.unrolled(term) is not None


def between(p: Proof, term: Term, lower: Operand, upper: Operand) -> Term:
    """The same sum or product over another range."""
    return term.with_args([*term.args[:2], *(p.forms.expanded(as_term(end)) for end in (lower, upper))])


def few_terms(p: Proof, term: Term) -> Term:
    """A sum with no terms, or with a known few."""
    a, b = term.args[2:]
    last = offset(p, b, a)
    if last is None or last < 0:
        require(discharges(p, apply("<", b, a)))
        return by_law(p, term, "empty sum", f=summand(term), a=a, b=b)
    require(last <= 2 * NEAR)
    if last == 0:
        return by_law(p, term, "one term", f=summand(term), a=p.forms.expanded(a), b=b)
    parts = cut(p, term, b - 1)
    values = [few_terms(p, part) for part in parts]
    return follows(p, term, add(*values), equation(term, apply("+", *parts)), *map(equation, parts, values))


def cut(p: Proof, term: Term, c: Term) -> tuple[Term, Term]:
    """Establish that the sum is that up to c plus that beyond, and return the two."""
    a, b = term.args[2:]
    fact = use(p, "split sum", f=summand(term), a=a, b=b, c=p.forms.expanded(c))
    parts = between(p, term, a, c), between(p, term, c + 1, b)
    follows(p, term, apply("+", *parts), fact)
    return parts


def trimmed(p: Proof, term: Term, lower: Term, upper: Term) -> tuple[Term, Term]:
    """The terms outside a slightly narrower range, and the equation that takes them out of the sum."""
    core, ends, facts = term, [], []
    for end, c, side in ((3, upper, 1), (2, lower - 1, 0)):
        if offset(p, term.args[end], (lower, upper)[side]):
            parts = cut(p, core, c)
            ends.append(few_terms(p, parts[side]))
            facts += [equation(core, apply("+", *parts)), equation(parts[side], ends[-1])]
            core = parts[1 - side]
    return add(*ends), equation(term, follows(p, term, add(core, *ends), *facts))


def reindexed(p: Proof, term: Term, way: int, shift: Term) -> Term:
    """The sum over j, where its old index is way*j + shift."""
    k, a, b = term.args[1:]
    j = p.fresh(k.name, term, shift)
    ends = [p.forms.expanded(way * (end - shift)) for end in (a, b)[::way]]
    result = apply("sum", body_at(term, way * j + shift), j, *ends)
    facts, current = [], term
    if way < 0:
        facts.append(use(p, "reversed sum", f=summand(term), a=a, b=b))
        current, shift = facts[-1].args[1], a + b - shift
    facts.append(use(p, "shifted sum", f=summand(current), a=a, b=b, c=p.forms.expanded(shift)))
    facts.append(
        use(p, "equal terms", h=summand(facts[-1].args[1]), f=summand(result), c=1, a=ends[0], b=ends[1])
    )
    return follows(p, term, result, *facts)


def with_summand(p: Proof, term: Term, body: Function) -> Term:
    """The sum of other terms, which equal its own."""
    a, b = term.args[2:]
    fact = use(p, "equal terms", h=summand(term), f=body, c=int(body.body is not ZERO), a=a, b=b)
    return follows(p, term, ZERO if body.body is ZERO else fact.args[1].args[1], fact)
