"""Inequalities that follow from their hypotheses by a sum of squares."""

import math
import random
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from symbolic.checker import polynomials as poly
from symbolic.checker.logic import difference, gap
from symbolic.checker.polynomials import Polynomial
from symbolic.language.terms import ONE, Term, add, free_names, multiply, number
from symbolic.numerics.reals import to_fmpq, to_fraction
from symbolic.prover.forms import atoms_of
from symbolic.prover.method import INEQUALITIES, Cost, guess
from symbolic.prover.methods.moves import (
    conclude,
    equation,
    is_algebraic,
    is_plain_bound,
    positive,
    require,
    size,
    split,
)
from symbolic.prover.methods.multivariate import generators_of, in_generators, written
from symbolic.prover.positivstellensatz import Identity, Problem, attempts, identity
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

_MAX_TERMS, _MAX_VARIABLES, _MAX_HYPOTHESES, _MAX_DEGREE = 400, 10, 8, 16
_TRIALS, _LONGEST_SHOWN = 40, 150


class _Cleared(NamedTuple):
    """A term is the expansion times the factor, which is evidently positive."""

    expansion: Polynomial
    factor: Term
    reciprocal: Term


def _has_many_symbols(p: Proof, goal: Term) -> bool:
    """In three symbols or more, where the methods that take one symbol at a time soon grow costly."""
    return p.depth is None and len(free_names(goal)) > 2 and is_algebraic(goal)


@guess(
    "sums of squares",
    INEQUALITIES,
    Cost.MEDIUM,
    suits=_has_many_symbols,
    example=("a, b, c in (0, oo)", "a/(b + c) + b/(c + a) + c/(a + b) >= 3/2"),
    source="Parrilo 2003; Peyrl and Parrilo 2008",
)
def by_squares(p: Proof, goal: Term) -> None:
    """Write the difference of the sides as a sum of squares, each times a product of hypotheses."""
    setting = _Setting(p, goal)
    problem, is_exact = setting.problem, all(map(is_algebraic, setting.atoms))
    require(not _fails_somewhere(problem))
    # Atoms such as x and exp(x) are taken as independent. That loses too much to be worth a high degree.
    for index, attempt in enumerate(islice(attempts(problem), None if is_exact else 1)):
        if index:
            p.require_depth(2)
        key = ("squares", str(problem), index)
        if key not in p.search.memo:
            p.search.memo[key] = identity(problem, attempt, p.search.spend)
        if p.search.memo[key] is not None:
            with suppress(Stuck), p.attempt():
                return setting.conclude(p, goal, p.search.memo[key])
    raise Stuck


class _Setting:
    """A goal and its hypotheses as polynomials, and the terms that these stand for."""

    def __init__(self, p: Proof, goal: Term) -> None:
        self.own = _cleared(p, gap(goal))
        facts = _hypotheses(p, goal, self.own.expansion)
        expansions = [self.own.expansion, *(cleared.expansion for cleared in facts.values())]
        radicands = _radicands(p, expansions)
        self._unit = generators_of(p, *expansions, *radicands.values())
        require(2 <= len(self._unit) <= _MAX_VARIABLES)
        self.atoms = [p.forms.term({(item,): Fraction(1)}) for item in self._unit.items()]
        self._ring = fmpq_mpoly_ctx.get(("t", len(self.atoms)), "degrevlex")
        self._inequalities: dict[Term, fmpq_mpoly] = {}
        self._equations: dict[Term, fmpq_mpoly] = {}
        self._unbounded: list[fmpq_mpoly] = []
        # Each generator is its atom, shifted and scaled so that the solver meets numbers near 1.
        self._generators: list[Term] = []
        self._atoms_in_generators: list[fmpq_mpoly] = []
        self._generators_in_atoms: list[fmpq_mpoly] = []
        for atom, generator in zip(self.atoms, self._ring.gens(), strict=True):
            self._add_generator(p, atom, generator)
        for fact, cleared in facts.items():
            polynomial = self._polynomial(cleared.expansion)
            scale = 1 / max(map(abs, polynomial.coeffs()))
            term = multiply(to_fraction(scale), cleared.reciprocal, gap(fact))
            if fact.op == "==":
                self._equations[term] = scale * polynomial
            elif scale * polynomial not in self._inequalities.values():
                self._inequalities[term] = scale * polynomial
        # The checker's algebra uses these by itself.
        implicit = [
            self._polynomial(poly.atom(atom)) - self._polynomial(radicand)
            for atom, radicand in radicands.items()
        ]
        self.problem = Problem(
            self._polynomial(self.own.expansion),
            list(self._inequalities.values()),
            [*self._equations.values(), *implicit],
            self._unbounded,
            goal.op == "<",
        )
        require(self.problem.goal.total_degree() <= _MAX_DEGREE)

    def _add_generator(self, p: Proof, atom: Term, t: fmpq_mpoly) -> None:
        span = p.evident.range(atom)
        low, high = _short_bound(span.low.value, -1), _short_bound(span.high.value, 1)
        origin, scale = Fraction(0), Fraction(1)
        if low is None or high is None:
            self._unbounded.append(t)
            if low is not None:
                origin = low
            elif high is not None:
                origin, scale = high, Fraction(-1)
        elif low < 0 < high:
            scale = max(-low, high)
        elif low < high:
            origin, scale = low, high - low
        x = to_fmpq(origin) + to_fmpq(scale) * t
        self._generators.append(multiply(1 / scale, difference(atom, number(origin))))
        self._atoms_in_generators.append(x)
        self._generators_in_atoms.append((t - to_fmpq(origin)) / to_fmpq(scale))
        weight = 1 / abs(scale)
        if low is not None:
            above = multiply(weight, difference(atom, number(low)))
            self._inequalities[above] = to_fmpq(weight) * (x - to_fmpq(low))
        if high is not None:
            below = multiply(weight, difference(number(high), atom))
            self._inequalities[below] = to_fmpq(weight) * (to_fmpq(high) - x)

    def _polynomial(self, expansion: Polynomial) -> fmpq_mpoly:
        return in_generators(expansion, self._unit).compose(*self._atoms_in_generators)

    def _term(self, polynomial: fmpq_mpoly) -> Term:
        return written(polynomial.compose(*self._generators_in_atoms), self.atoms)

    def conclude(self, p: Proof, goal: Term, found: Identity) -> None:
        inequalities, parts = list(self._inequalities), []
        for block, coefficient, root in found.squares:
            weights = [inequalities[index] for index in block.key]
            parts.append(multiply(to_fraction(coefficient), *weights, self._term(root) ** 2))
        for term, cofactor in zip(self._equations, found.cofactors, strict=False):
            parts.append(multiply(term, self._term(cofactor)))
        multiplier = written(found.multiplier, self._generators)
        form = multiply(self.own.factor, add(*parts)) / multiplier

        def finish(q: Proof) -> None:
            if q.evident.signs(multiplier) != {1}:
                return self._conclude_at_origin(q, goal, found.multiplier)
            conclude(q, goal, form)
            if size(form) <= _LONGEST_SHOWN:
                return q.say("The difference of the sides is ", form, ".")
            subject: list[str | Term] = ["The difference of the sides"]
            if multiplier is not ONE:
                subject = ["Multiplied by ", multiplier, ", the difference of the sides"]
            return q.say(*subject, f" is a sum of {len(found.squares)} squares with no negative weight.")

        if p.evident.signs(multiplier) == {1}:
            finish(p)
        else:
            split(p, positive(multiplier), finish)

    def _conclude_at_origin(self, p: Proof, goal: Term, multiplier: fmpq_mpoly) -> None:
        """Where a homogeneous multiplier is not positive, every generator is zero."""
        claim = positive(written(multiplier, self._generators))
        for t in self._generators:
            p.have(equation(t, 0), lambda q: q.step("sign", claim=claim), None)
        conclude(p, goal, multiply(self.own.factor, written(self.problem.goal, self._generators)))


