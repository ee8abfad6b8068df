"""One pad on one mesh, in the plane or in three dimensions, and how its oil flows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from padfilm.arrays import Array, Coefficient
from padfilm.bearing.effects.contact import flat_slips, with_rubbing
from padfilm.bearing.equilibrium.mount import Mount, fixed, on_bed, on_pivot
from padfilm.bearing.faults import ProfileTooDeep
from padfilm.bearing.geometry.back import back_areas
from padfilm.bearing.geometry.blending import blending
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.face import at_pivot, gap_on
from padfilm.bearing.geometry.lands import film_lands, rim_mixing
from padfilm.bearing.geometry.meshing import pad_domain
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.geometry.recesses import RecessedFace, stair_steps
from padfilm.bearing.geometry.scales import Scales
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.bearing.state import State
from padfilm.case.records import Recess, Resolution
from padfilm.flow.columns import Columns
from padfilm.flow.film import Flow
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.heat.problem import FILM, INLET, SIDES, Film, Lands, Medium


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
        return Reynolds(self.domain.plan, speed, self.face.feeds, self.bearing.evacuated, self.bearing.roughness)

    @property
    def sliding_speed(self) -> Array:
        return np.asarray(self.reynolds.sliding_speed)

    def columns(self, state: State, index: int) -> Columns:
        force = None if state.swirl is None else self.centrifugal_force(state.swirl[index])
        return Columns(self.domain.levels, state.viscosity[index], state.eddy[index], force)

    def swirl(self, velocity: Array) -> Array:
        """Its part along the motion, as a share of the runner's."""
        squared = np.where(self.sliding_speed > 0, self.sliding_speed**2, np.inf)
        return np.asarray(np.einsum("dcl,dc->cl", velocity, self.reynolds.speed) / squared[:, None])

    def centrifugal_force(self, swirl: Array) -> Array:
        outward = (self.bearing.oil.density or 0.0) * self.shape.outline.curvature(self.domain.plan)
        return np.asarray((outward * self.sliding_speed**2)[..., None] * swirl**2)

    @property
    def has_recesses(self) -> bool:
        """Other than grooves that part whole lobes."""
        return any(not each.groove or each.across != (0.0, 1.0) for each in self.face.recesses)

    @property
    def may_stagnate(self) -> bool:
        """Whether an averaged film's net flow may stop: around recesses, or before asperities that touch."""
        return self.bearing.averaged and (self.has_recesses or self.bearing.roughness is not None)

    def oil_speed(self, flow: Flow) -> Array:
        """For the Reynolds number: the runner's, or twice the oil's mean where a feed drives it faster over a land."""
        if all(each.groove for each in self.face.fed):
            return self.sliding_speed
        mean = np.linalg.norm(flow.profiles.stream[..., -1], axis=0) / flow.gap
        return np.asarray(np.maximum(self.sliding_speed, 2 * mean * (self.face.depth == 0)))

    def film(self, state: State, pressure: Pressure, flow: Flow, entering: Mapping[str, float]) -> tuple[Flow, Film]:
        """`entering` holds the temperature of the oil from each groove and deep recess."""
        bearing, domain = self.bearing, self.domain
        flow = with_rubbing(self.reynolds, flow, solids=not bearing.averaged)
        flow = flow.averaged() if bearing.averaged else flow
        inlet = next((each for name, each in entering.items() if name not in SIDES), bearing.supply_temperature)
        film = domain.film(flow, bearing.oil, entering.get(INLET, inlet))

        temperatures: dict[str, Coefficient] = dict(entering)
        if state.bath_temperature or bearing.centrifugal:  # what is drawn in at the sides has passed no trailing edge
            temperatures = dict.fromkeys(SIDES, state.bath_temperature or bearing.supply_temperature) | temperatures
        if flow.feed is not None:
            feed = bearing.oil.carried_heat * (domain.from_plan @ flow.feed.sum(axis=0))
            film = domain.fed(film, flow.gap, lambda cells: cells.at(feed))
            temperatures[FILM] = self._feed_temperature(pressure, flow.feed) + state.feed_rise
        film = replace(film, medium=self._smoothed(film.medium, flow), lands=self._lands)
        return flow, replace(film, bath_temperature=state.bath_temperature, temperatures=temperatures)

    def _smoothed(self, medium: Medium, flow: Flow) -> Medium:
        """Where recesses make the oil's temperature jump, or its net flow stops."""
        bearing, rho_c = self.bearing, self.bearing.oil.heat_capacity
        if (self.has_recesses or self.may_stagnate) and bearing.thermal:
            length, diffusivity = self.shape.outline.length, bearing.conductivity / rho_c
            medium = replace(
                medium, blending=rho_c * blending(self.domain, flow, self.sliding_speed, length, diffusivity)
            )
        if medium.mixing is not None and self.face.fed:
            medium = replace(medium, mixing=medium.mixing + self._rim_mixing)
        return medium

    def _feed_temperature(self, pressure: Pressure, feed: Array) -> Array:
        """In shallow recesses: the supply's, and the heat of the pressure that it has lost on its way."""
        found = zip(self.face.feeds, pressure.solution.recess_pressures, strict=True)
        rises = np.array([each.feed.pumped(own) - own for each, own in found]) / self.bearing.oil.carried_heat
        return np.asarray(self.bearing.supply_temperature + self.domain.from_plan @ (rises @ (feed[: len(rises)] != 0)))

    @cached_property
    def _lands(self) -> Lands | None:
        return film_lands(self.domain, self.face.feeds, at_rest=self.bearing.speed == 0)

    @cached_property
    def _rim_mixing(self) -> Array:
        return np.asarray(self.domain.from_plan @ rim_mixing(self.domain.plan, self.face.feeds))


def domain_of(bearing: PadBearing, shape: Drawn, resolution: Resolution, scales: Scales) -> Domain:
    return pad_domain(shape, bearing.pad, bearing.runner, resolution, scales, bearing.averaged, bearing.meshed)


def flat_pads(bearing: PadBearing, shape: Drawn, resolution: Resolution, domain: Domain) -> tuple[Pad, ...]:
    """Those of a slider or a thrust bearing, with a first guess of their pitch."""
    plan, outline, pivot, film = domain.plan, shape.outline, bearing.pivot, bearing.likely_film(shape)
    gap = gap_on(plan, shape)
    wedge = bearing.wedge_film(outline) / film if bearing.load else float(bearing.speed > 0)  # a jacked pad lies flat
    if bearing.bed is not None:
        mount = on_bed(plan, outline, back_areas(domain), bearing.bed, pitch=wedge * max(film / 2 - np.ptp(gap), 0))
    elif pivot is None:
        mount = fixed(plan)
    elif bearing.load is not None:
        mount = on_pivot(plan, outline, pivot, pitch=wedge * film)  # a film ratio of two
    else:
        gap = gap - at_pivot(plan, pivot, gap) + film
        if gap.min() <= 0 and bearing.roughness is None:
            raise ProfileTooDeep
        behind = max(-outline.tilts(plan, pivot)[0].min(), 0.6)
        mount = on_pivot(plan, outline, pivot, pitch=0.5 * wedge * max(gap.min(), 0) / behind)
    if bearing.sliding_friction and len(mount.tilts):
        slips = flat_slips(plan, outline.velocity(plan), mount.motions, bearing.lever)
        mount = replace(mount, drags=bearing.sliding_friction * slips)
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
