"""A sum in terms of others whose limits are near its own, and of terms that telescope."""

from collections.abc import Sequence
from contextlib import suppress

from symbolic.calculus.antidifferences import telescoping
from symbolic.calculus.conditions import new_needs
from symbolic.calculus.evidence import Antidifference
from symbolic.calculus.inside import body_at, inside_of
from symbolic.checker.conditions import defined
from symbolic.checker.logic import all_of
from symbolic.forms.formal import Formal
from symbolic.forms.known import Known
from symbolic.forms.quotients import TooComplex
from symbolic.language.terms import ONE, ZERO, Term, add, apply, postorder, substitute
from symbolic.prover.methods.binders.proposals import known_in
from symbolic.prover.methods.binders.sum_ranges import NEAR, between, reindexed, trimmed
from symbolic.prover.methods.binders.values import decide, discharges, follows, offset, use
from symbolic.prover.methods.moves import equation, require
from symbolic.prover.methods.signs import prepare
from symbolic.prover.proof import Proof, function
from symbolic.prover.search import Depends, Stuck


def is_near(p: Proof, term: Term, other: Term) -> bool:
    offsets = [offset(p, mine, theirs) for mine, theirs in zip(term.args[2:], other.args[2:], strict=True)]
    return all(distance is not None and abs(distance) <= NEAR for distance in offsets)


def common_range(p: Proof, terms: Sequence[Term]) -> tuple[Term, Term]:
    lowers, uppers = ([term.args[end] for term in terms] for end in (2, 3))
    return (
        max(lowers, key=lambda end: offset(p, end, lowers[0]) or 0),
        min(uppers, key=lambda end: offset(p, end, uppers[0]) or 0),
    )


def has_same_body(p: Proof, term: Term, other: Term) -> bool:
    k = p.fresh("k", term, other)
    return p.forms.equal(body_at(term, k), body_at(other, k))


def by_peeling(p: Proof, term: Term, others: list[Term]) -> Term:
    """In terms of a shorter sum of the same terms."""
    for other in (other for other in others if is_near(p, term, other) and has_same_body(p, term, other)):
        lower, upper = (
            offset(p, mine, theirs) or 0 for mine, theirs in zip(term.args[2:], other.args[2:], strict=True)
        )
        if (upper, -lower) > (0, 0):
            k = p.fresh(term.args[1].name, term, other)
            value = combined(p, term, [other], Antidifference(k, ZERO, (ONE,)))
            p.say("Take the terms at the ends out of ", term, ".")
            return value
    raise Stuck


def by_telescoping(p: Proof, term: Term, others: Sequence[Term], may_split: bool) -> Term:
    """In terms of the others. Unless it may split, the relation must divide by nothing that can be zero."""
    body, k, known = inside_of(between(p, term, *common_range(p, [term, *others])), known_in(p))
    key = ("telescoping", body, *others, known_in(p))
    if key not in p.search.memo:
        p.search.memo[key] = None
        with suppress(TooComplex):
            p.search.memo[key] = telescoping(body, [body_at(other, k) for other in others], k, known)
    if (found := p.search.memo[key]) is None:
        raise Stuck
    if ZERO in found.weights:
        used = [other for other, weight in zip(others, found.weights, strict=True) if weight is not ZERO]
        return by_telescoping(p, term, used, may_split)
    needed = all_of(
        [*map(defined, found.weights), *new_needs(found.g, body, k, known), *_falling(found, known)]
    )
    require(decide(p, needed) if may_split else discharges(p, needed))
    return telescoped(p, term, others, found)


def _falling(found: Antidifference, known: Known) -> list[Term]:
    """A power such as x^(n - k) divides by x beyond the last term."""
    powers = (part.args for part in postorder(found.g) if part.op == "^")
    slopes = (
        (base, Formal(known).constant(substitute(e, {found.k.name: found.k + 1}) - e)) for base, e in powers
    )
    return [apply("!=", base, 0) for base, slope in slopes if slope is not None and slope < 0]


