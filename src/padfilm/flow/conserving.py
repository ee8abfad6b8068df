"""The pressure's gradient at the nodes, such that the flow between them conserves oil."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse
from padfilm.flow.network import Network
from padfilm.mesh.cells import Cells, SparseSum, dot
from padfilm.mesh.forms import VALUE, bilinear, linear, partial
from padfilm.mesh.layered import Plan
from padfilm.mesh.spacing import SLIVER
from padfilm.solver.banded import Inverse, semidefinite_inverse

# A film's freedom to flow sideways is fill to this power. It must fade smoothly, for the coupling loop to settle, yet
# be all but gone once a fifth of the width is void.
SIDEWAYS_POWER = 12
LEAST_SIDEWAYS = 1e-4  # what streaks keep of it: without any, nothing would tie one line of nodes to the next
# The factors are those of a slightly shifted matrix, so the first pass leaves a little divergence, and two more take
# that to round-off. Further ones follow while it is above a share of the flow that the heat balance would show.
PASSES, _MOST_PASSES, _TOLERABLE = 3, 20, 1e-9


class Conserving:
    """Heat balances only if no oil is lost against any shape function of the temperature.

    It works on the network's unknowns, and on the cells that hold a film.
    """

    def __init__(self, plan: Plan, network: Network, speed: Array) -> None:
        self._network, add = network, SparseSum(network.size)
        cells = Cells(plan.flat, plan.part(network.wet))
        unknowns, speed = network.place[cells.nodes], speed[:, network.nodes]
        self._forward = speed / np.maximum(np.sqrt(dot(speed, speed)), 1e-300)
        self._mass = add([(unknowns, bilinear(cells, VALUE, VALUE).matrices())])
        areas = np.bincount(unknowns.ravel(), linear(cells, VALUE).ravel(), network.size)
        self._areas = np.where(areas == 0, 1.0, areas)
        # ∫ v ∂w/∂x for each axis: side by side the weak divergence, and stacked the gradient at the nodes.
        forms = (bilinear(cells, partial(cells, axis), VALUE) for axis in range(len(speed)))
        slopes = [add([(unknowns, form.matrices())]) for form in forms]
        self._divergence, self._slopes = sparse.hstack(slopes, format="csr"), sparse.vstack(slopes, format="csr")
        self._adjoint, self._sizes = self._divergence.T.tocsr(), abs(self._divergence)
        # With φ = 1 on a deep recess that lands surround, the flow over its rim is −∮q·n = −∫∇·(φq).
        self._enclosed = network.members.any(axis=1) & (network.members == network.held).all(axis=1)
        rims = 1.0 * network.members[self._enclosed].T
        # In a drained housing the flows at the grooves are given, so the change must be made elsewhere.
        grooves = network.members[[each.groove for each in network.recesses]].any(axis=0)
        ends = grooves if plan.periodic else np.isin(plan.shares[0], (0, 1))[network.nodes]
        self._freedom = np.where(ends & network.inlets.any(), LEAST_SIDEWAYS, 1.0) * _in_slivers(plan)[network.nodes]
        self._rims = -(self._slopes @ rims + self._adjoint @ rims).T
        mirror, fixed = network.mirror, (areas, *speed, self._freedom, 1.0 * network.members)
        self._mirror = mirror if mirror and all(map(mirror.holds, fixed)) else None

    def plain_gradient(self, pressure: Array) -> Array:
        """∇p as it is, for a film in time, whose flow has a divergence."""
        network = self._network
        return np.asarray(
            ((self._slopes @ pressure[network.nodes]).reshape(-1, network.size) / self._areas)[:, network.place]
        )

    def gradient(
        self, pressure: Array, driven: Array, conductance: Array, fill: Array, feed: Array, recess_flows: Array
    ) -> Array:
        """∇p, changed as little as will give the flow fill·(driven − conductance·∇p) its due.

        That is no divergence but the `feed` per area, and over each deep recess's rim the flow that it is fed.
        """
        own, areas, rims = self._network.nodes, self._areas, self._rims
        driven, conductance, fill = (fill * driven)[:, own], (fill * conductance)[own], fill[own]
        gradient, sideways = self._slopes @ pressure[own], np.ones_like(fill)
        if len(driven) == 2 and fill.min() < 1:
            # Streaks do not run sideways. Else the ripple from a front would draw cold oil in at their edges.
            sideways = np.maximum(fill**SIDEWAYS_POWER, LEAST_SIDEWAYS)
        # This keeps a vector's part along the motion, and that share of its part across.
        allowed = sideways * np.eye(len(driven))[..., None] + (1 - sideways) * self._forward[:, None] * self._forward
        gradient = (allowed * gradient.reshape(driven.shape)).sum(axis=1) / areas
        free, weights = _by_node(self._freedom * allowed), np.tile(conductance / areas, len(driven))
        inverse = self._inverse(weights, free, (pressure[own], *driven, conductance, fill, feed[own]))
        by_rim = free @ rims.T
        if len(rims):  # changes that move each rim's flow, and leave the divergence alone
            by_rim = by_rim - inverse(self._divergence @ (weights[:, None] * by_rim))
            by_rim = by_rim @ np.linalg.inv((rims * weights) @ by_rim)

        size = (self._sizes @ (np.abs(driven) + conductance * np.abs(gradient)).ravel()).max()
        fed = self._mass @ feed[own]
        for done in range(_MOST_PASSES):
            flow = (driven - conductance * gradient).ravel()
            divergence = self._divergence @ flow - fed
            if done >= PASSES and np.abs(divergence).max() <= _TOLERABLE * size:
                break
            change = inverse(divergence)
            change += by_rim @ (rims @ (flow - weights * change) - recess_flows[self._enclosed])
            gradient += change.reshape(driven.shape) / areas
        return np.asarray(gradient[:, self._network.place])

    def _inverse(self, weights: Array, free: Sparse, given: Sequence[Array]) -> Inverse:
        """The least change that makes a divergence. If all that is `given` is its own image, one side is solved."""
        if self._mirror is not None and all(map(self._mirror.holds, given)):
            with suppress(np.linalg.LinAlgError):  # sides that are all but alike may leave the half indefinite
                return self._factored(weights, free, *self._half)
        return self._factored(weights, free, self._divergence, self._adjoint, None)

    @staticmethod
    def _factored(weights: Array, free: Sparse, divergence: Sparse, adjoint: Sparse, gather: Sparse | None) -> Inverse:
        weighted, changes = divergence.copy(), free @ adjoint
        weighted.data *= weights[weighted.indices]
        inverse = semidefinite_inverse(weighted @ changes)
        return lambda load: np.asarray(changes @ inverse(load if gather is None else gather @ load))

    @cached_property
    def _half(self) -> tuple[Sparse, Sparse, Sparse]:
        mirror = self._mirror
        assert mirror is not None
        twice = sparse.diags_array(1.0 + mirror.side[mirror.near])  # a near row stands for its image too
        return twice @ self._divergence[mirror.near], self._adjoint @ mirror.spread, mirror.spread.T.tocsr()


def _by_node(tensors: Array) -> Sparse:
    """The matrix that applies each node's tensor (axis, axis, node) to a vector (axis and node)."""
    axes, _, size = tensors.shape
    columns = np.tile(np.arange(axes * size, dtype=np.int32).reshape(axes, size).T, (axes, 1))
    bounds = np.arange(0, columns.size + 1, axes, dtype=np.int32)
    matrix = sparse.csr_array((tensors.transpose(0, 2, 1).flatten(), columns.ravel(), bounds))
    matrix.eliminate_zeros()
    return matrix


def _in_slivers(plan: Plan) -> Array:
    """How freely each node's flow changes. Where slivers cross, a node has no area, and any flow would cost nothing."""
    sizes = [np.gradient(axis) for axis in plan.axes]
    shares = [np.where(each < SLIVER, each / each.mean(), 1.0) for each in sizes]
    return np.outer(*shares).ravel() if len(shares) == 2 and shares[1].min() < 1 else np.ones(plan.flat.shape[1])
