"""What a term is made of: how long it is, and which operators occur in it."""

from collections.abc import Container

from symbolic.language.terms import Term, postorder


def written_sizes(root: Term) -> dict[Term, int]:
    """For each subterm, arguments first: its symbols, numbers and operators, when written out in full."""
    sizes: dict[Term, int] = {}
    for term in postorder(root):
        sizes[term] = 1 + sum(map(sizes.__getitem__, term.args))
    return sizes


def written_size(term: Term) -> int:
    return written_sizes(term)[term]


def has_operator(term: Term, operators: Container[str]) -> bool:
    return any(part.op in operators for part in postorder(term))


class Among:
    """The terms with one of these operators, as `postorder` takes them to skip."""

    def __init__(self, operators: Container[str]) -> None:
        self._operators = operators

    def __contains__(self, term: object) -> bool:
        return isinstance(term, Term) and term.op in self._operators
