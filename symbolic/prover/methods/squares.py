"""Inequalities that are sums of squares."""

from fractions import Fraction

from symbolic.checker import polynomials as poly
from symbolic.checker.logic import gap
from symbolic.language.terms import ZERO, Term, apply, join
from symbolic.prover.forms import units
from symbolic.prover.gram import Dense, squares_of
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    guess,
)
from symbolic.prover.methods.moves import conclude, require
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck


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
    forms = p.forms
    top, multiplier = forms.cleared(gap(goal))
    unit = {
        atom: size if forms.is_exponential(atom) else Fraction(1, size.denominator)
        for atom, size in units(top).items()
    }
    require(2 <= len(unit) <= 8 and len(top) <= 150 and all(e > 0 for monomial in top for _, e in monomial))
    dense: Dense = {tuple(int(dict(m).get(atom, 0) / unit[atom]) for atom in unit): c for m, c in top.items()}
    origin = (0,) * len(unit)

    def written(root: Dense) -> Term:
        monomials = (
            tuple((atom, size * e) for (atom, size), e in zip(unit.items(), m, strict=True) if e)
            for m in root
        )
        return forms.term({poly.raised(m, 1): c for m, c in zip(monomials, root.values(), strict=True)})

    constant = dense.get(origin, Fraction(0))
    for spare in [Fraction(0)] if goal.op == "<=" else [constant / 16, constant / 10**4] * (constant > 0):
        if squares := squares_of(dense | ({origin: constant - spare} if spare else {}), p.search.spend):
            total = join("+", [weight * written(root) ** 2 for weight, root in squares], ZERO) + spare
            p.say("The difference of the sides is ", multiplier * total, ".")
            return conclude(p, goal, apply("*", multiplier, total))
    p.search.memo["no squares", goal] = True
    raise Stuck
