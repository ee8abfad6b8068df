"""Bai's problem: a film whose convection γ and heating Φ are given, between solids at rest."""

from collections.abc import Callable

import numpy as np

from padfilm.arrays import Array, Coefficient
from padfilm.bearings import advice
from padfilm.bearings.domain import Domain, along_x, typical
from padfilm.bearings.outline import gap_on, pad_domain
from padfilm.bearings.result import Result, extremes, face_peaks, film_faces, heat_figures, outlet_figures
from padfilm.case.records import Drawn, GivenFilm, Resolution
from padfilm.errors import CaseError
from padfilm.flow.film import curl
from padfilm.heat.problem import Film, Medium
from padfilm.mesh.cells import Cells
from padfilm.solver.coupling import Progress
from padfilm.solver.temperature import HeatSolver


def default_cells(bearing: GivenFilm) -> dict[str, int]:
    return {"along": 32, "film": 10, "solid": 10}


def solve(bearing: GivenFilm, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
    domain, gap = _domain(bearing, resolution)
    supply = bearing.supply_temperature
    problem = domain.problem(typical(supply, 0.0, gap[0] / 2), supply if bearing.pinned_inlet else None)
    oil = Medium(
        bearing.conductivity,
        parabolized=True,
        convection=_convection(bearing.convection, domain, gap),
        stabilised=resolution.order == 2,  # order 1 is Bai's plain Galerkin scheme
        heating=bearing.heating,
        mixing=domain.mixing,
    )
    progress(f"{domain.mesh.size:,} nodes")
    field = HeatSolver(problem).solve(Film(oil, domain.points(gap), supply))

    faces = film_faces(field, "pad", "collar")
    figures = extremes(field) | face_peaks(field, faces) | outlet_figures(field) | heat_figures(field, faces)
    warnings = *advice.on_balance(field), *advice.on_babbitt(domain, field)
    return Result(field, figures | {"min_film": float(gap.min())}, faces, True, domain, warnings=warnings)


def _domain(bearing: GivenFilm, resolution: Resolution) -> tuple[Domain, Array]:
    shape = bearing.shape
    if not isinstance(shape, Drawn):
        from padfilm.bearings.imported.domain import imported_domain  # meshio is slow to import

        domain = imported_domain(shape, bearing.pad, bearing.collar, resolution)
        return domain, domain.gap
    length, h = shape.outline.length, shape.gap.heights[0]
    gamma, k = (typical(each, length / 2, h / 2) for each in (bearing.convection, bearing.conductivity))
    domain = pad_domain(shape, bearing.pad, bearing.collar, resolution, h, gamma * h**2 / (k * length) or 1.0)
    return domain, gap_on(domain.plan, shape)


def _convection(gamma: Coefficient, domain: Domain, gap: Array) -> Callable[[Cells], Array]:
    """γ is the inlet's. Where the gap changes, the same oil passes through every section."""
    if callable(gamma):
        if np.ptp(gap) > 1e-6 * gap.max():
            raise CaseError("film.convection: a function needs a parallel film. Give one value, or one thickness.")
        return along_x(gamma)
    stream = gamma * gap[0] * domain.eta[None]
    return lambda cells: curl(cells, stream)
