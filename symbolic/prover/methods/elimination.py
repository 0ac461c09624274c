"""Subtract a multiple of a hypothesis from the goal, so that an extreme power of some atom cancels."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

from symbolic.checker import polynomials as poly
from symbolic.checker.logic import gap
from symbolic.language.terms import ZERO, Term, apply
from symbolic.prover.forms import atoms_of, coefficients
from symbolic.prover.method import (
    EQUATIONS,
    INEQUALITIES,
    Cost,
    guess,
    may_guess,
)
from symbolic.prover.methods.moves import (
    conclude,
    has_sign,
    is_plain_bound,
    only_sign,
    readable,
    size,
)
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

_MAX_CONSIDERED, _MAX_PURSUED = 30, 3


class _Elimination(NamedTuple):
    fact: Term
    multiple: Term
    rest: Term  # what is left to prove


@guess(
    "elimination",
    INEQUALITIES | EQUATIONS,
    Cost.MEDIUM,
    probe=may_guess,
    example=("p in (0, 1), n in integer [1, oo)", "p^n <= 1/2 implies p^(n + 1) <= p/2"),
    source="Fourier 1826; Ritt 1950",
)
def by_elimination(p: Proof, goal: Term) -> None:
    """Subtract a multiple of a hypothesis, so that the highest or the lowest power of some atom cancels."""
    eliminations: Iterable[_Elimination] = _eliminations(p, goal)
    if p.depth != 0:  # each may then take a search of its own
        eliminations = sorted(eliminations, key=lambda option: size(option.rest))[:_MAX_PURSUED]
    for elimination in eliminations:
        with suppress(Stuck), p.attempt():
            return _eliminate(p, goal, elimination)
    raise Stuck


def _eliminate(p: Proof, goal: Term, elimination: _Elimination) -> None:
    fact, multiple, rest = elimination
    if fact.op != "==":
        p.prove_aside(has_sign(multiple, 1, rest.op != goal.op))
    p.first_time("eliminated", fact)
    if rest.args[0] is rest.args[1]:
        p.say("It follows from ", readable(fact), ".")
    else:
        p.say("Given ", readable(fact), ", it is enough that ", readable(rest), ".")
    p.prove(rest)
    conclude(p, goal, apply("+", rest.args[1], apply("*", multiple, gap(fact))))


def _eliminations(p: Proof, goal: Term) -> Iterator[_Elimination]:
    """Those that the samples do not rule out."""
    for fact, multiple in dict.fromkeys(islice(_multiples(p, goal), _MAX_CONSIDERED)):
        if fact.op == "==" or (goal.op != "==" and only_sign(p, multiple) == 1):
            is_eased = fact.op == goal.op == "<" and 0 not in p.samples.signs(multiple)
            op, left = "<=" if is_eased else goal.op, gap(goal) - multiple * gap(fact)
            if not p.samples.refute(apply(op, ZERO, left)):
                yield _Elimination(fact, multiple, apply(op, ZERO, p.forms.tidy(left)))


def _multiples(p: Proof, goal: Term) -> Iterator[tuple[Term, Term]]:
    forms = p.forms
    top, common = forms.fraction(gap(goal))
    facts = [f for f in reversed(p.relevant(goal)) if f.op in ("<", "<=", "==") and not is_plain_bound(f)]
    for fact in sorted(facts, key=lambda fact: fact.op != "=="):
        own, own_common = forms.fraction(gap(fact))
        is_spent = fact.op != "==" and ("eliminated", fact) in p.done
        shared = [] if is_spent else [atom for atom in atoms_of(top) if atom in atoms_of(own)]
        shared = [atom for atom in shared if not forms.atom(atom).is_symbol] or shared
        for atom, extreme in product(shared, (max,) if fact.op == "==" else (max, min)):
            by_power, own_by_power = coefficients(top, atom), coefficients(own, atom)
            degree, own_degree = extreme(by_power), extreme(own_by_power)
            divisor = forms.tidy(forms.term(forms.times(own_by_power[own_degree], {own_common: Fraction(1)})))
            if degree >= own_degree and 0 not in p.evident.signs(divisor):
                shift = poly.merged(common, poly.raised(((atom, 1),), degree - own_degree))
                yield (
                    fact,
                    forms.tidy(forms.term(forms.times(by_power[degree], {shift: Fraction(1)})) / divisor),
                )
