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
        self.gates_done = self.nodes_used = 0  # in its latest heat, before the gate that it failed on

    def rank(self) -> tuple[int, int]:
        return -self.gates_done, self.nodes_used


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
        entrants.sort(key=_Entrant.rank)
        if nodes > _LARGE_LIMIT:
            far_behind = len(gates) - 4 * (len(gates) - entrants[0].gates_done) - 8
            entrants = [entrant for entrant in entrants if entrant.gates_done > far_behind]
        nodes *= _GROWTH


def _heat(gates: list[Gate], entrants: list[_Entrant], is_final: bool, budget: Budget) -> Diagram | None:
    """The first diagram that fits, or the next entrant's if that is smaller: each node costs later too."""
    for place, entrant in enumerate(entrants, 1):
        if root := _attempt(gates, entrant, is_final, budget):
            size = root.node_count()
            if place < len(entrants) and _FIRST_LIMIT < size < _LARGE_LIMIT:
                rival = _attempt(gates, entrants[place], False, budget.part(nodes=2 * size))
                if rival and rival.node_count() < size:
                    root, entrant = rival, entrants[place]
            return kernel.read_out(root, entrant.order(), budget)
    return None


def _attempt(gates: list[Gate], entrant: _Entrant, is_thrifty: bool, budget: Budget) -> Function | None:
    """Being thrifty, it lets go of each gate after its last use, so that the kernel can collect the nodes."""
    level = ranks(entrant.order())
    # With a cache of a quarter of this size, single operations have been seen to take ten times as long.
    manager = kernel.function_manager(len(level), budget.nodes, budget.nodes)
    last_user = {each: gate for gate in gates for each in gate.inputs} if is_thrifty else {}
    functions: dict[Gate, Function] = {}
    for done, gate in enumerate(gates):
        budget.check()
        used = manager.approx_num_inner_nodes()
        try:
            if gate.name:
                functions[gate] = manager.var(level[gate.name])
            else:
                functions[gate] = _combine(gate, [functions[each] for each in gate.inputs], manager)
        except kernel.OutOfNodes:
            entrant.gates_done, entrant.nodes_used = done, used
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
