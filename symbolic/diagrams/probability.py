"""The probability that a function is true, and its slope in every variable.

A probability is a pair (numerator, whole denominator) that is never reduced, since a gcd at each node would
cost more than all the rest. The numerator may also be a ball, over 1.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import accumulate, repeat
from operator import mul
from typing import Any

from symbolic.diagrams.budget import Budget
from symbolic.diagrams.diagram import FIRST_NODE, Diagram
from symbolic.diagrams.modular import Modular

Ratio = tuple[Any, int]


def probability(function: Modular, chance: Callable[[str], Ratio], budget: Budget) -> Ratio:
    """When the variables are independently true with these chances."""
    return function.evaluate(chance, lambda diagram, chances: Ascent(diagram, chances, budget).result)


def probability_and_slopes(
    function: Modular, chance: Callable[[str], Ratio], budget: Budget
) -> tuple[Ratio, dict[str, Ratio]]:
    """Also P(true | x) - P(true | not x) for each variable x that matters, by one pass back down."""
    slopes: dict[str, dict[str, Ratio]] = {}
    names = iter(function.modules)

    def module(diagram: Diagram, chances: dict[str, Ratio]) -> Ratio:
        ascent = Ascent(diagram, chances, budget)
        slopes[next(names)] = ascent.slopes(budget)
        return ascent.result

    return function.evaluate(chance, module), chained(slopes)


def chained(factors: Mapping[str, Mapping[str, Ratio]]) -> dict[str, Ratio]:
    """For each variable, the product of the factors on its way up through the modules, given inner first."""
    products: dict[str, Ratio] = {}
    for module in reversed(list(factors)):
        above, below = products.pop(module, (1, 1))
        products |= {name: (above * own, below * scale) for name, (own, scale) in factors[module].items()}
    return products


class Ascent:
    """Each node's probability, times the denominators of its own layer and of all those below.

    With `is_family`, a node has instead the sum over its sets of the product of their members' chances.
    """

    def __init__(
        self, diagram: Diagram, chances: Mapping[str, Ratio], budget: Budget, is_family: bool = False
    ) -> None:
        self._diagram, self._chances = diagram, chances
        budget.reserve(_bytes_needed(diagram, chances))
        self._scales = [1]
        self._heights = heights = [0] * FIRST_NODE
        self.values = values = [0, 0, 1]
        for height, (name, highs, lows) in enumerate(diagram.layers, 1):
            budget.check()
            true, total = chances[name]
            up = _Weights(true, self._scales, height)
            down = _Weights(total if is_family else total - true, self._scales, height)
            values += [
                values[high] * up[heights[high]] + values[low] * down[heights[low]]
                for high, low in zip(highs, lows, strict=True)
            ]
            heights += repeat(height, len(highs))
            self._scales.append(self._scales[-1] * total)
        self.result: Ratio = values[diagram.root], self._scales[-1]

    def slopes(self, budget: Budget) -> dict[str, Ratio]:
        """A variable's slope sums, over its nodes, the chance to get there times what hangs on the choice."""
        values, heights, scales = self.values, self._heights, self._scales
        reach: list[Any] = [0] * len(values)
        reach[self._diagram.root] = 1
        slopes, is_scaled = {}, scales[-1] > 1
        for height, (name, highs, lows) in reversed(list(enumerate(self._diagram.layers, 1))):
            budget.check()
            true, total = self._chances[name]
            false, skipped = total - true, _Weights(1, scales, height)
            arrivals = reach[-len(highs) :]
            del reach[-len(highs) :]
            slope = 0
            for arrival, high, low in zip(arrivals, highs, lows, strict=True):
                up = down = arrival
                if is_scaled:
                    up, down = arrival * skipped[heights[high]], arrival * skipped[heights[low]]
                slope += up * values[high] - down * values[low]
                reach[high] += up * true
                reach[low] += down * false
            slopes[name] = slope, scales[-1] // total
        return slopes


def _bytes_needed(diagram: Diagram, chances: Mapping[str, Ratio]) -> int:
    bits = accumulate(chances[name][1].bit_length() for name, _, _ in diagram.layers)
    return sum(map(mul, bits, (len(highs) for _, highs, _ in diagram.layers))) // 8


class _Weights(dict[int, Any]):
    """What an edge multiplies by, by the height at which it ends: it also pays for the layers skipped."""

    def __init__(self, weight: Any, scales: list[int], height: int) -> None:
        self._weight, self._scales, self._height = weight, scales, height

    def __missing__(self, end: int) -> Any:
        weight = self[end] = self._weight * (self._scales[self._height - 1] // self._scales[end])
        return weight
