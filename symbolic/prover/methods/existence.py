"""That something exists: by an example, or by the intermediate value theorem."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from symbolic.checker.logic import SIGNS, all_of, at_member, gap, negate
from symbolic.language.domains import Range
from symbolic.language.terms import BINDERS, INFINITY, Term, apply, number, postorder, substitute
from symbolic.prover.method import (
    EXISTENCE,
    Cost,
    closer,
    guess,
)
from symbolic.prover.methods.equations import roots
from symbolic.prover.methods.moves import (
    assume,
    by_cases,
    equation,
    has_sign,
    obtain,
    require,
)
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.search import Depends, Stuck


@guess(
    "an example",
    EXISTENCE,
    Cost.MEDIUM,
    example=("x in (-oo, oo)", "exists(y in (-oo, oo), y > 2*x)"),
    source="existential introduction",
)
def by_example(p: Proof, goal: Term) -> None:
    """Show that something exists by naming it."""
    _by_one_of(p, goal, _candidates(p, goal))


def _has_offers(p: Proof, goal: Term) -> bool:
    return bool(p.offered)


@closer(
    "an offered value",
    EXISTENCE,
    Cost.LOW,
    when=_has_offers,
    example=("y in (0, oo)", "exists(x in (0, oo), x*exp(x) > y)", "take(y)"),
    source="existential introduction",
)
def by_offered_example(p: Proof, goal: Term) -> None:
    """What exists is one of the values of a `take` hint."""
    _by_one_of(p, goal, p.offered)


def _by_one_of(p: Proof, goal: Term, values: Iterable[Term]) -> None:
    for value in dict.fromkeys(values):
        wanted = all_of(list(at_member(goal, value)))
        if not p.samples.refute(wanted):
            try:
                with p.attempt():
                    p.say("Take ", equation(goal.args[1], value), ".")
                    p.prove(wanted)
                    p.step("instance", fact=negate(goal), value=value)
                    return
            except Stuck:
                continue
    raise Stuck


def _candidates(p: Proof, goal: Term) -> Iterator[Term]:
    over, x = Range.of(goal), goal.args[1]
    member = p.fresh(x.name, goal)
    inside, body = at_member(goal, member)
    scratch = p.supposing(inside)
    for part in conjuncts(body):
        if part.op in SIGNS and not any(inner.op in BINDERS for inner in postorder(part)):
            for root in roots(scratch, gap(part), member):
                whole = [apply("ceil", root), apply("floor", root), apply("floor", root) + 1]
                yield from whole if over.integer else (root, root + 1, root - 1, root / 2)
    ends = [end for end in (over.lower, over.upper) if end not in (INFINITY, -INFINITY)]
    yield from ends
    if len(ends) == 2:
        yield (ends[0] + ends[1]) / 2
    elif ends:
        yield from (ends[0] + 1, ends[0] - 1)
    yield from (
        number(Fraction(text)) for text in ("0", "1", "-1", "2", "1/2", "10", "-10", "1e3", "-1e3", "1e6")
    )


@guess(
    "the intermediate value theorem",
    EXISTENCE,
    Cost.MEDIUM,
    suits=_has_offers,
    example=("", "exists(x in [0, 1], x*exp(x) == 1)"),
    source="Bolzano 1817",
)
def by_intermediate_value(p: Proof, goal: Term) -> None:
    """An equation has a solution between a point where one side is larger and one where the other is."""
    equations = [part for part in conjuncts(goal.args[0]) if part.op == "=="]
    require(equations and not Range.of(goal).integer)
    x, f = goal.args[1], gap(equations[0])
    by_sign: dict[int, Term] = {}
    for value in (*p.offered, *_grid(goal)):
        signs = p.samples.signs(substitute(f, {x.name: value})) - {0}
        is_near = not p.samples.refute(at_member(goal, value)[0]) or value in goal.args[2:]
        if is_near and len(signs) == 1:
            by_sign.setdefault(signs.pop(), value)
    require(len(by_sign) == 2)
    a, b = by_sign[-1], by_sign[1]
    if -1 in p.samples.signs(b - a):
        a, b = b, a
    for sign, value in by_sign.items():
        try:
            p.need(has_sign(substitute(f, {x.name: value}), sign))
        except Depends as depends:
            p.offered = (value, *p.offered)
            return by_cases(p, depends.condition, goal)
    p.say("The sides of ", equations[0], " are continuous, and change order between ", a, " and ", b, ".")
    member, fact = obtain(p, p.law("intermediate value", f=function(x, f), a=a, b=b), x.name)
    assume(p, fact)
    p.prove(all_of(list(at_member(goal, member))))
    p.step("instance", fact=negate(goal), value=member)
    return None


def _grid(goal: Term) -> Iterator[Term]:
    over = Range.of(goal)
    ends = [end for end in (over.lower, over.upper) if end not in (INFINITY, -INFINITY)]
    yield from ends
    for ratio in (Fraction(2) ** (sign * k) for k in range(24) for sign in (1, -1)):
        if len(ends) == 2:
            yield ends[0] + (ends[1] - ends[0]) * (ratio / (1 + ratio))
        else:
            yield from ((ends[0] if ends else number(0)) + step for step in (ratio, -ratio))
