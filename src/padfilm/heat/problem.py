"""A heat problem as the assembler takes it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from padfilm.arrays import Array, Coefficient, Sparse
from padfilm.case.records import Wall
from padfilm.mesh.cells import Cells
from padfilm.mesh.mesh import Mesh

FILM = "film"
# The film's boundaries through which oil may pass, and those that touch the solids.
INLET, OUTLET = "film.leading", "film.trailing"
OPENINGS = (INLET, OUTLET, "film.inner", "film.outer")
UPPER_FACE, LOWER_FACE = "film.top", "film.bottom"


@dataclass(frozen=True)
class Medium:
    """What a region does with heat: ρc u·∇T − ∇·k∇T = Φ."""

    conductivity: Coefficient
    parabolized: bool = False  # conducts across the film only
    convection: Callable[[Cells], Array] | None = None  # ρc u
    stabilised: bool = False
    heating: Coefficient = 0.0
    mixing: Array | None = None  # a length at each node, over which the flow mixes along itself


@dataclass(frozen=True)
class Film:
    """The part of a problem that changes from one iteration to the next."""

    medium: Medium
    points: Array  # of the whole mesh, with the film at its present thickness
    inlet_temperature: Coefficient = 0.0
    feed: Callable[[Cells], Array] | None = None  # ρc × the oil injected, or drained, per volume and time


@dataclass(frozen=True)
class Problem:
    """The part that stays: the solids and their walls."""

    mesh: Mesh
    solids: Mapping[str, Medium]
    walls: Mapping[str, Wall]
    datum: float  # unknowns are rises above this temperature, which keeps small rises accurate
    ties: Sparse | None = None
    # Factors on the integrals over a region or a wall: 2πr, or a collar's share per pad.
    weights: Mapping[str, Coefficient] = field(default_factory=dict)
    pinned_inlet: Coefficient | None = None  # the temperature of the inlet's interior nodes
