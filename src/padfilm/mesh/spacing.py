"""Nodes along one axis: where to put them, and how to interpolate between them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse

# A jump in the gap or the flow is spread over one cell of this share of the length.
SLIVER = 1e-5
_FINEST = 1e-9  # feature that a grading follows: smaller cells would lose their digits
HUMP = 2.5  # the weight of a hump's grading, which gives it over four cells where an e-fold has one


@dataclass(frozen=True)
class Grading:
    """A spacing on 0 ≤ t ≤ 1 whose cells shrink geometrically toward either end.

    `start` and `end` are the sizes of the features there; None leaves that end alone.
    `even` weighs an equal spacing against each e-fold of the grading.
    """

    start: float | None = None
    end: float | None = None
    even: float = 3.0
    # Places between the ends, in order, each with the sizes of the features before and after it.
    stops: tuple[tuple[float, float, float], ...] = ()
    # Places of smooth humps, each with its half-width, and the half-width that would need no further cells.
    humps: tuple[tuple[float, float, float], ...] = ()

    def effort(self, t: Array) -> Array:
        """Grows by the same amount over each cell."""
        total = self.even * t
        if self.start is not None:
            total = total + np.log1p(t / max(self.start, _FINEST))
        if self.end is not None:
            total = total - np.log1p(-t / (1 + max(self.end, _FINEST)))
        places = [0.0, *(stop[0] for stop in self.stops), 1.0]
        for low, (place, before, after), high in zip(places, self.stops, places[2:], strict=False):
            # Each is felt halfway to the next.
            back, on = (place - low) / 2, (high - place) / 2
            total = total + np.log1p(back / before) - np.log1p(np.clip(place - t, 0, back) / before)
            total = total + np.log1p(np.clip(t - place, 0, on) / after)
        for place, width, wide in self.humps:
            for size, sign in ((width, 1), (wide, -1)):
                total = total + sign * HUMP * (np.arcsinh((t - place) / size) + np.arcsinh(place / size))
        return total

    @property
    def whole_effort(self) -> float:
        return float(self.effort(np.array(1.0)))

    def edges(self, cells: int, breaks: Sequence[float] | Array = (), least: int = 1) -> Array:
        """The edges of about that many cells, with one at each break and `least` cells between two."""
        stops = np.unique(np.concatenate([[0.0, 1.0], breaks]))
        effort = self.effort(stops)
        counts = np.maximum(
            np.diff(np.round(cells * effort / effort[-1])), np.where(np.diff(stops) > 2 * SLIVER, least, 1)
        )
        marks = np.concatenate([[0], np.cumsum(counts)]).astype(int)
        wanted = np.interp(np.arange(marks[-1] + 1), marks, effort)
        low = np.zeros_like(wanted)
        for step in 16.0 ** -np.arange(1, 15):  # one hexadecimal digit at a time, to the last bit
            trials = np.minimum(low + step * np.arange(1, 16)[:, None], 1.0)
            low += step * (self.effort(trials) < wanted).sum(axis=0)
        low[marks] = stops
        return low


UNIFORM = Grading()


def with_midpoints(edges: Array, order: int) -> Array:
    """The nodes of cells of an order."""
    steps = np.arange(order * (len(edges) - 1) + 1) / order
    return np.asarray(np.interp(steps, np.arange(len(edges)), edges))


def from_vertices(values: Array, nodes: Array) -> Array:
    """Rows of values on quadratic cells, with each midpoint's found anew by a monotone cubic through the vertices.

    This is PCHIP; scipy's takes longer to import than a slider takes to solve.
    """
    vertices, width = values[::2], np.diff(nodes[::2])[:, None]
    if len(width) < 2:
        return values
    chord = np.diff(vertices, axis=0) / width
    before, after = 2 * width[1:] + width[:-1], width[1:] + 2 * width[:-1]
    product = np.maximum(chord[:-1] * chord[1:], 0)
    inner = (before + after) * product / np.where(product > 0, before * chord[1:] + after * chord[:-1], 1)
    slope = np.concatenate([2 * chord[:1] - inner[:1], inner, 2 * chord[-1:] - inner[-1:]])
    result = values.copy()
    result[1::2] = (vertices[:-1] + vertices[1:]) / 2 - width * np.diff(slope, axis=0) / 8
    return result


def interpolating(nodes: Array, order: int, targets: Array) -> tuple[Array, Array]:
    """For each target, the nodes of its cell among ascending ones, and their weights."""
    edges = nodes[::order]
    cell = np.clip(np.searchsorted(edges, targets, side="right") - 1, 0, len(edges) - 2)
    local = np.clip((targets - edges[cell]) / np.diff(edges)[cell], 0, 1)
    values = [1 - local, local]
    if order == 2:
        values = [(1 - local) * (1 - 2 * local), 4 * local * (1 - local), local * (2 * local - 1)]
    return order * cell[:, None] + np.arange(order + 1), np.transpose(values)


def interpolation(nodes: Array, order: int, targets: Array) -> Sparse:
    """The matrix that takes values at ascending nodes to the targets."""
    (columns, weights), bounds = interpolating(nodes, order, targets), (order + 1) * np.arange(len(targets) + 1)
    return sparse.csr_array((weights.ravel(), columns.ravel(), bounds), (len(targets), len(nodes)))


def resample(values: Array, nodes: Sequence[Array], order: int, targets: Sequence[Array]) -> Array:
    """Values on one grid, interpolated to another."""
    for axis, (source, target) in enumerate(zip(nodes, targets, strict=True)):
        rows = np.moveaxis(values, axis, 0)
        found = interpolation(source, order, target) @ rows.reshape(len(source), -1)
        values = np.moveaxis(found.reshape(len(target), *rows.shape[1:]), 0, axis)
    return values
