"""The minimal sets of variables that make a function true."""

from __future__ import annotations

from functools import partial
from operator import sub

from symbolic.diagrams import kernel
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.diagram import FALSE_NODE, TRUE_NODE, Diagram, ranks
from symbolic.diagrams.family import Family
from symbolic.diagrams.logic import upward_closure
from symbolic.diagrams.modular import Modular, reachable


def minimal_sets(function: Modular, budget: Budget | None = None) -> Family:
    """The sets that make the function true, all other variables being false, and have no smaller such subset.

    For a monotone function these are its prime implicants.
    """
    budget = budget or Budget()
    families = {}
    for name, diagram in function.modules.items():
        if name not in function.monotone:
            diagram = upward_closure(diagram, budget)
        if not _is_cascade(diagram):
            diagram = kernel.run(partial(_minimal, diagram), len(diagram.layers), diagram.size * 8, budget)
        families[name] = diagram
    return Family(reachable(families))


def _is_cascade(diagram: Diagram) -> bool:
    """Whether each variable in turn can settle the matter, so that the paths are the minimal sets already."""
    return all(high == TRUE_NODE or low == FALSE_NODE for _, _, high, low in diagram.nodes())


def _minimal(diagram: Diagram, budget: Budget) -> Diagram:
    """A minimal set of the high child stays minimal, with the variable, unless it is one of the low child's.

    A plain difference is enough: as the low child implies the high one, no set of the high child can
    properly contain a set of the low child.
    """
    level = ranks(diagram.variables)
    manager = kernel.set_manager(len(level), budget.nodes, diagram.size * 2)
    families = [manager.empty(), manager.empty(), manager.base()]
    family_at = families.__getitem__
    for name, highs, lows in diagram.layers:
        budget.check()
        without = list(map(family_at, lows))
        families += map(
            manager.singleton(level[name]).make_node, map(sub, map(family_at, highs), without), without
        )
    return kernel.read_out(families[diagram.root], diagram.variables, budget)