def telescoped(p: Proof, term: Term, others: Sequence[Term], found: Antidifference) -> Term:
    """Where g has a pole at an end, the term there is taken by itself."""
    (lower, upper), k = common_range(p, [term, *others]), found.k
    poles = [base for part in postorder(found.g) if part.op == "/" for base in part.args[1:]]
    first, last = (
        any(p.forms.equal(substitute(pole, {k.name: end}), ZERO) for pole in poles)
        for end in (lower, upper + 1)
    )
    value = combined(p, term, others, found, (int(first), int(last)))
    g = substitute(found.g, {k.name: term.args[1]})
    p.say(
        *(("Term by term, ",) if g is ZERO else ("By telescoping with ", g, ", ")), equation(term, value), "."
    )
    return value


def combined(
    p: Proof, term: Term, others: Sequence[Term], found: Antidifference, skipped: tuple[int, int] = (0, 0)
) -> Term:
    """Prove what was found for the terms, and sum it over the range that all the sums share."""
    lower, upper = common_range(p, [term, *others])
    a, b, k = p.forms.expanded(lower + skipped[0]), p.forms.expanded(upper - skipped[1]), found.k
    is_cut = found.g is not ZERO or any(offset(p, o.args[i], term.args[i]) for o in others for i in (2, 3))
    if is_cut and not decide(p, apply("<=", a - 1, b)):
        # The longer sums may still have a few terms, and each number of them makes a case.
        for count in range(2, 2 * NEAR + 2):
            if not decide(p, apply("<", b, a - count)):
                require(not p.knows(ends := equation(b, a - count)))
                raise Depends(ends)
            require(not discharges(p, apply("<", *term.args[:1:-1])))
        raise Stuck
    extra, fact = trimmed(p, term, a, b)
    rest, parts, facts = body_at(term, k), [extra], list[Term | tuple[Term, Term]]([fact])
    for other, weight in zip(others, found.weights, strict=True):
        extra, fact = trimmed(p, other, a, b)
        whole, rest = rest, apply("+", rest, -weight * body_at(other, k))
        h, f, g = (function(k, body) for body in (whole, body_at(other, k), rest))
        facts += [use(p, "linear sum", h=h, f=f, g=g, c=weight, a=a, b=b), (-weight, fact)]
        parts.append(weight * (other - extra))
    if found.g is ZERO:
        fact = use(p, "equal terms", h=function(k, rest), f=function(k, ZERO), c=0, a=a, b=b)
    else:
        fact = use(p, "telescoping", f=function(k, rest), g=function(k, found.g), a=a, b=b)
        parts.append(fact.args[1])
    prepare(p, value := add(*parts))
    return follows(p, term, p.forms.shortest(value), *facts, fact)


def by_reindexing(p: Proof, term: Term, others: list[Term]) -> Term:
    """Shift a sum or turn it round, if its terms are then a multiple of another's."""
    (a, b), formal, k = term.args[2:], Formal(known_in(p)), p.fresh("k", term, *others)
    for other in others:
        if offset(p, b - a, other.args[3] - other.args[2]) == 0:
            for way, shift in ((1, a - other.args[2]), (-1, b + other.args[2])):
                if _is_multiple(formal, body_at(term, way * k + shift), body_at(other, k), k):
                    require(way < 0 or offset(p, shift, ZERO) != 0)
                    p.say("Count the terms of ", term, " backwards." if way < 0 else " from another start.")
                    return reindexed(p, term, way, p.forms.expanded(shift))
    raise Stuck


def _is_multiple(formal: Formal, body: Term, other: Term, k: Term) -> bool:
    with suppress(TooComplex):
        return formal.weights([other], body, k) is not None
    return False


def by_joining(p: Proof, term: Term, others: list[Term]) -> Term:
    """A sum that carries on where another stops is their total less the other."""
    for other in others:
        if offset(p, term.args[2], other.args[3]) == 1 and has_same_body(p, term, other):
            a, c, b = other.args[2], other.args[3], term.args[3]
            require(decide(p, all_of([apply("<=", a - 1, c), apply("<=", c, b)])))
            whole = between(p, term, a, b)
            fact = use(p, "split sum", f=function(term.args[1], term.args[0]), a=a, b=b, c=c)
            p.say("Join ", term, " to the sum that it continues.")
            return follows(p, term, whole - between(p, term, a, c), (-1, fact))
    raise Stuck
