"""Goals that a rearrangement makes evident."""

from fractions import Fraction
from itertools import product

from flint import ctx

from symbolic.checker import polynomials as poly
from symbolic.checker.evaluation import DEFAULT_BITS, Evaluator
from symbolic.checker.logic import SIGNS, gap, negate
from symbolic.checker.rules import MAX_BITS
from symbolic.language.terms import BINDERS, FALSE, ONE, ZERO, Term, apply, free_names, multiply, number
from symbolic.prover.forms import quotient
from symbolic.prover.method import (
    ATOMIC,
    CONTRADICTIONS,
    DISEQUATIONS,
    EQUATIONS,
    INEQUALITIES,
    RELATIONS,
    Cost,
    closer,
    guess,
    may_guess,
    reduction,
)
from symbolic.prover.methods.moves import (
    both_inequalities,
    by_cases,
    conclude,
    has_sign,
    is_algebraic,
    is_plain_bound,
    only_sign,
    readable,
    refute_one,
    require,
    shows,
    size,
)
from symbolic.prover.points import Point
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck
from symbolic.subterms import has_operator

_SHORT, _LONG = 120, 400


@closer(
    "interval arithmetic",
    RELATIONS,
    Cost.LOW,
    example=("x, y in [0, oo), a in (0, oo)", "(x*y)^a == x^a*y^a"),
    source="Moore 1966",
)
def by_range(p: Proof, goal: Term) -> None:
    """The range of the difference of the sides has the right sign."""
    require(shows(p, goal, gap(goal)))
    conclude(p, goal, gap(goal))


@closer(
    "an impossible hypothesis",
    RELATIONS | CONTRADICTIONS,
    Cost.LOW,
    example=("x in (-oo, oo)", "x^3 > 8 implies x > 2"),
    source="contraposition",
)
def by_impossible_hypothesis(p: Proof, goal: Term) -> None:
    """If the goal failed, so would a hypothesis, by its range alone."""
    if (fact := refute_one(p, p.relevant(goal))) is None:
        raise Stuck
    p.say("Otherwise ", readable(fact), " could not hold.")


@reduction(
    "factoring a hypothesis",
    ATOMIC,
    Cost.LAST_RESORT,
    when=may_guess,
    example=("x in (0, oo), y in (-oo, oo)", "x*y^3 > x implies y^3 > 1"),
    source="the order axioms of a field",
)
def factor_hypotheses(p: Proof, goal: Term) -> Term | None:
    """Divide each hypothesis by those of its factors whose signs are evident."""
    before = p.hypotheses
    for fact in p.relevant(goal):
        if (
            fact.op in SIGNS
            and not is_plain_bound(fact)
            and size(fact) < 300
            and p.first_time("factored", fact)
        ):
            factored = p.forms.factored(gap(fact))
            signed = [(base, e) for base, e in factored.factors if p.evident.signs(base) in ({1}, {-1})]
            rest = quotient(Fraction(1), (item for item in factored.factors if item not in signed))
            is_simpler = (
                e > 0 and (len(p.forms.expand(b)) > 1 or free_names(b) - free_names(rest)) for b, e in signed
            )
            if rest is not ONE and any(is_simpler):
                divisor = quotient(factored.scale, signed)
                sign = max(p.evident.signs(divisor))
                reduced = apply(fact.op, ZERO, sign * rest)
                conclude(p, reduced, apply("/", gap(fact), sign * divisor))
                p.keep(reduced)
                p.first_time("factored", reduced)
    return goal if p.hypotheses != before else None


@closer(
    "rearranging",
    RELATIONS,
    Cost.MEDIUM,
    example=("x in (-oo, oo)", "x^2 + 1 >= 2*x"),
    source="the ring axioms",
)
def by_rearranging(p: Proof, goal: Term) -> None:
    """Expand or factor the difference of the sides, so that its sign is evident."""
    if 0 in SIGNS[goal.op] and p.forms.equal(*goal.args):
        p.say("Both sides expand to the same form.")
        return conclude(p, goal, ZERO)
    for rearranged in (p.forms.tidy, p.forms.expanded):
        if shows(p, goal, form := rearranged(gap(goal))):
            p.say(
                *_difference(goal, form), ", which is 0." if goal.op == "==" else ", whose sign is evident."
            )
            return conclude(p, goal, form)
    raise Stuck


def _difference(goal: Term, form: Term) -> tuple[str | Term, ...]:
    if size(form) > _SHORT:
        return ("The difference of the sides has a long factored form",)
    if goal.op in ("==", "!="):
        return ("The sides differ by ", form)
    return ("It equals " if goal.args[0] is ZERO else "The larger side exceeds the other by ", form)


def _is_transcendental(p: Proof, goal: Term) -> bool:
    return not is_algebraic(goal) and size(goal) <= _LONG and not has_operator(goal, BINDERS)


@closer(
    "a multiple of a fact",
    INEQUALITIES | DISEQUATIONS,
    Cost.HIGH,
    when=_is_transcendental,
    example=("x, y in (0, oo)", "exp(x) > y + 1 implies 1/(y + 1 - exp(x)) < 0"),
    source="the rule of signs",
)
def by_multiple_of_fact(p: Proof, goal: Term) -> None:
    """A transcendental factor is costly, and comes up in many forms. Its sign may be a fact already."""
    factored = p.forms.factored(gap(goal))
    form = [number(factored.scale)]
    for base, exponent in factored.factors:
        form.append((_as_in_a_fact(p, base, goal) if 0 in p.evident.signs(base) else base) ** exponent)
    require(shows(p, goal, multiply(*form)))
    p.say(*_difference(goal, factored.term), ", whose factors have known signs.")
    conclude(p, goal, multiply(*form))


