"""A caller's cut sets, path sets and edges, checked and put in our terms."""

from collections.abc import Iterable
from typing import Any

import sympy

from derivations.structures.logic.formulas import in_natural_order
from relproof._api.conversion import as_list
from relproof._api.symbols import key_name
from symbolic.errors import InputError
from symbolic.language.terms import FALSE, TRUE, Term, join, symbol

Node = str | int
# Sets of components, each given by its name or its SymPy symbol.
Sets = Iterable[Iterable[Any]]


def members_of(sets: Sets) -> list[list[object]]:
    listed = as_list(sets, "the sets")
    if any(isinstance(each, str | sympy.Symbol) for each in listed):
        raise InputError("each set must be a set or a list of components", mend='Write [{"a", "b"}, {"c"}].')
    members = [as_list(each, "each set") for each in listed]
    for member in (member for each in members for member in each):
        if not isinstance(member, str | int | sympy.Symbol):
            raise InputError(f"{member!r} is not a component", mend="Give its name or its SymPy symbol.")
    return members


def any_whole_set(sets: Sets) -> Term:
    """In an order of its own, since Python's sets have none."""
    ordered = sorted((in_natural_order(set(map(key_name, each))) for each in sets), key=lambda x: (len(x), x))
    return join("|", (join("&", map(symbol, names), TRUE) for names in ordered), FALSE)


def ends_of(edge: Iterable[Node]) -> tuple[str, str]:
    if isinstance(edge, str) or len(ends := tuple(map(key_name, as_list(edge, "an edge")))) != 2:
        raise InputError(f"an edge joins two nodes, so it cannot be {edge!r}")
    return ends[0], ends[1]
