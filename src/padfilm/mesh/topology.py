"""Unstructured meshes: their edges, the turning of their cells, and refinement."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from padfilm.arrays import Array
from padfilm.mesh.cells import batches
from padfilm.mesh.elements import ELEMENTS, Element, at_order, box
from padfilm.mesh.mesh import Block, Mesh

_REENTRANT = -0.05  # Gmsh's recombination leaves a few corners slightly so, which does no harm
_PARTS = 64  # a new node's weights on its cell's corners are multiples of (1/4)³
# What is left of a triangle or a tetrahedron without its corners' halves, as cells between the middles of its edges.
_CORES = {2: [[4, 5, 3]], 3: [[4, 9, 5, 6], [4, 9, 6, 7], [4, 9, 7, 8], [4, 9, 8, 5]]}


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


def rim_of(blocks: Sequence[Block]) -> Array:
    """The ends of each edge that only one of some plane cells has, (edge, 2)."""
    edges = Edges.of(blocks)
    return np.asarray(edges.ends[~repeated(edges.keys)])


def distinct(rows: Array) -> tuple[Array, Array]:
    """Where each distinct row first comes, and the number of each row among them. numpy.unique takes far longer."""
    ranked = np.lexsort(rows.T[::-1])
    fresh = np.ones(len(rows), bool)
    fresh[1:] = np.diff(rows[ranked], axis=0).any(axis=1)
    numbers = np.empty_like(ranked)
    numbers[ranked] = fresh.cumsum() - 1
    return ranked[fresh], numbers


def pieces(ends: Array) -> Array:
    """The number of the connected piece that each edge is in."""
    size = ends.max(initial=0) + 1
    graph = sparse.coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(size, size))
    return np.unique(connected_components(graph, directed=False)[1][ends[:, 0]], return_inverse=True)[1]


def anticlockwise(points: Array, block: Block, least: float = _REENTRANT) -> tuple[Block, Array]:
    """The cells, all running anticlockwise or right-handed, and which of them are folded or flat.

    A cell is folded too if its Jacobian at a node is under the share `least` of its largest.
    """
    element = block.element
    with np.errstate(divide="ignore", invalid="ignore"):
        inside, at_nodes = (
            np.hstack([cells.determinant for cells in batches(points, [block], where)])
            for where in (None, element.nodes)
        )
    turn = np.sign(inside.sum(axis=0))
    largest = np.abs(inside).max(axis=0)
    folded = ((turn * inside).min(axis=0) <= 1e-12 * largest) | ((turn * at_nodes).min(axis=0) < least * largest)
    return Block(element, np.where(turn[:, None] < 0, block.nodes[:, element.mirror], block.nodes)), folded


def remeshed(mesh: Mesh, order: int, halved: bool) -> Mesh:
    """The same shapes in cells of an order. If `halved`, each plane one is cut in four and each solid one in eight."""
    given = [block for group in (*mesh.regions.values(), *mesh.boundaries.values()) for block in group]
    width = max(corners(block).shape[1] for block in given)
    names, places, layouts = [], [], []
    for block in given:
        element = at_order(block.element, order)
        if halved and at_order(element, 1) is ELEMENTS["tetra"]:
            block = _shortest_diagonal_first(mesh.points, block)
        samples, layout = np.unique(_children(element) if halved else element.nodes, axis=1, return_inverse=True)
        # A new node is known by the corners that it lies between and its weights on them.
        weights = np.rint(_PARTS * at_order(element, 1).shape(samples)[0].T).astype(int)
        name = np.where(weights > 0, corners(block)[:, None].astype(np.int64) * (_PARTS + 1) + weights, -1)
        name = np.pad(name, ((0, 0), (0, 0), (0, width - name.shape[2])), constant_values=-1)
        names.append(np.sort(name, axis=2).reshape(-1, width))
        places.append((mesh.points[:, block.nodes] @ block.element.shape(samples)[0]).reshape(len(mesh.points), -1))
        layouts.append((element, samples.shape[1], layout.ravel()))
    # Cells come before facets, so a shared node takes its place from a cell, which may be curved.
    first, numbers = distinct(np.concatenate(names))
    parts = np.split(numbers, np.cumsum([len(each) for each in names])[:-1])
    blocks = (
        Block(element, part.reshape(-1, count)[:, layout].reshape(-1, element.nodes.shape[1]))
        for (element, count, layout), part in zip(layouts, parts, strict=True)
    )
    regions, boundaries = (
        {name: tuple(next(blocks) for _ in group) for name, group in named.items()}
        for named in (mesh.regions, mesh.boundaries)
    )
    return Mesh(np.concatenate(places, axis=1)[:, first], regions, boundaries, order)


def _children(element: Element) -> Array:
    """The reference nodes of a cell's halves, quarters or eighths, one after another."""
    linear, dimension = at_order(element, 1), len(element.nodes)
    children = [(element.nodes + corner[:, None]) / 2 for corner in linear.nodes.T]
    if linear is not box(dimension, 1):
        weights = linear.shape(element.nodes)[0]
        children += [at_order(element, 2).nodes[:, core] @ weights for core in _CORES[dimension]]
    return np.concatenate(children, axis=1)


def _shortest_diagonal_first(points: Array, block: Block) -> Block:
    """Tetrahedra, turned so that each one's core is cut along its shortest diagonal, which keeps the best shapes."""
    element, ends = block.element, points[:, corners(block)]
    diagonals = 2 * (ends[..., :1] + ends[..., 1:]) - ends.sum(axis=2, keepdims=True)
    turns = np.array([element.numbers(np.roll(element.nodes, turn, axis=0)) for turn in range(3)])
    return Block(element, np.take_along_axis(block.nodes, turns[(diagonals**2).sum(axis=0).argmin(axis=1)], axis=1))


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
