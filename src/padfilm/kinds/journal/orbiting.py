"""A loaded journal whose load changes with the shaft's angle."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

from padfilm.arrays import Array
from padfilm.bearing.coupling import Progress
from padfilm.bearing.geometry.stack import Meshing
from padfilm.bearing.orbit.solving import Orbiting
from padfilm.bearing.orbit.stepping import Drive
from padfilm.bearing.results.result import Result
from padfilm.case.parts.cycle import Cycle
from padfilm.case.records import Resolution
from padfilm.case.units.systems import amount
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.figures import film_loads
from padfilm.kinds.journal.loaded import LoadedJournal
from padfilm.output.view import View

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
        return replace(super().meshing, in_time=True)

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
        return self._remarked(outline, orbiting.solve(ring, start))

    def _moment(self, outline: Bore, result: Result) -> Result:
        """Its load is that which the film bears, and so includes the shaft's inertia."""
        x, y = -film_loads(outline, result)[0].sum(axis=0)
        return self._figured(outline, replace(self.duty, load=math.hypot(x, y), direction=math.atan2(y, x)), result)

    def view(self, result: Result) -> View:
        view = super().view(result)
        return replace(view, assumptions=(*view.assumptions, *self._assumptions()))

    def _assumptions(self) -> Iterator[str]:
        bearing, mass = self.bearing, self.duty.mass
        yield (
            f"The rotor is a rigid mass of {amount(mass, 'mass', 4)}, which neither bends nor tilts."
            if mass
            else "The shaft has no mass, so the film bears the whole load at every moment."
        )
        yield "The speed is constant. The oil has no inertia, and neither yields nor thickens under pressure."
        yield "The housing is rigid, and stands still."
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
