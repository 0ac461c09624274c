"""Structures as reduced ordered decision diagrams, in which equal functions are the same node."""

from functools import reduce
from typing import NamedTuple

from symbolic.checker.errors import require
from symbolic.checker.evaluation import Evaluator
from symbolic.checker.logic import STATEMENTS, normal
from symbolic.language.terms import Term, apply
from symbolic.work import spend

NEVER, ALWAYS = 0, 1
MAX_NODES = 1_000_000


class Node(NamedTuple):
    level: int  # the place of its operand in `Diagrams.operands`. Both branches have lower levels
    high: int  # the function where the operand is 1
    low: int


class Diagrams:
    """Functions of operands that are evidently 0 or 1. Each function is the index of its node."""

    def __init__(self, evident: Evaluator) -> None:
        self._evident = evident
        self.nodes = [Node(-1, NEVER, NEVER), Node(-1, ALWAYS, ALWAYS)]
        self.operands: list[Term] = []
        self._indices: dict[Node, int] = {}
        self._choices: dict[tuple[int, int, int], int] = {}
        self._functions: dict[Term, int] = {}

    def of(self, written: Term) -> int:
        """The function that a structure or a statement is."""
        term = normal(written) if written.op in STATEMENTS else written
        if term not in self._functions:
            spend(2 + len(term.args))
            self._functions[term] = self._build(term)
        return self._functions[term]

    def _build(self, term: Term) -> int:
        op, args = term.op, term.args
        if op == "false" or (term.is_number and term.value == 0):
            return NEVER
        if op == "true" or (term.is_number and term.value == 1):
            return ALWAYS
        match op:
            case "&" | "series" | "and":
                return reduce(lambda f, g: self._choose(g, f, NEVER), map(self.of, args))
            case "|" | "parallel" | "or":
                return reduce(lambda f, g: self._choose(g, ALWAYS, f), map(self.of, args))
            case "~":
                return self.negated(self.of(args[0]))
            case "if":
                return self._choose(*map(self.of, args))
            case "==" | "!=" | "xor" | "<" | "<=":
                return self._compared(op, *map(self.of, args))
            case "atleast" if (k := self._evident.whole_value(args[0])) is not None and 0 <= k <= len(args):
                return self._at_least(k, [self.of(arg) for arg in args[1:]])
        is_bit = apply("and", apply("integer", term), apply("<=", 0, term), apply("<=", term, 1))
        require(self._evident.truth(is_bit), term, "is not evidently 0 or 1")
        # A new operand goes on top, so that joining it to those before costs one node.
        self.operands.append(term)
        return self._node(len(self.operands) - 1, ALWAYS, NEVER)

    def negated(self, f: int) -> int:
        return self._choose(f, NEVER, ALWAYS)

    def _compared(self, relation: str, f: int, g: int) -> int:
        if relation == "==":
            return self._choose(f, g, self.negated(g))
        if relation == "<":
            return self._choose(f, NEVER, g)
        if relation == "<=":
            return self._choose(f, g, ALWAYS)
        return self._choose(f, self.negated(g), g)

    def _at_least(self, k: int, inputs: list[int]) -> int:
        reached = [ALWAYS] + [NEVER] * k  # reached[i]: at least i of the inputs so far are 1
        for f in inputs:
            spend(k)
            reached = [ALWAYS, *(self._choose(f, reached[i], reached[i + 1]) for i in range(k))]
        return reached[k]

    def _choose(self, test: int, then: int, otherwise: int) -> int:
        if test == ALWAYS:
            return then
        if test == NEVER:
            return otherwise
        key = test, then, otherwise
        if key not in self._choices:
            spend(8)
            level = max(self.nodes[f].level for f in key)
            highs = [self.nodes[f].high if self.nodes[f].level == level else f for f in key]
            lows = [self.nodes[f].low if self.nodes[f].level == level else f for f in key]
            self._choices[key] = self._node(level, self._choose(*highs), self._choose(*lows))
        return self._choices[key]

    def _node(self, level: int, high: int, low: int) -> int:
        if high == low:
            return low
        node = Node(level, high, low)
        if node not in self._indices:
            require(len(self.nodes) < MAX_NODES, "the decision diagram is too large")
            self._indices[node] = len(self.nodes)
            self.nodes.append(node)
        return self._indices[node]
