"""Nonsymmetric sparse systems: factor once, reuse the factors, and check every residual."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from padfilm.arrays import Array, Sparse
from padfilm.errors import SolveError
from padfilm.solver import reuse
from padfilm.solver.banded import Inverse, banded_inverse, half_bandwidth
from padfilm.solver.fixed_point import Anderson
from padfilm.solver.frontal import frontal_inverse
from padfilm.solver.ordering import Dissection
from padfilm.solver.sums import between

_NARROW = 80  # up to this half bandwidth, LAPACK's banded solver is the quicker
_LARGE = 150_000  # entries above which single-precision factors are worth the refinement they need
_ROUND_OFF = 1e-10  # the last correction, as a share of the solution
_ILL_CONDITIONED = 1e-6  # corrections that stall above this leave no trustworthy digits to spare
_ACCEPTED = 1e-11  # the largest backward error that passes
_ROUGH = 0.02  # of the first correction
_BORROWED = 4  # steps of a rough solve, beyond which a neighbouring point's factors do not pay
_STEPS = 16  # beyond these, new factors are cheaper
_LEAST_STEPS = 2  # one to correct, and one to see that it did
_RECENT = 16  # loads: one for each pad of most bearings
_STALE = 4  # more steps of a rough solve than fresh factors took. New ones cost about thirty, and then pay.
_USUAL = 20_000  # unknowns, for which those two hold. On a solid grid, factors outgrow a step as their square root.


@dataclass(frozen=True)
class Operator:
    """A matrix that can act on a vector without being built."""

    times: Callable[[Array], Array]
    between: Callable[[Sparse | None, Sparse | None], Sparse]  # builds it, with a factor on either side or none

    @classmethod
    def of(cls, matrix: Sparse) -> "Operator":
        return cls(matrix.__matmul__, lambda left, right: between(left, matrix, right))

    def __add__(self, other: "Operator") -> "Operator":
        return Operator(
            lambda x: self.times(x) + other.times(x), lambda *sides: self.between(*sides) + other.between(*sides)
        )

    def build(self) -> Sparse:
        return self.between(None, None)


class LinearSolver:
    """Solves a run of similar systems, with the last factors as the preconditioner of the next."""

    def __init__(self, ordering: Callable[[], Dissection] | None = None, solid: bool = False) -> None:
        """The grid that is ordered may be `solid`: in three dimensions."""
        self._ordering, self._solid = ordering, solid
        self._inverse: Inverse | None = None
        self._borrowed = False
        self._steps = self._fresh_steps = _LEAST_STEPS  # of the last rough solve, and of the first with these factors
        self.factorings = 0
        self._sizes = np.zeros(0)  # of each row's entries, summed

    def solve(
        self, operator: Operator, load: Array, guess: Array | None = None, rough: bool = False, accuracy: float = 0.0
    ) -> Array:
        """Solve to round-off or a share `accuracy` of the solution; if `rough`, to one of the guess's error."""
        if self._inverse is None and self._solid and (left := reuse.take(("factors", len(load)))) is not None:
            inverse, self._sizes, start = left
            self._keep(inverse, start, borrowed=True)
            guess = start if guess is None else guess
            del left, inverse
        dearer = max(math.sqrt(len(load) / _USUAL), 1.0) if self._solid else 1.0
        if self._inverse is not None and not (rough and self._steps >= self._fresh_steps + dearer * _STALE):
            steps = _BORROWED if self._borrowed and rough else round(dearer * _STEPS)
            if (found := self._iterate(operator, load, guess, self._inverse, rough, accuracy, steps)) is not None:
                self._keep(self._inverse, found, self._borrowed)
                return found
        reuse.leave(("factors", len(load)), None)  # frees them before the new ones are made
        self._inverse, self._steps, matrix = None, _LEAST_STEPS, operator.build()
        self.factorings += 1
        self._sizes = (
            sparse.csr_array((np.abs(matrix.data), matrix.indices, matrix.indptr)) @ np.ones(len(load))
            if len(load)
            else load
        )
        if not (np.isfinite(self._sizes).all() and np.isfinite(load).all()):
            raise SolveError("The heat equations hold numbers that are not finite. Check the sizes of the inputs.")
        for inverse in self._inverses(matrix):
            if (found := self._iterate(Operator.of(matrix), load, guess, inverse, rough, accuracy)) is not None:
                self._keep(inverse, found)
                self._fresh_steps = self._steps
                return found
            del inverse
        raise SolveError(
            "The heat equations have no accurate solution. Check that heat can leave every part, "
            "and that no size or property is extreme."
        )

    def forget(self) -> None:
        """The next matrix is known to be too far from the last."""
        self._inverse = None

    def roughly(self, load: Array) -> Array:
        """By the factors that the last solve used."""
        assert self._inverse is not None
        return self._inverse(load)

    def _keep(self, inverse: Inverse, solution: Array, borrowed: bool = False) -> None:
        self._inverse, self._borrowed = inverse, borrowed
        if self._solid:
            reuse.leave(("factors", len(solution)), (inverse, self._sizes, solution))

    def _inverses(self, matrix: Sparse) -> Iterator[Inverse]:
        """Ever more careful inverses."""
        if half_bandwidth(matrix) <= _NARROW:
            yield banded_inverse(matrix)
        else:
            dissection = None if self._ordering is None else self._ordering()
            for precision in (np.float32, np.float64)[matrix.nnz < _LARGE :]:
                if self._solid and dissection is not None:
                    yield _scaled(
                        matrix, dissection.order, precision, partial(frontal_inverse, starts=dissection.starts)
                    )
                else:
                    yield from _superlu(
                        matrix, dissection.order if dissection else None, precision, pivot_threshold=1e-4
                    )
        yield from _superlu(matrix, None, np.float64, pivot_threshold=1.0)

    def _iterate(
        self,
        operator: Operator,
        load: Array,
        guess: Array | None,
        inverse: Inverse,
        rough: bool,
        accuracy: float,
        steps: int = _STEPS,
    ) -> Array | None:
        """Improve a solution; None if the inverse is not good enough.

        On a linear problem Anderson's method is GMRES. As it takes each residual afresh, it also bears
        the noise of single-precision factors, on which GMRES stalls.
        """
        accelerator, sizes, solution = Anderson(), [], np.zeros_like(load) if guess is None else guess
        for _ in range(steps):
            residual = load - operator.times(solution) if solution.any() else load
            correction = inverse(residual)
            sizes.append(np.abs(correction).max(initial=0))
            if not np.isfinite(sizes[-1]):
                return None
            plain = solution + correction
            scale = np.abs(plain).max(initial=0)
            stalled = len(sizes) > 2 and sizes[-3] / 2 < sizes[-1] <= _ILL_CONDITIONED * scale
            done = sizes[-1] <= _ROUND_OFF * scale or stalled
            if sizes[-1] < accuracy * scale or (done and (rough or self._satisfies(operator, plain, load))):
                return np.asarray(plain)  # secants between corrections of round-off would only add noise
            solution = accelerator.step(solution, correction)
            if rough and sizes[-1] <= _ROUGH * sizes[0]:
                self._steps = len(sizes)
                return solution
        return None

    def _satisfies(self, operator: Operator, solution: Array, load: Array) -> bool:
        """Whether each residual is round-off beside the terms that its equation could hold."""
        scale = self._sizes * np.abs(solution).max(initial=0) + np.abs(load)
        residual = np.abs(load - operator.times(solution))
        # A singular matrix meets the first test with a huge solution, in whose round-off the load is lost.
        return bool((residual <= _ACCEPTED * scale).all() and (residual <= 1e-3 * np.abs(load).max(initial=0)).all())


