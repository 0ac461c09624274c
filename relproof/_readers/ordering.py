"""Definitions in an order in which they can be built, however long their chains."""

from collections.abc import Callable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import TypeVar

from symbolic.errors import InputError

Node = TypeVar("Node")


def operands_first(
    operands: Mapping[Node, Iterable[Node]], identify: Callable[[Node], tuple[str, str] | None]
) -> list[Node]:
    """`identify` gives the name and place of a node that has them, for the message about a cycle."""
    try:
        return list(TopologicalSorter(operands).static_order())
    except CycleError as error:
        named = [found for node in reversed(error.args[1][1:]) if (found := identify(node))]
        names = [name for name, _ in named]
        shown = names if len(names) <= 12 else [*names[:6], "…", *names[-5:]]
        cause = f"'{names[0]}' is defined in terms of itself, by the cycle {' → '.join([*shown, names[0]])}"
        raise InputError(cause, named[0][1]) from None
