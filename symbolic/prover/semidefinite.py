"""Positive semidefinite matrices with rational entries that satisfy linear equations.

Clarabel finds the matrices whose least eigenvalue is largest. If that is positive, rounding keeps them
definite (Peyrl and Parrilo 2008). If it is zero, every solution has the same kernel, which is recognised
in rationals and taken out before the next try: facial reduction (Borwein and Wolkowicz 1981).
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from math import sqrt
from types import SimpleNamespace
from typing import NamedTuple, TypeVar

import clarabel
import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat
from numpy.typing import NDArray

from symbolic.numerics.reals import simplest_between, to_fmpq

Floats = NDArray[np.float64]
Column = Mapping[Hashable, fmpq]
Matrix = list[list[fmpq]]
Entry = TypeVar("Entry")

_TOLERANCE = 1e-12  # asked of the solver, which mostly stops a little short of it
_DENOMINATORS = (1, 2, 12, 240, 10**4, 10**6, 10**9, 10**12)


class Estimate(NamedTuple):
    least_eigenvalue: float
    matrices: list[Floats]


def entries(size: int) -> Iterator[tuple[int, int]]:
    """The upper triangle, column by column."""
    return ((i, j) for j in range(size) for i in range(j + 1))


class System:
    """The entries of some symmetric matrices, each times its column, are to add up to the target."""

    def __init__(self, sizes: Sequence[int], columns: Sequence[Column], target: Column) -> None:
        self.sizes, self._starts = sizes, [0, *accumulate(n * (n + 1) // 2 for n in sizes)]
        rows: dict[Hashable, int] = {}
        cells = [
            (rows.setdefault(key, len(rows)), index, value)
            for index, column in enumerate([*columns, target])
            for key, value in column.items()
        ]
        exact, self._floats = fmpq_mat(len(rows), len(columns) + 1), np.zeros((len(rows), len(columns) + 1))
        for row, index, value in cells:
            exact[row, index], self._floats[row, index] = value, float(value)
        self._echelon, rank = exact.rref()
        self._pivots: list[int] = []
        for row in range(rank):
            start = self._pivots[-1] + 1 if row else 0
            self._pivots.append(next(k for k in range(start, len(columns) + 1) if self._echelon[row, k]))
        self.is_consistent = len(columns) not in self._pivots

    def estimate(self) -> Estimate | None:
        """The solver is given the dual problem, which has an unknown for each equation and so is smaller."""
        diagonal = np.array([i == j for size in self.sizes for i, j in entries(size)])
        scales = np.where(diagonal, 1, sqrt(2))  # of the solver's packed triangles
        equations = self._floats / abs(self._floats).max(axis=1, keepdims=True)
        moments, count = (equations[:, :-1] / scales).T, len(equations)
        # The last unknown is a slack, which caps the least eigenvalue at 1.
        constraints = np.zeros((len(moments) + 2, count + 1))
        constraints[0] = [*moments[diagonal].sum(axis=0), 1]
        constraints[1, -1], constraints[2:, :-1] = -1, -moments
        cones = [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(1)]
        cones += [clarabel.PSDTriangleConeT(size) for size in self.sizes]
        solver = clarabel.DefaultSolver(
            _sparse(np.zeros((count + 1, count + 1))),
            [*equations[:, -1], 1.0],
            _sparse(constraints),
            [1.0] + [0.0] * (len(constraints) - 1),
            cones,
            _settings(),
        )
        try:
            dual = np.array(solver.solve().z)
        except BaseException as error:
            if type(error).__name__ != "PanicException":  # how Rust reports a failed factorisation
                raise
            return None
        if not np.isfinite(dual).all():
            return None
        least = -dual[0]
        values = dual[2:] / scales + least * diagonal
        return Estimate(least, [np.array(matrix) for matrix in self._unpacked(values.tolist())])

    def roundings(self, estimate: Estimate) -> Iterator[list[Matrix]]:
        """Exact solutions of the equations near the estimate, the simplest first."""
        values = [matrix[i, j] for matrix in estimate.matrices for i, j in entries(len(matrix))]
        for denominator in _DENOMINATORS:
            exact = [fmpq(round(value * denominator), denominator) for value in values]
            errors = self._echelon * fmpq_mat(len(exact) + 1, 1, [*exact, -1])
            for row, pivot in enumerate(self._pivots):
                exact[pivot] -= errors[row, 0]
            yield self._unpacked(exact)

    def _unpacked(self, values: Sequence[Entry]) -> list[list[list[Entry]]]:
        return [
            [[values[start + _place(i, j)] for j in range(size)] for i in range(size)]
            for size, start in zip(self.sizes, self._starts, strict=False)
        ]


def _place(i: int, j: int) -> int:
    return max(i, j) * (max(i, j) + 1) // 2 + min(i, j)


def _sparse(matrix: Floats) -> SimpleNamespace:
    """By compressed columns. SciPy's own class takes longer to import than most problems take to solve."""
    columns, rows = np.nonzero(matrix.T)
    return SimpleNamespace(
        shape=matrix.shape,
        data=matrix[rows, columns].tolist(),
        indices=rows.tolist(),
        indptr=np.searchsorted(columns, range(matrix.shape[1] + 1)).tolist(),
        has_canonical_format=True,
    )


