"""What a case says, as frozen records of plain SI numbers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from padfilm.arrays import Array, Coefficient


@dataclass(frozen=True)
class Wall:
    """A wall at a temperature, or one that takes heat_flux − heat_transfer·(T − ambient). Insulated by default."""

    temperature: Coefficient | None = None
    heat_flux: Coefficient = 0.0
    heat_transfer: Coefficient = 0.0
    ambient: Coefficient = 0.0

    @property
    def surroundings(self) -> Coefficient:
        """The temperature toward which a wall that cools draws the solid."""
        return self.ambient if self.temperature is None else self.temperature

    @property
    def cools(self) -> bool:
        """Whether it can take heat away, however much is made."""
        return self.temperature is not None or not (isinstance(self.heat_transfer, float) and self.heat_transfer == 0)


@dataclass(frozen=True)
class Layer:
    conductivity: Coefficient
    thickness: float = 0.0  # an imported mesh has its own
    heat_capacity: float | None = None  # ρc
    material: str | None = None


@dataclass(frozen=True)
class Solid:
    """A body on one side of the film, or a condition on the film's face in its place."""

    name: str
    layers: tuple[Layer, ...] = ()  # from the film outward
    face: Wall = field(default_factory=Wall)  # holds only without layers
    walls: Wall = field(default_factory=Wall)
    sides: Mapping[str, Wall] = field(default_factory=dict)  # walls with a condition of their own
    moving: bool = False

    @property
    def conditions(self) -> tuple[Wall, ...]:
        return self.face, self.walls, *self.sides.values()

    def wall(self, side: str) -> Wall:
        return self.sides.get(side, self.walls)


@dataclass(frozen=True)
class Viscosity:
    law: str
    at: Callable[[Array], Array]  # dynamic viscosity at a temperature
    data_range: tuple[float, float] | None = None  # the temperatures that the law was fitted to


@dataclass(frozen=True)
class Oil:
    viscosity: Viscosity
    conductivity: Coefficient | None
    density: float | None
    specific_heat: float | None

    @property
    def heat_capacity(self) -> float:
        """ρc; zero where the model leaves convection out."""
        return (self.density or 0.0) * (self.specific_heat or 0.0)


@dataclass(frozen=True)
class Gap:
    """The film's thickness, linear between points. A position that comes twice is a step."""

    positions: tuple[float, ...]  # shares of the pad's length or arc
    heights: tuple[float, ...]
    crown: float = 0.0


@dataclass(frozen=True)
class Rectangle:
    length: float
    width: float | None = None  # None: so wide that no oil leaves at the sides


@dataclass(frozen=True)
class Sector:
    pads: int
    inner_radius: float
    outer_radius: float
    arc: float

    @property
    def mean_radius(self) -> float:
        return (self.inner_radius + self.outer_radius) / 2

    @property
    def length(self) -> float:
        return self.mean_radius * self.arc

    @property
    def width(self) -> float:
        return self.outer_radius - self.inner_radius


@dataclass(frozen=True)
class Pivot:
    along: float  # share of the length or arc
    radius: float | None = None  # None: a line, about which the pad only pitches


@dataclass(frozen=True)
class MeshFile:
    """A Gmsh mesh, and what the case says of its groups."""

    name: str
    content: bytes = field(repr=False)
    unit: float
    names: Mapping[str, str]  # padfilm's name for a group → its name or number in the file
    regions: Mapping[str, Solid]
    boundaries: Mapping[str, Wall]


@dataclass(frozen=True)
class Drawn:
    """A film whose shape is given in the case itself."""

    outline: Rectangle | Sector
    gap: Gap


@dataclass(frozen=True)
class GivenFilm:
    """Bai's problem: the film's convection γ and heating Φ are given."""

    shape: Drawn | MeshFile
    convection: Coefficient
    heating: Coefficient
    conductivity: Coefficient
    supply_temperature: Coefficient
    pad: Solid
    collar: Solid
    pinned_inlet: bool


@dataclass(frozen=True)
class PadBearing:
    """A slider or a thrust bearing whose flow is computed."""

    shape: Drawn | MeshFile
    speed: float  # m/s for a slider, rad/s for a thrust bearing
    load: float | None
    pivot: Pivot | None
    supply_temperature: float
    carry_over: float
    oil: Oil
    pad: Solid
    collar: Solid
    averaged: bool
    pinned_inlet: bool
    sensor_depth: float


@dataclass(frozen=True)
class Capillaries:
    supply_pressure: float
    diameter: float
    length: float
    spacing: float  # width of shoe that each one feeds


@dataclass(frozen=True)
class RollShoe:
    length: float
    recess_from: float
    recess_to: float
    speed: float
    feed: tuple[float, float] | Capillaries  # the recess pressures, or what sets them
    left_thickness: float
    right_thickness: float
    supply_temperature: float | None  # None: convection is left out
    oil: Oil
    shoe: Solid
    roll: Solid


@dataclass(frozen=True)
class Journal:
    diameter: float
    length: float
    speed: float
    clearance: float
    oil: Oil
    sleeve: Solid
    shaft: Solid


@dataclass(frozen=True)
class Disc:
    inner_radius: float
    outer_radius: float
    speed: float
    load: float
    friction_coefficient: float
    disc: Solid


Bearing: TypeAlias = GivenFilm | PadBearing | RollShoe | Journal | Disc


@dataclass(frozen=True)
class Resolution:
    """The mesh that the user asks for. A count that is not given follows from the case."""

    order: int = 2
    graded: bool = True
    cells: Mapping[str, int] = field(default_factory=dict)  # by along, width, film and solid


@dataclass(frozen=True)
class Case:
    """A checked case, as `padfilm.load` returns it. Only `title`, `kind` and `warnings` are public."""

    title: str
    kind: str
    warnings: tuple[str, ...]
    source: str
    units: str
    bearing: Bearing = field(repr=False)
    resolution: Resolution = field(repr=False)
    error_estimate: bool = field(repr=False)
    document: Mapping[str, Any] = field(repr=False)  # as typed, with overrides applied
    files: Mapping[str, bytes] = field(repr=False)  # what it names, so that it needs no disk
