"""Sums, products, integrals and the like: which tactic works out which."""

from collections.abc import Callable, Sequence

from symbolic.language.terms import BINDERS, ONE, ZERO, Term, join
from symbolic.prover.proof import Proof, Stuck, Tactic
from symbolic.prover.tactics import factorials, powers, sums
from symbolic.prover.tactics.moves import outermost, require
from symbolic.prover.tactics.values import Rule, at_hand, follows, work_out


def _is_short(p: Proof, term: Term) -> bool:
    return term.op in ("sum", "product") and sums.is_unrolled(p, term)


def _written_out(p: Proof, term: Term, _: list[Term]) -> Term:
    """The checker sees through a short sum or product, but only what is written can be rewritten."""
    rules = [rule for rule in _RULES if rule.is_for is not _is_short]
    require(any(outermost(p, term, lambda part: any(rule.is_for(p, part) for rule in rules))))
    op, empty = ("+", ZERO) if term.op == "sum" else ("*", ONE)
    return follows(p, term, join(op, p.evident.unrolled(term) or (), empty))


BINDER_RULES = (
    Rule(_is_short, _written_out),
    Rule(sums.is_finite_sum, sums.shorter_sum),
    Rule(sums.is_finite_sum, sums.closed_sum),
    Rule(sums.is_finite_sum, sums.related_sum),
    Rule(sums.is_finite_sum, sums.related_sum_by_cases),
)

_RULES = (
    *BINDER_RULES,
    Rule(factorials.is_binomial, factorials.simpler_binomial),
    Rule(factorials.is_factorial, factorials.simpler_factorial),
    Rule(powers.is_opaque_power, powers.simpler_power),
)


def work_out_terms(p: Proof, goal: Term) -> Term | None:
    return work_out(p, goal, _RULES)


def expand_binomials(p: Proof, goal: Term) -> Term | None:
    """A last resort, since it makes cases. A sum in play is likely to need induction first."""
    if p.depth == 0 or at_hand(p, goal, lambda _, term: term.op in BINDERS):
        return None
    return work_out(p, goal, [Rule(factorials.is_binomial, factorials.by_factorials)])


REDUCTIONS: Sequence[Callable[[Proof, Term], Term | None]] = (work_out_terms, expand_binomials)
GUESSES: Sequence[tuple[Tactic, str]] = ((powers.by_cases_of_a_power, "cases of a power's base"),)


def prove_convergence(p: Proof, goal: Term) -> None:
    raise Stuck
