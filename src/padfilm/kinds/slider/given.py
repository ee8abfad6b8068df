"""Bai's problem: a film whose convection γ and heating Φ are given, between solids at rest."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from padfilm.arrays import Array, Coefficient
from padfilm.bearing.coupling import Progress
from padfilm.bearing.geometry.domain import Domain, along_x, typical
from padfilm.bearing.geometry.face import gap_on
from padfilm.bearing.geometry.meshing import pad_domain
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.geometry.scales import Scales
from padfilm.bearing.geometry.stack import Meshing, with_solids
from padfilm.bearing.results import advice, limits
from padfilm.bearing.results.result import Result, extremes, face_peaks, film_faces, heat_figures, outlet_figures
from padfilm.case.parts.solids import read_runner, read_solid, require_cooling
from padfilm.case.records import Resolution, Solid
from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.errors import CaseError
from padfilm.flow.film import curl
from padfilm.heat.problem import Film, Medium
from padfilm.heat.temperature import HeatSolver
from padfilm.kinds.pad_data import of_gap
from padfilm.kinds.pads import PAD_WALLS, read_drawn
from padfilm.kinds.slider.mesh_file import MeshFile, read_mesh_file
from padfilm.kinds.slider.shapes import Rectangle, from_file, place
from padfilm.kinds.slider.showing import SIDE, of_size
from padfilm.mesh.cells import Cells
from padfilm.output.sections import Section
from padfilm.output.sketch import Sketch
from padfilm.output.text.words import Datum, Words
from padfilm.output.view import PER_WIDTH, THIN_FILM, View, of_materials

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots


@dataclass(frozen=True)
class GivenFilm:
    shape: Drawn | MeshFile
    convection: Coefficient
    heating: Coefficient
    conductivity: Coefficient
    supply_temperature: Coefficient
    pad: Solid
    collar: Solid

    @property
    def meshing(self) -> Meshing:
        cells = with_solids({"along": 32, "film": 10}, 10, self.pad, self.collar)
        return Meshing(cells if isinstance(self.shape, Drawn) else {"split": 1}, may_pin=True)

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        domain, gap = _domain(self, resolution)
        supply = self.supply_temperature
        problem = domain.problem(typical(supply, 0.0, gap[0] / 2), supply if resolution.pinned_inlet else None)
        oil = Medium(
            self.conductivity,
            parabolized=True,
            convection=_convection(self.convection, domain, gap),
            stabilised=resolution.order == 2,  # order 1 is Bai's plain Galerkin scheme
            heating=self.heating,
            mixing=domain.mixing,
        )
        progress(f"{domain.mesh.size:,} nodes")
        field = HeatSolver(problem).solve(Film(oil, domain.points(gap), supply))

        faces = film_faces(field, "pad", "collar")
        figures = (
            extremes(field)
            | face_peaks(field, faces)
            | outlet_figures(field.balance, problem.datum)
            | heat_figures(field.balance, faces)
        )
        warnings = (
            *advice.on_balance(problem, field.balance.imbalance, given_flow=True),
            *advice.on_babbitt(domain, field),
        )
        figures["min_film"] = float(gap.min())
        usual = limits.of_pads(figures, domain, "pad")
        return Result(field, figures, faces, True, domain, warnings=warnings, usual=usual)

    def view(self, result: Result) -> View:
        given = "The film's convection and heating are given, and the collar is at rest."
        assumptions = THIN_FILM, PER_WIDTH, given, *of_materials(self.pad, self.collar)
        solids = bool(self.pad.layers or self.collar.layers)
        effects = {"conduction in the solids": solids, "the flow and its viscosity": False, "bending": False}
        return View(
            "Distance from the leading edge",
            partial(place, "the leading edge"),
            assumptions,
            effects,
            partial(self._data, result),
            lambda _: [self._sketch(result)],
            ("peak_temperature", "pad_peak_temperature", "collar_peak_temperature", "outlet_temperature", "min_film"),
        )

    def _data(self, result: Result, words: Words) -> Iterator[Datum]:
        assert result.domain is not None
        yield "Type", "slider whose film's convection and heating are given"
        yield of_size(float(np.ptp(result.domain.plan.flat)), None, words)
        if isinstance(self.shape, Drawn):
            yield from of_gap(self.shape.gap, True, words)
        else:
            yield "Shape", f"drawn in {self.shape.name}"
        yield from words.solids(self.pad, self.collar)
        yield "Oil", f"conducts {words(self.conductivity, 'conductivity')}"
        yield "Supply", f"at {words(self.supply_temperature, 'temperature')}"

    def _sketch(self, result: Result) -> Sketch:
        assert result.domain is not None
        caption = f"{SIDE}; the oil enters at the left"
        if isinstance(self.shape, Drawn):
            return Section.of_solids(caption, self.shape.outline.length, self.pad, self.collar).sketch
        return Section.of_mesh(caption, result.domain, self.pad, self.collar).sketch

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        return shared.of_heat()


def read_given_film(root: Table, outline: Rectangle | None) -> GivenFilm:
    """With no outline, the shape comes from a mesh file."""
    film, sized = root.table("film"), outline is not None
    shape: Drawn | MeshFile
    if outline is None:
        shape = read_mesh_file(root, "unused")
    else:
        shape = read_drawn(root, outline, q.LENGTH, outline.length, floats=False, pivoted=False)
    pad = read_solid(root, "pad", PAD_WALLS, sized=sized)
    collar = read_runner(root, "collar", ("back",), "unused", sized)
    if collar.moving and collar.layers:
        root.table("collar").refuse("motion", 'given film coefficients hold no speed. Write motion = "stationary".')
    convection = film.coefficient("convection", q.CONVECTION)
    if isinstance(convection, float) and convection == 0:
        require_cooling(root, (pad, collar), shape.walls if isinstance(shape, MeshFile) else [])
    return GivenFilm(
        shape,
        convection,
        heating=film.coefficient("heating", q.HEATING),
        conductivity=root.table("oil").coefficient("conductivity", q.OIL_CONDUCTIVITY),
        supply_temperature=root.table("operation").coefficient("supply_temperature", q.TEMPERATURE),
        pad=pad,
        collar=collar,
    )


def _domain(bearing: GivenFilm, resolution: Resolution) -> tuple[Domain, Array]:
    shape = bearing.shape
    if not isinstance(shape, Drawn):
        domain = from_file(shape, bearing.pad, bearing.collar, resolution)
        return domain, domain.gap
    length, h = shape.outline.length, shape.gap.heights[0]
    gamma, k = (typical(each, length / 2, h / 2) for each in (bearing.convection, bearing.conductivity))
    domain = pad_domain(shape, bearing.pad, bearing.collar, resolution, Scales(h, gamma * h**2 / (k * length) or 1.0))
    return domain, gap_on(domain.plan, shape)


def _convection(gamma: Coefficient, domain: Domain, gap: Array) -> Callable[[Cells], Array]:
    """γ is the inlet's. Where the gap changes, the same oil passes through every section."""
    if callable(gamma):
        if np.ptp(gap) > 1e-6 * gap.max():
            raise CaseError("film.convection: a function needs a parallel film. Give one value, or one thickness.")
        return along_x(gamma)
    stream = gamma * gap[0] * domain.eta[None]
    return lambda cells: curl(cells, stream)
