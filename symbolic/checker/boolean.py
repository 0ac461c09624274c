"""Statements about structures, decided on a reduced ordered decision diagram."""

from functools import cache, reduce

from symbolic.checker.errors import require
from symbolic.checker.evaluation import Evaluator
from symbolic.checker.logic import STATEMENTS, normal
from symbolic.language.terms import Term, apply

MAX_NODES = 1_000_000


def is_tautology(statement: Term, evident: Evaluator) -> bool:
    """Whether it holds whichever of 0 and 1 each of its operands is."""
    nodes = [(MAX_NODES, 0, 0), (MAX_NODES, 1, 1)]  # level, high, low
    operands: dict[Term, int] = {}

    @cache
    def node(level: int, high: int, low: int) -> int:
        require(len(nodes) < MAX_NODES, "the decision diagram is too large")
        if high == low:
            return low
        nodes.append((level, high, low))
        return len(nodes) - 1

    @cache
    def choose(test: int, then: int, otherwise: int) -> int:
        if test < 2:
            return then if test else otherwise
        level = min(nodes[n][0] for n in (test, then, otherwise))
        high, low = (
            [nodes[n][i] if nodes[n][0] == level else n for n in (test, then, otherwise)] for i in (1, 2)
        )
        return node(level, choose(*high), choose(*low))

    @cache
    def diagram(written: Term) -> int:
        term = normal(written) if written.op in STATEMENTS else written
        op, args = term.op, term.args
        if op in ("true", "false") or (term.is_number and term.value in (0, 1)):
            return int(op == "true" or term.value == 1)
        if op in ("&", "series", "and"):
            return reduce(lambda f, g: choose(g, f, 0), map(diagram, args))
        if op in ("|", "parallel", "or"):
            return reduce(lambda f, g: choose(g, 1, f), map(diagram, args))
        if op == "atleast" and (k := evident.whole_value(args[0])) is not None and 0 <= k <= len(args):
            reached = [1] + [0] * k
            for f in map(diagram, args[1:]):
                reached = [1, *(choose(f, reached[i], reached[i + 1]) for i in range(k))]
            return reached[k]
        if op in ("~", "if"):
            return choose(*map(diagram, args), *(0, 1) * (op == "~"))
        if op in ("==", "!=", "xor", "<", "<="):
            f, g = map(diagram, args)
            not_g = choose(g, 0, 1)
            return choose(f, *{"==": (g, not_g), "<": (0, g), "<=": (g, 1)}.get(op, (not_g, g)))
        is_bit = apply("and", apply("integer", term), apply("<=", 0, term), apply("<=", term, 1))
        require(evident.truth(is_bit), term, "is not evidently 0 or 1")
        # A new operand goes on top, so that joining it to those before costs one node.
        return node(-operands.setdefault(term, len(operands)), 1, 0)

    return diagram(normal(statement)) == 1
