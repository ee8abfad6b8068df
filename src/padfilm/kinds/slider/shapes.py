"""A slider's outline, and what its two models share."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.outline import flat_shapes
from padfilm.case.records import Pivot, Resolution, Solid
from padfilm.kinds.slider.mesh_file import MeshFile
from padfilm.mesh.layered import Plan, rectangle


@dataclass(frozen=True)
class Rectangle:
    length: float
    width: float | None = None
    backward: bool = False
    pads = 1
    arm = pitch = 1.0

    def plan(self, cuts: list[Array], order: int) -> Plan:
        plan = rectangle(cuts, [self.length] if self.width is None else [self.length, self.width], order)
        return plan.mirror(self.length / 2) if self.backward else plan

    def velocity(self, plan: Plan) -> Array:
        return np.broadcast_to(np.eye(len(plan.axes))[0][:, None] * (-1 if self.backward else 1), plan.flat.shape)

    def curvature(self, plan: Plan) -> Array:
        return np.zeros_like(plan.flat)

    def crown(self, plan: Plan) -> Array:
        return np.asarray((2 * plan.shares[0] - 1) ** 2)

    def tilts(self, plan: Plan, pivot: Pivot) -> Array:
        return np.array([pivot.along - plan.shares[0]])

    def rigid_shapes(self, plan: Plan) -> Array:
        return flat_shapes(plan)

    def share(self, point: Array) -> float:
        return float(point[0] / self.length)


def place(edge: str, point: Array, length: Callable[[float], str]) -> str:
    return f"{length(point[0])} from {edge}"


def from_file(file: MeshFile, pad: Solid, collar: Solid, resolution: Resolution, flat_collar: bool = False) -> Domain:
    from padfilm.kinds.slider.imported.domain import imported_domain  # scipy.spatial is slow to import

    return imported_domain(file, pad, collar, resolution, flat_collar)
