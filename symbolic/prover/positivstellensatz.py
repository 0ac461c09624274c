"""Identities that show a polynomial not to be negative where others are not, and yet others are zero.

    multiplier * goal = sum of (square * product of inequalities) + sum of (cofactor * equation)

They are sought by rising degree (Schmüdgen 1991), and with the multipliers of Pólya (1928) and Reznick
(1995) where a variable is unbounded.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement
from typing import NamedTuple

from flint import fmpq_mpoly

from symbolic.prover.gram import Block, Spend, Square, squares_of

_EXTRA_DEGREES = 4
_MAX_BLOCKS, _MAX_BASIS, _MAX_ENTRIES = 150, 130, 6000


class Problem(NamedTuple):
    goal: fmpq_mpoly
    inequalities: list[fmpq_mpoly]
    equations: list[fmpq_mpoly]
    unbounded: list[fmpq_mpoly]  # those of the generators
    is_strict: bool


class Attempt(NamedTuple):
    """The shape of an identity."""

    multiplier: fmpq_mpoly  # a sum of monomials, none of which is negative
    degree: int
    is_homogeneous: bool
    most_factors: int  # in one product of inequalities


class Identity(NamedTuple):
    multiplier: fmpq_mpoly
    squares: list[Square]  # the key of a block lists the inequalities that its weight is the product of
    cofactors: list[fmpq_mpoly]


def attempts(problem: Problem) -> Iterator[Attempt]:
    """The smallest first."""
    goal, generators = problem.goal, problem.goal.context().gens()
    one, degree = goal.context().constant(1), _degree(goal)
    # A form is most often not negative on the whole of a cone, whatever else is known.
    is_form = _is_form(goal) and degree > 0
    has_only_forms = is_form and all(map(_is_form, [*problem.inequalities, *problem.equations]))
    for extra in range(_EXTRA_DEGREES + 1):
        for is_homogeneous in [True] if has_only_forms else [True, False] if is_form else [False]:
            growing = generators if is_homogeneous else problem.unbounded
            base = 0 * one if is_homogeneous else one
            multipliers = [] if extra and is_homogeneous else [one]
            if extra and growing and all(x in problem.inequalities for x in growing):
                multipliers.append(sum(growing, base) ** extra)
            elif extra and growing and extra % 2 == 0:
                multipliers.append(sum((x**2 for x in growing), base) ** (extra // 2))
            for multiplier in multipliers:
                for most_factors in (degree + extra, 2, 1):
                    attempt = Attempt(multiplier, degree + extra, is_homogeneous, most_factors)
                    if _is_affordable(problem, attempt):
                        yield attempt
                        break


def identity(problem: Problem, attempt: Attempt, spend: Spend) -> Identity | None:
    def remainder(polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return _divided(polynomial, problem.equations)[1] if problem.equations else polynomial

    target = attempt.multiplier * problem.goal
    squares = squares_of(target, list(_blocks(problem, attempt)), remainder, spend, problem.is_strict)
    if squares is None:
        return None
    for block, coefficient, root in squares:
        target -= coefficient * block.weight * root**2
    return Identity(attempt.multiplier, squares, _divided(target, problem.equations)[0])


def _degree(polynomial: fmpq_mpoly) -> int:
    return max(0, int(polynomial.total_degree()))


def _is_form(polynomial: fmpq_mpoly) -> bool:
    return len({sum(powers) for powers in polynomial.monoms()}) == 1


def _divided(polynomial: fmpq_mpoly, divisors: Sequence[fmpq_mpoly]) -> tuple[list[fmpq_mpoly], fmpq_mpoly]:
    """The quotients and the remainder. Twice round, since one division may make room for another."""
    quotients = [0 * polynomial for _ in divisors]
    for index in [*range(len(divisors))] * min(len(divisors), 2):
        quotient, polynomial = divmod(polynomial, divisors[index])
        quotients[index] += quotient
    return quotients, polynomial


def _products(problem: Problem, attempt: Attempt) -> Iterator[tuple[tuple[int, ...], int]]:
    """Each choice of inequalities, with the degree that it leaves for the roots of the squares."""
    degrees = {
        index: _degree(inequality)
        for index, inequality in enumerate(problem.inequalities)
        if not attempt.is_homogeneous or _is_form(inequality)
    }
    for count in range(min(attempt.most_factors, len(degrees)) + 1):
        for chosen in combinations(degrees, count):
            left = attempt.degree - sum(degrees[index] for index in chosen)
            if left >= 0 and not (attempt.is_homogeneous and left % 2):
                yield chosen, left // 2
    if attempt.most_factors == 1 and attempt.degree >= 2 and not attempt.is_homogeneous:
        # The two bounds of a variable go together.
        for first, second in combinations(degrees, 2):
            if (problem.inequalities[first] + problem.inequalities[second]).is_constant():
                yield (first, second), max(0, attempt.degree - 2 * degrees[first]) // 2


def _is_affordable(problem: Problem, attempt: Attempt) -> bool:
    free = problem.goal.context().nvars() - attempt.is_homogeneous
    count = len(problem.inequalities)
    if sum(math.comb(count, k) for k in range(attempt.most_factors + 1)) > 20 * _MAX_BLOCKS:
        return False
    sizes = [math.comb(free + degree, free) for _, degree in _products(problem, attempt)]
    entries = sum(size * (size + 1) // 2 for size in sizes)
    return 0 < len(sizes) <= _MAX_BLOCKS and max(sizes) <= _MAX_BASIS and entries <= _MAX_ENTRIES


def _blocks(problem: Problem, attempt: Attempt) -> Iterator[Block]:
    context = problem.goal.context()
    one = context.constant(1)
    parity_class = _SignSymmetries([problem.goal, *problem.inequalities, *problem.equations]).parity_class
    for chosen, degree in _products(problem, attempt):
        weight = math.prod((problem.inequalities[index] for index in chosen), start=one)
        classes: dict[int, list[fmpq_mpoly]] = {}
        for own_degree in [degree] if attempt.is_homogeneous else range(degree, -1, -1):
            for factors in combinations_with_replacement(context.gens(), own_degree):
                monomial = math.prod(factors, start=one)
                if _divided(monomial, problem.equations)[1] == monomial:
                    classes.setdefault(parity_class(monomial.monoms()[0]), []).append(monomial)
        yield from (Block(chosen, weight, basis) for basis in classes.values())


class _SignSymmetries:
    """Monomials that a change of signs treats differently need not share a square (Löfberg 2009)."""

    def __init__(self, polynomials: Sequence[fmpq_mpoly]) -> None:
        self._span: list[int] = []  # of the parities that occur, as sets of bits
        for polynomial in polynomials:
            for powers in polynomial.monoms():
                if rest := self.parity_class(powers):
                    self._span.append(rest)

    def parity_class(self, powers: Sequence[int]) -> int:
        bits = sum(int(power) % 2 << axis for axis, power in enumerate(powers))
        for vector in self._span:
            bits = min(bits, bits ^ vector)
        return bits