def _cleared(p: Proof, term: Term) -> _Cleared:
    """Without denominators. One whose sign is not evident is cleared by an even power."""
    top, common = p.forms.fraction(term)
    outside, sign = [], 1
    for atom, exponent in common:
        signs = p.evident.signs(p.forms.term({((atom, exponent),): Fraction(1)}))
        if signs in ({1}, {-1}):
            outside.append((atom, exponent))
            sign *= min(signs)
        elif exponent < 0:
            outside.append((atom, 2 * math.floor(exponent / 2)))
    inverse = poly.raised(tuple(outside), -1)
    expansion = p.forms.times(top, {poly.merged(common, inverse): Fraction(sign)})
    require(0 < len(expansion) <= _MAX_TERMS and all(e > 0 for monomial in expansion for _, e in monomial))
    factor, reciprocal = (p.forms.term({part: Fraction(sign)}) for part in (tuple(outside), inverse))
    return _Cleared(expansion, factor, reciprocal)


def _hypotheses(p: Proof, goal: Term, own: Polynomial) -> dict[Term, _Cleared]:
    """Those with the fewest atoms that are foreign to the goal. A symbol's range has its plain bounds."""
    found = {}
    for fact in p.relevant(goal):
        if fact.op in ("<", "<=", "==") and not is_plain_bound(fact) and -1 not in p.evident.signs(gap(fact)):
            with suppress(Stuck):
                cleared = _cleared(p, gap(fact))
                require(poly.constant_value(cleared.expansion) is None)
                found[fact] = cleared
    atoms = set(atoms_of(own))
    kept: dict[Term, _Cleared] = {}
    for fact in sorted(found, key=lambda fact: len(set(atoms_of(found[fact].expansion)) - atoms)):
        wider = atoms | set(atoms_of(found[fact].expansion))
        if len(kept) < _MAX_HYPOTHESES and len(wider) <= _MAX_VARIABLES:
            atoms, kept[fact] = wider, found[fact]
    return kept


def _radicands(p: Proof, expansions: list[Polynomial]) -> dict[int, Polynomial]:
    """What stands under each root, where that is a polynomial."""
    groups = {atom: p.forms.groups[atom] for atom in atoms_of(*expansions) if p.forms.is_group(atom)}
    return {atom: q for atom, q in groups.items() if all(e > 0 for monomial in q for _, e in monomial)}


def _short_bound(end: Fraction | float, outwards: int) -> Fraction | None:
    if isinstance(end, float):
        return None
    return end if end.denominator < 10**9 else outwards * Fraction(math.ceil(outwards * end * 1000), 1000)


def _fails_somewhere(problem: Problem) -> bool:
    """As it may even if the goal holds, since the generators are taken as independent."""
    rng, values = random.Random(0), [fmpq(n, 20) for n in (0, 1, 5, 9, 14, 19, 20, 50, 900, -3, -20, -70)]
    generators = problem.goal.context().gens()
    choices = [[v for v in values if v >= 0 or t not in problem.inequalities] for t in generators]
    for _ in range(0 if problem.equations else _TRIALS):
        point = [rng.choice(own) for own in choices]
        if problem.goal(*point) < 0 and all(g(*point) >= 0 for g in problem.inequalities):
            return True
    return False
