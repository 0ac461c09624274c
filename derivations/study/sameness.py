"""Whether two formulas are one, as written or in meaning. "No" means only that it could not be shown."""

from contextlib import suppress

from symbolic.checker.algebra import Algebra
from symbolic.checker.conditions import defined
from symbolic.checker.context import Context
from symbolic.checker.diagrams import Diagrams
from symbolic.checker.errors import Rejected
from symbolic.checker.logic import STRUCTURES, nameless, normal
from symbolic.checker.reading import plain, spelled_out
from symbolic.language.terms import (
    BINDERS,
    TRUE,
    Term,
    fresh_symbol,
    number,
    substitute,
    transform,
)


def is_written_alike(left: Term, right: Term) -> bool:
    """But for the names of bound variables, and the spelling of numbers."""
    return left is right or nameless(_in_one_spelling(left)) is nameless(_in_one_spelling(right))


def means_the_same(left: Term, right: Term) -> bool:
    """Whether they are defined at the same points, and equal there, for all real values of their symbols.

    No range may be assumed: a definition is a macro, and a binder around it can take over its symbols.
    """
    known: dict[tuple[Term, Term], bool] = {}

    def same(a: Term, b: Term) -> bool:
        if a is b:
            return True
        if (a, b) not in known:
            pairs = _corresponding_parts(a, b)
            by_parts = pairs is not None and all(same(*pair) for pair in pairs)
            known[a, b] = by_parts or _is_identity(a, b)
        return known[a, b]

    return left is right or same(_in_one_spelling(left), _in_one_spelling(right))


def _in_one_spelling(root: Term) -> Term:
    # In rounds_to(x, 0.50) the spelling matters, so that is written out first.
    return transform(spelled_out(root), lambda term: number(term.value) if term.is_number else term)


def _corresponding_parts(a: Term, b: Term) -> list[tuple[Term, Term]] | None:
    """None unless both apply one operator to as many arguments."""
    if not a.args or (a.op, a.name, len(a.args)) != (b.op, b.name, len(b.args)):
        return None
    if a.op not in BINDERS or a.args[1] is b.args[1]:
        return list(zip(a.args, b.args, strict=True))
    variable = fresh_symbol("x", a, b)
    first, second = (substitute(term.args[0], {term.args[1].name: variable}) for term in (a, b))
    return [(first, second), *zip(a.args[2:], b.args[2:], strict=True)]


def _is_identity(a: Term, b: Term) -> bool:
    """By the checker's own algebra or, for structures, its decision diagrams."""
    with suppress(Rejected):
        needs = _conditions(a)
        if needs.keys() != _conditions(b).keys():
            return False
        context = Context()
        for condition in needs.values():
            context.add(condition)
        if a.op in STRUCTURES and b.op in STRUCTURES:
            diagrams = Diagrams(context.evident)
            return diagrams.of(plain(a)) == diagrams.of(plain(b))
        return Algebra(context.evident).equal(plain(a), plain(b))
    return False


def _conditions(term: Term) -> dict[Term, Term]:
    """What the term needs in order to be defined, apart from what always holds."""
    whole = normal(plain(defined(term)))
    parts = () if whole is TRUE else whole.args if whole.op == "and" else (whole,)
    nothing = Context()
    return {nameless(part): part for part in parts if not nothing.knows(part)}
