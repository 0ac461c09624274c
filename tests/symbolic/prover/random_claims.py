"""Random claims that are nearly true or nearly false, and a second opinion on each verdict."""

import math
import operator
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

import z3
from flint import ctx

from symbolic.checker.errors import Rejected
from symbolic.language.parser import parse, parse_domain
from symbolic.language.terms import symbol
from symbolic.prover.case import Case, prove_ranges
from symbolic.prover.claims import Claim, Verdict
from symbolic.prover.effort import Meter, OutOfTime
from symbolic.prover.engine import Engine
from symbolic.prover.judge import judge
from symbolic.prover.points import WORKING_BITS
from symbolic.prover.repertoire import METHODS
from symbolic.prover.search import Search, Stuck
from tests.symbolic.checker import random_terms as draw
from tests.symbolic.checker.generator.arithmetic import Undefined, Unsure, ends, precision
from tests.symbolic.checker.generator.identities import TEMPTING
from tests.symbolic.checker.generator.meaning import Meaning, Truth
from tests.symbolic.checker.random_terms import tree

FINEST = 4000  # bits
RELATIONS = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
NUDGES = [Fraction(0), Fraction(0), *(Fraction(sign, 10**k) for sign in (1, -1) for k in (0, 1, 3, 12))]

# The sum of each term from k = 0 to n.
SUMS = {
    "k": "n*(n + 1)/2",
    "k^2": "n*(n + 1)*(2*n + 1)/6",
    "2^k": "2^(n + 1) - 1",
    "k*2^k": "(n - 1)*2^(n + 1) + 2",
    "(1 - x)*x^k": "1 - x^(n + 1)",
    "x^k": "(1 - x^(n + 1))/(1 - x)",
    "1/((k + 1)*(k + 2))": "1 - 1/(n + 2)",
    "binomial(n, k)*x^k": "(1 + x)^n",
    "k*binomial(n, k)": "n*2^(n - 1)",
    "floor(k/2)": "floor(n^2/4)",
    "binomial(2, k)*k^2": "6",  # only from n = 2
}


class Problem(NamedTuple):
    claim: Claim
    points: list  # of the domain, among them those at which the claim is tightest


def _problem(rng, statement, ranges, points=None):
    points = points or [draw.point(rng, ranges) for _ in range(30)]
    return Problem(Claim("claim", parse(statement), ranges), points)


def _bounded(rng, formula, ranges, hypothesis=None):
    """That the formula stays above the least of its sampled values, give or take a nudge."""
    points, values = [draw.point(rng, ranges) for _ in range(30)], []
    term, guard = tree(formula), tree(hypothesis or "true")
    for at in points:
        with suppress(Undefined, Unsure):
            if Meaning().truth(guard, at) is not Truth.TRUE:
                continue
            if abs(value := ends(Meaning().value(term, at))[1]) < 10**6:
                values.append(Fraction(math.floor(float(value) * 1000), 1000))
    statement = (
        f"{formula} {rng.choice(['>=', '>=', '>', '!='])} {min(values, default=0) + rng.choice(NUDGES)}"
    )
    return _problem(rng, f"{hypothesis} implies {statement}" if hypothesis else statement, ranges, points)


def _polynomial(rng, names, degree):
    def monomial():
        return "*".join(
            [str(rng.choice([-3, -2, -1, 1, 1, 2, 5])), *rng.choices(names, k=rng.randint(0, degree))]
        )

    return f"({' + '.join([rng.choice(names), *(monomial() for _ in range(rng.randint(1, 3)))])})"


def polynomial(rng):
    names = rng.choice(["x", "x", "xy", "xy", "xyz"])
    ranges, (p, q) = draw.domain(rng, names), (_polynomial(rng, names, 2) for _ in "pq")
    nudge, relation = rng.choice(NUDGES), rng.choice([">=", ">"])
    match rng.randrange(5):
        case 0:
            return _problem(rng, f"{p}^2 + {q}^2 {relation} 2*{p}*{q} + {nudge}", ranges)
        case 1:
            return _problem(rng, f"({p} + {q})*({p} - {q}) == {p}^2 - {q}^2 + {nudge}*{names[0]}", ranges)
        case 2:
            return _bounded(rng, p, ranges, f"{q} {rng.choice(['>', '>=', '=='])} 0")
        case 3:
            return _bounded(rng, f"{p}*{q}", ranges)
    return _bounded(rng, _polynomial(rng, names, 4), ranges)


