"""Independent modules: parts of a formula that share no variable with the rest of it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from sys import maxsize

from symbolic.diagrams.circuit import Gate, bottom_up, parents_in
from symbolic.language.terms import SYMBOL

Span = tuple[int, int]


def split(root: Gate, widest: int = maxsize) -> dict[str, Gate]:
    """Take the circuit apart, in place: each module by a made-up name, inner ones first and the whole last.

    A module appears, as a symbol, in exactly one other. A series–parallel formula splits into single gates,
    each of at most `widest` inputs.
    """
    gates = bottom_up(root)
    taken = {gate.name for gate in gates}
    names = (name for index in count(1) if (name := f"#{index}") not in taken)
    for _ in range(3):
        if not _group_siblings(_merge_nested(gates)):
            break
        gates = bottom_up(root)
    modules = {}
    for gate in (part for module in _independent_gates(root) for part in _narrowed(module, widest)):
        name = next(names)
        modules[name] = Gate(gate.op, gate.inputs, gate.name, gate.threshold)
        if gate is not root:
            gate.op, gate.inputs, gate.name = SYMBOL, [], name
    return modules


def _narrowed(gate: Gate, widest: int) -> Iterator[Gate]:
    """The module, after any new gates that share out its inputs."""
    while len(gate.inputs) > widest and gate.op in "&|" and not any(each.inputs for each in gate.inputs):
        *shares, rest = (gate.inputs[at : at + widest] for at in range(0, len(gate.inputs), widest))
        parts = [Gate(gate.op, share) for share in shares]
        gate.inputs = parts + rest
        yield from parts
    yield gate


def _merge_nested(gates: list[Gate]) -> list[Gate]:
    """Turn a & (b & c) into a & b & c where nothing else uses b & c. Gives the gates that remain."""
    parents = parents_in(gates)
    merged = set()
    for gate in reversed(gates):
        if gate.op in "&|" and gate not in merged:
            inputs, waiting = [], gate.inputs[::-1]
            while waiting:
                each = waiting.pop()
                if each.op == gate.op and len(parents[each]) == 1:
                    merged.add(each)
                    waiting += reversed(each.inputs)
                else:
                    inputs.append(each)
            gate.inputs = list(dict.fromkeys(inputs))
    return [gate for gate in gates if gate not in merged]


def _group_siblings(gates: list[Gate]) -> bool:
    """Give inputs that always appear together a gate of their own, which may then be a module."""
    siblings: dict[tuple[Gate, ...], list[Gate]] = {}
    for gate, parents in parents_in(gates).items():
        if len(parents) > 1:
            siblings.setdefault(tuple(parents), []).append(gate)
    replacements: dict[Gate, Gate] = {}
    for shared, members in siblings.items():
        op = shared[0].op
        if len(members) > 1 and op in "&|" and all(parent.op == op for parent in shared):
            replacements |= dict.fromkeys(members, Gate(op, members))
    if replacements:
        for gate in gates:
            if gate.op in "&|":
                gate.inputs = list(dict.fromkeys(map(replacements.get, gate.inputs, gate.inputs)))
    return bool(replacements)


def _independent_gates(root: Gate) -> Iterator[Gate]:
    """The modules from the bottom up, with new gates for independent groups of inputs.

    As in Dutuit and Rauzy's algorithm, a gate is a module if a depth-first walk meets all that lies
    below it only between entering and leaving it.
    """
    visits, stays = _walk(root)
    reach = dict(visits)  # the first and last time that the walk met a gate or anything below it
    modules = {gate for gate in visits if not gate.inputs}
    for gate, (entered, left) in stays.items():
        earliest = min([reach[each][0] for each in gate.inputs])
        latest = max([reach[each][1] for each in gate.inputs])
        reach[gate] = min(earliest, entered), max(latest, visits[gate][1], left)
        is_module = entered < earliest and latest < left
        if gate.op in "&|":
            alone = [each for each in gate.inputs if each in modules and visits[each][0] == visits[each][1]]
            others = set(gate.inputs).difference(alone)
            groups = [[each] for each in alone]
            groups += _private_groups(
                [each for each in gate.inputs if each in others], reach, (entered, left)
            )
            if len(groups) > is_module:
                yield from _regroup(gate, groups, is_module)
        if is_module:
            modules.add(gate)
            if gate is not root:
                yield gate
    yield root


def _walk(root: Gate) -> tuple[dict[Gate, Span], dict[Gate, Span]]:
    """When the walk first and last arrived at each gate, and when it entered and left each inner one."""
    clock = 0
    visits, stays = {root: (0, 0)}, {}
    stack = [(root, iter(root.inputs))] if root.inputs else []
    while stack:
        for gate in stack[-1][1]:
            clock += 1
            if gate in visits:
                visits[gate] = visits[gate][0], clock
            else:
                visits[gate] = clock, clock
                if gate.inputs:
                    stack.append((gate, iter(gate.inputs)))
                    break
        else:
            clock += 1
            gate = stack.pop()[0]
            stays[gate] = visits[gate][0], clock
    return visits, stays


def _private_groups(inputs: list[Gate], reach: dict[Gate, Span], stay: Span) -> list[list[Gate]]:
    """Runs of inputs with overlapping spans, but for those that reach outside their parent's stay."""
    runs: list[tuple[int, int, list[Gate]]] = []
    for gate in sorted(inputs, key=reach.__getitem__):
        start, end = reach[gate]
        members: list[Gate] = []
        if runs and start <= runs[-1][1]:
            start, previous_end, members = runs.pop()
            end = max(end, previous_end)
        members.append(gate)
        runs.append((start, end, members))
    return [members for start, end, members in runs if stay[0] < start and end < stay[1]]


def _regroup(gate: Gate, groups: list[list[Gate]], is_module: bool) -> Iterator[Gate]:
    """Put each private group under a new gate, in the place of its first member, and yield those gates."""
    position = {each: index for index, each in enumerate(gate.inputs)}

    def gather(members: list[Gate]) -> Gate:
        members.sort(key=position.__getitem__)
        gathered = Gate(gate.op, members)
        position[gathered] = position[members[0]]
        made.append(gathered)
        return gathered

    made: list[Gate] = []
    private = [gather(group) if len(group) > 1 else group[0] for group in groups]
    if len(private) > 1 and not is_module:
        private = [gather(private)]
    shared = set(gate.inputs).difference(*groups)
    gate.inputs = sorted([*shared, *private], key=position.__getitem__)
    yield from made
