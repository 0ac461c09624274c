"""Integers: floors, short ranges, induction, and least integers."""

import math
from collections.abc import Callable
from itertools import permutations, product

from symbolic.checker.logic import any_of, at_member, gap, negate, normal
from symbolic.checker.reading import INFINITIES
from symbolic.checker.rules import replace
from symbolic.language.terms import (
    BINDERS,
    ZERO,
    Term,
    apply,
    free_names,
    number,
    postorder,
    substitute,
    symbol,
)
from symbolic.numerics.reals import to_fraction
from symbolic.prover.claims import Line
from symbolic.prover.method import (
    ATOMIC,
    DISEQUATIONS,
    EXISTENCE,
    INTEGRALITY,
    RELATIONS,
    Cost,
    closer,
    guess,
    reduction,
)
from symbolic.prover.methods.bounds import bounds_on
from symbolic.prover.methods.logic import introduce
from symbolic.prover.methods.moves import (
    assume,
    conclude,
    equation,
    outermost,
    positive,
    relevant_terms,
    require,
    rewrite,
    split,
)
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.search import Stuck

_MAX_CASES = 300


@reduction(
    "bounds on floors",
    ATOMIC,
    Cost.LAST_RESORT,
    example=("x in (-oo, oo)", "x - 1 < floor(x)"),
    source="the definition of the floor",
)
def bound_floors(p: Proof, goal: Term) -> Term | None:
    """A floor or a ceiling is an integer within 1 of its argument."""
    for term in relevant_terms(p, goal, lambda part: part.op in ("floor", "ceil")):
        value = p.evident.range(term).only_value
        if (value is None or free_names(term)) and p.first_time("floor", term):
            for fact in conjuncts(p.law("floor" if term.op == "floor" else "ceiling", x=term.args[0])):
                p.keep(_with_whole_coefficients(p, fact))
            return goal
        if value is not None and replace(goal, term, number(value)) is not goal:
            return rewrite(p, goal, term, number(value))
    return None


def _with_whole_coefficients(p: Proof, fact: Term) -> Term:
    """Between integers, a strict inequality leaves room for one more."""
    scale = math.lcm(*(coefficient.denominator for coefficient in p.forms.expand(gap(fact)).values()))
    whole = positive(p.forms.expanded(scale * gap(fact)), fact.op == "<")
    if not p.evident.is_integer(whole.args[1]):
        return fact
    p.step("sign", claim=whole, form=apply("*", scale, gap(fact)))
    return whole


@guess(
    "expansion into integers",
    INTEGRALITY,
    Cost.LOW,
    example=("n in integer [0, oo)", "integer((n^2 + n)/(n + 1))"),
    source="the ring axioms",
)
def by_integer_form(p: Proof, goal: Term) -> None:
    """A term is an integer if its expansion is built of integers."""
    form = p.forms.expanded(goal.args[0])
    require(p.evident.is_integer(form))
    conclude(p, equation(goal.args[0], form), ZERO)
    rewrite(p, goal, goal.args[0], form)


@closer(
    "a fractional part",
    DISEQUATIONS,
    Cost.LOW,
    example=("n in integer [0, oo)", "n != 1/2"),
    source="the discreteness of the integers",
)
def by_fractional_part(p: Proof, goal: Term) -> None:
    """An integer differs from a number that is none."""
    for whole, other in permutations(goal.args):
        if p.evident.is_integer(whole) and p.evident.range(other).integers().is_empty:
            p.say("One side is an integer, and the other is not.")
            p.step("rewrite", fact=apply("integer", whole), equation=equation(whole, other))
            return
    raise Stuck


def _is_counting(p: Proof, goal: Term, n: Term) -> bool:
    """Whether an integer occurs where algebra cannot treat it as a real number."""
    places = (
        part.args[1:] if part.op == "^" else part.args
        for part in postorder(goal)
        if part.op not in "+-*/" and part is not goal
    )
    return p.evident.is_integer(n) and any(n.name in free_names(arg) for args in places for arg in args)


@guess(
    "enumeration",
    RELATIONS | INTEGRALITY,
    Cost.HIGH,
    example=("n in integer [1, 6]", "integer(n*(n + 1)/2)"),
    source="exhaustion",
)
def by_enumeration(p: Proof, goal: Term) -> None:
    """Try each of the few values that an integer can have."""
    for term in relevant_terms(p, goal, lambda part: part.is_symbol or part.op in ("floor", "ceil")):
        low, high = (end.value for end in p.evident.range(term))
        if p.evident.is_integer(term) and 0 < high - low <= _MAX_CASES:
            lines = p.lines
            _enumerate(p, goal, term, int(low), int(high))
            p.lines = lines
            return p.say("Each value of ", term, f" from {low} to {high} is checked by itself.")
    raise Stuck


def _enumerate(p: Proof, goal: Term, term: Term, low: int, high: int) -> None:
    if low == high or p.knows(goal):
        return p.prove(goal)
    middle = (low + high) // 2
    lower_half = apply("<=", term, middle)

    def finish(q: Proof) -> None:
        if q.knows(lower_half):
            return _enumerate(q, goal, term, low, middle)
        return _enumerate(q, goal, term, middle + 1, high)

    return split(p, lower_half, finish)


