"""Large matrices, kept as the sum of their cells' until they are wanted between two others."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse


@dataclass(frozen=True)
class Unsummed:
    """The matrix `gather @ rows`. Each row of each cell's matrix is one of `rows`, so nothing needs sorting."""

    gather: Sparse
    rows: Sparse

    @classmethod
    def of_cells(cls, parts: Iterable[tuple[Array, Array, Array]], shape: tuple[int, int]) -> "Unsummed":
        """Each part is a batch's rows (row, cell), its columns (column, cell) and its matrices (row, column, cell)."""
        parts = list(parts)
        total = sum(local.size for _, _, local in parts)
        index = np.int32 if total < 2**31 else np.int64
        entries, columns, done = np.empty(total), np.empty(total, index), 0
        for _, own, local in parts:
            by_cell, span = local.transpose(2, 0, 1), slice(done, done := done + local.size)
            entries[span].reshape(by_cell.shape)[:], columns[span].reshape(by_cell.shape)[:] = by_cell, own.T[:, None]
        targets = np.concatenate([np.zeros(0, index), *(own.T.ravel() for own, _, _ in parts)], dtype=index)
        bounds = np.concatenate([[0], *(np.full(rows.size, len(own)) for rows, own, _ in parts)]).cumsum(dtype=index)
        count = len(targets)
        gather = sparse.csc_array((np.ones(count), targets, np.arange(count + 1, dtype=index)), (shape[0], count))
        return cls(gather.tocsr(), sparse.csr_array((entries, columns, bounds), (count, shape[1])))

    def between(self, left: Sparse | None = None, right: Sparse | None = None) -> Sparse:
        return between(self.gather if left is None else left @ self.gather, self.rows, right)


def between(left: Sparse | None, matrix: Sparse, right: Sparse | None) -> Sparse:
    """left @ matrix @ right. A right side that only renumbers the columns costs no product."""
    if right is None:
        return matrix if left is None else left @ matrix
    if left is None or not ((np.diff(right.indptr) == 1).all() and (right.data == 1).all()):
        return between(left, matrix, None) @ right
    columns = right.indices.astype(matrix.indices.dtype)[matrix.indices]
    return left @ sparse.csr_array((matrix.data, columns, matrix.indptr), (matrix.shape[0], right.shape[1]))
