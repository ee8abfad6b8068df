"""The runner of a slider or a thrust bearing."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.runner import Runner
from padfilm.bearing.pad import Pad


@dataclass(frozen=True)
class Collar(Runner):
    """It lifts from all pads alike, and tilts about x and y."""

    names = ("z", "ab")
    loads_every_pad = True

    def withdrawn(self, position: Array, room: float) -> Array:
        return position + room

    def taken_up(self, widening: Array | float) -> Array | float:
        """All of it: its load, or the given film, sets its height."""
        return widening


def collar_over(pad: Pad, motions: Array | None = None, frequencies: tuple[float, ...] = ()) -> Collar:
    """By default it only lifts, from one pad. Under a load it starts at the likely film."""
    motions = np.ones((1, 1, len(pad.gap))) if motions is None else motions
    if pad.bearing.load is None:
        return Collar(motions, np.zeros(0), np.zeros(0), frequencies)
    height = pad.likely_film - (pad.gap + pad.mount.start @ pad.mount.motions).min()
    return Collar(motions, np.array([pad.bearing.load]), np.array([height]), frequencies)
