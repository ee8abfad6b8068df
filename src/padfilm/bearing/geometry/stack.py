"""The built-in meshes: a solid, the film and another solid, stacked on a plan."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain, medium, typical
from padfilm.case.records import Layer, Resolution, Solid, Wall
from padfilm.errors import CaseError
from padfilm.flow.columns import Levels
from padfilm.heat.problem import FILM, LOWER_FACE, UPPER_FACE, Medium
from padfilm.mesh.layered import Plan, Stratum, layered
from padfilm.mesh.mesh import Mesh
from padfilm.mesh.spacing import UNIFORM, Grading, interpolation, with_midpoints
from padfilm.mesh.ties import constant_along, tie

MOST_UNKNOWNS = {2: 4_000_000, 3: 1_000_000}  # by dimension; more would outgrow a workstation's memory
_ROOM_TEMPERATURE = 293.15
# The film's mixing length at the inlet, in lengths of the first cell, within which it fades. A backward-Euler step to
# that cell's middle node mixes over a quarter of the cell, and never dips below the supply; this is a little more.
INLET_MIXING = 0.3


@dataclass(frozen=True)
class Meshing:
    """How a bearing is meshed by default."""

    cells: Mapping[str, int]  # by axis; a mesh file has only "split", into which each side of its cells is cut
    may_pin: bool = False  # whether it takes Bai's pinned inlet
    singular: bool = False  # whether the corners of recesses, or a starved inlet, slow the convergence
    in_time: bool = False  # whether its steps in time are refined with it, which makes a finer one costly

    @property
    def from_file(self) -> bool:
        return "split" in self.cells


def with_solids(cells: Mapping[str, int], count: int, *solids: Solid) -> dict[str, int]:
    """A film's cells, and `count` through the solids if any is meshed."""
    return {**cells, "solid": count} if any(solid.layers for solid in solids) else {**cells}


@dataclass(frozen=True)
class Side:
    """A solid, the size of the finest feature at its face, and its sliding speed."""

    solid: Solid
    feature: float
    speed: float = 0.0
    least: int = 1  # cells in each layer


def edges(
    resolution: Resolution, axis: str, grading: Grading, breaks: Array | tuple[float, ...] = (), least: int = 1
) -> Array:
    return (grading if resolution.graded else UNIFORM).edges(resolution.cells[axis], breaks, least)


def check_size(unknowns: float, dimension: int) -> None:
    if unknowns > MOST_UNKNOWNS[dimension]:
        raise CaseError(
            f"mesh: it would have about {unknowns:,.0f} unknowns, and the limit in {dimension}D is "
            f"{MOST_UNKNOWNS[dimension]:,}. Give fewer cells, or mesh.order = 1."
        )


def region_names(solid: Solid) -> list[str]:
    count = len(solid.layers)
    return [solid.name] if count == 1 else [f"{solid.name}.layers[{index}]" for index in range(count)]


def strata(side: Side, resolution: Resolution, face: float, direction: int) -> list[Stratum]:
    """A solid's layers from its face up (+1) or down (−1), lowest first."""
    solid = side.solid
    if not solid.layers:
        return []
    depths = np.cumsum([0, *(layer.thickness for layer in solid.layers)])
    shares = depths / depths[-1]
    cuts = edges(
        resolution,
        "solid",
        Grading(side.feature / depths[-1], even=1.0),
        shares,
        side.least,
    )
    return [
        Stratum(name, solid.name, (face + direction * depths[-1] * cuts[(cuts >= low) & (cuts <= high)])[::direction])
        for name, low, high in zip(region_names(solid), shares[:-1], shares[1:], strict=True)
    ][::direction]


def walls_of(solid: Solid, mesh: Mesh, back: str, keys: Mapping[str, str]) -> dict[str, Wall]:
    """The conditions on a solid's boundaries. `keys` gives the case's name for a side, where it differs."""
    sides = [back, "inner", "outer", *(() if solid.moving else ("leading", "trailing"))]
    names = {f"{solid.name}.{side}": {back: "back", **keys}.get(side, side) for side in sides}
    return {name: solid.wall(key) for name, key in names.items() if name in mesh.boundaries}


