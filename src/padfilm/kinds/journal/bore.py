"""The lobes or pads around a shaft: their geometry and motion."""

import math
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.outline import Meridian
from padfilm.case.records import Pivot, Recess
from padfilm.mesh.frames import Frame, about_z
from padfilm.mesh.layered import Plan, rectangle
from padfilm.mesh.spacing import SLIVER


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
        ahead = (pivot.along - plan.shares[0]) * self.arc
        pitch = np.sin(ahead) / self.arc
        return np.array([pitch] if pivot.across is None else [pitch, (pivot.across - plan.shares[1]) * np.cos(ahead)])

    def rigid_shapes(self, plan: Plan) -> Array:
        angle, along = plan.flat[0] / self.arm, plan.flat[1]
        return np.array([np.cos(angle), np.sin(angle), along * np.cos(angle)])

    def share(self, point: Array) -> float:
        return float(0.5 + point[0] / self.length)

    def angles(self, plan: Plan) -> Array:
        """(pad, node)"""
        return np.asarray(self.middles[:, None] + plan.flat[0] / self.arm)

    def cut(self, recess: Recess, pad: int) -> list[Recess]:
        """The pieces on one pad of a recess that is placed in turns about the bearing's axis."""
        pieces, start = [], (self.middles[pad] - self.arc / 2) / math.tau
        first = math.floor(start - recess.along[1])
        for turns in range(first, first + 3):
            low, high = ((each + turns - start) * math.tau / self.arc for each in recess.along)
            ends = 0.0 if low < SLIVER else low, 1.0 if high > 1 - SLIVER else high
            if ends[1] - ends[0] > 2 * SLIVER:
                depth = recess.depth and tuple(np.interp(ends, (low, high), recess.depth).tolist())
                piece = replace(recess, along=ends if recess.widest is None else (low, high), depth=depth, pads=(pad,))
                pieces.append(piece.mirrored if self.backward else piece)
        return pieces

    def shaft_motions(self, plan: Plan) -> Array:
        """How each gap widens as the shaft moves along x and y, and turns about them in the mid-plane.

        They are (pad, motion, node).
        """
        cos, sin, z = np.cos(self.angles(plan)), np.sin(self.angles(plan)), plan.flat[1] - self.width / 2
        return np.stack([-cos, -sin, z * sin, -z * cos], axis=1)

    def shaft_slips(self, plan: Plan) -> Array:
        """How far those motions carry the shaft's face along its own path."""
        cos, sin, z = np.cos(self.angles(plan)), np.sin(self.angles(plan)), plan.flat[1] - self.width / 2
        return self.sense * np.stack([-sin, cos, -z * cos, -z * sin], axis=1)

    def pad_slips(self, plan: Plan, pivot: Pivot, depth: float) -> Array:
        """How far the shaft gains on a pad's face as that sinks, pitches and rolls on a pivot `depth` behind it."""
        ahead = (pivot.along - plan.shares[0]) * self.arc
        slips = [-np.sin(ahead), (np.cos(ahead) - self.arm / (self.arm + depth)) / self.arc]
        return np.array(slips if pivot.across is None else [*slips, (plan.shares[1] - pivot.across) * np.sin(ahead)])

    def meridian(self, points: Array) -> Meridian:
        """Shaft and sleeve are free, and the film lies across the radius."""
        _, along, height = points
        directions = np.eye(3)[[2, 1], :, None]
        return Meridian(np.array([self.arm + height, along]), normal=0, directions=directions, clamped=False)
