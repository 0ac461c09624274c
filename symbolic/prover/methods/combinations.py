"""Goals that follow from the hypotheses by adding and multiplying them."""

from collections.abc import Hashable
from fractions import Fraction
from functools import partial
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

from symbolic.checker import polynomials as poly
from symbolic.checker.logic import difference, gap, negate
from symbolic.checker.polynomials import Monomial, Polynomial
from symbolic.language.terms import ONE, ZERO, Term, apply, join, number
from symbolic.prover.forms import atoms_of, quotient, units
from symbolic.prover.method import (
    CONTRADICTIONS,
    RELATIONS,
    Cost,
    closer,
    guess,
)
from symbolic.prover.methods.moves import (
    both_inequalities,
    conclude,
    is_plain_bound,
    listed,
    readable,
    require,
    size,
)
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck
from symbolic.prover.simplex import combination

_STRICT = "strict"
_MAX_FACTS, _MAX_COLUMNS, _MAX_TERMS = 12, 800, 120


class Known(NamedTuple):
    """A term that is evidently not negative, and its expansion."""

    term: Term | None
    expansion: Polynomial
    is_strict: bool
    sources: tuple[Term, ...] = ()


@closer(
    "linear arithmetic",
    RELATIONS | CONTRADICTIONS,
    Cost.HIGH,
    example=("x, y in (-oo, oo)", "x + y <= 1 and x - y <= 1 implies 2*x + y <= 2 + y"),
    source="Farkas 1902",
)
def by_linear_combination(p: Proof, goal: Term) -> None:
    """Add up the hypotheses and the goal's negation to 0 < 0, with each monomial as an unknown."""
    if goal.op == "==":
        for half in both_inequalities(goal):
            p.have(half, partial(by_linear_combination, goal=half))
        return conclude(p, goal, gap(goal))
    facts = _facts(p, goal)
    require(any(fact.sources for fact in facts))
    return _contradict(p, facts + _bounds(p, {m: None for fact in facts for m in fact.expansion}))


@guess(
    "products of the hypotheses",
    RELATIONS | CONTRADICTIONS,
    Cost.HIGH,
    example=("x, y in (-oo, oo)", "x^2 + y^2 <= 1 implies x + y <= 3/2"),
    source="Handelman 1988",
)
def by_products(p: Proof, goal: Term) -> None:
    """Linear arithmetic, also with squares and with the products of two facts."""
    facts = _nearest(_facts(p, goal))
    require(any(not is_plain_bound(source) for fact in facts for source in fact.sources))
    expansions = [fact.expansion for fact in facts]
    atoms: dict[Monomial, None] = {
        poly.raised(((atom, unit),), 1): None for atom, unit in units(*expansions).items()
    }
    factors = list(
        {frozenset(k.expansion.items()): k for k in facts + _bounds(p, atoms) + _squares(p, atoms)}.values()
    )
    require(len(factors) ** 2 < 2 * _MAX_COLUMNS)
    products = [
        _product(p, a, b)
        for a, b in combinations_with_replacement(factors, 2)
        if len(a.expansion) * len(b.expansion) <= _MAX_TERMS
    ]
    for zero in (fact for fact in facts if p.evident.signs(_term(p, fact)) == {0}):
        for atom in atoms:
            term = p.forms.term({atom: Fraction(1)})
            products.append(_product(p, zero, Known(term, {atom: Fraction(1)}, False)))
    columns = factors + products
    _contradict(p, columns + _signs(p, {m: None for column in columns for m in column.expansion}))


def _term(p: Proof, known: Known) -> Term:
    return known.term or p.forms.term(known.expansion)


def _product(p: Proof, a: Known, b: Known) -> Known:
    expansion = p.forms.times(a.expansion, b.expansion)
    return Known(
        apply("*", _term(p, a), _term(p, b)), expansion, a.is_strict and b.is_strict, a.sources + b.sources
    )


def _facts(p: Proof, goal: Term) -> list[Known]:
    """The hypotheses and the goal's negation, also with their denominators cleared."""
    known = []
    for fact in [*p.relevant(goal), negate(goal)]:
        if fact.op not in ("<", "<=", "=="):
            continue
        sources = () if fact is negate(goal) else (fact,)
        for term in map(gap, both_inequalities(fact)):
            if fact.op == "<" and p.evident.is_integer(term):
                term = apply("+", term, -1)
            signs, expansion = p.evident.signs(term), p.forms.expand(term)
            if -1 in signs or len(expansion) > _MAX_TERMS:
                continue
            known.append(Known(term, expansion, signs == {1}, sources))
            if any(e < 0 or p.forms.is_exponential(atom) for monomial in expansion for atom, e in monomial):
                cleared = term / _evident_divisor(p, term)
                known.append(Known(cleared, p.forms.expand(p.forms.tidy(cleared)), signs == {1}, sources))
    return known


