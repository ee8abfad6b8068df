"""A loaded journal whose load changes with the shaft's angle."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.coupling import Progress
from padfilm.bearing.equilibrium.inertia import inertia
from padfilm.bearing.geometry.stack import Meshing
from padfilm.bearing.orbit.solving import Orbiting
from padfilm.bearing.orbit.stepping import Drive
from padfilm.bearing.results.result import Result
from padfilm.case.parts.cycle import Cycle
from padfilm.case.records import Resolution
from padfilm.case.units.systems import amount
from padfilm.kinds.journal import orbit_view
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.figures import film_loads
from padfilm.kinds.journal.loaded import LoadedJournal, solved_outline
from padfilm.output.view import View

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots

_FINENESS = (0.4, 4.0)  # the bounds within which the steps follow a mesh that is not the default one


@dataclass(frozen=True)
class OrbitingJournal(LoadedJournal):
    cycle: Cycle = field(default_factory=Cycle)

    @classmethod
    def of(cls, journal: LoadedJournal, cycle: Cycle) -> "OrbitingJournal":
        return cls(**vars(journal), cycle=cycle)

    @property
    def fed_at_widest_gap(self) -> bool:
        """The widest gap leaps about, and no feed could follow it."""
        return False

    @property
    def refilled(self) -> bool:
        """For want of any feed, as in the textbooks: fresh oil then fills each void at once."""
        return super().fed_at_widest_gap

    @property
    def meshing(self) -> Meshing:
        """A groove that runs all around has no corner to slow the pressure's convergence."""
        meshing, bearing = super().meshing, self.bearing
        rings = self.full and all(math.isclose(each.along[1] - each.along[0], 1) for each in self.recesses)
        smooth = rings and bearing.averaged and not bearing.evacuated
        return replace(meshing, in_time=True, singular=meshing.singular and not smooth)

    def force(self, angles: Array) -> Array:
        """All that acts on the shaft but the film, (x and y, angle)."""
        return self.duty.force[:, None] + self.cycle.force(angles, self.bore.sense * self.bearing.speed)

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        ring, cycle = self._ring(resolution), self.cycle
        outline = ring.pad.shape.outline
        assert isinstance(outline, Bore)
        drive = Drive(cycle.start, cycle.length, self.bearing.speed, self.force, self.refilled)
        fineness = min(max(resolution.cells["along"] / self.meshing.cells["along"], _FINENESS[0]), _FINENESS[1])
        orbiting = Orbiting(drive, fineness, partial(self._moment, outline), progress)
        try:
            return self._remarked(outline, orbiting.solve(ring, start))
        except (faults.GivesOut, faults.Escapes) as fault:
            raise fault.amid(after=self._circumstances()) from None

    def _circumstances(self) -> str:
        """No summary is printed then, so a wrong unit would stay hidden."""
        peak = orbit_view.peak_load(self, self.cycle, self.force)[0].duty.load
        pressure, clearance = amount(peak / (2 * self.bore.arm * self.bore.width), "pressure", 3), self.clearance
        told = (
            f"The load peaks at {amount(peak, 'force', 3)}, or {pressure} over diameter × length, "
            f"and the radial clearance is {amount(clearance, 'film', 3)}."
        )
        whirls = self.duty.mass and self.bearing.pivot is None
        return told + " A whirl may also be the cause: `padfilm run` gives the critical mass." * bool(whirls)

    def _moment(self, outline: Bore, result: Result) -> Result:
        """Its load is that which the film bears, and so includes the shaft's inertia."""
        x, y = -film_loads(outline, result)[0].sum(axis=0)
        return self._figured(outline, replace(self.duty, load=math.hypot(x, y), direction=math.atan2(y, x)), result)

    def view(self, result: Result) -> View:
        view = super().view(result)
        peak, angle = orbit_view.peak_load(self, self.cycle, self.force)
        return replace(
            view,
            assumptions=(*view.assumptions, *self._assumptions(result)),
            data=partial(orbit_view.data, self, self.cycle, peak.duty, angle, view),
            sketches=partial(orbit_view.sketches, peak, solved_outline(result), result),
            headline=orbit_view.HEADLINE,
            labels={**view.labels, **orbit_view.LABELS},
            worded={},
            notes=orbit_view.NOTES,
        )

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        from padfilm.kinds.journal.orbit_plots import of_orbit  # matplotlib is slow to import

        return of_orbit(self, shared.solved)

    def _assumptions(self, result: Result) -> Iterator[str]:
        bearing, mass = self.bearing, self.duty.mass
        yield (
            f"The rotor is a rigid mass of {amount(mass, 'mass', 4)}, which neither bends nor tilts."
            if mass
            else "The shaft has no mass, so the film bears the whole load at every moment."
        )
        yield "The speed is constant. The oil has no inertia, and neither yields nor thickens under pressure."
        yield "The housing is rigid, and stands still."
        yield "The orbit is the settled one. Under a sudden load, as from a lost blade, the first turns are worse."
        if bearing.pivot is not None:
            massive = result.pad is not None and inertia(result.pad, result.pad.mount.motions).any()
            yield "The pads follow with their inertia." if massive else "The pads have no mass."
        if self.refilled:
            yield "The sleeve has no feed, so fresh oil is taken to fill each void at once."
        if any(each.feed for each in self.recesses):
            yield "No feed has a check valve, so the film may drive oil back into it."
        if bearing.thermal:
            yield (
                "The temperatures are those of the cycle's mean flow and dissipation. That leaves out their swing "
                "within a cycle, and a hot spot that turns with the shaft and may bow it (Morton's effect)."
            )
        if bearing.bends:
            yield "The solids take their shape from the mean temperatures and the mean pressure."
