"""Values at which a law's premise is likely to hold, found from the law's text alone."""

from contextlib import suppress
from functools import cache
from typing import NamedTuple

from tests.symbolic.checker.generator.arithmetic import Undefined, Unsure
from tests.symbolic.checker.generator.meaning import CONNECTIVES, Meaning, Truth
from tests.symbolic.checker.generator.oracle import Contradicted, sample
from tests.symbolic.checker.generator.syntax import (
    BINDERS,
    INFINITIES,
    INFINITY,
    QUANTIFIERS,
    Function,
    Node,
    conjunction,
    conjuncts,
    free_names,
    node,
    number,
    parse,
    substitute,
    subterms,
    symbol,
)
from tests.symbolic.checker.generator.target import checker

REGULARITY = ("continuous", "smooth")  # in a law, these stand for conditions that only the checker can write
_SETTLING = ["1/u", "1/u", "1/u", "exp(-u)", "exp(-u)", "u"]
_PROTOTYPES = {
    number(0): ["1/u", "2/u", "-1/u", "exp(-u)", "u^-2"],
    INFINITY: ["u", "2*u", "u + 1", "exp(u)"],
}


class Law(NamedTuple):
    name: str
    premise: Node
    conclusion: Node
    unknowns: tuple  # symbols "x" and functions "f()"
    wholes: frozenset
    conditions: frozenset  # the functions that are statements
    limits: frozenset  # the symbols to which the premise has something tend


@cache
def laws():
    return [_studied(name, *law) for name, law in checker().laws.items()]


def _studied(name, premise, conclusion):
    parts = list(subterms(node("implies", premise, conclusion)))
    as_statements = [arg for part in parts if part.op in CONNECTIVES for arg in part.args]
    as_statements += [part.args[0] for part in parts if part.op in QUANTIFIERS]
    return Law(
        name,
        premise,
        conclusion,
        unknowns=tuple(sorted(_unknowns(parts[0]))),
        wholes=frozenset(part.args[0].label for part in subterms(premise) if part.op == "integer"),
        conditions=frozenset(f"{part.op}()" for part in as_statements if _is_function(part)),
        limits=frozenset(part.args[2].label for part in subterms(premise) if part.op == "tends"),
    )


def _is_function(tree):
    return len(tree.args) == 1 and tree.op not in checker().operators


@cache
def _unknowns(tree):
    return free_names(tree) | {f"{part.op}()" for part in subterms(tree) if _is_function(part)}


def values_for(law, draw, given=()):
    """Most meet the simple parts of the premise. The rest show whether the checker looks at those."""
    for _ in range(5):
        values = _solved(law, draw, given)
        if draw.chance(0.1) or _meets_simple_parts(law, values, draw):
            break
    return values


def _meets_simple_parts(law, values, draw):
    simple = [part for part in conjuncts(law.premise) if not any(x.op in BINDERS for x in subterms(part))]
    premise, meaning = substitute(conjunction(simple), values), Meaning(work=300)
    with suppress(Undefined, Unsure, Contradicted):
        points = [sample(draw.domain, meaning, draw.rng, corner) for corner in (0, 1)]
        return all(at is not None and meaning.truth(premise, at) >= Truth.LIKELY for at in points)
    return False


