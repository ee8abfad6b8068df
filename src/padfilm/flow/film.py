"""The flow of a whole film, and its velocity on the cells of a mesh."""

from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.flow.columns import Columns, Profiles
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.mesh.cells import Cells


@dataclass(frozen=True)
class Flow:
    columns: Columns
    gap: Array
    pressure: Array
    fill: Array
    profiles: Profiles
    feed: Array | None = None  # the oil that enters through the floor of each shallow recess, per area

    def averaged(self) -> "Flow":
        """The same flow and heat, spread evenly over the gap."""
        levels, profiles = self.columns.levels, self.profiles
        heating = np.outer(levels.mean(profiles.heating), np.ones_like(levels.eta))
        stream = profiles.stream[..., -1:] * levels.eta
        return replace(self, profiles=replace(profiles, stream=stream, heating=heating))


def flow_under(reynolds: Reynolds, pressure: Pressure) -> Flow:
    columns, gap, fill = pressure.columns, pressure.gap, reynolds.fill(pressure)
    driven = columns.drag * gap * reynolds.speed
    if (flung := columns.flung) is not None:
        driven += flung * gap**3
    feed, flows = reynolds.feed(pressure), pressure.solution.recess_flows
    gradient = reynolds.conserving.gradient(
        pressure.values, driven, columns.mobility * gap**3, fill, feed.sum(axis=0), flows
    )
    profiles = columns.profiles(gap, reynolds.speed, gradient, fill)
    return Flow(columns, gap, pressure.values, fill, profiles, feed if feed.any() else None)


def curl(cells: Cells, stream: Array) -> Array:
    """The velocity of a nodal stream function Q: ∂Q/∂y along the film, and −∇·Q across it.

    It has no divergence on any mesh, so the discrete flow neither makes nor loses oil.
    """
    slopes = [cells.gradient(component) for component in stream]
    across = -np.sum([slope[axis] for axis, slope in enumerate(slopes)], axis=0)
    return np.array([*(slope[-1] for slope in slopes), across])
