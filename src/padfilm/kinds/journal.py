"""The concentric journal. Nothing varies around it, so the mesh is its section along the axis."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from padfilm.bearing import advice
from padfilm.bearing.coupling import Coupled, Flowing, Progress, State, at_rest, couple, stirring, thinning
from padfilm.bearing.domain import Domain, typical
from padfilm.bearing.figures import Figure, of_solids
from padfilm.bearing.result import Result, extremes, face_peaks, film_faces, heat_figures
from padfilm.bearing.stack import Meshing, Side, edges, stack, wall_temperature, with_solids
from padfilm.case import quantities as q
from padfilm.case.keys import keys, solid
from padfilm.case.oils import read_oil
from padfilm.case.records import Oil, Resolution, Solid, Wall
from padfilm.case.sizes import check_thin
from padfilm.case.solids import read_solid, require_cooling
from padfilm.case.table import Table
from padfilm.flow.columns import Columns
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import TURBULENT, reynolds_number
from padfilm.heat.problem import FILM
from padfilm.kinds.protocol import Kind
from padfilm.mesh.cells import node_areas
from padfilm.mesh.frames import Frame
from padfilm.mesh.layered import rectangle
from padfilm.mesh.spacing import UNIFORM, Grading
from padfilm.output.view import THIN_FILM, View, film_effects, of_materials, of_oil, of_turbulence

_TAYLOR = 41.2  # Re·√(c/R) at which vortices appear around a turning shaft


@dataclass(frozen=True)
class Journal:
    """Couette flow in a film that is unwrapped flat at the shaft's radius. The solids keep their curvature."""

    diameter: float
    length: float
    speed: float
    clearance: float
    oil: Oil
    sleeve: Solid
    shaft: Solid
    turbulent: bool

    @property
    def meshing(self) -> Meshing:
        return Meshing(with_solids({"along": 12, "film": 64}, 8, self.sleeve, self.shaft))

    @property
    def sliding_speed(self) -> float:
        return self.speed * self.diameter / 2

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        domain, datum = self._domain(resolution), wall_temperature(self.sleeve, self.shaft)
        first = at_rest(self.oil, np.full((len(domain.gap), len(domain.levels.eta)), datum), datum)
        effects = [thinning(self.oil, domain)]
        if self.turbulent:
            effects.append(stirring(self.oil, lambda _: abs(self.sliding_speed)))
        now = couple(domain.problem(datum), first, partial(self._flows, domain), effects, progress)
        return _result(self, domain, now)

    def view(self, result: Result) -> View:
        concentric = "The shaft is concentric, and no oil flows through the bearing."
        return View(
            "Distance along the axis",
            lambda point, length: f"{length(point[0])} from the end",
            (
                THIN_FILM,
                of_oil(self.oil),
                of_turbulence(self.turbulent),
                concentric,
                *of_materials(self.sleeve, self.shaft),
            ),
            film_effects(self.oil, self.turbulent, self.sleeve, self.shaft) | {"load": False, "oil flow": False},
            lambda plots: plots.of_heat() | plots.of_columns({"middle": self.length / 2}),
        )

    def _domain(self, resolution: Resolution) -> Domain:
        radius = self.diameter / 2
        plan = rectangle([edges(resolution, "along", Grading(0.03, 0.03))], [self.length], resolution.order)
        sleeve, shaft = (Side(each, 0.1 * min(radius, self.length)) for each in (self.sleeve, self.shaft))
        ends = {"leading": "ends", "trailing": "ends"}
        film = edges(resolution, "film", Grading(2e-3, 2e-3) if self.turbulent else UNIFORM)
        domain = stack(plan, self.clearance, film, sleeve, shaft, resolution, ends)
        curved = [name for name in (*domain.solids, *domain.walls) if not name.startswith(FILM)]
        # The section stays where it is, and the ring closes around the axis at y = −radius.
        frame = Frame(np.eye(3)[[2, 0, 1]], np.array([0, -radius, 0]), radius, (2, 0, 1))
        return replace(domain, weights=dict.fromkeys(curved, lambda _, y: 1 + y / radius), frame=frame, axial=True)

    def _flows(self, domain: Domain, state: State) -> Flowing:
        columns, gap, still = (
            Columns(domain.levels, state.viscosity, state.eddy),
            domain.gap,
            np.zeros((1, len(domain.gap))),
        )
        flow = Flow(columns, gap, still[0], still[0] + 1, columns.profiles(gap, still + self.sliding_speed, still))
        return Flowing(flow, domain.film(flow, self.oil, state.inlet_temperature, convects=False))


def _result(bearing: Journal, domain: Domain, now: Coupled) -> Result:
    oil, field, flow, faces = bearing.oil, now.field, now.flow, film_faces(now.field, "sleeve", "shaft")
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
    reynolds = reynolds_number(flow.columns, oil.density or 0.0, abs(bearing.sliding_speed), flow.gap)
    if bearing.turbulent:
        figures["reynolds_number"] = float(reynolds.max())
    taylor = reynolds.max() * np.sqrt(2 * bearing.clearance / bearing.diameter)
    if taylor > _TAYLOR and not (bearing.turbulent and reynolds.max() > TURBULENT):
        warnings.append(
            f"The film's Reynolds number times √(c/R) is {taylor:.0f}, above {_TAYLOR}: Taylor vortices end "
            "the plain laminar flow. Expect more power loss than is shown."
        )
    return Result(field, figures, faces, False, domain, flow, tuple(warnings))


def _read(root: Table) -> Journal:
    geometry, film = root.table("geometry"), root.table("film")
    diameter, clearance = geometry.quantity("diameter", q.LENGTH), film.quantity("thickness", q.FILM)
    check_thin(film, "thickness", clearance, diameter)
    sleeve, shaft = (read_solid(root, name, ("back", "ends")) for name in ("sleeve", "shaft"))
    depth = sum(layer.thickness for layer in shaft.layers)
    if depth > diameter / 2 * (1 + 1e-9):
        root.table("shaft").refuse("thickness", "it exceeds the shaft's radius. Give the radius for a solid shaft.")
    if depth > diameter / 2 * (1 - 1e-9):
        # The back of a solid shaft is its axis, which is no wall.
        if "back" in shaft.sides:
            root.table("shaft").refuse("back", "a solid shaft has no back. Give shaft.ends, or a thinner wall.")
        shaft = replace(shaft, walls=Wall(), sides={"ends": shaft.wall("ends")})
    require_cooling(root, (sleeve, shaft))
    turbulent = root.table("model").flag("turbulence", False)
    oil = read_oil(root.table("oil"), convects=turbulent)
    if "specific_heat" in root.table("oil") and not turbulent:
        root.table("oil").warn("specific_heat", "this case does not use it, so it has no effect.")
    speed = root.table("operation").quantity("speed", q.SHAFT_SPEED.either_way)
    return Journal(diameter, geometry.quantity("length", q.LENGTH), speed, clearance, oil, sleeve, shaft, turbulent)


KIND = Kind(
    keys(
        geometry=keys("diameter length"),
        operation=keys("speed"),
        film=keys("thickness"),
        sleeve=solid("", "ends"),
        shaft=solid("", "ends"),
    ),
    _read,
    {**of_solids("sleeve", "shaft"), "brinkman_number": Figure("Brinkman number", "number")},
)
