"""A pad over a sliding runner, in the plane or in three dimensions: what it is, and how its oil flows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from padfilm.arrays import Array, Coefficient
from padfilm.bearing.equilibrium.mount import Mount, fixed, on_bed, on_pivot
from padfilm.bearing.faults import ProfileTooDeep
from padfilm.bearing.geometry.blending import blending
from padfilm.bearing.geometry.domain import USUAL_CONDUCTIVITY, Domain
from padfilm.bearing.geometry.face import at_pivot, gap_on
from padfilm.bearing.geometry.lands import film_lands, rim_mixing
from padfilm.bearing.geometry.meshing import pad_domain
from padfilm.bearing.geometry.outline import Drawn, Outline
from padfilm.bearing.geometry.recesses import RecessedFace, stair_steps
from padfilm.bearing.geometry.scales import Scales
from padfilm.bearing.geometry.stack import Meshing, with_solids
from padfilm.bearing.state import State
from padfilm.case.records import Bath, Deformation, Feed, Oil, Pivot, Recess, Resolution, Solid
from padfilm.flow.columns import Columns
from padfilm.flow.film import Flow, flow_under
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.flow.turbulence import LAMINAR
from padfilm.heat.problem import FILM, INLET, SIDES, Film, Lands

_UNKNOWN_FILM = 30e-6  # for scales, where neither speed nor flow tells the film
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
    thermal: bool = True  # else the oil keeps the supply's temperature, which is NaN if none is given

    @property
    def bends(self) -> bool:
        return self.deformation is not None and (
            self.deformation.pad or self.deformation.runner or self.deformation.sleeve
        )

    @property
    def bed(self) -> float | None:
        return self.deformation.bed if self.deformation else None

    @property
    def evacuated(self) -> bool:
        return self.bath is not None and self.bath.evacuated

    def meshing(self, shape: Drawn) -> Meshing:
        plane = shape.outline.width is None
        singular = not plane and (bool(shape.recesses) or self.evacuated)
        if self.averaged:
            return Meshing({"along": 32} if plane else {"along": 12, "width": 12}, singular=singular)
        film, solid = (
            ({"along": 32, "film": 16}, 12) if plane else ({"along": 15, "width": 9, "film": 9}, 5 if self.bends else 4)
        )
        with np.errstate(all="ignore"):
            if self.scales(shape).reynolds > LAMINAR:
                film["film"] = 24 if plane else 12  # an even number: the eddy viscosity has a kink at mid-gap
        return Meshing(
            with_solids(film, solid, self.pad, self.runner), may_pin=plane and not shape.recesses, singular=singular
        )

    def likely_film(self, shape: Drawn) -> float:
        """The least one."""
        if self.load is None:
            return min(shape.gap.heights)
        load = self.load / max(shape.outline.pads, 1)
        lifted = (
            _lifted_film(shape.outline, load, self.first_viscosity, each.feed) for each in shape.recesses if each.feed
        )
        return max([self.wedge_film(shape.outline), *lifted]) or _UNKNOWN_FILM

    def wedge_film(self, outline: Outline) -> float:
        """The least film that the motion alone would give under the load, with all the oil that it takes."""
        load = (self.load or np.inf) / max(outline.pads, 1)
        return _likely_film(outline, load, self.first_viscosity, self.speed * outline.arm)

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

    @property
    def conductivity(self) -> float:
        """The oil's, for scales."""
        return self.oil.conductivity if isinstance(self.oil.conductivity, float) else USUAL_CONDUCTIVITY

    def graetz(self, outline: Outline, gap: float) -> float:
        """ρcūh²/kL"""
        return self.oil.heat_capacity * self.speed * outline.arm / 2 * gap**2 / (self.conductivity * outline.length)


