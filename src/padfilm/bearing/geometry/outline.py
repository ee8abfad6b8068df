"""What a kind of bearing says of its pads' geometry and motion."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Gap, Pivot, Recess
from padfilm.mesh.layered import Plan


class Outline(Protocol):
    """A pad as its runner sees it: a geometry and a motion."""

    @property
    def pads(self) -> int: ...

    @property
    def length(self) -> float:
        """Along the motion, at its middle."""

    @property
    def width(self) -> float | None:
        """None: so wide that no oil leaves at the sides."""

    @property
    def arm(self) -> float:
        """The sliding speed at its middle, at a unit of operation.speed."""

    @property
    def backward(self) -> bool:
        """Whether the motion runs against x. Plans, gaps and pivots are all measured along the motion."""

    @property
    def pitch(self) -> float:
        """From one pad's leading edge to the next, in lengths of the pad."""

    def plan(self, cuts: list[Array], order: int) -> Plan: ...

    def velocity(self, plan: Plan) -> Array:
        """The runner's, (axis, node), at a unit of operation.speed."""

    def curvature(self, plan: Plan) -> Array:
        """Outward from the runner's path, in the plane of the film, and one over its radius in size."""

    def crown(self, plan: Plan) -> Array:
        """How far a crown of unit height falls away at each node."""

    def tilts(self, plan: Plan, pivot: Pivot) -> Array:
        """Each node's distance ahead of the pivot, and inside it if it is a point, in shares of the pad."""

    def rigid_shapes(self, plan: Plan) -> Array:
        """The ways in which the gap changes as the pad moves without bending, (way, node)."""

    def share(self, point: Array) -> float:
        """How far a point of the plan lies from the edge that the case calls leading."""


@dataclass(frozen=True)
class Drawn:
    """A film whose shape is given in the case itself."""

    outline: Outline
    gap: Gap
    recesses: tuple[Recess, ...] = ()


@dataclass(frozen=True)
class Meridian:
    """A mesh's nodes as seen in a plane through the bearing's axis, for the solids that go all around it."""

    points: Array  # the radius, and the place along the axis
    normal: int  # which of those two runs across the film
    directions: Array  # of both in the mesh's own axes, (direction, axis, node)
    clamped: bool  # whether the runner is held at its bore, or else free


def flat_shapes(plan: Plan) -> Array:
    """The rigid shapes of a flat pad: any plane."""
    return np.vstack([np.ones_like(plan.flat[0]), plan.flat - plan.flat[:, :1]])
