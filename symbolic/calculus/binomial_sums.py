"""Sums that the binomial theorem gives: those whose terms are binomial(n, k)*x^k*y^(n - k) times a weight."""

from collections.abc import Iterator

from flint import fmpz

from symbolic.calculus.antidifferences import telescoping
from symbolic.calculus.conditions import by_first_open, new_needs, provided
from symbolic.calculus.evidence import (
    Antidifference,
    BinomialTheorem,
    Linearity,
    Proposal,
    Reindexing,
    Rewriting,
)
from symbolic.calculus.inside import Inside, span
from symbolic.calculus.kernels import by_kernel, is_rational, shifted
from symbolic.calculus.sums import is_regular
from symbolic.forms.expansion import Expander
from symbolic.forms.folding import choice, folded, value_at
from symbolic.forms.formal import Formal
from symbolic.forms.known import Known
from symbolic.forms.monomials import Monomial, in_order, monomial_term
from symbolic.forms.regularity import is_defined
from symbolic.forms.shortest import shortest
from symbolic.language.terms import ONE, ZERO, Term, add, apply, multiply, substitute

NEAR = 6  # terms by which two sums' limits may differ, if they are to be compared


def by_binomial_theorem(term: Term, inside: Inside, known: Known) -> Iterator[Proposal]:
    if not inside.parts("binomial", "factorial"):
        return
    (lower, upper), k, forms = term.args[2:], inside.x, Expander(inside.known)
    kernels = by_kernel(forms, inside.body, k)
    for kernel, weight in kernels.items():
        if (found := _coefficient(kernel, inside)) is None:
            continue
        n, index = found.args
        way = forms.constant(shifted(index, k, 1) - index)
        ends = [substitute(index, {k.name: end}) for end in ((lower, upper) if way == 1 else (upper, lower))]
        if way not in (1, -1) or not all(
            _is_near(forms, *pair) for pair in zip(ends, (ZERO, n), strict=True)
        ):
            continue
        part = weight * monomial_term(kernel)
        if len(kernels) > 1:
            rest = forms.expanded(inside.body - part)
            halves = add(*(apply("sum", body, k, lower, upper) for body in (part, rest)))
            yield Proposal(halves, (), Linearity(k, part, rest))
        elif found not in dict(kernel):
            yield from _with_coefficient(term, inside, found, known)
        elif not forms.is_zero(index - k):
            shift = forms.expanded(-way * substitute(index, {k.name: 0}))
            moved = apply(
                "sum", substitute(inside.body, {k.name: way * k + shift}), k, *map(forms.expanded, ends)
            )
            yield Proposal(moved, (), Reindexing(int(way), shift))
        else:
            yield from _compared(term, inside, n, kernel, known)
        return


def _is_near(forms: Expander, term: Term, origin: Term) -> bool:
    gap = forms.constant(term - origin)
    return gap is not None and gap.denominator == 1 and abs(gap) <= NEAR


def _coefficient(kernel: Monomial, inside: Inside) -> Term | None:
    """The kernel's one binomial coefficient, written out or not, if all else in it has a constant base."""
    factors = [(atom, e) for atom, e in in_order(kernel) if not _is_exponential(atom, inside)]
    match [(atom.op, e) for atom, e in factors]:
        case [("binomial", 1)] if not inside.varies(factors[0][0].args[0]):
            return factors[0][0]
        case [("factorial", -1), ("factorial", -1)]:
            first, second = sorted((atom.args[0] for atom, _ in factors), key=lambda index: len(str(index)))
            n = Expander(inside.known).expanded(first + second)
            return None if inside.varies(n) else apply("binomial", n, first)
    return None


def _is_exponential(atom: Term, inside: Inside) -> bool:
    return atom.op == "exp" or (atom.op == "^" and not inside.varies(atom.args[0]))


def _with_coefficient(term: Term, inside: Inside, coefficient: Term, known: Known) -> Iterator[Proposal]:
    """1/(factorial(k)*factorial(n - k)) is binomial(n, k)/factorial(n), as in a Poisson convolution."""
    forms, (n, index) = Expander(inside.known), coefficient.args
    whole = apply("factorial", n)
    body = forms.expanded(inside.body * apply("factorial", index) * apply("factorial", n - index) / whole)
    condition = apply(">=", n, 0)
    if known.holds(condition) is not False and known.is_whole(n):
        rewritten = term.with_args([coefficient * body, inside.x, *term.args[2:]])
        evidence = Rewriting(inside.x, rewritten.args[0])
        yield by_first_open(term, [condition], known) or Proposal(rewritten, (condition,), evidence)


