"""The conditions of a proposal: how they are written, and which of them make cases."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from symbolic.calculus.evidence import Cases, Evidence, Proposal
from symbolic.forms.expansion import Expander
from symbolic.forms.known import Known
from symbolic.forms.monomials import Expansion, in_order
from symbolic.forms.regularity import needs_of_constants
from symbolic.language.terms import ZERO, Term, add, apply, free_names

_MIRRORED = {"<": ">", ">": "<"}


def by_cases(term: Term, condition: Term) -> Proposal:
    return Proposal(apply("if", condition, term, term), (), Cases(condition))


def by_first_open(term: Term, conditions: Iterable[Term], known: Known) -> Proposal | None:
    """Cases on the first condition that is not decided."""
    return next((by_cases(term, c) for c in conditions if known.holds(c) is None), None)


def provided(
    term: Term, value: Term, conditions: Sequence[Term], evidence: Evidence, known: Known
) -> Iterator[Proposal]:
    """The proposal, unless a condition fails. A divisor that may be zero makes cases instead."""
    conditions = list(dict.fromkeys(conditions))
    if any(known.holds(condition) is False for condition in conditions):
        return
    if divisors := open_divisors(conditions, known):
        yield by_cases(term, apply("==", *divisors[0].args))
    else:
        yield Proposal(value, tuple(conditions), evidence)


def open_divisors(conditions: Sequence[Term], known: Known) -> list[Term]:
    """The conditions that something is not zero which the other conditions do not imply."""
    for condition in conditions:
        known = known if condition.op == "!=" else known.assuming(condition)
    return [c for c in conditions if c.op == "!=" and known.holds(c) is None]


def by_cases_of_parts(term: Term, x: Term, parts: Sequence[tuple[Term, list[Term]]]) -> Proposal:
    """Cases for each part of the body that has open divisors, by itself, so that their number stays small."""
    plain = add(*(body for body, divisors in parts if not divisors))
    cases = [
        by_cases(term.with_args([body, x, *term.args[2:]]), apply("==", *divisors[0].args))
        for body, divisors in parts
        if divisors
    ]
    rest = ZERO if plain is ZERO else term.with_args([plain, x, *term.args[2:]])
    return Proposal(add(rest, *(case.value for case in cases)), (), cases[0].evidence)


def new_needs(formula: Term, body: Term, x: Term, known: Known) -> list[Term]:
    """What a formula needs of the symbols other than x, beyond what the body that it came from does."""
    own = set(_factor_by_factor(needs_of_constants(body, x, known), known))
    return [
        need for need in _factor_by_factor(needs_of_constants(formula, x, known), known) if need not in own
    ]


def _factor_by_factor(needs: Iterable[Term], known: Known) -> Iterator[Term]:
    forms = Expander(known)
    for need in needs:
        if need.op != "!=":
            yield need
            continue
        scale, factors = forms.factors(need.args[0] - need.args[1])
        if not scale:
            yield apply("!=", 0, 0)
        for atom, exponent in in_order(factors):
            if exponent > 0 and atom.op != "exp" and free_names(atom):
                yield compared("!=", atom, known)


def compared(relation: str, term: Term, known: Known) -> Term:
    """The term's relation to 0, with no minus signs, no needless factor and no needless logarithm."""
    forms = Expander(known)
    expansion = forms.expand(term)
    expansion = expansion.scaled(1 / (expansion.content() or Fraction(1)))
    left, right = (
        Expansion((m, scale * side) for m, scale in expansion.terms.items() if scale * side > 0).term()
        for side in (1, -1)
    )
    if all([(atom.op, e) for atom, e in monomial] == [("log", Fraction(1))] for monomial in expansion.terms):
        left, right = (forms.expanded(apply("exp", side)) for side in (left, right))
    if left.is_number and not right.is_number:
        return apply(_MIRRORED.get(relation, relation), right, left)
    return apply(relation, left, right)
