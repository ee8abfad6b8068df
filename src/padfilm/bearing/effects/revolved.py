"""A collar, a shaft or a sleeve as a body of revolution, under the mean temperature and pressure around it."""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.outline import Meridian
from padfilm.bearing.pad import Pad
from padfilm.bearing.state import Coupled
from padfilm.case.records import Elastic
from padfilm.elasticity.body import Body
from padfilm.elasticity.supports import Support
from padfilm.heat.problem import UPPER_FACE
from padfilm.mesh.layered import grid_cells
from padfilm.mesh.mesh import Block, Group, nodes_of


def elastic_parts(domain: Domain, name: str) -> list[tuple[Group, Elastic]]:
    """A solid's regions, those on the film first."""
    mesh, layers = domain.mesh, domain.layers[name]
    face = nodes_of(domain.face)
    parts = [(mesh.regions[region], each.elastic) for region, each in layers.items() if each.elastic]
    return sorted(parts, key=lambda part: -np.isin(face, nodes_of(part[0])).sum())


class Revolved:
    """Its mesh is the section at the pad's leading edge.

    A shaft and a sleeve are free. A collar is clamped at its bore to a shaft that is as warm as the bore,
    so warming it evenly does not bend it.
    """

    def __init__(self, pad: Pad, meridian: Meridian, face: str, flat_at: float) -> None:
        domain, mesh, upper = pad.domain, pad.domain.mesh, face == UPPER_FACE
        assert mesh.grid is not None
        self._grid, self._flat_at, self._outward = mesh.grid, flat_at, 1 if upper else -1
        self._gridded, self._further = mesh.gridded, mesh.size - mesh.gridded
        numbers = np.arange(mesh.gridded).reshape(mesh.grid)[0]
        self._face, section = numbers[:, nodes_of(mesh.boundaries[face])[0]], grid_cells(numbers, mesh.order)
        parts = [
            ((Block(section.element, section.nodes[np.isin(section.nodes, nodes_of(group)).all(axis=1)]),), solid)
            for group, solid in elastic_parts(domain, (pad.bearing.pad if upper else pad.bearing.runner).name)
        ]
        areas = pad.reynolds.areas.reshape(domain.plan.shape)
        self._mean, self._pitch = areas / areas.sum(axis=0), pad.shape.outline.pitch
        self._clamped, self._across = meridian.clamped, meridian.normal
        self._axes = meridian.directions[..., : mesh.gridded]
        points, own = meridian.points[:, : numbers.size], nodes_of(block for group, _ in parts for block in group)
        support = Support((grid_cells(np.intersect1d(numbers[0], own), mesh.order),), bonded=self._clamped)
        self._bore = support.contact(points).sum(axis=1)
        inward = grid_cells(self._face[:: 1 if upper or self._clamped else -1], mesh.order)
        self._body = Body(points, parts, (inward,), support, revolved=True)

    def displacement(self, now: Coupled, growth: float = 1.0) -> Array:
        """With this share of the thermal strain."""
        temperature = np.mean([field.temperature[: self._gridded] for field in now.fields], axis=0).reshape(self._grid)
        temperature = np.einsum("ij,ijk->jk", self._mean, temperature).ravel()
        unbent = np.average(temperature, weights=self._bore) if self._clamped else self._flat_at
        pressure = self._around(np.array([flow.total_pressure for flow in now.flows]))
        return self._body.displacement(growth * (temperature - unbent), pressure)

    def yielding(self, pressures: Array) -> Array:
        """How much each gap widens under the films' pressures alone."""
        pressure = self._around(pressures)
        return self.widening(self._body.displacement(0 * pressure, pressure))

    def _around(self, pressures: Array) -> Array:
        mean = (self._mean * pressures.mean(axis=0).reshape(self._mean.shape)).sum(axis=0)
        return np.repeat(mean / self._pitch, self._grid[2])

    def widening(self, displacement: Array) -> Array:
        """Of the gap, at the plan's nodes."""
        return self._outward * np.tile(displacement[self._across, self._face], self._grid[0])

    def around(self, displacement: Array) -> tuple[Array, Array]:
        """The displacement and the stress at all the mesh's nodes."""
        moved = (np.tile(displacement, self._grid[0])[:, None] * self._axes).sum(axis=0)
        stress = np.tile(self._body.stress(displacement), self._grid[0])
        return np.pad(moved, ((0, 0), (0, self._further))), np.pad(stress, (0, self._further))
