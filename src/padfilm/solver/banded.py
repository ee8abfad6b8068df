"""Narrow matrices in LAPACK's banded storage."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lapack

from padfilm.arrays import Array, Sparse

Inverse = Callable[[Array], Array]


def half_bandwidth(matrix: Sparse) -> int:
    """The farthest that an entry lies from the diagonal."""
    return int(np.abs(matrix.indices - _rows(matrix)).max(initial=0))


def packed(rows: Array, columns: Array, entries: Array, size: int, width: int) -> Array:
    """Entries summed into a band. Its diagonal is row 2·width: pivoting fills the rows above the entries."""
    depth = 3 * width + 1
    where = columns.astype(np.intp) * depth + 2 * width + rows - columns
    return np.bincount(where.ravel(), entries.ravel(), depth * size).reshape(size, depth).T


def band_of(matrix: Sparse) -> Array:
    return packed(_rows(matrix), matrix.indices, matrix.data, matrix.shape[0], half_bandwidth(matrix))


def factored(band: Array) -> Inverse:
    """The inverse of a band, which is overwritten. That of a singular one gives numbers that are not finite."""
    width = len(band) // 3
    factor, solve = lapack.get_lapack_funcs(("gbtrf", "gbtrs"), (band,))
    factors, pivots, _ = factor(band, width, width, overwrite_ab=True)
    return lambda load: np.asarray(solve(factors, width, width, load, pivots)[0])


def semidefinite_inverse(matrix: Sparse) -> Inverse:
    """Inverts a symmetric matrix on its range; a slight shift takes care of its one null vector."""
    band = band_of(matrix)
    upper = band[len(band) // 3 : 2 * (len(band) // 3) + 1]
    upper[-1] *= 1 + 1e-12
    factor, failed = lapack.dpbtrf(upper)
    if failed:
        raise np.linalg.LinAlgError
    return lambda load: np.asarray(lapack.dpbtrs(factor, load)[0])


def _rows(matrix: Sparse) -> Array:
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))
