"""Sums, products, integrals and the like: which tactic works out which."""

from collections.abc import Callable, Sequence

from symbolic.language.terms import Term
from symbolic.prover.proof import Proof, Stuck, Tactic

REDUCTIONS: Sequence[Callable[[Proof, Term], Term | None]] = ()
GUESSES: Sequence[tuple[Tactic, str]] = ()


def prove_convergence(p: Proof, goal: Term) -> None:
    raise Stuck
