"""A bearing's mesh with its solids, and the columns of the film within it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from padfilm.arrays import Array, Coefficient, Sparse
from padfilm.bearing.geometry.meshed import FACE, Attached
from padfilm.case.records import Layer, Oil, Wall
from padfilm.flow.columns import Levels
from padfilm.flow.film import Flow, curl
from padfilm.heat.problem import UPPER_FACE, Film, Medium, Problem
from padfilm.mesh.cells import Cells
from padfilm.mesh.frames import Frame
from padfilm.mesh.layered import Plan
from padfilm.mesh.mesh import Group, Mesh
from padfilm.mesh.spacing import from_vertices

USUAL_CONDUCTIVITY = 0.14  # of mineral oil; it only sets scales


@dataclass(frozen=True)
class Domain:
    mesh: Mesh
    solids: Mapping[str, Medium]
    walls: Mapping[str, Wall]
    plan: Plan
    levels: Levels
    gap: Array  # with which the mesh is drawn, at the plan's nodes
    eta: Array  # at each node of the mesh: 0 up to the lower face, 1 from the upper face on
    from_plan: Sparse  # values on the plan → at the nodes above and below
    from_columns: Sparse  # values (column, level) → at the film's nodes
    to_columns: Sparse
    ties: Sparse | None = None
    weights: Mapping[str, Coefficient] = field(default_factory=dict)
    frame: Frame = field(default_factory=Frame)  # back to a mesh file's coordinates, or onto a shaft
    mixing: Array | None = None  # the film's, at each node
    layers: Mapping[str, Mapping[str, Layer]] = field(default_factory=dict)  # of each solid, by region
    warnings: tuple[str, ...] = ()
    shared: Array | None = None  # the runner's nodes, which are the same under every pad
    fast_runner: bool = False  # its temperature is constant along the motion
    averaged: bool = False  # each column has one temperature
    curved: bool = False  # the solids are rolled onto the frame's cylinder; a film is always drawn flat
    elastic: "Domain | None" = None  # the pad alone, on the coarser mesh on which it bends
    circumference: float | None = None  # if the mesh is a section along the axis: that of the ring which it sweeps
    attached: Attached | None = None  # a pad with a mesh of its own

    def problem(self, datum: float, pinned_inlet: Coefficient | None = None) -> Problem:
        return Problem(
            self.solid_mesh,
            self.solids,
            self.walls,
            datum,
            self.ties,
            self.weights,
            pinned_inlet,
            self.shared,
        )

    @cached_property
    def solid_mesh(self) -> Mesh:
        return replace(self.mesh, points=self.frame.points(self.mesh.points)) if self.curved else self.mesh

    @property
    def face(self) -> Group:
        """The facets of the upper solid that meet the film."""
        return self.mesh.boundaries[UPPER_FACE if self.attached is None else FACE]

    def sliding(self, solid: str, speed: float) -> "Domain":
        """With a plane runner at another speed, if it is one that carries its heat along."""
        layers = self.layers[solid]
        if not any(self.solids[name].convection for name in layers):
            return self
        return replace(self, solids={**self.solids, **{name: medium(each, speed) for name, each in layers.items()}})

    def flattened(self, vectors: Array) -> Array:
        """Vectors on the solid mesh, in the axes of the flat one."""
        return np.einsum("ijn,in->jn", self.frame.basis(self.mesh.points), vectors) if self.curved else vectors

    def points(self, gap: Array) -> Array:
        """The mesh's points with the film at another thickness."""
        points = self.mesh.points.copy()
        points[-1] += self.eta * (self.from_plan @ (gap - self.gap))
        return points

    def spread(self, profile: Array) -> Array:
        """Values (..., column, level) at the mesh's nodes; zero in the solids."""
        return np.asarray(profile.reshape(*profile.shape[:-2], -1) @ self.from_columns.T)

    def on_plan(self, nodes: Array, values: Array) -> Array:
        """A nodal field on one of the film's faces, at the plan's nodes."""
        if self.mesh.grid is not None:
            return np.asarray(values[nodes])
        nodes = nodes[np.argsort(self.mesh.points[0, nodes])]
        return np.asarray(np.interp(self.plan.flat[0], self.mesh.points[0, nodes], values[nodes]))

    def sample(self, temperature: Array) -> Array:
        """The film's temperature (column, level), from which its viscosity follows.

        A sawtooth between vertices and midpoints is left out. In a fast film it would bend the streamlines
        through the viscosity, and so feed itself.
        """
        rows = np.asarray(self.to_columns @ temperature).reshape(self.plan.shape[0], -1)
        smooth = from_vertices(rows, self.plan.axes[0]) if self.plan.order == 2 else rows
        return smooth.reshape(-1, len(self.levels.eta))

    def film(self, flow: Flow, oil: Oil, inlet_temperature: float, convects: bool = True) -> Film:
        """The film of a computed flow."""
        conductivity = 0.0 if self.averaged else oil.conductivity or 0.0
        stream, columns, eddy = oil.carried_heat * self.spread(flow.profiles.stream), flow.columns, None
        if not self.averaged and columns.eddy.max() > 1:
            # The turbulent Prandtl number is 1, so eddies add ρcε to k. That grows as y³, hence its logarithm.
            added = self.spread(
                np.log1p((oil.specific_heat or 0.0) * columns.viscosity * (columns.eddy - 1) / USUAL_CONDUCTIVITY)
            )
            k = conductivity(*self.points(flow.gap)) if callable(conductivity) else conductivity
            eddy = np.log1p(np.expm1(np.maximum(added, 0)) * USUAL_CONDUCTIVITY / k)
        medium = Medium(
            conductivity,
            parabolized=True,
            convection=(lambda cells: curl(cells, stream)) if convects else None,
            stabilised=True,
            heating=self.spread(flow.profiles.heating),
            eddy=eddy,
            mixing=self._mixing(flow.fill),
        )
        return Film(medium, self.points(flow.gap), inlet_temperature)

    def fed(self, film: Film, gap: Array, feed: Callable[[Cells], Array]) -> Film:
        """With ρc × a flow per area that enters the gap evenly. The stream function alone draws it through the face."""
        through_face, gap = film.medium.convection, self.from_plan @ gap
        assert through_face is not None

        def convection(cells: Cells) -> Array:
            rho_c_u = through_face(cells)
            if len(cells.inverse) == len(rho_c_u):  # the openings stand upright, and feel nothing of it
                rho_c_u[-1] += feed(cells) * cells.at(self.eta)
            return rho_c_u

        medium = replace(film.medium, convection=convection)
        return replace(film, medium=medium, feed=lambda cells: feed(cells) / cells.at(gap))

    def _mixing(self, fill: Array) -> Array | None:
        """Where streaks run into a whole film again, the flow jumps within a cell, as it does at the inlet."""
        rows, reach = fill.reshape(self.plan.shape[0], -1), self.plan.order
        padded = np.pad(rows, ((reach, reach), (0, 0)), mode="edge")
        jump = np.maximum(padded[2 * reach :] - padded[: -2 * reach], 0)
        if self.mixing is None or not jump.any():
            return self.mixing
        cell = reach * np.linalg.norm(np.gradient(self.plan.points, axis=1), axis=0).reshape(rows.shape)
        return np.asarray(self.mixing + self.from_plan @ (jump.max(axis=1, keepdims=True) * cell).ravel())


def along_x(rate: Coefficient) -> Callable[[Cells], Array]:
    """Convection ρc u = (rate, 0) in the plane."""
    return lambda cells: np.array([cells.at(rate), cells.at(0.0)])


def medium(layer: Layer, speed: float = 0.0) -> Medium:
    """A solid at rest, or sliding along x."""
    rho_c = layer.heat_capacity or 0.0
    if rho_c * speed == 0:
        return Medium(layer.conductivity, capacity=rho_c)
    return Medium(layer.conductivity, convection=along_x(rho_c * speed), stabilised=True, capacity=rho_c)


def typical(coefficient: Coefficient, *position: float) -> float:
    """One value of a coefficient, for scales."""
    return float(np.mean(coefficient(*np.array(position)[:, None]) if callable(coefficient) else coefficient))
