"""Elimination by dense fronts, for grids in three dimensions.

There nearly all the work lies in a few large blocks, which BLAS does several times faster than SuperLU's columns.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import get_lapack_funcs

from padfilm.arrays import Array, Sparse
from padfilm.solver.banded import Inverse

_SLICE = 600  # entries that an index copies in the time that a slice takes to begin

Runs = list[tuple[slice, slice]]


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

    def in_single_precision(self) -> "_Front":
        """Of a definite matrix."""
        down, upper = self.down.astype(np.float32), self.upper.astype(np.float32)
        return _Front(self.own, self.border, down, upper.T, upper, down.T)


def frontal_inverse(matrix: Sparse, starts: Array, definite: bool = False, lean: bool = False) -> Inverse:
    """Of a matrix whose unknowns are in their order of elimination, with a front from each of `starts` to the next.

    A definite one may be `lean`: its factors are found in its own precision, and kept in single.
    """
    sides, size = (matrix,) if definite else (matrix, matrix.tocsc()), matrix.shape[0]
    waiting: dict[int, list[tuple[Array, Array]]] = {}  # what each front inherits
    fronts, place, touched = [], np.zeros(size, dtype=np.intp), np.zeros(size, dtype=bool)
    for number, (start, stop) in enumerate(pairwise(starts.tolist())):
        count, earlier = stop - start, waiting.pop(number, [])
        columns = [each.indices[each.indptr[start] : each.indptr[stop]] for each in sides]
        for nodes in (*columns, *(nodes for nodes, _ in earlier)):
            touched[nodes] = True
        border = stop + np.flatnonzero(touched[stop:])
        touched[border], width = False, count + len(border)
        # Entries that are already eliminated fall into a last column, which is dropped.
        place[:start], place[start:stop], place[border] = width, np.arange(count), np.arange(count, width)

        # Each panel is as large as the front, so only the part that is needed outlives its line.
        left = None if definite else _panel(sides[-1], start, stop, place.take(columns[-1]), width)[:, count:].T.copy()
        top = _panel(matrix, start, stop, place.take(columns[0]), width)
        inherited = []
        for nodes, taken in earlier:
            places = place[nodes]
            split = int(np.searchsorted(places, count))
            own, later = _runs(places[:split]), _runs(places[split:] - count)
            _add(top, own, _runs(places), places, taken[:split], np.subtract)
            if left is not None:
                _add(left, later, own, places[:split], taken[split:, :split], np.subtract)
            passed = taken[split:, split:]  # a view of a small corner would keep the whole alive
            inherited.append((later, places[split:] - count, passed.copy() if 2 * split > len(places) else passed))
            del taken, passed
        del earlier
        pivots = slice(start, stop)
        front = _cholesky(top, pivots, border) if left is None else _lu(top, left, pivots, border)
        fronts.append(front.in_single_precision() if lean else front)
        if len(border):
            taken = front.lower @ front.upper
            for runs, places, passed in inherited:
                _add(taken, runs, runs, places, passed, np.add, definite)
            waiting.setdefault(int(np.searchsorted(starts, border[0], side="right")) - 1, []).append((border, taken))
        del top, left, inherited

    def inverse(load: Array) -> Array:
        x = load.astype(np.float32 if lean else load.dtype)
        for own, border, down, lower, _, _ in fronts:
            x[own] = found = down.dot(x[own])
            x[border] -= lower.dot(found)
        for own, border, _, _, upper, up in reversed(fronts):
            found = x[own] - upper.dot(x[border])
            x[own] = found if up is None else up.dot(found)
        return x

    return inverse


def _panel(matrix: Sparse, start: int, stop: int, places: Array, width: int) -> Array:
    """Some rows as a dense block, with their entries at these places."""
    panel, bounds = np.zeros((stop - start, width + 1), matrix.dtype), matrix.indptr[start : stop + 1]
    places += np.repeat(np.arange(0, panel.size, width + 1), bounds[1:] - bounds[:-1])
    panel.ravel()[places] = matrix.data[bounds[0] : bounds[-1]]
    return panel[:, :width]


def _cholesky(top: Array, own: slice, border: Array) -> _Front:
    """Only the upper triangle is read."""
    count, (potrf, trtri) = len(top), get_lapack_funcs(("potrf", "trtri"), dtype=top.dtype)
    factor, failed = potrf(top[:, :count].T, lower=True)
    if failed:
        raise np.linalg.LinAlgError
    root = trtri(factor, lower=True, overwrite_c=True)[0]
    upper = root @ top[:, count:]
    return _Front(own, border, root, upper.T, upper, root.T)


def _lu(top: Array, left: Array, own: slice, border: Array) -> _Front:
    """Rows are exchanged within the front only. A singular one gives numbers that are not finite."""
    count, (getrf, getri) = len(top), get_lapack_funcs(("getrf", "getri"), dtype=top.dtype)
    factors, pivots, singular = getrf(top[:, :count].T)
    inverse = getri(factors, pivots, lwork=64 * count, overwrite_lu=True)[0].T
    if singular:
        inverse[:] = np.nan
    return _Front(own, border, inverse, left, inverse @ top[:, count:], None)


def _runs(places: Array) -> Runs:
    """Rising places come in a few long runs: where each lies among them, and where it goes."""
    if not len(places):
        return []
    cuts = [0, *((places[1:] != places[:-1] + 1).nonzero()[0] + 1).tolist(), len(places)]
    runs = zip(pairwise(cuts), places[cuts[:-1]].tolist(), strict=True)
    return [(slice(low, high), slice(at, at + high - low)) for (low, high), at in runs]


def _add(
    target: Array, rows: Runs, columns: Runs, places: Array, block: Array, sign: np.ufunc, upper_only: bool = False
) -> None:
    """`places` are those of the columns, for rows that are too few to be worth slicing."""
    for number, (own, to_rows) in enumerate(rows):
        source, line = block[own], target[to_rows]
        if source.size < _SLICE * len(columns):
            line[:, places] = sign(line[:, places], source)
            continue
        for each, to_columns in columns[number * upper_only :]:
            view = line[:, to_columns]
            sign(view, source[:, each], out=view)
