"""What lies where on a pad's face, for drawings and maps alike: its rim, its recesses, its pivot and its sensor."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.pad import Pad
from padfilm.bearing.results.pad_figures import SENSOR
from padfilm.bearing.results.recess_figures import listed
from padfilm.case.records import Recess
from padfilm.mesh.spacing import SLIVER, interpolation
from padfilm.output.sketch import Sketch, arc
from padfilm.output.text.words import Words

_STEPS = np.linspace(0, 1, 25)  # along a curved edge
_ROOMY = 0.45  # of the pad's width: a recess that is so long and so wide holds its label


@dataclass(frozen=True)
class PlacedFace:
    """Places on it are shares of the pad along the motion and across it. In the picture they are complex numbers."""

    pad: Pad
    points: Array  # its plan's nodes in the picture, (axis, node)

    def at(self, along: Array | float, across: Array | float) -> Array:
        plan, places = self.pad.domain.plan, np.broadcast_arrays(np.atleast_1d(along), across)
        first, second = (interpolation(axis, plan.order, each) for axis, each in zip(plan.axes, places, strict=True))
        x, y = self.points.reshape(2, *plan.shape)
        return np.asarray((first @ (x + 1j * y) * second.toarray()).sum(axis=1))

    def rim(self, along: tuple[float, float] = (0.0, 1.0), across: tuple[float, float] = (0.0, 1.0)) -> Array:
        there = np.interp(_STEPS, (0, 1), along)
        return self.at(np.append(there, there[::-1]), np.repeat(across, len(there)))

    @property
    def pivot(self) -> Array | None:
        """A point, or the two ends of a line."""
        if (pivot := self.pad.bearing.pivot) is None:
            return None
        return self.at(pivot.along, np.array([0.0, 1.0]) if pivot.across is None else pivot.across)

    @property
    def sensor(self) -> Array | None:
        bearing = self.pad.bearing
        return self.at(SENSOR, SENSOR) if bearing.thermal and bearing.sensor_depth is not None else None

    def recess(self, recess: Recess) -> Iterator[Array]:
        """Its outline, in two pieces where it runs past the end of a whole turn."""
        if recess.widest is None and np.ptp(recess.along) > 1 - SLIVER:
            recess = replace(recess, along=(0.0, 1.0))
        for turns in (0, 1) if self.pad.domain.plan.periodic and recess.along[1] > 1 else (0,):
            start, end = (each - turns for each in recess.along)
            if recess.widest is None:
                yield self.rim((max(start, 0.0), min(end, 1.0)), recess.across)
            else:
                circle, heights = arc(1.0), (recess.across[0], recess.widest, recess.across[1])
                along = np.interp(circle.real, (-1, 1), (start, end))
                yield self.at(along.clip(0, 1), np.interp(circle.imag, (-1, 0, 1), heights))

    def draw(self, sketch: Sketch, index: int) -> None:
        """As the pad of that index, from 0."""
        sketch.add("solid", self.rim())
        for recess in self.pad.shape.recesses:
            for outline in self.recess(recess) if index in recess.pads else ():
                sketch.add(role_of(recess), outline)
        for number, (recess, own) in enumerate(numbered(self.pad), 1):
            if own == index:
                sketch.say(f"R{number}", *self._beside(recess), "small")
        if (pivot := self.pivot) is not None:
            sketch.add("pivot" if len(pivot) == 1 else "hinge", pivot)
        if (sensor := self.sensor) is not None:
            sketch.add("sensor", sensor)

    def _beside(self, recess: Recess) -> tuple[complex, complex]:
        """Where its label stands, and on which side of that."""
        outline, shape = next(self.recess(recess)), self.pad.shape.outline
        if min(np.ptp(recess.along) * shape.length / (shape.width or 1.0), np.ptp(recess.across)) > _ROOMY:
            return outline.mean(), 0j
        return outline.real.mean() + 1j * outline.imag.max(), 1j


def numbered(pad: Pad) -> list[tuple[Recess, int]]:
    """Each recess with the index of its pad, in the order of the results."""
    return [(recess, index) for recess in pad.shape.recesses if listed(recess) for index in recess.pads]


def role_of(recess: Recess) -> str:
    return "recess" if recess.feed is None else "fed"


def described(pad: Pad, words: Words, size: Callable[[Recess], str] | None = None) -> Iterator[tuple[Recess, str]]:
    """For each run of recesses that are alike: the first, and their numbers, size, depth and feed in words."""

    def told(item: tuple[int, Recess]) -> str:
        recess, feed = item[1], item[1].feed
        parts = [size(recess)] if size else []
        parts += [
            f"{words.span(*recess.depth, 'film')} deep" if recess.depth else "groove" if recess.groove else "deep"
        ]
        if feed is not None and feed.flow is not None:
            parts.append(f"each fed with {words(feed.flow, 'flow')}")
        elif feed is not None:
            through = " through a capillary" * bool(feed.capillary) + " through an orifice" * bool(feed.orifice)
            parts.append(f"fed at {words(feed.pressure, 'pressure')}{through}")
        return ", ".join(parts)

    for text, run in groupby(enumerate((recess for recess, _ in numbered(pad)), 1), told):
        alike = list(run)
        numbers = " to ".join(dict.fromkeys(f"R{number}" for number, _ in (alike[0], alike[-1])))
        yield alike[0][1], f"{numbers}: {text if len(alike) > 1 else text.replace('each ', '')}"
