"""A pad with a mesh of its own as an elastic body, and its ties to the film."""

import numpy as np

from padfilm.arrays import Array, Sparse
from padfilm.bearing.geometry.back import from_pivot
from padfilm.bearing.geometry.meshed import BACK, FACE
from padfilm.bearing.pad import Pad
from padfilm.case.records import Deformation, Elastic
from padfilm.elasticity.body import Body
from padfilm.elasticity.supports import Support
from padfilm.heat.problem import UPPER_FACE
from padfilm.mesh.layered import quadratics
from padfilm.mesh.mesh import Group, Mesh, nodes_of
from padfilm.solver import reuse


class MortarTies:
    """The film's force reaches the pad by the transpose of the way in which the pad's shape reaches the film.

    Where the face falls short of the film's outline, its tilt and its crown are continued. So moments are kept too.
    """

    def __init__(self, pad: Pad, other: tuple[Mesh, Sparse] | None = None) -> None:
        """`other` is another mesh of the pad, with its projection."""
        domain, self._areas = pad.domain, pad.reynolds.areas
        assert domain.attached is not None
        mesh, self._projection = other or (domain.attached.pad.mesh, domain.attached.projection)
        self._nodes, self._face = domain.attached.nodes, nodes_of(domain.mesh.boundaries[UPPER_FACE])
        self._normals = domain.frame.basis(domain.mesh.points[:, self._face])[:, -1]
        shapes, own = quadratics(domain.plan, mesh.points).T, nodes_of(mesh.boundaries[FACE])
        self._fit = np.zeros(shapes.T.shape)
        self._fit[:, own] = np.linalg.pinv(shapes[own])
        self._lacking = quadratics(domain.plan, domain.plan.flat).T - self._projection @ shapes

    def warming(self, warming: Array) -> Array:
        return warming[self._nodes]

    def force(self, pressure: Array) -> Array:
        forces = self._normals * self._areas * pressure
        return np.asarray(forces @ self._projection + forces @ self._lacking @ self._fit)

    def widening(self, displacement: Array) -> Array:
        on_plan = self._projection @ displacement.T + self._lacking @ (self._fit @ displacement.T)
        return np.asarray((self._normals.T * on_plan).sum(axis=1))

    def onto_mesh(self, field: Array) -> Array:
        """The film's upper face follows."""
        found = np.zeros((*field.shape[:-1], self._nodes.stop))
        found[..., self._nodes], found[..., self._face] = field, field @ self._projection.T
        return found


def meshed_body(pad: Pad, deformation: Deformation) -> Body:
    """It is the same under a film of any mesh. Its size is the user's choice, so it spares memory."""

    def made() -> Body:
        points, parts, support = as_solid(pad, deformation)
        return Body(points, parts, (), support, lean=True)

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
