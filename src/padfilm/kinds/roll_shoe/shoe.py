"""The film under a roll shoe: land, recess, land, recess, land."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.coupling import Progress, couple
from padfilm.bearing.effects.eddies import turbulence
from padfilm.bearing.effects.viscosity import thinning
from padfilm.bearing.faults import DryRecess
from padfilm.bearing.geometry.domain import typical
from padfilm.bearing.geometry.stack import (
    Meshing,
    Side,
    edges,
    sliding,
    stack,
    wall_temperature,
    with_inlet_mixing,
    with_solids,
)
from padfilm.bearing.results import advice
from padfilm.bearing.results.result import Result, extremes, face_peaks, film_faces, heat_figures, outlet_figures
from padfilm.bearing.state import Coupled, Flowing, State, at_rest
from padfilm.case.records import USUAL_DENSITY, USUAL_SPECIFIC_HEAT, Feed, Oil, Resolution, Solid
from padfilm.flow.columns import Columns
from padfilm.flow.film import Flow, flow_under
from padfilm.flow.network import FedRecess
from padfilm.flow.reynolds import Reynolds
from padfilm.flow.turbulence import reynolds_number
from padfilm.heat.problem import Film
from padfilm.heat.temperature import HeatSolver
from padfilm.mesh.cells import node_areas
from padfilm.mesh.layered import rectangle
from padfilm.mesh.spacing import SLIVER, Grading
from padfilm.output.sections import Section
from padfilm.output.sketch import Sketch
from padfilm.output.text.words import Datum, Words
from padfilm.output.view import PER_WIDTH, THIN_FILM, View, film_effects, of_materials, of_oil, of_turbulence

if TYPE_CHECKING:
    from padfilm.output.plots.canvas import Plot
    from padfilm.output.plots.solution import Plots


ZONES = ("left_land", "left_recess", "centre_land", "right_recess", "right_land")


@dataclass(frozen=True)
class RollShoe:
    length: float
    recess_from: float
    recess_to: float
    speed: float
    feeds: tuple[Feed, Feed]
    left_thickness: float
    right_thickness: float
    supply_temperature: float | None  # None: convection is left out
    oil: Oil
    shoe: Solid
    roll: Solid
    turbulent: bool

    @property
    def meshing(self) -> Meshing:
        return Meshing(with_solids({"along": 60, "film": 24}, 8, self.shoe, self.roll))

    def solve(self, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
        shoe = Shoe(self, resolution)
        domain, datum = shoe.domain, self.supply_temperature or wall_temperature(self.shoe, self.roll)
        first = at_rest(self.oil, domain, datum)
        effects = [thinning(self.oil, domain), *([turbulence(self.oil, [shoe.speed])] if self.turbulent else [])]
        return _result(shoe, couple(HeatSolver(domain.problem(datum)), first, shoe.flows, effects, progress))

    def view(self, result: Result) -> View:
        own = [
            "Each recess has one pressure, and its oil is sheared as in plain Couette flow.",
            "The power loss includes the pumping power.",
        ]
        own += ["Convection is left out."] if self.supply_temperature is None else []
        return View(
            "Distance from the middle",
            lambda point, length: f"{length(point[0])} from the middle",
            (
                THIN_FILM,
                PER_WIDTH,
                of_oil(self.oil),
                of_turbulence(self.turbulent),
                *own,
                *of_materials(self.shoe, self.roll),
            ),
            film_effects(self.oil, self.turbulent, self.shoe, self.roll)
            | {"convection": self.supply_temperature is not None},
            self._data,
            partial(self._sketches, result),
            ("load", "min_film", "shoe_peak_temperature", "roll_peak_temperature", "peak_pressure", "power_loss"),
            {"power_loss": "Power loss, with pumping", "flow": "Oil supplied"},
            bands=((-self.recess_to, -self.recess_from), (self.recess_from, self.recess_to)),
        )

    def _data(self, words: Words) -> Iterator[Datum]:
        yield "Type", "hydrostatic shoe of a press roll"
        yield "Size", f"{words(self.length, 'length')} long, so wide that figures are per width"
        yield "Recesses", f"two, {words.span(self.recess_from, self.recess_to, 'length')} from the middle"
        pressures = " and ".join(dict.fromkeys(words(each.pressure, "pressure") for each in self.feeds))
        yield "Feed", f"at {pressures}" + " through capillaries" * bool(self.feeds[0].capillary)
        yield "Film", words.span(self.left_thickness, self.right_thickness, "film")
        yield "Speed", words(self.speed, "speed")
        yield from words.solids(self.shoe, self.roll)
        yield words.oil(self.oil, self.supply_temperature or wall_temperature(self.shoe, self.roll))
        if self.supply_temperature is not None:
            yield "Supply", f"at {words(self.supply_temperature, 'temperature')}"

    def _sketches(self, result: Result, words: Words) -> Iterator[Sketch]:
        section = Section.of_solids("Seen along the roll, which is drawn flat", self.length, self.shoe, self.roll)
        for sign in (-1, 1):
            section.recess("fed", *(0.5 + sign * each / self.length for each in (self.recess_from, self.recess_to)))
        section.move(self.speed)
        section.load(words(result.figures["load"], "force", 4))
        yield section.sketch

    def plots(self, shared: "Plots") -> "dict[str, Plot]":
        land, recess = (self.length / 2 + self.recess_to) / 2, (self.recess_from + self.recess_to) / 2
        middles = dict(zip((zone.replace("_", " ") for zone in ZONES), (-land, -recess, 0, recess, land), strict=True))
        return shared.of_flow() | shared.of_columns("in the middle of each zone", middles)


class Shoe:
    """The lands obey the Reynolds equation; each recess has one pressure and shears its oil as Couette flow."""

    def __init__(self, bearing: RollShoe, resolution: Resolution) -> None:
        self.bearing, length = bearing, bearing.length
        reach = np.array([bearing.recess_to, bearing.recess_from]) / length
        borders = np.concatenate([[0], 0.5 - reach, 0.5 + reach[::-1], [1]])
        plan = rectangle([_zone_edges(borders, bearing, resolution)], [length], resolution.order, -length / 2)
        self.x = plan.flat[0]
        self.gap = np.interp(plan.axes[0], [0, 1], [bearing.left_thickness, bearing.right_thickness])
        marks = np.abs(plan.axes[0][:, None] - borders).argmin(axis=0)
        # A land keeps the nodes at both its ends.
        self.zones = [slice(marks[i] + i % 2, marks[i + 1] + 1 - i % 2) for i in range(len(ZONES))]
        recesses = [
            FedRecess(feed, np.digitize(plan.middles[0], borders) == 2 * side)
            for side, feed in enumerate(bearing.feeds, 1)
        ]
        self.reynolds = Reynolds(plan, np.full((1, len(self.x)), bearing.speed), recesses)
        layer = None if bearing.supply_temperature is None and not bearing.turbulent else 0.003
        film = edges(resolution, "film", Grading(layer, layer))
        roll = sliding(bearing.roll, bearing.speed, length, 0.01 * length)
        domain = stack(plan, float(self.gap.mean()), film, Side(bearing.shoe, 0.01 * length), roll, resolution)
        self.domain = with_inlet_mixing(domain, resolution)

    def flows(self, state: State) -> Flowing:
        flow = self._flow(state.viscosity[0], state.eddy[0])
        return Flowing([flow], [self._film(flow, state.inlet_temperature[0])])

    def speed(self, flow: Flow) -> Array:
        """The roll's, or twice the oil's mean where the pressure drives it faster."""
        return np.asarray(np.maximum(self.bearing.speed, 2 * np.abs(flow.profiles.stream[0, :, -1]) / flow.gap))

    def land_flows(self, flow: Flow) -> Array:
        return np.array([flow.profiles.stream[0, land, -1].mean() for land in self.zones[::2]])

    def _flow(self, viscosity: Array, eddy: Array) -> Flow:
        columns, speed = Columns(self.domain.levels, viscosity, eddy), self.reynolds.speed
        pressure = self.reynolds.solve(self.gap, columns)
        if pressure.starved.any():
            raise DryRecess
        lands, on_lands = flow_under(self.reynolds, pressure), self.reynolds.film_areas > 0
        # The supply enters evenly along a recess, so there the flow changes linearly from one land's to the next's.
        flows = np.repeat(self.land_flows(lands), [len(self.x[land]) for land in self.zones[::2]])
        passing, fill = np.interp(self.x, self.x[on_lands], flows), lands.fill
        gradient = (columns.drag * self.gap * speed - passing / fill) / (columns.mobility * self.gap**3)
        carrying = columns.profiles(self.gap, speed, gradient, fill)
        shearing = columns.profiles(self.gap, speed, gradient * on_lands, fill)
        if self.bearing.supply_temperature is not None:
            shearing = replace(shearing, stream=carrying.stream, velocity=carrying.velocity)
        return replace(lands, profiles=shearing)

    def _film(self, flow: Flow, inlet_temperature: float) -> Film:
        oil, domain, convects = self.bearing.oil, self.domain, self.bearing.supply_temperature is not None
        film = domain.film(flow, oil, inlet_temperature, convects)
        passing = oil.heat_capacity * domain.from_plan @ flow.profiles.stream[0, :, -1]
        return domain.fed(film, self.gap, lambda cells: cells.gradient(passing)[0]) if convects else film


def _zone_edges(borders: Array, bearing: RollShoe, resolution: Resolution) -> Array:
    """Cells graded toward each border. A sliver inside each end of a recess takes the jump in the flow."""
    layer = None if bearing.supply_temperature is None else 0.03
    cells = replace(resolution, cells={"along": max(1, round(resolution.cells["along"] / len(ZONES)))})
    shares, inset = edges(cells, "along", Grading(layer, layer)), SLIVER * (np.arange(len(ZONES)) % 2)
    low, high = borders[:-1] + inset, borders[1:] - inset
    return np.unique(
        np.concatenate([borders, low, high, (low[:, None] + (high - low)[:, None] * shares[1:-1]).ravel()])
    )


def _result(shoe: Shoe, now: Coupled) -> Result:
    bearing, domain, field, flow, faces = (
        shoe.bearing,
        shoe.domain,
        now.fields[0],
        now.flows[0],
        film_faces(now.fields[0], "shoe", "roll"),
    )
    land_flows, pressures = shoe.land_flows(flow), flow.pressure[[zone.start for zone in shoe.zones[1::2]]]
    areas = node_areas(domain.plan.flat, [domain.plan.block])
    pumping = float(pressures @ np.diff(land_flows))
    figures = (
        extremes(field) | face_peaks(field, faces) | outlet_figures(field.balance, field.problem.datum, grooves=())
    )
    figures |= {
        "min_film": float(flow.gap.min()),
        "load": float(areas @ flow.pressure),
        "peak_pressure": float(flow.pressure.max()),
        "left_recess_pressure": float(pressures[0]),
        "right_recess_pressure": float(pressures[1]),
        "power_loss": float(areas @ flow.profiles.friction) + pumping,
        "pumping_power": pumping,
        "flow": float(land_flows[2] - land_flows[0]),
        "left_flow": -float(land_flows[0]),
        "right_flow": float(land_flows[2]),
    } | heat_figures(field.balance, faces)
    for name, zone in zip(ZONES, shoe.zones, strict=True):
        figures |= {f"zones.{name}.to_{face.name}": float(face.heat[zone].sum()) for face in faces}
    reynolds = reynolds_number(flow.columns, bearing.oil.density or 0.0, shoe.speed(flow), flow.gap)
    if bearing.turbulent:
        figures["reynolds_number"] = float(reynolds.max())
    warnings = (
        *_on_convection(shoe, land_flows),
        *_on_starving(land_flows),
        *advice.on_balance(field.problem, field.balance.imbalance),
        *advice.on_turbulence(reynolds, bearing.turbulent),
        *advice.on_rupture([flow], areas),
        *advice.on_oil(bearing.oil, domain, field),
        *advice.on_babbitt(domain, field),
    )
    return Result(field, figures, faces, True, domain, flow, warnings, reynolds if bearing.turbulent else None)


def _on_starving(land_flows: Array) -> Iterator[str]:
    if land_flows[0] > 0:
        yield (
            "The roll drags more oil in at the left end than the recess pushes out. That end is taken as flooded; "
            "a real shoe may run dry there."
        )
    for side, feed in zip(("left", "right"), np.diff(land_flows), strict=True):
        if feed < 0:
            yield f"The {side} recess drains oil instead of supplying it. Check its pressure."


def _on_convection(shoe: Shoe, land_flows: Array) -> Iterator[str]:
    oil = shoe.bearing.oil
    if shoe.bearing.supply_temperature is None and oil.conductivity is not None:
        rho_c = (oil.density or USUAL_DENSITY) * (oil.specific_heat or USUAL_SPECIFIC_HEAT)
        graetz = max(
            rho_c * abs(flow) * shoe.gap[land].mean() / (typical(oil.conductivity, 0.0, 0.0) * np.ptp(shoe.x[land]))
            for flow, land in zip(land_flows, shoe.zones[::2], strict=True)
        )
        if graetz > 1:
            yield (
                f"The neglected convection is not small: on the lands ρc·u·d²/(k·length) reaches {graetz:.3g}. "
                "The temperatures are far from the real ones. Remove model.convection = false to include it."
            )
