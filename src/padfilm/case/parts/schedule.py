"""The [transient] table: how long a bearing is followed, and how its inputs change."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.case.units.quantities import Measure

INSTANT = 1e-4  # s: a jump of an input takes this long, which is nothing to a solid
USUAL_TOLERANCE = 0.25  # K: all steps together then err by about as much as the default mesh


@dataclass(frozen=True)
class Curve:
    """An input that is linear between its times, which rise strictly, and held before and after them."""

    times: Array
    values: Array
    measure: Measure

    def at(self, time: float) -> float:
        return float(np.interp(time, self.times, self.values))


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

    def inputs(self, time: float) -> dict[str, float]:
        return {key: each.at(time) for key, each in self.curves.items()}
