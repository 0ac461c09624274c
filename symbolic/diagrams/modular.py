"""A function as a tree of independent modules, each with a diagram of its own."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

from symbolic.diagrams.budget import Budget
from symbolic.diagrams.build import build
from symbolic.diagrams.circuit import are_monotone, bottom_up, circuit_of
from symbolic.diagrams.diagram import TRUE_NODE, Diagram, ranks
from symbolic.diagrams.modules import split
from symbolic.language.terms import Term

Value = TypeVar("Value")

_WIDEST_GATE = 128  # exact fractions along one long chain of nodes would take quadratic memory


class Modular:
    """`modules` has inner modules first and the whole last. A diagram's variable may name an earlier module.

    Every inner module matters to the whole, and is false where all its variables are. `monotone` names
    the modules that are known, from their gates alone, to be monotone in their own variables.
    """

    __slots__ = ("modules", "monotone")

    def __init__(self, modules: dict[str, Diagram], monotone: frozenset[str]) -> None:
        self.modules, self.monotone = modules, monotone

    @property
    def top(self) -> str:
        return next(reversed(self.modules))

    @property
    def size(self) -> int:
        return sum(diagram.size for diagram in self.modules.values())

    @property
    def variables(self) -> tuple[str, ...]:
        """Those on which the function depends."""
        names = (name for diagram in self.modules.values() for name in diagram.variables)
        return tuple(name for name in names if name not in self.modules)

    def dual(self) -> Modular:
        duals = {name: diagram.dual() for name, diagram in self.modules.items()}
        return _false_at_origin(duals, set(self.monotone))

    def fold(
        self,
        false: Value,
        true: Value,
        leaf: Callable[[str], Value],
        node: Callable[[Value, Value, Value], Value],
    ) -> Value:
        """Fold each module with `node(x, high, low)`, where x is `leaf(name)` or an inner module's result.

        With probabilities for leaves and `x * high + (1 - x) * low`, it gives the probability, in any ring.
        """
        return self.evaluate(
            leaf,
            lambda diagram, values: diagram.fold(
                false, true, lambda name, high, low: node(values[name], high, low)
            ),
        )

    def evaluate(
        self, leaf: Callable[[str], Value], module: Callable[[Diagram, dict[str, Value]], Value]
    ) -> Value:
        """Work out each module from the values of its variables, and give the value of the whole."""
        results: dict[str, Value] = {}
        for name, diagram in self.modules.items():
            values = {
                each: results.pop(each) if each in self.modules else leaf(each) for each in diagram.variables
            }
            results[name] = module(diagram, values)
        return results[self.top]


def modular_diagram(term: Term, order: Iterable[str] | None = None, budget: Budget | None = None) -> Modular:
    """With an `order`, each module keeps to it; without, each gets the best that is found."""
    budget = budget or Budget()
    rank = None if order is None else ranks(order)
    modules: dict[str, Diagram] = {}
    monotone = set()
    for name, root in split(circuit_of(term), _WIDEST_GATE).items():
        gates = bottom_up(root)
        if rank is not None:
            rank[name] = min((rank.get(gate.name, len(rank)) for gate in gates if gate.name), default=0)
        for gate in gates:
            if gate.name in modules and not modules[gate.name].layers:
                gate.op, gate.name = "&" if modules[gate.name].root == TRUE_NODE else "|", ""
        modules[name] = build(root, rank, budget)
        if are_monotone(gates):
            monotone.add(name)
    return _false_at_origin(reachable(modules), monotone)


def _false_at_origin(modules: dict[str, Diagram], monotone: set[str]) -> Modular:
    """Negate each inner module that is true at the origin, and its variable in the module above."""
    negated: set[str] = set()
    for index, (name, diagram) in enumerate(modules.items(), 1):
        if negated and not negated.isdisjoint(diagram.variables):
            diagram = diagram.with_negated(negated)
            monotone.discard(name)
        if name not in monotone and index < len(modules) and diagram.holds_at(lambda _: False):
            diagram = diagram.negated()
            negated.add(name)
        modules[name] = diagram
    return Modular(modules, frozenset(monotone))


def reachable(modules: Mapping[str, Diagram]) -> dict[str, Diagram]:
    """The last module, and those on which it depends."""
    names = list(modules)
    needed = {names[-1]}
    for name in reversed(names):
        if name in needed:
            needed.update(modules[name].variables)
    return {name: diagram for name, diagram in modules.items() if name in needed}
