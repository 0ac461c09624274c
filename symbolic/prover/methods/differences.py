"""Difference substitution: in each order of the symbols, expand in the least and the steps between them."""

from collections.abc import Sequence
from itertools import accumulate, pairwise, permutations

from symbolic.checker.logic import difference, gap
from symbolic.language.terms import ZERO, Term, apply, free_names, substitute, symbol
from symbolic.prover.forms import Forms, atoms_of
from symbolic.prover.method import Cost, guess
from symbolic.prover.methods.moves import conclude, is_algebraic, require, split
from symbolic.prover.proof import Proof

_MAX_SYMBOLS, _MAX_TERMS, _MAX_DEGREE = 4, 200, 16

Order = tuple[Term, ...]


def _has_few_symbols(p: Proof, goal: Term) -> bool:
    return 2 <= len(free_names(goal)) <= _MAX_SYMBOLS and is_algebraic(goal)


@guess(
    "ordering the symbols",
    {"<="},
    Cost.HIGH,
    when=_has_few_symbols,
    example=("a, b, c in (0, oo)", "a^5*(a - b)*(a - c) + b^5*(b - a)*(b - c) + c^5*(c - a)*(c - b) >= 0"),
    source="difference substitution (Yang 2005)",
)
def by_differences(p: Proof, goal: Term) -> None:
    """Where the sides meet when all symbols are equal, each order may leave no negative coefficient."""
    symbols = [symbol(name) for name in sorted(free_names(goal))]
    require(all(-1 not in p.evident.signs(x) for x in symbols))
    top, multiplier = p.forms.cleared(gap(goal))
    require(len(top) <= _MAX_TERMS and all(p.forms.atom(atom).is_symbol for atom in atoms_of(top)))
    require(all(e > 0 and e.denominator == 1 for monomial in top for _, e in monomial))
    require(all(sum(e for _, e in monomial) <= _MAX_DEGREE for monomial in top))
    polynomial = p.forms.term(top)
    require(p.forms.equal(substitute(polynomial, {x.name: symbols[0] for x in symbols}), ZERO))
    forms = {order: _in_steps(p, polynomial, order) for order in permutations(symbols)}
    lines = p.lines
    _in_each_order(p, goal, (symbols[0],), symbols[1:], {o: multiplier * form for o, form in forms.items()})
    p.lines = lines
    p.say(
        "In each order of the symbols, the difference of the sides has no negative coefficient as a "
        "polynomial in the least of them and the steps between them."
    )


def _in_steps(p: Proof, polynomial: Term, order: Order) -> Term:
    """Each symbol first stands for its own step up from the one before it."""
    totals = dict(zip((x.name for x in order), accumulate(order), strict=True))
    forms = Forms(p.evident)
    expansion = forms.expand(substitute(polynomial, totals))
    p.search.spend(1 + len(expansion) // 20)
    require(all(coefficient > 0 for coefficient in expansion.values()))
    return substitute(forms.term(expansion), {y.name: difference(y, x) for x, y in pairwise(order)})


def _in_each_order(
    p: Proof, goal: Term, order: Order, rest: Sequence[Term], forms: dict[Order, Term], place: int = 0
) -> None:
    """The first of the rest is known to exceed the symbols before this place in the order."""
    if not rest:
        return conclude(p, goal, forms[order])
    inserted = (*order[:place], rest[0], *order[place:])
    if place == len(order):
        return _in_each_order(p, goal, inserted, rest[1:], forms)
    is_here = apply("<=", rest[0], order[place])

    def case(q: Proof) -> None:
        if q.knows(is_here):
            _in_each_order(q, goal, inserted, rest[1:], forms)
        else:
            _in_each_order(q, goal, order, rest, forms, place + 1)

    return split(p, is_here, case)
