"""A finished decision diagram, as plain tables that belong to no manager and no thread."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from itertools import accumulate
from typing import TypeVar

from symbolic.diagrams.budget import Budget

Value = TypeVar("Value")

# Nodes are numbered as in a DDDMP file: from 1, the terminals first, and then each layer from the bottom up.
FALSE_NODE, TRUE_NODE, FIRST_NODE = 1, 2, 3

# A variable, and the high and the low child of each node that tests it.
Layer = tuple[str, Sequence[int], Sequence[int]]


class Diagram:
    """A reduced, ordered diagram. `layers` run from the bottom up, and none is empty.

    As a function, it goes to a node's high child where the variable is true. As a family of sets (a
    zero-suppressed diagram), each path to the true node is the set of the variables at which it went high.
    """

    __slots__ = ("layers", "root")

    def __init__(self, layers: Iterable[Layer], root: int) -> None:
        self.layers, self.root = tuple(layers), root

    @property
    def variables(self) -> tuple[str, ...]:
        """Those on which it depends, from the top down."""
        return tuple(name for name, _, _ in reversed(self.layers))

    @property
    def size(self) -> int:
        return sum(len(highs) for _, highs, _ in self.layers)

    def nodes(self) -> Iterator[tuple[int, str, int, int]]:
        """Each inner node's number, variable, high child and low child, children first."""
        number = FIRST_NODE
        for name, highs, lows in self.layers:
            for high, low in zip(highs, lows, strict=True):
                yield number, name, high, low
                number += 1

    def fold(
        self,
        false: Value,
        true: Value,
        node: Callable[[str, Value, Value], Value],
    ) -> Value:
        """The root's value, where a node's is `node(variable, high child's, low child's)`."""
        values = self.sweep(
            false,
            true,
            lambda name, highs, lows: [node(name, high, low) for high, low in zip(highs, lows, strict=True)],
        )
        return values[self.root]

    def sweep(
        self,
        false: Value,
        true: Value,
        layer: Callable[[str, Iterator[Value], Iterator[Value]], Iterable[Value]],
        budget: Budget | None = None,
    ) -> list[Value]:
        """Every node's value, by its number. Taking a layer at once lets `map` do the looping."""
        values = [false, false, true]
        value_of = values.__getitem__
        for name, highs, lows in self.layers:
            if budget:
                budget.check()
            values.extend(layer(name, map(value_of, highs), map(value_of, lows)))
        return values

    def negated(self) -> Diagram:
        layers = [(name, _swapped(highs), _swapped(lows)) for name, highs, lows in self.layers]
        return Diagram(layers, _swapped([self.root])[0])

    def with_negated(self, variables: Container[str]) -> Diagram:
        layers = [
            (name, lows, highs) if name in variables else (name, highs, lows)
            for name, highs, lows in self.layers
        ]
        return Diagram(layers, self.root)

    def dual(self) -> Diagram:
        """The function that is false wherever this one is true at the opposite point."""
        return self.negated().with_negated(set(self.variables))

    def lookup(self) -> Callable[[int], tuple[str, int, int]]:
        """A function from an inner node's number to its variable, high child and low child."""
        starts = list(accumulate((len(highs) for _, highs, _ in self.layers), initial=FIRST_NODE))

        def node(number: int) -> tuple[str, int, int]:
            index = bisect_right(starts, number) - 1
            name, highs, lows = self.layers[index]
            return name, highs[number - starts[index]], lows[number - starts[index]]

        return node

    def holds_at(self, is_true: Callable[[str], bool]) -> bool:
        number, node = self.root, self.lookup()
        while number >= FIRST_NODE:
            name, high, low = node(number)
            number = high if is_true(name) else low
        return number == TRUE_NODE


def constant(value: bool) -> Diagram:
    return Diagram((), TRUE_NODE if value else FALSE_NODE)


def ranks(order: Iterable[str]) -> dict[str, int]:
    return {name: rank for rank, name in enumerate(order)}


def _swapped(nodes: Sequence[int]) -> list[int]:
    return list(map({FALSE_NODE: TRUE_NODE, TRUE_NODE: FALSE_NODE}.get, nodes, nodes))
