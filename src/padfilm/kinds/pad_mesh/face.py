"""A meshed pad's face: the outline that it gives the film, and how far it may depart from that."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.case.units.systems import amount
from padfilm.kinds.pad_mesh.file import PadFile
from padfilm.mesh.elements import box
from padfilm.mesh.locating import at_middles
from padfilm.mesh.mesh import Block, Group, nodes_of
from padfilm.mesh.solid.facets import chosen
from padfilm.mesh.topology import Edges, corners, repeated, rim_of

RADII = (2e-3, 5.0)  # m: those of real bearings. Outside them the unit is at fault.
# Of the pad's size. A chamfer moves a side in parallel, so that it no longer points at the axis.
BESIDE = 0.025
_TRACED = 17  # points along an edge
_LEAST_LANDS = 0.2  # of the surface that is named the face
# What falls away more gently than this, and by less than this share of the pad's size, is a shape that the film feels.
_GENTLE, _SHALLOW = math.radians(2), 2e-3


@dataclass(frozen=True)
class Surface:
    """Facets, seen from their middles."""

    group: Group
    middles: Array
    normals: Array  # outward
    areas: Array

    @classmethod
    def of(cls, points: Array, group: Group) -> "Surface":
        cells = [at_middles(points, block) for block in group]
        areas = [np.abs(each.determinant[0]) * each.element.quadrature[1].sum() for each in cells]
        middles, normals = np.hstack([each.x[:, 0] for each in cells]), np.hstack([each.normal[:, 0] for each in cells])
        return cls(group, middles, normals, np.concatenate(areas))

    @property
    def vertices(self) -> Array:
        """They lie on the true surface, as the nodes that are added to a first-order cell do not."""
        return nodes_of(Block(block.element, corners(block)) for block in self.group)

    def span(self, values: Array) -> tuple[Array, Array]:
        """The least and the greatest of a nodal field at each facet's corners."""
        own = [values[corners(block)] for block in self.group]
        return np.concatenate([each.min(axis=1) for each in own]), np.concatenate([each.max(axis=1) for each in own])


@dataclass(frozen=True)
class Face:
    """The part of the named surface that meets the film. Its outline is a rectangle in the angle and across."""

    lands: Group
    sunken: Group  # the rest: chamfers, or the floors of recesses
    places: Array  # of all nodes: the angle around the axis, and a length across the motion
    limits: Array  # of each, (2, 2)
    arm: float  # the radius at its middle

    @property
    def arc(self) -> float:
        return float(np.ptp(self.limits[0]))

    @property
    def sizes(self) -> Array:
        """Its length and its width."""
        return np.asarray(np.ptp(self.limits, axis=1) * [self.arm, 1.0])

    @property
    def shares(self) -> Array:
        return np.asarray((self.places - self.limits[:, :1]) / np.ptp(self.limits, axis=1, keepdims=True))

    @cached_property
    def rim(self) -> Array:
        """The ends of each edge around the lands and their holes, (edge, 2)."""
        return rim_of(self.lands)

    def traced(self, shares: Array) -> Array:
        """Points along each edge of the rim, however it is curved: (axis, edge, point)."""
        middles = np.concatenate(
            [each.nodes[:, (count := corners(each).shape[1]) : 2 * count].ravel() for each in self.lands]
        )
        nodes = np.column_stack([self.rim, middles[~repeated(Edges.of(self.lands).keys)]])
        return np.asarray(shares[:, nodes] @ box(1, 2).shape(np.linspace(0, 1, _TRACED)[None])[0])


def named_face(file: PadFile) -> Surface:
    if not (group := file.surface("face")):
        file.refuse(file.lacking("face", ", which meets the film").replace(file.name, "it", 1))
    return Surface.of(file.mesh.points, group)


def check_radius(file: PadFile, radius: float) -> None:
    if not RADII[0] < radius < RADII[1]:
        size = f"{amount(radius, 'length', 4)} from the axis, which is no bearing's size"
        file.table.refuse("unit", f"in it, the face of {file.name} reaches {size}. Give the unit of its coordinates.")
        file.table.findings.raise_errors()


def angles_about(angles: Array, own: Array) -> tuple[Array, float]:
    """Measured from the middle of some nodes, so that no pad straddles ±180°; and that middle."""
    ranked = np.sort(angles[own])
    gaps = np.diff(ranked, append=ranked[0] + math.tau)
    middle = float(ranked[gaps.argmax()] + gaps.max() / 2 + math.pi)
    return (angles - middle + math.pi) % math.tau - math.pi, middle


def fitted(
    file: PadFile, surface: Surface, heights: Array, tolerance: float, places: Array, arm: float, shape: str
) -> Face:
    """`heights` are those of all nodes above the true face, which is "flat" or "round" to within the tolerance."""
    (low, high), size = surface.span(heights), math.sqrt(surface.areas.sum())
    lands = np.maximum(-low, high) <= tolerance
    gentle = (high - low < _GENTLE * np.sqrt(surface.areas)) & (high < _SHALLOW * size)
    if low.min() < -tolerance or (gentle & ~lands).any() or surface.areas[lands].sum() < _LEAST_LANDS * size**2:
        file.refuse(
            f'its surface "face" is not {shape}, but departs from that by {amount(high.max() - low.min(), "film", 3)}. '
            f"Draw it {shape}, and give its shape in the case: by pad.surface, film.shape or [[recesses]]."
        )
    own = places[:, Surface.of(file.mesh.points, chosen(surface.group, lands)).vertices]
    limits = np.array([own.min(axis=1), own.max(axis=1)]).T
    face = Face(chosen(surface.group, lands), chosen(surface.group, ~lands), places, limits, arm)
    return replace(face, limits=np.array([[_side(face, axis, end) for end in (0, 1)] for axis in (0, 1)]))


def _side(face: Face, axis: int, end: int) -> float:
    """Where the rim runs along one side of the bounds that `face` has so far."""
    shares = face.shares[:, face.rim]
    lengths = np.ptp(shares[1 - axis], axis=1) * (np.abs(shares[axis] - end).max(axis=1) < BESIDE)
    return median(face.places[axis, face.rim].mean(axis=1), lengths) if lengths.any() else float(face.limits[axis, end])


def median(values: Array, weights: Array) -> float:
    order = np.argsort(values)
    return float(values[order[np.searchsorted(np.cumsum(weights[order]), weights.sum() / 2)]])


def direction(vector: Sequence[float] | Array) -> str:
    """In words."""
    axis = int(np.abs(vector).argmax())
    if np.hypot(*np.delete(vector, axis)) < 1e-6:
        return "xyz"[axis]
    return "({:.3g}, {:.3g}, {:.3g})".format(*np.round(np.sign(vector[axis]) * np.array(vector), 6) + 0.0)
