"""A pad with a mesh of its own as an elastic body, and its ties to the film."""

import numpy as np

from padfilm.arrays import Array, Sparse
from padfilm.bearing.geometry.back import from_pivot
from padfilm.bearing.geometry.meshed import BACK
from padfilm.bearing.pad import Pad
from padfilm.case.records import Deformation, Elastic
from padfilm.elasticity.body import Body
from padfilm.elasticity.supports import Support
from padfilm.heat.problem import UPPER_FACE
from padfilm.mesh.mesh import Group, nodes_of
from padfilm.solver import reuse


class MortarTies:
    """The film's force reaches the pad by the transpose of the way in which the pad's shape reaches the film."""

    def __init__(self, pad: Pad, projection: Sparse | None = None) -> None:
        """`projection` is that from another mesh of the pad."""
        domain, self._areas = pad.domain, pad.reynolds.areas
        assert domain.attached is not None
        self._nodes = domain.attached.nodes
        self._projection = domain.attached.projection if projection is None else projection
        self._face = nodes_of(domain.mesh.boundaries[UPPER_FACE])
        self._normals = domain.frame.basis(domain.mesh.points[:, self._face])[:, -1]

    def warming(self, warming: Array) -> Array:
        return warming[self._nodes]

    def force(self, pressure: Array) -> Array:
        return np.asarray((self._normals * self._areas * pressure) @ self._projection)

    def widening(self, displacement: Array) -> Array:
        return np.asarray((self._normals.T * (self._projection @ displacement.T)).sum(axis=1))

    def onto_mesh(self, field: Array) -> Array:
        """The film's upper face follows."""
        found = np.zeros((*field.shape[:-1], self._nodes.stop))
        found[..., self._nodes], found[..., self._face] = field, field @ self._projection.T
        return found


def meshed_body(pad: Pad, deformation: Deformation) -> Body:
    """It is the same under a film of any mesh."""

    def made() -> Body:
        points, parts, support = as_solid(pad, deformation)
        return Body(points, parts, (), support)

    return reuse.once((pad.bearing.meshed, deformation), made)


def as_solid(pad: Pad, deformation: Deformation) -> tuple[Array, list[tuple[Group, Elastic]], Support]:
    """Its own points in space, its parts, and how it is held."""
    domain, pivot, offsets = pad.domain, pad.bearing.pivot, None
    assert domain.attached is not None
    meshed, nodes = domain.attached.pad, domain.attached.nodes
    if deformation.patch is not None and pivot is not None:
        offsets = from_pivot(domain.mesh.points[:, nodes], pad.shape.outline, pivot, domain.frame)
        offsets = offsets[: 1 if pivot.across is None else 2] / (deformation.patch / 2)
    parts = [(meshed.mesh.regions[name], each.elastic) for name, each in meshed.layers.items() if each.elastic]
    support = Support(meshed.mesh.boundaries[BACK], deformation.bonded, deformation.bed or 0.0, offsets)
    return domain.solid_mesh.points[:, nodes], parts, support
