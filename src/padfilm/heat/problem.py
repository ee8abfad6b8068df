"""A heat problem as the assembler takes it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from padfilm.arrays import Array, Coefficient, Sparse
from padfilm.case.records import Wall
from padfilm.mesh.cells import Cells
from padfilm.mesh.mesh import Group, Mesh

FILM = "film"
# The film's boundaries through which oil may pass, and those that touch the solids.
INLET, OUTLET = "film.leading", "film.trailing"
SIDES = "film.inner", "film.outer"
OPENINGS = (INLET, OUTLET, *SIDES)
UPPER_FACE, LOWER_FACE = "film.top", "film.bottom"


@dataclass(frozen=True)
class Medium:
    """What a region does with heat: ρc u·∇T − ∇·k∇T = Φ."""

    conductivity: Coefficient
    parabolized: bool = False  # conducts across the film only
    convection: Callable[[Cells], Array] | None = None  # ρc u
    stabilised: bool = False
    heating: Coefficient = 0.0
    eddy: Array | None = None  # at each node, the logarithm of the factor by which eddies raise the conductivity
    mixing: Array | None = None  # a length at each node, over which the flow mixes along itself
    blending: Array | None = None  # a conductivity along each axis of the film's plan, (axis, node)
    capacity: float = 0.0  # ρc, where it stores heat: ρc ∂T/∂t joins the left side

    def conducts(self, cells: Cells) -> Array:
        """The conductivity at the cells' points."""
        return (
            cells.at(self.conductivity)
            if self.eddy is None
            else cells.at(self.conductivity) * np.exp(cells.at(self.eddy))
        )


@dataclass(frozen=True)
class Step:
    """An implicit step in time, in which ∂T/∂t = rate·(T − before)."""

    rate: float
    before: Array  # (film, node)


@dataclass(frozen=True)
class Pool:
    """Nodes that no film flows over. A conductance at each ties them to the oil that enters by an opening."""

    opening: str
    nodes: Array
    conductance: float


@dataclass(frozen=True)
class Lands:
    """A film that is less than its whole region of the mesh, as deep recesses are cut out of it."""

    cells: Group
    openings: Mapping[str, Group]  # its edges, and the recesses' rims
    pools: tuple[Pool, ...] = ()


@dataclass(frozen=True)
class Film:
    """The part of a problem that changes from one iteration to the next."""

    medium: Medium
    points: Array  # of the whole mesh, with the film at its present thickness
    inlet_temperature: Coefficient = 0.0
    feed: Callable[[Cells], Array] | None = None  # ρc × the oil injected, or drained, per volume and time
    bath_temperature: float | None = None  # of the oil around the bearing, which cools the walls that are in it
    # Of the oil that comes in by an opening, where it is not the inlet's. A feed's opening is FILM.
    temperatures: Mapping[str, Coefficient] = field(default_factory=dict)
    lands: Lands | None = None

    def entering(self, opening: str) -> Coefficient:
        """The temperature of the oil that comes in there."""
        return self.temperatures.get(opening, self.inlet_temperature)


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
    shared: Array | None = None  # where several films each have a copy of this mesh: the nodes that all share

    def lands(self, film: Film) -> Lands:
        mesh = self.mesh
        return film.lands or Lands(mesh.regions[FILM], {name: mesh.boundaries.get(name, ()) for name in OPENINGS})
