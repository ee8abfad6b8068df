"""Fixed points: a record's named parts as one vector, and Anderson's acceleration."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from padfilm.arrays import Array

Record = TypeVar("Record", bound=Any)

_DISTINCT = 1e-3  # of the strongest mode in some iterates: a weaker one is taken for noise
_GAIN = 0.2  # of the last step: a limit that would still move by more is not worth a leap


@dataclass(frozen=True)
class Part:
    """A field of a record that is iterated: in units of `scale`, or else by its logarithm."""

    name: str
    scale: float | None = None


def pack(record: Any, parts: Sequence[Part]) -> Array:
    values = ((np.ravel(getattr(record, part.name)), part.scale) for part in parts)
    return np.concatenate([[], *(np.log(value) if scale is None else value / scale for value, scale in values)])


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
        self._reach, self._memory, self._damping = reach, memory, 1.0
        self._last: tuple[Array, Array] | None = None
        self._sizes: list[float] = []  # of the residuals that are remembered
        # The secants: how x moved and how the residual changed, and the changes' products. The oldest is overwritten.
        self._count, self._secants, self._products = 0, np.zeros((2, 0, 0)), np.zeros((memory, memory))

    def turn_to_next(self) -> None:
        """To another fixed point, so like the last that the secants still serve."""
        self._last, self._sizes, self._damping = None, [], 1.0

    def step(self, x: Array, residual: Array) -> Array:
        """The next x, given residual = g(x) − x."""
        size = float(np.linalg.norm(residual))
        if self._sizes and size > 2 * min(self._sizes):
            # The old secants mislead: keep only the last point, and tread more carefully.
            self._count, self._sizes, self._damping = 0, self._sizes[-1:], max(self._damping / 2, 0.2)
        step = self._damping * residual
        if self._secants.shape[2] != len(x):
            self._count, self._secants = 0, np.empty((2, self._memory, len(x)))
        if self._last is not None:
            self._remember(x - self._last[0], residual - self._last[1])
        if self._count:
            (moves, changes), products = self._secants[:, : self._count], self._products[: self._count, : self._count]
            lengths = np.sqrt(np.diag(products)) + 1e-150
            weights = np.linalg.lstsq(products / np.outer(lengths, lengths), changes @ residual / lengths, 1e-13)[0]
            step = step - weights / lengths @ moves - self._damping * weights / lengths @ changes
        self._last, self._sizes = (x, residual), [*self._sizes[-self._memory :], size]
        return np.asarray(x + step / max(1.0, np.abs(step).max() / self._reach))

    def _remember(self, move: Array, change: Array) -> None:
        newest, self._count = self._count % self._memory, self._count + 1
        moves, changes = self._secants[:, : self._count]
        moves[newest], changes[newest], products = move, change, self._products[: self._count, : self._count]
        products[newest] = products[:, newest] = changes @ change


class Relaxation(Anderson):
    """Takes only a share of each residual, and no secants.

    Secants seek the least residual, and stay there though a fixed point has just vanished. These steps drift past it.
    """

    def __init__(self, share: float) -> None:
        super().__init__()
        self._damping = share

    def step(self, x: Array, residual: Array) -> Array:
        return x + self._damping * residual


def limit_weights(iterates: Array, most_root: float) -> Array | None:
    """The weights that combine successive iterates into their limit, by their minimal polynomial (Cabay and Jackson).

    There are none unless a few modes explain the steps, and each shrinks in a step to less than `most_root` of itself.
    """
    steps = np.diff(iterates, axis=0)
    factors = np.append(np.linalg.lstsq(steps[:-1].T, -steps[-1], rcond=_DISTINCT)[0], 1.0)
    if np.abs(np.roots(factors[::-1])).max() >= most_root:
        return None
    weights = factors / factors.sum()
    return np.append(0.0, weights) if np.linalg.norm(weights @ steps) < _GAIN * np.linalg.norm(steps[-1]) else None
