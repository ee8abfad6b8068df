"""A pad over a sliding runner, in the plane or in three dimensions: what it is, and how its oil flows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from padfilm.bearing.coupling import Flowing, State
from padfilm.bearing.domain import Domain
from padfilm.bearing.equilibrium import Seat, Support, settle
from padfilm.bearing.mounting import likely_film, likely_ratio, mount
from padfilm.bearing.outline import Drawn, Outline, Scales, pad_domain
from padfilm.bearing.stack import Meshing, with_solids
from padfilm.case.records import Deformation, Oil, Pivot, Resolution, Solid
from padfilm.flow.columns import Columns
from padfilm.flow.film import flow_under
from padfilm.flow.reynolds import Reynolds

FIRST_RISE = 15.0  # K along the pad: a film must already warm for a central pivot to find its tilt
_USUAL_CONDUCTIVITY = 0.14  # of mineral oil; it only sets the grading and a warning


@dataclass(frozen=True)
class PadBearing:
    """A bearing whose flow is computed, but for the shape of its film."""

    speed: float  # m/s, or rad/s where the runner turns
    load: float | None
    pivot: Pivot | None
    supply_temperature: float
    carry_over: float
    oil: Oil
    pad: Solid
    collar: Solid
    averaged: bool
    deformation: Deformation | None  # None: rigid, by request or for want of a solid
    sensor_depth: float | None = None

    @property
    def bends(self) -> bool:
        return self.deformation is not None and (self.deformation.pad or self.deformation.runner)

    @property
    def bed(self) -> float | None:
        return self.deformation.bed if self.deformation else None

    def meshing(self, plane: bool) -> Meshing:
        if self.averaged:
            return Meshing({"along": 32} if plane else {"along": 12, "width": 12})
        film, solid = (
            ({"along": 32, "film": 16}, 12) if plane else ({"along": 15, "width": 9, "film": 9}, 5 if self.bends else 4)
        )
        return Meshing(with_solids(film, solid, self.pad, self.collar), may_pin=plane)

    def graetz(self, outline: Outline, gap: float) -> float:
        """ρcūh²/kL"""
        k = self.oil.conductivity if isinstance(self.oil.conductivity, float) else _USUAL_CONDUCTIVITY
        return self.oil.heat_capacity * self.speed * outline.arm / 2 * gap**2 / (k * outline.length)


@dataclass(frozen=True)
class Pad:
    """One pad on one mesh."""

    bearing: PadBearing
    shape: Drawn
    domain: Domain
    support: Support
    start: Seat  # a first guess of its place

    @cached_property
    def reynolds(self) -> Reynolds:
        return Reynolds(self.domain.plan, self.bearing.speed * self.shape.outline.velocity(self.domain.plan))

    def flows(self, support: Support, state: State) -> Flowing:
        """The pad finds its place anew for each state."""
        bearing, oil = self.bearing, self.bearing.oil
        support = replace(support, shape=support.shape + state.deflection)
        columns = Columns(self.domain.levels, state.viscosity)
        seat = settle(self.reynolds, columns, support, state.seat or self.start)
        assert seat.pressure is not None
        flow = flow_under(self.reynolds, seat.pressure)
        flow, conductivity = (flow.averaged(), 0.0) if bearing.averaged else (flow, oil.conductivity or 0.0)
        return Flowing(flow, self.domain.film(flow, conductivity, oil.heat_capacity, state.inlet_temperature), seat)


def drawn_pad(bearing: PadBearing, shape: Drawn, resolution: Resolution) -> Pad:
    outline, film, pivot = shape.outline, min(shape.gap.heights), bearing.pivot
    speed, load = bearing.speed * outline.arm, None if bearing.load is None else bearing.load / outline.pads
    if load is not None:
        mu = float(bearing.oil.viscosity.at(np.array(bearing.supply_temperature + FIRST_RISE)))
        film = likely_film(outline, load, mu, speed)
    typical = film + np.ptp(shape.gap.heights) / 2 + (film / 2 if pivot and load else 0)
    graetz, ratio = bearing.graetz(outline, typical), likely_ratio(shape, pivot, film)
    lining = bearing.pad.layers[0].thickness if bearing.bends and len(bearing.pad.layers) > 1 else None
    scales = Scales(typical, graetz, speed, ratio, lining)
    domain = pad_domain(shape, bearing.pad, bearing.collar, resolution, scales, bearing.averaged)
    support, position = mount(domain.plan, shape, pivot, load, film, bearing.bed)
    return Pad(bearing, shape, domain, support, Seat(position))
