"""The thrust bearing: a ring of sector pads under a turning collar."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.coupling import Progress
from padfilm.bearing.outline import Drawn
from padfilm.bearing.pad import PadBearing, drawn_pad
from padfilm.bearing.pad_solving import solve_pad
from padfilm.bearing.result import Result
from padfilm.bearing.stack import Meshing
from padfilm.case import quantities as q
from padfilm.case.keys import WALL, keys, merged
from padfilm.case.records import Deformation, Gap, Pivot, Resolution, Solid, Wall
from padfilm.case.sizes import read_radii
from padfilm.case.solids import read_solid
from padfilm.case.supports import need, read_deformation
from padfilm.case.table import Table
from padfilm.kinds import pads
from padfilm.kinds.protocol import Kind
from padfilm.mesh.frames import Frame, about_z
from padfilm.mesh.layered import Plan, sector
from padfilm.output.view import View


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

    def share(self, point: Array) -> float:
        return float(0.5 + np.arctan2(point[0], point[1]) / self.arc)

    def room(self, pivot: Pivot) -> float:
        """The largest disc or strip that fits around a pivot."""
        beside = 2 * math.sin(min(min(pivot.along, 1 - pivot.along) * self.arc, math.pi / 2))
        if pivot.across is None:
            return beside * self.inner_radius
        radius = self.inner_radius + pivot.across * self.width
        return min(beside * radius, 2 * min(pivot.across, 1 - pivot.across) * self.width)


@dataclass(frozen=True)
class Thrust:
    bearing: PadBearing
    sector: Sector
    gap: Gap

    @property
    def meshing(self) -> Meshing:
        return self.bearing.meshing(Drawn(self.sector, self.gap))

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        return solve_pad(drawn_pad(self.bearing, Drawn(self.sector, self.gap), resolution), resolution, start, progress)

    def view(self, result: Result) -> View:
        def place(point: Array, length: Callable[[float], str]) -> str:
            angle = np.degrees(self.sector.share(point) * self.sector.arc)
            return f"{angle:.1f}° from the leading edge, at a radius of {length(np.hypot(*point[:2]))}"

        step = math.tau / self.sector.pads * (1 if self.sector.backward else -1)
        return View(
            "Arc from the leading edge",
            place,
            tuple(pads.assumptions(self.bearing, result)),
            pads.effects(self.bearing)
            | {
                "dishing of the collar": bool(self.bearing.deformation and self.bearing.deformation.runner),
                "centrifugal force": self.bearing.centrifugal,
                "misalignment": False,
            },
            partial(pads.plots, self.bearing),
            lambda points: (np.arctan2(*points[:2]) + self.sector.arc / 2) * np.hypot(*points[:2]),
            frames=tuple(Frame(about_z(index * step)) for index in range(self.sector.pads)),
        )


def _read(root: Table) -> Thrust:
    geometry = root.table("geometry")
    inner, outer = read_radii(geometry)
    speed, bath = root.table("operation").quantity("speed", q.SHAFT_SPEED.either_way), pads.read_bath(root, plane=False)
    ring = Sector(geometry.count("pads", 200), inner, outer, geometry.quantity("arc", q.ANGLE), speed < 0)
    if ring.pads * ring.arc > math.tau * (1 + 1e-9):
        most = 360 / ring.pads
        geometry.refuse(
            "arc", f"{ring.pads} pads of this arc overlap. Give at most {most:.4g} deg, or fewer geometry.pads."
        )
    load, pivot = root.table("operation").optional("load", q.FORCE), _pivot(root.table("pad"), ring)
    averaged, collar = pads.is_averaged(root), root.table("collar")
    dishes = not averaged and "face" not in collar and collar.choice("support", ("rigid", "bore"), "rigid") == "bore"
    held = read_deformation(root, pivot, ring.room(pivot) if pivot else 0.0, averaged, dishes)
    shape = pads.read_drawn(root, ring, q.ANGLE, ring.arc, load is not None, pivot is not None, held)
    bearing = pads.read_pad_bearing(root, speed, load, pivot, None if averaged else _solids(root, held), held, bath)
    depth = root.table("pad").quantity("sensor_depth", q.LENGTH.or_zero, 0.0) if bearing.pad.layers else 0.0
    if depth > sum(layer.thickness for layer in bearing.pad.layers) * (1 + 1e-9):
        root.table("pad").refuse("sensor_depth", "it lies below the pad's back. Give a depth within the pad.")
    centrifugal = root.table("model").flag("centrifugal", False)
    return Thrust(replace(bearing, centrifugal=centrifugal, sensor_depth=depth), ring, shape.gap)


def _pivot(pad: Table, ring: Sector) -> Pivot | None:
    if "pivot" not in pad:
        return None
    table = pad.table("pivot")
    radius = table.optional("radius", q.LENGTH)
    if radius is not None and (radius <= ring.inner_radius or radius >= ring.outer_radius):
        table.refuse("radius", "the pivot lies off the pad. Give a radius between the pad's inner and outer ones.")
    across = None if radius is None else (radius - ring.inner_radius) / ring.width
    return Pivot(table.share("angle", q.ANGLE, ring.arc), across)


def _solids(root: Table, held: Deformation | None) -> tuple[Solid, Solid]:
    pad = read_solid(root, "pad", (*pads.PAD_WALLS, *pads.SIDE_WALLS), elastic=need(held))
    elastic = "needed" if held and held.runner else "optional" if "support" in root.table("collar") else "unused"
    collar = replace(
        read_solid(root, "collar", ("back", "groove", *pads.SIDE_WALLS), "optional", elastic=elastic), moving=True
    )
    table = root.table("collar")
    if collar.layers and table.choice("motion", ("moving", "stationary"), "moving") == "stationary":
        table.refuse("motion", "the collar of a thrust bearing turns. Remove the key.")
    if "groove" not in collar.sides and collar.walls.temperature is not None:
        # Held in the grooves, a fast collar's face would be held under the pads as well.
        table.warn(
            "walls", "its temperature is not applied to the face in the grooves. Set collar.groove to cool that."
        )
        collar = replace(collar, sides={**collar.sides, "groove": Wall()})
    return pad, collar


_KEYS = keys(
    geometry=keys("pads inner_radius outer_radius arc"),
    pad=keys("sensor_depth", pivot=keys("radius angle")),
    collar=keys("support", groove=WALL),
    model=keys("centrifugal"),
)
KIND = Kind(merged([pads.KEYS, _KEYS]), _read)