@dataclass(frozen=True)
class Pad:
    """One pad on one mesh."""

    bearing: PadBearing
    shape: Drawn
    domain: Domain
    gap: Array  # on its lands, before it moves or bends
    mount: Mount
    likely_film: float  # the least one
    face: RecessedFace

    @cached_property
    def reynolds(self) -> Reynolds:
        speed = self.bearing.speed * self.shape.outline.velocity(self.domain.plan)
        return Reynolds(self.domain.plan, speed, self.face.feeds, self.bearing.evacuated)

    @cached_property
    def sliding_speed(self) -> Array:
        return np.asarray(np.linalg.norm(self.reynolds.speed, axis=0))

    def columns(self, state: State, index: int) -> Columns:
        force = None
        if state.swirl is not None:
            outward = (self.bearing.oil.density or 0.0) * self.shape.outline.curvature(self.domain.plan)
            force = (outward * self.sliding_speed**2)[..., None] * state.swirl[index] ** 2
        return Columns(self.domain.levels, state.viscosity[index], state.eddy[index], force)

    @property
    def has_recesses(self) -> bool:
        """Other than grooves that part whole lobes."""
        return any(not each.groove or each.across != (0.0, 1.0) for each in self.face.recesses)

    def oil_speed(self, flow: Flow) -> Array:
        """For the Reynolds number: the runner's, or twice the oil's mean where a feed drives it faster."""
        if all(each.groove for each in self.face.fed):
            return self.sliding_speed
        mean = np.linalg.norm(flow.profiles.stream[..., -1], axis=0) / flow.gap
        return np.asarray(np.maximum(self.sliding_speed, 2 * mean))

    def film(self, state: State, pressure: Pressure, entering: Mapping[str, float]) -> tuple[Flow, Film]:
        """`entering` holds the temperature of the oil from each groove and deep recess."""
        bearing, domain, flow = self.bearing, self.domain, flow_under(self.reynolds, pressure)
        flow = flow.averaged() if bearing.averaged else flow
        temperatures: dict[str, Coefficient] = dict(entering)
        inlet = next((each for name, each in entering.items() if name not in SIDES), bearing.supply_temperature)
        film = domain.film(flow, bearing.oil, entering.get(INLET, inlet))
        # What is drawn in at the sides has passed no trailing edge.
        if state.bath_temperature or bearing.centrifugal:
            temperatures = dict.fromkeys(SIDES, state.bath_temperature or bearing.supply_temperature) | temperatures
        if flow.feed is not None:
            feed = bearing.oil.carried_heat * (domain.from_plan @ flow.feed.sum(axis=0))
            film = domain.fed(film, flow.gap, lambda cells: cells.at(feed))
            temperatures[FILM] = self._feed_temperature(pressure, flow.feed)
        if self.has_recesses and bearing.thermal:
            spread = bearing.oil.carried_heat * blending(
                domain,
                flow,
                self.sliding_speed,
                self.shape.outline.length,
                bearing.conductivity / bearing.oil.heat_capacity,
            )
            film = replace(film, medium=replace(film.medium, blending=spread))
        if film.medium.mixing is not None and self.face.fed:
            film = replace(film, medium=replace(film.medium, mixing=film.medium.mixing + self._rim_mixing))
        return flow, replace(
            film,
            bath_temperature=state.bath_temperature,
            temperatures=temperatures,
            lands=self._lands,
        )

    def _feed_temperature(self, pressure: Pressure, feed: Array) -> Array:
        """In shallow recesses: the supply's, and the heat of the pressure that it has lost on its way."""
        found = zip(self.face.feeds, pressure.solution.recess_pressures, strict=True)
        rises = np.array([each.feed.pumped(own) - own for each, own in found]) / self.bearing.oil.carried_heat
        return np.asarray(self.bearing.supply_temperature + self.domain.from_plan @ (rises @ (feed != 0)))

    @cached_property
    def _lands(self) -> Lands | None:
        return film_lands(self.domain, self.face.feeds, at_rest=self.bearing.speed == 0)

    @cached_property
    def _rim_mixing(self) -> Array:
        return np.asarray(self.domain.from_plan @ rim_mixing(self.domain.plan, self.face.feeds))


def flat_pads(bearing: PadBearing, shape: Drawn, resolution: Resolution) -> tuple[Pad, ...]:
    """Those of a slider or a thrust bearing, with a first guess of their pitch."""
    domain = pad_domain(shape, bearing.pad, bearing.runner, resolution, bearing.scales(shape), bearing.averaged)
    plan, outline, pivot, film = domain.plan, shape.outline, bearing.pivot, bearing.likely_film(shape)
    gap = gap_on(plan, shape)
    wedge = bearing.wedge_film(outline) / film if bearing.load else float(bearing.speed > 0)  # a jacked pad lies flat
    if bearing.bed is not None:
        mount = on_bed(plan, outline, bearing.bed, pitch=wedge * max(film / 2 - np.ptp(gap), 0))
    elif pivot is None:
        mount = fixed(plan)
    elif bearing.load is not None:
        mount = on_pivot(plan, outline, pivot, pitch=wedge * film)  # a film ratio of two
    else:
        gap = gap - at_pivot(plan, pivot, gap) + film
        if gap.min() <= 0:
            raise ProfileTooDeep
        behind = max(-outline.tilts(plan, pivot)[0].min(), 0.6)
        mount = on_pivot(plan, outline, pivot, pitch=0.5 * wedge * gap.min() / behind)
    return pads_of(bearing, shape, domain, gap, mount, film, resolution)


def pads_of(
    bearing: PadBearing, shape: Drawn, domain: Domain, gap: Array, mount: Mount, film: float, resolution: Resolution
) -> tuple[Pad, ...]:
    """One for each of the outline's. Those with the same recesses are one object."""

    @cache
    def pad(recesses: tuple[Recess, ...]) -> Pad:
        face = RecessedFace(domain.plan, recesses, stair_steps(resolution), deep=2 * float(domain.gap.mean()))
        return Pad(bearing, shape, domain, gap, mount, film, face)

    return tuple(
        pad(tuple(each for each in shape.recesses if index in each.pads)) for index in range(shape.outline.pads)
    )


def _lifted_film(outline: Outline, load: float, viscosity: float, feed: Feed) -> float:
    """A recess in the middle of a pad lifts about 0.4 of its area, and leaks about p·h³/2μ, or that per length."""
    pressure = load / (0.4 * outline.length * (outline.width or 1.0))
    drop = max(feed.pressure - pressure, 0.1 * feed.pressure)
    flow = feed.flow or (
        drop / feed.capillary if feed.capillary else np.sqrt(drop / feed.orifice) if feed.orifice else 0
    )
    return float(np.cbrt(2 * viscosity * flow * (1.0 if outline.width else outline.length) / pressure))


def _likely_film(outline: Outline, load: float, viscosity: float, speed: float) -> float:
    """An inclined plane near its best tilt carries 0.16·μUL²/h² per width, less what leaks at the sides."""
    length, width = outline.length, outline.width
    effective = 1.0 if width is None else width / (1 + 1.3 * (length / width) ** 2)
    return float(np.sqrt(0.16 * viscosity * speed * length**2 * effective / load))


def _likely_ratio(shape: Drawn, pivot: Pivot | None, film: float) -> float:
    """Of greatest to least film. On a pivot it grows about e-fold for each 10 % of offset."""
    return float(np.exp(10 * pivot.along - 5) if pivot else 1 + shape.gap.depth / film)
