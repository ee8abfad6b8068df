"""Nested dissection of a mesh: the order of elimination that keeps the factors small."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array, Sparse
from padfilm.mesh.bisection import halving_paths
from padfilm.mesh.mesh import Group, nodes_of
from padfilm.solver import reuse

_SMALLEST_BOX = 25  # nodes of cells that form no grid: with three unknowns at each, smaller fronts do not pay
Paths = tuple[Array, Array]  # the first and the last of each node's cells


@dataclass(frozen=True)
class Dissection:
    order: Array
    starts: Array  # where in the order each set of parting nodes, or each smallest box, begins; and its end

    def repeated(self, count: int) -> "Dissection":
        """For that many unknowns at each node."""
        return Dissection((count * self.order[:, None] + np.arange(count)).ravel(), count * self.starts)

    def joined(self, places: Array) -> "Dissection":
        """For several copies, whose unknowns have these numbers, (copy, unknown). What they share comes last."""
        uses = np.bincount(places.ravel())
        if len(uses) == len(self.order) and len(places) == 1:
            return self
        boxes, count = np.empty(len(uses), dtype=int), len(self.starts) - 1
        boxes[places[:, self.order]] = (
            np.repeat(np.arange(count), np.diff(self.starts)) + count * np.arange(len(places))[:, None]
        )
        within = np.empty_like(boxes)
        within[places[:, self.order]] = np.arange(len(self.order))
        return _grouped(np.where(uses > 1, count * len(places), boxes), within)


def _grouped(boxes: Array, within: Array) -> Dissection:
    ranked = np.lexsort((within, boxes))
    return Dissection(ranked, np.flatnonzero(np.diff(boxes[ranked], prepend=-1, append=-1)))


def dissection(
    grid: tuple[int, ...], order: int, spread: Sparse | None, unsplit: int = 0, further: Paths | None = None
) -> Dissection:
    """The unknowns in order: both halves of a box, then the nodes that part them.

    Each cell gets the binary path by which repeated halving reaches it. An unknown belongs to the
    smallest box that holds all its cells, so tied and periodic nodes need no care of their own.
    The last `unsplit` halvings are left out. `further` are the paths of nodes that follow the grid's.
    """
    first, last = _grid_paths(grid, order)
    if further is not None:  # they are one half of the whole, and the grid is the other
        half = 1 << int(max(last.max(), further[1].max() << unsplit, 1 << unsplit)).bit_length()
        first, last = (np.append(a, half + (b << unsplit)) for a, b in zip((first, last), further, strict=True))
    if spread is not None:
        columns = spread.tocsc()
        first = np.minimum.reduceat(first[columns.indices], columns.indptr[:-1])
        last = np.maximum.reduceat(last[columns.indices], columns.indptr[:-1])
    return along_paths((first, last), unsplit)


def along_paths(paths: Paths, unsplit: int = 0) -> Dissection:
    first, last = paths
    height = np.maximum(np.frexp(first ^ last)[1].astype(np.int64), unsplit)
    # Parting nodes follow their cells' paths too, so that what each later half touches lies together.
    return _grouped((first | ((1 << height) - 1)) * 64 + height, first + last)


def solid_paths(points: Array, cells: Group, unsplit: int = 0) -> Paths:
    """Of the nodes of cells that form no grid, without the last `unsplit` halvings."""
    nodes = nodes_of(cells)
    halvings = max(round(np.log2(len(nodes) / _SMALLEST_BOX)), 0)
    key = tuple((block.nodes.astype(np.int64) - nodes[0]).tobytes() for block in cells)
    paths = reuse.once(key, lambda: halving_paths(points, cells, halvings)) >> unsplit
    first, last = np.full(points.shape[1], paths.max()), np.zeros(points.shape[1], dtype=np.int64)
    for block, own in zip(cells, np.split(paths, np.cumsum([len(each.nodes) for each in cells])), strict=False):
        np.minimum.at(first, block.nodes, own[:, None])
        np.maximum.at(last, block.nodes, own[:, None])
    return first[nodes], last[nodes]


def _grid_paths(grid: tuple[int, ...], order: int) -> Paths:
    cells = [(nodes - 1) // order for nodes in grid]
    paths = [np.zeros(count, dtype=np.int64) for count in cells]
    halvings = [0] * len(grid)
    while max(widths := [count / 2**done for count, done in zip(cells, halvings, strict=True)]) > 1:
        axis = int(np.argmax(widths))
        halvings[axis] += 1
        paths = [2 * path for path in paths]
        paths[axis] += ((np.arange(cells[axis]) + 0.5) * 2 ** halvings[axis] // cells[axis]).astype(int) % 2

    first, last = np.zeros(grid, dtype=np.int64), np.zeros(grid, dtype=np.int64)
    for axis, (path, node) in enumerate(zip(paths, np.indices(grid, sparse=True), strict=True)):
        first += path[np.maximum(node - 1, 0) // order]
        last += path[np.minimum(node // order, cells[axis] - 1)]
    return first.ravel(), last.ravel()
