"""Building the diagram of a Boolean formula."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from symbolic.diagrams import kernel
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.circuit import Gate, bottom_up, circuit_of
from symbolic.diagrams.diagram import FALSE_NODE, FIRST_NODE, TRUE_NODE, Diagram, constant
from symbolic.diagrams.kernel import Function, Functions
from symbolic.diagrams.orders import candidate_orders
from symbolic.language.terms import SYMBOL, Term

_FIRST_LIMIT, _LARGE_LIMIT = 1 << 14, 1 << 21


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
    return _race(gates, candidate_orders(gates) if rank is None else iter([[names]]), budget)


def _race(gates: list[Gate], batches: Iterator[list[list[str]]], budget: Budget) -> Diagram:
    """Try orders under a growing limit on nodes, dropping those that get through the fewest gates."""
    entrants: list[_Entrant] = []
    nodes = max(_FIRST_LIMIT, 8 * len(gates))
    while True:
        newcomers = [_Entrant(order) for order in next(batches, [])]
        entrants = newcomers + entrants if newcomers else entrants[: max(1, len(entrants) * 2 // 3)]
        if len(entrants) == 1 and nodes > _LARGE_LIMIT:
            nodes = budget.nodes
        part = budget.part(nodes=nodes)
        heat = partial(_heat, gates, entrants, nodes >= budget.nodes)
        if diagram := kernel.run(heat, len(entrants[0].order), nodes, part):
            return diagram
        if nodes >= budget.nodes:
            raise budget.out_of_nodes()
        entrants.sort(key=lambda entrant: entrant.progress, reverse=True)
        if nodes > _LARGE_LIMIT // 4:
            far_behind = len(gates) - 4 * (len(gates) - entrants[0].progress[0]) - 8
            entrants = [entrant for entrant in entrants if entrant.progress[0] > far_behind]
        nodes *= 4


class _Entrant:
    def __init__(self, order: list[str]) -> None:
        self.order = order
        self.progress: list[int] = []  # the gates that it got through in each heat, the latest first


def _heat(gates: list[Gate], entrants: list[_Entrant], is_final: bool, budget: Budget) -> Diagram | None:
    """The smallest diagram that fits the budget. Each node saved here saves many in the work to follow."""
    best: tuple[int, Function, list[str]] | None = None
    nodes = budget.nodes
    for entrant in entrants:
        done = 0
        try:
            for function in _functions(gates, entrant.order, budget.part(nodes=nodes), is_final and not best):
                done += 1
                whole = function
        except kernel.OutOfNodes:
            entrant.progress.insert(0, done)
            whole = function = None
            continue
        size = whole.node_count()
        if best is None or size < best[0]:
            best = size, whole, entrant.order
        if not _FIRST_LIMIT < best[0] < _LARGE_LIMIT:
            break
        nodes = min(nodes, 2 * best[0])
    return best and kernel.read_out(best[1], best[2], budget)


def _chain(op: str, names: Sequence[str]) -> Diagram:
    """A single gate needs no manager."""
    below, layers = TRUE_NODE if op == "&" else FALSE_NODE, []
    for number, name in enumerate(reversed(names), FIRST_NODE):
        layers.append((name, [below], [FALSE_NODE]) if op == "&" else (name, [TRUE_NODE], [below]))
        below = number
    return Diagram(layers, below)


def _functions(gates: list[Gate], order: list[str], budget: Budget, is_final: bool) -> Iterator[Function]:
    manager = kernel.function_manager(len(order), budget.nodes, budget.nodes // 4)
    level = ranks(order)
    last_user = {each: gate for gate in gates for each in gate.inputs}
    functions: dict[Gate, Function] = {}
    for gate in gates:
        budget.check()
        if gate.name:
            functions[gate] = manager.var(level[gate.name])
        else:
            functions[gate] = combine(gate, [functions[each] for each in gate.inputs], manager)
        if is_final:
            for each in gate.inputs:
                if last_user[each] is gate:
                    functions.pop(each, None)
        yield functions[gate]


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
