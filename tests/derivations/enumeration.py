"""Random small systems, and what they do in each state, found with none of the product's own analysis."""

import random
from fractions import Fraction
from itertools import combinations
from math import prod
from typing import NamedTuple

from derivations.structures.logic.building import system_from_fails, system_from_network, system_from_works
from derivations.structures.system import Network, System
from symbolic.evaluation.exact import exact_value
from symbolic.language.parser import parse
from symbolic.language.terms import substitute

_IN_PYTHON = {
    "series": lambda *inputs: all(inputs),
    "parallel": lambda *inputs: any(inputs),
    "atleast": lambda k, *inputs: sum(inputs) >= k,
    "xor": lambda first, second: first != second,
    "~": lambda operand: not operand,
}


class Sample(NamedTuple):
    system: System
    working: set[frozenset[str]]  # the sets of failed components with which it works

    @property
    def names(self):
        return list(self.system.components)

    @property
    def failing(self):
        return set(subsets(self.names)) - self.working

    def chance(self, states, failed):
        """The probability of these states, when each component is failed with its own probability."""
        return sum(prod(failed[n] if n in state else 1 - failed[n] for n in self.names) for state in states)


def subsets(names):
    return [frozenset(chosen) for size in range(len(names) + 1) for chosen in combinations(names, size)]


def minimal(sets):
    return {one for one in sets if not any(other < one for other in sets)}


def value_at(term, **values):
    return exact_value(substitute(term, values))


def random_chances(seed, names):
    rng = random.Random(seed)
    return {name: Fraction(rng.randint(1, 19), 20) for name in names}


def random_sample(seed, monotone=False):
    """A `works` formula, a `fails` formula or a network, in turn."""
    rng = random.Random(seed)
    if seed % 3 == 2:
        return random_network(rng)
    tree = _random_gate(rng, 3, monotone)
    if seed % 3:
        system = system_from_fails("S", parse(_text(tree)))
        return Sample(system, {down for down in subsets(system.components) if not _holds(tree, down)})
    system = system_from_works("S", parse(_text(tree)))
    names = set(system.components)
    return Sample(system, {down for down in subsets(names) if _holds(tree, names - down)})


def _random_gate(rng, depth, monotone):
    if depth == 0 or (depth < 3 and rng.random() < 0.45):
        return rng.choice("abcdef")
    op = rng.choice(["series", "parallel", "atleast"] + ["xor", "~"] * (not monotone))
    count = {"xor": 2, "~": 1}.get(op) or rng.randint(2, 3 + (op == "atleast"))
    inputs = [_random_gate(rng, depth - 1, monotone) for _ in range(count)]
    return (op, rng.randint(1, count), *inputs) if op == "atleast" else (op, *inputs)


def _text(tree):
    if not isinstance(tree, tuple):
        return str(tree)
    sign, inputs = {"series": " & ", "parallel": " | "}.get(tree[0]), map(_text, tree[1:])
    return f"({sign.join(inputs)})" if sign else f"{tree[0]}({', '.join(inputs)})"


def _holds(tree, true):
    if not isinstance(tree, tuple):
        return tree if isinstance(tree, int) else tree in true
    return _IN_PYTHON[tree[0]](*(_holds(part, true) for part in tree[1:]))


def random_network(rng):
    pairs = [tuple(rng.sample("stuvw", 2)) for _ in range(rng.randint(3, 7))]
    nodes = sorted({node for pair in pairs for node in pair})
    count = min(len(pairs), rng.randint(3, 5))
    network = Network(
        {f"e{index}": pair for index, pair in enumerate(pairs[:count])},
        tuple(rng.sample(nodes, rng.randint(2, len(nodes)))),
        tuple(pairs[count:]),
        tuple(rng.sample(nodes, rng.randint(0, 2))),
    )
    system = system_from_network("S", network)
    return Sample(system, {down for down in subsets(system.components) if _connected(network, down)})


def _connected(network, down):
    edges = [*(ends for name, ends in network.edges.items() if name not in down), *network.links]
    reached = {network.terminals[0]} - down
    for _ in edges:
        reached |= {node for ends in edges if reached & set(ends) for node in ends} - down
    return reached >= set(network.terminals)
