"""Sums, products, integrals and the like: which tactic works out which."""

from collections.abc import Iterator
from contextlib import suppress

from symbolic.checker.logic import negate
from symbolic.checker.rules import replace
from symbolic.language.terms import BINDERS, ONE, ZERO, Term, join
from symbolic.prover.method import (
    ATOMIC,
    EQUATIONS,
    Cost,
    reduction,
)
from symbolic.prover.methods.binders import (
    factorials,
    integrals,
    limit_values,
    powers,
    products,
    quantiles,
    solutions,
    sums,
)
from symbolic.prover.methods.binders.sum_ranges import is_unrolled
from symbolic.prover.methods.binders.values import (
    Rule,
    find_value,
    follows,
    rewritable_terms,
    work_out,
    working,
)
from symbolic.prover.methods.moves import equation, outermost, require, size
from symbolic.prover.proof import Proof
from symbolic.prover.search import Depends, Stuck
from symbolic.subterms import has_operator


def _is_short(p: Proof, term: Term) -> bool:
    return term.op in ("sum", "product") and is_unrolled(p, term)


def _written_out(p: Proof, term: Term, _: list[Term]) -> Term:
    """The checker sees through a short sum or product, but only what is written can be rewritten."""
    rules = [rule for rule in RULES if rule.is_for is not _is_short]
    require(any(outermost(p, term, lambda part: any(rule.is_for(p, part) for rule in rules))))
    op, empty = ("+", ZERO) if term.op == "sum" else ("*", ONE)
    return follows(p, term, join(op, p.evident.unrolled(term) or (), empty))


# The terms that have a value only if they converge.
_INFINITE = (
    Rule(integrals.is_integral, integrals.closed_integral),
    Rule(limit_values.is_series, limit_values.closed_series),
    Rule(limit_values.is_limit, limit_values.closed_limit),
    Rule(solutions.is_solution, solutions.closed_solution),
)

BINDER_RULES = (
    Rule(_is_short, _written_out),
    *_INFINITE,
    Rule(products.is_product, products.shorter_product),
    Rule(products.is_product, products.closed_product),
    Rule(sums.is_finite_sum, sums.shorter_sum),
    Rule(sums.is_finite_sum, sums.closed_sum),
    Rule(sums.is_finite_sum, sums.related_sum),
    Rule(sums.is_finite_sum, sums.related_sum_by_cases),
)

RULES = (
    *BINDER_RULES,
    Rule(factorials.is_binomial, factorials.simpler_binomial),
    Rule(factorials.is_factorial, factorials.simpler_factorial),
    Rule(powers.is_opaque_power, powers.simpler_power),
)


@reduction(
    "closed forms",
    ATOMIC,
    Cost.HIGH,
    example=("n in integer [0, oo)", "sum(k*factorial(k), k, 0, n) == factorial(n + 1) - 1"),
    source="Gosper 1978; Zeilberger 1990",
)
def work_out_terms(p: Proof, goal: Term) -> Term | None:
    """Replace sums, products, integrals, limits and factorials by simpler terms that equal them."""
    return work_out(p, goal, RULES)


@reduction(
    "factoring under logarithms",
    EQUATIONS,
    Cost.LAST_RESORT,
    example=("x in (0, oo)", "log(x^2 + x) == log(x) + log(x + 1)"),
    source="the laws of logarithms",
)
def factor_bases(p: Proof, goal: Term) -> Term | None:
    """Factor the argument of a logarithm or the base of a power, so that the algebra can part it."""
    return work_out(p, goal, [Rule(powers.has_logarithm, powers.with_factored_base)])


def _binders_in(term: Term) -> bool:
    return has_operator(term, BINDERS)


@reduction(
    "values from hypotheses",
    ATOMIC,
    Cost.MEDIUM,
    example=(
        "n in integer [0, oo), f(i) in (-oo, oo)",
        "sum(f(k), k, 1, n) == 2 implies sum(f(j), j, 1, n)^2 == 4",
    ),
    source="Leibniz's law",
)
def use_given_values(p: Proof, goal: Term) -> Term | None:
    """A hypothesis may say what a part with a binder is. It is kept, for sums still to appear."""
    equations = [(way, fact) for fact in p.hypotheses if fact.op == "==" for way in (1, -1)]
    equations.sort(
        key=lambda equation: -size(equation[1].args[:: equation[0]][0])
    )  # the whole before its parts
    for way, fact in equations if _binders_in(goal) else ():
        given, value = fact.args[::way]
        if _binders_in(given) and not _binders_in(value) and not value.is_symbol:
            alike = outermost(p, goal, lambda part: part.op in BINDERS and part.op == given.op)  # noqa: B023
            for term in (given, *(part for part in alike if p.forms.equal(part, given))):
                if replace(goal, term, value) is not goal:
                    follows(p, term, value, (way, fact))
                    p.done |= {("busy", fact)} if is_unevaluated(p, given) else set()
                    p.step("rewrite", fact=negate(goal), equation=equation(term, value))
                    return replace(goal, term, value)
    return None


def is_unevaluated(p: Proof, goal: Term) -> bool:
    """Whether rearranging had better wait until integrals, series and limits are worked out."""
    return any(outermost(p, goal, lambda part: any(rule.is_for(p, part) for rule in _INFINITE)))


@reduction(
    "binomials as factorials",
    ATOMIC,
    Cost.LAST_RESORT,
    example=("n in integer [0, oo), k in integer [0, n]", "binomial(n, k) == binomial(n, n - k)"),
    source="the definition of a binomial coefficient",
)
def expand_binomials(p: Proof, goal: Term) -> Term | None:
    """A last resort, since it makes cases. A sum is likely to need induction first, and a power cases."""
    if p.depth == 0 or rewritable_terms(
        p, goal, lambda q, term: term.op in BINDERS or powers.is_opaque_power(q, term)
    ):
        return None
    return work_out(p, goal, [Rule(factorials.is_binomial, factorials.by_factorials)])


def prepare_parts(p: Proof, goal: Term) -> None:
    """Do once, for all the parts of a conjunction, what several of them would do by themselves."""
    quantiles.enclose_quantiles(p, goal)
    guarded = [part for clause in goal.args if clause.op == "or" for part in _unguarded(clause)]
    for part in (*goal.args, *guarded):
        is_shared = part.op == "converges" and (part in guarded or limit_values.is_limit(p, part.args[0]))
        if is_shared and not p.knows(part) and p.first_time(part):
            with suppress(Stuck), p.attempt():
                prove_convergence(p, part)


def _unguarded(statement: Term) -> Iterator[Term]:
    if statement.op in ("and", "or"):
        yield from (part for arg in statement.args for part in _unguarded(arg))
    else:
        yield statement


def prove_convergence(p: Proof, goal: Term) -> None:
    """By finding the value, which is then at hand for the claim itself; or else without it."""
    if goal.op == "tends":
        return limit_values.establish_tendency(p, goal)
    term = goal.args[0]
    try:
        rule = next(rule for rule in _INFINITE if rule.is_for(p, term))
        find_value(p, term, lambda: rule.value(p, term, []))
    except (Stuck, StopIteration) as stuck:
        try:
            with p.attempt(), working(p):
                require(term.op in ("integral", "least", "root"))
                (integrals.prove_integrable if term.op == "integral" else solutions.prove_solvable)(p, term)
        except Stuck as also:
            raise stuck if isinstance(stuck, Depends) else also from None
    return p.have(goal, lambda _: None, None)  # with its own name for the bound variable
