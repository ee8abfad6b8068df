"""Fixed points: a record's named parts as one vector, and Anderson's acceleration."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from padfilm.arrays import Array

Record = TypeVar("Record", bound=Any)


@dataclass(frozen=True)
class Part:
    """A field of a record that is iterated: in units of `scale`, or else by its logarithm."""

    name: str
    scale: float | None = None


def pack(record: Any, parts: Sequence[Part]) -> Array:
    values = ((np.ravel(getattr(record, part.name)), part.scale) for part in parts)
    return np.concatenate([np.log(value) if scale is None else value / scale for value, scale in values])


def unpack(vector: Array, record: Record, parts: Sequence[Part]) -> Record:
    """The record with those parts taken from the vector."""
    changes = {}
    for part in parts:
        old = getattr(record, part.name)
        piece, vector = np.split(vector, [np.size(old)])
        changes[part.name] = (np.exp(piece) if part.scale is None else part.scale * piece).reshape(np.shape(old))[()]
    return replace(record, **changes)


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
