"""A structure rewritten so that the inputs of every gate are independent.

In the result no two inputs of a gate share a component, except that the two branches of an `if` may
share them with each other. Its probability can then be read off gate by gate. A series-parallel function
comes out with & and | alone, however it was written.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import TypeVar

from derivations.structures.logic.formulas import component_names, negated
from symbolic.diagrams.modular import Modular, modular_diagram
from symbolic.errors import LimitError
from symbolic.language.terms import FALSE, TRUE, Term, apply, join, postorder, symbol
from symbolic.subterms import written_size

MAX_PIVOTS = 300_000
_MAX_PIVOTS_COMPARED = 8

Value = TypeVar("Value")

_NEUTRAL = {"&": TRUE, "|": FALSE}


@lru_cache(maxsize=32)
def factored(formula: Term) -> Term:
    supports = _supports(formula)
    if formula.op == "if" and 0 < supports[formula].bit_count() <= _MAX_PIVOTS_COMPARED:
        return _untangled(formula)
    done: dict[Term, Term] = {}
    stack: list[tuple[Term, list[Term] | None]] = [(formula, None)]
    while stack:
        term, inputs = stack.pop()
        if inputs is not None:
            done[term] = _gate(term, [done[part] for part in inputs])
        elif term in done:
            continue
        elif (inputs := _independent_inputs(term, supports)) is None:
            done[term] = _untangled(term)
        else:
            stack += [(term, inputs), *((part, None) for part in inputs)]
    return done[formula]


def vote(
    needed: int,
    inputs: Sequence[Value],
    pivot: Callable[[Value, Value, Value], Value],
    true: Value,
    false: Value,
) -> Value:
    """At least `needed` of the inputs, built from `pivot(input, then, otherwise)` with no case twice."""
    # tails[k] stands for at least k of the inputs taken so far, from the last.
    tails = {0: true}
    for taken, part in enumerate(reversed(inputs), 1):
        wanted = range(max(1, needed - len(inputs) + taken), min(needed, taken) + 1)
        tails = {0: true} | {k: pivot(part, tails[k - 1], tails.get(k, false)) for k in wanted}
    return tails[needed]


def _supports(formula: Term) -> dict[Term, int]:
    """For each subterm, the components in it, as bits."""
    supports: dict[Term, int] = {}
    bit = 1
    for term in postorder(formula):
        supports[term] = reduce(or_, map(supports.__getitem__, term.args), bit * term.is_symbol)
        bit <<= term.is_symbol
    return supports


def _independent_inputs(gate: Term, supports: dict[Term, int]) -> list[Term] | None:
    """The gate's inputs, with those of an & or | that share components grouped; None if that leaves one."""
    if gate.op == "if":
        condition, then, otherwise = map(supports.__getitem__, gate.args)
        return None if condition & (then | otherwise) else list(gate.args)
    groups: list[tuple[int, list[int]]] = []
    seen = 0
    for position, part in enumerate(gate.args):
        support, members = supports[part], [position]
        if support & seen:
            members += [member for other, group in groups if other & support for member in group]
            support = reduce(or_, (other for other, _ in groups if other & support), support)
            groups = [group for group in groups if not group[0] & support]
        groups.append((support, members))
        seen |= support
    if len(groups) == len(gate.args):
        return list(gate.args)
    if len(groups) == 1 or gate.op not in _NEUTRAL:
        return None
    inputs = []
    for support, members in sorted(groups, key=lambda group: min(group[1])):
        inputs.append(join(gate.op, (gate.args[member] for member in sorted(members)), gate))
        supports[inputs[-1]] = support
    return inputs


def _gate(gate: Term, inputs: list[Term]) -> Term:
    if gate.op in _NEUTRAL:
        return joined(gate.op, inputs)
    if gate.op == "if":
        return _pivot(*inputs)
    if gate.op == "~":
        return negated(inputs[0])
    if gate.op == "xor":
        return _pivot(inputs[0], negated(inputs[1]), inputs[1])
    if gate.op != "atleast":
        return gate
    needed = int(inputs[0].value) - inputs.count(TRUE)
    inputs = [part for part in inputs[1:] if part not in (TRUE, FALSE)]
    if not 0 < needed <= len(inputs):
        return TRUE if needed <= 0 else FALSE
    if needed in (1, len(inputs)):
        return joined("|" if needed == 1 else "&", inputs)
    return apply("atleast", needed, *inputs)


def _operands(op: str, term: Term) -> tuple[Term, ...]:
    return term.args if term.op == op else () if term is _NEUTRAL[op] else (term,)


def joined(op: str, inputs: list[Term]) -> Term:
    if (absorbing := negated(_NEUTRAL[op])) in inputs:
        return absorbing
    return join(op, (part for term in inputs for part in _operands(op, term)), _NEUTRAL[op])


def _pivot(condition: Term, then: Term, otherwise: Term) -> Term:
    """`if(condition, then, otherwise)`, with what the branches have in common taken out of it."""
    if then is otherwise or condition in (TRUE, FALSE):
        return otherwise if condition is FALSE else then
    for constant, op in ((FALSE, "&"), (TRUE, "|")):
        if constant in (then, otherwise):
            literal = condition if (constant is otherwise) == (op == "&") else negated(condition)
            return joined(op, [literal, then if constant is otherwise else otherwise])
    for op, neutral in _NEUTRAL.items():
        first, second = _operands(op, then), _operands(op, otherwise)
        if common := set(first).intersection(second):
            rest = [
                join(op, (part for part in parts if part not in common), neutral) for parts in (first, second)
            ]
            return joined(op, [_pivot(condition, *rest), *(part for part in first if part in common)])
    return apply("if", condition, then, otherwise)


def _untangled(formula: Term) -> Term:
    """Factor by way of the decision diagram. A small formula tries each component as its first pivot."""
    names = component_names(formula)
    if len(names) > _MAX_PIVOTS_COMPARED:
        return _from_diagram(modular_diagram(formula))
    forms = (_from_diagram(modular_diagram(formula, dict.fromkeys([first, *names]))) for first in names)
    return min(forms, key=lambda form: (written_size(form), _depth(form)))


def _depth(form: Term) -> int:
    return 1 + max(map(_depth, form.args), default=0)


def _from_diagram(diagram: Modular) -> Term:
    if diagram.size > MAX_PIVOTS:
        raise LimitError(
            f"its formula would need {diagram.size:,} parts, and the limit is {MAX_PIVOTS:,}",
            mend="With a number for each component, `relproof analyze` gives the exact probability.",
        )
    return diagram.fold(FALSE, TRUE, symbol, _pivot)
