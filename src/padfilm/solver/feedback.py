"""Linear feedback that can only be applied, not formed."""

from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from padfilm.arrays import Array

_MOST_STEPS = 600
_ROUGHEST = 0.1


def with_feedback(feedback: Callable[[Array, float], Array], cause: Array, tolerance: float) -> tuple[Array, bool]:
    """x = cause + feedback(x), and whether that was met.

    `feedback` is also told the share by which it may be out. Later steps weigh less, and may be rougher
    (Simoncini and Szyld, 2003).
    """
    left = [1.0]  # of the cause, after each step

    def times(x: Array) -> Array:
        slack = tolerance / max(left[-1], tolerance / _ROUGHEST)
        return np.asarray(x - feedback(x.reshape(cause.shape), slack).ravel())

    operator, load = LinearOperator((cause.size,) * 2, times, dtype=cause.dtype), cause.ravel()
    found, failed = gmres(
        operator, load, rtol=tolerance, restart=_MOST_STEPS, maxiter=1, callback=left.append, callback_type="pr_norm"
    )
    # Its own last check would take a rough step for a miss.
    return found.reshape(cause.shape), not failed or left[-1] <= tolerance


class Remembered:
    """A costly linear map. It is applied only to that part of an argument which earlier ones do not span."""

    def __init__(self, linear_map: Callable[[Array], Array], weights: Array) -> None:
        """Arguments and answers are of the size of `weights`, by which the squares of an argument count."""
        self._map, self._roots = linear_map, np.sqrt(weights)
        self._basis = self._answers = np.zeros((0, len(weights)))

    def __call__(self, argument: Array, negligible: float) -> Array:
        """What is new in it is left out, if its norm is `negligible`."""
        own = new = argument * self._roots
        for _ in range(2):  # once leaves round-off that would spoil the basis
            new = new - (self._basis @ new) @ self._basis
        if (size := np.linalg.norm(new)) > negligible:
            self._basis = np.vstack([self._basis, new / size])
            self._answers = np.vstack([self._answers, self._map(new / size / self._roots)])
        return np.asarray((self._basis @ own) @ self._answers)

    def norm(self, arguments: Array) -> float:
        return float(np.linalg.norm(arguments * self._roots))
