"""Nonsymmetric sparse systems: factor once, reuse the factors, and check every residual."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import LinearOperator, gmres, splu

from padfilm.arrays import Array, Sparse
from padfilm.errors import SolveError

Inverse = Callable[[Array], Array]

_NARROW = 80  # up to this half bandwidth, LAPACK's banded solver is the quicker
_LARGE = 1_000_000  # entries above which single-precision factors are worth the refinement they need
_ROUND_OFF = 1e-14  # the backward error aimed at
_ACCEPTED = 1e-11  # and the most that passes
_KRYLOV_STEPS = 20  # beyond these, new factors are cheaper


def half_bandwidth(matrix: Sparse) -> int:
    """The farthest that an entry lies from the diagonal."""
    rows = np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))
    return int(np.abs(matrix.indices - rows).max(initial=0))


def backward_error(matrix: Sparse, solution: Array, load: Array) -> float:
    """The largest residual, as a share of the terms that its equation could hold."""
    scale = abs(matrix).sum(axis=1) * np.abs(solution).max(initial=0) + np.abs(load)
    return float((np.abs(load - matrix @ solution) / np.where(scale > 0, scale, 1)).max(initial=0))


class LinearSolver:
    """Solves a run of similar systems, with the last factors as the preconditioner of the next."""

    def __init__(self, ordering: Callable[[], Array] | None = None) -> None:
        self._ordering = ordering
        self._inverse: Inverse | None = None

    def solve(self, matrix: Sparse, load: Array, guess: Array | None = None, rough: bool = False) -> Array:
        """Solve to round-off or, if `rough`, only to a thousandth of the guess's error."""
        start = np.zeros_like(load) if guess is None else guess
        if not (np.isfinite(matrix.data).all() and np.isfinite(load).all()):
            raise SolveError("The heat equations hold numbers that are not finite. Check the sizes of the inputs.")
        for inverse in self._inverses(matrix):
            solution = _iterate(matrix, load, start, inverse, rough)
            if solution is not None:
                self._inverse = inverse
                return solution
        raise SolveError(
            "The heat equations have no accurate solution. Check that heat can leave every part, "
            "and that no size or property is extreme."
        )

    def _inverses(self, matrix: Sparse) -> Iterator[Inverse]:
        """Ever more careful inverses."""
        if self._inverse is not None:
            yield self._inverse
        width = half_bandwidth(matrix)
        if width <= _NARROW:
            yield _banded(matrix, width)
        else:
            order = None if self._ordering is None else self._ordering()
            for precision in (np.float32, np.float64)[matrix.nnz < _LARGE :]:
                yield from _superlu(matrix, order, precision, pivot_threshold=1e-4)
        yield from _superlu(matrix, None, np.float64, pivot_threshold=1.0)


def _iterate(matrix: Sparse, load: Array, solution: Array, inverse: Inverse, rough: bool) -> Array | None:
    """Improve a solution by preconditioned GMRES; None if the inverse is not good enough."""
    operator = LinearOperator(matrix.shape, lambda x: inverse(matrix @ x), dtype=float)
    error = backward_error(matrix, solution, load)
    for _ in range(6):
        if error <= _ROUND_OFF:
            break
        step = inverse(load - matrix @ solution)
        if not np.isfinite(step).all():
            return None
        if backward_error(matrix, solution + step, load) > _ROUND_OFF:
            tolerance = 1e-3 if rough else 1e-5
            step, stalled = gmres(operator, step, rtol=tolerance, restart=_KRYLOV_STEPS, maxiter=1)
            if stalled and error > _ACCEPTED:
                return None
        solution = solution + step
        if rough:
            return solution
        before, error = error, backward_error(matrix, solution, load)
        if error > before / 2:
            break
    return solution if error <= _ACCEPTED else None


def _banded(matrix: Sparse, width: int) -> Inverse:
    entries = matrix.tocoo()
    band = np.zeros((3 * width + 1, matrix.shape[0]), order="F")
    band[2 * width + entries.row - entries.col, entries.col] = entries.data
    factors, pivots, _ = lapack.dgbtrf(band, width, width, overwrite_ab=True)
    return lambda load: np.asarray(lapack.dgbtrs(factors, width, width, load, pivots)[0])


def _superlu(matrix: Sparse, order: Array | None, precision: type, pivot_threshold: float) -> Iterator[Inverse]:
    """SuperLU's inverse, unless the matrix is singular to it."""
    diagonal = np.abs(matrix.diagonal())
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1))
    columns = np.arange(len(scale)) if order is None else order
    mix = sparse.csr_array((scale[columns], columns, np.arange(len(scale) + 1)), shape=matrix.shape)
    on_diagonal = pivot_threshold < 1
    try:
        factors = splu(
            (mix @ matrix @ mix.T).astype(precision).tocsc(),
            permc_spec="NATURAL" if order is not None else "MMD_AT_PLUS_A" if on_diagonal else "COLAMD",
            diag_pivot_thresh=pivot_threshold,
            options={"SymmetricMode": on_diagonal},
        )
    except RuntimeError:
        return

    def inverse(load: Array) -> Array:
        mixed = mix @ load
        size = np.abs(mixed).max() or 1.0  # keeps single precision in range
        return np.asarray(mix.T @ factors.solve((mixed / size).astype(precision)) * size)

    yield inverse
