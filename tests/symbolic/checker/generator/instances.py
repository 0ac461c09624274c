"""Values at which a law's premise is likely to hold, found from the law's text alone."""

from contextlib import suppress
from functools import cache
from typing import NamedTuple

from tests.symbolic.checker.generator.arithmetic import Undefined, Unsure
from tests.symbolic.checker.generator.meaning import CONNECTIVES, Meaning
from tests.symbolic.checker.generator.oracle import Contradicted, sample
from tests.symbolic.checker.generator.pools import pools_for, texts_from
from tests.symbolic.checker.generator.syntax import (
    BINDERS,
    INFINITIES,
    INFINITY,
    QUANTIFIERS,
    Function,
    Node,
    Range,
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
from tests.symbolic.checker.generator.truth import Truth

REGULARITY = ("continuous", "smooth")  # in a law, these stand for conditions that only the checker can write
_PATHS = {"from_above": ("a + 1/u", "-u"), "from_below": ("a + (-1)/u", "u")}  # to a finite end, and else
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


def pooled_values(law, draw):
    """Some numbers become symbols that range upwards from them, or arithmetic alone would settle the law."""
    pools, values = pools_for(law.name, law.unknowns), {}
    for key, text in texts_from(pools, map(draw.pick, pools.values())):
        value = substitute(parse(text), values)
        if "(" not in key and key not in law.limits and value.op == "number" and draw.chance(0.2):
            name = draw.new_name()
            draw.domain[name.label] = Range(value, node("+", value, number(1)), "[]", key in law.wholes)
            value = name
        values[key.replace("(u)", "()")] = Function("u", value) if "(" in key else value
    return values


def at_values(part, values, capturing=False):
    """A part of a law, with its paths to the ends of a range written out."""

    def written_out(tree):
        if tree.op not in _PATHS:
            return tree.with_args(map(written_out, tree.args))
        end, u = tree.args
        return substitute(parse(_PATHS[tree.op][end in INFINITIES]), {"a": end, "u": u})

    return written_out(substitute(part, values, capturing))


def _meets_simple_parts(law, values, draw):
    simple = [part for part in conjuncts(law.premise) if not any(x.op in BINDERS for x in subterms(part))]
    return holds_at_corners(substitute(conjunction(simple), values), draw)


def holds_at_corners(statement, draw):
    meaning = Meaning(work=300)
    with suppress(Undefined, Unsure, Contradicted):
        points = [sample(draw.domain, meaning, draw.rng, corner) for corner in (0, 1)]
        return all(at is not None and meaning.truth(statement, at) >= Truth.LIKELY for at in points)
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
            prototype = _prototype(relation.args[2], variable, draw)
            body = prototype if draw.chance(0.6) else node("*", prototype, settling(variable, draw))
            values.setdefault(f"{relation.args[0].op}()", Function(variable.label, body))
        if relation.op not in ("==", "<", "<=") or draw.chance(0.1):
            continue
        for alone, other, direction in _isolated(relation):
            name = f"{alone.op}()" if _is_function(alone) else alone.label
            is_open = name in law.unknowns and name not in values and name not in law.limits
            if (
                is_open
                and name not in _unknowns(other)
                and free_names(other) <= {*law.unknowns, *free_names(alone)}
            ):
                fill(_unknowns(other) | _unknowns(alone) - {name})
                other = substitute(other, values)
                values[name] = _solution(law, alone, relation.op, other, direction, values, draw)
                break
    fill(law.unknowns)
    return values


def _isolated(relation):
    """The ways to read it as about one term: that term, what it is compared with, and its side."""
    left, right = relation.args
    yield right, left, 1
    yield left, right, -1
    if relation.op == "==" and right.op == "*":
        yield right.args[0], node("/", left, right.args[1]), 1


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
    slack = _body(law, argument, draw) if draw.chance(0.5) else _prototype(number(0), argument, draw)
    slack = node("^", slack, number(2))
    return Function(argument.label, node("+", other, slack if direction > 0 else node("-", slack)))


def _random_value(law, name, draw):
    if name.endswith("()"):
        parameter = draw.variable(draw.symbols)
        if name in law.conditions:
            return Function(parameter.label, draw.statement(1, [*draw.symbols, *[parameter] * 4]))
        return Function(parameter.label, _body(law, parameter, draw))
    if name in law.limits:
        return draw.unknown() if draw.chance(0.8) else draw.pick([number(0), *INFINITIES])
    if draw.chance(0.06):
        return draw.any_term()
    if law.limits and draw.chance(0.4):  # terms that settle tend to have their poles at 0
        return number(draw.pick("123"))
    return draw.whole() if name in law.wholes else draw.term(draw.pick([0, 0, 1]))


def _body(law, parameter, draw):
    if draw.chance(0.04):
        return draw.any_term([*draw.symbols, parameter])
    if law.limits and draw.chance(0.6):
        return settling(parameter, draw)
    return draw.body(draw.pick([0, 1, 1, 2]), draw.symbols, parameter)


def _prototype(limit, variable, draw):
    return substitute(parse(draw.pick(_PROTOTYPES[limit])), {"u": variable})


def settling(variable, draw, may_grow=0.25):
    """A term that is likely to have a limit as the variable grows."""
    atoms = [_prototype(number(0), variable, draw) for _ in range(3)]
    if draw.chance(may_grow):
        atoms += [variable, variable]
    if draw.chance(0.3):
        return node("+", draw.pick(atoms), draw.term(0))
    return draw.term(draw.pick([1, 1, 2]), [*draw.symbols, *atoms])


def concluding(goal):
    """Each law that has the goal among its conclusions, with the values that make it so."""
    for law in laws():
        for pattern in conjuncts(law.conclusion):
            values = {}
            is_endless = any(part.op in _PATHS for part in subterms(law.premise))
            if _matches(pattern, goal, values, {}) and (
                is_endless or {*values.values()}.isdisjoint(INFINITIES)
            ):
                yield law, values | _antiderivative(values.get("f()"))


def _antiderivative(f):
    """As the laws name it, of a function that is written as a derivative."""
    return {"g()": Function(f.body.args[1].label, f.body.args[0])} if f and f.body.op == "diff" else {}


def _matches(pattern, tree, values, bound):
    if pattern.op == "symbol":
        return values.setdefault(pattern.label, tree) == tree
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
