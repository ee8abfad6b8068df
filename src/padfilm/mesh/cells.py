"""Integration over cells, many at a time.

Scalars are arrays (point, cell), vectors (axis, point, cell) and shape functions
(node, point, cell), so that a weak form is a product of arrays.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Coefficient, Sparse
from padfilm.mesh.mesh import Block

_BATCH = 120_000  # shape-function values a batch: small enough to stay in the cache


class Cells:
    """A batch of cells or boundary facets, seen at its quadrature points or at other `samples`."""

    def __init__(self, points: Array, block: Block, samples: Array | None = None) -> None:
        self.element = element = block.element
        self.nodes = block.nodes.T
        self._points = points
        self._values, self._slopes = element.at_quadrature if samples is None else element.shape(samples)
        # Measuring from each cell's own corner keeps the digits of a thin cell far from the origin.
        local = points[:, self.nodes] - points[:, None, self.nodes[0]]
        jacobian = self._slopes.transpose(0, 2, 1)[:, None] @ local
        if len(jacobian) < len(points):
            self.normal = _normal(jacobian)
            jacobian = np.concatenate([jacobian, self.normal[None]])
        cofactors = _cofactors(jacobian)
        self.determinant = dot(jacobian[0], cofactors[0])
        # Gradients of the reference coordinates, (reference axis, axis, point, cell).
        self.inverse = cofactors[: len(self._slopes)] / self.determinant

    @cached_property
    def dx(self) -> Array:
        return np.asarray(np.abs(self.determinant) * self.element.quadrature[1][:, None])

    @cached_property
    def x(self) -> Array:
        return self.at(self._points)

    @property
    def value(self) -> Array:
        return self._values[:, :, None]

    @cached_property
    def grad(self) -> Array:
        """Gradients of the shape functions, (axis, node, point, cell)."""
        return np.asarray(np.einsum("rnq,rdqc->dnqc", self._slopes, self.inverse))

    def along(self, vector: Array) -> Array:
        """vector · ∇ of the shape functions."""
        return np.asarray(np.einsum("rnq,rqc->nqc", self._slopes, self.rates(vector)))

    def rates(self, vector: Array) -> Array:
        """vector · ∇ of the reference coordinates."""
        return np.asarray(np.einsum("rdqc,dqc->rqc", self.inverse, vector))

    def at(self, coefficient: Coefficient) -> Array:
        """A constant, a nodal field or a function of position, at the points."""
        if isinstance(coefficient, np.ndarray):
            return np.asarray(self._values.T @ coefficient[..., self.nodes])
        value = coefficient(*self.x) if callable(coefficient) else coefficient
        return np.broadcast_to(value, self.determinant.shape)

    def gradient(self, field: Array) -> Array:
        """The gradient of a nodal field; on a facet, the part that lies in it."""
        slopes = self._slopes.transpose(0, 2, 1) @ field[self.nodes]
        return np.asarray(np.einsum("rdqc,rqc->dqc", self.inverse, slopes))

    def matrix(self, trial: Array, test: Array) -> Array:
        """∫ trial · test over each cell, (test node, trial node, cell)."""
        weighted = trial * self.dx
        test = np.broadcast_to(test, weighted.shape)
        pattern = "jqc,iqc->ijc" if weighted.ndim == 3 else "djqc,diqc->ijc"
        return np.asarray(np.einsum(pattern, weighted, test))

    def vector(self, integrand: Array) -> Array:
        """∫ integrand over each cell, (test node, cell)."""
        return np.asarray((integrand * self.dx).sum(axis=1))

    def integral(self, integrand: Array) -> float:
        return float((integrand * self.dx).sum())

    def scatter(self, local: Array, size: int) -> Array:
        """Add values (node, cell) into a nodal vector."""
        return np.bincount(self.nodes.ravel(), local.ravel(), size)


def dot(first: Array, second: Array) -> Array:
    return np.asarray((first * second).sum(axis=0))


def batches(points: Array, group: Iterable[Block], samples: Array | None = None) -> Iterator[Cells]:
    for block in group:
        step = _BATCH // block.element.at_quadrature[0].size
        for start in range(0, len(block.nodes), step):
            yield Cells(points, Block(block.element, block.nodes[start : start + step]), samples)


def sparse_sum(parts: Iterable[tuple[Array, Array]], size: int) -> Sparse:
    """Add cell matrices, each batch with its nodes (node, cell), into one sparse matrix."""
    rows, columns, entries = [np.zeros(0, np.int32)], [np.zeros(0, np.int32)], [np.zeros(0)]
    for nodes, local in parts:
        numbers = nodes.astype(np.int32, copy=False)
        rows.append(np.broadcast_to(numbers[:, None], local.shape).ravel())
        columns.append(np.broadcast_to(numbers[None], local.shape).ravel())
        entries.append(local.ravel())
    where = (np.concatenate(rows), np.concatenate(columns))
    return sparse.coo_array((np.concatenate(entries), where), shape=(size, size)).tocsr()


def node_areas(points: Array, group: Iterable[Block]) -> Array:
    """Each node's share of a group of lines, quadrilaterals or hexahedra."""
    total = np.zeros(points.shape[1])
    for cells in batches(points, group):
        total += cells.scatter(cells.vector(cells.value), len(total))
    return total


def node_means(points: Array, group: Iterable[Block], vector: Callable[[Cells], Array]) -> Array:
    """A vector that jumps between cells, averaged at each node over the cells that meet there."""
    size = points.shape[1]
    total, count = np.zeros(points.shape), np.zeros(size)
    for block in group:
        for cells in batches(points, [block], block.element.nodes):
            total += [cells.scatter(component, size) for component in vector(cells)]
            count += np.bincount(cells.nodes.ravel(), minlength=size)
    return np.asarray(total / np.maximum(count, 1))


def _normal(tangents: Array) -> Array:
    if len(tangents) == 1:
        normal = np.array([tangents[0, 1], -tangents[0, 0]])
    else:
        normal = np.cross(tangents[0], tangents[1], axis=0)
    return np.asarray(normal / np.sqrt(dot(normal, normal)))


def _cofactors(m: Array) -> Array:
    # numpy.linalg.inv takes many times longer on stacks of such small matrices.
    if len(m) == 1:
        return np.ones_like(m)
    if len(m) == 2:
        return np.array([[m[1, 1], -m[1, 0]], [-m[0, 1], m[0, 0]]])
    return np.array([np.cross(m[(row + 1) % 3], m[(row + 2) % 3], axis=0) for row in range(3)])
