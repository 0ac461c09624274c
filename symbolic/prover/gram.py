"""Polynomials as sums of squares. Floats may guess a Gram matrix, but the squares are exact."""

from collections.abc import Callable, Collection, Hashable, Iterator
from fractions import Fraction
from itertools import combinations, product
from operator import add

from flint import fmpq, fmpq_mpoly

from symbolic.numerics.reals import to_fmpq, to_fraction
from symbolic.prover.simplex import combination

Powers = tuple[int, ...]
Squares = list[tuple[Fraction, fmpq_mpoly]]  # positive weights, and what is squared
Spend = Callable[[int], None]

_MAX_BASIS, _ITERATIONS = 28, 400
_RATIOS = [sign * fmpq(ratio) for ratio in ("1", "2", "1/2") for sign in (-1, 1)]


def squares_of(polynomial: fmpq_mpoly, spend: Spend) -> Squares | None:
    basis = _basis(_coefficients(polynomial).keys())
    if not 0 < len(basis) <= _MAX_BASIS or not _coefficients(polynomial).keys() <= _products(basis).keys():
        return None
    return _of_binomials(polynomial, basis, spend) or _of_gram_matrix(polynomial, basis, spend)


def _coefficients(polynomial: fmpq_mpoly) -> dict[Powers, Fraction]:
    return {tuple(map(int, powers)): to_fraction(value) for powers, value in polynomial.terms()}


def _times(first: Powers, second: Powers) -> Powers:
    return tuple(map(add, first, second))


def _products(basis: list[Powers]) -> dict[Powers, list[tuple[int, int]]]:
    places: dict[Powers, list[tuple[int, int]]] = {}
    for (i, first), (j, second) in product(enumerate(basis), repeat=2):
        places.setdefault(_times(first, second), []).append((i, j))
    return places


def _basis(monomials: Collection[Powers]) -> list[Powers]:
    """The monomials that a square can hold: the square of each must occur, or be cancelled."""
    degrees = [max(column) // 2 for column in zip(*monomials, strict=True)]
    total = max(map(sum, monomials), default=0) // 2
    if len(degrees) > 8 or sum(degrees) > 16:
        return []
    basis = [powers for powers in product(*(range(d + 1) for d in degrees)) if sum(powers) <= total]
    while len(basis) <= 20 * _MAX_BASIS:
        places = _products(basis)
        kept = [m for m in basis if _times(m, m) in monomials or len(places[_times(m, m)]) > 1]
        if kept == basis:
            break
        basis = kept
    return basis


def _of_binomials(polynomial: fmpq_mpoly, basis: list[Powers], spend: Spend) -> Squares | None:
    """Squares of two terms are found exactly, and so also where the polynomial has zeros."""
    monomials = [polynomial.context().term(1, powers) for powers in basis]
    ratios = _RATIOS if len(basis) < 12 else _RATIOS[:2]
    roots = monomials + [m + ratio * n for ratio in ratios for m, n in combinations(monomials, 2)]
    columns: list[dict[Hashable, Fraction]] = [dict(_coefficients(-polynomial).items())]
    columns[0]["whole"] = Fraction(1)
    columns += [dict(_coefficients(root**2).items()) for root in roots]
    weights = combination(columns, "whole", spend)
    return [(weight, roots[index - 1]) for index, weight in weights.items() if index] if weights else None


def _of_gram_matrix(polynomial: fmpq_mpoly, basis: list[Powers], spend: Spend) -> Squares | None:
    places, wanted = _products(basis), _coefficients(polynomial)
    monomials = [polynomial.context().term(1, powers) for powers in basis]
    for guess in _guesses(wanted, places, len(basis), spend):
        for denominator in (2, 12, 10**3, 10**7):
            matrix = [[Fraction(round(entry * denominator), denominator) for entry in row] for row in guess]
            for monomial, entries in places.items():
                error = wanted.get(monomial, 0) - sum(matrix[i][j] for i, j in entries)
                for i, j in entries:
                    matrix[i][j] += Fraction(error) / len(entries)
            if (squares := _decomposed(matrix, monomials)) is not None:
                return squares
    return None


def _guesses(
    coefficients: dict[Powers, Fraction], places: dict[Powers, list[tuple[int, int]]], size: int, spend: Spend
) -> Iterator[list[list[float]]]:
    """Douglas-Rachford iteration between the matrices that fit and those that are positive definite."""
    import numpy as np

    index = np.zeros((size, size), dtype=int)
    for k, entries in enumerate(places.values()):
        index[tuple(zip(*entries, strict=True))] = k
    scale = max(map(abs, coefficients.values()))
    wanted = np.array([float(coefficients.get(monomial, 0) / scale) for monomial in places])
    counts = np.bincount(index.ravel())
    for floor in (1e-2, 1e-4, 0):
        spend(size)
        current = np.zeros((size, size))
        for _ in range(_ITERATIONS):
            fitting = current + ((wanted - np.bincount(index.ravel(), current.ravel())) / counts)[index]
            values, vectors = np.linalg.eigh(2 * fitting - current)
            current += (vectors * np.maximum(values, floor)) @ vectors.T - fitting
        if np.linalg.eigvalsh(fitting)[0] > -1e-6 and 1e-100 < scale < 1e100:
            yield ((fitting + fitting.T) / 2 * float(scale)).tolist()


def _decomposed(matrix: list[list[Fraction]], basis: list[fmpq_mpoly]) -> Squares | None:
    """By completing one square after another, if the matrix is positive semidefinite."""
    squares: Squares = []
    for k, row in enumerate(matrix):
        if row[k] < 0 or (row[k] == 0 and any(row[k:])):
            return None
        if row[k]:
            rest = (to_fmpq(row[j] / row[k]) * basis[j] for j in range(k + 1, len(basis)))
            squares.append((row[k], sum(rest, basis[k])))
            for i in range(k + 1, len(basis)):
                matrix[i] = [
                    entry - row[i] / row[k] * above for entry, above in zip(matrix[i], row, strict=True)
                ]
    return squares