def _solved(law, draw, given):
    """Each relation of the premise is solved, as a rule, for an unknown that stands alone on one side."""
    values = dict(given)

    def fill(names):
        for name in law.unknowns:
            if name in names and name not in values:
                values[name] = _random_value(law, name, draw)

    for relation in subterms(law.premise):
        if relation.op == "tends" and relation.args[2] in _PROTOTYPES and _is_function(relation.args[0]):
            variable = relation.args[1]
            prototype = substitute(parse(draw.pick(_PROTOTYPES[relation.args[2]])), {"u": variable})
            body = prototype if draw.chance(0.6) else node("*", prototype, settling(variable, draw))
            values.setdefault(f"{relation.args[0].op}()", Function(variable.label, body))
        if relation.op not in ("==", "<", "<=") or draw.chance(0.1):
            continue
        left, right = relation.args
        for alone, other, direction in ((right, left, 1), (left, right, -1)):
            if alone.op == "*" and relation.op == "==":
                alone, other = alone.args[0], node("/", other, alone.args[1])
            name = f"{alone.op}()" if _is_function(alone) else alone.label
            if name in law.unknowns and name not in values and name not in _unknowns(other):
                fill(_unknowns(other) | _unknowns(alone) - {name})
                values[name] = _solution(
                    law, alone, relation.op, substitute(other, values), direction, values, draw
                )
                break
    fill(law.unknowns)
    return values


def _solution(law, alone, relation, other, direction, values, draw):
    """A value that puts `alone` on that side of `other`, often by the least step that will do."""
    if alone.op == "symbol":
        if relation == "==":
            return other
        steps = ["0", "0", "1", "1", "2", "3"] if relation == "<=" else ["1", "1", "2", "3"]
        slack = number(draw.pick(steps if alone.label in law.wholes else [*steps, "1/2", "1/2", "1/3"]))
        return node("+", other, slack if direction > 0 else node("-", slack))
    argument = alone.args[0]
    if argument.label in law.unknowns:  # the function has a value to meet at one point only
        free = _random_value(law, f"{alone.op}()", draw)
        offset = node("+", symbol(free.parameter), node("-", values[argument.label]))
        return free._replace(body=node("+", node("*", offset, free.body), other))
    if relation == "==":
        return Function(argument.label, other)
    slack = node(draw.pick(["abs", "exp"]), _body(law, argument, draw))
    return Function(argument.label, node("+", other, slack if direction > 0 else node("-", slack)))


def _random_value(law, name, draw):
    if name.endswith("()"):
        parameter = draw.variable(draw.symbols)
        if name in law.conditions:
            return Function(parameter.label, draw.statement(1, [*draw.symbols, *[parameter] * 4]))
        return Function(parameter.label, _body(law, parameter, draw))
    if name in law.limits:
        return draw.unknown() if draw.chance(0.8) else draw.pick([number(0), *INFINITIES])
    if draw.chance(0.04):
        return draw.any_term()
    return draw.whole() if name in law.wholes else draw.term(draw.pick([0, 0, 1]))


def _body(law, parameter, draw):
    if draw.chance(0.04):
        return draw.any_term([*draw.symbols, parameter])
    if law.limits and draw.chance(0.6):
        return settling(parameter, draw)
    return draw.body(draw.pick([0, 1, 1, 2]), draw.symbols, parameter)


def settling(variable, draw):
    """A term that is likely to have a limit as the variable grows."""
    atoms = [substitute(parse(text), {"u": variable}) for text in _SETTLING]
    return draw.pick(atoms) if draw.chance(0.3) else draw.term(draw.pick([1, 2]), [*draw.symbols, *atoms])


def concluding(goal):
    """Each law that has the goal among its conclusions, with the values that make it so."""
    for law in laws():
        for pattern in conjuncts(law.conclusion):
            values = {}
            if _matches(pattern, goal, values, {}):
                yield law, values


def _matches(pattern, tree, values, bound):
    if pattern.op == "symbol":
        return tree not in INFINITIES and values.setdefault(pattern.label, tree) == tree
    if _is_function(pattern):
        parameter = bound.get(pattern.args[0].label)
        if parameter:
            values[f"{pattern.op}()"] = Function(parameter, tree)
        return bool(parameter)
    if (pattern.op, pattern.label, len(pattern.args)) != (tree.op, tree.label, len(tree.args)):
        return False
    pairs = list(zip(pattern.args, tree.args, strict=True))
    if pattern.op in BINDERS:
        ours, theirs = pairs.pop(1)
        bound = bound | {ours.label: theirs.label}
    return all(_matches(*pair, values, bound) for pair in pairs)
