"""A body on a richer mesh. It is never assembled: conjugate gradients lean on the factors of the plain one."""

from collections.abc import Sequence

import numpy as np

from padfilm.arrays import Array, Sparse
from padfilm.case.records import Elastic
from padfilm.elasticity import forms
from padfilm.elasticity.body import Body
from padfilm.elasticity.supports import Holding, Support
from padfilm.mesh.cells import batches
from padfilm.mesh.mesh import Group

_MOST_STEPS = 60
_SETTLED = 0.02  # of the energy that the richer mesh has released so far: what the last two steps may add
_DAMPING = 0.5  # of Jacobi's step, which would overshoot on the shortest waves


class RicherBody:
    """It only serves an estimate, so its difference from the plain body is good to about a tenth."""

    def __init__(
        self, plain: Body, up: Sparse, points: Array, parts: Sequence[tuple[Group, Elastic]], support: Support
    ) -> None:
        """`up` gives a field of the plain body at these points. Both bodies have all the nodes of their meshes."""
        self._plain, self._up, self._size = plain, up, points.shape[1]
        self._regions = [(cells, solid) for group, solid in parts for cells in batches(points, group)]
        self._holding = holding = Holding(points, np.arange(self._size), support)
        self._springs, self._moving = support.stiffness * holding.contact, np.ones((self._size, 1))
        self._moving[support.nodes] = not support.bonded
        self._diagonal = sum(self._summed(cells.nodes, forms.diagonal(cells, solid)) for cells, solid in self._regions)

    def displacement(self, warming: Array, force: Array) -> Array:
        """As `Body.displacement`."""
        load = force.T + sum(self._summed(c.nodes, forms.swelling(c, solid, warming)) for c, solid in self._regions)
        load = self._moving * self._holding.balanced(load.ravel()).reshape(load.shape)
        found = self._coarsely(load)
        residual, direction, last, gains = load - self._resisting(found), 0 * found, np.inf, []
        for _ in range(_MOST_STEPS):
            step = self._coarsely(residual) + _DAMPING * residual / self._diagonal
            if not (product := float(np.vdot(residual, step))) > 0:
                break
            direction, last = step + product / last * direction, product
            resisting = self._resisting(direction)
            length = product / np.vdot(direction, resisting)
            found, residual = found + length * direction, residual - length * resisting
            gains.append(length * product)
            if sum(gains[-2:]) < _SETTLED * sum(gains):
                break
        return self._holding.seated(found.ravel()).reshape(found.shape).T

    def _coarsely(self, load: Array) -> Array:
        return np.asarray(self._up @ self._plain.solved((self._up.T @ load).ravel()).reshape(-1, load.shape[1]))

    def _resisting(self, displacement: Array) -> Array:
        """The stiffness times it, (node, axis)."""
        own = np.ascontiguousarray(displacement.T)
        found = sum(self._summed(cells.nodes, forms.resistance(cells, solid, own)) for cells, solid in self._regions)
        return np.asarray(self._moving * (found + np.outer(self._springs @ own[-1], np.eye(len(own))[-1])))

    def _summed(self, nodes: Array, local: Array) -> Array:
        return np.array([np.bincount(nodes.ravel(), each.ravel(), self._size) for each in local]).T
