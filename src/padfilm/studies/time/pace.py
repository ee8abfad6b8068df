"""The lengths of the steps. They land on every corner of the inputs, and on every time that is asked for."""

import math

import numpy as np

from padfilm.case.parts.schedule import INSTANT, USUAL_TOLERANCE, Schedule

_AIM = 0.85  # of the length that would just meet the tolerance
_GROWTH = 2.0  # from one step to the next: the formula is stable up to 1 + √2
_RETREAT = 4.0  # by which a step that finds no solution is cut
_LONGEST = 0.1  # of the run, so that a plot has points enough
# A face that meets a sudden heat warms as √t, and would ask for ever shorter steps. But a film is not steady within
# a few turns, so no step is cut for its temperatures to below this: in seconds, at the usual tolerance, or of the way
# between two stops.
_BRIEF, _BRIEF_SHARE = 0.1, 0.1
_SHORTEST, _NEVER_LONGER = 1e-4, 0.01  # of the way between two stops, and in seconds
_CREEP = 3e-4  # of the way between two stops
_END = 0.004  # of the time since the last stop: to this an end is found


class Pace:
    def __init__(self, schedule: Schedule) -> None:
        self._corners, self._longest = schedule.corners, _LONGEST * schedule.duration
        self._stops = np.unique([0.0, *self._corners, *schedule.times, schedule.duration])
        self._stops = self._stops[self._stops <= schedule.duration]
        self.time, self._brief = 0.0, max(_BRIEF * min(schedule.tolerance / USUAL_TOLERANCE, 1) ** 2, INSTANT)
        self._length = self.brief

    @property
    def done(self) -> bool:
        return bool(self.time >= self._stops[-1])

    @property
    def next(self) -> float:
        """The end of the step to try. The last few before a stop are made equal, so that none is a sliver."""
        left = self._stop - self.time
        count = math.ceil(left / max(self._length, self._shortest) - 1e-6)
        return self._stop if count <= 1 or self.jumps else self.time + left / count

    @property
    def jumps(self) -> bool:
        """Whether that step is a jump of an input."""
        return self._stretch < 2 * INSTANT

    @property
    def meets_corner(self) -> bool:
        return self.next in self._corners

    @property
    def meets_stop(self) -> bool:
        return self.next == self._stop

    @property
    def at_its_shortest(self) -> bool:
        return self.jumps or self._length <= self._shortest

    @property
    def last_try(self) -> bool:
        """Whether the history would end, were that step to find no solution."""
        since = self.time - (self._stop - self._stretch)
        return self.at_its_shortest or self._length <= _END * since

    @property
    def brief(self) -> float:
        return min(self._brief, _BRIEF_SHARE * self._stretch)

    def excess(self, for_heat: float, for_film: float) -> float:
        """The factor by which the step was too long, from those that its temperatures and its film give."""
        return max(min(for_heat, _AIM * (self.next - self.time) / self.brief), for_film)

    def shorten(self, excess: float) -> None:
        self._length = (self.next - self.time) * max(_AIM / excess, 1 / _RETREAT**2)

    def creep(self) -> None:
        """Off the asperities, where the first trace of speed changes the film most."""
        self._length = min(self._length, _CREEP * self._stretch)

    def retreat(self) -> None:
        self._length = (self.next - self.time) / _RETREAT

    def advance(self, excess: float) -> None:
        jumped, taken, self.time = self.jumps, self.next - self.time, self.next
        self._length = min(taken * min(_AIM / max(excess, 1e-9), _GROWTH), self._longest)
        if jumped and not self.done:
            self._length = self.brief

    @property
    def _stop(self) -> float:
        return float(self._stops[np.searchsorted(self._stops, self.time, "right")])

    @property
    def _stretch(self) -> float:
        """From the last stop to the next."""
        return float(np.diff(self._stops)[np.searchsorted(self._stops, self.time, "right") - 1])

    @property
    def _shortest(self) -> float:
        return max(min(_SHORTEST * self._stretch, _NEVER_LONGER), INSTANT)
