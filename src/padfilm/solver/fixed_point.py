"""Anderson's acceleration of a fixed-point iteration."""

import numpy as np

from padfilm.arrays import Array


class Anderson:
    """Proposes the next x for x = g(x) from the last few, never farther away than `reach`."""

    def __init__(self, reach: float, memory: int = 8) -> None:
        self._reach, self._memory = reach, memory
        self._points: list[Array] = []
        self._residuals: list[Array] = []
        self._damping = 1.0

    def step(self, x: Array, residual: Array) -> Array:
        """The next x, given residual = g(x) − x."""
        if self._residuals and np.linalg.norm(residual) > 2 * min(map(np.linalg.norm, self._residuals)):
            # The old secants mislead: keep only the last, and tread more carefully.
            self._points, self._residuals = self._points[-1:], self._residuals[-1:]
            self._damping = max(self._damping / 2, 0.2)
        self._points = [*self._points[-self._memory :], x]
        self._residuals = [*self._residuals[-self._memory :], residual]
        step = self._damping * residual
        if len(self._points) > 1:
            moves, changes = np.diff(self._points, axis=0), np.diff(self._residuals, axis=0)
            lengths = np.linalg.norm(changes, axis=1) + np.finfo(float).tiny
            weights = np.linalg.lstsq(changes.T / lengths, residual, rcond=1e-7)[0] / lengths
            step = step - weights @ (moves + self._damping * changes)
        return np.asarray(x + step / max(1.0, np.abs(step).max() / self._reach))
