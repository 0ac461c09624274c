"""A Boolean term as a graph of gates that can be rewritten in place."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from symbolic.errors import InputError
from symbolic.language.terms import FALSE, SYMBOL, TRUE, Term, postorder

_SYNONYMS = {"and": "&", "series": "&", "or": "|", "parallel": "|", "not": "~"}


class Gate:
    """`op` is SYMBOL, `&`, `|`, `~`, `xor`, `if` or `atleast`. An empty `&` is true, an empty `|` false."""

    __slots__ = ("inputs", "name", "op", "threshold")

    def __init__(self, op: str, inputs: list[Gate], name: str = "", threshold: int = 0) -> None:
        self.op, self.inputs, self.name, self.threshold = op, inputs, name, threshold


ALWAYS, NEVER = Gate("&", []), Gate("|", [])


def circuit_of(term: Term) -> Gate:
    """The same function, with constants only at the root and with equal gates made one."""
    known: dict[object, Gate] = {}

    def gate(op: str, inputs: list[Gate], threshold: int = 0) -> Gate:
        key = (op, frozenset(inputs)) if op in "&|" else (op, threshold, *inputs)
        return known.get(key) or known.setdefault(key, Gate(op, inputs, threshold=threshold))

    def negation(operand: Gate) -> Gate:
        if operand is ALWAYS or operand is NEVER:
            return NEVER if operand is ALWAYS else ALWAYS
        return operand.inputs[0] if operand.op == "~" else gate("~", [operand])

    def junction(op: str, inputs: list[Gate]) -> Gate:
        neutral, absorbing = (ALWAYS, NEVER) if op == "&" else (NEVER, ALWAYS)
        distinct = dict.fromkeys(inputs)
        distinct.pop(neutral, None)
        if absorbing in distinct:
            return absorbing
        return gate(op, list(distinct)) if len(distinct) > 1 else next(iter(distinct), neutral)

    def vote(threshold: int, inputs: list[Gate]) -> Gate:
        threshold -= inputs.count(ALWAYS)
        inputs = [each for each in inputs if each is not ALWAYS and each is not NEVER]
        if not 0 < threshold <= len(inputs):
            return NEVER if threshold > 0 else ALWAYS
        if threshold in (1, len(inputs)):
            return junction("|" if threshold == 1 else "&", inputs)
        return gate("atleast", inputs, threshold)

    def choice(condition: Gate, then: Gate, otherwise: Gate) -> Gate:
        if condition is ALWAYS or condition is NEVER or then is otherwise:
            return otherwise if condition is NEVER else then
        if then is ALWAYS or then is NEVER:
            op, first = ("|", condition) if then is ALWAYS else ("&", negation(condition))
            return junction(op, [first, otherwise])
        if otherwise is ALWAYS or otherwise is NEVER:
            return choice(negation(condition), otherwise, then)
        return gate("if", [condition, then, otherwise])

    def difference(first: Gate, second: Gate) -> Gate:
        if {first, second} & {ALWAYS, NEVER}:
            return choice(first, negation(second), second)
        return gate("xor", [first, second])

    gates = {TRUE: ALWAYS, FALSE: NEVER}
    for part in postorder(term, skip=(TRUE, FALSE)):
        op = _SYNONYMS.get(part.op, part.op)
        if op == SYMBOL:
            gates[part] = Gate(SYMBOL, [], part.name)
        elif not part.is_number:
            inputs = _inputs(part, gates)
            if op in ("&", "|"):
                gates[part] = junction(op, inputs)
            elif op == "~":
                gates[part] = negation(*inputs)
            elif op == "atleast":
                gates[part] = vote(int(part.args[0].value), inputs)
            elif op == "if":
                gates[part] = choice(*inputs)
            elif op == "implies":
                gates[part] = junction("|", [negation(inputs[0]), inputs[1]])
            elif op in ("xor", "iff"):
                parity = NEVER if op == "xor" else ALWAYS
                for each in inputs:
                    parity = difference(parity, each)
                gates[part] = parity
            else:
                raise _not_boolean(part)
    if term not in gates:
        raise _not_boolean(term)
    return gates[term]


def _inputs(term: Term, gates: dict[Term, Gate]) -> list[Gate]:
    args = term.args
    if term.op == "atleast":
        if not args[0].is_number or args[0].value.denominator != 1:
            raise InputError(f"the first argument of atleast must be a whole number, not {args[0]}")
        args = args[1:]
    try:
        return [gates[arg] for arg in args]
    except KeyError:
        raise _not_boolean(term) from None


def _not_boolean(term: Term) -> InputError:
    return InputError(
        f"{term} is not a Boolean formula",
        mend="Join names with &, |, ~, series(…), parallel(…) and atleast(k, …).",
    )


def bottom_up(root: Gate, arrange: Callable[[list[Gate]], Iterable[Gate]] = iter) -> list[Gate]:
    """Each gate once, after its inputs, which are visited depth first in the order that `arrange` gives."""
    gates, seen = [], {root}
    stack = [(root, iter(arrange(root.inputs)))]
    while stack:
        for gate in stack[-1][1]:
            if gate not in seen:
                seen.add(gate)
                if gate.inputs:
                    stack.append((gate, iter(arrange(gate.inputs))))
                    break
                gates.append(gate)
        else:
            gates.append(stack.pop()[0])
    return gates


def parents_in(gates: list[Gate]) -> dict[Gate, list[Gate]]:
    parents: dict[Gate, list[Gate]] = {gate: [] for gate in gates}
    for gate in gates:
        for each in gate.inputs:
            parents[each].append(gate)
    return parents


def are_monotone(gates: list[Gate]) -> bool:
    return all(gate.op in (SYMBOL, "&", "|", "atleast") for gate in gates)
