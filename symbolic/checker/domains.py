"""Domains: that their ranges are defined, and whether they have a point."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction

from symbolic.checker.context import Context
from symbolic.checker.errors import Rejected, require
from symbolic.checker.reading import INFINITIES, instantiate, plain
from symbolic.checker.rules import Lemmas, Step, missing_part, run
from symbolic.checker.statements import Declaration, Statement
from symbolic.errors import RelproofError, located
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, TRUE, ZERO, Function, Term, apply
from symbolic.work import Meter, OverBudget, metered

EMPTY = "The domain is empty, so the claim says nothing."
PERHAPS_EMPTY = "The checker found no point in the domain. If it is empty, the claim says nothing."

_UNITS_FOR_A_POINT, _UNITS_FOR_A_REPLAY, _SECONDS_FOR_EACH = 200_000, 1_000_000, 2
_SHARES = (Fraction(1, 2), Fraction(1, 100), Fraction(99, 100))
_DISTANCES = (1, Fraction(1, 100), 100)


class RangeNotShown(Rejected):
    """A range may be defined, but that is not evident, and the certificate has no proof of it."""


def new_context(statement: Statement) -> Context:
    context = Context()
    context.names, context.own_functions = statement.wording.names, statement.wording.own_functions
    return context


def range_obligations(statement: Statement) -> Iterator[tuple[Declaration, Context]]:
    """Each range that is not defined by its very form, with all that may be assumed in showing it.

    An undefined end has no value, so a premise about it could be contradictory. It is assumed only later.
    """
    earlier = new_context(statement)
    waiting: list[Term] = []
    for declaration in statement.declarations:
        if declaration.defined is not TRUE:
            for premise in waiting:
                earlier.add(premise)
            waiting.clear()
            yield declaration, Context(earlier)
        waiting.append(declaration.premise)


def check_ranges(statement: Statement, proofs: Mapping[str, list[Step]], lemmas: Lemmas) -> None:
    require(proofs.keys() <= statement.wording.names, "`ranges` has a proof for a symbol that has no range")
    for declaration, context in range_obligations(statement):
        with located(f"the range of {declaration.name}"):
            run(proofs.get(declaration.name, []), context, lemmas)
            if not context.knows(declaration.defined):
                missing = missing_part(declaration.defined, context)
                raise RangeNotShown.because("it has not been shown to be defined, which takes", missing)


def remarks_on_emptiness(statement: Statement, proof: list[Step], lemmas: Lemmas) -> list[str]:
    """No verdict depends on this, so it has small budgets of its own."""
    with suppress(OverBudget, RelproofError), metered(Meter(_UNITS_FOR_A_POINT, _SECONDS_FOR_EACH)):
        if _has_point(statement.declarations, {}):
            return []
    with suppress(OverBudget, RelproofError), metered(Meter(_UNITS_FOR_A_REPLAY, _SECONDS_FOR_EACH)):
        context = new_context(statement).assuming(statement.premise)
        _take_what_follows(proof, context, lemmas)
        if context.is_absurd:
            return [EMPTY]
    return [PERHAPS_EMPTY]


def _has_point(declarations: tuple[Declaration, ...], point: dict[str, Term | Function]) -> bool:
    if not declarations:
        return True
    name, over = declarations[0][:2]
    lower, upper = (end if end in INFINITIES else plain(instantiate(end, point)) for end in over[:2])
    there = over._replace(lower=lower, upper=upper)
    for value in _likely_members(there):
        if all(map(Context().knows, there.conditions(value))):
            member = Function("i", value) if name.endswith("()") else value
            if _has_point(declarations[1:], {**point, name: member}):
                return True
    return False


def _likely_members(over: Range) -> list[Term]:
    lower, upper = over.lower, over.upper
    if lower is -INFINITY and upper is INFINITY:
        inside = [ZERO + distance * side for distance in (0, *_DISTANCES) for side in (1, -1)]
    elif upper is INFINITY:
        inside = [lower + distance for distance in _DISTANCES]
    elif lower is -INFINITY:
        inside = [upper - distance for distance in _DISTANCES]
    else:
        inside = [lower + (upper - lower) * share for share in _SHARES]
    members = [*inside, *(end for end in (lower, upper) if end not in INFINITIES)]
    if over.integer:
        members = [apply(rounded, member) for member in members for rounded in ("floor", "ceil")]
    return list(dict.fromkeys(members))


def _take_what_follows(steps: list[Step], context: Context, lemmas: Lemmas) -> None:
    """Take each step, at any depth, that needs no more than the context has."""
    for step in steps:
        # The checker passed over whatever came after a contradiction, so a step may have any shape.
        with suppress(RelproofError, LookupError, TypeError, ValueError, AttributeError):
            if step["rule"] == "have":
                _take_what_follows(step["proof"], context, lemmas)
            run([step], context, lemmas)
