"""Nonsymmetric sparse systems: factor once, reuse the factors, and check every residual."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from padfilm.arrays import Array, Sparse
from padfilm.errors import SolveError
from padfilm.solver.banded import Inverse, band_of, factored, half_bandwidth
from padfilm.solver.fixed_point import Anderson
from padfilm.solver.ordering import Dissection

_NARROW = 80  # up to this half bandwidth, LAPACK's banded solver is the quicker
_LARGE = 150_000  # entries above which single-precision factors are worth the refinement they need
_ROUND_OFF = 1e-10  # the last correction, as a share of the solution
_ILL_CONDITIONED = 1e-6  # corrections that stall above this leave no trustworthy digits to spare
_ACCEPTED = 1e-11  # the largest backward error that passes
_ROUGH = 0.02  # of the first correction
_STEPS = 16  # beyond these, new factors are cheaper


def _satisfies(matrix: Sparse, solution: Array, load: Array) -> bool:
    """Whether each residual is round-off beside the terms that its equation could hold."""
    scale = abs(matrix).sum(axis=1) * np.abs(solution).max(initial=0) + np.abs(load)
    residual = np.abs(load - matrix @ solution)
    # A singular matrix meets the first test with a huge solution, in whose round-off the load is lost.
    return bool((residual <= _ACCEPTED * scale).all() and (residual <= 1e-3 * np.abs(load).max(initial=0)).all())


class LinearSolver:
    """Solves a run of similar systems, with the last factors as the preconditioner of the next."""

    def __init__(self, ordering: Callable[[], Dissection] | None = None) -> None:
        self._ordering = ordering
        self._inverse: Inverse | None = None

    def solve(self, matrix: Sparse, load: Array, guess: Array | None = None, rough: bool = False) -> Array:
        """Solve to round-off or, if `rough`, only to a small share of the guess's error."""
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
        if half_bandwidth(matrix) <= _NARROW:
            yield factored(band_of(matrix))
        else:
            order = None if self._ordering is None else self._ordering().order
            for precision in (np.float32, np.float64)[matrix.nnz < _LARGE :]:
                yield from _superlu(matrix, order, precision, pivot_threshold=1e-4)
        yield from _superlu(matrix, None, np.float64, pivot_threshold=1.0)


def _iterate(matrix: Sparse, load: Array, solution: Array, inverse: Inverse, rough: bool) -> Array | None:
    """Improve a solution; None if the inverse is not good enough.

    On a linear problem Anderson's method is GMRES. As it takes each residual afresh, it also bears
    the noise of single-precision factors, on which GMRES stalls.
    """
    accelerator, sizes = Anderson(), []
    for _ in range(_STEPS):
        correction = inverse(load - matrix @ solution)
        sizes.append(np.abs(correction).max(initial=0))
        if not np.isfinite(sizes[-1]):
            return None
        plain, solution = solution + correction, accelerator.step(solution, correction)
        scale = np.abs(solution).max(initial=0)
        if rough and sizes[-1] <= max(_ROUGH * sizes[0], _ROUND_OFF * scale):
            return solution
        stalled = len(sizes) > 2 and sizes[-3] / 2 < sizes[-1] <= _ILL_CONDITIONED * scale
        if (stalled or sizes[-1] <= _ROUND_OFF * scale) and _satisfies(matrix, plain, load):
            return plain  # secants between corrections of round-off would only add noise
    return None


def direct_inverse(matrix: Sparse) -> Inverse:
    """Of a plane problem's matrix, whose pivots lie on the diagonal."""
    for inverse in _superlu(matrix, None, np.float64, pivot_threshold=1e-4):
        return inverse
    raise np.linalg.LinAlgError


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
            panel_size=8,  # a fifth quicker than the default on these matrices
            options={"SymmetricMode": on_diagonal, "Equil": not on_diagonal},
        )
    except RuntimeError:
        return

    def inverse(load: Array) -> Array:
        mixed = mix @ load
        size = np.abs(mixed).max() or 1.0  # keeps single precision in range
        return np.asarray(mix.T @ factors.solve((mixed / size).astype(precision)) * size)

    yield inverse
