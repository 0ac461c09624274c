"""The shortest way to write a formula."""

from collections.abc import Iterator
from contextlib import suppress

from symbolic.forms.expansion import expand
from symbolic.forms.folding import folded
from symbolic.forms.known import Known
from symbolic.forms.quotients import TooComplex, factored_as_written
from symbolic.language.domains import Domain
from symbolic.language.terms import Term, postorder

_MAX_REWRITTEN = 4000  # leaves
# A user's formula keeps the shape that it was given unless another is this many times shorter.
WORTHWHILE = 1.5


def size(term: Term) -> int:
    """How many numbers, symbols and function names it takes to write the term."""
    sizes: dict[Term, int] = {}
    for part in postorder(term):
        sizes[part] = sum(sizes[arg] for arg in part.args) + (part.op not in ("+", "-", "*", "/", "^"))
    return sizes[term]


def shortest(term: Term, known: Known, gain: float = 1) -> Term:
    """The term, or its expanded or factored form if that is at least `gain` times shorter."""
    if not term.args or (length := size(term)) > _MAX_REWRITTEN:
        return term
    best = min(_rewritings(term, known), key=size, default=term)
    return best if size(best) * gain <= length else term


def simplified(term: Term, domain: Domain | None = None) -> Term:
    """A user's formula folded, and rewritten only if that is worth while. Sums and integrals stay."""
    known = Known(domain)
    return shortest(folded(term, known), known, WORTHWHILE)


def _rewritings(term: Term, known: Known) -> Iterator[Term]:
    with suppress(TooComplex):
        yield (expanded := expand(term, known).term())
        yield factored_as_written(expanded)
    with suppress(TooComplex):
        yield factored_as_written(term)
