"""Finite sums whose limits are symbolic or far apart."""

from collections.abc import Iterator, Sequence

from symbolic.calculus.antidifferences import antidifferences_by_part
from symbolic.calculus.branches import piecewise_parts, switching_gaps
from symbolic.calculus.conditions import by_cases_of_parts, by_first_open, new_needs, open_divisors, provided
from symbolic.calculus.evidence import Antidifference, ConstantFactor, FiniteSupport, NoTerms, Proposal, Split
from symbolic.calculus.inside import Inside, Work, body_at, over, span
from symbolic.calculus.kernels import shifted
from symbolic.calculus.roots import linear_root
from symbolic.forms.expansion import Expander
from symbolic.forms.folding import choice, value_at
from symbolic.forms.known import Known
from symbolic.forms.regularity import is_defined, needs_of_constants
from symbolic.forms.shortest import shortest
from symbolic.forms.signs import NEGATIVE, NIL, NON_NEGATIVE, POSITIVE
from symbolic.language.terms import (
    BINDERS,
    INFINITY,
    ONE,
    RELATIONS,
    ZERO,
    Term,
    add,
    apply,
    join,
    multiply,
    postorder,
)
from symbolic.subterms import has_operator

MAX_WRITTEN_OUT = 200
_MAX_SYMBOLIC_WRITTEN_OUT = 12


def written_out(term: Term, known: Known) -> Term | None:
    """A short sum or product, term by term."""
    lower, upper = term.args[2:]
    if not known.is_whole(lower) or not known.is_whole(upper):
        return None
    last = Expander(known).constant(upper - lower)
    if last is None or last >= (MAX_WRITTEN_OUT if lower.is_number else _MAX_SYMBOLIC_WRITTEN_OUT):
        return None
    parts = (body_at(term, lower + offset) for offset in range(int(last) + 1))
    return join("+", parts, ZERO) if term.op == "sum" else join("*", parts, ONE)


def unless_empty(term: Term, value: Term, known: Known) -> Term:
    """A formula that is right from no terms upwards, with a case for limits further apart the wrong way."""
    lower, upper = term.args[2:]
    if upper is INFINITY or known.signs(upper - lower + 1) <= NON_NEGATIVE:
        return value
    return choice(apply(">=", upper, lower), value, ZERO if term.op == "sum" else ONE, known)


