"""Closed forms. Each equals the term that it came from at every point of the domain where that is defined."""

from contextlib import suppress

from symbolic.calculus.calculation import Calculation, Proposer
from symbolic.calculus.proposals import proposals
from symbolic.errors import LimitError, RelproofError
from symbolic.evaluation.exact import decide, exact_value, rational_value
from symbolic.forms.known import Known
from symbolic.forms.shortest import WORTHWHILE, shortest
from symbolic.language.domains import Domain
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    INFINITY,
    TRUE,
    Term,
    free_names,
    number,
    postorder,
    transform,
)
from symbolic.subterms import Among


def closed_form(term: Term, domain: Domain | None = None, propose: Proposer = proposals) -> Term:
    """The term with its sums, integrals, derivatives and limits worked out, as far as that is safe."""
    if free_names(term):
        _check_constants(term)
    else:
        with suppress(LimitError):
            if (value := exact_value(term)) is not None:
                return number(value)
            outcome = decide(term, lambda at: at.value(term))
            if isinstance(outcome, bool):
                return TRUE if outcome else FALSE
            if isinstance(outcome, float):
                return INFINITY if outcome > 0 else -INFINITY
    known = Known(domain)
    return shortest(Calculation(propose).work(transform(term, _searched), known), known, WORTHWHILE)


def _check_constants(term: Term) -> None:
    """Raise the error of an undefined constant that no condition shields, before it can cancel out."""
    for part in postorder(term, skip=Among(BINDERS | {"if", "and", "or", "implies"})):
        if part.op in ("/", "^", "log", "sqrt", "factorial", "binomial") and not free_names(part):
            rational_value(part)


def _searched(part: Term) -> Term:
    """The whole numbers that only a search, or algebra on a tie, can find."""
    if part.op in ("least", "floor", "ceil") and not free_names(part):
        with suppress(RelproofError):  # it may sit in a branch that is never taken
            if (value := rational_value(part)) is not None:
                return number(value)
    return part
