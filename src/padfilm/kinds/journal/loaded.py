"""A journal bearing under a load: fixed lobes in a sleeve, or tilting pads."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.coupling import Progress
from padfilm.bearing.effects.housing import Housing
from padfilm.bearing.equilibrium.continuation import Easing
from padfilm.bearing.equilibrium.mount import fixed, on_pivot
from padfilm.bearing.faults import THINNEST_FILM
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.face import gap_on
from padfilm.bearing.geometry.meshing import pad_domain
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.geometry.scales import Scales
from padfilm.bearing.geometry.stack import Meshing, with_solids
from padfilm.bearing.pad import pads_of
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.bearing.results import advice
from padfilm.bearing.results.figures import inserted
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.solving import solve_ring
from padfilm.bearing.state import at_rest
from padfilm.case.records import Gap, Recess, Resolution
from padfilm.flow.turbulence import LAMINAR
from padfilm.kinds import pad_view
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.growth import on_growth
from padfilm.kinds.journal.shaft import Shaft, film_forces
from padfilm.kinds.journal.sleeve import Sleeve, by_lobe, with_groove_walls
from padfilm.mesh.frames import Frame
from padfilm.mesh.spacing import SLIVER
from padfilm.output.view import View

if TYPE_CHECKING:
    from padfilm.output.plots.solution import Plot, Plots

_FIRST_ATTITUDE = 0.8  # radians: about that of a plain bearing at half its clearance
_FEED_LINE = (1e-5, 2e-3)  # radians, to which it is found; less nearly where recesses change the mesh as it moves
_MOST_TURNS = 12
_UNBALANCED = 1e-3  # of the load
_AXIAL_ONLY = ("stiffness", "damping", "centre_of_pressure")


@dataclass(frozen=True)
class LoadedJournal:
    bearing: PadBearing
    bore: Bore
    clearance: float  # as assembled
    preload: float
    direction: float  # of the load
    supply_pressure: float
    groove_length: float
    frequencies: tuple[float, ...]
    shape: Gap  # what each lobe's or pad's own shape adds to the gap
    heights: tuple[float, ...]  # by which each stands out toward the shaft
    recesses: tuple[Recess, ...]  # placed in turns about the axis
    full: bool = False  # a sleeve without lobes, for which `bore` is one lobe of a whole turn

    @property
    def fed_at_widest_gap(self) -> bool:
        """As in the textbooks, for want of any feed: that one lobe's groove then follows the shaft."""
        return self.full and not any(each.feed for each in self.recesses)

    @property
    def outline(self) -> Bore:
        """That of each film. Lobes have films of their own only while nothing passes from one to the next."""
        if self.full and not self.fed_at_widest_gap:
            return Sleeve.between(self.bore, self.recesses)
        short = self.groove_length < self.bore.width * (1 - 20 * SLIVER)
        joined = short or self.supply_pressure or not self.bearing.averaged
        return Sleeve.of_lobes(self.bore) if joined and self.bearing.pivot is None else self.bore

    @property
    def drawn(self) -> Drawn:
        outline, clearance = self.outline, self.clearance
        crown = clearance * self.preload / (1 - self.preload)
        gap = replace(self.shape, heights=tuple(clearance + each for each in self.shape.heights), crown=crown)
        if not isinstance(outline, Sleeve):
            pieces = (piece for each in self.recesses for pad in each.pads for piece in outline.cut(each, pad))
            return Drawn(outline, gap, tuple(pieces))
        pieces = (piece for each in self.recesses for piece in outline.cut(each, 0))
        grooves = outline.grooves(self.groove_length, self.supply_pressure)
        return Drawn(outline, outline.gap(gap, self.heights), (*pieces, *grooves))

    @property
    def meshing(self) -> Meshing:
        degrees, bearing = np.nan_to_num(np.degrees(self.bore.arc)), self.bearing
        recessed = bool(self.recesses) or self.groove_length < self.bore.width
        singular = recessed or bearing.evacuated
        if bearing.averaged:
            # The coefficients feel where the film ruptures, which is known only to within a node.
            # Recesses add cells of their own, in proportion.
            return Meshing({"along": 3 * int(4 + degrees / (20 if recessed else 6)), "width": 9}, singular=singular)
        cells = {"along": 3 * int(3 + degrees / 40), "width": 6, "film": 12 if self._reynolds > LAMINAR else 9}
        return Meshing(with_solids(cells, 5 if bearing.bends else 4, bearing.pad, bearing.runner), singular=singular)

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        if not self.fed_at_widest_gap:
            return self._solve(resolution, start, progress)
        # The lobe's middle must lie where the shaft goes, and the secant method finds that.
        middle = self.direction + self.bore.sense * _FIRST_ATTITUDE if start is None else _shaft_angle(start)
        tolerance, last = _FEED_LINE[bool(self.recesses)], None
        for _ in range(_MOST_TURNS):
            start = replace(self, bore=replace(self.bore, first=middle))._solve(resolution, start, progress)
            miss = math.remainder(_shaft_angle(start) - middle, math.tau)
            if abs(miss) < tolerance:
                return start
            slope = -1.0 if last is None else min((miss - last[1]) / (middle - last[0]), -0.2)
            middle, last = middle - miss / slope, (middle, miss)
        raise faults.WanderingFeed

    def _solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        ring = self._ring(resolution)
        try:
            result = solve_ring(ring, resolution, start, progress)
        except faults.TooThin:
            if not (self.recesses or self.bearing.evacuated or self._carries_anything(resolution)):
                raise faults.NoWedgeUnderLoad from None
            raise
        outline = ring.pad.shape.outline
        assert isinstance(outline, Bore)
        result = replace(result, figures=self._figures(outline, result))
        result = by_lobe(outline, result) if isinstance(outline, Sleeve) else result
        return replace(result, warnings=(*result.warnings, *self._warnings(outline, result)))

    def view(self, result: Result) -> View:
        bore, held = solved_outline(result), self.bearing.deformation
        middle = bore.middles[result.hottest]
        own = ["The shaft is aligned with the bore."]
        if result.thermal:
            own.append("The oil in a groove has one temperature.")
        if held and held.pad:
            own.append("The housing is of the pads' backing, and as warm as the oil around them.")
        return View(
            "Arc from the middle of the film" if isinstance(bore, Sleeve) else "Arc from the middle of the pad",
            lambda point, length: (
                f"at {np.degrees(middle + point[0] / bore.arm) % 360:.1f}°, {length(point[1])} from the end"
            ),
            (*pad_view.assumptions(self.bearing, result), *own),
            pad_view.effects(self.bearing) | {"growth of the shaft": self._shaft_grows, "misalignment": False},
            frames=bore.frames,
        )

    def _carries_anything(self, resolution: Resolution) -> bool:
        """Whether cold oil bears a load so slight that only the shape of the bore could be at fault."""
        bearing, bore = self.bearing, self.bore
        # μN(R/c)²·LD is the load at a Sommerfeld number of 1, and a short bearing carries (L/D)² of it.
        usual = bearing.first_viscosity * bearing.speed / math.tau * (bore.arm / self.clearance) ** 2
        slight = 0.1 * usual * bore.width * min(2 * bore.arm, bore.width**2 / (2 * bore.arm))
        ring = replace(self, bearing=replace(bearing, load=slight), supply_pressure=0.0)._ring(resolution)
        seating = ring.seating(
            Easing(), at_rest(bearing.oil, ring.pad.domain, bearing.supply_temperature, films=ring.films)
        )
        least = min(film.gap.min() for film in seating.pressures)
        return not isinstance(seating.fault, faults.TooThin) and least > THINNEST_FILM

    @property
    def _reynolds(self) -> float:
        bearing = self.bearing
        return (
            bearing.turbulent
            * (bearing.oil.density or 0.0)
            * bearing.speed
            * self.bore.arm
            * self.clearance
            / bearing.first_viscosity
        )

    @property
    def _shaft_grows(self) -> bool:
        return self.bearing.bends and bool(self.bearing.runner.layers)

    def _ring(self, resolution: Resolution) -> Ring:
        bearing, clearance, pivot, shape = self.bearing, self.clearance, self.bearing.pivot, self.drawn
        outline = shape.outline
        assert isinstance(outline, Bore)
        domain = self._domain(shape, resolution)
        plan, sinking = domain.plan, 1.0 if pivot is None else 1 - outline.crown(domain.plan)
        pitch = clearance / 2 * bool(bearing.speed)
        mount = fixed(plan) if pivot is None else on_pivot(plan, outline, pivot, pitch, sinking)
        own = pads_of(bearing, shape, domain, gap_on(plan, shape), mount, clearance / 2, resolution)
        heights = np.array(self.heights)
        if isinstance(outline, Sleeve):  # its gap holds the lobes' heights
            own, heights = (replace(own[0], domain=with_groove_walls(own[0])),), np.zeros(1)
        # A fixed bore pushes the shaft aside, and tilting pads do not.
        attitude = self.direction + (0.0 if pivot or not bearing.speed else outline.sense * _FIRST_ATTITUDE)
        carried = -(bearing.load or 0.0) * _unit(self.direction)
        return Ring(
            own,
            Shaft(outline.shaft_motions(plan), carried, clearance / 2 * _unit(attitude), self.frequencies),
            offsets=-np.outer(heights, np.broadcast_to(sinking, len(domain.gap))),
            closed_grooves=pivot is None,
            meridian=outline.meridian(domain.mesh.points),
            housing=self._housing,
            sinking=sinking,
            contact_hint=faults.HEAT_CLOSES if bearing.bends else "",
        )

    def _domain(self, shape: Drawn, resolution: Resolution) -> Domain:
        bearing, bore, layers = self.bearing, self.bore, self.bearing.pad.layers
        scales = Scales(
            self.clearance,
            bearing.graetz(bore, self.clearance),
            lining=layers[0].thickness if bearing.bends and bearing.pivot and len(layers) > 1 else None,
            reynolds=self._reynolds,
            even=4 * bore.arc,
        )
        if isinstance(shape.outline, Sleeve):
            scales = replace(scales, lobe=shape.outline.span, periodic=True)
        domain = pad_domain(shape, bearing.pad, bearing.runner, resolution, scales, bearing.averaged)
        solid = sum(each.thickness for each in bearing.runner.layers) > bore.arm * (1 - 1e-9)  # its axis is no wall
        walls = {name: wall for name, wall in domain.walls.items() if not (solid and name == "shaft.bottom")}
        return replace(domain, frame=Frame(radius=bore.arm), curved=True, walls=walls)

    @property
    def _housing(self) -> Housing | None:
        bearing, layers = self.bearing, self.bearing.pad.layers
        if bearing.pivot is None or bearing.deformation is None or not layers or layers[-1].elastic is None:
            return None
        radius = self.bore.arm + sum(each.thickness for each in layers)
        return Housing(radius, layers[-1].elastic.expansion, bearing.deformation.flat_at)

    def _figures(self, outline: Bore, result: Result) -> dict[str, float]:
        assert result.state is not None and result.state.seating is not None and result.domain is not None
        bore, (x, y), forces = self.bore, result.state.seating.seats[0].runner, film_forces(outline, result)
        load = float(np.linalg.norm(forces.sum(axis=0)))
        figures = {key: value for key, value in result.figures.items() if key not in _AXIAL_ONLY}
        figures |= {f"pads[{index}].load": float(np.linalg.norm(each)) for index, each in enumerate(forces)}
        figures |= {"load": load, "mean_pressure": load / (2 * bore.arm * bore.width)}
        place = {
            "eccentricity": math.hypot(x, y) / self.clearance,
            "attitude_angle": bore.sense * math.remainder(math.atan2(y, x) - self.direction, math.tau),
            "position.x": x,
            "position.y": y,
        }
        if self.bearing.bends:  # a sleeve grows alike all around
            growth = result.domain.plan.at(result.state.deflection.mean(axis=0), (outline.least, 0.5))
            place["hot_clearance"] = self.clearance + growth
        return inserted(figures, "max_film", place)

    def _warnings(self, outline: Bore, result: Result) -> Iterator[str]:
        bearing, load = self.bearing, self.bearing.load or 0.0
        if "reynolds_number" in result.figures:
            reynolds = np.array(result.figures["reynolds_number"])
            yield from advice.on_vortices(reynolds, self.clearance / self.bore.arm, bearing.turbulent)
        left = np.linalg.norm(film_forces(outline, result).sum(axis=0) + load * _unit(self.direction)) / load
        if left > _UNBALANCED:
            yield f"The oil's pressure misses the load by {left:.1%} of it. This is a fault of padfilm's."
        if bearing.bends and not self._shaft_grows:
            yield "shaft.face leaves no shaft to grow, so the hot clearance is too large. Give the shaft a material."
        if bearing.pivot and self.bore.pads == 1:
            yield "One tilting pad does not hold the shaft sideways, so only the film's figures mean anything."
        yield from on_growth(bearing, self.bore.arm, self._housing, result)

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        from padfilm.kinds.journal.plots import of_journal  # matplotlib is slow to import

        others = {
            name: plot for name, plot in pad_view.plots(self.bearing, shared).items() if name not in ("pad", "surface")
        }
        return of_journal(shared, solved_outline(shared.result), self.clearance, self.direction) | others


def _unit(angle: float) -> Array:
    return np.array([math.cos(angle), math.sin(angle)])


def _shaft_angle(result: Result) -> float:
    return math.atan2(result.figures["position.y"], result.figures["position.x"])


def solved_outline(result: Result) -> Bore:
    assert result.pad is not None and isinstance(result.pad.shape.outline, Bore)
    return result.pad.shape.outline
