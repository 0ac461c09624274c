"""Polynomials as sums of squares. Floats may guess a Gram matrix, but the squares are exact."""

from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from itertools import combinations, product
from operator import add

from symbolic.prover.simplex import combination

Powers = tuple[int, ...]
Dense = dict[Powers, Fraction]
Squares = list[tuple[Fraction, Dense]]  # positive weights, and what is squared

_MAX_BASIS, _ITERATIONS = 28, 400
_RATIOS = [sign * Fraction(ratio) for ratio in ("1", "2", "1/2") for sign in (-1, 1)]


def squares_of(polynomial: Dense, spend: Callable[[], None]) -> Squares | None:
    basis = _basis(polynomial)
    if not 0 < len(basis) <= _MAX_BASIS or not polynomial.keys() <= _products(basis).keys():
        return None
    return _of_binomials(polynomial, basis, spend) or _of_gram_matrix(polynomial, basis, spend)


def _times(first: Powers, second: Powers) -> Powers:
    return tuple(map(add, first, second))


def _products(basis: list[Powers]) -> dict[Powers, list[tuple[int, int]]]:
    places: dict[Powers, list[tuple[int, int]]] = {}
    for (i, first), (j, second) in product(enumerate(basis), repeat=2):
        places.setdefault(_times(first, second), []).append((i, j))
    return places


def _basis(polynomial: Dense) -> list[Powers]:
    """The monomials that a square can hold: the square of each must occur, or be cancelled."""
    degrees, total = (
        [max(column) // 2 for column in zip(*polynomial, strict=True)],
        max(map(sum, polynomial)) // 2,
    )
    if len(degrees) > 8 or sum(degrees) > 16:
        return []
    basis = [powers for powers in product(*(range(d + 1) for d in degrees)) if sum(powers) <= total]
    while len(basis) <= 20 * _MAX_BASIS:
        places = _products(basis)
        kept = [m for m in basis if _times(m, m) in polynomial or len(places[_times(m, m)]) > 1]
        if kept == basis:
            break
        basis = kept
    return basis


def _of_binomials(polynomial: Dense, basis: list[Powers], spend: Callable[[], None]) -> Squares | None:
    """Squares of two terms are found exactly, and so also where the polynomial has zeros."""
    roots = [{m: Fraction(1)} for m in basis]
    roots += [
        {m: Fraction(1), n: ratio}
        for ratio in _RATIOS[: 6 if len(basis) < 12 else 2]
        for m, n in combinations(basis, 2)
    ]
    columns: list[dict[Hashable, Fraction]] = [
        {"whole": Fraction(1)} | {m: -c for m, c in polynomial.items()}
    ]
    for root in roots:
        columns.append(
            {_times(m, n): c * d * (1 + (m != n)) for (m, c), (n, d) in product(root.items(), repeat=2)}
        )
    weights = combination(columns, "whole", spend)
    return [(weight, roots[index - 1]) for index, weight in weights.items() if index] if weights else None


def _of_gram_matrix(polynomial: Dense, basis: list[Powers], spend: Callable[[], None]) -> Squares | None:
    places = _products(basis)
    for guess in _guesses(polynomial, places, len(basis), spend):
        for denominator in (2, 12, 10**3, 10**7):
            matrix = [[Fraction(round(entry * denominator), denominator) for entry in row] for row in guess]
            for monomial, entries in places.items():
                error = polynomial.get(monomial, 0) - sum(matrix[i][j] for i, j in entries)
                for i, j in entries:
                    matrix[i][j] += Fraction(error) / len(entries)
            if (squares := _decomposed(matrix, basis)) is not None:
                return squares
    return None


def _guesses(
    polynomial: Dense, places: dict[Powers, list[tuple[int, int]]], size: int, spend: Callable[[], None]
) -> Iterator[list[list[float]]]:
    """Douglas-Rachford iteration between the matrices that fit and those that are positive definite."""
    import numpy as np

    index = np.zeros((size, size), dtype=int)
    for k, entries in enumerate(places.values()):
        index[tuple(zip(*entries, strict=True))] = k
    scale = max(map(abs, polynomial.values()))
    wanted = np.array([float(polynomial.get(monomial, 0) / scale) for monomial in places])
    counts = np.bincount(index.ravel())
    for floor in (1e-2, 1e-4, 0):
        spend()
        current = np.zeros((size, size))
        for _ in range(_ITERATIONS):
            fitting = current + ((wanted - np.bincount(index.ravel(), current.ravel())) / counts)[index]
            values, vectors = np.linalg.eigh(2 * fitting - current)
            current += (vectors * np.maximum(values, floor)) @ vectors.T - fitting
        if np.linalg.eigvalsh(fitting)[0] > -1e-6 and 1e-100 < scale < 1e100:
            yield ((fitting + fitting.T) / 2 * float(scale)).tolist()


def _decomposed(matrix: list[list[Fraction]], basis: list[Powers]) -> Squares | None:
    """By completing one square after another, if the matrix is positive semidefinite."""
    squares: Squares = []
    for k, row in enumerate(matrix):
        if row[k] < 0 or (row[k] == 0 and any(row[k:])):
            return None
        if row[k]:
            squares.append((row[k], {basis[j]: row[j] / row[k] for j in range(k, len(basis)) if row[j]}))
            for i in range(k + 1, len(basis)):
                matrix[i] = [
                    entry - row[i] / row[k] * above for entry, above in zip(matrix[i], row, strict=True)
                ]
    return squares