def _compared(term: Term, inside: Inside, n: Term, kernel: Monomial, known: Known) -> Iterator[Proposal]:
    k, forms, formal = inside.x, Expander(inside.known), Formal(inside.known)
    x = y = ONE
    for base, exponent in _powers(inside, kernel):
        slope = forms.expanded(shifted(exponent, k, 1) - exponent)
        if inside.varies(slope):
            return
        if slope.is_number and slope.value < 0:
            y *= base**-slope
        else:
            x *= base**slope
    x, y = shortest(x, known), shortest(y, known)
    standard = apply("binomial", n, k) * x**k * y ** (n - k)
    weight = formal.factored(inside.body / standard)
    relation = telescoping(inside.body, [standard], k, inside.known) if is_rational(weight, k) else None
    if relation is None:
        return
    evidence = BinomialTheorem(n, x, y, relation)
    lower, upper = term.args[2:]
    # With fewer terms than this, the corrections at the two ends would overlap.
    least = max(0, int((forms.constant(lower) or 0) - (forms.constant(upper - n) or 0)) - 1)
    conditions: list[Term] = []
    moments = formal.coefficients(weight, k)
    if moments is not None and not new_needs(weight, inside.body, k, inside.known):
        total = _by_moments(moments, n, x, y, known) - _outside(term, weight * standard, k, n, known)
    elif (found := _by_relation(term, inside, standard, evidence, known)) is not None:
        total, conditions = found
    else:
        return
    value = choice(apply(">=", n, least), shortest(folded(total, known), known), ZERO, known)
    if forms.constant(upper - n - lower) in range(1, 2 * NEAR + 1):  # there are terms even for a negative n
        conditions.append(apply(">=", n, 0))
    yield from provided(term, value, conditions, evidence, known)


def _powers(inside: Inside, kernel: Monomial) -> Iterator[tuple[Term, Term]]:
    """The base and the exponent of each exponential factor."""
    for atom, count in in_order(kernel):
        if atom.op == "exp":
            yield apply("exp", 1), count * atom.args[0]
        elif atom.op == "^":
            yield atom.args[0], count * atom.args[1]


def _by_moments(coefficients: dict[int, Term], n: Term, x: Term, y: Term, known: Known) -> Term:
    """The whole sum for a polynomial weight. Unlike the relation, this divides by nothing."""
    total, parts = shortest(x + y, known), []
    for power, coefficient in coefficients.items():
        for j in range(min(power, 1), power + 1):
            exponent = n - j if not j or 0 not in known.signs(total) else apply("max", n - j, 0)
            scale = int(fmpz.stirling_s2(power, j))
            parts.append(multiply(scale, coefficient, *(n - i for i in range(j)), x**j, total**exponent))
    return add(*parts)


def _outside(term: Term, body: Term, k: Term, n: Term, known: Known) -> Term:
    """The terms from 0 to n that the sum lacks. Those that it has beyond these are zero."""
    forms, (lower, upper) = Expander(known), term.args[2:]
    before = [ZERO + j for j in range(int(forms.constant(lower) or 0))]
    after = [forms.expanded(n - j) for j in range(int(forms.constant(n - upper) or 0))]
    return add(*(_plain_ends(value_at(body, k, place, known), n) for place in (*before, *after)))


def _plain_ends(term: Term, n: Term) -> Term:
    """With binomial(n, n - j) as binomial(n, j), which it is for a natural n."""
    if term.op == "binomial" and term.args[0] is n:
        rest = Expander(Known()).constant(n - term.args[1])
        return term if rest is None else apply("binomial", n, rest)
    return term.with_args(_plain_ends(arg, n) for arg in term.args) if term.args else term


def _by_relation(
    term: Term, inside: Inside, standard: Term, evidence: BinomialTheorem, known: Known
) -> tuple[Term, list[Term]] | None:
    """The sum for a rational weight, with its conditions."""
    n, x, y, relation = evidence
    assert isinstance(relation, Antidifference)
    (lower, upper), k, g, (weight,) = term.args[2:], inside.x, relation.g, relation.weights
    reach = known.within(k, span(lower, upper + 1, integer=True))
    if not is_regular(g, k, reach) or not is_defined(inside.body, k, inside.known):
        return None
    ends = [_plain_ends(value_at(g, k, end, known), n) for end in (lower, upper + 1)]
    total = weight * (shortest(x + y, known) ** n - _outside(term, standard, k, n, known)) + ends[1] - ends[0]
    return total, new_needs(g + weight, inside.body, k, reach)
