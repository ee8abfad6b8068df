"""The runner of a journal bearing."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.runner import Runner


@dataclass(frozen=True)
class Shaft(Runner):
    """It moves along x and y, away from one pad only by nearing another, and turns about them."""

    # Where the film is fed along its widest gap, wherever that is: the shaft's radius, with the sign of its speed.
    following_feed: float = 0.0

    names = ("xy", "ab")
    loads_every_pad = False  # half the film is ruptured, and the upper pads idle, as a matter of course

    def withdrawn(self, position: Array, room: float) -> Array:
        """The centre of the bore."""
        return np.zeros_like(position)

    def inlet_travel(self, position: Array) -> Array:
        x, y = position
        return self.following_feed * np.array([-y, x, 0.0, 0.0]) / (x**2 + y**2 or 1.0)

    def taken_up(self, widening: Array | float) -> Array | float:
        """None: the clearance grows."""
        return 0.0
