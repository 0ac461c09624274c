"""A polynomial as a sum of squares, each times a given weight, from exact Gram matrices (Parrilo 2003)."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly

Spend = Callable[[int], None]
Remainder = Callable[[fmpq_mpoly], fmpq_mpoly]  # linear, and the same for what the equations make equal

_MAX_SOLVES = 7
_CLEARLY_INFEASIBLE = -1e-6
_MAX_OPERATIONS, _OPERATIONS_PER_WORK = 2 * 10**9, 10**5


class Block(NamedTuple):
    """It stands for the weight times any sum of squares of combinations of the basis."""

    key: tuple[int, ...]  # tells the caller which weight this is
    weight: fmpq_mpoly
    basis: list[fmpq_mpoly]


class Square(NamedTuple):
    block: Block
    coefficient: fmpq
    root: fmpq_mpoly


def squares_of(
    target: fmpq_mpoly, blocks: list[Block], remainder: Remainder, spend: Spend, is_strict: bool = False
) -> list[Square] | None:
    """With `is_strict` there are as many as can be, so that some have a single monomial for their root."""
    target = remainder(target)
    if target.is_zero():
        return None
    scale = max(map(abs, target.coeffs()))
    search = _Search(target / scale, remainder, spend, is_strict)
    squares = search.within(search.pruned(blocks))
    return squares and [square._replace(coefficient=square.coefficient * scale) for square in squares]


class _Search:
    def __init__(self, target: fmpq_mpoly, remainder: Remainder, spend: Spend, is_strict: bool) -> None:
        self.target, self.remainder, self.spend, self.is_strict = target, remainder, spend, is_strict
        self.solves = 0

    def _column(self, block: Block, i: int, j: int) -> dict[Hashable, fmpq]:
        """What one entry of the block's Gram matrix adds, with its mirror image."""
        product = block.weight * block.basis[i] * block.basis[j]
        return dict(self.remainder(product if i == j else 2 * product).terms())

    def pruned(self, blocks: list[Block]) -> list[Block]:
        """Without the basis elements whose squares hold a monomial that nothing could cancel."""
        self.spend(1 + sum(len(block.basis) ** 2 for block in blocks) // 100)
        uses: dict[Hashable, list[tuple[int, int, int, bool]]] = {}
        for k, block in enumerate(blocks):
            for j in range(len(block.basis)):
                for i in range(j + 1):
                    for monomial, value in self._column(block, i, j).items():
                        uses.setdefault(monomial, []).append((k, i, j, value > 0))
        wanted: dict[Hashable, fmpq] = dict(self.target.terms())
        dropped: set[tuple[int, int]] = set()
        count = -1
        while count < len(dropped):
            count = len(dropped)
            for monomial in [*wanted, *uses]:
                live = [
                    use for use in uses.get(monomial, ()) if {use[:2], (use[0], use[2])}.isdisjoint(dropped)
                ]
                signs = {is_positive for *_, is_positive in live}
                if len(signs) == 2 or any(i != j for _, i, j, _ in live):
                    continue
                if monomial not in wanted:
                    dropped.update(use[:2] for use in live)
                elif signs != {wanted[monomial] > 0}:
                    return []
        return [
            block._replace(basis=[b for i, b in enumerate(block.basis) if (k, i) not in dropped])
            for k, block in enumerate(blocks)
        ]

    def within(self, blocks: list[Block]) -> list[Square] | None:
        blocks = [block for block in blocks if block.basis]
        sizes = [len(block.basis) for block in blocks]
        if not blocks or self.solves == _MAX_SOLVES or operations(sizes) > _MAX_OPERATIONS:
            return None
        self.spend(20 + operations(sizes) // _OPERATIONS_PER_WORK)
        from symbolic.prover import semidefinite  # NumPy and the solver are slow to import

        columns = [self._column(b, i, j) for b in blocks for i, j in semidefinite.entries(len(b.basis))]
        system = semidefinite.System(sizes, columns, dict(self.target.terms()))
        if not system.is_consistent:
            return None
        self.solves += 1
        estimate = system.estimate()
        if estimate is None or estimate.least_eigenvalue < _CLEARLY_INFEASIBLE:
            return None
        for matrices in system.roundings(estimate):
            squares: list[Square] = []
            for block, matrix in zip(blocks, matrices, strict=True):
                if (rows := semidefinite.completed_squares(matrix)) is None:
                    break
                squares += [Square(block, weight, _combined(row, block.basis)) for weight, row in rows]
            else:
                if not self.is_strict or len(squares) == sum(sizes):
                    return squares
        for spans in semidefinite.faces(estimate):
            if found := self.within(list(map(_restricted, blocks, spans))):
                return found
        return None


def operations(sizes: Sequence[int]) -> int:
    """About how many one step of the solver takes: it factors a dense matrix for each block's entries."""
    counts = [size * (size + 1) // 2 for size in sizes]
    return sum(count**3 for count in counts) + 3000 * sum(counts)


def _restricted(block: Block, span: list[list[fmpq]]) -> Block:
    """In echelon form, so that a basis element that lies in the span stays one."""
    rows = fmpq_mat(span).rref()[0].tolist() if span else []
    basis = [_combined(row, block.basis) for row in rows]
    return block._replace(basis=[b / max(map(abs, b.coeffs())) for b in basis])


def _combined(row: Sequence[fmpq], basis: Sequence[fmpq_mpoly]) -> fmpq_mpoly:
    return sum((c * b for c, b in zip(row, basis, strict=True) if c), 0 * basis[0])
