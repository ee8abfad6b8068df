"""Anderson's acceleration of a fixed-point iteration."""

import numpy as np

from padfilm.arrays import Array


class Anderson:
    """Proposes the next x for x = g(x) from the last few, never farther away than `reach`."""

    def __init__(self, reach: float = np.inf, memory: int = 8) -> None:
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
            products = changes @ changes.T
            lengths = np.sqrt(np.diag(products)) + 1e-150
            weights = np.linalg.lstsq(products / np.outer(lengths, lengths), changes @ residual / lengths, 1e-13)[0]
            step = step - weights / lengths @ (moves + self._damping * changes)
        return np.asarray(x + step / max(1.0, np.abs(step).max() / self._reach))
