"""What a case says, as frozen records of plain SI numbers."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from padfilm.arrays import Array, Coefficient

USUAL_DENSITY, USUAL_SPECIFIC_HEAT = 870.0, 2000.0  # of mineral oil; they serve warnings only


@dataclass(frozen=True)
class Wall:
    """A wall at a temperature, or one that takes heat_flux − heat_transfer·(T − ambient). Insulated by default."""

    temperature: Coefficient | None = None
    heat_flux: Coefficient = 0.0
    heat_transfer: Coefficient = 0.0
    ambient: Coefficient = 0.0
    in_bath: bool = False  # its ambient is then the bath's temperature, which is a result

    @property
    def surroundings(self) -> Coefficient:
        """The temperature toward which a wall that cools draws the solid."""
        return self.ambient if self.temperature is None else self.temperature

    @property
    def cools(self) -> bool:
        """Whether it can take heat away, however much is made."""
        return self.temperature is not None or not (isinstance(self.heat_transfer, float) and self.heat_transfer == 0)


@dataclass(frozen=True)
class Elastic:
    youngs_modulus: float
    poisson_ratio: float
    expansion: float


@dataclass(frozen=True)
class Layer:
    conductivity: Coefficient
    thickness: float = 0.0  # an imported mesh has its own
    heat_capacity: float | None = None  # ρc
    material: str | None = None
    elastic: Elastic | None = None
    density: float | None = None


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

    def mirrored(self) -> "Solid":
        """As a motion the other way meets it."""
        other = {"leading": "trailing", "trailing": "leading"}
        return replace(self, sides={other.get(side, side): wall for side, wall in self.sides.items()})


@dataclass(frozen=True)
class Roughness:
    """Of the two faces, and how their asperities meet."""

    pad: float  # its Rq
    runner: float
    modulus: float  # E*, with 1/E* = Σ(1 − ν²)/E
    friction: float
    factor: float  # Greenwood and Tripp's K
    depth: float = 0.0  # of a pad that is not meshed, if the case tells it: the friction's lever about its pivot

    @property
    def sigma(self) -> float:
        return math.hypot(self.pad, self.runner)

    @property
    def stiffness(self) -> float:
        """K·E*"""
        return self.factor * self.modulus


@dataclass(frozen=True)
class Viscosity:
    law: str
    at: Callable[[Array], Array]  # dynamic viscosity at a temperature
    data_range: tuple[float, float] | None = None  # the temperatures that the law was fitted to
    presumed: bool = False  # constant for want of a second point, not by request
    liquid: tuple[float, float] | None = None  # where it freezes and boils, if a bearing may come near them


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

    @property
    def carried_heat(self) -> float:
        """By which the heat problem weighs a flow: ρc, or without heat any number, as flows are read from it."""
        return self.heat_capacity or 1.0


@dataclass(frozen=True)
class Gap:
    """The film's thickness, linear between points. A position that comes twice is a step."""

    positions: tuple[float, ...]  # shares of the pad's length or arc
    heights: tuple[float, ...]
    crown: float = 0.0
    corners: tuple[float, ...] | None = None  # where it bends sharply, if its other points only trace a curve

    @cached_property
    def depth(self) -> float:
        return max(self.heights) - min(self.heights)

    @cached_property
    def mirrored(self) -> "Gap":
        corners = self.corners and tuple(1 - each for each in self.corners[::-1])
        return Gap(tuple(1 - each for each in self.positions[::-1]), self.heights[::-1], self.crown, corners)

    @cached_property
    def floating(self) -> "Gap":
        """Its shape alone, which touches the runner."""
        least = min(self.heights)
        return replace(self, heights=tuple(each - least for each in self.heights)) if least else self


@dataclass(frozen=True)
class Feed:
    """A given flow, or else a supply whose pressure falls by capillary·Q + orifice·Q|Q| on its way."""

    pressure: float = 0.0
    flow: float | None = None
    capillary: float = 0.0
    orifice: float = 0.0
    laminar_below: float = math.inf  # the flow at which a capillary's law ends

    @property
    def holds_pressure(self) -> bool:
        return self.flow is None and not (self.capillary or self.orifice)

    def misfit(self, pressure: float, flow: float) -> tuple[float, float, float]:
        """How far a recess's pressure and flow are from this law, and the slope of that with each."""
        if self.flow is not None:
            return flow - self.flow, 0.0, 1.0
        drop = (self.capillary + self.orifice * abs(flow)) * flow
        return pressure + drop - self.pressure, 1.0, self.capillary + 2 * self.orifice * abs(flow)

    def pumped(self, pressure: float) -> float:
        """The pump's pressure, when the recess has this one."""
        return pressure if self.flow is not None else max(self.pressure, pressure)


