"""An axis of time on which short, busy stretches get room: a ramp of seconds stays readable in a run of minutes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from padfilm.arrays import Array
from padfilm.case.parts.schedule import INSTANT
from padfilm.output.text.times import Span, number_of

_FAST = 8.0  # times the pace at which a curve would cross its whole range in the whole run
_TELLING = 0.25  # of a curve's range: a stretch in which none moves so far is not worth the room
_JOINED = 0.02  # of the run: stretches that lie closer are one
_FEWEST_STEPS = 4  # in a stretch, so that it shows what follows
_SHARES = (0.4, 0.27, 0.2)  # of the axis, for each of one, two or three stretches
_TICKS, _LETTERS = 10, 90  # on the whole axis
_SHADE = "#f1f4f8"


@dataclass(frozen=True)
class TimeAxis:
    knots: Array  # times, between which it is linear
    places: Array  # of those, from 0 to 1
    stretched: tuple[Span, ...]

    @classmethod
    def of(cls, times: Array, curves: Sequence[Array], end: float) -> "TimeAxis":
        """From time zero to `end`, for curves with a value or NaN at each of `times`."""
        end = end or 1.0
        spans = _busy(times, curves, end)
        share = _SHARES[max(len(spans), 1) - 1]
        spans = [(start, stop) for start, stop in spans if stop - start < end * share / 2]
        knots = np.unique([0.0, end, *np.ravel(spans)])
        own = np.array([each in spans for each in pairwise(knots.tolist())])
        lengths = np.diff(knots)
        widths = np.where(own, share, lengths / lengths[~own].sum() * (1 - share * own.sum()))
        return cls(knots, np.append(0.0, widths.cumsum()), tuple(spans))

    def __call__(self, times: Array | float) -> Array:
        return np.asarray(np.interp(times, self.knots, self.places))

    def curve(self, times: Array, values: Array) -> tuple[Array, Array]:
        """With a point at each knot too, where a straight line bends."""
        knots = np.setdiff1d(self.knots[self.knots < times[-1]], times)
        at = np.searchsorted(times, knots)
        return self(np.insert(times, at, knots)), np.insert(values, at, np.interp(knots, times, values))

    def lay(self, axes: Axes) -> None:
        for span in self.stretched:
            start, stop = self(np.array(span))
            axes.axvspan(start, stop, color=_SHADE, linewidth=0, zorder=0)
        for place in self.places[1:-1]:  # a gap, or the bend that a curve has there would pass for an event
            axes.axvline(
                place, -0.02, 1.02, color="#57606a", linewidth=5.2, zorder=2.6, clip_on=False, solid_capstyle="butt"
            )
            axes.axvline(
                place, -0.02, 1.02, color="white", linewidth=4, zorder=2.7, clip_on=False, solid_capstyle="butt"
            )
        ticks = self._ticks()
        axes.set_xticks(self(np.array(ticks)), [number_of(each, 9) for each in ticks])
        axes.set_xlim(-0.012, 1.012)

    @property
    def label(self) -> str:
        return "Time (s)" + ", stretched where it is shaded" * bool(self.stretched)

    def _ticks(self) -> list[float]:
        """Round times in each part, and the ends of the stretches. None crowds another."""
        wanted = self.knots[:-1].tolist()  # an early end is no round time
        for (start, stop), width in zip(pairwise(self.knots), np.diff(self.places), strict=True):
            ticks = MaxNLocator(math.ceil(_TICKS * width) + 1, steps=[1, 2, 5, 10]).tick_values(start, stop)
            wanted += [each for each in ticks if start <= each <= stop * (1 + 1e-12)]
        found: list[float] = []
        for tick in wanted:
            rooms = ((len(number_of(tick, 9)) + len(number_of(each, 9))) / 2 + 1.5 for each in found)
            if all(_LETTERS * abs(self(tick) - self(each)) > room for each, room in zip(found, rooms, strict=True)):
                found.append(float(tick))
        return sorted(found)


def _busy(times: Array, curves: Sequence[Array], end: float) -> list[Span]:
    """The few stretches in which the curves move fastest, with round ends."""
    known = (each for each in curves if np.isfinite(each).sum() > 1)
    lasting = np.diff(times) > 2 * INSTANT  # a jump looks the same at any scale
    moves = [np.nan_to_num(np.diff(each)) * lasting / size for each in known if (size := _range(each))]
    if not moves or len(times) <= _FEWEST_STEPS:
        return []
    steps: list[list[int]] = []  # the first and the last moment of each stretch
    for index in np.flatnonzero(np.abs(moves).max(axis=0) * end > _FAST * np.diff(times)).tolist():
        if steps and times[index] - times[steps[-1][1]] < _JOINED * end:
            steps[-1][1] = index + 1
        else:
            steps.append([index, index + 1])
    reach = {(first, last): np.abs(np.array(moves)[:, first:last].cumsum(axis=1)).max() for first, last in steps}
    spans: list[Span] = []
    for first, last in sorted(sorted(reach, key=lambda each: -reach[each])[: len(_SHARES)]):
        if reach[first, last] < _TELLING:
            continue
        start, stop = times[first], times[last]
        stop = max(stop, min(times[min(first + _FEWEST_STEPS, len(times) - 1)], start + _JOINED * end))
        step = 10.0 ** math.floor(math.log10((stop - start) / 1.5))
        start, stop = math.floor(start / step - 0.1) * step, math.ceil(stop / step + 0.1) * step
        start, stop = (0.0 if start < stop - start else start), (end if end - stop < stop - start else stop)
        if spans and start <= spans[-1][1]:
            earlier = spans.pop()
            start, stop = min(start, earlier[0]), max(stop, earlier[1])
        spans.append((float(start), float(stop)))
    return spans


def _range(values: Array) -> float:
    """Zero for a curve that moves only by the iteration's noise."""
    size = float(np.nanmax(values) - np.nanmin(values))
    return size if size > 1e-4 * np.nanmax(np.abs(values)) else 0.0