def stack(
    plan: Plan,
    gap: float,
    film_edges: Array,
    upper: Side,
    lower: Side,
    resolution: Resolution,
    keys: Mapping[str, str] | None = None,
) -> Domain:
    """The solids are drawn flat, on a film of one thickness: a pad's tilt does not change its conduction."""
    below, above = strata(lower, resolution, 0.0, -1), strata(upper, resolution, gap, 1)
    stacked = [*below, Stratum(FILM, FILM, gap * film_edges), *above]
    columns = plan.flat.shape[1]
    # A runner whose temperature is the same all along the motion has hardly any unknowns.
    counted = stacked[len(below) :] if lower.solid.moving and not lower.speed else stacked
    check_size(columns * plan.order * sum(len(each.edges) - 1 for each in counted), len(plan.shape) + 1)
    mesh = layered(plan, stacked)

    solids: dict[str, Medium] = {}
    walls: dict[str, Wall] = {}
    layers: dict[str, dict[str, Layer]] = {}
    for side, face, back in ((upper, UPPER_FACE, "top"), (lower, LOWER_FACE, "bottom")):
        solid = side.solid
        layers[solid.name] = own = dict(zip(region_names(solid), solid.layers, strict=True))
        solids |= {name: medium(layer, side.speed) for name, layer in own.items()}
        walls |= walls_of(solid, mesh, back, keys or {}) if solid.layers else {face: solid.face}

    levels = Levels(with_midpoints(film_edges, plan.order), plan.order)
    numbers = np.arange(mesh.size).reshape(*plan.shape, -1)
    first = plan.order * sum(len(each.edges) - 1 for each in below)
    last = first + len(levels.eta)
    ties = shared = None
    if lower.solid.moving and lower.solid.layers:
        # Given its speed, the runner returns as it left. Otherwise it is so fast that nothing varies along it.
        runner = numbers[..., : first + 1]
        shared = runner[0].ravel()
        ties = tie(mesh.size, runner[-1], runner[0]) if lower.speed else constant_along(mesh.size, runner, 0)
    to_columns = _selection(numbers[..., first:last].ravel(), mesh.size)
    return Domain(
        mesh,
        solids,
        walls,
        plan,
        levels,
        gap=np.full(columns, gap),
        eta=np.tile(np.pad(levels.eta, (first, numbers.shape[-1] - last), mode="edge"), columns),
        from_plan=_selection(np.repeat(np.arange(columns), numbers.shape[-1]), columns),
        from_columns=to_columns.T.tocsr(),
        to_columns=to_columns,
        ties=ties,
        shared=shared,
        fast_runner=ties is not None and not lower.speed,
        layers=layers,
    )


def with_levels(domain: Domain, levels: Levels) -> Domain:
    """An averaged film whose flow is found on levels of its own."""
    own, columns = domain.levels, sparse.eye_array(len(domain.gap))
    to_levels, from_levels = (
        interpolation(own.eta, own.order, levels.eta),
        interpolation(levels.eta, levels.order, own.eta),
    )
    to_columns, from_columns = (sparse.kron(columns, each, format="csr") for each in (to_levels, from_levels))
    return replace(domain, levels=levels, to_columns=to_columns, from_columns=from_columns)


def with_inlet_mixing(domain: Domain, resolution: Resolution) -> Domain:
    """Let the oil mix within the first cell. A uniform mesh keeps the plain Galerkin scheme of Bai's paper."""
    if not resolution.graded:
        return domain
    plan = domain.plan
    first = np.linalg.norm(plan.points[:, plan.order] - plan.points[:, 0], axis=0)
    fading = np.maximum(1 - np.arange(plan.shape[0]) / plan.order, 0) * (not plan.periodic)
    return replace(domain, mixing=domain.from_plan @ (INLET_MIXING * np.multiply.outer(fading, first).ravel()))


def sliding(solid: Solid, speed: float, length: float, feature: float) -> Side:
    """A collar or roll in the plane. In motion it has a thermal skin, √(αL/U) deep, that the mesh must resolve."""
    if not (solid.moving and solid.layers and speed):
        return Side(replace(solid, moving=False), feature)
    return Side(solid, min(feature, 0.3 * skin_depth(solid, speed, length)), speed)


def skin_depth(solid: Solid, speed: float, length: float) -> float:
    face = solid.layers[0]
    diffusivity = typical(face.conductivity, length / 2, 0.0) / (face.heat_capacity or np.inf)
    return float(np.sqrt(diffusivity * length / abs(speed)))


def wall_temperature(*solids: Solid) -> float:
    """A temperature that the walls name, from which to start where no oil is supplied."""
    values = [wall.surroundings for solid in solids for wall in solid.conditions if wall.cools]
    return min((value for value in values if isinstance(value, float)), default=_ROOM_TEMPERATURE)


def _selection(chosen: Array, size: int) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(chosen)), chosen, np.arange(len(chosen) + 1)), shape=(len(chosen), size))
