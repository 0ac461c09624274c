"""A family of sets that is counted, summed over and searched without being listed."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property
from heapq import heappop, heappush
from itertools import count, repeat
from math import inf
from operator import add, lshift, mul
from typing import Any

from symbolic.diagrams.budget import Budget
from symbolic.diagrams.diagram import FALSE_NODE, TRUE_NODE, Diagram
from symbolic.diagrams.modular import Modular
from symbolic.diagrams.probability import Ascent, Ratio

# Linked lists, so that the partial sets of a search share their tails.
Chosen = tuple[str, "Chosen"] | None
Pending = tuple[str, int, "Pending"] | None  # a module, and the node of it from which a set is still due


class Family:
    """Zero-suppressed diagrams in a tree, like `Modular`: a module in a set stands for one of its sets."""

    def __init__(self, modules: dict[str, Diagram]) -> None:
        self.tree = Modular(modules, frozenset())
        self._count: int | None = None

    @property
    def size(self) -> int:
        """The number of nodes."""
        return self.tree.size

    @property
    def variables(self) -> tuple[str, ...]:
        return self.tree.variables

    def total(self, weight: Callable[[str], Any], budget: Budget | None = None, one: Any = 1) -> Any:
        """The sum over the sets of the product of their members' weights, in the ring of `one`."""

        def module(diagram: Diagram, weights: dict[str, Any]) -> Any:
            def layer(name: str, highs: Iterator[Any], lows: Iterator[Any]) -> Iterator[Any]:
                return map(add, map(mul, highs, repeat(weights[name])), lows)

            return diagram.sweep(one - one, one, layer, budget)[diagram.root]

        return self.tree.evaluate(weight, module)

    def expected_count(self, chance: Callable[[str], Ratio], budget: Budget) -> Ratio:
        """How many sets have all their members true, on average: `total`, quick for exact fractions."""
        return self.tree.evaluate(
            chance, lambda diagram, chances: Ascent(diagram, chances, budget, is_family=True).result
        )

    def count(self, budget: Budget | None = None) -> int:
        if self._count is None:
            self._count = self.total(lambda _: 1, budget)
        return self._count

    def count_by_size(self, budget: Budget | None = None) -> dict[int, int]:
        """How many sets there are of each size that occurs."""
        # The counts ride as the digits of one integer, in a base that none of them can reach.
        width = self.count(budget).bit_length() // 8 + 1
        base = 1 << 8 * width

        def module(diagram: Diagram, weights: dict[str, int]) -> int:
            def layer(name: str, highs: Iterator[int], lows: Iterator[int]) -> Iterator[int]:
                if weights[name] is base:
                    return map(add, map(lshift, highs, repeat(8 * width)), lows)
                return map(add, map(mul, highs, repeat(weights[name])), lows)

            return diagram.sweep(0, 1, layer, budget)[diagram.root]

        packed = self.tree.evaluate(lambda _: base, module)
        digits = packed.to_bytes(packed.bit_length() // 8 + 1, "little")
        counts = (int.from_bytes(digits[at : at + width], "little") for at in range(0, len(digits), width))
        return {size: number for size, number in enumerate(counts) if number}

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        """Every set, one at a time, in memory that does not grow with their number."""
        modules, nodes = self.tree.modules, self._lookups
        root = modules[self.tree.top].root
        stack: list[tuple[str, int, Pending, tuple[str, ...]]] = [(self.tree.top, root, None, ())]
        while stack and root != FALSE_NODE:
            module, node, pending, chosen = stack.pop()
            while node != TRUE_NODE or pending:
                if node == TRUE_NODE and pending:
                    module, node, pending = pending
                    continue
                name, high, low = nodes[module](node)
                if low != FALSE_NODE:
                    stack.append((module, low, pending, chosen))
                if name in modules:
                    module, node, pending = name, modules[name].root, (module, high, pending)
                else:
                    node, chosen = high, (*chosen, name)
            yield chosen

    def cheapest(self, cost: Callable[[str], int], budget: Budget | None = None) -> Iterator[tuple[str, ...]]:
        """The sets by rising total cost. After one pass over the nodes, each takes a single walk down."""
        modules, nodes = self.tree.modules, self._lookups
        costs: dict[str, float] = {name: cost(name) for name in self.variables}
        least: dict[str, list[float]] = {}

        def layer(name: str, highs: Iterator[float], lows: Iterator[float]) -> list[float]:
            own = costs[name]
            return [low if low < own + high else own + high for high, low in zip(highs, lows, strict=True)]

        for name, diagram in modules.items():
            least[name] = diagram.sweep(inf, 0, layer, budget)
            costs[name] = least[name][diagram.root]

        top, ticket = self.tree.top, count()
        queue: list[tuple[float, int, str, int, bool, Pending, Chosen]] = []
        if costs[top] < inf:
            queue.append((costs[top], 0, top, modules[top].root, False, None, None))
        while queue:
            if budget:
                budget.check()
            total, _, module, node, goes_high, pending, chosen = heappop(queue)
            while node != TRUE_NODE or pending:
                if node == TRUE_NODE and pending:
                    module, node, pending = pending
                    continue
                name, high, low = nodes[module](node)
                goes_high = goes_high or low == FALSE_NODE
                regret = 0 if goes_high else costs[name] + least[module][high] - least[module][low]
                if regret > 0:
                    heappush(queue, (total + regret, -next(ticket), module, node, True, pending, chosen))
                    node = low
                    continue
                if not goes_high:
                    heappush(queue, (total - regret, -next(ticket), module, low, False, pending, chosen))
                goes_high = False
                if name in modules:
                    module, node, pending = name, modules[name].root, (module, high, pending)
                else:
                    node, chosen = high, (name, chosen)
            members = []
            while chosen:
                name, chosen = chosen
                members.append(name)
            yield tuple(reversed(members))

    @cached_property
    def _lookups(self) -> dict[str, Callable[[int], tuple[str, int, int]]]:
        return {name: diagram.lookup() for name, diagram in self.tree.modules.items()}
