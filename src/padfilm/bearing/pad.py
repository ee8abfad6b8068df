"""A pad over a sliding runner, in the plane or in three dimensions: what it is, and how its oil flows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.mount import Mount, fixed, on_bed, on_pivot
from padfilm.bearing.faults import ProfileTooDeep
from padfilm.bearing.geometry.domain import USUAL_CONDUCTIVITY, Domain
from padfilm.bearing.geometry.face import at_pivot, gap_on
from padfilm.bearing.geometry.meshing import Scales, pad_domain
from padfilm.bearing.geometry.outline import Drawn, Outline
from padfilm.bearing.geometry.stack import Meshing, with_solids
from padfilm.bearing.state import State
from padfilm.case.records import Bath, Deformation, Oil, Pivot, Resolution, Solid
from padfilm.flow.columns import Columns
from padfilm.flow.film import Flow, flow_under
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.flow.turbulence import LAMINAR
from padfilm.heat.problem import Film

FIRST_RISE = 15.0  # K along the pad: a film must already warm for a central pivot to find its tilt


@dataclass(frozen=True)
class PadBearing:
    """A bearing whose flow is computed, but for the shape of its film."""

    speed: float  # m/s, or rad/s where the runner turns; its sign is the outline's
    load: float | None
    pivot: Pivot | None
    supply_temperature: float
    carry_over: float
    oil: Oil
    pad: Solid
    runner: Solid  # the collar or the shaft
    averaged: bool
    deformation: Deformation | None  # None: rigid, by request or for want of a solid
    turbulent: bool
    bath: Bath | None
    centrifugal: bool = False
    sensor_depth: float | None = None

    @property
    def bends(self) -> bool:
        return self.deformation is not None and (
            self.deformation.pad or self.deformation.runner or self.deformation.sleeve
        )

    @property
    def bed(self) -> float | None:
        return self.deformation.bed if self.deformation else None

    def meshing(self, shape: Drawn) -> Meshing:
        plane = shape.outline.width is None
        if self.averaged:
            return Meshing({"along": 32} if plane else {"along": 12, "width": 12})
        film, solid = (
            ({"along": 32, "film": 16}, 12) if plane else ({"along": 15, "width": 9, "film": 9}, 5 if self.bends else 4)
        )
        with np.errstate(all="ignore"):
            if self.scales(shape).reynolds > LAMINAR:
                film["film"] = 24 if plane else 12  # an even number: the eddy viscosity has a kink at mid-gap
        return Meshing(with_solids(film, solid, self.pad, self.runner), may_pin=plane)

    def likely_film(self, shape: Drawn) -> float:
        """The least one."""
        if self.load is None:
            return min(shape.gap.heights)
        return _likely_film(
            shape.outline, self.load / max(shape.outline.pads, 1), self.first_viscosity, self.speed * shape.outline.arm
        )

    def scales(self, shape: Drawn) -> Scales:
        film, speed = self.likely_film(shape), self.speed * shape.outline.arm
        typical = film + shape.gap.depth / 2 + (film / 2 if self.pivot and self.load else 0)
        return Scales(
            typical,
            self.graetz(shape.outline, typical),
            speed,
            _likely_ratio(shape, self.pivot, film),
            lining=self.pad.layers[0].thickness if self.bends and len(self.pad.layers) > 1 else None,
            reynolds=self.turbulent * (self.oil.density or 0.0) * speed * typical / self.first_viscosity,
        )

    @property
    def first_viscosity(self) -> float:
        return float(self.oil.viscosity.at(np.array(self.supply_temperature + FIRST_RISE)))

    def graetz(self, outline: Outline, gap: float) -> float:
        """ρcūh²/kL"""
        k = self.oil.conductivity if isinstance(self.oil.conductivity, float) else USUAL_CONDUCTIVITY
        return self.oil.heat_capacity * self.speed * outline.arm / 2 * gap**2 / (k * outline.length)


@dataclass(frozen=True)
class Pad:
    """One pad on one mesh."""

    bearing: PadBearing
    shape: Drawn
    domain: Domain
    gap: Array  # before it moves or bends
    mount: Mount
    likely_film: float  # the least one

    @cached_property
    def reynolds(self) -> Reynolds:
        return Reynolds(self.domain.plan, self.bearing.speed * self.shape.outline.velocity(self.domain.plan))

    @cached_property
    def sliding_speed(self) -> Array:
        return np.asarray(np.linalg.norm(self.reynolds.speed, axis=0))

    def columns(self, state: State, index: int) -> Columns:
        force = None
        if state.swirl is not None:
            outward = (self.bearing.oil.density or 0.0) * self.shape.outline.curvature(self.domain.plan)
            force = (outward * self.sliding_speed**2)[..., None] * state.swirl[index] ** 2
        return Columns(self.domain.levels, state.viscosity[index], state.eddy[index], force)

    def film(self, state: State, index: int, pressure: Pressure) -> tuple[Flow, Film]:
        bearing, flow = self.bearing, flow_under(self.reynolds, pressure)
        flow = flow.averaged() if bearing.averaged else flow
        # What is drawn in at the sides has passed no trailing edge.
        sides = state.bath_temperature or (bearing.supply_temperature if bearing.centrifugal else None)
        film = self.domain.film(flow, bearing.oil, state.inlet_temperature[index])
        ahead = float(np.roll(state.inlet_temperature, -1)[index])
        return flow, replace(
            film, bath_temperature=state.bath_temperature, side_temperature=sides, next_temperature=ahead
        )


def drawn_pad(bearing: PadBearing, shape: Drawn, resolution: Resolution) -> Pad:
    """A flat pad, with a first guess of its pitch."""
    domain = pad_domain(shape, bearing.pad, bearing.runner, resolution, bearing.scales(shape), bearing.averaged)
    plan, outline, pivot, film = domain.plan, shape.outline, bearing.pivot, bearing.likely_film(shape)
    gap = gap_on(plan, shape)
    if bearing.bed is not None:
        mount = on_bed(plan, outline, bearing.bed, pitch=max(film / 2 - np.ptp(gap), 0))
    elif pivot is None:
        mount = fixed(plan)
    elif bearing.load is not None:
        mount = on_pivot(plan, outline, pivot, pitch=film)  # a film ratio of two
    else:
        gap = gap - at_pivot(plan, pivot, gap) + film
        if gap.min() <= 0:
            raise ProfileTooDeep
        behind = max(-outline.tilts(plan, pivot)[0].min(), 0.6)
        mount = on_pivot(plan, outline, pivot, pitch=0.5 * gap.min() / behind)
    return Pad(bearing, shape, domain, gap, mount, film)


def _likely_film(outline: Outline, load: float, viscosity: float, speed: float) -> float:
    """An inclined plane near its best tilt carries 0.16·μUL²/h² per width, less what leaks at the sides."""
    length, width = outline.length, outline.width
    effective = 1.0 if width is None else width / (1 + 1.3 * (length / width) ** 2)
    return float(np.sqrt(0.16 * viscosity * speed * length**2 * effective / load))


def _likely_ratio(shape: Drawn, pivot: Pivot | None, film: float) -> float:
    """Of greatest to least film. On a pivot it grows about e-fold for each 10 % of offset."""
    return float(np.exp(10 * pivot.along - 5) if pivot else 1 + shape.gap.depth / film)