@dataclass(frozen=True)
class Recess:
    """A pocket, a groove or a hole in the face. Its places are shares of the pad."""

    name: str  # the key that gives it
    along: tuple[float, float]  # with the motion. Around a whole sleeve it may end beyond 1.
    across: tuple[float, float] = (0.0, 1.0)
    depth: tuple[float, float] | None = None  # at both ends of `along`. None: so deep that it has one pressure.
    feed: Feed | None = None
    widest: float | None = None  # if it is round: the share of the width at which it is longest
    pads: tuple[int, ...] = (0,)  # that have it
    groove: bool = False  # whether it parts two lobes

    @property
    def mirrored(self) -> "Recess":
        return replace(self, along=(1 - self.along[1], 1 - self.along[0]), depth=self.depth and self.depth[::-1])


@dataclass(frozen=True)
class Ball:
    """One in its seat, by Hertz's law."""

    diameter: float
    radius: float  # of a ball that would meet a flat seat as closely
    compliance: float  # Σ(1 − ν²)/E

    @property
    def factor(self) -> float:
        """It yields by this times its force to the power of 2/3."""
        return math.cbrt(9 * self.compliance**2 / (16 * self.radius))

    def contact_radius(self, force: float) -> float:
        return math.cbrt(3 / 4 * force * self.radius * self.compliance)


@dataclass(frozen=True)
class Pivot:
    along: float  # share of the length or arc
    across: float | None = None  # share of the width; None: a line, about which the pad only pitches
    stiffness: float | None = None
    ball: Ball | None = None  # in series with that

    @property
    def yields(self) -> bool:
        return self.stiffness is not None or self.ball is not None

    def deflection(self, force: float) -> float:
        hertz = self.ball.factor * math.cbrt(force * abs(force)) if self.ball else 0.0
        return force / (self.stiffness or math.inf) + hertz

    def reaction(self, deflection: float) -> tuple[float, float]:
        """The force of a ball and the spring behind it, and its slope. A trial that pulls is met as one that pushes."""
        assert self.ball is not None
        compliance, root = 1 / (self.stiffness or math.inf), math.sqrt(abs(deflection) / self.ball.factor)
        # The deflection is convex in the force's cube root, so Newton's method falls to that from the ball's own.
        while (excess := self.deflection(root**3) - abs(deflection)) > 1e-14 * abs(deflection):
            root -= excess / (3 * compliance * root**2 + 2 * self.ball.factor * root)
        return math.copysign(root**3, deflection), root / (compliance * root + 2 / 3 * self.ball.factor)

    @property
    def size(self) -> str:
        """The key of the patch on which it pushes."""
        return "width" if self.across is None else "diameter"


@dataclass(frozen=True)
class Bath:
    """The oil around the pads, which the supply feeds and the drain empties."""

    supply_flow: float
    directed: bool  # whether the supply goes to the films first
    extra_loss: float
    evacuated: bool = False  # the housing is drained, so the films get nothing but the supply
    cooling: float = 0.0  # the housing's area times its heat-transfer coefficient
    ambient: float = 0.0  # around the housing
    volume: float = 0.0  # of its oil, which stores heat


@dataclass(frozen=True)
class Deformation:
    """How the solids are held while they bend. A pad with no patch, bed or bond stays rigid."""

    flat_at: float
    patch: float | None = None  # the diameter or width of the pivot on the pad's back
    bed: float | None = None  # the stiffness of springs under the back, per area
    bonded: bool = False
    runner: bool = False  # whether it dishes, or grows
    sleeve: bool = False  # whether a ring of lobes grows freely
    lining: tuple[Layer, ...] = ()  # the layers of a sleeve that is bonded at its back, with heat or without

    @property
    def pad(self) -> bool:
        return self.patch is not None or self.bed is not None or self.bonded


@dataclass(frozen=True)
class Resolution:
    """The mesh that the user asks for. A count that is not given follows from the case."""

    order: int = 2
    graded: bool = True
    cells: Mapping[str, int] = field(default_factory=dict)  # by along, width, film and solid
    pinned_inlet: bool = False  # Bai's way to impose the inlet's temperature
    enriched: bool = False  # whether a pad with a mesh of its own is also solved in richer cells, for the estimate


@dataclass(frozen=True)
class Inputs:
    """What a case says besides its bearing."""

    title: str
    kind: str
    warnings: tuple[str, ...]
    source: str
    units: str
    resolution: Resolution = field(repr=False)
    error_estimate: bool = field(repr=False)
    document: Mapping[str, Any] = field(repr=False)  # as typed, with overrides applied
    files: Mapping[str, bytes] = field(repr=False)  # what it names, so that it needs no disk
    ignored: tuple[str, ...] = field(repr=False)  # keys that describe the bearing, and have no effect
