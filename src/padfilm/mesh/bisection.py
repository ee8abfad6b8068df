"""Halves a solid's cells again and again, each time through the fewest facets."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_flow

from padfilm.arrays import Array
from padfilm.mesh.mesh import Group
from padfilm.mesh.solid.facets import Facets

# A cut is sought across the axes and across the plan's diagonals.
_DIRECTIONS = np.array([(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (1, -1, 0)])
_LEEWAY = 0.1  # of a part's cells: so many more or fewer than half may lie on one side


def halving_paths(points: Array, cells: Group, halvings: int) -> Array:
    """For each cell, counted through the blocks, the binary number of the sides that it falls on."""
    facets = Facets(cells)
    centres = np.hstack([points[:, block.nodes].mean(axis=2) for block in cells])
    neighbours, paths = facets.owner[facets.pairs], np.zeros(centres.shape[1], dtype=np.int64)
    orders = np.argsort(_DIRECTIONS @ centres, axis=1)
    for done in range(halvings):
        ranks = np.array([_ranks(order, paths) for order in orders])
        parted = np.not_equal(*(ranks[:, each] > 0.5 for each in neighbours))
        best = np.argmin([np.bincount(paths[neighbours[0]], each, 2**done) for each in parted], axis=0)
        paths = 2 * paths + _least_cut(ranks[best[paths], np.arange(len(paths))], neighbours)
        neighbours = neighbours[:, np.equal(*paths[neighbours])]
    return paths


def _ranks(order: Array, parts: Array) -> Array:
    """The share of its own part's cells that come before each."""
    order, counts = order[np.argsort(parts[order], kind="stable")], np.bincount(parts)
    place = np.empty(len(order))
    place[order] = np.arange(len(order)) + 0.5
    return np.asarray((place - (np.cumsum(counts) - counts)[parts]) / counts[parts])


def _least_cut(ranks: Array, neighbours: Array) -> Array:
    """Which cells lie beyond it. It is the bottleneck of a flow from every part's first cells to its last."""
    source, sink = len(ranks), len(ranks) + 1
    merged = np.select([ranks < 0.5 - _LEEWAY, ranks > 0.5 + _LEEWAY], [source, sink], np.arange(len(ranks)))
    ends = merged[neighbours].astype(np.int32)
    ends = ends[:, ends[0] != ends[1]]
    ends = np.hstack([ends, ends[::-1]])
    capacity = sparse.csr_array((np.ones(ends.shape[1], np.int32), tuple(ends)), shape=(sink + 1, sink + 1))
    spare = capacity - maximum_flow(capacity, source, sink).flow
    return ~np.isin(merged, breadth_first_order(spare > 0, source, return_predecessors=False))
