"""A race between variable orders, under a growing limit on nodes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial

from symbolic.diagrams import kernel
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.circuit import Gate
from symbolic.diagrams.diagram import Diagram, ranks
from symbolic.diagrams.kernel import Function, Functions
from symbolic.diagrams.orders import Search

_FIRST_LIMIT, _LARGE_LIMIT, _GROWTH = 1 << 14, 1 << 19, 4


class _Entrant:
    def __init__(self, search: Search) -> None:
        self.order = cache(search)
        self.progress: list[int] = []  # the gates that it got through in each heat, the latest first


def race(gates: list[Gate], batches: Iterator[list[Search]], budget: Budget) -> Diagram:
    """A batch of orders joins at each heat. After the last, those that get least far drop out."""
    entrants: list[_Entrant] = []
    variables = sum(1 for gate in gates if gate.name)
    nodes = max(_FIRST_LIMIT, 8 * len(gates))
    while True:
        newcomers = list(map(_Entrant, next(batches, [])))
        entrants = newcomers + entrants if newcomers else entrants[: max(1, len(entrants) * 2 // 3)]
        if len(entrants) == 1 and nodes > _LARGE_LIMIT:
            nodes = budget.nodes
        is_final = nodes >= budget.nodes
        heat = partial(_heat, gates, entrants, is_final)
        if diagram := kernel.run(heat, variables, nodes, budget.part(nodes=nodes)):
            return diagram
        if is_final:
            raise budget.out_of_nodes()
        entrants.sort(key=lambda entrant: entrant.progress, reverse=True)
        if nodes > _LARGE_LIMIT:
            far_behind = len(gates) - 4 * (len(gates) - entrants[0].progress[0]) - 8
            entrants = [entrant for entrant in entrants if entrant.progress[0] > far_behind]
        nodes *= _GROWTH


def _heat(gates: list[Gate], entrants: list[_Entrant], is_final: bool, budget: Budget) -> Diagram | None:
    """The smallest diagram that fits. Beyond the first it pays to look on, as each node costs later too."""
    smallest, winner = budget.nodes, None
    for entrant in entrants:
        part = budget.part(nodes=2 * smallest)
        if root := _attempt(gates, entrant, is_final and not winner, part):
            size = root.node_count()
            if size < smallest or not winner:
                smallest, winner = size, (root, entrant.order())
            if not _FIRST_LIMIT < smallest < _LARGE_LIMIT:
                break
    return winner and kernel.read_out(*winner, budget)


def _attempt(gates: list[Gate], entrant: _Entrant, is_thrifty: bool, budget: Budget) -> Function | None:
    """Being thrifty, it lets go of each gate after its last use, so that the kernel can collect the nodes."""
    level = ranks(entrant.order())
    manager = kernel.function_manager(len(level), budget.nodes, budget.nodes // 4)
    last_user = {each: gate for gate in gates for each in gate.inputs} if is_thrifty else {}
    functions: dict[Gate, Function] = {}
    for done, gate in enumerate(gates):
        budget.check()
        try:
            if gate.name:
                functions[gate] = manager.var(level[gate.name])
            else:
                functions[gate] = _combine(gate, [functions[each] for each in gate.inputs], manager)
        except kernel.OutOfNodes:
            entrant.progress.insert(0, done)
            return None
        for each in gate.inputs:
            if last_user.get(each) is gate:
                functions.pop(each, None)
    return functions[gates[-1]]


def _combine(gate: Gate, inputs: list[Function], manager: Functions) -> Function:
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
