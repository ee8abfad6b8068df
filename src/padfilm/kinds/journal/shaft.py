"""The runner of a journal bearing."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.runner import Runner
from padfilm.bearing.results.result import Result
from padfilm.kinds.journal.bore import Bore
from padfilm.mesh.cells import node_areas


@dataclass(frozen=True)
class Shaft(Runner):
    """It moves along x and y, away from one pad only by nearing another."""

    names = ("xy",)
    loads_every_pad = False  # half the film is ruptured, and the upper pads idle, as a matter of course

    def withdrawn(self, position: Array, room: float) -> Array:
        """The centre of the bore."""
        return np.zeros_like(position)

    def taken_up(self, widening: Array | float) -> Array | float:
        """None: the clearance grows."""
        return 0.0


def film_forces(bore: Bore, result: Result) -> Array:
    """−∫p n of each film on the shaft, (pad, axis), from the faces as they lie in space."""
    assert result.domain is not None
    plan = result.domain.plan
    areas = node_areas(plan.flat, [plan.block])
    outward = [frame.points(plan.flat)[:2] / bore.arm for frame in bore.frames]
    pressures = [each.flow.pressure for each in result.films if each.flow]
    return np.asarray(-np.einsum("pan,pn,n->pa", outward, pressures, areas))
