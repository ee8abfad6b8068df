"""How a body is held."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from padfilm.arrays import Array, Sparse
from padfilm.mesh.cells import Cells, SparseSum, batches
from padfilm.mesh.elements import at_order, box
from padfilm.mesh.forms import VALUE, bilinear
from padfilm.mesh.mesh import Block, Group, nodes_of

_SAMPLES = 24  # along each side of a facet, to follow the rim of a patch through it


@dataclass(frozen=True)
class Support:
    """Facets that are bonded, that rest on springs, or else that take an evenly spread reaction."""

    facets: Group
    bonded: bool = False
    stiffness: float = 0.0  # of springs along the last axis, per area
    offsets: Array | None = None  # each node's from the middle of a patch, in its radii; without them, all is patch

    def contact(self, points: Array) -> Sparse:
        """∫ u v over the facets, or over the part of them that is in the patch."""
        if self.offsets is None:
            found = batches(points, self.facets)
            return SparseSum(points.shape[1])([(each.nodes, bilinear(each, VALUE, VALUE).matrices()) for each in found])
        parts = (_in_patch(points, block, self.offsets) for block in self.facets)
        return SparseSum(points.shape[1])([part for part in parts if part is not None])

    @property
    def nodes(self) -> Array:
        return nodes_of(self.facets)


class Holding:
    """A support under some nodes of a mesh. Its reaction to each rigid motion is spread as that motion is.

    Loads and displacements are flat, with the axes of each node together.
    """

    def __init__(self, points: Array, nodes: Array, support: Support, revolved: bool = False) -> None:
        self.contact = support.contact(points)[nodes][:, nodes]
        motions = rigid_motions(points[:, nodes], revolved)
        reactions = np.array([self.contact @ each for each in motions]).reshape(len(motions), -1)
        self.motions = motions.reshape(len(motions), -1)
        self._reactions = np.linalg.solve(reactions @ self.motions.T, reactions)
        self.free: Array = np.logical_not(support.bonded | np.any(motions[..., -1], axis=1) & (support.stiffness > 0))

    def balanced(self, load: Array) -> Array:
        """With the reaction to each motion that nothing else resists."""
        return np.asarray(load - (self.motions[self.free] @ load) @ self._reactions[self.free])

    def seated(self, displacement: Array) -> Array:
        """As seen from the support."""
        return np.asarray(displacement - (self._reactions @ displacement) @ self.motions)


def _in_patch(points: Array, block: Block, offsets: Array) -> tuple[Array, Array] | None:
    """The nodes of the facets that reach into a patch, and ∫ u v over that part of each."""
    dimension, own = len(block.element.nodes), offsets[:, block.nodes]
    reach = np.linalg.norm(np.ptp(own, axis=2), axis=0)
    if not (near := np.linalg.norm(own, axis=0).min(axis=1) < 1 + reach).any():
        return None
    samples = (np.indices((_SAMPLES,) * dimension).reshape(dimension, -1) + 0.5) / _SAMPLES
    shares = np.ones(samples.shape[1])
    if at_order(block.element, 1) is not box(dimension, 1):  # a triangle holds half of each square on its diagonal
        shares = np.clip(0.5 + _SAMPLES * (1 - samples.sum(axis=0)), 0, 1)
    cells = Cells(points, Block(block.element, block.nodes[near]), samples[:, shares > 0])
    distance = np.linalg.norm(cells.at(offsets), axis=0)
    # The rim fades over one spacing of the samples, and a patch too small to hold any grows until it does.
    spacing = reach[near] / _SAMPLES
    rim = max(1.0, 1.5 * spacing[distance.min(axis=0).argmin()])
    weight = np.clip(0.5 + (rim - distance) / spacing, 0, 1) * np.abs(cells.determinant) / _SAMPLES**dimension
    values = cells.value[..., 0]
    return cells.nodes, np.einsum("iq,jq,qc->ijc", values * shares[shares > 0], values, weight)


def rigid_motions(points: Array, revolved: bool) -> Array:
    """Translations and rotations of about unit size, (motion, node, axis)."""
    axes = np.eye(len(points))
    arms = (points - points.mean(axis=1, keepdims=True)) / np.ptp(points, axis=1).max()
    shifts = [np.broadcast_to(each, points.T.shape) for each in axes]
    turns = [np.outer(arms[a], axes[b]) - np.outer(arms[b], axes[a]) for a, b in combinations(range(len(axes)), 2)]
    return np.array(shifts[1:] if revolved else shifts + turns)
