"""Backward differences of up to second order, on steps of any length."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array

# A first step errs by half of its change if that grows as t², and by an eighth if as √t, as a face's temperature does.
_FIRST_ERROR = 0.5


def extrapolation(times: Sequence[float], time: float) -> Array:
    """Lagrange's weights."""
    return np.array([np.prod([(time - other) / (own - other) for other in times if other != own]) for own in times])


@dataclass(frozen=True)
class Past:
    """The last three values of a vector. Two give a step its formula, and the third its error."""

    times: tuple[float, ...]
    values: tuple[Array, ...]

    def then(self, time: float, value: Array) -> "Past":
        return Past((*self.times[-2:], time), (*self.values[-2:], value))

    @property
    def order(self) -> int:
        return max(len(self.times) - 1, 1)

    def predicted(self, time: float) -> Array:
        return np.asarray(extrapolation(self.times, time) @ np.array(self.values))

    def formula(self, time: float) -> tuple[float, Array]:
        """The rate and the value before, with which dy/dt = rate·(y − before) at that time."""
        times, values = self.times[-self.order :], np.array(self.values[-self.order :])
        weights = extrapolation(times, time) / (time - np.array(times))
        return float(weights.sum()), weights @ values / weights.sum()

    def error(self, time: float, value: Array) -> Array:
        """By which a step to this value overshoots, from its distance to the predicted one (Milne)."""
        missed = value - self.predicted(time)
        if len(self.times) == 1:
            return _FIRST_ERROR * missed
        return missed / (self.formula(time)[0] * (time - self.times[0]))