def _as_in_a_fact(p: Proof, factor: Term, goal: Term) -> Term:
    """An irreducible term, as a multiple of one whose sign is a fact. Or else as it is."""
    facts = (fact for fact in p.context.knowledge.facts if fact.op == "<" and fact is not negate(goal))
    for fact in facts:
        if free_names(fact) == free_names(factor) and _is_transcendental(p, fact):
            scale, factors = p.forms.factored(gap(fact))
            for (base, exponent), sign in product(factors, (1, -1)):
                if exponent == 1 and p.forms.equal(sign * base, factor):
                    others = quotient(sign * scale, (item for item in factors if item[0] is not base))
                    if 0 not in p.evident.signs(others):
                        return apply("/", gap(fact), others)
    return factor


def _is_constant(p: Proof, goal: Term) -> bool:
    return not free_names(goal)


def bits_to_decide(term: Term) -> int:
    """A precision at which a constant can be told from zero."""
    bits = DEFAULT_BITS
    while bits <= MAX_BITS // 2:
        with ctx.workprec(bits):
            if Point({}).sign(term):
                return bits
        bits *= 2
    raise Stuck


@closer(
    "enclosing constants",
    INEQUALITIES | DISEQUATIONS,
    Cost.MEDIUM,
    when=_is_constant,
    suits=_is_constant,
    example=("", "exp(10^(-30)) > 1 + 10^(-30)"),
    source="Moore 1966",
)
def by_enclosure(p: Proof, goal: Term) -> None:
    """A comparison of constants, at whatever precision it takes."""
    bits = bits_to_decide(gap(goal))
    for enough in (bits, 2 * bits):
        if Evaluator(p.context.knowledge, enough).signs(gap(goal)) <= SIGNS[goal.op]:
            p.say(f"Rational enclosures of both sides, to {enough} bits, show it.")
            p.step("sign", claim=goal, bits=enough)
            return
    raise Stuck


def _has_hypotheses(p: Proof, goal: Term) -> bool:
    return goal.op in INEQUALITIES and not all(map(is_plain_bound, p.relevant(goal)))


@guess(
    "the signs of factors",
    RELATIONS,
    Cost.LOW,
    probe=_has_hypotheses,
    example=("x, y in (-oo, oo)", "x < y implies x^3 < y^3"),
    source="the rule of signs",
)
def by_factors(p: Proof, goal: Term) -> None:
    """Factor the difference of the sides, and find the sign of each factor by itself."""
    p.extend_search()
    factored = p.forms.factored(gap(goal))
    require(len(factored.factors) > 1 or any(exponent != 1 for _, exponent in factored.factors))
    is_strict = 0 not in SIGNS[goal.op]
    # Other methods clear denominators by themselves, and do better with the form as it was written.
    top = p.forms.cleared(gap(goal))[0]
    is_irreducible = any(e == 1 and len(p.forms.expand(base)) == len(top) for base, e in factored.factors)
    has_unsigned_divisor = p.forms.fraction(gap(goal))[0] not in (top, poly.scaled(top, -1))
    require(not is_irreducible or has_unsigned_divisor or goal.op not in INEQUALITIES)
    if goal.op == "==":
        vanishing = [
            base
            for base, e in factored.factors
            if e > 0 and p.samples.signs(base) <= {0} and 0 in p.evident.signs(base)
        ]
        require(vanishing)
        p.prove(apply("==", max(vanishing, key=size), 0))
        return conclude(p, goal, factored.term)
    needed, changing = [], []
    for base, exponent in factored.factors:
        if exponent % 2 == 0 or exponent.denominator > 1 or goal.op == "!=":
            if is_strict:
                needed.append(apply("!=", base, 0))
        elif sign := only_sign(p, base):
            needed.append(has_sign(base, sign, is_strict or exponent < 0))
        else:
            changing.append(base)
    # With no samples to go by, the one unknown sign must be that which makes the goal true.
    if len(changing) == 1 and not p.samples.points:
        others = [
            only_sign(p, base) for base, e in factored.factors if e % 2 == 1 and base is not changing[0]
        ]
        sign = (-1) ** others.count(-1) if factored.scale > 0 else -((-1) ** others.count(-1))
        needed.append(has_sign(changing.pop(), sign, is_strict))
    if changing:
        require(p.depth != 0 and len(changing) > 1 and p.first_time("factor", min(changing, key=size)))
        return by_cases(p, has_sign(min(changing, key=size), 1, is_strict=False), goal)
    require(not any(map(p.samples.refute, needed)))
    p.say(*_difference(goal, factored.term), ".")
    for statement in needed:
        if not p.knows(statement):
            if size(statement) <= _SHORT:
                p.say("It remains that ", readable(statement), ".")
            p.prove(statement)
    return conclude(p, goal, factored.term)


@guess(
    "two inequalities",
    EQUATIONS,
    Cost.LAST_RESORT,
    example=("x, y in (-oo, oo)", "exp(x) == exp(y) and x^2 + y^2 <= 0 implies x == 0"),
    source="antisymmetry",
)
def by_two_inequalities(p: Proof, goal: Term) -> None:
    """Neither side exceeds the other."""
    for half in both_inequalities(goal):
        p.prove(half)
    conclude(p, goal, gap(goal))


@guess(
    "contradiction",
    DISEQUATIONS,
    Cost.HIGH,
    example=("x, y in (-oo, oo)", "x*y == 1 implies x + y != 1"),
    source="reductio ad absurdum",
)
def by_contradiction(p: Proof, goal: Term) -> None:
    """Two sides differ if that they are equal leads to a contradiction."""
    p.keep(apply("==", *goal.args))
    p.note(apply("==", *goal.args))
    p.prove(FALSE)
