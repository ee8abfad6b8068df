"""Narrow matrices in LAPACK's banded storage."""

from collections.abc import Callable
from functools import cache, cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from padfilm.arrays import Array, Sparse
from padfilm.solver.mirror import ALIKE, Mirror

Inverse = Callable[[Array], Array]

_WIDE = 56 * 8  # bytes in half a band's width, beyond which SuperLU is the quicker


class _Band:
    """Where some entries lie in one. Its diagonal is row 2·width: pivoting fills the rows above the entries."""

    def __init__(self, rows: Array, columns: Array, size: int) -> None:
        self._size, self._width, self._at = size, int(np.abs(rows - columns).max(initial=0)), (rows, columns)
        self._places = columns.astype(np.intp) * (3 * self._width + 1) + 2 * self._width + rows - columns

    def inverse(self, entries: Array) -> Inverse:
        """Entries in one place are summed. A singular matrix gives numbers that are not finite."""
        width, band = self._width, np.zeros((self._size, 3 * self._width + 1), entries.dtype)
        if not self._size:
            return lambda load: load
        np.add.at(band.ravel(), self._places, entries)
        factor, solve = lapack.get_lapack_funcs(("gbtrf", "gbtrs"), (band,))
        factors, pivots, _ = factor(band.T, width, width, overwrite_ab=True)
        return lambda load: np.asarray(solve(factors, width, width, load, pivots)[0])

    def quickest_inverse(self, entries: Array) -> Inverse:
        """Of a plane grid's matrix, whose pivots lie on the diagonal. A wide band is mostly zeros."""
        if self._width * entries.itemsize <= _WIDE:
            return self.inverse(entries)
        matrix = sparse.csc_array((entries, self._at), (self._size, self._size))
        matrix.eliminate_zeros()
        try:
            options = {"SymmetricMode": True, "Equil": False}
            factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=1e-4, options=options)
        except RuntimeError:
            return lambda load: np.full_like(load, np.nan)
        return lambda load: np.asarray(factors.solve(load))


class Pattern:
    """The entries of many narrow matrices, which are given in any order and kept once each. They fill the diagonal.

    A matrix that is its own mirror image parts into an even and an odd one. Each is half as long and half as wide, and
    so costs an eighth; the odd one is factored only once a load calls for it.
    """

    def __init__(self, rows: Array, columns: Array, size: int, mirror: Mirror | None) -> None:
        keys, self.places = np.unique(rows.astype(np.int64) * size + columns, return_inverse=True)
        (self.rows, self.columns), self._size, self._mirror = np.divmod(keys, size or 1), size, mirror

    def inverse(self, entries: Array) -> Inverse:
        mirror = self._mirror
        if mirror is None or not self._alike(entries):
            return self._whole.quickest_inverse(entries)
        kept, signs, band = self._half
        even = band.quickest_inverse(entries[kept])
        odd = cache(lambda: band.quickest_inverse(entries[kept] * signs))

        def inverse(load: Array) -> Array:
            near, far = load[mirror.near], load[mirror.image[mirror.near]]
            found = even((near + far) / 2)[mirror.place]
            if np.abs(near - far).max() > ALIKE * np.abs(near).max():
                found += mirror.side * odd()((near - far) / 2)[mirror.place]
            return np.asarray(found)

        return inverse

    def _alike(self, entries: Array) -> bool:
        """Each entry counts against its column's diagonal one, as the unknowns may be of unlike kinds."""
        if self._pairs is None:
            return False
        own, images, diagonals = (entries.take(each) for each in self._pairs)
        return bool((np.abs(own - images) <= ALIKE * np.abs(diagonals)).all())

    @cached_property
    def _pairs(self) -> Array | None:
        """Entries, their images, and their columns' diagonal ones; if each has an image."""
        assert self._mirror is not None
        keys, image = self.rows * self._size + self.columns, self._mirror.image
        wanted = image[self.rows] * self._size + image[self.columns]
        images = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        if not len(keys) or (keys[images] != wanted).any():
            return None
        own = np.flatnonzero(keys < wanted)
        return np.array([own, images[own], np.flatnonzero(self.rows == self.columns)[self.columns[own]]])

    @cached_property
    def _whole(self) -> _Band:
        return _Band(self.rows, self.columns, self._size)

    @cached_property
    def _half(self) -> tuple[Array, Array, _Band]:
        """The entries of the near rows, their signs in the odd matrix, and their band."""
        mirror = self._mirror
        assert mirror is not None
        kept = np.flatnonzero(mirror.side[self.rows] >= 0)
        rows, columns = self.rows[kept], self.columns[kept]
        # An odd solution is zero on the plane, so only the diagonal stays there.
        signs = np.where(rows == columns, 1, mirror.side[rows] * mirror.side[columns])
        return kept, signs, _Band(mirror.place[rows], mirror.place[columns], len(mirror.near))


def half_bandwidth(matrix: Sparse) -> int:
    """The farthest that an entry lies from the diagonal."""
    return int(np.abs(matrix.indices - _rows(matrix)).max(initial=0))


def banded_inverse(matrix: Sparse) -> Inverse:
    return _Band(_rows(matrix), matrix.indices, matrix.shape[0]).inverse(matrix.data)


def semidefinite_inverse(matrix: Sparse) -> Inverse:
    """Inverts a symmetric matrix on its range; a slight shift takes care of its one null vector. Rows may be empty."""
    rows, size = _rows(matrix), matrix.shape[0]
    lower = rows >= matrix.indices
    columns, depths = matrix.indices[lower].astype(np.intp), (rows - matrix.indices)[lower]
    depth = int(depths.max(initial=0)) + 1
    band = np.zeros((size, depth))
    np.add.at(band.ravel(), columns * depth + depths, matrix.data[lower])
    band[:, 0] = np.where(band[:, 0] == 0, 1.0, (1 + 1e-12) * band[:, 0])
    factor, failed = lapack.dpbtrf(band.T, lower=True, overwrite_ab=True)
    if failed:
        raise np.linalg.LinAlgError
    return lambda load: np.asarray(lapack.dpbtrs(factor, load, lower=True)[0])


def _rows(matrix: Sparse) -> Array:
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))
