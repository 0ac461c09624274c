"""Products."""

from collections.abc import Iterator

from symbolic.calculus.conditions import provided
from symbolic.calculus.evidence import Cited, Logarithms, PartialProducts, Proposal, ZeroFactor
from symbolic.calculus.inside import Inside, Work, over
from symbolic.calculus.kernels import by_power, is_rational, varying_factors
from symbolic.calculus.roots import roots
from symbolic.calculus.sums import unless_empty
from symbolic.forms.expansion import Expander, is_zero
from symbolic.forms.folding import folded, value_at
from symbolic.forms.formal import Formal
from symbolic.forms.known import Known
from symbolic.forms.signs import NEGATIVE, NON_NEGATIVE, POSITIVE
from symbolic.language.terms import BINDERS, INFINITY, ZERO, Term, apply, multiply
from symbolic.subterms import has_operator


def by_zero_factor(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    lower, upper = term.args[2:]
    for place in (lower, upper, *roots(Expander(inside.known), inside.body, inside.x)):
        conditions = (apply("<=", lower, place), apply("<=", place, upper))
        if (
            known.is_whole(place)
            and all(map(known.holds, conditions))
            and is_zero(inside.at(place, known), known)
        ):
            yield Proposal(ZERO, conditions, ZeroFactor(place))
            return


def by_factorials(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    """A constant factor gives a power, and a linear one a quotient of factorials."""
    (lower, upper), k, formal = term.args[2:], inside.x, Formal(inside.known)
    if not is_rational(inside.body, k):
        return
    m, forms = known.fresh("m", term, k), Expander(known)
    constant, quotients, conditions = inside.body, [], []
    for base, count in varying_factors(formal, inside.body, k).items():
        if max(line := by_power(formal, base, k)) != 1:
            return
        rises = inside.known.signs(base / line[1]) != NEGATIVE
        unit = formal.expanded(base / line[1] if rises else -base / line[1])
        if not inside.known.is_whole(unit):
            return
        top, bottom = (
            forms.expanded(value_at(unit, k, end, known))
            for end in ((m, lower - 1) if rises else (lower, m + 1))
        )
        above, below = (apply("factorial", end) for end in ((top, bottom) if count > 0 else (bottom, top)))
        quotients.append((above / below) ** abs(count))
        conditions += [apply(">=", value_at(end, m, upper, known), 0) for end in (top, bottom)]
        constant = formal.factored(constant / unit**count)
    closed = folded(multiply(constant ** forms.expanded(m - lower + 1), *quotients), Known())
    value = unless_empty(term, value_at(closed, m, upper, known), known)
    if known.signs(upper - lower + 1) <= NON_NEGATIVE or not conditions:
        yield from provided(term, value, conditions, PartialProducts(m, closed), known)
    elif all(map(known.assuming(apply("<=", lower, upper)).holds, conditions)):
        yield Proposal(value, (), PartialProducts(m, closed))


def by_logarithms(term: Term, inside: Inside, known: Known, work: Work) -> Iterator[Proposal]:
    if inside.known.signs(inside.body) == POSITIVE:
        total = apply("sum", apply("log", inside.body), inside.x, *term.args[2:])
        if not has_operator(work(total, known), BINDERS):
            yield Proposal(apply("exp", total), (), Logarithms())


def by_partial_products(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    u = known.fresh("u", term, inside.x)
    limit = apply("limit", over(term, term.args[2], apply("floor", u)), u, INFINITY)
    yield Proposal(limit, (), Cited("the definition of an infinite product"))
