"""Infinite sums, as the limits of partial sums that have a closed form."""

from collections.abc import Iterator

from symbolic.calculus.antidifferences import telescoping
from symbolic.calculus.asymptotics import NoLimit
from symbolic.calculus.branches import constant_tests
from symbolic.calculus.conditions import by_cases, new_needs, provided
from symbolic.calculus.evidence import Approach, ByParts, OfExponentialSeries, PartialSums, Proposal, Tendency
from symbolic.calculus.far import Far
from symbolic.calculus.inside import Inside, Work, over
from symbolic.calculus.kernels import by_kernel, term_ratio
from symbolic.calculus.limits import START, as_written, cases_for, far_out
from symbolic.calculus.sums import is_regular
from symbolic.forms.expansion import Expander
from symbolic.forms.folding import folded, value_at
from symbolic.forms.formal import Formal
from symbolic.forms.known import INFINITIES, Known
from symbolic.forms.monomials import monomial_term
from symbolic.forms.shortest import shortest
from symbolic.language.domains import Range
from symbolic.language.terms import ZERO, Term, add, apply
from symbolic.subterms import has_operator

_MAX_SKIPPED = 12  # terms by which a series may start later than the exponential series
_MAX_DIVISORS = 6


def by_partial_sums(term: Term, inside: Inside, known: Known, work: Work) -> Iterator[Proposal]:
    m = known.fresh("m", term, inside.x)
    start = folded(apply("max", term.args[2], 0) + START, known)
    conditions: list[Term] = []
    for _ in range(_MAX_DIVISORS):
        generic = known.assuming(apply("and", *conditions))
        partial, beyond = far_out(over(term, term.args[2], m), m, start, generic, work, integer=True)
        if not (tests := constant_tests(partial)):
            break
        if tests[0].op != "==":
            yield by_cases(term, tests[0])
            return
        conditions.append(apply("!=", *tests[0].args))  # convergence may well imply it
    far = Far(m, generic.within(m, Range(beyond)), assumes_decay=True)
    try:
        if has_operator(partial.body, {"sum"}):
            found = _with_exponential_series(term, inside, partial, far, conditions)
        else:
            found = far.of_sequence(partial)
    except NoLimit as failure:
        yield from cases_for(failure, term, known)
        return
    if found.limit not in INFINITIES:
        conditions += far.conditions
        tendency = as_written(over(term, term.args[2], apply("floor", m)), found)
        value = shortest(found.limit, known.assuming(apply("and", *conditions)))
        yield from provided(
            term, value, conditions, PartialSums(partial.body, Approach(m, beyond, tendency)), known
        )


def _with_exponential_series(
    term: Term, inside: Inside, partial: Inside, far: Far, conditions: list[Term]
) -> Tendency:
    """The terms telescope, up to multiples of x^k/factorial(k) for the x that their ratios suggest."""
    lower, k, m = term.args[2], inside.x, partial.x
    formal, rates = Formal(inside.known), []
    for kernel in by_kernel(formal, inside.body, k):
        if dict(kernel).get(apply("factorial", k)) == -1:
            rates.append(term_ratio(formal, monomial_term(kernel) * apply("factorial", k), k))
    rates = list(dict.fromkeys(rates))
    if (
        not rates
        or any(map(inside.varies, rates))
        or not lower.is_whole
        or lower.value not in range(_MAX_SKIPPED)
    ):
        raise NoLimit
    standards = [apply("/", apply("^", x, k), apply("factorial", k)) for x in rates]
    relation = telescoping(inside.body, standards, k, inside.known)
    if relation is None or not is_regular(relation.g, k, inside.known):
        raise NoLimit
    conditions += new_needs(add(relation.g, *relation.weights), inside.body, k, inside.known)
    rest = value_at(relation.g, k, m + 1, partial.known) - value_at(relation.g, k, lower, partial.known)
    series = []
    for x, standard, weight in zip(rates, standards, relation.weights, strict=True):
        rest -= weight * add(*(value_at(standard, k, j, partial.known) for j in range(int(lower.value))))
        whole = OfExponentialSeries(apply("sum", standard, k, ZERO, apply("floor", m)), apply("exp", x), x)
        parts = ByParts(weight, weight), whole
        series.append(ByParts(apply("*", weight, whole.term), weight * whole.limit, parts))
    return far.of_sequence(partial._replace(body=Expander(partial.known).expanded(rest)), series)
