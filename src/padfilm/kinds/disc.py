"""A disc heated by friction on one face: conduction in radius and thickness."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from padfilm.bearing.coupling import Progress
from padfilm.bearing.geometry.domain import medium
from padfilm.bearing.geometry.stack import Meshing, Side, edges, region_names, strata, wall_temperature, walls_of
from padfilm.bearing.results.figures import Figure
from padfilm.bearing.results.result import Result, extremes, face
from padfilm.case.keys import keys, solid
from padfilm.case.parts.sizes import read_radii
from padfilm.case.parts.solids import read_solid, require_cooling
from padfilm.case.records import Resolution, Solid, Wall
from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.heat.problem import Problem
from padfilm.heat.temperature import HeatSolver
from padfilm.kinds.protocol import Kind
from padfilm.mesh.cells import node_areas
from padfilm.mesh.layered import layered, rectangle
from padfilm.mesh.spacing import Grading
from padfilm.output.sections import strata as layers_of
from padfilm.output.sketch import Sketch, arc, box
from padfilm.output.text.words import Datum, Words
from padfilm.output.view import View, of_materials

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots


_FACE, _RIM = "disc.top", "disc.trailing"


@dataclass(frozen=True)
class Disc:
    inner_radius: float
    outer_radius: float
    speed: float
    load: float
    friction_coefficient: float
    disc: Solid

    @property
    def meshing(self) -> Meshing:
        return Meshing({"along": 24, "solid": 6})

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        disc, width = self.disc, self.outer_radius - self.inner_radius
        thickness = sum(layer.thickness for layer in disc.layers)
        grading = Grading(0.2 * min(thickness, self.inner_radius) / width, thickness / width)
        plan = rectangle([edges(resolution, "along", grading)], [width], resolution.order, self.inner_radius)
        mesh = layered(plan, strata(Side(disc, 0.2 * min(thickness, width)), resolution, thickness, -1))

        pressure = self.load / (np.pi * self.outer_radius**2)
        rubbing = self.friction_coefficient * pressure * self.speed
        solids = {name: medium(layer) for name, layer in zip(region_names(disc), disc.layers, strict=True)}
        walls = walls_of(disc, mesh, "bottom", {"leading": "bore", "trailing": "outer"})
        walls[_FACE] = Wall(heat_flux=lambda r, _: rubbing * r)
        rings = dict.fromkeys((*solids, *walls), lambda r, _: 2 * np.pi * r)
        field = HeatSolver(Problem(mesh, solids, walls, wall_temperature(disc), weights=rings)).solve()

        heat, rim = field.balance.walls, node_areas(mesh.points, mesh.boundaries[_RIM])
        figures = extremes(field) | {
            "rim_temperature": float(rim @ field.temperature / rim.sum()),
            "friction_coefficient": self.friction_coefficient,
            "power_loss": -heat[_FACE],
            "torque": 2 / 3 * self.friction_coefficient * self.load * self.outer_radius,
            "heat.generated": -heat[_FACE],
            "heat.to_bore": heat["disc.leading"],
            "heat.to_walls": heat["disc.bottom"] + heat[_RIM],
            "heat.imbalance": field.balance.imbalance,
        }
        rubbed = face("disc", field, _FACE, rubbing * mesh.points[0])
        return Result(field, figures, (replace(rubbed, heat=rubbed.heat * rubbed.area),), per_width=False)

    def view(self, result: Result) -> View:
        uniform = "The pressure is uniform over the whole circle, and all friction heat enters the disc."
        return View(
            "Radius",
            lambda point, length: f"at a radius of {length(point[0])}",
            (uniform, *of_materials(self.disc)),
            {"conduction in the solids": True, "bending": False, "wear": False},
            self._data,
            self._sketches,
            ("peak_temperature", "rim_temperature", "power_loss", "friction_coefficient"),
            {"heat.to_walls": "  heat out through back and rim"},
        )

    def _data(self, words: Words) -> Iterator[Datum]:
        yield "Type", "disc, heated by friction on one face"
        yield "Radii", words.span(self.inner_radius, self.outer_radius, "length")
        yield "Speed", words(self.speed, "rotation")
        yield "Load", words(self.load, "force")
        yield from words.solids(self.disc)

    def _sketches(self, words: Words) -> Iterator[Sketch]:
        face, side, outer = Sketch("The rubbed face"), Sketch("A section through the axis"), self.outer_radius
        face.add("solid", arc(outer))
        face.add("void", arc(self.inner_radius))
        face.add("motion", arc((outer + self.inner_radius) / 2, 2.4, 0.7))
        face.say(words(self.speed, "rotation"), 1j * outer, 1j, "motion")
        for sign in (-1, 1):
            for role, low, high in layers_of(self.disc):
                side.add(role, box(sign * self.inner_radius, sign * outer, -high, -low))
            side.add("face", sign * np.array([self.inner_radius, outer]))
            side.add("load", sign * (outer + self.inner_radius) / 2 + np.array([0.4j, 0.03j]) * outer)
        side.say(f"{words(self.load, 'force')} in all", 0.25j * outer, 0j, "load")
        yield from (face, side)

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        return shared.of_heat()


def _read(root: Table) -> Disc:
    operation, table = root.table("operation"), root.table("disc")
    inner, outer = read_radii(root.table("geometry"))
    load = operation.quantity("load", q.FORCE)
    if "friction_coefficient" in operation:
        friction = operation.quantity(
            "friction_coefficient", replace(q.SHARE, example="0.3", usual=(0, 2), name="a number")
        )
        if "torque" in operation:
            operation.refuse("torque", "operation.friction_coefficient sets the torque. Give one of the two.")
    else:
        friction = 3 * operation.quantity("torque", q.TORQUE) / (2 * load * outer)
    if (lost := (inner / outer) ** 3) > 0.01:
        root.table("geometry").warn(
            "inner_radius",
            f"the model spreads the load over the whole circle, so {lost:.0%} of the friction heat falls in the bore "
            f"and is left out. If only the ring rubs, heat and rises are up to {1 / (1 - lost):.2f} times those shown.",
        )
    if "face" in table:
        table.refuse("face", "friction heats the disc's face. Give the disc a thickness and a material instead.")
    disc = read_solid(root, "disc", ("back", "outer", "inner" if "inner" in table else "bore"))
    if "inner" in disc.sides:
        if "bore" in table:
            table.refuse("inner", "it is another name for disc.bore. Keep one.")
        disc = replace(disc, sides={**disc.sides, "bore": disc.sides["inner"]})
    require_cooling(root, (disc,))
    return Disc(inner, outer, abs(operation.quantity("speed", q.SHAFT_SPEED.either_way)), load, friction, disc)


KIND = Kind(
    keys(
        geometry=keys("inner_radius outer_radius"),
        operation=keys("speed load torque friction_coefficient"),
        disc=solid("", "bore inner outer"),
    ),
    _read,
    {
        "rim_temperature": Figure("Rim, mean", "temperature", main=True),
        "heat.to_bore": Figure("  heat out through the bore", "power"),
    },
)
