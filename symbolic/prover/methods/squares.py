"""Inequalities that are sums of squares."""

from flint import fmpq

from symbolic.checker.logic import gap
from symbolic.language.terms import ZERO, Term, apply, join
from symbolic.numerics.reals import to_fraction
from symbolic.prover.gram import squares_of
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    guess,
)
from symbolic.prover.methods.moves import conclude, require
from symbolic.prover.methods.multivariate import on_flint, written
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

_MAX_TERMS, _MAX_VARIABLES = 150, 8


@guess(
    "sums of squares",
    INEQUALITIES,
    Cost.MEDIUM,
    example=("x, y in (-oo, oo)", "x^4 + y^4 + 2 >= 4*x*y"),
    source="Peyrl and Parrilo 2008",
)
def by_squares(p: Proof, goal: Term) -> None:
    """Write the difference of the sides as a sum of squares with rational coefficients."""
    require(("no squares", goal) not in p.search.memo)
    top, multiplier = p.forms.cleared(gap(goal))
    require(len(top) <= _MAX_TERMS and all(e > 0 for monomial in top for _, e in monomial))
    polynomial, variables = on_flint(p, top)
    require(2 <= len(variables) <= _MAX_VARIABLES)
    constant = polynomial(*[0] * len(variables))
    margins = [fmpq(0)]
    if goal.op == "<":  # the squares may all vanish at once, so a part of the constant is kept back
        require(constant > 0)
        margins = [constant / 16, constant / 10**4]
    for margin in margins:
        if squares := squares_of(polynomial - margin, p.search.spend):
            parts = [weight * p.forms.expanded(written(root, variables)) ** 2 for weight, root in squares]
            total = join("+", parts, ZERO) + to_fraction(margin)
            p.say("The difference of the sides is ", multiplier * total, ".")
            return conclude(p, goal, apply("*", multiplier, total))
    p.search.memo["no squares", goal] = True
    raise Stuck
