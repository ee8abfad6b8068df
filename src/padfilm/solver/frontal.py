"""Elimination by dense fronts, for grids in three dimensions.

There nearly all the work lies in a few large blocks, which BLAS does several times faster than SuperLU's columns.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import get_lapack_funcs

from padfilm.arrays import Array, Sparse
from padfilm.solver.banded import Inverse


class _Front(NamedTuple):
    """Unknowns that are eliminated together, and the later ones that they touch.

    Going down, own ← down @ own and border −= lower @ own. Coming up, own ← up @ (own − upper @ border).
    """

    own: slice
    border: Array
    down: Array
    lower: Array
    upper: Array
    up: Array | None


def frontal_inverse(matrix: Sparse, starts: Array, definite: bool = False) -> Inverse:
    """Of a matrix whose unknowns are in their order of elimination, with a front from each of `starts` to the next."""
    sides = (matrix,) if definite else (matrix, matrix.tocsc())
    waiting: dict[int, list[tuple[Array, Array]]] = {}  # what each front inherits
    fronts, room, place = [], np.zeros(0), np.zeros(matrix.shape[0], dtype=np.intp)
    for number, (start, stop) in enumerate(pairwise(starts.tolist())):
        count, inherited = stop - start, waiting.pop(number, [])
        entries = [_entries(each, start, stop) for each in sides]
        touched = np.concatenate([*(columns for _, columns, _ in entries), *(nodes for nodes, _ in inherited)])
        touched = np.sort(touched[touched >= stop])
        border = touched[np.diff(touched, prepend=-1) > 0]
        place[start:stop], place[border] = np.arange(count), count + np.arange(len(border))

        size = count + len(border)
        if size**2 > len(room):  # fresh memory costs more than the sums that go into it
            room = np.empty(size**2 + size**2 // 2, dtype=matrix.dtype)
        block = room[: size**2].reshape(size, size)
        block[:] = 0
        for (rows, columns, values), target in zip(entries, (block, block.T), strict=False):
            target[rows, place[columns]] = values
        while inherited:
            nodes, update = inherited.pop()
            _extend_add(block, place[nodes], update, definite)
        fronts.append(front := (_cholesky if definite else _lu)(block, slice(start, stop), border))
        if len(border):
            update = front.lower @ front.upper
            parent = int(np.searchsorted(starts, border[0], side="right")) - 1
            waiting.setdefault(parent, []).append((border, np.subtract(block[count:, count:], update, out=update)))

    def inverse(load: Array) -> Array:
        x = load.copy()
        for own, border, down, lower, _, _ in fronts:
            x[own] = found = down @ x[own]
            x[border] -= lower @ found
        for own, border, _, _, upper, up in reversed(fronts):
            found = x[own] - upper @ x[border]
            x[own] = found if up is None else up @ found
        return x

    return inverse


def _entries(matrix: Sparse, start: int, stop: int) -> tuple[Array, Array, Array]:
    """Those of some rows that are not eliminated yet."""
    span = slice(matrix.indptr[start], matrix.indptr[stop])
    rows, later = (
        np.repeat(np.arange(stop - start), np.diff(matrix.indptr[start : stop + 1])),
        matrix.indices[span] >= start,
    )
    return rows[later], matrix.indices[span][later], matrix.data[span][later]


def _cholesky(block: Array, own: slice, border: Array) -> _Front:
    """Only the block's upper triangle is read."""
    count, (potrf, trtri) = own.stop - own.start, get_lapack_funcs(("potrf", "trtri"), dtype=block.dtype)
    factor, failed = potrf(block[:count, :count].T, lower=True)
    if failed:
        raise np.linalg.LinAlgError
    root = trtri(factor, lower=True, overwrite_c=True)[0]
    upper = root @ block[:count, count:]
    return _Front(own, border, root, upper.T, upper, root.T)


def _lu(block: Array, own: slice, border: Array) -> _Front:
    """Rows are exchanged within the front only. A singular one gives numbers that are not finite."""
    count, (getrf, getri) = own.stop - own.start, get_lapack_funcs(("getrf", "getri"), dtype=block.dtype)
    factors, pivots, singular = getrf(block[:count, :count].T)
    inverse = getri(factors, pivots, lwork=64 * count, overwrite_lu=True)[0].T * (np.nan if singular else 1)
    return _Front(own, border, inverse, block[count:, :count].copy(), inverse @ block[:count, count:], None)


def _extend_add(block: Array, places: Array, update: Array, upper_only: bool) -> None:
    """An update's places come in a few long runs, which slices copy quickly."""
    cuts = [0, *(np.flatnonzero(np.diff(places) != 1) + 1).tolist(), len(places)]
    runs = [(slice(low, high), slice(places[low], places[high - 1] + 1)) for low, high in pairwise(cuts)]
    for number, (rows, to_rows) in enumerate(runs):
        if len(places) < 25 * len(runs):
            columns = slice(rows.start * upper_only, None)
            block[to_rows, places[columns]] += update[rows, columns]
            continue
        for columns, to_columns in runs[number * upper_only :]:
            block[to_rows, to_columns] += update[rows, columns]
