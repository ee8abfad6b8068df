"""The flow of a whole film, and its velocity on the cells of a mesh."""

from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.flow.columns import Columns, Profiles
from padfilm.flow.faces import RoughFaces
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.mesh.cells import Cells, dot


@dataclass(frozen=True)
class Touch:
    """What rough faces add to a film, at each node."""

    gap: Array  # between their mean planes
    pressure: Array  # of the asperities
    rubbing: Array  # the work of their friction, per area


@dataclass(frozen=True)
class Flow:
    columns: Columns
    gap: Array  # the oil's mean depth
    pressure: Array  # the oil's
    fill: Array
    profiles: Profiles
    feed: Array | None = None  # the oil that enters through the floor of each shallow recess, per area
    touch: Touch | None = None
    bypassing: float = 0.0  # the asperities' heat that goes to solids which are not modelled, and so passes the film by

    @property
    def nominal_gap(self) -> Array:
        """Between the faces' mean planes: the film that is reported."""
        return self.gap if self.touch is None else self.touch.gap

    @property
    def contact(self) -> Array:
        """The asperities' pressure."""
        return np.zeros_like(self.pressure) if self.touch is None else self.touch.pressure

    @property
    def total_pressure(self) -> Array:
        """What presses on the faces."""
        return self.pressure if self.touch is None else np.asarray(self.pressure + self.touch.pressure)

    def averaged(self) -> "Flow":
        """The same flow and heat, spread evenly over the gap."""
        levels, profiles = self.columns.levels, self.profiles
        heating = np.outer(levels.mean(profiles.heating), np.ones_like(levels.eta))
        stream = profiles.stream[..., -1:] * levels.eta
        return replace(self, profiles=replace(profiles, stream=stream, heating=heating))


def flow_under(reynolds: Reynolds, pressure: Pressure) -> Flow:
    columns, gap, fill = pressure.columns, pressure.gap, reynolds.fill(pressure)
    faces = reynolds.faces
    driven, conducting = columns.drag * faces.dragging(gap) * reynolds.speed, faces.conducting(gap)
    if (flung := columns.flung) is not None:
        driven += flung * conducting
    feed, flows = reynolds.feed(pressure), pressure.solution.recess_flows
    if pressure.squeeze is None:
        gradient = reynolds.conserving.gradient(
            pressure.values, driven, columns.mobility * conducting, fill, feed.sum(axis=0), flows
        )
    else:
        gradient = reynolds.conserving.plain_gradient(pressure.values)
    fed = feed if feed.any() else None
    if not isinstance(faces, RoughFaces):
        return Flow(columns, gap, pressure.values, fill, columns.profiles(gap, reynolds.speed, gradient, fill), fed)
    mean, passing = faces.mean(gap), fill * (driven - columns.mobility * conducting * gradient)
    smooth = columns.profiles(mean, reynolds.speed, gradient * faces.levering(gap) / mean, fill)
    profiles = _between_asperities(smooth, columns.levels.eta, mean, passing, gradient)
    touch = Touch(gap, pressure.contact, faces.roughness.friction * pressure.contact * reynolds.sliding_speed)
    return Flow(columns, mean, pressure.values, fill, profiles, fed, touch)


def _between_asperities(smooth: Profiles, eta: Array, mean: Array, passing: Array, gradient: Array) -> Profiles:
    """A smooth film with the same shear on its faces, made to pass the rough one's flow.

    What it lacks of that flow, and of the work −q·∇p that the pressure does on it, is spread evenly over the gap.
    """
    own = smooth.stream[..., -1]
    work = dot(own, smooth.gradient) - dot(passing, gradient)
    stream = smooth.stream + (passing - own)[..., None] * eta
    return replace(smooth, stream=stream, heating=smooth.heating + (work / mean)[:, None])


def curl(cells: Cells, stream: Array) -> Array:
    """The velocity of a nodal stream function Q: ∂Q/∂y along the film, and −∇·Q across it.

    It has no divergence on any mesh, so the discrete flow neither makes nor loses oil.
    """
    slopes = [cells.gradient(component) for component in stream]
    across = -np.sum([slope[axis] for axis, slope in enumerate(slopes)], axis=0)
    return np.array([*(slope[-1] for slope in slopes), across])
