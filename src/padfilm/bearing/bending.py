"""A pad and its runner as elastic bodies, and what their displacement does to the gap."""

from itertools import combinations_with_replacement

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.domain import Domain
from padfilm.bearing.pad import Pad
from padfilm.bearing.result import Bent
from padfilm.case.records import Deformation, Elastic
from padfilm.elasticity.body import Body
from padfilm.elasticity.supports import Support
from padfilm.heat.problem import LOWER_FACE, UPPER_FACE
from padfilm.mesh.cells import batches
from padfilm.mesh.layered import Plan, grid_cells
from padfilm.mesh.mesh import Block, Group, nodes_of


class Bending:
    """The bodies on one mesh."""

    def __init__(self, pad: Pad, deformation: Deformation) -> None:
        self.pad, self.domain, self.flat_at = pad, pad.domain, deformation.flat_at
        self.body = _pad_body(pad, deformation) if deformation.pad else None
        self.runner = _Runner(pad) if deformation.runner else None

    def deflection(self, temperature: Array, pressure: Array) -> Array:
        """How much the gap widens at each node of the plan."""
        widening = np.zeros_like(pressure)
        if self.body is not None:
            moved = self.body.displacement(temperature - self.flat_at, self.domain.from_plan @ pressure)
            widening += self._of_face(moved)
        if self.runner is not None:
            widening -= self.runner.lift(self.runner.displacement(temperature, pressure))
        return widening

    def bent(self, temperature: Array, pressure: Array) -> Bent:
        domain = self.domain
        moved, stress, shares = np.zeros_like(domain.mesh.points), np.zeros_like(temperature), [0 * pressure] * 2
        if self.runner is not None:
            moved, stress = self.runner.around(self.runner.displacement(temperature, pressure))
        if self.body is None:
            return Bent(moved, stress, shares[0], shares[1], 0.0)
        loads = (temperature - self.flat_at, 0 * temperature), (0 * temperature, domain.from_plan @ pressure)
        thermal, pressed = (self.body.displacement(*each) for each in loads)
        shares = [off_plane(domain.plan, self.pad.reynolds.areas, self._of_face(each)) for each in (thermal, pressed)]
        own = self.body.stress(thermal + pressed)
        # Where a lining's bond meets a free edge the stress is singular, so a peak there would only measure the mesh.
        peak = own[nodes_of(domain.mesh.boundaries[UPPER_FACE])].max()
        return Bent(moved + thermal + pressed, stress + own, shares[0], shares[1], float(peak))

    def _of_face(self, displacement: Array) -> Array:
        return self.domain.on_plan(nodes_of(self.domain.mesh.boundaries[UPPER_FACE]), displacement[-1])


def off_plane(plan: Plan, areas: Array, heights: Array) -> Array:
    """Heights above their best plane."""
    return without(np.vstack([np.ones_like(heights), plan.flat - plan.flat[:, :1]]), areas, heights)


def without(shapes: Array, weights: Array, values: Array) -> Array:
    """Values less their best fit by some shapes."""
    root = np.sqrt(weights)
    return np.asarray(values - np.linalg.lstsq((shapes * root).T, values * root)[0] @ shapes)


def likely_crown(domain: Domain, name: str, warming: Array, areas: Array) -> float:
    """That of a free plate, from a smooth fit of its thermal strain.

    The strain's slope through the thickness curves the plate, and where it is warmer its half nearer the face swells.
    """
    plan, origin, products, moments, volume = domain.plan, domain.plan.flat.mean(axis=1), 0.0, 0.0, 0.0

    def quadratics(places: Array) -> list[Array]:
        x = [(each - middle) / np.ptp(plan.flat[0]) for each, middle in zip(places, origin, strict=False)]
        return [np.ones_like(x[0]), *x, *(a * b for a, b in combinations_with_replacement(x, 2))]

    for group, solid in _parts(domain, name):
        expansion = solid.expansion * (1 + solid.poisson_ratio * (len(plan.shape) == 1))  # more in plane strain
        for cells in batches(domain.mesh.points, group):
            shapes = np.array([cells.x[-1], *quadratics(cells.x)])
            weighted = solid.youngs_modulus * cells.dx * shapes
            products += np.einsum("iqc,jqc->ij", weighted, shapes)
            moments += np.einsum("iqc,qc->i", weighted, expansion * cells.at(warming))
            volume += cells.dx.sum()
    slope, *strain = np.linalg.solve(products, moments)
    heights = slope / 2 * (plan.flat**2).sum(axis=0) + volume / areas.sum() / 2 * np.dot(strain, quadratics(plan.flat))
    return float(np.ptp(off_plane(plan, areas, heights)))


