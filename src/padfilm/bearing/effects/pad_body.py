"""A pad as an elastic body on a mesh of its own, tied to the film and the temperatures."""

from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.effects.meshed_body import MortarTies, meshed_body
from padfilm.bearing.effects.revolved import elastic_parts
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.pad import Pad
from padfilm.case.records import Deformation
from padfilm.elasticity.body import Body
from padfilm.elasticity.supports import Support
from padfilm.heat.problem import UPPER_FACE
from padfilm.mesh.mesh import nodes_of
from padfilm.mesh.transfer import Grid


class PadBody:
    """Displacements are on its own mesh. A plane pad costs so little that it keeps that of the temperatures."""

    def __init__(self, pad: Pad, deformation: Deformation) -> None:
        self._domain = domain = pad.domain
        self._own = own = (
            replace(domain.elastic, frame=domain.frame, curved=domain.curved) if domain.elastic else domain
        )
        self._face = nodes_of(own.mesh.boundaries[UPPER_FACE])
        self._ties: _Ties | MortarTies | None
        if domain.attached is None:
            self._body, self._ties = _body(pad, own, deformation), None if own is domain else _Ties(pad, own)
        else:
            self._body, self._ties = meshed_body(pad, deformation), MortarTies(pad)

    def displacement(self, warming: Array | None = None, pressure: Array | None = None) -> Array:
        """`warming` is at the nodes of the temperatures' mesh, and `pressure` at those of the film's plan."""
        if (ties := self._ties) is None:
            return self._body.displacement(warming, None if pressure is None else self._own.from_plan @ pressure)
        force = None if pressure is None else ties.force(pressure)
        return self._body.displacement(None if warming is None else ties.warming(warming), None, force)

    def widening(self, displacement: Array) -> Array:
        """Of the gap, at the plan's nodes."""
        if self._ties is not None:
            return self._ties.widening(displacement)
        return self._own.on_plan(self._face, self._own.flattened(displacement)[-1])

    def on_mesh(self, displacement: Array) -> tuple[Array, Array]:
        """The displacement in the flat mesh's axes, and the stress, at the nodes of the temperatures' mesh."""
        moved, stress = displacement, self._body.stress(displacement)
        if self._ties is not None:
            moved, stress = self._ties.onto_mesh(moved), np.maximum(self._ties.onto_mesh(stress), 0)
        return self._domain.flattened(moved), stress


class _Ties:
    """They keep the film's force, and the heat that the pad holds."""

    def __init__(self, pad: Pad, own: Domain) -> None:
        domain, self._areas, self._sizes = pad.domain, pad.reynolds.areas, (pad.domain.mesh.size, own.mesh.size)
        (self._nodes, grid), (self._own_nodes, own_grid) = (_grid(each, pad.bearing.pad.name) for each in (domain, own))
        self._fit, self._onto = grid.fitted(own_grid), own_grid.interpolated(grid)
        plan, own_plan = (Grid(each.axes[:-1], each.order) for each in (grid, own_grid))
        self._share_out, self._onto_plan = plan.shared_out(own_plan), own_plan.interpolated(plan)
        self._face, face = (nodes_of(each.mesh.boundaries[UPPER_FACE]) for each in (own, domain))
        self._normals = domain.frame.basis(domain.mesh.points[:, face])[:, -1]

    def warming(self, warming: Array) -> Array:
        found = np.zeros(self._sizes[1])
        found[self._own_nodes] = self._fit(warming[self._nodes])
        return found

    def force(self, pressure: Array) -> Array:
        found = np.zeros((3, self._sizes[1]))
        found[:, self._face] = self._share_out(self._normals * self._areas * pressure)
        return found

    def widening(self, displacement: Array) -> Array:
        return np.asarray((self._normals * self._onto_plan(displacement[:, self._face])).sum(axis=0))

    def onto_mesh(self, field: Array) -> Array:
        found = np.zeros((*field.shape[:-1], self._sizes[0]))
        found[..., self._nodes] = self._onto(field[..., self._own_nodes])
        return found


def _grid(domain: Domain, name: str) -> tuple[Array, Grid]:
    """A solid's nodes, and the grid that they form."""
    nodes, plan = nodes_of(block for group, _ in elastic_parts(domain, name) for block in group), domain.plan
    heights = domain.mesh.points[-1, nodes[: len(nodes) // plan.flat.shape[1]]]
    return nodes, Grid((*plan.axes, heights), plan.order)


def _body(pad: Pad, domain: Domain, deformation: Deformation) -> Body:
    mesh, name, pivot = domain.mesh, pad.bearing.pad.name, pad.bearing.pivot
    offsets = None
    if deformation.patch is not None and pivot is not None:
        outline = pad.shape.outline
        arms = outline.tilts(domain.plan, pivot)
        arms = arms * np.array([outline.length, outline.width or 0.0])[: len(arms), None]
        if domain.curved:  # the pivot lies on the back, and the plan is drawn at the face
            arms[0] *= 1 + pad.bearing.depth / outline.arm
        offsets = arms @ domain.from_plan.T / (deformation.patch / 2)
    support = Support(mesh.boundaries[f"{name}.top"], deformation.bonded, deformation.bed or 0.0, offsets)
    grid = tuple(map(len, _grid(domain, name)[1].axes)) if len(domain.plan.shape) == 2 else None
    return Body(domain.solid_mesh.points, elastic_parts(domain, name), mesh.boundaries[UPPER_FACE], support, grid)
