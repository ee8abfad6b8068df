"""Elimination by dense fronts, for grids in three dimensions.

There nearly all the work lies in a few large blocks, which BLAS does several times faster than SuperLU's columns.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import get_lapack_funcs

from padfilm.arrays import Array, Sparse
from padfilm.solver.banded import Inverse
from padfilm.solver.ordering import Dissection


@dataclass(frozen=True)
class _Front:
    """The unknowns that are eliminated together, and the later ones that they touch."""

    own: slice
    border: Array
    root: Array  # the inverse of their Cholesky factor
    coupling: Array  # root @ the block between own and border


def definite_inverse(matrix: Sparse, dissection: Dissection) -> Inverse:
    """Of a symmetric, positive definite matrix."""
    order = dissection.order
    matrix = sparse.csr_array(matrix[order][:, order])
    potrf, trtri = get_lapack_funcs(("potrf", "trtri"), dtype=matrix.dtype)
    waiting: dict[int, list[tuple[Array, Array]]] = {}  # what each front inherits
    fronts, place = [], np.zeros(len(order), dtype=np.intp)
    for number, (start, stop) in enumerate(pairwise(dissection.starts)):
        count, inherited = stop - start, waiting.pop(number, [])
        span = slice(matrix.indptr[start], matrix.indptr[stop])
        rows, columns = np.repeat(np.arange(count), np.diff(matrix.indptr[start : stop + 1])), matrix.indices[span]
        touched = np.concatenate([columns, *(nodes for nodes, _ in inherited)])
        border = np.flatnonzero(np.bincount(touched[touched >= stop] - stop)) + stop
        place[start:stop], place[border] = np.arange(count), count + np.arange(len(border))

        block, later = np.zeros((count + len(border),) * 2, dtype=matrix.dtype), columns >= start
        block[rows[later], place[columns[later]]] = matrix.data[span][later]
        for nodes, update in inherited:
            _extend_add(block, place[nodes], update)
        factor, failed = potrf(block[:count, :count].T, lower=True)
        if failed:
            raise np.linalg.LinAlgError
        root = trtri(factor, lower=True, overwrite_c=True)[0]
        coupling = root @ block[:count, count:]
        fronts.append(_Front(slice(start, stop), border, root, coupling))
        if len(border):
            update = coupling.T @ coupling
            parent = int(np.searchsorted(dissection.starts, border[0], side="right")) - 1
            waiting.setdefault(parent, []).append((border, np.subtract(block[count:, count:], update, out=update)))

    def inverse(load: Array) -> Array:
        x, solution = load[order], np.empty_like(load)
        for front in fronts:
            x[front.own] = front.root @ x[front.own]
            x[front.border] -= front.coupling.T @ x[front.own]
        for front in reversed(fronts):
            x[front.own] = front.root.T @ (x[front.own] - front.coupling @ x[front.border])
        solution[order] = x
        return solution

    return inverse


def _extend_add(block: Array, places: Array, update: Array) -> None:
    """Add the upper triangle of an update. Its places come in a few long runs, which slices copy quickly."""
    cuts = [0, *(np.flatnonzero(np.diff(places) != 1) + 1), len(places)]
    runs = [(slice(low, high), slice(places[low], places[high - 1] + 1)) for low, high in pairwise(cuts)]
    for number, (rows, to_rows) in enumerate(runs):
        if len(runs) > 40:
            block[to_rows, places[rows.start :]] += update[rows, rows.start :]
            continue
        for columns, to_columns in runs[number:]:
            block[to_rows, to_columns] += update[rows, columns]
