"""Nested dissection of a grid: the order of elimination that keeps the factors small."""

import numpy as np

from padfilm.arrays import Array, Sparse


def dissection(grid: tuple[int, ...], order: int, spread: Sparse | None) -> Array:
    """The unknowns in order: both halves of a box, then the nodes that part them.

    Each cell gets the binary path by which repeated halving reaches it. An unknown belongs to the
    smallest box that holds all its cells, so tied and periodic nodes need no care of their own.
    """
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
    first, last = first.ravel(), last.ravel()
    if spread is not None:
        columns = spread.tocsc()
        first = np.minimum.reduceat(first[columns.indices], columns.indptr[:-1])
        last = np.maximum.reduceat(last[columns.indices], columns.indptr[:-1])
    height = np.frexp(first ^ last)[1].astype(np.int64)
    return np.lexsort((height, first | ((1 << height) - 1)))
