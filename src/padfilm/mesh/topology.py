"""Unstructured plane meshes: their edges, the turning of their cells, and refinement."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from padfilm.arrays import Array
from padfilm.mesh.cells import Cells
from padfilm.mesh.elements import Element, at_order
from padfilm.mesh.mesh import Block, Mesh


def corners(block: Block) -> Array:
    return block.nodes[:, : at_order(block.element, 1).nodes.shape[1]]


@dataclass(frozen=True)
class Edges:
    """Every side of every cell, directed as the cell runs."""

    ends: Array  # (edge, 2)
    owner: Array  # the number of the cell's block

    @classmethod
    def of(cls, blocks: Sequence[Block]) -> "Edges":
        ends = [np.stack([each, np.roll(each, -1, axis=1)], axis=2).reshape(-1, 2) for each in map(corners, blocks)]
        return cls(np.concatenate(ends), np.repeat(np.arange(len(ends)), [len(each) for each in ends]))

    @property
    def keys(self) -> Array:
        return edge_keys(self.ends)


def edge_keys(ends: Array) -> Array:
    """One number for each edge, whichever way it runs."""
    return np.asarray(ends.min(axis=1).astype(np.int64) << 32 | ends.max(axis=1))


def repeated(keys: Array) -> Array:
    """Which keys come more than once."""
    _, where, counts = np.unique(keys, return_inverse=True, return_counts=True)
    return np.asarray(counts[where] > 1)


def pieces(ends: Array) -> Array:
    """The number of the connected piece that each edge is in."""
    size = ends.max(initial=0) + 1
    graph = sparse.coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(size, size))
    return np.unique(connected_components(graph, directed=False)[1][ends[:, 0]], return_inverse=True)[1]


def anticlockwise(points: Array, block: Block) -> tuple[Block, Array]:
    """The cells, all running anticlockwise, and which of them are folded or flat."""
    element = block.element
    with np.errstate(divide="ignore", invalid="ignore"):
        inside, at_nodes = (Cells(points, block, where).determinant for where in (None, element.nodes))
    turn = np.sign(inside.sum(axis=0))
    largest = np.abs(inside).max(axis=0)
    # Gmsh's recombination leaves a few corners slightly re-entrant, which does no harm.
    folded = ((turn * inside).min(axis=0) <= 1e-12 * largest) | ((turn * at_nodes).min(axis=0) < -0.05 * largest)
    mirror = np.abs(element.nodes[::-1, :, None] - element.nodes[:, None]).sum(axis=0).argmin(axis=1)
    return Block(element, np.where(turn[:, None] < 0, block.nodes[:, mirror], block.nodes)), folded


def remeshed(mesh: Mesh, order: int, halved: bool) -> Mesh:
    """The same shapes in cells of an order, each one cut in four if `halved`."""
    groups = [*mesh.regions.values(), *mesh.boundaries.values()]
    names, places, elements = [], [], []
    for block in (block for group in groups for block in group):
        element = at_order(block.element, order)
        samples = _children(element) if halved else element.nodes
        # A new node is known by the corners that it lies between and its weights on them.
        weights = np.rint(16 * at_order(element, 1).shape(samples)[0].T).astype(int)
        name = np.where(weights > 0, corners(block)[:, None].astype(np.int64) * 17 + weights, -1)
        name = np.pad(name, ((0, 0), (0, 0), (0, 4 - name.shape[2])), constant_values=-1)
        names.append(np.sort(name, axis=2).reshape(-1, 4))
        places.append((mesh.points[:, block.nodes] @ block.element.shape(samples)[0]).reshape(2, -1))
        elements.append(element)
    # Cells come before facets, so a shared node takes its place from a cell, which may be curved.
    _, first, numbers = np.unique(np.concatenate(names), axis=0, return_index=True, return_inverse=True)
    parts = np.split(numbers.ravel(), np.cumsum([len(each) for each in names])[:-1])
    blocks = iter(
        Block(each, part.reshape(-1, each.nodes.shape[1])) for each, part in zip(elements, parts, strict=True)
    )
    regions, boundaries = (
        {name: tuple(next(blocks) for _ in group) for name, group in named.items()}
        for named in (mesh.regions, mesh.boundaries)
    )
    return Mesh(np.concatenate(places, axis=1)[:, first], regions, boundaries, order)


def _children(element: Element) -> Array:
    """The reference nodes of a cell's halves or quarters, one after another."""
    linear = at_order(element, 1).nodes
    children = [(element.nodes + corner[:, None]) / 2 for corner in linear.T]
    if linear.shape[1] == 3:
        children.append((1 - element.nodes) / 2)
    return np.concatenate(children, axis=1)


def sampler(points: Array, blocks: Sequence[Block], xs: Array, ys: Array) -> sparse.csr_array:
    """The matrix that takes a nodal field to the grid xs × ys, which the cells must cover."""
    found = []
    for block in blocks:
        (x, y), element = points[:, block.nodes], block.element
        low_x, high_x, low_y, high_y = (
            np.searchsorted(axis, bound)
            for axis, values in ((xs, x), (ys, y))
            for margin in [0.05 * np.ptp(values, axis=1)]
            for bound in (values.min(axis=1) - margin, values.max(axis=1) + margin)
        )
        # Pair each cell with the grid points in its bounding box, and invert its map at each.
        counts = (high_x - low_x) * (high_y - low_y)
        cell = np.repeat(np.arange(len(counts)), counts)
        i, j = np.divmod(np.arange(len(cell)) - (counts.cumsum() - counts)[cell], (high_y - low_y)[cell])
        i, j = i + low_x[cell], j + low_y[cell]
        offsets = np.array([x[cell].T - xs[i], y[cell].T - ys[j]])
        local = np.repeat(element.nodes.mean(axis=1, keepdims=True), len(cell), axis=1)
        for _ in range(8):
            values, slopes = element.shape(local)
            jacobian, miss = (np.einsum("dnp,rnp->pdr", offsets, slopes), np.einsum("dnp,np->pd", offsets, values))
            local = np.clip(local - np.einsum("prd,pd->rp", np.linalg.pinv(jacobian), miss), -0.2, 1.2)
        outside = -at_order(element, 1).shape(local)[0].min(axis=0)
        padding = ((0, 0), (0, 9 - block.nodes.shape[1]))
        found.append(
            (i * len(ys) + j, outside, np.pad(block.nodes[cell], padding), np.pad(element.shape(local)[0].T, padding))
        )
    target, outside, nodes, weights = (np.concatenate(each) for each in zip(*found, strict=True))
    ranked = np.lexsort((outside, target))
    best = ranked[np.unique(target[ranked], return_index=True)[1]]
    where = np.repeat(target[best], 9), nodes[best].ravel()
    return sparse.csr_array((weights[best].ravel(), where), shape=(len(xs) * len(ys), points.shape[1]))