def _settings() -> object:
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.max_iter = False, 1, 50
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = _TOLERANCE
    settings.chordal_decomposition_enable = False
    settings.direct_solve_method = "faer"
    return settings


def completed_squares(matrix: Matrix) -> list[tuple[fmpq, list[fmpq]]] | None:
    """Positive weights and rows whose squares add up to the matrix, if it is positive semidefinite."""
    squares, rest = [], list(matrix)
    for k in range(len(rest)):
        row = rest[k]
        if row[k] < 0 or (row[k] == 0 and any(row)):
            return None
        if row[k]:
            unit = [entry / row[k] for entry in row]
            squares.append((row[k], unit))
            for i in range(k + 1, len(rest)):
                rest[i] = [entry - row[i] * above for entry, above in zip(rest[i], unit, strict=True)]
    return squares


def faces(estimate: Estimate) -> Iterator[list[Matrix]]:
    """Guesses at smaller ranges of the matrices, each as rational rows that span it."""
    spectra = [np.linalg.eigh(matrix) for matrix in estimate.matrices]
    for threshold in _gaps(np.concatenate([values for values, _ in spectra]), estimate.least_eigenvalue):
        kernels = [vectors[:, values < threshold].T for values, vectors in spectra]
        for tolerance in (1e-5, 3e-4, 4e-3):
            spans = [_complement(kernel, tolerance) for kernel in kernels]
            if all(span is not None for span in spans):
                yield [span or [] for span in spans]
                break
        else:
            yield [_complement(kernel, 1e-5) or _integer_relations(kernel) for kernel in kernels]


def _gaps(eigenvalues: Floats, least: float) -> list[float]:
    """Places that may part the eigenvalues that are zero from the others, the widest gap first."""
    values = np.sort(np.maximum(eigenvalues, max(abs(least), _TOLERANCE)))
    gaps = [(high / low, sqrt(low * high)) for low, high in pairwise(values) if low < 1e-3 and high > 8 * low]
    return [place for _, place in sorted(gaps, reverse=True)[:3]]


def _complement(kernel: Floats, tolerance: float) -> Matrix | None:
    """The rows orthogonal to the kernel, if its reduced echelon form is near to simple fractions."""
    echelon, pivots = kernel.copy(), []
    for k in range(len(echelon)):
        row, column = divmod(int(abs(echelon[k:]).round(3).argmax()), kernel.shape[1])
        echelon[[k, k + row]] = echelon[[k + row, k]]
        unit = echelon[k] / echelon[k, column]
        echelon -= np.outer(echelon[:, column], unit)
        echelon[k] = unit
        pivots.append(column)
    size, span = kernel.shape[1], []
    for free in (column for column in range(size) if column not in pivots):
        vector = [fmpq(int(column == free)) for column in range(size)]
        for pivot, value in zip(pivots, echelon[:, free].tolist(), strict=True):
            near = simplest_between(Fraction(value - tolerance), Fraction(value + tolerance))
            if near.denominator**2 * tolerance > 0.2:  # any number is as near to such a fraction
                return None
            vector[pivot] = -to_fmpq(near)
        span.append(vector)
    return span


def _integer_relations(kernel: Floats) -> Matrix:
    """Short whole rows orthogonal to a kernel that is irrational, by lattice reduction."""
    size = kernel.shape[1]
    lattice = np.hstack([np.eye(size), (kernel.T * 10**6).round()]).astype(int)
    rows = [list(map(int, row)) for row in fmpz_mat(lattice.tolist()).lll().tolist()]
    shortest = min(max(map(abs, row)) for row in rows)
    return [list(map(fmpq, row[:size])) for row in rows if max(map(abs, row)) <= min(4 * shortest, 60)]
