"""Variable orders worth trying. None wins everywhere, and the gap between two can be a thousandfold."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial
from operator import itemgetter

from symbolic.diagrams.circuit import Gate, bottom_up, parents_in

Search = Callable[[], list[str]]

_SETTLING_ROUNDS = 60
_SETTLING_STEPS = 1_000_000


def candidate_orders(gates: list[Gate]) -> Iterator[list[Search]]:
    """Batches of ways to find an order for a circuit given from the bottom up, the cheapest first."""
    leaves: dict[Gate, float] = {}  # of the tree into which the gate unfolds
    for gate in gates:
        leaves[gate] = sum(map(leaves.__getitem__, gate.inputs)) or 1.0
    smallest_first = partial(_depth_first, gates, leaves.__getitem__)
    settled = cache(lambda: _settled(gates, smallest_first()))
    yield [lambda: _depth_first(gates, _influences(gates).__getitem__, reverse=True), smallest_first]
    yield [settled, lambda: settled()[::-1]]
    yield [lambda: _most_begun_first(gates), partial(smallest_first, reverse=True)]


def _depth_first(gates: list[Gate], key: Callable[[Gate], float], reverse: bool = False) -> list[str]:
    walk = bottom_up(gates[-1], lambda inputs: sorted(inputs, key=key, reverse=reverse))
    return [gate.name for gate in walk if gate.name]


def _influences(gates: list[Gate]) -> dict[Gate, float]:
    """What reaches each gate when the root has 1 and every gate divides its share among its inputs."""
    shares = dict.fromkeys(gates, 0.0)
    shares[gates[-1]] = 1.0
    for gate in reversed(gates):
        for each in gate.inputs:
            shares[each] += shares[gate] / len(gate.inputs)
    return shares


def _most_begun_first(gates: list[Gate]) -> list[str]:
    """Depth first, entering next the input that has the largest share of its variables placed already."""
    support: dict[Gate, int] = {}
    for index, gate in enumerate(gates):
        support[gate] = 1 << index if gate.name else 0
        for each in gate.inputs:
            support[gate] |= support[each]
    unplaced = support[gates[-1]]

    def share_unplaced(gate: Gate) -> tuple[float, int]:
        size = support[gate].bit_count()
        return (support[gate] & unplaced).bit_count() / size, size

    def arrange(inputs: list[Gate]) -> Iterator[Gate]:
        nonlocal unplaced
        while inputs := [each for each in inputs if support[each] & unplaced]:
            # Choosing afresh after each input would take quadratic time on a wide gate.
            for gate in sorted(inputs, key=share_unplaced)[: 1 + len(inputs) // 16]:
                yield gate
                unplaced &= ~support[gate]

    return [gate.name for gate in bottom_up(gates[-1], arrange) if gate.name]


def _settled(gates: list[Gate], order: list[str]) -> list[str]:
    """Aloul, Markov and Sakallah's FORCE: each gate and its inputs pull one another together."""
    rank = {name: index for index, name in enumerate(order)}
    index_of = {gate: index for index, gate in enumerate(gates)}
    places: list[float] = []
    for gate in gates:
        inputs = [places[index_of[each]] for each in gate.inputs]
        places.append(sum(inputs) / len(inputs) if inputs else rank.get(gate.name, 0))
    inner = {gate: index for index, gate in enumerate(gate for gate in gates if gate.inputs)}
    parents = parents_in(gates)
    centres_of = _means([[index_of[each] for each in (gate, *gate.inputs)] for gate in inner])
    pulls_on = _means([[inner[each] for each in (*parents[gate], gate) if each.inputs] for gate in gates])
    line = list(range(len(gates)))
    for _ in range(min(_SETTLING_ROUNDS, 1 + _SETTLING_STEPS // len(gates))):
        previous, line = line, sorted(line, key=pulls_on(centres_of(places)).__getitem__)
        if line == previous:
            break
        for place, index in enumerate(line):
            places[index] = place
    return [gates[index].name for index in line if gates[index].name]


def _means(groups: list[list[int]]) -> Callable[[list[float]], list[float]]:
    """A function that averages a list over each group of indices."""
    # itemgetter gives a tuple only for two or more indices.
    padded = [group * 2 if len(group) == 1 else group for group in groups]
    pickers = [(itemgetter(*group), len(group)) for group in padded]
    return lambda values: [sum(pick(values)) / size for pick, size in pickers]
