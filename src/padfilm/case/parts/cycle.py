"""A load that repeats with the shaft's angle."""

import math
from dataclasses import dataclass, field

import numpy as np

from padfilm.arrays import Array


@dataclass(frozen=True)
class Cycle:
    """What [orbit] adds to the steady load. The shaft's angle counts along its rotation, whichever way that is."""

    angles: Array = field(default_factory=lambda: np.array([0.0, math.tau]))  # rising, from its start to its end
    forces: Array = field(default_factory=lambda: np.zeros((2, 2)))  # on the shaft, (axis, angle); equal at both ends
    unbalance: float = 0.0  # mass times radius; at an angle of zero it points along x

    @property
    def start(self) -> float:
        return float(self.angles[0])

    @property
    def length(self) -> float:
        return float(self.angles[-1] - self.angles[0])

    def force(self, angles: Array, speed: float) -> Array:
        """(x and y, angle). `speed` is below zero if the shaft turns from y toward x."""
        within = self.start + (angles - self.start) % self.length
        tabled = np.array([np.interp(within, self.angles, each) for each in self.forces])
        turning = np.array([np.cos(angles), math.copysign(1.0, speed) * np.sin(angles)])
        return np.asarray(tabled + self.unbalance * speed**2 * turning)
