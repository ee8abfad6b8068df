"""Integration over cells, many at a time.

Scalars are arrays (point, cell), vectors (axis, point, cell) and shape functions (node, point, cell).
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, reduce

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Coefficient, Sparse
from padfilm.mesh.elements import Element, at_order, box
from padfilm.mesh.mesh import Block, nodes_of

_BATCH = 12_000  # quadrature points a batch: few enough to stay in the cache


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
        # Round-off must not couple axes that are square to each other: forms leave out what is exactly zero.
        squares = np.einsum("rdqc,rdqc->rdc", jacobian, jacobian)[:, :, None]
        jacobian *= squares > 1e-26 * squares.max(axis=0)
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

    def grad(self, axes: slice = slice(None)) -> Array:
        """Gradients of the shape functions, (axis, node, point, cell)."""
        return np.array([_combine(self._slopes, rates) for rates in self.inverse.swapaxes(0, 1)[axes]])

    def rates(self, vector: Array) -> Array:
        """vector · ∇ of the reference coordinates."""
        return np.asarray(np.einsum("rdqc,dqc->rqc", self.inverse, vector))

    def at(self, coefficient: Coefficient) -> Array:
        """A constant, a nodal field or a function of position, at the points."""
        if isinstance(coefficient, np.ndarray):
            return np.asarray(self._values.T @ coefficient[..., self.nodes])
        value = coefficient(*self.x) if callable(coefficient) else coefficient
        return np.full(self.determinant.shape, value)

    def gradient(self, field: Array) -> Array:
        """The gradient of a nodal field; on a facet, the part that lies in it."""
        slopes = self._slopes.transpose(0, 2, 1) @ field[self.nodes]
        return np.asarray(np.einsum("rdqc,rqc->dqc", self.inverse, slopes))

    def integral(self, integrand: Array) -> float:
        return float((integrand * self.dx).sum())

    def scatter(self, local: Array, size: int) -> Array:
        """Add values (node, cell) into a nodal vector."""
        return np.bincount(self.nodes.ravel(), local.ravel(), size)


def dot(first: Array, second: Array) -> Array:
    return np.asarray((first * second).sum(axis=0))


def batches(points: Array, group: Iterable[Block], samples: Array | None = None) -> Iterator[Cells]:
    for block in group:
        step = _BATCH // len(block.element.quadrature[1])
        for start in range(0, len(block.nodes), step):
            yield Cells(points, Block(block.element, block.nodes[start : start + step]), samples)


class SparseSum:
    """Adds cell matrices into one sparse matrix. Called again for the same cells, it need not sort."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._pattern: tuple[Array, Array] | None = None
        self._places: Array | None = None

    def __call__(self, parts: Sequence[tuple[Array, Array]]) -> Sparse:
        """Each part is a batch's nodes (node, cell) and its matrices."""
        size = self._size
        if not parts:
            return sparse.csr_array((size, size))
        entries = np.concatenate([local.ravel() for _, local in parts])
        if self._places is None:
            rows, columns = (
                np.concatenate(
                    [np.broadcast_to(np.expand_dims(nodes, axis), local.shape).ravel() for nodes, local in parts],
                    dtype=np.int32,
                )
                for axis in (1, 0)
            )
            if self._pattern is None:
                matrix = sparse.coo_array((entries, (rows, columns)), shape=(size, size)).tocsr()
                self._pattern = matrix.indices, matrix.indptr
                return matrix
            numbered = sparse.csr_array((np.arange(len(self._pattern[0])), *self._pattern), shape=(size, size))
            self._places = numbered[rows, columns]
        assert self._pattern is not None
        return sparse.csr_array((np.bincount(self._places, entries), *self._pattern), shape=(size, size))


def node_areas(points: Array, group: Iterable[Block]) -> Array:
    """Each node's share of a group of lines, quadrilaterals or hexahedra."""
    total = np.zeros(points.shape[1])
    for cells in batches(points, group):
        total += cells.scatter(cells.element.table(()) @ cells.dx, len(total))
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


def summit(group: Iterable[Block], values: Array) -> float:
    """The largest value of a nodal field over a group, which mostly lies between nodes."""
    group = list(group)
    nodes = nodes_of(group)
    top = nodes[values[nodes].argmax()]
    found = [values[top]]
    for block in group:
        near = block.nodes[(block.nodes == top).any(axis=1)]
        found.append((values[near] @ _sampled(block.element)).max(initial=-np.inf))
    return float(max(found))


@cache
def _sampled(element: Element) -> Array:
    """The shape functions on a fine grid in the cell. A box's are products of a line's, which is far quicker."""
    dimension = len(element.nodes)
    if element is box(dimension, element.order):
        line = box(1, element.order)
        rows = line.shape(np.linspace(0, 1, 21)[None])[0][
            np.abs(element.nodes[..., None] - line.nodes[0]).argmin(axis=2)
        ]
        return np.asarray(reduce(lambda a, b: (a[:, :, None] * b[:, None]).reshape(len(a), -1), rows))
    samples = np.indices((21,) * dimension).reshape(dimension, -1) / 20
    return element.shape(samples[:, at_order(element, 1).shape(samples)[0].min(axis=0) > -1e-9])[0]


def _combine(tables: Array, factors: Array) -> Array:
    """Σ tables (term, node, point) × factors (term, point, cell), as (node, point, cell)."""
    result = np.empty((*tables.shape[1:], factors.shape[-1]))
    np.matmul(np.ascontiguousarray(tables.T), factors.swapaxes(0, 1), out=result.swapaxes(0, 1))
    return result


def _normal(tangents: Array) -> Array:
    if len(tangents) == 1:
        normal = np.array([tangents[0, 1], -tangents[0, 0]])
    else:
        normal = _cross(*tangents, out=np.empty_like(tangents[0]))
    return np.asarray(normal / np.sqrt(dot(normal, normal)))


def _cofactors(m: Array) -> Array:
    # numpy.linalg.inv takes many times longer on stacks of such small matrices.
    if len(m) == 1:
        return np.ones_like(m)
    if len(m) == 2:
        return np.array([[m[1, 1], -m[1, 0]], [-m[0, 1], m[0, 0]]])
    found = np.empty_like(m)
    for i in range(3):
        _cross(m[i - 2], m[i - 1], out=found[i])
    return found


def _cross(a: Array, b: Array, /, *, out: Array) -> Array:
    for j in range(3):
        np.multiply(a[j - 2], b[j - 1], out=out[j])
        out[j] -= a[j - 1] * b[j - 2]
    return out
