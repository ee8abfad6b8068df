"""The history of a bearing on one mesh, as far back as its next step needs it."""

from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.moments import Task, warmth
from padfilm.bearing.results.result import Result
from padfilm.bearing.state import State
from padfilm.solver.backward import Past, extrapolation


@dataclass(frozen=True)
class Track:
    result: Result  # the last
    temperatures: Past
    # A film follows its inputs at once, and bends where they do. So these reach back only to the last corner.
    states: tuple[tuple[float, State], ...]
    films: Past  # the logarithm of the least one

    @classmethod
    def of(cls, time: float, result: Result) -> "Track":
        assert result.state is not None
        return cls(result, Past((time,), (warmth(result),)), ((time, result.state),), Past((time,), (_film(result),)))

    def then(self, time: float, result: Result, corner: bool) -> "Track":
        new, temperatures = Track.of(time, result), self.temperatures.then(time, warmth(result))
        if corner:
            return replace(new, temperatures=temperatures)
        return Track(result, temperatures, (*self.states[-2:], *new.states), self.films.then(time, _film(result)))

    def task(self, time: float, tolerance: float) -> Task:
        times, states = zip(*self.states, strict=True)
        weighted = list(zip(extrapolation(times, time).tolist(), states, strict=True))
        return Task(tolerance, *self.temperatures.formula(time), self.temperatures.predicted(time), weighted)

    def error(self, time: float, result: Result) -> Array:
        """That which a step to this result would add to each temperature, were that to store heat."""
        return self.temperatures.error(time, warmth(result))

    def surprise(self, time: float, result: Result) -> float:
        """The share by which its least film lies off the line through the last two."""
        recent = Past(self.films.times[-2:], self.films.values[-2:])
        return float(np.abs(_film(result) - recent.predicted(time)).max())


def _film(result: Result) -> Array:
    return np.log([min(each.flow.gap.min() for each in result.films if each.flow)])
