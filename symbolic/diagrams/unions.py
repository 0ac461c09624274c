"""For each variable, the event that some set of a family which holds the variable is wholly true."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from symbolic.diagrams import kernel
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.diagram import FIRST_NODE, Diagram, ranks
from symbolic.diagrams.family import Family
from symbolic.diagrams.kernel import Function
from symbolic.diagrams.probability import Ascent, Ratio, chained


class Unions:
    """Unlike a slope, each of these needs a diagram of its own within its module."""

    def __init__(self, family: Family, budget: Budget) -> None:
        self._modules = {
            name: kernel.run(partial(_unions, sets), len(sets.layers), sets.size * len(sets.layers), budget)
            for name, sets in family.tree.modules.items()
        }

    def probabilities(self, chance: Callable[[str], Ratio], budget: Budget) -> dict[str, Ratio]:
        chances: dict[str, Ratio] = {}
        factors = {}
        for module, (whole, rests) in self._modules.items():
            chances |= {name: chance(name) for name in rests if name not in self._modules}
            factors[module] = {name: Ascent(rest, chances, budget).result for name, rest in rests.items()}
            chances[module] = Ascent(whole, chances, budget).result
        return {
            name: (others * chances[name][0], scale * chances[name][1])
            for name, (others, scale) in chained(factors).items()
        }


def _unions(sets: Diagram, budget: Budget) -> tuple[Diagram, dict[str, Diagram]]:
    """When any set is true; and for each variable, when the rest of a set that holds it is."""
    level = ranks(sets.variables)
    manager = kernel.function_manager(len(level), budget.nodes, sets.size * 32)
    false = manager.false()

    def climb(functions: list[Function], start: int) -> Function:
        for name, highs, lows in sets.layers[start:]:
            budget.check()
            choose = manager.var(level[name]).ite
            functions += [
                choose(functions[high] | functions[low], functions[low])
                for high, low in zip(highs, lows, strict=True)
            ]
        return functions[sets.root]

    def rests() -> Iterator[tuple[str, Diagram]]:
        below = FIRST_NODE
        for height, (name, highs, _) in enumerate(sets.layers, 1):
            rest = climb([false] * below + [any_set[high] for high in highs], height)
            yield name, kernel.read_out(rest, sets.variables, budget)
            below += len(highs)

    any_set = [false, false, manager.true()]
    return kernel.read_out(climb(any_set, 0), sets.variables, budget), dict(rests())
