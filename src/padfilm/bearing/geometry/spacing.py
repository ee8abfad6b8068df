"""The edges of a plan's cells. The counts under [mesh] are those of a plain pad, and recesses add to them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.geometry.recesses import distinct, edges_of, rectangles, stair_steps
from padfilm.bearing.geometry.scales import Scales
from padfilm.bearing.geometry.stack import edges
from padfilm.case.records import Recess, Resolution
from padfilm.mesh.spacing import SLIVER, UNIFORM, Grading

# Pressure is singular at a recess's corners. Cells shrink toward each edge, to this share of the recess's lesser side.
# Where heat is resolved, each cell of the plan costs a hundred unknowns, and the share is larger.
_CORNER, _CORNER_WITH_SOLIDS = 0.2, 0.8
_FINEST = 2e-3  # of the pad, for those corners
_FORMING = 0.01  # of the pad: the film forms again within about this of a recess under pressure
_CORE = 0.475  # of a loaded zone's width: the oil's pressure peaks so far before its middle, and ends so far after
_WIDE_ZONE = 0.2  # of a pad or a lobe: a core that its plain mesh resolves


@dataclass(frozen=True)
class Spacing:
    shape: Drawn
    resolution: Resolution
    scales: Scales
    cheap: bool  # whether the plan's cells are

    def along(self, plain: Grading, bends: Array, least: int) -> Array:
        """`plain` is the grading of one plain pad or lobe."""
        lobe, inlet, outlet = self.scales.lobe, plain.start or 1.0, plain.end or 1.0
        stops = []
        for recess, (start, end), size in self._edges(0):
            before = after = inside = size
            if recess.groove:  # each lobe has a leading and a trailing edge
                before, inside = min(size, lobe * outlet), max(size, (end - start) / 4)
            if recess.feed is not None and recess.depth is None:
                after = min(size, lobe * inlet)
                before = min(before, lobe * _FORMING) if recess.feed.pressure or recess.feed.flow else before
            inside = np.inf if recess.widest is not None else inside  # its staircase is fine enough
            stops += [(start, before, inside), (end, inside, after)]
        if not self.scales.periodic:
            return self._cuts("along", plain, replace(plain, humps=self._humps(0)), stops, bends, least)
        stops = [(place % 1, before, after) for place, before, after in stops]
        seam = [stop for stop in stops if min(stop[0], 1 - stop[0]) < SLIVER / 4]
        first, last = (min((stop[side] for stop in seam), default=None) for side in (2, 1))
        return self._cuts(
            "along", plain, Grading(first, last, plain.even / lobe, humps=self._humps(0)), stops, bends, least
        )

    def across(self, plain: Grading) -> Array:
        stops = []
        for recess, (low, high), size in self._edges(1):
            inside = size if recess.widest is None else np.inf
            stops += [(low, size, inside), (high, inside, size)]
        return self._cuts("width", plain, replace(plain, humps=self._humps(1)), stops, np.zeros(0), 1)

    def _humps(self, axis: int) -> tuple[tuple[float, float, float], ...]:
        """Around a whole sleeve, a zone is also felt across the seam."""
        scales, turns = self.scales, (-1, 0, 1) if self.scales.periodic and not axis else (0,)
        wide = _WIDE_ZONE * (1.0 if axis else scales.lobe)
        zones = [each for each in scales.zones if each.axis == axis and _CORE * each.width < wide]
        return tuple((each.middle + turn, _CORE * each.width, wide) for each in zones for turn in turns)

    def _edges(self, axis: int) -> Iterator[tuple[Recess, tuple[float, float], float]]:
        """Each recess that has edges on this axis, with them and with the size of its corners."""
        outline, steps = self.shape.outline, stair_steps(self.resolution)
        spans = np.array([outline.length, outline.width or np.inf])
        for recess in self.shape.recesses:
            if len(edges_of(recess, axis, steps, self.scales.periodic and axis == 0)):
                ends = np.array([each[axis] for each in rectangles(recess, steps)])
                sides = spans * [np.ptp(recess.along), np.ptp(recess.across)]
                size = (_CORNER if self.cheap else _CORNER_WITH_SOLIDS) * min(*sides, spans[0] / 2) / spans[axis]
                cornered = recess.across != (0.0, 1.0) or not recess.groove
                yield recess, (ends.min(), ends.max()), max(size, _FINEST) if cornered else np.inf

    def _cuts(
        self,
        name: str,
        plain: Grading,
        base: Grading,
        stops: list[tuple[float, float, float]],
        bends: Array,
        least: int,
    ) -> Array:
        resolution, axis = self.resolution, int(name == "width")
        if not (self.shape.recesses or base.humps):
            return edges(resolution, name, plain, bends, least)
        table = np.array(stops).reshape(-1, 3)
        merged = tuple(
            (place, *table[np.abs(table[:, 0] - place) < SLIVER / 2, 1:].min(axis=0)) for place in distinct(table[:, 0])
        )
        grading = replace(base, stops=merged)
        count = round(resolution.cells[name] * grading.whole_effort / plain.whole_effort)
        if not resolution.graded:
            grading, count = UNIFORM, round(resolution.cells[name] / (1.0 if axis else self.scales.lobe))
        steps, periodic = stair_steps(resolution), self.scales.periodic and axis == 0
        breaks = [bends, *(edges_of(recess, axis, steps, periodic) for recess in self.shape.recesses)]
        return grading.edges(count, distinct(np.concatenate(breaks)), least)
