"""A line with few corners through many rows, by least squares.

It fits if the mean of every run of rows departs from it by no more than is allowed, or than noise would explain.
So one row must leap far to make a corner, and a long hold need be only slightly off.
Corners are rows, and are added wherever it does not fit; then they are moved to their best places, and thinned.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import solveh_banded

from padfilm.arrays import Array

_SIGNIFICANT = 5.5  # standard deviations, which normal noise does not reach in a million rows
_MOST_ROUNDS = 60  # of adding corners. Each halves a stretch, or better.
_MOST_SWEEPS = 6  # of thinning them
_NARROW = 16  # times shorter than its stretch, a misfit is a spike, which the best single bend would pass by
_WORSE = 1.5  # times its squared error, up to which a corner is moved to share another channel's


@dataclass(frozen=True)
class Signal:
    times: Array  # which rise strictly
    values: Array
    noise: Array  # each row's standard deviation
    allowed: Array  # the departure that does not matter there

    @cached_property
    def weights(self) -> Array:
        return np.asarray(1 / (self.noise**2 + self.allowed**2))

    @cached_property
    def _sums(self) -> tuple[Array, Array]:
        return np.append(0, np.cumsum(self.allowed)), np.append(0, np.cumsum(self.noise**2))

    def fitted(self, corners: Array, ends: tuple[float | None, float | None] = (None, None)) -> tuple[Array, Array]:
        """The best values at the corners, of which the outer two may be given; and the rows' departures."""
        rows, count = slice(corners[0], corners[-1] + 1), len(corners)
        lengths = np.diff(corners)
        starts = corners[:-1] - corners[0]
        lengths[-1] += 1
        at = self.times[corners]
        right = (self.times[rows] - np.repeat(at[:-1], lengths)) / np.repeat(np.diff(at), lengths)
        left, values = 1 - right, self.values[rows]
        weighed = self.weights[rows] * left, self.weights[rows] * right
        bands, sums = np.zeros((2, count)), np.zeros(count)
        bands[0, 1:] = np.add.reduceat(weighed[0] * right, starts)
        for side, hat, weight in ((slice(None, -1), left, weighed[0]), (slice(1, None), right, weighed[1])):
            bands[1, side] += np.add.reduceat(weight * hat, starts)
            sums[side] += np.add.reduceat(weight * values, starts)
        for end, inner, link, given in ((0, 1, 1, ends[0]), (-1, -2, -1, ends[1])):
            if given is not None:
                sums[inner] -= bands[0, link] * given
                bands[0, link], bands[1, end], sums[end] = 0.0, 1.0, given
        heights = solveh_banded(bands, sums, check_finite=False)
        return heights, values - np.repeat(heights[:-1], lengths) * left - np.repeat(heights[1:], lengths) * right

    def _misfits(self, first: int, departures: Array) -> Iterator[tuple[int, Array, Array]]:
        """For runs of 1, 2, 4... rows from row `first` on: their length, starts, and departures over their bounds."""
        total, count = np.append(0, np.cumsum(departures)), len(departures)
        allowed, variance = (each[first : first + count + 1] for each in self._sums)
        for length in (2**power for power in range(count.bit_length())):
            start, end = slice(0, count + 1 - length, max(length // 2, 1)), slice(length, None, max(length // 2, 1))
            bound = (allowed[end] - allowed[start]) ** 2 + _SIGNIFICANT**2 * (variance[end] - variance[start])
            misfit = (total[end] - total[start]) ** 2 / bound
            if len(bad := np.flatnonzero(misfit > 1)):
                yield length, first + bad * start.step, misfit[bad]

    def fits(self, first: int, departures: Array) -> bool:
        return next(self._misfits(first, departures), None) is None

    def best_corner(self, first: int, last: int) -> int:
        """The row between two at which one bend fits them best."""
        rows = slice(first, last + 1)
        times, weights = self.times[rows], self.weights[rows]
        along = (times - times[0]) / (times[-1] - times[0])
        whole = weights.sum()
        centred = along - weights @ along / whole
        moment = weights @ centred**2
        rest = self.values[rows] - weights @ self.values[rows] / whole
        rest = rest - centred * (weights @ (centred * rest)) / moment

        def with_hat(terms: Array, power: int = 1) -> Array:
            """The sum of the terms times a hat that peaks at each inner row."""
            up, down = along**power, (1 - along) ** power
            rising, falling = np.cumsum(terms * up), np.cumsum((terms * down)[::-1])[::-1]
            return np.asarray(rising[1:-1] / up[1:-1] + falling[2:] / down[1:-1])

        own = with_hat(weights, 2)
        unlike_a_line = own - with_hat(weights) ** 2 / whole - with_hat(weights * centred) ** 2 / moment
        return first + 1 + int(np.argmax(with_hat(weights * rest) ** 2 / np.maximum(unlike_a_line, 1e-12 * own)))

    def grown(self, most: int) -> Array | None:
        """Enough corners; None if that takes more than the most."""
        last = len(self.times) - 1
        corners = np.array([0, last])
        for _ in range(_MOST_ROUNDS):
            found = list(self._misfits(0, self.fitted(corners)[1]))
            if not found:
                return corners
            lengths = np.concatenate([np.full(len(starts), length) for length, starts, _ in found])
            starts, misfits = (np.concatenate([each[part] for each in found]) for part in (1, 2))
            stretches = np.searchsorted(corners, starts + lengths // 2, "right").clip(1, len(corners) - 1)
            order = np.argsort(-misfits)
            worst = order[np.unique(stretches[order], return_index=True)[1]]
            added = []
            for start, length, stretch in zip(starts[worst], lengths[worst], stretches[worst], strict=True):
                low, high = corners[stretch - 1], corners[stretch]
                added += [self.best_corner(low, high)] if high - low > 1 else [start - 1, start + length]
                if _NARROW * length < high - low:
                    added += [start + length // 2]
            corners = np.union1d(corners, np.clip(added, 0, last))
            if len(corners) > most:
                break
        return None

    def thinned(self, corners: Array) -> Array:
        """Without those that it can spare, and with the others at their best places."""
        rows, heights = corners.tolist(), self.fitted(corners)[0].tolist()
        for _ in range(_MOST_SWEEPS):
            before, at = list(rows), 1
            while at < len(rows) - 1:
                # Without this corner; with one in place of it and the next; or with it moved.
                if not self._replaced(rows, heights, at, 1, []):
                    if at < len(rows) - 2:
                        self._replaced(rows, heights, at, 2, [self.best_corner(rows[at - 1], rows[at + 2])])
                    if (best := self.best_corner(rows[at - 1], rows[at + 1])) != rows[at]:
                        self._replaced(rows, heights, at, 1, [best], worse=1.0)
                at += 1  # also past a dropped one's neighbour, so that a sweep's work stays linear
            if rows == before:
                break
        return np.array(rows)

    def shared(self, corners: Array, others: Array) -> Array:
        """With each corner moved to the nearest of some other rows, where it fits about as well there."""
        rows, heights = corners.tolist(), self.fitted(corners)[0].tolist()
        for at in range(1, len(rows) - 1):
            near = others[(others > rows[at - 1]) & (others < rows[at + 1])]
            if len(near) and rows[at] not in near:
                self._replaced(rows, heights, at, 1, [int(near[np.abs(near - rows[at]).argmin()])], _WORSE)
        return np.array(rows)

    def _replaced(
        self, rows: list[int], heights: list[float], at: int, count: int, new: list[int], worse: float | None = None
    ) -> bool:
        """Put new corners in place of some, if it then fits, and is no more than so much worse."""
        low, high = max(at - 2, 0), min(at + count + 2, len(rows))
        trial = [*rows[low:at], *new, *rows[at + count : high]]
        ends = (heights[low] if low < at - 1 else None, heights[high - 1] if high > at + count + 1 else None)
        found, departures = self.fitted(np.array(trial), ends)
        if worse is not None:
            span = slice(trial[0], trial[-1] + 1)
            old = self.values[span] - np.interp(self.times[span], self.times[rows[low:high]], heights[low:high])
            if self.weights[span] @ departures**2 > worse * (self.weights[span] @ old**2):
                return False
        if not self.fits(trial[0], departures):
            return False
        rows[low:high], heights[low:high] = trial, found.tolist()
        return True
