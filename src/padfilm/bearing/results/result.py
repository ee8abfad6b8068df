"""What a solve yields, and the figures that all bearings with a film share."""

import dataclasses
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.pad import Pad
from padfilm.bearing.results.limits import Usual
from padfilm.bearing.state import State
from padfilm.flow.film import Flow
from padfilm.heat.balance import Balance, Stream, Streams
from padfilm.heat.problem import INLET, LOWER_FACE, OUTLET, UPPER_FACE
from padfilm.heat.temperature import Field
from padfilm.mesh.cells import node_areas
from padfilm.mesh.mesh import nodes_of

# An orbit gives these at its step with the thinnest film. Two meshes may share that step, so they get no estimate.
WITH_THINNEST = ("position.x", "position.y", "attitude_angle")


@dataclass(frozen=True)
class Bent:
    """The solids' shape in a solution."""

    displacement: Array  # (axis, node)
    stress: Array
    thermal: Array  # how far heat draws the pad's face back from its best plane, or a lining's from the shaft
    pressed: Array  # and pressure
    peak_stress: float  # at the face


@dataclass(frozen=True)
class Face:
    """A solid's face, node by node: along the motion, and then across it."""

    name: str
    nodes: Array
    heat: Array  # into the solid
    area: Array

    @property
    def flux(self) -> Array:
        return np.asarray(self.heat / self.area)


@dataclass(frozen=True)
class Orbit:
    """The last cycle of an orbit that repeats, with both its ends; or the worst few of one that does not."""

    angles: Array  # the shaft's, at each instant
    length: float  # of one cycle
    periodic: bool
    touched: bool  # whether a whirl grew until the film gave out
    count: int  # of all the cycles that were run
    path: Mapping[str, Array]  # the figures that change, and the load, at each instant
    extremes: Mapping[str, int]  # the instant of each figure that is reported at its worst
    rates: tuple[str, ...]  # the powers and flows of the path, of which only the mean counts
    at: Callable[[int], "Result"]  # an instant's own result, at the cycle's temperatures
    last_velocities: Array  # to start another mesh from

    @property
    def swinging(self) -> dict[str, Array]:
        """The figures that a limit bounds at every instant."""
        return {key: each for key, each in self.path.items() if key not in self.rates}


@dataclass(frozen=True)
class Result:
    field: Field
    figures: Mapping[str, float]  # under the dotted keys of results.json
    faces: tuple[Face, ...]
    per_width: bool
    domain: Domain | None = None
    flow: Flow | None = None
    warnings: tuple[str, ...] = ()
    reynolds: Array | None = None  # the Reynolds number in each column
    bent: Bent | None = None
    flung: float = 0.0  # the share by which centrifugal force, where it is left out, would change the film
    state: State | None = None  # to start another mesh from
    # Where pads differ, each has a result of its own, and the fields above are those of the worst.
    pads: tuple["Result", ...] = ()
    worst: int = 0
    pad: Pad | None = None  # what was solved, where the bearing has pads
    # Where pads or lobes differ: the one with the thinnest film, counted from 0. Lobes may all share one film.
    worst_pad: int | None = None
    widest: tuple[float, ...] = ()  # the greatest film of each of those lobes
    lobes: Array | None = None  # which one each row of that film's nodes lies on
    usual: Usual = dataclasses.field(default_factory=dict)  # its limits
    clearance_left: float = 1.0  # the share of it that heat leaves
    richer: "Result | None" = None  # the same with a meshed pad in richer cells, if that was asked for
    orbit: Orbit | None = None  # under a load that repeats. The fields above are then those of the thinnest film.

    def refigured(self, figures: Callable[["Result"], Mapping[str, float]]) -> "Result":
        """With the figures that its kind gives it."""
        return dataclasses.replace(self, figures=figures(self), richer=self.richer and self.richer.refigured(figures))

    @property
    def thermal(self) -> bool:
        return self.pad is None or self.pad.bearing.thermal

    @property
    def films(self) -> tuple["Result", ...]:
        return self.pads or (self,)

    @property
    def hottest(self) -> int:
        return first_greatest([each.field.rise.max() for each in self.films])


def first_greatest(values: list[float]) -> int:
    """Among pads that are equal, the iteration's noise must not pick one."""
    return int(np.argmax(np.array(values) >= max(values) - 1e-7 * abs(max(values))))


def face(name: str, field: Field, boundary: str, heat: Array) -> Face:
    mesh = field.problem.mesh
    nodes = nodes_of(mesh.boundaries[boundary])
    if mesh.grid is None:
        nodes = nodes[np.argsort(mesh.points[0, nodes], kind="stable")]
    return Face(name, nodes, heat[nodes], node_areas(mesh.points, mesh.boundaries[boundary])[nodes])


def film_faces(field: Field, upper: str, lower: str) -> tuple[Face, Face]:
    heat = field.balance.from_film
    # An insulated face is left with round-off, which is not worth reporting or plotting.
    heat = np.where(np.abs(heat) > 1e-12 * abs(field.balance.generated), heat, 0.0)
    return face(upper, field, UPPER_FACE, heat), face(lower, field, LOWER_FACE, heat)


def extremes(field: Field) -> dict[str, float]:
    return {"peak_temperature": float(field.temperature.max()), "min_temperature": float(field.temperature.min())}


def heat_figures(balance: Balance, faces: tuple[Face, ...], scale: float = 1.0) -> dict[str, float]:
    """The heat balance. `scale` takes one pad, or one unit of width, to the whole bearing."""
    figures = {"heat.generated": scale * balance.generated, "heat.to_oil": scale * balance.to_oil}
    figures |= {
        f"heat.to_{name}": scale * sum(float(each.heat.sum()) for each in faces if each.name == name)
        for name in dict.fromkeys(each.name for each in faces)
    }
    if faces:
        figures["heat.backflow"] = scale * sum(float(np.maximum(-each.heat, 0).sum()) for each in faces)
    return figures | {"heat.imbalance": balance.imbalance}


def outlet_figures(
    balance: Balance, datum: float, grooves: Collection[tuple[str, str]] = ((INLET, OUTLET),)
) -> dict[str, float]:
    """The mean temperature of the oil that has passed through. What turns back at either side of a groove has not."""
    leaving = Streams(balance.leaving)
    for inlet, outlet in grooves:
        leaving |= {inlet: Stream(), outlet: leaving[outlet].beyond(balance.entering[outlet])}
    oil = sum(leaving.values(), Stream())
    return {"outlet_temperature": datum + oil.enthalpy / oil.capacity} if oil.capacity > 0 else {}


def face_peaks(field: Field, faces: tuple[Face, ...]) -> dict[str, float]:
    return {f"{each.name}_peak_temperature": float(field.temperature[each.nodes].max()) for each in faces}