def definite_inverse(matrix: Sparse, dissection: Dissection, lean: bool = False) -> Inverse:
    """Of a symmetric, positive definite matrix on a solid mesh.

    A `lean` one takes half the memory, and half the time for each load. It is good to four or five digits.
    """
    factor = partial(frontal_inverse, starts=dissection.starts, definite=True, lean=lean)
    inverse = _scaled(matrix, dissection.order, np.float64, factor)
    return _by_increments(inverse) if lean else inverse


def _by_increments(inverse: Inverse) -> Inverse:
    """Solves only for a load's change from a recent one. So round-off fades as an iteration settles."""
    recent: deque[tuple[Array, Array]] = deque(maxlen=_RECENT)

    def solved(load: Array) -> Array:
        before, answer = min([(0 * load, 0 * load), *recent], key=lambda each: float(np.linalg.norm(load - each[0])))
        recent.append((load.copy(), answer + inverse(load - before)))
        return recent[-1][1].copy()

    return solved


def direct_inverse(matrix: Sparse) -> Inverse:
    """Of a plane problem's matrix, whose pivots lie on the diagonal."""
    for inverse in _superlu(matrix, None, np.float64, pivot_threshold=1e-4):
        return inverse
    raise np.linalg.LinAlgError


def _superlu(matrix: Sparse, order: Array | None, precision: type, pivot_threshold: float) -> Iterator[Inverse]:
    """SuperLU's inverse, unless the matrix is singular to it."""
    on_diagonal = pivot_threshold < 1

    def factor(scaled: Sparse) -> Inverse:
        factors = splu(
            scaled.tocsc(),
            permc_spec="NATURAL" if order is not None else "MMD_AT_PLUS_A" if on_diagonal else "COLAMD",
            diag_pivot_thresh=pivot_threshold,
            panel_size=8,  # a fifth quicker than the default on these matrices
            options={"SymmetricMode": on_diagonal, "Equil": not on_diagonal},
        )
        return lambda load: np.asarray(factors.solve(load))

    with suppress(RuntimeError):
        yield _scaled(matrix, np.arange(matrix.shape[0]) if order is None else order, precision, factor)


def _scaled(matrix: Sparse, order: Array, precision: type, factor: Callable[[Sparse], Inverse]) -> Inverse:
    """The inverse through the factors of the matrix in an order, with ones on its diagonal."""
    diagonal, place = np.abs(matrix.diagonal()), np.empty(len(order), dtype=np.int32)
    scale, place[order] = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1)), np.arange(len(order))
    entries = (matrix.data * scale[matrix.indices] * np.repeat(scale, np.diff(matrix.indptr))).astype(precision)
    solve = factor(sparse.csr_array((entries, place[matrix.indices], matrix.indptr), matrix.shape)[order])

    def inverse(load: Array) -> Array:
        ordered = (scale * load)[order]
        size = np.abs(ordered).max() or 1.0  # keeps single precision in range
        return np.asarray(solve((ordered / size).astype(precision))[place] * (size * scale))

    return inverse
