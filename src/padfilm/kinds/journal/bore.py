"""The lobes or pads around a shaft: their geometry and motion, and the sleeve that joins lobes into a ring."""

import math
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.outline import Meridian
from padfilm.case.records import Pivot
from padfilm.mesh.frames import Frame, about_z
from padfilm.mesh.layered import Plan, rectangle
from padfilm.mesh.mesh import Block

# Of a groove's width, or of the sleeve's thickness if that is less. The case gives no depth, and this is a usual one.
GROOVE_DEPTH = 0.25


@dataclass(frozen=True)
class Bore:
    """A pad is unwrapped at the shaft's radius: x runs from its middle toward greater angles, y along the axis."""

    pads: int
    arm: float  # the shaft's radius
    width: float
    arc: float
    first: float  # the angle of the first pad's middle
    least: float  # where the gap of a centred shaft is least, as a share of the arc along the motion
    backward: bool

    @property
    def length(self) -> float:
        return self.arm * self.arc

    @property
    def pitch(self) -> float:
        return math.tau / (self.pads * self.arc)

    @property
    def sense(self) -> int:
        return -1 if self.backward else 1

    @property
    def middles(self) -> Array:
        """Each pad's angle, along the motion."""
        return np.asarray(self.first + self.sense * math.tau / self.pads * np.arange(self.pads))

    @property
    def frames(self) -> tuple[Frame, ...]:
        """Where each pad's mesh lies in the bearing."""
        return tuple(Frame(about_z(angle), radius=self.arm) for angle in self.middles)

    def plan(self, cuts: list[Array], order: int) -> Plan:
        plan = rectangle(cuts, [self.length, self.width], order, -self.length / 2)
        return plan.mirror() if self.backward else plan

    def velocity(self, plan: Plan) -> Array:
        return np.outer([self.sense * self.arm, 0.0], np.ones(plan.flat.shape[1]))

    def curvature(self, plan: Plan) -> Array:
        return np.zeros_like(plan.flat)  # the path curves only across the film

    def crown(self, plan: Plan) -> Array:
        """Of a pad that is machined to a clearance one unit larger than it is assembled to."""
        return np.asarray(1 - np.cos((plan.shares[0] - self.least) * self.arc))

    def tilts(self, plan: Plan, pivot: Pivot) -> Array:
        return np.array([np.sin((pivot.along - plan.shares[0]) * self.arc) / self.arc])

    def rigid_shapes(self, plan: Plan) -> Array:
        angle, along = plan.flat[0] / self.arm, plan.flat[1]
        return np.array([np.cos(angle), np.sin(angle), along * np.cos(angle)])

    def share(self, point: Array) -> float:
        return float(0.5 + point[0] / self.length)

    def angles(self, plan: Plan) -> Array:
        """(pad, node)"""
        return np.asarray(self.middles[:, None] + plan.flat[0] / self.arm)

    def shaft_motions(self, plan: Plan) -> Array:
        """How each gap widens as the shaft moves along x and along y: (pad, motion, node)."""
        return -np.stack([np.cos(self.angles(plan)), np.sin(self.angles(plan))], axis=1)

    def meridian(self, points: Array) -> Meridian:
        """Shaft and sleeve are free, and the film lies across the radius."""
        _, along, height = points
        directions = np.eye(3)[[2, 1], :, None]
        return Meridian(np.array([self.arm + height, along]), normal=0, directions=directions, clamped=False)

    def notch(self, thickness: float) -> float:
        """A groove is drawn as a V of this depth."""
        return GROOVE_DEPTH * min(thickness, self.length * (self.pitch - 1))

    def joined(self, domain: Domain, name: str, notch: float) -> Domain:
        """Fan the sleeve out behind its face until each lobe meets the next, and join them below the groove."""
        mesh = domain.mesh
        assert mesh.grid is not None
        points, depth = mesh.points.copy(), mesh.points[2] - domain.gap[0]
        if notch > 1e-6 * self.length:
            points[0] *= 1 + (self.pitch - 1) * np.clip(depth / notch, 0, 1)
        below = (depth > 1e-9 * self.length) & (depth > notch * (1 - 1e-9))
        numbers, boundaries = np.arange(mesh.size).reshape(mesh.grid), dict(mesh.boundaries)
        for side in (f"{name}.leading", f"{name}.trailing"):
            (block,) = boundaries[side]
            boundaries[side] = (
                Block(block.element, block.nodes[(depth[block.nodes] < notch * (1 + 1e-9)).all(axis=1)]),
            )
        chain = numbers[-1][below[numbers[-1]]], numbers[0][below[numbers[0]]]
        return replace(domain, mesh=replace(mesh, points=points, boundaries=boundaries), chain=chain)