@guess(
    "cases of floors",
    RELATIONS,
    Cost.MEDIUM,
    example=("x in (-oo, oo)", "floor(x) + floor(x + 1/2) == floor(2*x)"),
    source="exhaustion",
)
def by_comparing_floors(p: Proof, goal: Term) -> None:
    """A difference with few values, such as floor(x + 1/2) - floor(x), makes as many cases."""
    floors = relevant_terms(p, goal, lambda part: part.op in ("floor", "ceil"))[:6]
    wholes = [n for n in map(symbol, sorted(free_names(goal))) if p.evident.is_integer(n)]
    for a, b, multiple in product(floors, [*floors, *wholes], range(1, 7)):
        excess = b - multiple * a
        values = {point.value(excess) for point in p.samples.points} - {None}
        if 2 <= len(values) <= max(3, multiple) < len({point.value(a) for point in p.samples.points}):
            low, *_, high = sorted(to_fraction(value) for value in values if value is not None)
            within = apply("and", apply("<=", low, excess), apply("<=", excess, high))
            if p.first_time("floors", excess) and p.can_prove(within, 0):
                p.keep(within)
                p.extend_search()
                return _by_each_value(p, goal, excess, int(low), int(high))
    raise Stuck


def _by_each_value(p: Proof, goal: Term, whole: Term, low: int, high: int) -> None:
    lowest = apply("<=", whole, low)
    if low == high:
        return p.prove(goal)

    def finish(q: Proof) -> None:
        return q.prove(goal) if q.knows(lowest) else _by_each_value(q, goal, whole, low + 1, high)

    return split(p, lowest, finish)


@reduction(
    "an integer between bounds",
    ATOMIC,
    Cost.LAST_RESORT,
    example=("m, n in integer [0, oo)", "m <= n and n < m + 1 implies 2^n == 2^m"),
    source="the discreteness of the integers",
)
def narrow_integer(p: Proof, goal: Term) -> Term | None:
    """An integer between two bounds that meet equals them."""
    for n in (symbol(name) for name in reversed(p.samples.names) if name in free_names(goal)):
        if p.evident.is_integer(n) and p.first_time("narrow", n, len(p.samples.assumptions)):
            for low in (bound.value for bound in bounds_on(p, n, 1) if not bound.value.is_number):
                is_met = any(p.forms.constant(high.value - low) == 0 for high in bounds_on(p, n, -1))
                if is_met and all(p.can_prove(apply("<=", *pair), 0) for pair in ((low, n), (n, low))):
                    p.keep(fact := equation(n, low))
                    p.have(fact, lambda _: None, None)
                    return goal
    return None


def _equates_sums(p: Proof, goal: Term) -> bool:
    finite_sums = outermost(p, goal, lambda part: part.op == "sum" and not set(part.args) & set(INFINITIES))
    return goal.op == "==" and any(p.evident.unrolled(term) is None for term in finite_sums)


@guess(
    "induction",
    RELATIONS | EXISTENCE,
    Cost.LAST_RESORT,
    suits=_equates_sums,
    example=("n in integer [4, oo)", "factorial(n) > 2^n"),
    source="Peano 1889",
)
def by_induction(p: Proof, goal: Term) -> None:
    """On an integer that occurs in an exponent, a factorial or the limit of a sum."""
    counting = [name for name in reversed(p.samples.names) if _is_counting(p, goal, symbol(name))]
    in_limits = {n for part in postorder(goal) if part.op in BINDERS for n in free_names(part.args[-1])}
    require(p.count("induction") < 1)
    if _equates_sums(p, goal):
        p.extend_search()
    for name in sorted(counting, key=lambda name: name not in in_limits)[:2]:
        try:
            with p.attempt():
                return induct(p, goal, symbol(name), Proof.prove)
        except Stuck:
            continue
    raise Stuck


def induct(p: Proof, goal: Term, n: Term, finish: Callable[[Proof, Term], None]) -> None:
    """Induction on n, carrying along the hypotheses that mention it."""
    lowest = [
        bound for bound in bounds_on(p, n, 1) if p.evident.is_integer(bound.value) and not bound.is_strict
    ]
    require(lowest and p.evident.is_integer(n))
    start = min(lowest, key=lambda bound: not _is_declared_start(p, n, bound.value)).value
    about_n = [fact for fact in p.hypotheses if n.name in free_names(fact)]
    given = [
        f
        for f in about_n
        if f in p.samples.assumptions and f not in (apply("integer", n), apply("<=", start, n))
    ]
    statement = any_of([*map(negate, given), goal])

    def at(q: Proof, value: Term) -> None:
        q.drop(*about_n)
        q.renamed = {name: substitute(term, {n.name: value}) for name, term in q.renamed.items()} | {
            n.name: value
        }
        q.offered = tuple(substitute(term, {n.name: value}) for term in q.offered)
        for fact in given:
            assume(q, substitute(fact, {n.name: value}))
        heading = q.lines
        finish(q, normal(substitute(goal, {n.name: value})))
        q.lines = (*heading, *(Line(line.text, line.depth + 1) for line in q.lines[len(heading) :]))

    def step(q: Proof, claim: Term) -> None:
        member, _ = introduce(q, claim)
        hypothesis = normal(substitute(statement, {n.name: member}))
        q.lines += (Line(("Step: suppose it for ", member, ", and take ", equation(n, member + 1), ".")),)
        q.keep(hypothesis)
        at(q, member + 1)

    def base(q: Proof) -> None:
        q.say("Base: ", equation(n, start), ".")
        at(q, start)

    p.first_time("induction", n)
    p.say("By induction on ", n, ".")
    p.have(normal(substitute(statement, {n.name: start})), base, 1)
    always = p.law(
        "induction",
        lambda q, claim: q.have(claim, lambda r: step(r, claim), 1),
        P=function(n, statement),
        a=start,
    )
    p.prove_aside(at_member(always, n)[0])
    p.step("instance", fact=always, value=n)


def _is_declared_start(p: Proof, n: Term, value: Term) -> bool:
    return n.name in p.samples.domain and p.samples.domain[n.name].lower is value
