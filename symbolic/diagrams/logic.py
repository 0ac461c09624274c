"""Questions of logic, answered on diagrams."""

from __future__ import annotations

from functools import partial

from symbolic.diagrams import kernel
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.diagram import TRUE_NODE, Diagram, ranks
from symbolic.diagrams.modular import Modular


def is_monotone(function: Modular, budget: Budget | None = None) -> bool:
    """Whether making a variable true never makes the function false."""
    # Since no inner module is true at the origin, one that is monotone cannot be decreasing.
    return all(
        name in function.monotone or _is_monotone(diagram, budget or Budget())
        for name, diagram in function.modules.items()
    )


def _is_monotone(diagram: Diagram, budget: Budget) -> bool:
    def work(budget: Budget) -> bool:
        level = ranks(diagram.variables)
        manager = kernel.function_manager(len(level), budget.nodes, diagram.size)
        functions = [manager.false(), manager.false(), manager.true()]
        for name, highs, lows in diagram.layers:
            budget.check()
            variable = manager.var(level[name])
            for high, low in zip(highs, lows, strict=True):
                if high != TRUE_NODE and functions[high] | functions[low] != functions[high]:
                    return False
                functions.append(variable.ite(functions[high], functions[low]))
        return True

    return kernel.run(work, len(diagram.layers), diagram.size, budget)


def upward_closure(diagram: Diagram, budget: Budget) -> Diagram:
    """The least monotone function that is true wherever this one is. It has the same minimal true points."""
    return kernel.run(partial(_closure, diagram), len(diagram.layers), diagram.size * 8, budget)


def _closure(diagram: Diagram, budget: Budget) -> Diagram:
    level = ranks(diagram.variables)
    manager = kernel.function_manager(len(level), budget.nodes, diagram.size * 2)
    functions = [manager.false(), manager.false(), manager.true()]
    function_at = functions.__getitem__
    for name, highs, lows in diagram.layers:
        budget.check()
        below = list(map(function_at, lows))
        above = map(kernel.Function.__or__, map(function_at, highs), below)
        functions += map(manager.var(level[name]).ite, above, below)
    return kernel.read_out(functions[diagram.root], diagram.variables, budget)
