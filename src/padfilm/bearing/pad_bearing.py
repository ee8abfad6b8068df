"""A bearing with pads as its case describes it, and first guesses of its film."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from padfilm.bearing.geometry.domain import USUAL_CONDUCTIVITY
from padfilm.bearing.geometry.meshed import MeshedPad
from padfilm.bearing.geometry.outline import Drawn, Outline
from padfilm.bearing.geometry.scales import Scales, Zone, narrowest
from padfilm.bearing.geometry.stack import Meshing, with_solids
from padfilm.case.records import Bath, Deformation, Feed, Layer, Oil, Pivot, Roughness, Solid
from padfilm.flow.asperities import resting_gap
from padfilm.flow.faces import LEAST_FITTED
from padfilm.flow.turbulence import LAMINAR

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
    meshed: MeshedPad | None = None  # the pad's own mesh. Its layers then only tell its materials and their amounts.
    roughness: Roughness | None = None

    def run_as(self, other: "PadBearing") -> "PadBearing":
        """With the other's speed, load and oil."""
        operation = "speed", "load", "supply_temperature", "carry_over", "oil", "bath"
        return replace(self, **{name: getattr(other, name) for name in operation})

    @property
    def depth(self) -> float:
        """From the pad's face to its back, at the pivot."""
        return sum(each.thickness for each in self.pad.layers) if self.meshed is None else self.meshed.depth

    @property
    def sliding_friction(self) -> float:
        """The asperities' coefficient, as it enters the balance. At rest their friction has no direction."""
        return self.roughness.friction if self.roughness is not None and self.speed else 0.0

    @property
    def lever(self) -> float:
        """Of that friction about the pivot, which is taken to lie on the pad's back. Zero if it is not known."""
        return self.depth or (self.roughness.depth if self.roughness else 0.0)

    @property
    def stacked(self) -> tuple[Solid, ...]:
        """The solids that are meshed with the film, if they have layers."""
        return (self.pad, self.runner) if self.meshed is None else (self.runner,)

    @property
    def bends(self) -> bool:
        held = self.deformation
        return held is not None and (held.pad or held.runner or held.sleeve or bool(held.lining))

    @property
    def pad_bends(self) -> bool:
        return self.deformation is not None and self.deformation.pad

    @property
    def bed(self) -> float | None:
        return self.deformation.bed if self.deformation else None

    @property
    def lining(self) -> tuple[Layer, ...]:
        return self.deformation.lining if self.deformation else ()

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
        return Meshing(with_solids(film, solid, *self.stacked), may_pin=plane, singular=singular)

    def likely_film(self, shape: Drawn) -> float:
        """The least one."""
        if self.load is None:
            return min(shape.gap.heights)
        load = self.load / max(shape.outline.pads, 1)
        lifted = (
            _lifted_film(shape.outline, load, self.first_viscosity, each.feed) for each in shape.recesses if each.feed
        )
        return max([self.wedge_film(shape.outline), *lifted, self._resting_film(shape.outline, load)]) or _UNKNOWN_FILM

    def _resting_film(self, outline: Outline, load: float) -> float:
        """That on which the asperities alone would carry a pad's load; as a scale, it stays above zero."""
        if self.roughness is None:
            return 0.0
        gap = resting_gap(self.roughness, load / (outline.length * (outline.width or 1.0)))
        return max(gap, LEAST_FITTED * self.roughness.sigma)

    def wedge_film(self, outline: Outline) -> float:
        """The least film that the motion alone would give under the load, with all the oil that it takes."""
        load = (self.load or np.inf) / max(outline.pads, 1)
        return _likely_film(outline, load, self.first_viscosity, self.speed * outline.arm)

    def scales(self, shape: Drawn, others: Sequence["PadBearing"] = ()) -> Scales:
        """`others` are the same bearing at further moments, whose contact the mesh must resolve too."""
        film, speed = self.likely_film(shape), self.speed * shape.outline.arm
        typical = film + shape.gap.depth / 2 + (film / 2 if self.pivot and self.load else 0)
        return Scales(
            typical,
            self.graetz(shape.outline, typical),
            speed,
            _likely_ratio(
                shape, self.pivot, min([film, *(each.likely_film(shape) for each in others if each.roughness)])
            ),
            lining=self.pad.layers[0].thickness if self.bends and len(self.pad.layers) > 1 else None,
            bends=self.pad_bends,
            reynolds=self.turbulent * (self.oil.density or 0.0) * speed * typical / self.first_viscosity,
            zones=narrowest(zone for each in (self, *others) for zone in each._zones(shape)),
        )

    def _zones(self, shape: Drawn) -> tuple[Zone, ...]:
        """A rough pad that is machined to a crown bears over its pivot, or else on its middle."""
        if self.roughness is None or self.load is None or not shape.gap.crown:
            return ()
        outline, pivot = shape.outline, self.pivot or Pivot(0.5)
        plan = outline.plan([np.array([0.0, 1.0])] * (1 if outline.width is None else 2), 2)
        crown, film = (
            shape.gap.crown * outline.crown(plan).reshape(plan.shape),
            self.roughness.sigma + self.wedge_film(outline),
        )
        falls = [
            float(np.diff(crown, 2, axis).mean()) / 2 for axis in range(crown.ndim)
        ]  # from its middle to its edges
        places = zip((pivot.along, pivot.across or 0.5), falls, strict=False)
        return tuple(
            Zone(place, (film / fall) ** 0.5 / 2, axis) for axis, (place, fall) in enumerate(places) if fall > 0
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


def _lifted_film(outline: Outline, load: float, viscosity: float, feed: Feed) -> float:
    """A recess in the middle of a pad lifts about 0.4 of its area, and leaks about p·h³/2μ, or that per length."""
    pressure = load / (0.4 * outline.length * (outline.width or 1.0))
    drop, flow = max(feed.pressure - pressure, 0.1 * feed.pressure), feed.flow or 0.0
    if feed.capillary:
        flow = drop / feed.capillary
    elif feed.orifice:
        flow = np.sqrt(drop / feed.orifice)
    return float(np.cbrt(2 * viscosity * flow * (1.0 if outline.width else outline.length) / pressure))


def _likely_film(outline: Outline, load: float, viscosity: float, speed: float) -> float:
    """An inclined plane near its best tilt carries 0.16·μUL²/h² per width, less what leaks at the sides."""
    length, width = outline.length, outline.width
    effective = 1.0 if width is None else width / (1 + 1.3 * (length / width) ** 2)
    return float(np.sqrt(0.16 * viscosity * speed * length**2 * effective / load))


def _likely_ratio(shape: Drawn, pivot: Pivot | None, film: float) -> float:
    """Of greatest to least film. On a pivot it grows about e-fold for each 10 % of offset."""
    return float(np.exp(10 * pivot.along - 5) if pivot else 1 + shape.gap.depth / film)
