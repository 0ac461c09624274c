"""The probability of a structure in any ring: polynomials, balls or plain numbers."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from math import comb
from operator import mul
from typing import Any, Protocol, Self, TypeVar

from derivations.structures.logic.factoring import factored, vote
from symbolic.language.terms import TRUE, Term, postorder


class RingElement(Protocol):
    def __add__(self, other: Any, /) -> Self: ...
    def __sub__(self, other: Any, /) -> Self: ...
    def __mul__(self, other: Any, /) -> Self: ...


Value = TypeVar("Value", bound=RingElement)


def ring_chance(formula: Term, chances: Mapping[str, Value], one: Value) -> Value:
    """P(the formula is true), when its symbols are independently true with these probabilities."""
    return factored_chance(factored(formula), chances.__getitem__, one, {})


def factored_chance(root: Term, leaf: Callable[[str], Value], one: Value, done: dict[Term, Value]) -> Value:
    """The same for a formula that is already factored. `done` keeps the subterms' values between calls."""
    for term in postorder(root, skip=done):
        inputs = [done[part] for part in term.args if not part.is_number]
        if term.is_symbol:
            done[term] = leaf(term.name)
        elif term.op == "if":
            done[term] = _pivoted(*inputs)
        elif term.op == "&":
            done[term] = reduce(mul, inputs)
        elif term.op == "|":
            done[term] = one - reduce(mul, (one - part for part in inputs))
        elif term.op == "~":
            done[term] = one - inputs[0]
        elif term.op == "atleast":
            done[term] = at_least(int(term.args[0].value), inputs, one)
        elif not term.is_number:
            done[term] = one if term is TRUE else one - one
    return done[root]


def at_least(needed: int, inputs: Sequence[Value], one: Value) -> Value:
    """The probability that at least `needed` of these independent events occur."""
    if all(part is inputs[0] for part in inputs):
        return _binomial_tail(needed, len(inputs), inputs[0], one)
    return vote(needed, inputs, _pivoted, one, one - one)


def _binomial_tail(needed: int, count: int, each: Value, one: Value) -> Value:
    total, power = one - one, reduce(mul, [each] * needed)
    for occurring in range(needed, count + 1):
        total = total * (one - each) + power * comb(count, occurring)
        power = power * each
    return total


def _pivoted(condition: Value, then: Value, otherwise: Value) -> Value:
    return otherwise + condition * (then - otherwise)
