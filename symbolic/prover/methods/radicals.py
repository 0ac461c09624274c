"""Remove a root from an inequality by raising both sides to a power."""

from fractions import Fraction

from symbolic.checker import polynomials as poly
from symbolic.checker.logic import gap
from symbolic.language.terms import Term, apply, free_names
from symbolic.prover.forms import atoms_of
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    guess,
)
from symbolic.prover.methods.moves import (
    by_cases,
    conclude,
    is_algebraic,
    only_sign,
    positive,
    readable,
    require,
)
from symbolic.prover.methods.univariate import cut_near_tight_end
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

_MAX_POWER, _MAX_TERMS = 12, 120


def _compares_two_products(p: Proof, goal: Term) -> bool:
    """Then raising both sides makes no new terms."""
    return is_algebraic(goal) and len(p.forms.cleared(gap(goal))[0]) == 2


@guess(
    "raising to a power",
    INEQUALITIES,
    Cost.MEDIUM,
    suits=_compares_two_products,
    example=("x, y in [0, oo)", "sqrt(x + y) <= sqrt(x) + sqrt(y)"),
    source="that powers rise",
)
def by_removing_a_root(p: Proof, goal: Term) -> None:
    """Put a root on one side, and raise both sides to its power."""
    top, multiplier = p.forms.cleared(gap(goal))
    # Squaring removes a root from an algebraic function, but only doubles the logarithms of any other.
    require(len(top) <= _MAX_TERMS and (is_algebraic(goal) or len(top) <= 2))
    for atom in sorted(atoms_of(top), key=lambda atom: (not free_names(p.forms.atom(atom)), -atom)):
        by_class: dict[Fraction, poly.Polynomial] = {}
        for monomial, coefficient in top.items():
            by_class.setdefault(Fraction(dict(monomial).get(atom, 0)) % 1, {})[monomial] = coefficient
        if len(by_class) == 2 and not p.forms.is_exponential(atom):
            power = (max(by_class) - min(by_class)).denominator
            if power <= _MAX_POWER:
                return _compare(
                    p, goal, [p.forms.term(part) for part in by_class.values()], multiplier, power
                )
    raise Stuck


def _compare(p: Proof, goal: Term, parts: list[Term], multiplier: Term, power: int) -> None:
    signs = [only_sign(p, part) for part in parts]
    for part, sign in zip(parts, signs, strict=True):
        if not sign:
            require(p.first_time("radical", part))
            cut = cut_near_tight_end(p, goal, part) if len(free_names(goal)) == 1 else None
            p.extend_search()
            return by_cases(p, cut or positive(part, is_strict=False), goal)
    p.extend_search()
    if signs == [1, 1]:
        strict = next((part for part in parts if goal.op == "<" and 0 not in p.samples.signs(part)), None)
        for part in parts:
            p.prove(positive(part, part is strict))
        return conclude(p, goal, apply("*", multiplier, apply("+", *parts)))
    require(1 in signs)
    larger, smaller = parts[signs.index(1)], p.forms.expanded(-parts[signs.index(-1)])
    for side in (larger, smaller):
        p.prove_aside(positive(side, is_strict=False))
    raised = apply(goal.op, apply("^", smaller, power), apply("^", larger, power))
    p.say(
        "Both sides of ", readable(apply(goal.op, smaller, larger)), f" may be raised to the power {power}."
    )
    p.prove(raised)
    p.law("powers rise", x=smaller, y=larger, p=power)
    return conclude(p, goal, apply("*", multiplier, gap(apply(goal.op, smaller, larger))))
