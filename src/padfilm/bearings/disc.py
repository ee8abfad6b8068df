"""A disc heated by friction on one face: conduction in radius and thickness."""

from dataclasses import replace

import numpy as np

from padfilm.bearings.domain import medium
from padfilm.bearings.result import Result, extremes, face
from padfilm.bearings.stack import Side, edges, region_names, strata, wall_temperature, walls_of
from padfilm.case.records import Disc, Resolution, Wall
from padfilm.heat.problem import Problem
from padfilm.mesh.cells import node_areas
from padfilm.mesh.layered import layered, rectangle
from padfilm.mesh.spacing import Grading
from padfilm.solver.coupling import Progress
from padfilm.solver.temperature import HeatSolver

_FACE, _RIM = "disc.top", "disc.trailing"


def default_cells(bearing: Disc) -> dict[str, int]:
    return {"along": 24, "solid": 6}


def solve(bearing: Disc, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
    disc, width = bearing.disc, bearing.outer_radius - bearing.inner_radius
    thickness = sum(layer.thickness for layer in disc.layers)
    grading = Grading(0.2 * min(thickness, bearing.inner_radius) / width, thickness / width)
    plan = rectangle([edges(resolution, "along", grading)], [width], resolution.order, bearing.inner_radius)
    mesh = layered(plan, strata(Side(disc, 0.2 * min(thickness, width)), resolution, thickness, -1))

    pressure = bearing.load / (np.pi * bearing.outer_radius**2)
    rubbing = bearing.friction_coefficient * pressure * bearing.speed
    solids = {name: medium(layer) for name, layer in zip(region_names(disc), disc.layers, strict=True)}
    walls = walls_of(disc, mesh, "bottom", {"leading": "bore", "trailing": "outer"})
    walls[_FACE] = Wall(heat_flux=lambda r, _: rubbing * r)
    rings = dict.fromkeys((*solids, *walls), lambda r, _: 2 * np.pi * r)
    field = HeatSolver(Problem(mesh, solids, walls, wall_temperature(disc), weights=rings)).solve()

    heat, rim = field.balance.walls, node_areas(mesh.points, mesh.boundaries[_RIM])
    figures = extremes(field) | {
        "rim_temperature": float(rim @ field.temperature / rim.sum()),
        "friction_coefficient": bearing.friction_coefficient,
        "power_loss": -heat[_FACE],
        "heat.generated": -heat[_FACE],
        "heat.to_bore": heat["disc.leading"],
        "heat.to_walls": heat["disc.bottom"] + heat[_RIM],
        "heat.imbalance": field.balance.imbalance,
    }
    rubbed = face("disc", field, _FACE, rubbing * mesh.points[0])
    return Result(field, figures, (replace(rubbed, heat=rubbed.heat * rubbed.area),), per_width=False)
