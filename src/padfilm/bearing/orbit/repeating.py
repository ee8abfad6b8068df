"""Cycle after cycle, until the orbit repeats or is seen not to."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import faults
from padfilm.bearing.coupling import Progress
from padfilm.bearing.faults import THINNEST_FILM
from padfilm.bearing.orbit.laps import ALIKE, Lap, Pacing, giving_out
from padfilm.bearing.orbit.stepping import Instant, Motion, Stepper
from padfilm.bearing.results.limits import REPEATS
from padfilm.solver.fixed_point import limit_weights

_CLOSELY = 1e-3  # of its size, and of each least film: an orbit is followed until about this much is left to change
_WINDOW = 8  # turns, over which a whirl is measured: four of its periods, as a rule
# Against the load it beats: at 0.47 of the shaft's speed, in 16 turns. It has settled if its size and its least film
# change by less than this from one beat to the next.
STEADY = 0.02
_HARMONICS, _LONGEST_BEAT = np.arange(1, 4), 40  # that may beat; and in turns
_MOST_TURNS, _MOST_WINDOWS = 200, 6  # whichever is longer
_WHIRLING = 0.2  # of its size: an orbit that changes by more as its film gives out is a whirl
_FLUTTERING = 0.05  # of a pad's least gap: its change from one cycle to the next
_FITTED, _MOST_LEAPS = 6, 4  # cycles from which the limit of a slow decay is foreseen; and how often
_FADING = 0.98  # what a turn may leave of a mode, for it to count as one that decays
_PADDING = 64  # of a spectrum, so that its peak is found between its lines


@dataclass(frozen=True)
class Cycles:
    """The last cycle of an orbit that repeats, or the few around the thinnest film of one that does not."""

    laps: Sequence[Lap]
    length: float  # of one
    drift: float  # by how much the last changed it, as a share
    count: int  # of all that were run
    trend: float = 0.0  # if it was cut short: the share by which its whirl grew in the last third
    touched: bool = False  # whether the whirl grew until the film gave out

    @property
    def periodic(self) -> bool:
        return len(self.laps) == 1

    @property
    def flutters(self) -> bool:
        """Whether some pad's own motion does not repeat, though the runner's does."""
        return self.periodic and self.laps[0].flutter > _FLUTTERING

    @cached_property
    def instants(self) -> list[Instant]:
        """With angles that run on from one cycle to the next."""
        later = (
            replace(each, angle=each.angle + turn * self.length)
            for turn, lap in enumerate(self.laps)
            for each in lap.instants[1:]
        )
        found = list(later)
        return [replace(found[-1], angle=found[-1].angle - self.length), *found] if self.periodic else found

    @cached_property
    def weights(self) -> Array:
        """Of each instant in a mean. Those of a whirl fade toward both ends, so it need not close (Hann's window)."""
        angles = np.array([each.angle for each in self.instants])
        found = np.convolve(np.diff(angles), [0.5, 0.5])
        found *= 1.0 if self.periodic else np.sin(np.pi * (angles - angles[0]) / np.ptp(angles)) ** 2
        return np.asarray(found / found.sum())

    @property
    def whirl_size(self) -> float:
        """The greatest distance between the runner's places at one angle of the cycle."""
        paths = np.array([lap.path for lap in self.laps])
        return float(np.abs(paths - paths[:, None]).max())

    @property
    def whirl_ratio(self) -> float:
        """The frequency of the strongest motion that does not repeat, over the shaft's."""
        return _frequency_ratio(self.laps, self.length)


@dataclass(frozen=True)
class _Trace:
    """What is kept of every cycle."""

    start: Motion
    swing: float  # by how far it moved the path
    film: float  # the least, as a measure that never vanishes


def repeated(stepper: Stepper, pacing: Pacing, motion: Motion, progress: Progress) -> Cycles:
    """Raises a Fault if the film gives out under its load, and not in a whirl."""
    length, ring = stepper.drive.length, stepper.ring
    window = max(math.ceil(_WINDOW * math.tau / length), 4)
    most, smooth = max(round(_MOST_TURNS * math.tau / length), _MOST_WINDOWS * window), not ring.pad.bearing.roughness
    laps: list[Lap] = []  # the last few that follow from each other, without a leap
    traces: list[_Trace] = []  # of all those but the first
    drift, leaps = 1.0, 0
    for count in range(1, most + 1):
        try:
            laps = [*laps[-max(window, _FITTED) :], pacing.lap(stepper, motion, laps[-1] if laps else None)]
        except faults.GivesOut:
            if not _whirls(stepper, laps, drift):
                raise
            return Cycles(laps[-window:], length, drift, count - 1, touched=True)
        start, motion = motion, laps[-1].end
        if len(laps) < 2:
            continue
        drift, before = laps[-1].drift, drift if len(laps) > 2 else 0.0
        room = ring.pad.reynolds.faces.room(laps[-1].films).min()
        traces.append(_Trace(start, float(np.abs(laps[-1].path - laps[-2].path).max()), float(room)))
        progress(f"{ring.pad.reynolds.size * ring.films:,} nodes, cycle {count}, change {drift:.0e}")

        if smooth and max(lap.films.min() for lap in laps[-2:]) < THINNEST_FILM:
            if _whirls(stepper, laps, drift):
                return Cycles(laps[-window:], length, drift, count, touched=True)
            if laps[-1].films.min() <= laps[-2].films.min() or drift < REPEATS:
                raise giving_out(ring, laps[-1].thinnest)
        left = drift / max(before, laps[-1].greatest_change, 1e-300)
        if drift < max(_CLOSELY * min((1 - left) / (left or 1.0), 1.0), ALIKE):
            return Cycles(laps[-1:], length, drift, count)
        if len(traces) >= 2 * window:
            span = window if drift < REPEATS else max(_beat(laps[-window:], length), window)
            if len(traces) >= 2 * span and abs(_growth(traces, span)) < STEADY:
                trend = 0.0
                break
        if leaps < _MOST_LEAPS and count < most - 2 * window and (leapt := _leap(laps, length)) is not None:
            motion, laps, traces, leaps = leapt, [], [], leaps + 1
    else:
        span = len(traces) // 3
        trend = _growth(traces, span)
    if drift < REPEATS:
        return Cycles(laps[-1:], length, drift, count)
    worst = Cycles(_worst(stepper, pacing, traces[-max(span, window) :], laps[-window:]), length, drift, count, trend)
    return replace(worst, touched=smooth and min(lap.films.min() for lap in worst.laps) < THINNEST_FILM)


def _growth(traces: Sequence[_Trace], span: int) -> float:
    """The share by which a whirl grew from one span of cycles to the next: in its swing, or by thinning the film."""
    before, last = traces[-2 * span : -span], traces[-span:]
    wider = max(each.swing for each in last) / (max(each.swing for each in before) or math.inf) - 1
    thinner = min(each.film for each in before) / min(each.film for each in last) - 1
    return max(wider, thinner, key=abs)


def _beat(laps: Sequence[Lap], length: float) -> int:
    """The cycles in which a whirl, or one of its first harmonics, slips once against the load."""
    periods = _HARMONICS * _frequency_ratio(laps, length) * length / math.tau
    slip = float(np.abs(periods - periods.round()).min())
    return math.ceil(1 / max(slip, length / (math.tau * _LONGEST_BEAT)))


def _frequency_ratio(laps: Sequence[Lap], length: float) -> float:
    changes = np.diff([lap.path for lap in laps], axis=0).ravel()
    spectrum = np.abs(np.fft.fft(np.hanning(len(changes)) * changes, _PADDING * len(changes)))
    step = length / len(laps[0].path) / math.tau
    return abs(float(np.fft.fftfreq(len(spectrum), step)[spectrum.argmax()]))


def _worst(stepper: Stepper, pacing: Pacing, traces: Sequence[_Trace], last: Sequence[Lap]) -> Sequence[Lap]:
    """As many cycles as the `last`, around the thinnest film. All would take too much memory, so they are run again."""
    films = np.array([each.film for each in traces])
    if films[-len(last) :].min() < (1 + REPEATS) * films.min():
        return last
    laps = [pacing.lap(stepper, traces[max(int(films.argmin()) - len(last) // 2, 0)].start, None)]
    while len(laps) < len(last):
        laps.append(pacing.lap(stepper, laps[-1].end, None))
    return min(laps, last, key=lambda each: min(lap.films.min() for lap in each))


def _whirls(stepper: Stepper, laps: Sequence[Lap], drift: float) -> bool:
    enough = len(laps) > 2 and len(laps) * stepper.drive.length > _WINDOW / 2 * math.tau
    return bool(enough and stepper.ring.runner.mass and drift > _WHIRLING)


def _leap(laps: Sequence[Lap], length: float) -> Motion | None:
    """To where the last cycles are heading, if all their modes decay. Plain cycles must then confirm it."""
    ends = [lap.end.past for lap in laps[-_FITTED:]]
    if len(ends) < _FITTED or any(each.times != ends[-1].times for each in ends):
        return None
    paths = np.array([lap.path for lap in laps[-_FITTED:]]).view(float)
    if (weights := limit_weights(paths, _FADING ** (length / math.tau))) is None:
        return None
    values = np.einsum("l,ltv->tv", weights, np.array([each.values for each in ends]))
    return replace(laps[-1].end, past=replace(ends[-1], values=tuple(values)))
