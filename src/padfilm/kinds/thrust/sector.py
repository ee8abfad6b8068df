"""A thrust pad's geometry and motion."""

import math
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.outline import Meridian, flat_shapes
from padfilm.case.records import Pivot
from padfilm.mesh.layered import Plan, sector


@dataclass(frozen=True)
class Sector:
    pads: int
    inner_radius: float
    outer_radius: float
    arc: float
    backward: bool = False

    @property
    def arm(self) -> float:
        return (self.inner_radius + self.outer_radius) / 2

    @property
    def length(self) -> float:
        return self.arm * self.arc

    @property
    def width(self) -> float:
        return self.outer_radius - self.inner_radius

    @property
    def pitch(self) -> float:
        return math.tau / (self.pads * self.arc)

    def plan(self, cuts: list[Array], order: int) -> Plan:
        plan = sector(cuts, self.inner_radius, self.outer_radius, self.arc, order)
        return plan.mirror() if self.backward else plan

    def velocity(self, plan: Plan) -> Array:
        return np.array([plan.flat[1], -plan.flat[0]]) * (-1 if self.backward else 1)

    def curvature(self, plan: Plan) -> Array:
        return np.asarray(plan.flat / (plan.flat**2).sum(axis=0))

    def crown(self, plan: Plan) -> Array:
        """A sphere, which falls away by its height at the middle of the leading and trailing edges."""
        x, y = plan.flat
        return np.asarray((x**2 + (y - self.arm) ** 2) / (2 * self.arm * np.sin(self.arc / 4)) ** 2)

    def tilts(self, plan: Plan, pivot: Pivot) -> Array:
        (x, y), angle = (plan.mirror() if self.backward else plan).flat, (pivot.along - 0.5) * self.arc
        pitch = (y * np.sin(angle) - x * np.cos(angle)) / self.length
        if pivot.across is None:
            return np.array([pitch])
        radius = self.inner_radius + pivot.across * self.width
        return np.array([pitch, (radius - x * np.sin(angle) - y * np.cos(angle)) / self.width])

    def rigid_shapes(self, plan: Plan) -> Array:
        return flat_shapes(plan)

    def share(self, point: Array) -> float:
        return float(0.5 + np.arctan2(point[0], point[1]) / self.arc)

    def meridian(self, points: Array) -> Meridian:
        """The collar is clamped to its shaft, and the film lies across the axis."""
        x, y, z = points
        radius, none = np.hypot(x, y), np.zeros_like(z)
        directions = np.array([[x / radius, y / radius, none], [none, none, none + 1]])
        return Meridian(np.array([radius, z]), normal=1, directions=directions, clamped=True)

    def room(self, pivot: Pivot) -> float:
        """The largest disc or strip that fits around a pivot."""
        beside = 2 * math.sin(min(min(pivot.along, 1 - pivot.along) * self.arc, math.pi / 2))
        if pivot.across is None:
            return beside * self.inner_radius
        radius = self.inner_radius + pivot.across * self.width
        return min(beside * radius, 2 * min(pivot.across, 1 - pivot.across) * self.width)

    def collar_motions(self, plan: Plan, pivot: Pivot | None) -> Array:
        """How each gap widens as the collar lifts, and turns about x and about y: (pad, motion, node).

        x runs through the first pad's pivot, or its middle, and the collar turns from x toward y.
        """
        own = (plan.shares[0] - (pivot.along if pivot else 0.5)) * self.arc
        angle, radius = own + math.tau / self.pads * np.arange(self.pads)[:, None], np.hypot(*plan.flat)
        return np.stack([np.ones_like(angle), radius * np.sin(angle), -radius * np.cos(angle)], axis=1)