def _evident_divisor(p: Proof, term: Term) -> Term:
    """The product of the factors that have evident signs, made positive, unless that is all of them."""
    factors = p.forms.factored(term).factors
    signed = [(base, e) for base, e in factors if p.evident.signs(base) in ({1}, {-1})]
    longest = max((item for item in signed if item[1] > 0), key=lambda item: size(item[0]), default=None)
    divisor = quotient(
        Fraction(1), (item for item in signed if len(signed) < len(factors) or item is not longest)
    )
    return max(p.evident.signs(divisor)) * divisor


def _nearest(facts: list[Known]) -> list[Known]:
    """Products are many, so only the facts with the fewest atoms foreign to the goal stay."""
    own = set(atoms_of(*(fact.expansion for fact in facts if not fact.sources)))
    telling = [fact for fact in reversed(facts) if not any(map(is_plain_bound, fact.sources))]
    nearest = sorted(telling, key=lambda fact: len(set(atoms_of(fact.expansion)) - own))[:_MAX_FACTS]
    atoms = set(atoms_of(*(fact.expansion for fact in nearest)))
    return nearest + [fact for fact in facts if fact not in telling and atoms & set(atoms_of(fact.expansion))]


def _bounds(p: Proof, monomials: dict[Monomial, None]) -> list[Known]:
    """What the range of each monomial says."""
    known = [Known(ONE, poly.constant(1), True)]
    for monomial in filter(None, monomials):
        term = p.forms.term({monomial: Fraction(1)})
        enclosure = p.evident.range(term)
        for sign, end in ((1, enclosure.low), (-1, enclosure.high)):
            if isinstance(end.value, Fraction):
                bound = _short(end.value, sign)
                excess = difference(term, number(bound)) if sign > 0 else difference(number(bound), term)
                expansion = poly.scaled(poly.total({monomial: Fraction(1)}, poly.constant(-bound)), sign)
                known.append(Known(excess, expansion, end.is_open or bound != end.value))
    return known


def _signs(p: Proof, monomials: dict[Monomial, None]) -> list[Known]:
    """The monomials whose signs are evident. They are many, and few are used, so they have no terms yet."""
    items = dict.fromkeys(item for monomial in monomials for item in monomial)
    of_item = {item: p.evident.signs(p.forms.term({(item,): Fraction(1)})) for item in items}
    known = []
    for monomial in monomials:
        signs = {1}
        for item in monomial:
            signs = {mine * theirs for mine in signs for theirs in of_item[item]}
        known += [Known(None, {monomial: Fraction(s)}, 0 not in signs) for s in (1, -1) if -s not in signs]
    return known


def _short(value: Fraction, sign: int) -> Fraction:
    """A bound with few digits, moved away from the range if need be."""
    return value if value.denominator < 10**12 else sign * Fraction(sign * value * 10**12 // 1, 10**12)


def _squares(p: Proof, atoms: dict[Monomial, None]) -> list[Known]:
    plain = [{atom: Fraction(1)} for atom in atoms if len(atoms) <= 4]
    sums = [poly.total(a, poly.scaled(b, sign)) for a, b in combinations(plain, 2) for sign in (1, -1)]
    return [Known(p.forms.term(q) ** 2, p.forms.times(q, q), False) for q in sums]


def _contradict(p: Proof, known: list[Known]) -> None:
    """Find a positive combination of the terms that is identically zero."""
    columns: list[dict[Hashable, Fraction]] = [
        {**dict(k.expansion.items()), **({_STRICT: Fraction(1)} if k.is_strict else {})} for k in known
    ]
    weights = combination(columns, _STRICT, p.search.spend)
    if not weights:
        raise Stuck
    form = join("+", (apply("*", weight, _term(p, known[i])) for i, weight in weights.items()), ZERO)
    sources = [
        fact for i in weights for fact in known[i].sources if size(fact) < 60 and not is_plain_bound(fact)
    ]
    named = listed(map(readable, list(dict.fromkeys(sources))[:3]))
    p.say("It follows by arithmetic from ", *(named or ["the hypotheses"]), ".")
    p.step("sign", claim=apply("<", ZERO, ZERO), form=form)
