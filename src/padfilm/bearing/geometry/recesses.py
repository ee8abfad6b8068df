"""Recesses on a grid: the edges that its cells must have, and the depth and the feeds that follow."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Feed, Recess, Resolution
from padfilm.flow.network import FedRecess
from padfilm.mesh.layered import Plan
from padfilm.mesh.spacing import SLIVER, resample

# A round recess is drawn as a staircase. Oil meets a rim of square teeth as if it were smooth, and lay this share of
# the teeth's mean depth behind their tips; that follows from a conformal map of the teeth.
_BEHIND_TIPS = 0.56
_SAME = SLIVER / 4  # edges that lie nearer than this are one

Patch = tuple[tuple[float, float], tuple[float, float]]  # its shares along and across


def rectangles(recess: Recess, steps: int) -> list[Patch]:
    """Whose union it is. A round one has `steps` corners in each quarter, and passes the flow of the true circle."""
    if recess.widest is None:
        return [(recess.along, recess.across)]
    angles = (np.arange(steps) + 0.5) * np.pi / (2 * steps)
    through_tips = np.sqrt(np.sinc(1 / (2 * steps)))  # the radius of a circle as large as the tips' polygon
    as_large = np.sqrt(4 / np.pi * np.cos(angles) @ np.diff(np.sin(angles), prepend=0))  # and as the staircase
    growth = 1 / (through_tips - _BEHIND_TIPS * (through_tips - as_large))

    middle, half = np.mean(recess.along), np.ptp(recess.along) / 2
    # On a sector, equal steps of a circle take unequal shares of the width.
    across = np.polynomial.Polynomial.fit([-1, 0, 1], [recess.across[0], recess.widest, recess.across[1]], 2)
    return [
        ((middle - half * x, middle + half * x), (across(-y), across(y)))
        for x, y in zip(growth * np.cos(angles), growth * np.sin(angles), strict=True)
    ]


def stair_steps(resolution: Resolution) -> int:
    """A finer mesh has a finer staircase, so that the error estimate sees it."""
    return max(math.ceil(0.4 * resolution.cells.get("width", 1)), 2)


def edges_of(recess: Recess, axis: int, steps: int, periodic: bool) -> Array:
    """Where cells must end. A sliver just outside a shallow recess takes its step.

    One beside a deep recess at ambient pressure parts the oil that leaves it from the streaks that pass it.
    """
    ends = np.array([each[axis] for each in rectangles(recess, steps)])
    if periodic and np.ptp(ends) > 1 - _SAME and (recess.depth is None or recess.depth[0] == recess.depth[1]):
        return np.zeros(0)
    if recess.depth is not None:
        stepped = np.array(recess.depth) > 0 if axis == 0 and recess.widest is None else np.array([True, True])
        ends = np.append(ends, (ends + np.array([-SLIVER, SLIVER]))[:, stepped])
    elif axis == 1 and recess.widest is None and recess.feed == Feed():
        ends = np.append(ends, ends + np.array([-SLIVER, SLIVER]))
    return ends.ravel() % 1 if periodic else ends.ravel()


def distinct(places: Array) -> Array:
    """In order, within the pad, and without those that only round-off sets apart."""
    places = np.sort(places[(places > _SAME) & (places < 1 - _SAME)])
    return np.asarray(places[np.diff(places, prepend=0) > _SAME])


@dataclass(frozen=True)
class RecessedFace:
    """One pad's recesses on its plan."""

    plan: Plan
    recesses: tuple[Recess, ...] = ()
    steps: int = 1
    deep: float = 0.0  # the depth with which a deep recess is drawn; no result depends on it

    @cached_property
    def cells(self) -> list[Array]:
        """Those of each recess, marked on the grid of cells."""
        return [self._covers(recess, self.plan.middles) for recess in self.recesses]

    @cached_property
    def lands(self) -> Array:
        """The cells that lie in no recess."""
        return np.asarray(~np.any([self.plan.no_cells, *self.cells], axis=0))

    @cached_property
    def depth(self) -> Array:
        """At each node. Where recesses overlap, the deeper one counts."""
        vertices = np.zeros([len(cuts) for cuts in self.plan.cuts])
        for recess, cells in zip(self.recesses, self.cells, strict=True):
            if recess.depth is not None:
                into = self._from_start(recess, self.plan.cuts[0]) / np.ptp(recess.along)
                taper = np.interp(into, (0, 1), recess.depth).reshape(-1, *[1] * (vertices.ndim - 1))
                vertices = np.maximum(vertices, taper * self._vertices(cells))
        return np.where(self.in_deep, self.deep, self._at_nodes(vertices))

    @cached_property
    def in_deep(self) -> Array:
        """The nodes within the rims of deep recesses."""
        deep = [cells for recess, cells in zip(self.recesses, self.cells, strict=True) if recess.depth is None]
        return ~self.plan.nodes_in(~np.any([self.plan.no_cells, *deep], axis=0))

    @cached_property
    def fed(self) -> list[Recess]:
        return [recess for recess in self.recesses if recess.feed is not None]

    @cached_property
    def feeds(self) -> list[FedRecess]:
        """Those of `fed`, as the Reynolds equation takes them."""
        return [
            FedRecess(each.feed, cells, self._at_nodes(self._vertices(cells)) if each.depth else None, each.groove)
            for each, cells in zip(self.recesses, self.cells, strict=True)
            if each.feed is not None
        ]

    def _covers(self, recess: Recess, places: list[Array]) -> Array:
        def within(rectangle: Patch) -> Array:
            (start, end), (low, high) = rectangle
            along = (
                (places[0] - start) % 1 < end - start if self.plan.periodic else (places[0] > start) & (places[0] < end)
            )
            return np.outer(along, (places[1] > low) & (places[1] < high)) if len(places) == 2 else along

        return np.asarray(np.any([within(each) for each in rectangles(recess, self.steps)], axis=0))

    def _from_start(self, recess: Recess, shares: Array) -> Array:
        """How far along a recess some places lie; around a ring, by the shorter way from its middle."""
        middle = np.mean(recess.along)
        beyond = (shares - middle + 0.5) % 1 - 0.5 if self.plan.periodic else shares - middle
        return np.asarray(beyond + middle - recess.along[0])

    def _vertices(self, cells: Array) -> Array:
        every = (slice(None, None, self.plan.order),) * len(self.plan.shape)
        return np.asarray(1.0 * self.plan.nodes_in(cells).reshape(self.plan.shape)[every])

    def _at_nodes(self, vertices: Array) -> Array:
        return resample(vertices, self.plan.cuts, 1, self.plan.axes).ravel()
