"""A solid that is assembled and factored once, and then gives its displacement under any temperature and pressure."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy import sparse
from scipy.linalg import qr

from padfilm.arrays import Array, Sparse
from padfilm.case.records import Elastic
from padfilm.elasticity import forms
from padfilm.elasticity.supports import Holding, Support
from padfilm.mesh.cells import Cells, batches, node_means
from padfilm.mesh.mesh import Group, nodes_of
from padfilm.solver import reuse
from padfilm.solver.banded import Inverse
from padfilm.solver.linear import definite_inverse, direct_inverse
from padfilm.solver.ordering import Dissection, along_paths, dissection, solid_paths
from padfilm.solver.sums import Unsummed


class Body:
    """Some regions of a mesh. Fields come and go at all the mesh's nodes, and are zero outside the body."""

    def __init__(
        self,
        points: Array,
        parts: Sequence[tuple[Group, Elastic]],
        face: Group,
        support: Support,
        grid: tuple[int, ...] | None = None,
        revolved: bool = False,
        lean: bool = False,
    ) -> None:
        """The normals of `face` point into the body. `grid` is the shape of its own nodes, if they form a solid one.

        A `lean` body keeps its factors in single precision.
        """
        self._points, self._parts, self._revolved, self._lean = points, parts, revolved, lean
        self.nodes = nodes = nodes_of(block for group, _ in parts for block in group)
        self._holding = Holding(points, nodes, support, revolved)
        self._size = len(points) * len(nodes)

        # Pivots only load a body, so a neighbouring point's factors serve wherever its shape and make are the same.
        make = tuple((solid, *(block.nodes.tobytes() for block in group)) for group, solid in parts)
        key = (make, points.shape, revolved, support.bonded, support.stiffness, support.nodes.tobytes())
        shape = points[:, nodes].copy()
        shape[-1] -= shape[-1, 0]
        left = reuse.take(key)
        if left is None or np.abs(left[0] - shape).max() > 1e-12 * np.ptp(shape):
            left = None  # frees it first
            left = shape, *self._factored(face, support, grid)
        reuse.leave(key, left)
        _, self._expansion, self._pressure, self._moving, self._inverse = left

    def _factored(
        self, face: Group, support: Support, grid: tuple[int, ...] | None
    ) -> tuple[Sparse, Sparse, Array, Inverse]:
        """The loads of a warming and of a pressure, which freedoms move, and the stiffness's inverse."""
        regions = [(cells, solid) for group, solid in self._parts for cells in batches(self._points, group)]
        expansion = self._loads([(c, forms.expansion(c, solid, self._hoop(c))) for c, solid in regions])
        pressure = self._loads([(c, forms.pressure(c, self._hoop(c))) for c in batches(self._points, face)])
        matrix, axes = self._stiffness(regions), np.eye(len(self._points))
        if support.bonded:
            held = np.repeat(np.isin(self.nodes, support.nodes), len(axes))
        else:
            # Balanced loads leave no force on a few pins, which only stop the body from floating.
            free = self._holding.motions[self._holding.free]
            pins = qr(free, mode="r", pivoting=True)[1][: len(free)]
            held = np.isin(np.arange(matrix.shape[0]), pins)
        if support.stiffness:
            matrix = matrix + sparse.kron(support.stiffness * self._holding.contact, np.diag(axes[-1]), format="csr")
        rows = np.repeat(np.arange(len(held), dtype=np.int32), np.diff(matrix.indptr))
        matrix.data *= ~(held[rows] | held[matrix.indices]) | (rows == matrix.indices)
        if len(axes) == 2:
            return expansion, pressure, ~held, direct_inverse(matrix)
        fronts = self._fronts(grid).repeated(len(axes))
        return expansion, pressure, ~held, definite_inverse(matrix, fronts, self._lean)

    def _fronts(self, grid: tuple[int, ...] | None) -> Dissection:
        cells = tuple(block for group, _ in self._parts for block in group)
        if grid is None:
            return along_paths(solid_paths(self._points, cells))
        order = cells[0].element.order
        return dissection(grid, order, None, 10 - 3 * order)

    def displacement(self, warming: Array | None, pressure: Array | None, force: Array | None = None) -> Array:
        """(axis, node), as seen from the support. `force` is any further one on each node."""
        load = np.zeros(self._size) if warming is None else self._expansion @ warming
        if pressure is not None:
            load += self._pressure @ pressure
        if force is not None:
            load += force[:, self.nodes].T.ravel()
        own = self._holding.seated(self.solved(self._holding.balanced(load)))
        whole = np.zeros_like(self._points)
        whole[:, self.nodes] = own.reshape(len(self.nodes), -1).T
        return whole

    def solved(self, load: Array) -> Array:
        """Its own nodes' displacement under a balanced load, but for a rigid motion. Both are flat, as in `Holding`."""
        return np.asarray(self._inverse(load * self._moving))

    def stress(self, displacement: Array) -> Array:
        return nodal_stress(self._points, self._parts, displacement, self._revolved)

    def _hoop(self, cells: Cells) -> Array | None:
        return 1 / cells.x[0] if self._revolved else None

    def _freedoms(self, cells: Cells) -> Array:
        """Those of each cell, (axis and node, cell)."""
        count = len(self._points)
        return np.concatenate([count * np.searchsorted(self.nodes, cells.nodes) + axis for axis in range(count)])

    def _stiffness(self, regions: Sequence[tuple[Cells, Elastic]]) -> Sparse:
        terms = ((own := self._freedoms(c), own, forms.stiffness(c, solid, self._hoop(c))) for c, solid in regions)
        return Unsummed.of_cells(terms, (self._size, self._size)).between()

    def _loads(self, terms: Sequence[tuple[Cells, Array]]) -> Sparse:
        """The matrix that takes a field at the mesh's nodes to the body's load."""
        parts = ((self._freedoms(c), c.nodes, np.concatenate(local)) for c, local in terms)
        return Unsummed.of_cells(parts, (self._size, self._points.shape[1])).between()


def nodal_stress(
    points: Array, parts: Sequence[tuple[Group, Elastic]], displacement: Array, revolved: bool = False
) -> Array:
    """Von Mises stress at the nodes. Where parts meet, it is that of the one listed first."""
    found = np.zeros(points.shape[1])

    def at_nodes(solid: Elastic, cells: Cells) -> Array:
        return forms.von_mises(cells, solid, displacement, 1 / cells.x[0] if revolved else None)[None]

    for group, solid in reversed(parts):
        nodes = nodes_of(group)
        found[nodes] = node_means(points, group, partial(at_nodes, solid))[0, nodes]
    return np.nan_to_num(found, posinf=0.0)  # on the axis of a body of revolution
