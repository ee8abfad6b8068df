"""Solves a journal bearing under a load: fixed lobes in a sleeve, or tilting pads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.coupling import Progress
from padfilm.bearing.effects.lining import Lining
from padfilm.bearing.equilibrium.continuation import Easing
from padfilm.bearing.equilibrium.mount import fixed, on_pivot
from padfilm.bearing.faults import THINNEST_FILM
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.face import gap_on
from padfilm.bearing.geometry.scales import Scales, narrowest
from padfilm.bearing.pad import domain_of, pads_of
from padfilm.bearing.results import limits
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.solving import Solving
from padfilm.bearing.state import at_rest
from padfilm.case.records import Resolution
from padfilm.case.units.systems import amount
from padfilm.kinds import pad_view
from padfilm.kinds.journal import remarks, showing
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.clearance import clearance_shape
from padfilm.kinds.journal.description import Description
from padfilm.kinds.journal.duty import Duty
from padfilm.kinds.journal.figures import journal_figures
from padfilm.kinds.journal.resting import loaded_zones
from padfilm.kinds.journal.shaft import Shaft
from padfilm.kinds.journal.sleeve import Sleeve, by_lobe, with_groove_walls
from padfilm.mesh.frames import Frame
from padfilm.output.view import View

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots

_FIRST_ATTITUDE = 0.8  # radians: about that of a plain bearing at half its clearance
_FEED_LINE = (1e-5, 2e-3)  # radians, to which it is found; less nearly where recesses change the mesh as it moves
_MOST_TURNS = 12


@dataclass(frozen=True)
class LoadedJournal(Description):
    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        return self.solve_by(Solving.steadily(resolution, progress), start)

    def solve_by(self, solving: Solving, start: Result | None) -> Result:
        if not self.feed_follows:
            return self._solve(solving, start)
        # The lobe's middle must lie where the shaft goes, and the secant method finds that.
        middle = self.duty.direction + self.bore.sense * self._first_attitude if start is None else _shaft_angle(start)
        tolerance, last = _FEED_LINE[bool(self.recesses)], None
        for _ in range(_MOST_TURNS):
            try:
                start = replace(self, bore=replace(self.bore, first=middle))._solve(solving, start)
            except faults.Lost:
                if self.duty.slope:  # under a light load each end then has a widest gap of its own
                    break
                raise
            miss = math.remainder(_shaft_angle(start) - middle, math.tau)
            if abs(miss) < tolerance:
                return start
            slope = -1.0 if last is None else min((miss - last[1]) / (middle - last[0]), -0.2)
            middle, last = middle - miss / slope, (middle, miss)
        raise faults.WanderingFeed

    def _solve(self, solving: Solving, start: Result | None) -> Result:
        resolution = solving.resolution
        ring = self._ring(resolution, solving.domain)
        try:
            result = solving.solve(ring, start)
        except faults.TooThin:
            if not (self.recesses or self.bearing.evacuated or self._carries_anything(resolution)):
                raise faults.NoWedgeUnderLoad from None
            raise
        outline = ring.pad.shape.outline
        assert isinstance(outline, Bore)
        return self._remarked(outline, self._figured(outline, self.duty, result))

    def _figured(self, outline: Bore, duty: Duty, result: Result) -> Result:
        result = result.refigured(partial(journal_figures, outline, self.clearance, duty))
        return by_lobe(outline, result) if isinstance(outline, Sleeve) else result

    def _remarked(self, outline: Bore, result: Result) -> Result:
        usual = {**result.usual, **limits.of_journal(result.figures, 2 * outline.arm)}
        warnings = (*result.warnings, *remarks.warnings(self, outline, result))
        left = result.figures.get("hot_clearance", self.clearance) / self.clearance
        return replace(result, warnings=warnings, usual=usual, clearance_left=left)

    def view(self, result: Result) -> View:
        bore = solved_outline(result)
        middle = bore.middles[result.hottest]
        return View(
            "Arc from the middle of the pad",
            lambda point, length: (
                f"at {np.degrees(middle + point[0] / bore.arm) % 360:.1f}° around the bore, "
                f"{length(point[1])} from the end"
            ),
            (*pad_view.assumptions(self.bearing, result), *remarks.assumptions(self, result)),
            pad_view.effects(self.bearing)
            | {"growth of the shaft": self.shaft_grows, "misalignment": bool(self.duty.slope)}
            | ({} if self.bearing.pivot else {"yielding of the lining": bool(self.bearing.lining)}),
            partial(showing.data, self, bore, result),
            partial(showing.sketches, self, bore, result),
            showing.HEADLINE,
            showing.labels(self, result),
            showing.worded(result),
            showing.NOTES,
            section=partial(showing.section, bore),
            angle=lambda points, pad: bore.middles[pad] + points[0] / bore.arm,
            frames=bore.frames,
            echoes={"whirl.exact_decrement": "whirl.log_decrement"},
        )

    def clearance_shape(self) -> Array:
        return clearance_shape(self)

    @property
    def _first_attitude(self) -> float:
        """A slow shaft stands off its load's line by about the width of its loaded zone."""
        return min(_FIRST_ATTITUDE, self.zone_angle) * bool(self.bearing.speed)

    def _carries_anything(self, resolution: Resolution) -> bool:
        """Whether cold oil bears a load so slight that only the shape of the bore could be at fault."""
        bearing, bore = self.bearing, self.bore
        slight = 0.1 * self.usual_pressure * 2 * bore.arm * bore.width
        duty = Duty(slight, self.duty.direction, (0.0, 0.0), None)
        ring = replace(self, bearing=replace(bearing, load=slight), duty=duty, supply_pressure=0.0)._ring(resolution)
        seating = ring.seating(
            Easing(), at_rest(bearing.oil, ring.pad.domain, bearing.supply_temperature, films=ring.films)
        )
        least = min(film.gap.min() for film in seating.pressures)
        return not isinstance(seating.fault, faults.TooThin) and least > THINNEST_FILM

    def _ring(self, resolution: Resolution, domain: Domain | None = None) -> Ring:
        bearing, clearance, pivot, shape = self.bearing, self.clearance, self.bearing.pivot, self.drawn
        outline = shape.outline
        assert isinstance(outline, Bore)
        domain = domain or self.domain(resolution)
        plan, sinking = domain.plan, 1.0 if pivot is None else 1 - outline.crown(domain.plan)
        pitch = clearance / 2 * bool(bearing.speed)
        mount = fixed(plan) if pivot is None else on_pivot(plan, outline, pivot, pitch, sinking)
        friction = bearing.sliding_friction
        if friction and pivot is not None:
            slips = outline.pad_slips(plan, pivot, bearing.lever)
            mount = replace(mount, drags=friction * slips[int(not pivot.yields) :])
        own = pads_of(bearing, shape, domain, gap_on(plan, shape), mount, clearance / 2, resolution)
        heights = np.array(self.heights)
        if isinstance(outline, Sleeve):  # its gap holds the lobes' heights
            own, heights = (replace(own[0], domain=with_groove_walls(own[0])),), np.zeros(1)
        # A fixed bore pushes the shaft aside, and tilting pads do not.
        attitude = self.duty.direction + (0.0 if pivot else outline.sense * self._first_attitude)
        start = max(clearance - self.narrowing, 0.0) / 2 * bool(self.duty.load) * _unit(attitude)
        motions, angles = outline.shaft_motions(plan), outline.angles(plan)[:, :: plan.shape[1]]
        hints = [faults.HEAT_CLOSES] * (bearing.bends and not bearing.averaged)
        hints += [faults.SLOPE_CLOSES.format(narrowing=amount(self.narrowing, "film"))] * bool(self.narrowing)
        feed = outline.sense * outline.arm * self.feed_follows
        drags = friction * outline.shaft_slips(plan) if friction else None
        ring = Ring(
            own,
            Shaft(motions, -self.duty.force, start, self.frequencies, self.slight_load, self.duty.mass, drags, feed),
            offsets=-np.outer(heights, np.broadcast_to(sinking, len(domain.gap))),
            closed_grooves=pivot is None,
            meridian=outline.meridian(domain.mesh.points),
            housing=self.housing,
            lining=Lining(domain, bearing.pad.name, bearing.lining, outline.arm, angles) if bearing.lining else None,
            sinking=sinking,
            contact_hint=" ".join(hints),
        )
        # Pads that roll start out parallel to the shaft.
        return replace(ring, offsets=ring.offsets + ring.levelled(np.array(self.duty.tilt) @ motions[:, 2:]))

    def domain(self, resolution: Resolution, others: Sequence["LoadedJournal"] = ()) -> Domain:
        bearing, bore, layers, shape = self.bearing, self.bore, self.bearing.pad.layers, self.drawn
        assert isinstance(shape.outline, Bore)
        moments = self, *others
        scales = Scales(
            self.clearance,
            bearing.graetz(bore, self.clearance),
            lining=layers[0].thickness
            if (bearing.lining or (bearing.bends and bearing.pivot)) and len(layers) > 1
            else None,
            bends=bearing.pad_bends,
            reynolds=self.reynolds,
            laminar=self.surely_laminar,
            even=4 * bore.arc,
            side=min(each.edge or 1.0 for each in moments),
            zones=narrowest(zone for each in moments for zone in loaded_zones(each, shape.outline)),
        )
        if isinstance(shape.outline, Sleeve):
            scales = replace(scales, lobe=shape.outline.span, periodic=True)
        domain = domain_of(bearing, shape, resolution, scales)
        solid = sum(each.thickness for each in bearing.runner.layers) > bore.arm * (1 - 1e-9)  # its axis is no wall
        walls = {name: wall for name, wall in domain.walls.items() if not (solid and name == "shaft.bottom")}
        return replace(domain, frame=Frame(radius=bore.arm), curved=True, walls=walls)

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        from padfilm.kinds.journal.plots import of_journal  # matplotlib is slow to import

        # The hottest lobe may be the idle one, whose pressure is flat.
        of_one = pad_view.plots(self.bearing, shared) | {"film": shared.most_loaded().of_flow()["film"]}
        # The pictures of the whole bore show all that those of one film would.
        others = {
            name: replace(plot, reported=False) if name in ("faces", "film") else plot
            for name, plot in of_one.items()
            if name not in ("pad", "surface")
        }
        return of_journal(shared, solved_outline(shared.result), self) | others


def _unit(angle: float) -> Array:
    return np.array([math.cos(angle), math.sin(angle)])


def _shaft_angle(result: Result) -> float:
    return math.atan2(result.figures["position.y"], result.figures["position.x"])


def solved_outline(result: Result) -> Bore:
    assert result.pad is not None and isinstance(result.pad.shape.outline, Bore)
    return result.pad.shape.outline
