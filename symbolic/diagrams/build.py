"""Building the diagram of a Boolean formula."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from symbolic.diagrams import kernel
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.circuit import Gate, bottom_up, circuit_of
from symbolic.diagrams.diagram import FALSE_NODE, FIRST_NODE, TRUE_NODE, Diagram, constant
from symbolic.diagrams.kernel import Function, Functions
from symbolic.diagrams.orders import candidate_orders
from symbolic.errors import LimitError
from symbolic.language.terms import SYMBOL, Term


def diagram_of(term: Term, order: Iterable[str] | None = None, budget: Budget | None = None) -> Diagram:
    """`order` runs from the top down, and variables that it omits come last. Without it, one is sought."""
    return build(circuit_of(term), None if order is None else ranks(order), budget or Budget())


def ranks(order: Iterable[str]) -> dict[str, int]:
    return {name: rank for rank, name in enumerate(order)}


def build(root: Gate, rank: dict[str, int] | None, budget: Budget) -> Diagram:
    gates = bottom_up(root)
    names = [gate.name for gate in gates if gate.op == SYMBOL]
    if rank is not None:
        names.sort(key=lambda name: rank.get(name, len(rank)))
    if len(gates) == 1:
        return _chain("|", names) if names else constant(root.op == "&")
    if root.op in "&|" and all(gate.op == SYMBOL for gate in gates[:-1]):
        return _chain(root.op, names)
    orders = [names] if rank is not None else list(candidate_orders(gates))
    nodes = 1 << 14
    while True:
        for order in orders:
            part = budget.part(nodes=nodes)
            try:
                return kernel.run(partial(_attempt, gates, order), len(order), nodes, part)
            except LimitError:
                budget.check()
        if nodes >= budget.nodes:
            raise budget.out_of_nodes()
        nodes *= 8


def _chain(op: str, names: Sequence[str]) -> Diagram:
    """A single gate needs no manager."""
    below, layers = TRUE_NODE if op == "&" else FALSE_NODE, []
    for number, name in enumerate(reversed(names), FIRST_NODE):
        layers.append((name, [below], [FALSE_NODE]) if op == "&" else (name, [TRUE_NODE], [below]))
        below = number
    return Diagram(layers, below)


def _attempt(gates: list[Gate], order: list[str], budget: Budget) -> Diagram:
    manager = kernel.function_manager(len(order), budget.nodes, budget.nodes // 4)
    level = ranks(order)
    functions: dict[Gate, Function] = {}
    for gate in gates:
        budget.check()
        if gate.op == SYMBOL:
            functions[gate] = manager.var(level[gate.name])
        else:
            functions[gate] = combine(gate, [functions[each] for each in gate.inputs], manager)
    return kernel.read_out(functions[gates[-1]], order, budget)


def combine(gate: Gate, inputs: list[Function], manager: Functions) -> Function:
    """The gate's function, from those of its inputs."""
    if gate.op == "~":
        return ~inputs[0]
    if gate.op == "if":
        return inputs[0].ite(inputs[1], inputs[2])
    if gate.op == "xor":
        return inputs[0] ^ inputs[1]
    # Starting from the bottom, each further input is mostly laid on top of what is there.
    inputs.sort(key=lambda function: function.node_level() or 0, reverse=True)
    if gate.op == "atleast":
        at_least = [manager.true()] + [manager.false()] * gate.threshold
        for seen, function in enumerate(inputs, 1):
            fewest = max(gate.threshold - (len(inputs) - seen), 1)
            for count in range(min(seen, gate.threshold), fewest - 1, -1):
                at_least[count] = function.ite(at_least[count - 1], at_least[count])
        return at_least[-1]
    result = manager.true() if gate.op == "&" else manager.false()
    for function in inputs:
        result = result & function if gate.op == "&" else result | function
    return result
