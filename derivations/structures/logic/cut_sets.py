"""A system's diagram, and its minimal cut, false cut and path sets.

Where a system is not coherent, a minimal cut set is a least set of failures that fails it while every other
component works, and likewise for the other two.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice

from derivations.structures.system import System
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.family import Family
from symbolic.diagrams.minimal import minimal_sets
from symbolic.diagrams.modular import Modular, modular_diagram
from symbolic.language.terms import FALSE, TRUE, Term, join, symbol

_TIE_BREAKERS = 2048  # components that get a bit of their own in every cost


def failure_diagram(system: System, budget: Budget | None = None) -> Modular:
    """True where the system is failed, over variables that are true where a component is."""
    return modular_diagram(system.fails, system.components if system.network else None, budget)


def cut_sets(system: System) -> Family:
    return minimal_sets(failure_diagram(system))


def path_sets(system: System) -> Family:
    return minimal_sets(failure_diagram(system).dual())


def false_cut_sets(system: System) -> Family:
    """The least sets of components whose false trips trip the system."""
    if system.trips is None:
        return path_sets(system)
    return minimal_sets(modular_diagram(system.trips))


def smallest_first(family: Family, system: System, limit: int | None = None) -> list[tuple[str, ...]]:
    """By size, and then like words in a dictionary whose alphabet is the system's components."""
    return cheapest_first(family, system, lambda _: 1, limit)


def cheapest_first(
    family: Family,
    system: System,
    cost: Callable[[str], int],
    limit: int | None,
    budget: Budget | None = None,
) -> list[tuple[str, ...]]:
    """By the sum of their members' costs. Ties do not depend on the order that a diagram happened to get."""
    position = {name: index for index, name in enumerate(system.components)}
    width = min(len(position), _TIE_BREAKERS)

    def tie_broken(name: str) -> int:
        return (cost(name) << width) - (1 << width >> position[name] + 1)

    sets = islice(family.cheapest(tie_broken, budget), limit)
    return [tuple(sorted(members, key=position.__getitem__)) for members in sets]


def as_formula(family: Family, system: System) -> Term:
    """The sets joined by |, and the members of each by &."""
    sets = smallest_first(family, system)
    return join("|", (join("&", map(symbol, members), TRUE) for members in sets), FALSE)
