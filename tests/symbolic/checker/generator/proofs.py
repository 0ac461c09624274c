"""Steps that might establish a goal, and a mend for a proof that the checker has rejected.

Nothing here knows whether a goal is true. It offers the obvious steps, and the checker is the judge.
"""

import re
from contextlib import suppress
from fractions import Fraction

from tests.symbolic.checker.generator import instances
from tests.symbolic.checker.generator.arithmetic import Undefined, Unsure, is_exact
from tests.symbolic.checker.generator.documents import (
    certificate,
    change_all,
    copied,
    have,
    step,
    written_values,
)
from tests.symbolic.checker.generator.meaning import Meaning
from tests.symbolic.checker.generator.syntax import (
    INFINITIES,
    RELATIONS,
    TRUE,
    Range,
    Unreadable,
    free_names,
    node,
    number,
    parse,
    replace,
    substitute,
    subterms,
)

_LACKING = re.compile(
    r"(?:the premise )?(.*) has not been established|.*(?:has established|does not establish) (.*)"
)
_FOUND_LIMIT = re.compile(r"the limit is (.*)")


def proved(draw, statement, proof=None):
    return certificate(draw.domain, statement, steps_to(statement, draw) if proof is None else proof)


def steps_to(goal, draw, depth=3):
    op, args = goal.op, goal.args
    if op == "and":
        return [one for part in args for one in steps_to(part, draw, depth)]
    if op in RELATIONS:
        return [] if any(side in INFINITIES for side in args) else [_sign(goal, draw)]
    if op == "tends":
        beyond = draw.any_term() if draw.chance(0.05) else number(draw.pick([0, 1, 1, 3]))
        return [step("limit", claim=goal, beyond=beyond)]
    if depth == 0:
        return []
    if op in ("or", "implies"):
        part = args[-1] if draw.chance(0.6) else draw.pick(args)
        return [have(goal, *steps_to(part, draw, depth - 1))]
    if op == "forall":
        name = draw.variable(draw.symbols) if draw.chance(0.15) else draw.new_name()
        return [generalisation(goal, name, steps_to(at_member(goal, name), draw, depth - 1))]
    if op == "exists":
        member = near(Range.of(goal), draw)
        refutation = step("instance", fact=_opposite(goal), value=member)
        return [have(goal, *steps_to(at_member(goal, member), draw, depth - 1), refutation)]
    if op == "converges" and (found := list(instances.concluding(goal))):
        law, given = (
            min(found, key=lambda pair: _difficulty(pair[0])) if draw.chance(0.85) else draw.pick(found)
        )
        return [have(goal, *by_law(law, instances.values_for(law, draw, given), draw, depth - 1))]
    return []


def _difficulty(law):
    parts = [part.op for part in subterms(law.premise)]
    return parts.count("converges"), len(parts)


def _sign(relation, draw):
    """The form is 0 for an equation, and otherwise the difference of the sides if that is plain to see."""
    if relation.op == "==":
        return step("sign", claim=relation, **({"form": "0"} if draw.chance(0.95) else {}))
    smaller, larger = relation.args[::-1] if relation.op in (">", ">=") else relation.args
    for kept, other, negated in ((larger, smaller, False), (smaller, larger, True)):
        if kept.op == "+" and len(kept.args) == 2 and kept.args[0] == other:
            return step("sign", claim=relation, form=node("-", kept.args[1]) if negated else kept.args[1])
    if free_names(smaller) & free_names(larger):
        names, gap = sorted(free_names(relation)), node("+", larger, node("-", smaller))
        with suppress(Undefined, Unsure):
            points = [{name: Fraction(start + i) for i, name in enumerate(names)} for start in (2, 5)]
            first, second = (Meaning(work=100).value(gap, at) for at in points)
            if is_exact(first) and is_exact(second) and first == second:
                return step("sign", claim=relation, form=number(first))
    return step("sign", claim=relation)


def at_member(quantifier, member, capturing=False):
    return substitute(quantifier.args[0], {quantifier.args[1].label: member}, capturing)


def _opposite(quantifier):
    dual = "exists" if quantifier.op == "forall" else "forall"
    return Range.of(quantifier).quantify(dual, quantifier.args[1], node("not", quantifier.args[0]))


def generalisation(forall, name, steps):
    """The steps are about a member of the range, which has that name."""
    return have(forall, step("obtain", fact=_opposite(forall), name=name), *steps)


def near(over, draw):
    """A term that lies at an end of the range, or just inside it, or now and then outside."""
    ends = [(end, inwards) for end, inwards in ((over.lower, 1), (over.upper, -1)) if end not in INFINITIES]
    if not ends and draw.chance(0.5):
        return number(draw.pick("123"))
    if not ends or draw.chance(0.2):
        return draw.whole() if over.whole else draw.term(0)
    end, inwards = draw.pick(ends)
    if draw.chance(0.5):
        return end
    size = draw.pick(["1", "1", "2"] if over.whole else ["1", "1/2", "1/2"])
    return node("+", end, number(size if inwards > 0 else f"-{size}"))


def by_law(law, values, draw, depth=3):
    """Regularity is taken for granted. Where it needs more, the checker says what, and `mended` adds that."""
    steps = steps_to(instances.at_values(without_regularity(law.premise), values), draw, depth)
    return [*steps, step("law", name=law.name, values=written_values(values))]


def without_regularity(statement):
    if statement.op in instances.REGULARITY:
        return TRUE
    return statement.with_args(map(without_regularity, statement.args))


def mended(document, rejection, draw, tried):
    """The certificate with steps for what the rejection says is lacking, or None. `tried` gathers those."""
    if re.search("lemma|range|definition", rejection.place) or (
        rejection.cause in tried and draw.chance(0.8)
    ):
        return None
    tried.add(rejection.cause)
    document = copied(document)
    steps, index = document["proof"], len(document["proof"])
    for depth, ordinal in enumerate(re.findall(r"step (\d+)", rejection.place)):
        steps = steps[index]["proof"] if depth else steps
        index = int(ordinal) - 1
    try:
        if found := _FOUND_LIMIT.fullmatch(rejection.cause):
            unknown, limit = parse(steps[index]["claim"]).args[2], parse(found[1])
            if not draw.is_unknown(unknown):
                return None
            change_all(document, lambda tree: replace(tree, unknown, limit))
            return document
        if found := _LACKING.fullmatch(rejection.cause):
            if "does not establish" in rejection.cause:
                steps, index = steps[index]["proof"], len(steps[index]["proof"])
            lacking = steps_to(_whole_conjuncts(found[1] or found[2]), draw)
            steps[index:index] = lacking
            return document if lacking else None
    except Unreadable:
        return None
    if index < len(steps) and draw.chance(0.15):
        del steps[index]
        return document
    return None


def _whole_conjuncts(text):
    """Of a formula that may have been clipped."""
    while " and " in text:
        with suppress(Unreadable):
            return parse(text)
        text = text.rpartition(" and ")[0]
    return parse(text)
