"""What the calculus proposes for a sum, a product, an integral or a limit: each rule in its turn."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from symbolic.calculus import integrals, products, sums
from symbolic.calculus.binomial_sums import by_binomial_theorem
from symbolic.calculus.branches import constant_tests, piecewise_parts
from symbolic.calculus.conditions import by_cases
from symbolic.calculus.euler import by_euler_integral
from symbolic.calculus.evidence import Proposal, Rewriting
from symbolic.calculus.inside import Inside, Work, inside_of
from symbolic.calculus.limits import limit_proposals
from symbolic.calculus.series import by_partial_sums
from symbolic.checker.conditions import LIMITS
from symbolic.forms.known import INFINITIES, Known
from symbolic.forms.quotients import TooComplex
from symbolic.forms.regularity import is_defined
from symbolic.language.terms import BINDERS, INFINITY, Term, free_names, postorder

Rule = Callable[[Term, Inside, Known], Iterator[Proposal]]


def proposals(term: Term, known: Known, work: Work) -> Iterator[Proposal]:
    """The likeliest first. `work` works out the sums and integrals that this one holds."""
    if term.op in LIMITS:
        with suppress(TooComplex):
            yield from limit_proposals(term, known, work)
        return
    if term.op not in ("sum", "product", "integral"):
        return
    written = inside_of(term, known)
    inside = written._replace(body=work(written.body, written.known))
    if term.op == "integral":
        with suppress(TooComplex):
            inside = integrals.with_pieces_settled(term, inside, known)
    elif not set(term.args[2:]) & set(INFINITIES) and _obstacles(inside) < _obstacles(written):
        yield Proposal(
            term.with_args([inside.body, inside.x, *term.args[2:]]), (), Rewriting(inside.x, inside.body)
        )
        return
    for rule in _rules(term, inside, work):
        with suppress(TooComplex):
            yield from rule(term, inside, known)


def _obstacles(inside: Inside) -> tuple[int, int]:
    """How many sums, integrals and the like the body has, and how many switches."""
    binders = sum(part.op in BINDERS for part in postorder(inside.body))
    return binders, len(piecewise_parts(inside.body, inside.x)) + len(constant_tests(inside))


def _rules(term: Term, inside: Inside, work: Work) -> list[Rule]:
    lower, upper = term.args[2:]
    if term.op == "integral":
        by_antiderivative = partial(integrals.by_antiderivative, work=work)
        more: list[Rule] = [integrals.by_pieces, by_antiderivative, by_euler_integral]
        return [integrals.by_range, *(more if integrals.has_plain_range(term) else ())]
    if lower in INFINITIES or upper is -INFINITY:
        return []
    if not free_names(term) and not is_defined(*inside):
        return []  # a pole that cancels still leaves a constant undefined
    if upper is INFINITY:
        return [partial(by_partial_sums, work=work) if term.op == "sum" else products.by_partial_products]
    if term.op == "product":
        return [
            sums.by_empty_range,
            products.by_zero_factor,
            _by_constant_test,
            products.by_factorials,
            partial(products.by_logarithms, work=work),
        ]
    return [
        sums.by_empty_range,
        sums.by_finite_support,
        _by_constant_test,
        sums.by_pieces,
        partial(sums.by_constant_factor, work=work),
        by_binomial_theorem,
        sums.by_antidifference,
    ]


def _by_constant_test(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    yield from (by_cases(term, test) for test in constant_tests(inside)[:1])
