"""Building the diagram of a Boolean formula."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from symbolic.diagrams.budget import Budget
from symbolic.diagrams.circuit import Gate, bottom_up, circuit_of
from symbolic.diagrams.diagram import FALSE_NODE, FIRST_NODE, TRUE_NODE, Diagram, constant, ranks
from symbolic.diagrams.orders import candidate_orders
from symbolic.diagrams.race import race
from symbolic.language.terms import SYMBOL, Term


def diagram_of(term: Term, order: Iterable[str] | None = None) -> Diagram:
    """`order` runs from the top down, and variables that it omits come last. Without it, one is sought."""
    return build(circuit_of(term), None if order is None else ranks(order), Budget())


def build(root: Gate, rank: dict[str, int] | None, budget: Budget) -> Diagram:
    gates = bottom_up(root)
    names = [gate.name for gate in gates if gate.op == SYMBOL]
    if rank is not None:
        names.sort(key=lambda name: rank.get(name, len(rank)))
    if len(gates) == 1:
        return _chain("|", names) if names else constant(root.op == "&")
    if root.op in "&|" and all(gate.op == SYMBOL for gate in gates[:-1]):
        return _chain(root.op, names)
    return race(gates, candidate_orders(gates) if rank is None else iter([[lambda: names]]), budget)


def _chain(op: str, names: Sequence[str]) -> Diagram:
    """A single gate needs no manager."""
    below, layers = TRUE_NODE if op == "&" else FALSE_NODE, []
    for number, name in enumerate(reversed(names), FIRST_NODE):
        layers.append((name, [below], [FALSE_NODE]) if op == "&" else (name, [TRUE_NODE], [below]))
        below = number
    return Diagram(layers, below)