def _parts(domain: Domain, name: str) -> list[tuple[Group, Elastic]]:
    """A solid's regions, those on the film first."""
    mesh, layers = domain.mesh, domain.layers[name]
    face = nodes_of(mesh.boundaries[UPPER_FACE])
    parts = [(mesh.regions[region], each.elastic) for region, each in layers.items() if each.elastic]
    return sorted(parts, key=lambda part: -np.isin(face, nodes_of(part[0])).sum())


def _pad_body(pad: Pad, deformation: Deformation) -> Body:
    domain, mesh, name, pivot = pad.domain, pad.domain.mesh, pad.bearing.pad.name, pad.bearing.pivot
    offsets = None
    if deformation.patch is not None and pivot is not None:
        outline = pad.shape.outline
        arms = outline.tilts(domain.plan, pivot)
        arms = arms * np.array([outline.length, outline.width or 0.0])[: len(arms), None]
        offsets = arms @ domain.from_plan.T / (deformation.patch / 2)
    support = Support(mesh.boundaries[f"{name}.top"], deformation.bonded, deformation.bed or 0.0, offsets)
    parts = _parts(domain, name)
    levels = len(nodes_of(block for group, _ in parts for block in group)) // domain.plan.flat.shape[1]
    grid = (*domain.plan.shape, levels) if len(domain.plan.shape) == 2 else None
    return Body(mesh.points, parts, mesh.boundaries[UPPER_FACE], support, grid)


class _Runner:
    """A collar as a body of revolution, on the section under the pad's leading edge.

    It is clamped at its bore to a shaft that is as warm as the bore, so warming it evenly does not bend it.
    """

    def __init__(self, pad: Pad) -> None:
        domain, mesh, name = pad.domain, pad.domain.mesh, pad.bearing.collar.name
        assert mesh.grid is not None
        self._shape, self._points = mesh.grid, mesh.points
        plan, numbers = domain.plan, np.arange(mesh.size).reshape(mesh.grid)[0]
        top = int(nodes_of(mesh.boundaries[LOWER_FACE])[0])
        self._face, self._bore = numbers[:, top], numbers[0, : top + 1]
        section = grid_cells(numbers[:, : top + 1], mesh.order)
        parts = [
            ((Block(section.element, section.nodes[np.isin(section.nodes, nodes_of(group)).all(axis=1)]),), solid)
            for group, solid in _parts(domain, name)
        ]
        areas = pad.reynolds.areas.reshape(plan.shape)
        self._mean = areas / areas.sum(axis=0) / pad.shape.outline.pitch
        self._radius = np.hypot(*mesh.points[:2])
        points = np.array([self._radius, mesh.points[2]])[:, : numbers.size]
        support = Support((grid_cells(self._bore, mesh.order),), bonded=True)
        self._bore_areas = support.contact(points).sum(axis=1)
        self._body = Body(points, parts, (grid_cells(self._face, mesh.order),), support, revolved=True)

    def displacement(self, temperature: Array, pressure: Array) -> Array:
        section = temperature[: len(self._bore_areas)]
        load = np.repeat((self._mean * pressure.reshape(self._mean.shape)).sum(axis=0), self._shape[2])
        return self._body.displacement(section - np.average(section, weights=self._bore_areas), load)

    def lift(self, displacement: Array) -> Array:
        """Of its face toward the pad, at the plan's nodes."""
        return np.tile(displacement[1, self._face], self._shape[0])

    def around(self, displacement: Array) -> tuple[Array, Array]:
        """The displacement and the stress at all the mesh's nodes."""
        radial, axial = np.tile(displacement, self._shape[0])
        moved = np.array([*(radial * self._points[:2] / self._radius), axial])
        return moved, np.tile(self._body.stress(displacement), self._shape[0])
