"""Definite integrals: cut where the integrand changes piece, and then by the fundamental theorem."""

from collections.abc import Iterator, Sequence

from symbolic.calculus.antiderivatives import antiderivatives_by_part
from symbolic.calculus.asymptotics import NoLimit
from symbolic.calculus.branches import constant_tests, piecewise_parts, switching_gaps
from symbolic.calculus.conditions import (
    by_cases,
    by_cases_of_parts,
    by_first_open,
    new_needs,
    open_divisors,
    provided,
)
from symbolic.calculus.derivatives import derivative
from symbolic.calculus.evidence import Antiderivative, Approach, Cited, Proposal, Reversal, Split
from symbolic.calculus.inside import Inside, Work, between, body_at, over, span
from symbolic.calculus.kernels import varying_factors
from symbolic.calculus.limits import approach_to, cases_for
from symbolic.calculus.pieces import divided
from symbolic.calculus.roots import roots
from symbolic.checker.conditions import approach
from symbolic.forms.expansion import Expander, is_zero
from symbolic.forms.folding import folded, value_at
from symbolic.forms.known import INFINITIES, Known
from symbolic.forms.regularity import is_continuous, requirements
from symbolic.forms.shortest import shortest
from symbolic.forms.signs import NEGATIVE, NIL, NON_NEGATIVE, NON_POSITIVE, POSITIVE
from symbolic.language.terms import INFINITY, ZERO, Term, add, apply, free_names, postorder


def by_range(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    """An empty range gives 0. Any other is made to run upwards from a finite point."""
    t, lower, upper = term.args[1:]
    if lower is -INFINITY and upper is INFINITY:
        yield Proposal(over(term, lower, ZERO) + over(term, ZERO, upper), (), Split(ZERO))
    elif lower is -INFINITY and upper is not lower:
        yield Proposal(apply("integral", body_at(term, -t), t, -upper, INFINITY), (), Cited("reflection"))
    elif lower not in INFINITIES and upper not in INFINITIES:
        if known.signs(upper - lower) == NIL:
            yield Proposal(ZERO, (), Antiderivative(t, ZERO, None, None))
        elif known.signs(upper - lower) <= NON_POSITIVE:
            yield Proposal(-over(term, upper, lower), (), Reversal())


def has_plain_range(term: Term) -> bool:
    return term.args[2] not in INFINITIES and term.args[3] is not -INFINITY


def with_pieces_settled(term: Term, inside: Inside, known: Known) -> Inside:
    """Without the switches that stay on one side throughout the range."""
    if not has_plain_range(term) or not piecewise_parts(inside.body, inside.x):
        return inside
    if len(parts := divided(term.with_args([inside.body, inside.x, *term.args[2:]]))) == 1:
        inside = inside._replace(body=parts[0].args[0])
    there = inside.known
    for gap in switching_gaps(inside.body, inside.x) if _is_rising(term, known) else ():
        for part in (gap, *varying_factors(Expander(there), gap, inside.x)):
            if sign := _sign_by_monotony(part, term, inside, known):
                there = there.assuming(apply(">" if sign > 0 else "<", part, 0))
    return Inside(folded(inside.body, there), inside.x, there)


def _is_rising(term: Term, known: Known) -> bool:
    return term.args[3] is INFINITY or known.signs(term.args[3] - term.args[2]) <= NON_NEGATIVE


def _sign_by_monotony(gap: Term, term: Term, inside: Inside, known: Known) -> int:
    """What rises from 0 or more is positive, and what rises to 0 or less is negative. Otherwise 0."""
    t, (lower, upper) = inside.x, term.args[2:]
    if piecewise_parts(gap, t) or not is_continuous(gap, t, known.within(t, span(lower, upper))):
        return 0
    slope = inside.known.signs(derivative(gap, t.name))
    if slope not in (POSITIVE, NEGATIVE):
        return 0
    way, forms = min(slope), Expander(known)
    for end, sign in ((lower, way), (upper, -way)):
        if end is not INFINITY and -sign not in known.signs(forms.expanded(value_at(gap, t, end, known))):
            return sign
    return 0


def by_pieces(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    (lower, upper), t = term.args[2:], inside.x
    if tests := constant_tests(inside):
        yield by_cases(term, tests[0])
    elif len(parts := divided(term.with_args([inside.body, t, lower, upper]))) > 1:
        yield _cut(term, parts[len(parts) // 2].args[2])
    elif gaps := switching_gaps(inside.body, t):
        forms = Expander(inside.known)
        for root in (root for gap in gaps for root in roots(forms, gap, t)):
            needs = [need for part in postorder(root) for need in requirements(part, known)]
            is_inside = [apply("<", lower, root), *([] if upper is INFINITY else [apply("<", root, upper)])]
            if all(map(known.holds, needs)) and False not in map(known.holds, is_inside):
                yield by_first_open(term, is_inside, known) or _cut(term, root)
                return
        if not _is_rising(term, known):
            yield by_cases(term, apply("<=", lower, upper))


def _cut(term: Term, at: Term) -> Proposal:
    return Proposal(over(term, term.args[2], at) + over(term, at, term.args[3]), (), Split(at))


def by_antiderivative(term: Term, inside: Inside, known: Known, work: Work) -> Iterator[Proposal]:
    if not piecewise_parts(inside.body, inside.x) and (parts := antiderivatives_by_part(*inside)) is not None:
        yield from between_ends(term, inside, parts, known, work)


def between_ends(
    term: Term, inside: Inside, parts: Sequence[tuple[Term, Term]], known: Known, work: Work
) -> Iterator[Proposal]:
    """From parts of the integrand, each with a formal antiderivative."""
    (lower, upper), t = term.args[2:], inside.x
    g = add(*(own for _, own in parts))
    if not is_continuous(g, t, inside.known):
        return
    if not free_names(term) and not is_continuous(inside.body, t, inside.known):
        return  # a pole that cancels still leaves a constant undefined
    needs = [new_needs(own, body, t, inside.known) for body, own in parts]
    conditions = [need for own in needs for need in own]
    is_open = [
        end is INFINITY or not is_continuous(g, t, known.within(t, between(lower, upper, brackets, known)))
        for end, brackets in ((lower, "[)"), (upper, "(]"))
    ]
    if not any(is_open) and any(divisors := [open_divisors(own, known) for own in needs]):
        yield by_cases_of_parts(
            term, t, [(body, own) for (body, _), own in zip(parts, divisors, strict=True)]
        )
        return
    if any(is_open) and upper is not INFINITY and not known.holds(apply("<", lower, upper)):
        yield from filter(None, [by_first_open(term, [apply("<", lower, upper)], known)])
        return
    generic = known.assuming(apply("and", *conditions))
    ends: list[Approach | None] = [None, None]
    try:
        for index, (end, side) in enumerate(((lower, 1), (upper, -1))):
            if is_open[index]:
                ends[index], assumed = approach_to(
                    *approach(g, t, end, side), generic, work, assumes_decay=True
                )
                conditions += assumed
                generic = generic.assuming(apply("and", *assumed))
    except NoLimit as failure:
        yield from cases_for(failure, term, known)
        return
    first, last = (
        found.tendency.limit if found else value_at(g, t, end, generic)
        for found, end in zip(ends, (lower, upper), strict=True)
    )
    if first not in INFINITIES and last not in INFINITIES:
        value = shortest(folded(last - first, generic), generic)
        yield from provided(term, value, conditions, Antiderivative(t, g, *ends), known)


def is_antiderivative(g: Term, inside: Inside) -> bool:
    return is_zero(derivative(g, inside.x.name) - inside.body, inside.known)
