"""Changes of variable."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import combinations, permutations

from symbolic.checker.logic import gap
from symbolic.checker.rules import replace
from symbolic.language.terms import ONE, ZERO, Term, apply, free_names, substitute, symbol
from symbolic.prover.forms import quotient
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    closer,
    guess,
)
from symbolic.prover.methods.moves import (
    conclude,
    equation,
    named,
    ordered,
    outermost,
    positive,
    require,
    rewrite,
    size,
)
from symbolic.prover.proof import Proof
from symbolic.prover.samples import Samples
from symbolic.prover.search import Stuck


def change_variable(p: Proof, goal: Term, u: Term, value: Term, x: Term, inverse: Term) -> Term:
    """Write the goal and the hypotheses in u, which is known to equal the value, in place of x."""
    claim = equation(x, inverse)
    p.have(claim, lambda q: q.prove(rewrite(q, claim, u, value)), None)
    return rewrite(p, rewrite(p, goal, value, u), x, inverse)


@guess(
    "a change of variable",
    INEQUALITIES,
    Cost.MEDIUM,
    example=("x, y in (0, oo)", "x*log(x/y) >= x - y"),
    source="homogeneity",
)
def by_change_of_variable(p: Proof, goal: Term) -> None:
    """A goal may depend on two symbols only through their ratio, their product or their difference."""
    require(2 <= len(free_names(goal)) <= 3 and size(goal) < 200)
    require(p.first_time("changed variable"))
    u = p.fresh("u", goal)
    for x, y, value, inverse in _changes(p, goal, u):
        with suppress(Stuck), p.attempt():
            q = p.supposing(equation(value, u))
            factors = q.forms.factored(substitute(gap(goal), {x.name: inverse})).factors
            require(all(y.name not in free_names(f) or len(q.evident.signs(f)) == 1 for f, _ in factors))
            named(p, value, u.name)
            p.say("Put ", equation(x, inverse), ".")
            p.extend_search()
            changed = change_variable(p, goal, u, value, x, inverse)
            factored = p.forms.factored(gap(changed))
            outside = quotient(
                Fraction(1), (item for item in factored.factors if y.name in free_names(item[0]))
            )
            outside *= max(p.evident.signs(outside))
            p.prove(rest := apply(goal.op, 0, p.forms.tidy(gap(changed) / outside)))
            return conclude(p, changed, apply("*", outside, gap(rest)))
    raise Stuck


def _changes(p: Proof, goal: Term, u: Term) -> Iterator[tuple[Term, Term, Term, Term]]:
    for x, y in permutations(map(symbol, sorted(free_names(goal))), 2):
        if p.knows(positive(y)):
            yield x, y, apply("/", x, y), u * y
        if p.knows(positive(y)) and x.name < y.name:
            yield x, y, x * y, apply("/", u, y)
        if x.name < y.name:
            yield x, y, x - y, y + u


def _has_high_power(p: Proof, goal: Term) -> bool:
    return any(outermost(p, goal, _is_high_power_of_a_sum))


@closer(
    "naming the bases of powers",
    INEQUALITIES,
    Cost.HIGH,
    when=_has_high_power,
    suits=_has_high_power,
    example=("u, v, w in (0, oo)", "v + 1 < w implies (u + v)^3 < (u + w)^5"),
    source="generalisation (Boyer and Moore 1979)",
)
def by_naming_bases(p: Proof, goal: Term) -> None:
    """Before any high power of a sum is multiplied out: the order of the bases may be all that matters."""
    bases = list(dict.fromkeys(power.args[0] for power in outermost(p, goal, _is_high_power_of_a_sum)))
    require(1 <= len(bases) <= 3 and len(free_names(goal)) > len(bases))
    require(not free_names(reduce(lambda rest, base: replace(rest, base, ONE), bases, goal)) and p.depth != 0)
    orders = []
    for a, b in combinations([*bases, ZERO, ONE], 2):
        signs = p.samples.signs(b - a)
        order = ordered("<=" if 0 in signs else "<", a, b, -1 if -1 in signs else 1)
        if not a.is_number and not signs >= {1, -1} and p.can_prove(order):
            orders.append(order)
    p.hypotheses = tuple(orders)
    for base in bases:
        u = named(p, base, "u")
        p.say("Put ", equation(u, base), ".")
        goal = rewrite(p, goal, base, u)
    # From here on the new symbols stand alone, and the samples must not know more of them than the proof.
    p.samples = Samples({}, tuple(sorted(free_names(goal))), p.hypotheses)
    require(p.can_prove_cheaply(goal, is_aside=False))


def _is_high_power_of_a_sum(term: Term) -> bool:
    return term.op == "^" and term.args[0].op == "+" and term.args[1].value >= 3
