"""The concentric journal. Nothing varies around it, so the mesh is its section along the axis."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from padfilm.bearing.coupling import Progress, couple
from padfilm.bearing.effects.eddies import turbulence
from padfilm.bearing.effects.viscosity import thinning
from padfilm.bearing.geometry.domain import Domain, typical
from padfilm.bearing.geometry.stack import Meshing, Side, edges, stack, wall_temperature, with_solids
from padfilm.bearing.results import advice
from padfilm.bearing.results.result import Result, extremes, face_peaks, film_faces, heat_figures
from padfilm.bearing.state import Coupled, Flowing, State, at_rest
from padfilm.case.oils.datasheet import read_oil
from padfilm.case.parts.sizes import check_thin
from padfilm.case.parts.solids import read_solid, require_cooling
from padfilm.case.records import Oil, Resolution, Solid, Wall
from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.case.units.systems import amount
from padfilm.flow.columns import Columns
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import reynolds_number
from padfilm.heat.problem import FILM
from padfilm.heat.temperature import HeatSolver
from padfilm.mesh.cells import node_areas
from padfilm.mesh.frames import Frame
from padfilm.mesh.layered import rectangle
from padfilm.mesh.spacing import UNIFORM, Grading
from padfilm.output.sections import strata
from padfilm.output.sketch import Sketch, arc, box
from padfilm.output.text.words import Datum, Words, thickness
from padfilm.output.view import THIN_FILM, View, film_effects, of_materials, of_oil, of_turbulence

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots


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
        first = at_rest(self.oil, domain, datum)
        effects = [thinning(self.oil, domain)]
        if self.turbulent:
            effects.append(turbulence(self.oil, [lambda _: abs(self.sliding_speed)]))
        now = couple(HeatSolver(domain.problem(datum)), first, partial(self._flows, domain), effects, progress)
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
            self._data,
            self._sketches,
            ("peak_temperature", "sleeve_peak_temperature", "shaft_peak_temperature", "power_loss", "min_film"),
        )

    def _data(self, words: Words) -> Iterator[Datum]:
        yield "Type", "concentric journal, without load or oil flow"
        yield "Size", f"diameter {words(self.diameter, 'length')}, length {words(self.length, 'length')}"
        yield "Clearance", f"{words(self.clearance, 'film')} on the radius"
        yield "Speed", words(self.speed, "rotation")
        yield from words.solids(self.sleeve, self.shaft)
        yield words.oil(self.oil, wall_temperature(self.sleeve, self.shaft))

    def _sketches(self, words: Words) -> Iterator[Sketch]:
        end, side, radius = Sketch("Seen along the axis"), Sketch("A section along the axis"), self.diameter / 2
        rings = [(role, radius + high) for role, _, high in strata(self.sleeve)] + [("runner", radius)]
        rings += [("void", radius - thickness(self.shaft))] * (0 < thickness(self.shaft) < radius * (1 - 1e-9))
        for role, outer in rings:
            end.add(role, arc(outer))
            side.add(role, box(0, self.length, -outer, outer))
        end.add("film", arc(radius))
        if self.speed:
            end.add("motion", arc(0.62 * radius, *(np.pi / 2 + np.sign(self.speed) * np.array([-1, 1]))))
        end.say(words(abs(self.speed), "rotation"), 0j, role="motion")
        for height in (-radius, radius):
            side.add("film", np.array([0, self.length]) + 1j * height)
        side.add("axis", np.array([-0.05, 1.05]) * self.length)
        side.say("sleeve", self.length / 2 + 1j * rings[0][1], 1j)
        side.say("shaft", self.length / 2, 1j)
        yield from (end, side)

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        return shared.of_heat() | shared.of_columns("at mid-length", {"middle": self.length / 2})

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
        return replace(
            domain,
            weights=dict.fromkeys(curved, lambda _, y: 1 + y / radius),
            frame=frame,
            circumference=2 * np.pi * radius,
        )

    def _flows(self, domain: Domain, state: State) -> Flowing:
        columns, gap, still = (
            Columns(domain.levels, state.viscosity[0], state.eddy[0]),
            domain.gap,
            np.zeros((1, len(domain.gap))),
        )
        flow = Flow(columns, gap, still[0], still[0] + 1, columns.profiles(gap, still + self.sliding_speed, still))
        return Flowing([flow], [domain.film(flow, self.oil, state.inlet_temperature[0], convects=False)])


def _result(bearing: Journal, domain: Domain, now: Coupled) -> Result:
    oil, field, flow, faces = bearing.oil, now.fields[0], now.flows[0], film_faces(now.fields[0], "sleeve", "shaft")
    areas, circumference = node_areas(domain.plan.flat, [domain.plan.block]), np.pi * bearing.diameter
    friction = float(areas @ flow.profiles.friction)
    figures = extremes(field) | face_peaks(field, faces)
    figures |= {"min_film": bearing.clearance, "power_loss": circumference * friction}
    figures["torque"] = figures["power_loss"] * bearing.diameter / (2 * abs(bearing.sliding_speed) or np.inf)
    difference = abs(areas @ (field.rise[faces[0].nodes] - field.rise[faces[1].nodes]))
    if difference > 1e-9 * bearing.length * np.ptp(field.rise) and oil.conductivity is not None:
        # μU²/kΔT, with the viscosity that gives the same friction.
        k = typical(oil.conductivity, bearing.length / 2, bearing.clearance / 2)
        figures["brinkman_number"] = friction * bearing.clearance / (k * float(difference))
    figures |= heat_figures(field.balance, faces, circumference)

    warnings = [*advice.on_oil(oil, domain, field), *advice.on_babbitt(domain, field)]
    reynolds = reynolds_number(flow.columns, oil.density or 0.0, abs(bearing.sliding_speed), flow.gap)
    if bearing.turbulent:
        figures["reynolds_number"] = float(reynolds.max())
    warnings += advice.on_vortices(reynolds, 2 * bearing.clearance / bearing.diameter, bearing.turbulent)
    return Result(field, figures, faces, False, domain, flow, tuple(warnings))


def read_concentric(root: Table) -> Journal:
    geometry = root.table("geometry")
    diameter = geometry.quantity("diameter", q.LENGTH)
    clearance = read_clearance(root, diameter)
    sleeve, shaft = (read_solid(root, name, ("back", "ends")) for name in ("sleeve", "shaft"))
    if check_shaft(root, shaft, diameter / 2):
        shaft = replace(shaft, walls=Wall(), sides={"ends": shaft.wall("ends")})
    require_cooling(root, (sleeve, shaft))
    turbulent = root.table("model").flag("turbulence", False)
    oil = read_oil(root.table("oil"), convects=turbulent)
    if not turbulent:
        root.table("oil").ignore("specific_heat")
    speed = root.table("operation").quantity("speed", q.SHAFT_SPEED.either_way)
    return Journal(diameter, geometry.quantity("length", q.LENGTH), speed, clearance, oil, sleeve, shaft, turbulent)


def read_clearance(root: Table, diameter: float) -> float:
    """The radial one."""
    geometry, film = root.table("geometry"), root.table("film")
    ways = [(geometry, "radial_clearance", 1.0), (geometry, "diametral_clearance", 0.5), (film, "thickness", 1.0)]
    given = [way for way in ways if way[1] in way[0]]
    if "clearance" in geometry:
        geometry.refuse(
            "clearance",
            "it may be on the radius, or on the diameter and so twice as large. "
            "Give geometry.radial_clearance or geometry.diametral_clearance.",
        )
        if not given:
            return math.nan
    (table, key, share), *others = given or ways[:1]
    for other, name, _ in others:
        other.refuse(name, f"{table.name(key)} already gives the clearance. Keep one.")
    clearance = share * table.quantity(key, q.FILM)
    table.doubt(key, 0.1)
    check_thin(table, key, clearance, diameter)
    return clearance


def check_shaft(root: Table, shaft: Solid, radius: float) -> bool:
    """Whether it is solid. Its back is then its axis, which is no wall."""
    depth = sum(layer.thickness for layer in shaft.layers)
    if depth > radius * (1 + 1e-9):
        reason = "it exceeds the shaft's radius. Give the radius for a solid shaft."
        if "mesh" in root.table("pad"):
            reason += f" The pad's mesh makes it {amount(radius, 'length', 5)}; if that is wrong, check pad.mesh.unit."
        root.table("shaft").refuse("thickness", reason)
    if depth > radius * (1 - 1e-9) and "back" in shaft.sides:
        root.table("shaft").refuse("back", "a solid shaft has no back. Give shaft.ends, or a thinner wall.")
    return depth > radius * (1 - 1e-9)
