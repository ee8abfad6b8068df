"""The [transient] table: how long a bearing is followed, and how its inputs change."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from padfilm.arrays import Array
from padfilm.case.units.quantities import Measure

INSTANT = 1e-4  # s: a jump of an input takes this long, which is nothing to a solid
USUAL_TOLERANCE = 0.25  # K: all steps together then err by about as much as the default mesh


def parted(times: Array) -> Array:
    """A time that comes twice is a jump, which ends an instant later, or halfway to the next time."""
    again = np.flatnonzero(np.diff(times) == 0) + 1
    times = times.astype(float)
    times[again] += np.minimum(INSTANT, (np.append(times, np.inf)[again + 1] - times[again]) / 2)
    return times


@dataclass(frozen=True)
class Curve:
    """An input that is linear between its times, which rise strictly, and held before and after them."""

    times: Array
    values: Array
    measure: Measure

    def at(self, time: float) -> float:
        return float(np.interp(time, self.times, self.values))

    def integral(self, start: float, end: float) -> float:
        times = np.unique(np.clip([start, *self.times, end], start, end))
        values = np.interp(times, self.times, self.values)
        return float(np.diff(times) @ (values[1:] + values[:-1]) / 2)

    def until(self, end: float) -> "Curve":
        """Without what lies before time zero or after the end, so that all its values are met."""
        times = np.unique(self.times.clip(0, end))
        return Curve(times, np.interp(times, self.times, self.values), self.measure)

    @classmethod
    def through(cls, times: Array, values: Array, measure: Measure) -> "Curve":
        """Without the points within a hold, which would each cost a step. The last one tells where it ends."""
        held = np.zeros(len(times), dtype=bool)
        held[1:-1] = (values[1:-1] == values[:-2]) & (values[1:-1] == values[2:])
        return cls(times[~held], values[~held], measure)


@dataclass(frozen=True)
class Schedule:
    duration: float
    curves: Mapping[str, Curve]  # by their dotted keys
    initial_temperature: float | None = None  # of the solids, the housing and the bath. None: it starts steady.
    times: tuple[float, ...] = ()  # that must be among the steps
    tolerance: float = USUAL_TOLERANCE  # on the error that one step adds to a temperature
    housing_lag: float | None = None  # the time in which a journal's housing follows the oil around it

    @property
    def corners(self) -> Array:
        """The times within the run at which an input bends, in order."""
        times = np.unique(np.concatenate([[], *(each.times for each in self.curves.values())]))
        return np.asarray(times[(times > 0) & (times < self.duration)])

    @cached_property
    def direction(self) -> float:
        """-1 if the runner moves backward at any time within the run, and else 1."""
        speed = self.curves.get("operation.speed")
        return -1.0 if speed is not None and speed.values.min() < 0 else 1.0

    def inputs(self, time: float) -> dict[str, float]:
        return {key: each.at(time) for key, each in self.curves.items()}
