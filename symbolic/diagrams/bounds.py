"""Proven bounds on the probability of a formula whose diagram is too large to build."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import reduce
from itertools import chain
from math import inf
from time import monotonic

from symbolic.diagrams.budget import Budget
from symbolic.diagrams.circuit import Gate, bottom_up, circuit_of
from symbolic.diagrams.diagram import ranks
from symbolic.diagrams.modules import split
from symbolic.diagrams.orders import candidate_orders
from symbolic.diagrams.truncated import ALWAYS, NEVER, Interval, Node, Truncated
from symbolic.errors import LimitError
from symbolic.language.terms import Term

Orders = Mapping[str, list[str]]

_CLOSE_ENOUGH = 1e-10  # relative to the upper bound; floats cannot do much better
_TRIAL_WORK = 50_000
_STEP = 4.0
_GRACE_SECONDS = 1.0


def probability_bounds(term: Term, chances: Mapping[str, Interval], budget: Budget) -> Interval:
    """Tightens the bounds for as long as the budget lasts. The first and crudest get a moment in any case."""
    modules = {name: bottom_up(root) for name, root in split(circuit_of(term)).items()}
    orders: Orders = {name: [gate.name for gate in gates if gate.name] for name, gates in modules.items()}
    least, most = 0.0, 1.0

    def attempt(orders: Orders, negligible: float, budget: Budget) -> tuple[float, int]:
        """How much of this attempt's own width a finer one could remove, and its work."""
        nonlocal least, most
        known, work, has_gaps = dict(chances), 0, False
        for name, gates in modules.items():
            diagrams = Truncated([known[each] for each in orders[name]], negligible, budget)
            top = _root(gates, ranks(orders[name]), diagrams)
            known[name], work = (top.least, top.most), work + diagrams.work
            has_gaps |= diagrams.has_gaps
        least, most = max(least, top.least), min(most, top.most)
        return (top.most - top.least) * has_gaps, work

    negligible, has_chosen = 1.0, False
    with suppress(LimitError):
        attempt(orders, inf, Budget(max(budget.seconds_left, _GRACE_SECONDS)))
        while most - least > _CLOSE_ENOUGH * most and negligible:
            negligible, started = negligible / _STEP, monotonic()
            width, work = attempt(orders, negligible, budget)
            if not width or 2 * (monotonic() - started) > budget.seconds_left:
                break
            if work > _TRIAL_WORK and not has_chosen:
                trials = [(attempt(each, negligible, budget), each) for each in _rivals(modules, orders)]
                orders, has_chosen = min(trials, key=lambda trial: trial[0][0] * trial[0][1])[1], True
    return least, most


def _rivals(modules: Mapping[str, list[Gate]], orders: Orders) -> Iterator[Orders]:
    largest = max(modules, key=lambda name: len(modules[name]))
    yield orders
    for search in chain(*candidate_orders(modules[largest])):
        yield {**orders, largest: search()}


# A node, and whether its function is known to increase and to decrease.
_Signal = tuple[Node, bool, bool]


def _root(gates: list[Gate], level: Mapping[str, int], diagrams: Truncated) -> Node:
    """Negations are pushed down to the variables, so each gate may be needed in either polarity."""

    def joiner(is_and: bool) -> Callable[[_Signal, _Signal], _Signal]:
        def join(one: _Signal, other: _Signal) -> _Signal:
            rises, falls = one[1] and other[1], one[2] and other[2]
            return diagrams.join(is_and, one[0], other[0], rises or falls), rises, falls

        return join

    both, either = joiner(True), joiner(False)
    always, never = (ALWAYS, True, True), (NEVER, True, True)
    needs = _needs(gates)
    last_user = {each: user for user, inputs in needs.items() for each in inputs}
    signals: dict[tuple[Gate, bool], _Signal] = {}
    for user, wanted in needs.items():
        (gate, is_positive), inputs = user, [signals[each] for each in wanted]
        if gate.name:
            signal = diagrams.literal(level[gate.name], is_positive), is_positive, not is_positive
        elif gate.op in ("if", "xor"):
            signal = either(both(inputs[0], inputs[1]), both(inputs[2], inputs[3]))
        elif gate.op == "atleast":
            threshold = gate.threshold if is_positive else len(inputs) - gate.threshold + 1
            at_least = [always] + [never] * threshold
            for each in sorted(inputs, key=lambda signal: -signal[0].depth):
                for count in range(threshold, 0, -1):
                    at_least[count] = either(at_least[count], both(each, at_least[count - 1]))
            signal = at_least[-1]
        else:
            inputs.sort(key=lambda signal: -signal[0].depth)
            is_and = (gate.op == "&") == is_positive
            signal = reduce(both, inputs, always) if is_and else reduce(either, inputs, never)
        signals[user] = signal
        for done in wanted:
            if last_user[done] is user:
                signals.pop(done, None)
    return signals[gates[-1], True][0]


def _needs(gates: list[Gate]) -> dict[tuple[Gate, bool], list[tuple[Gate, bool]]]:
    """From the bottom up, each gate in each polarity that matters, with what it is made from."""
    wanted, needs = {(gates[-1], True)}, {}
    for gate in reversed(gates):
        for is_positive in (True, False):
            if (gate, is_positive) not in wanted:
                continue
            if gate.op in ("if", "xor"):
                condition, then, otherwise = gate.inputs[0], gate.inputs[1], gate.inputs[-1]
                then_is_positive = is_positive == (gate.op == "if")
                inputs = [
                    (condition, True),
                    (then, then_is_positive),
                    (condition, False),
                    (otherwise, is_positive),
                ]
            else:
                inputs = [(each, is_positive != (gate.op == "~")) for each in gate.inputs]
            needs[gate, is_positive] = inputs
            wanted.update(inputs)
    return dict(reversed(needs.items()))