def by_pieces(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    """Cut the range where a branch turns, unless some piece would keep a branch."""
    forms = Expander(inside.known)
    roots = {gap: linear_root(forms, gap, inside.x) for gap in switching_gaps(inside.body, inside.x)}
    if None in roots.values() or any(p.op in ("floor", "ceil") for p in piecewise_parts(*inside[:2])):
        return
    for gap, root in roots.items():
        assert root is not None
        last_up_to = root if known.is_whole(root) else apply("floor", root)
        last_below = root - 1 if known.is_whole(root) else apply("ceil", root) - 1
        for way in _ways_of_turning(inside, gap):
            if proposal := cut_after(term, shortest(last_up_to if way > 0 else last_below, known), known):
                yield proposal
                return


def _ways_of_turning(inside: Inside, gap: Term) -> list[int]:
    """1 if a branch may turn just after the gap's root, as k <= r does, and -1 if just before it."""
    tests = (test for part in inside.parts("if") for test in postorder(part.args[0]) if test.op in RELATIONS)
    relations = {test.op for test in tests if test.args[0] - test.args[1] is gap}
    rise = inside.known.signs(Expander(inside.known).expanded(shifted(gap, inside.x, 1) - gap))
    if rise in (POSITIVE, NEGATIVE) and relations:
        if relations <= {"<=", ">"}:
            return [max(rise)]
        if relations <= {"<", ">="}:
            return [-max(rise)]
    return [1, -1]


def cut_after(term: Term, place: Term, known: Known) -> Proposal | None:
    """Two sums, neither empty. None if the place is seen to lie outside the range."""
    lower, upper = term.args[2:]
    conditions = (apply("<=", lower, place), apply("<", place, upper))
    if any(known.holds(condition) is False for condition in conditions):
        return None
    halves = over(term, lower, place) + over(term, shortest(place + 1, known), upper)
    return by_first_open(term, conditions, known) or Proposal(halves, conditions, Split(place))


def by_empty_range(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    if known.holds(is_empty := apply("<", term.args[3], term.args[2])):
        yield Proposal(ZERO if term.op == "sum" else ONE, (is_empty,), NoTerms())


def by_finite_support(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    """binomial(m, k) vanishes beyond a numeric m, and 0^k beyond 0, so few terms are left."""
    lower, upper = term.args[2:]
    forms = Expander(inside.known)
    for factor in inside.parts("binomial", "^"):
        top, index = factor.args
        is_short = factor.op == "binomial" and top.is_whole and 0 <= top.value < MAX_WRITTEN_OUT
        if not is_short and (factor.op != "^" or inside.varies(top) or known.signs(top) != NIL):
            continue
        count = int(top.value) if is_short else 0
        ends = [linear_root(forms, index - value, inside.x) for value in (0, count)]
        if ends[0] is None or ends[1] is None:
            continue
        first, last = (ends[0], ends[1]) if forms.constant(ends[1] - ends[0]) == count else (ends[1], ends[0])
        if forms.constant(last - first) != count or not known.is_whole(first) or not _divides(factor, inside):
            continue
        parts = []
        for place in (shortest(first + offset, known) for offset in range(count + 1)):
            value = inside.at(place, known)
            for is_in_range in (apply("<=", lower, place), apply(">=", upper, place)):
                value = (
                    choice(is_in_range, value, ZERO, known) if is_in_range.args[0] is not INFINITY else value
                )
            parts.append(value)
        yield Proposal(add(*parts), (), FiniteSupport(first, last))
        return


def _divides(factor: Term, inside: Inside) -> bool:
    """Whether the body vanishes where the factor does."""

    def vanishes(part: Term) -> bool:
        if part.op in ("*", "+"):
            return (any if part.op == "*" else all)(map(vanishes, part.args))
        is_natural_power = part.op == "^" and part.args[1].is_whole and part.args[1].value > 0
        return part is factor or ((part.op in ("-", "/") or is_natural_power) and vanishes(part.args[0]))

    return vanishes(inside.body)


def by_constant_factor(term: Term, inside: Inside, known: Known, work: Work) -> Iterator[Proposal]:
    """Formal algebra would take a constant's powers and binomials apart, and divide by what may be zero."""
    constant, rest = _parted(inside.body, inside)
    is_rigid = any(
        part.op in ("binomial", "factorial") or (part.op == "^" and not part.args[1].is_number)
        for part in postorder(constant)
    )
    needs = needs_of_constants(constant, inside.x, known)
    if is_rigid and (known.holds(apply("<=", *term.args[2:])) or all(map(known.holds, needs))):
        total = term.with_args([rest, inside.x, *term.args[2:]])
        if not has_operator(work(total, known), BINDERS):
            yield Proposal(constant * total, (), ConstantFactor(inside.x, constant, rest))


def _parted(term: Term, inside: Inside) -> tuple[Term, Term]:
    """Its factors that are constant, and the others."""
    if not inside.varies(term):
        return term, ONE
    if term.op not in ("*", "/"):
        return ONE, term
    constants, others = zip(*(_parted(arg, inside) for arg in term.args), strict=True)
    if term.op == "/":
        return constants[0] / constants[1], others[0] / others[1]
    return multiply(*constants), multiply(*others)


def by_antidifference(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    if (parts := antidifferences_by_part(*inside)) is not None:
        yield from telescoped(term, inside, parts, known)


def telescoped(
    term: Term, inside: Inside, parts: Sequence[tuple[Term, Term]], known: Known
) -> Iterator[Proposal]:
    """From parts of the body, each with a formal antidifference."""
    (lower, upper), k = term.args[2:], inside.x
    g = add(*(own for _, own in parts))
    reach = known.within(k, span(lower, upper + 1, integer=True))
    if not is_regular(g, k, reach):
        yield from _without_an_end(term, g, k, known)
        return
    needs = [
        new_needs(own, inside.body, k, inside.known) + _needs_at_end(own, k, inside, reach)
        for _, own in parts
    ]
    divisors = [open_divisors(own, known) for own in needs]
    if any(divisors):
        yield by_cases_of_parts(
            term, k, [(body, own) for (body, _), own in zip(parts, divisors, strict=True)]
        )
        return
    total = shortest(value_at(g, k, upper + 1, known) - value_at(g, k, lower, known), known)
    conditions = [need for own in needs for need in own]
    yield from provided(term, unless_empty(term, total, known), conditions, Antidifference(k, g), known)


def _needs_at_end(g: Term, k: Term, inside: Inside, reach: Known) -> list[Term]:
    """A power such as x^(n - k) divides by x only beyond the last term."""
    powers = (part for part in postorder(g) if part.op == "^" and inside.varies(part.args[1]))
    falling = (power for power in powers if -1 in reach.signs(power.args[1]))
    return [apply("!=", power.args[0], 0) for power in falling if not inside.varies(power.args[0])]


def is_regular(formula: Term, k: Term, known: Known) -> bool:
    """Whether a formal identity about the formula holds for each k, as far as that depends on k."""
    tops = (part.args[0] for part in postorder(formula) if part.op == "binomial")
    varying = (top for top in tops if Inside(formula, k, known).varies(top))
    return is_defined(formula, k, known) and all(known.signs(top) <= NON_NEGATIVE for top in varying)


def _without_an_end(term: Term, g: Term, k: Term, known: Known) -> Iterator[Proposal]:
    """Where g has a pole at an end, the term there is taken by itself."""
    lower, upper = term.args[2:]
    if is_regular(g, k, known.within(k, span(lower + 1, upper, integer=True))):
        is_first_regular = is_regular(g, k, known.within(k, span(lower, upper, integer=True)))
        place = shortest(upper - 1, known) if is_first_regular else lower
        is_not_empty = apply("<=", lower, upper)
        halves = over(term, lower, place) + over(term, shortest(place + 1, known), upper)
        yield by_first_open(term, [is_not_empty], known) or Proposal(halves, (is_not_empty,), Split(place))
