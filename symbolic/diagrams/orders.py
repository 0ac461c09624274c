"""Variable orders worth trying. None wins everywhere."""

from __future__ import annotations

from collections.abc import Iterator

from symbolic.diagrams.circuit import Gate, bottom_up


def candidate_orders(gates: list[Gate]) -> Iterator[list[str]]:
    """`gates` run from the bottom up."""
    weight: dict[Gate, int] = {}
    for gate in gates:
        weight[gate] = sum(map(weight.__getitem__, gate.inputs)) or 1
    for reverse in (False, True):
        walk = bottom_up(gates[-1], lambda inputs: sorted(inputs, key=weight.__getitem__, reverse=reverse))  # noqa: B023
        yield [gate.name for gate in walk if gate.name]
