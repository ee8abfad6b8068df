"""The concentric journal. Nothing varies around it, so the mesh is its section along the axis."""

from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearings import advice
from padfilm.bearings.domain import typical
from padfilm.bearings.result import Result, extremes, face_peaks, film_faces, heat_figures
from padfilm.bearings.stack import Side, edges, stack, wall_temperature
from padfilm.case.records import Journal, Resolution
from padfilm.flow.columns import Columns
from padfilm.flow.film import Flow
from padfilm.heat.problem import FILM, Film
from padfilm.mesh.cells import node_areas
from padfilm.mesh.layered import rectangle
from padfilm.mesh.spacing import UNIFORM, Grading
from padfilm.solver.coupling import Progress, couple

_TAYLOR = 41.2  # Re·√(c/R) at which vortices appear around a turning shaft


def default_cells(bearing: Journal) -> dict[str, int]:
    return {"along": 12, "film": 64, "solid": 8}


class Annulus:
    """Couette flow in a film that is unwrapped flat at the shaft's radius. The solids keep their curvature."""

    fault: str | None = None

    def __init__(self, bearing: Journal, resolution: Resolution) -> None:
        self.bearing, radius = bearing, bearing.diameter / 2
        self.speed = bearing.speed * radius
        plan = rectangle([edges(resolution, "along", Grading(0.03, 0.03))], [bearing.length], resolution.order)
        sleeve, shaft = (Side(solid, 0.1 * min(radius, bearing.length)) for solid in (bearing.sleeve, bearing.shaft))
        ends = {"leading": "ends", "trailing": "ends"}
        domain = stack(plan, bearing.clearance, edges(resolution, "film", UNIFORM), sleeve, shaft, resolution, ends)
        curved = [name for name in (*domain.solids, *domain.walls) if not name.startswith(FILM)]
        self.domain = replace(domain, weights=dict.fromkeys(curved, lambda _, y: 1 + y / radius))

    def flow(self, viscosity: Array) -> Flow:
        columns, gap = Columns(self.domain.levels, viscosity), self.domain.gap
        still = np.zeros((1, len(gap)))
        return Flow(columns, gap, still[0], still[0] + 1, columns.profiles(gap, still + self.speed, still))

    def film(self, flow: Flow, inlet_temperature: float) -> Film:
        assert self.bearing.oil.conductivity is not None
        return self.domain.film(flow, self.bearing.oil.conductivity, 0.0, inlet_temperature)


def solve(bearing: Journal, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
    annulus, oil = Annulus(bearing, resolution), bearing.oil
    domain, datum = annulus.domain, wall_temperature(bearing.sleeve, bearing.shaft)
    guess = np.full((len(domain.gap), len(domain.levels.eta)), datum)
    state = couple(domain.problem(datum), annulus, domain.sample, oil.viscosity.at, guess, progress)

    field, flow, faces = state.field, state.flow, film_faces(state.field, "sleeve", "shaft")
    areas, circumference = node_areas(domain.plan.flat, [domain.plan.block]), np.pi * bearing.diameter
    friction = float(areas @ flow.profiles.friction)
    figures = extremes(field) | face_peaks(field, faces)
    figures |= {"min_film": bearing.clearance, "power_loss": circumference * friction}
    difference = abs(areas @ (field.rise[faces[0].nodes] - field.rise[faces[1].nodes]))
    if difference > 1e-9 * bearing.length * np.ptp(field.rise) and oil.conductivity is not None:
        # μU²/kΔT, with the viscosity that gives the same friction.
        k = typical(oil.conductivity, bearing.length / 2, bearing.clearance / 2)
        figures["brinkman_number"] = friction * bearing.clearance / (k * float(difference))
    figures |= heat_figures(field, faces, circumference)

    warnings = [*advice.on_oil(oil, domain, field), *advice.on_babbitt(domain, field)]
    taylor = advice.film_reynolds(oil, flow, annulus.speed) * np.sqrt(2 * bearing.clearance / bearing.diameter)
    if taylor > _TAYLOR:
        warnings.append(
            f"The film's Reynolds number times √(c/R) is {taylor:.0f}, above {_TAYLOR}: Taylor vortices end "
            "the plain laminar flow. Expect more power loss than is shown."
        )
    return Result(field, figures, faces, False, domain, flow, tuple(warnings))