def elementary(rng):
    names = rng.choice(["x", "x", "xy"])
    shapes = draw.SMOOTH + rng.choice([[], draw.ROUGH[:6]])
    formula = f"{draw.formula(rng, 3, names, shapes)} + {draw.formula(rng, 1, names, shapes)}"
    return _bounded(rng, formula, draw.domain(rng, names))


def identity(rng):
    parts = {name: draw.formula(rng, rng.randrange(2), shapes=draw.SMOOTH + draw.ROUGH[:6]) for name in "abc"}
    left, right = (draw.filled(side, parts) for side in rng.choice(TEMPTING))
    return _problem(rng, f"{left} {rng.choice(['==', '==', '<=', '>='])} {right}", draw.domain(rng))


def summation(rng):
    term, total = rng.choice(list(SUMS.items()))
    ranges = parse_domain(f"n in integer [{rng.randint(-1, 2)}, oo), x in {rng.choice(draw.REAL_RANGES)}")
    left = f"sum({term}, k, {rng.choice('0001')}, {rng.choice(['n', 'n', 'n', 'n + 1', 'n - 1'])})"
    relation = rng.choice(["==", "==", "<=", ">=", "<"])
    return _problem(rng, f"{left} {relation} {total} + {rng.choice([0, 0, *NUDGES])}", ranges)


FAMILIES = {"polynomial": polynomial, "elementary": elementary, "identity": identity, "sum": summation}


def verdict_on(claim, budget):
    """The search for a proof comes first, so that false claims meet it too."""
    with suppress(Stuck, OutOfTime, Rejected), ctx.workprec(WORKING_BITS):
        case = Case(claim, ())
        proof = case.begin_proof(Search(Engine(METHODS).establish, Meter(budget)))
        proof.prove(case.statement.theorem.conclusion)
        return Verdict(
            claim, "proved", certificate=case.certified(proof, prove_ranges(case.statement, proof.search))
        )
    return judge(claim, (), budget)


def holds_by_z3(claim):
    """None where z3 cannot say."""
    variables = {name: z3.Real(name) for name in claim.domain}
    operators = RELATIONS | {"+": operator.add, "*": operator.mul, "implies": z3.Implies}

    def translated(term):
        if term.is_number or term.is_symbol:
            return variables[term.name] if term.is_symbol else z3.RealVal(str(term.value))
        args = list(map(translated, term.args))
        if term.op == "^":
            return math.prod([args[0]] * int(term.args[1].value))
        if term.op in ("-", "integer"):
            return -args[0] if term.op == "-" else z3.IsInt(args[0])
        return reduce(operators[term.op], args)

    solver = z3.Solver()
    solver.set(rlimit=300_000, timeout=2000)
    solver.add(*map(translated, _memberships(claim)), z3.Not(translated(claim.statement)))
    return {"unsat": True, "sat": False}.get(str(solver.check()))


def _memberships(claim):
    return [fact for name, over in claim.domain.items() for fact in over.conditions(symbol(name))]


def _at(statement, at):
    """True, False, "undefined", or None where even 1200 digits do not tell."""
    try:
        with suppress(Unsure):
            if (truth := Meaning().truth(tree(statement), at)) in (Truth.TRUE, Truth.FALSE):
                return truth is Truth.TRUE
        # A tie counts only if it stays one at a much higher precision.
        with suppress(Unsure), precision(FINEST):
            return Meaning().truth(tree(statement), at) >= Truth.LIKELY
    except Undefined:
        return "undefined"
    return None


def second_opinion(family, problem):
    """Whether the claim is true, false or undefined, as far as z3 and the sampled points show."""
    found = {_at(problem.claim.statement, at) for at in problem.points}
    if found & {False, "undefined"}:
        return False if False in found else "undefined"
    return holds_by_z3(problem.claim) if family == "polynomial" else True if True in found else None


def is_confirmed(family, problem, verdict):
    """Of a claim proved or refuted. None where there is no second opinion."""
    if verdict.status == "proved":
        opinion = second_opinion(family, problem)
        return None if opinion is None else opinion is True
    with precision(FINEST):
        at = {name: Meaning().value(tree(value), {}) for name, value in verdict.witness.items()}
    if any(_at(fact, at) is False for fact in _memberships(problem.claim)):
        return False
    if family == "polynomial" and holds_by_z3(problem.claim):
        return False
    there = _at(problem.claim.statement, at)
    return None if there is None else there is False
