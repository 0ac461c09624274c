"""Diagrams that are cut short where little is at stake, and yet enclose their function's probability.

Every node stands for one definite function, which ignores the variables above it. A decision tests a
variable, as usual. A gap stands for a function that is true wherever its `base` is, and elsewhere with a
probability of at most `excess`. Variable i has its decisions at depth 2i + 1, and gaps just above them at 2i.
"""

from __future__ import annotations

from collections import defaultdict
from heapq import heappop, heappush
from sys import maxsize

from symbolic.diagrams.budget import Budget

Interval = tuple[float, float]

# Each end comes from at most four rounded operations on non-negative floats, and is then moved outward
# by more than those can add up to, underflow included.
_DOWN, _UP, _TINY = 1 - 2.0**-50, 1 + 2.0**-50, 1e-300
_MOST_REMEMBERED = 1_000_000


class Node:
    __slots__ = ("base", "depth", "excess", "high", "least", "low", "most")
    high: Node
    low: Node
    base: Node
    excess: float

    def __init__(self, depth: int, least: float, most: float) -> None:
        self.depth, self.least, self.most = depth, least if least > _TINY else 0.0, most if most < 1 else 1.0


Pair = tuple[Node, Node]
NEVER, ALWAYS = Node(maxsize, 0.0, 0.0), Node(maxsize, 1.0, 1.0)


class Truncated:
    """`chances` encloses each variable's probability.

    A join leaves a gap where less than the share `negligible` of its own result may be at stake.
    """

    def __init__(self, chances: list[Interval], negligible: float, budget: Budget) -> None:
        self._chances, self._negligible, self._budget = chances, negligible, budget
        self._unique: dict[tuple[int, Node, Node], Node] = {}
        self.work, self.has_gaps = 0, False

    def literal(self, level: int, is_positive: bool) -> Node:
        return self._decision(2 * level + 1, *((ALWAYS, NEVER) if is_positive else (NEVER, ALWAYS)))

    def join(self, is_and: bool, first: Node, second: Node, are_associated: bool) -> Node:
        """Conjunction or disjunction. Two functions are associated if both increase, or both decrease.

        It goes breadth first, so that a pair's whole chance of being reached is known when its turn comes.
        """
        neutral, absorbing = (ALWAYS, NEVER) if is_and else (NEVER, ALWAYS)
        waiting: dict[int, dict[Pair, float]] = defaultdict(dict)
        depths: list[int] = []

        def request(one: Node, other: Node, reach: float) -> Node | Pair:
            if one is neutral or other is absorbing or one is other:
                return other
            if other is neutral or one is absorbing:
                return one
            depth = one.depth if one.depth < other.depth else other.depth
            if not (pairs := waiting[depth]):
                heappush(depths, depth)
            pair = one, other
            pairs[pair] = pairs.get(pair, 0.0) + reach
            return pair

        def result(requested: Node | Pair) -> Node:
            return results[requested] if isinstance(requested, tuple) else requested

        negligible = self._negligible * (min if is_and else max)(first.most, second.most)
        root = request(first, second, 1.0)
        results: dict[Pair, Node] = {}
        steps: list[tuple[Pair, int, Node | Pair, Node | Pair | float]] = []
        while depths:
            depth = heappop(depths)
            self._budget.check()
            if len(steps) > self._budget.nodes:
                raise self._budget.out_of_nodes()
            chance = sum(self._chances[depth // 2]) / 2
            for pair, reach in waiting.pop(depth).items():
                one, other = pair
                likelier, at_stake = (one, other.most) if one.most > other.most else (other, one.most)
                if reach * at_stake < negligible:
                    steps.append((pair, depth & ~1, NEVER if is_and else likelier, at_stake))
                elif depth & 1:
                    high, low = (one.high, one.low) if one.depth == depth else (one, one)
                    its_high, its_low = (other.high, other.low) if other.depth == depth else (other, other)
                    up = request(high, its_high, reach * chance)
                    steps.append((pair, depth, up, request(low, its_low, reach * (1 - chance))))
                else:
                    base, excess = (one.base, one.excess) if one.depth == depth else (one, 0.0)
                    its_base, its_excess = (
                        (other.base, other.excess) if other.depth == depth else (other, 0.0)
                    )
                    if is_and:
                        excess, its_excess = min(excess, other.most), min(its_excess, base.most)
                    steps.append((pair, depth, request(base, its_base, reach), (excess + its_excess) * _UP))

        self.work += len(steps)
        if len(self._unique) > min(_MOST_REMEMBERED, self._budget.nodes):
            self._unique.clear()
        for pair, depth, part, rest in reversed(steps):
            if isinstance(rest, float):
                self.has_gaps = True
                results[pair] = _gap(depth, result(part), rest, _enclosure(is_and, *pair, are_associated))
            else:
                results[pair] = self._decision(depth, result(part), result(rest))
        return result(root)

    def _decision(self, depth: int, high: Node, low: Node) -> Node:
        if high is low:
            return high
        node = self._unique.get((depth, high, low))
        if node is None:
            smallest, largest = self._chances[depth // 2]
            chance = smallest if high.least > low.least else largest
            least = (chance * high.least + (1 - chance) * low.least) * _DOWN
            chance = largest if high.most > low.most else smallest
            most = (chance * high.most + (1 - chance) * low.most) * _UP + _TINY
            node = self._unique[depth, high, low] = Node(depth, least, most)
            node.high, node.low = high, low
        return node


def _gap(depth: int, base: Node, excess: float, known: Interval) -> Node:
    if base is ALWAYS:
        return base
    gap = Node(depth, max(base.least, known[0]), min((base.most + excess) * _UP, known[1]))
    if base.depth == depth:
        base, excess = base.base, (base.excess + excess) * _UP
    gap.base, gap.excess = base, min(excess, (gap.most - base.least) * _UP)
    return gap


def _enclosure(is_and: bool, one: Node, other: Node, are_associated: bool) -> Interval:
    """Fréchet's bounds, with Harris's inequality in place of the weaker one where it applies."""
    if is_and:
        least = one.least * other.least * _DOWN if are_associated else one.least + other.least - _UP
        return least, min(one.most, other.most)
    most = one.most + other.most * (1 - one.most if are_associated else 1)
    return max(one.least, other.least), most * _UP + _TINY
