"""When a network's terminals are disconnected, by the frontier method.

The nodes are taken in one at a time. All that the past can mean for the future is how the frontier (the
nodes taken in that still have edges to come) is joined up, and which of its blocks hold a terminal. Equal
states are merged, so the work grows with the network's width and not with 2^edges.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from derivations.structures.system import Network
from symbolic.errors import InputError, LimitError, did_you_mean
from symbolic.language.terms import FALSE, TRUE, Term, apply, symbol

MAX_STATES = 2_000_000
_STARTS_TRIED = 12

# For each node of the frontier: 0 if it has failed, else its block's number, negated if it holds a terminal.
_State = tuple[int, ...]
_Neighbours = dict[str, dict[str, None]]


class _Step(NamedTuple):
    component: str | None  # None for what cannot fail
    ends: tuple[int, int] | None  # an edge's places in the frontier; None where a node enters
    is_terminal: bool
    staying: tuple[int, ...]  # the places that are still in the frontier afterwards
    has_all_terminals: bool


def disconnection(network: Network) -> tuple[Term, list[str]]:
    """The `fails` formula, as nested `if`s, and the components in the order in which it tests them."""
    neighbours = _validated_neighbours(network)
    steps = list(_steps(network, _narrow_order(neighbours, network.terminals)))
    levels: list[dict[_State, tuple[_State | Term, _State | Term]]] = []
    states: dict[_State, None] = {(): None}
    count = 0
    for step in steps:
        if (count := count + len(states)) > MAX_STATES:
            raise LimitError(
                f"the network is too wide: its exact analysis needs more than {MAX_STATES:,} states",
                mend="Split it at a few nodes, or list edges that hardly fail under `links`.",
            )
        levels.append({state: _outcomes(state, step) for state in states})
        states = {after: None for pair in levels[-1].values() for after in pair if isinstance(after, tuple)}
    formulas: dict[_State | Term, Term] = {}
    for step in reversed(steps):
        later = formulas | {TRUE: TRUE, FALSE: FALSE}
        formulas = {
            state: _choice(step.component, later[failed], later[working])
            for state, (failed, working) in levels.pop().items()
        }
    return formulas[()], [step.component for step in steps if step.component]


def _choice(component: str | None, failed: Term, working: Term) -> Term:
    return (
        working if component is None or failed is working else apply("if", symbol(component), failed, working)
    )


def _outcomes(state: _State, step: _Step) -> tuple[_State | Term, _State | Term]:
    """What follows if the step's component has failed, and if it works."""
    if step.ends is None:
        block = len(state) + 1
        working = _settled((*state, -block if step.is_terminal else block), step)
    elif (first := state[step.ends[0]]) and (second := state[step.ends[1]]):
        joined = min(first, second)
        working = _settled(tuple(joined if block in (first, second) else block for block in state), step)
    else:
        working = _settled(state, step)
    if step.component is None:
        return working, working
    if step.ends is None:
        return TRUE if step.is_terminal else _settled((*state, 0), step), working
    return _settled(state, step), working


def _settled(state: _State, step: _Step) -> _State | Term:
    """The value of `fails` if it is now known, or else the next frontier's state in a standard numbering."""
    with_terminals = {block for block in state if block < 0}
    if step.has_all_terminals and len(with_terminals) == 1:
        return FALSE
    staying = [state[place] for place in step.staying]
    if not with_terminals.issubset(staying):
        return TRUE
    numbers = {0: 0}
    return tuple(
        [numbers.setdefault(block, len(numbers) if block > 0 else -len(numbers)) for block in staying]
    )


def _steps(network: Network, order: Sequence[str]) -> Iterator[_Step]:
    rank = {node: index for index, node in enumerate(order)}
    events: list[tuple[str | None, tuple[str, ...]]] = [
        *((node if node in network.failing_nodes else None, (node,)) for node in order),
        *network.edges.items(),
        *((None, link) for link in network.links),
    ]
    # Each node is followed by its edges back to earlier nodes, the oldest first.
    events.sort(key=lambda event: sorted((rank[node] for node in event[1]), reverse=True))
    last_use = {node: index for index, (_, nodes) in enumerate(events) for node in nodes}
    terminals, awaited = set(network.terminals), set(network.terminals)
    frontier: list[str] = []
    for index, (component, nodes) in enumerate(events):
        if len(nodes) == 1:
            frontier.append(nodes[0])
            awaited.discard(nodes[0])
        ends = (frontier.index(nodes[0]), frontier.index(nodes[1])) if len(nodes) == 2 else None
        staying = tuple(place for place, node in enumerate(frontier) if last_use[node] > index)
        yield _Step(component, ends, nodes[0] in terminals, staying, not awaited)
        frontier = [frontier[place] for place in staying]


def _narrow_order(neighbours: _Neighbours, terminals: Sequence[str]) -> list[str]:
    """The nodes in an order that keeps the frontier small: the best of a few greedy sweeps."""
    corners = sorted(neighbours, key=lambda node: len(neighbours[node]))
    starts = dict.fromkeys([*terminals[:2], *corners[:_STARTS_TRIED]])
    return min((_sweep(neighbours, start) for start in starts), key=lambda sweep: sweep[0])[1]


def _sweep(neighbours: _Neighbours, start: str) -> tuple[int, list[str]]:
    """Always take in the node that closes most of the frontier; return the order's cost, and the order."""
    outside = {node: len(near) for node, near in neighbours.items()}
    waiting, candidates = dict.fromkeys(neighbours), {start: None}
    order: list[str] = []
    width = cost = 0

    def growth(node: str) -> int:
        return bool(outside[node]) - sum(
            near not in waiting and outside[near] == 1 for near in neighbours[node]
        )

    while waiting:
        node = min(candidates or [next(iter(waiting))], key=growth)
        width += growth(node)
        cost += 4**width
        order.append(node)
        del waiting[node]
        candidates.pop(node, None)
        for near in neighbours[node]:
            outside[near] -= 1
            if near in waiting:
                candidates[near] = None
    return cost, order


def _validated_neighbours(network: Network) -> _Neighbours:
    neighbours: _Neighbours = {}
    for first, second in (*network.edges.values(), *network.links):
        if first == second:
            raise InputError(f"an edge joins the node {first} to itself", mend="Give it two different ends.")
        neighbours.setdefault(first, {})[second] = None
        neighbours.setdefault(second, {})[first] = None
    for role, nodes in (("terminal", network.terminals), ("failing node", network.failing_nodes)):
        for node in nodes:
            if node not in neighbours:
                raise InputError(f"the {role} {node} is on no edge", mend=did_you_mean(node, neighbours))
    if len(set(network.terminals)) < 2:
        raise InputError("a network needs at least two different terminals")
    if shared := [node for node in network.failing_nodes if node in network.edges]:
        raise InputError(f"{shared[0]} names both an edge and a failing node", mend="Rename one of them.")
    return neighbours
