"""Sliders and thrust bearings: a pad over a sliding collar, in the plane or in three dimensions."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearings import advice
from padfilm.bearings.domain import Domain
from padfilm.bearings.mounting import at_pivot, likely_film, likely_ratio, mount
from padfilm.bearings.outline import at_profile_points, pad_domain
from padfilm.bearings.result import Result, extremes, face_peaks, film_faces, heat_figures, outlet_figures
from padfilm.case.records import Drawn, PadBearing, Resolution, Sector
from padfilm.errors import SolveError
from padfilm.flow.columns import Columns
from padfilm.flow.film import Flow, flow_under
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.heat.problem import INLET, OUTLET, Film
from padfilm.mesh.cells import summit
from padfilm.mesh.spacing import resample
from padfilm.solver.coupling import Coupled, Progress, couple
from padfilm.solver.equilibrium import THINNEST_FILM, TOO_THIN, Support, settle

_FIRST_RISE = 15.0  # K along the pad: a film must already warm for a central pivot to find its tilt
_USUAL_CONDUCTIVITY = 0.14  # of mineral oil; it only sets the grading and a warning
_SENSOR = 0.75  # of the arc and of the radial width


def default_cells(bearing: PadBearing) -> dict[str, int]:
    plane = not isinstance(bearing.shape, Drawn) or bearing.shape.outline.width is None
    if bearing.averaged:
        return {"along": 32} if plane else {"along": 12, "width": 12}
    return {"along": 32, "film": 16, "solid": 12} if plane else {"along": 15, "width": 9, "film": 9, "solid": 4}


class Pad:
    """One pad's film, which finds its place anew for each viscosity."""

    def __init__(self, bearing: PadBearing, resolution: Resolution) -> None:
        self.bearing, shape = bearing, bearing.shape
        self.sector = shape.outline if isinstance(shape, Drawn) and isinstance(shape.outline, Sector) else None
        self.count = self.sector.pads if self.sector else 1
        self.mean_speed = bearing.speed * (self.sector.mean_radius if self.sector else 1.0)
        self.load = None if bearing.load is None else bearing.load / self.count
        self.fault: str | None = None
        self.pressure: Pressure | None = None
        if isinstance(shape, Drawn):
            self.domain, self.support, self.position = self._drawn(shape, resolution)
        else:
            from padfilm.bearings.imported.domain import imported_domain  # meshio is slow to import

            self.domain = imported_domain(shape, bearing.pad, bearing.collar, resolution, flat_collar=True)
            self.support = Support(self.domain.gap, load=None, tilts=np.zeros((0, len(self.domain.gap))))
            self.position = np.zeros(0)
        points = self.domain.plan.flat
        direction = np.array([points[1], -points[0]]) if self.sector else np.eye(len(points))[0][:, None]
        self.reynolds = Reynolds(self.domain.plan, bearing.speed * np.broadcast_to(direction, points.shape))

    def flow(self, viscosity: Array) -> Flow:
        columns = Columns(self.domain.levels, viscosity)
        ruptured = None if self.pressure is None else self.pressure.ruptured
        seat = settle(self.reynolds, columns, self.support, self.position, ruptured)
        self.position, self.pressure, self.fault = seat.position, seat.pressure, seat.fault
        flow = flow_under(self.reynolds, columns, seat.pressure)
        return flow.averaged() if self.bearing.averaged else flow

    def film(self, flow: Flow, inlet_temperature: float) -> Film:
        oil = self.bearing.oil
        conductivity = 0.0 if self.bearing.averaged or oil.conductivity is None else oil.conductivity
        return self.domain.film(flow, conductivity, oil.heat_capacity, inlet_temperature)

    def graetz(self, gap: float, length: float) -> float:
        """ρcūh²/kL"""
        oil = self.bearing.oil
        k = oil.conductivity if isinstance(oil.conductivity, float) else _USUAL_CONDUCTIVITY
        return oil.heat_capacity * self.mean_speed / 2 * gap**2 / (k * length)

    def _drawn(self, shape: Drawn, resolution: Resolution) -> tuple[Domain, Support, Array]:
        bearing, film = self.bearing, min(shape.gap.heights)
        if self.load is not None:
            mu = float(bearing.oil.viscosity.at(np.array(bearing.supply_temperature + _FIRST_RISE)))
            film = likely_film(shape.outline, self.load, mu, self.mean_speed)
        typical = film + np.ptp(shape.gap.heights) / 2 + (film / 2 if bearing.pivot and self.load else 0)
        graetz, ratio = self.graetz(typical, shape.outline.length), likely_ratio(shape, bearing.pivot, film)
        domain = pad_domain(
            shape, bearing.pad, bearing.collar, resolution, typical, graetz, self.mean_speed, bearing.averaged, ratio
        )
        return domain, *mount(domain.plan, shape, bearing.pivot, self.load, film)


def solve(bearing: PadBearing, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
    pad = Pad(bearing, resolution)
    domain, supply = pad.domain, bearing.supply_temperature
    axes, inlet = (*domain.plan.axes, domain.levels.eta), None
    guess = supply + _FIRST_RISE * np.meshgrid(*axes, indexing="ij")[0]
    if start is not None and start.domain is not None:
        old = start.domain
        columns = old.sample(start.field.temperature).reshape(*old.plan.shape, -1)
        guess = resample(columns, (*old.plan.axes, old.levels.eta), old.plan.order, axes)
        inlet = start.figures["inlet_temperature"]
        if start.position is not None and pad.support.gap(start.position).min() > 0:
            pad.position = start.position
    problem = domain.problem(supply, supply if bearing.pinned_inlet else None)
    guess = guess.reshape(-1, len(axes[-1]))
    state = couple(problem, pad, domain.sample, bearing.oil.viscosity.at, guess, progress, inlet, bearing.carry_over)
    if len(pad.position) and state.flow.gap.min() < THINNEST_FILM:
        raise SolveError(TOO_THIN)

    field, faces = state.field, film_faces(state.field, "pad", "collar")
    figures = extremes(field) | face_peaks(field, faces[: 1 if bearing.averaged else 2])
    if pad.sector:
        figures["sensor_temperature"] = _sensor(domain, field.temperature, bearing.sensor_depth)
    figures |= {"inlet_temperature": state.inlet_temperature, "carry_over": bearing.carry_over} | outlet_figures(field)
    figures |= _mechanics(pad, state) | heat_figures(field, () if bearing.averaged else faces, pad.count)
    result = Result(field, figures, faces, len(domain.plan.shape) == 1, domain, state.flow, position=pad.position)
    return replace(result, warnings=tuple(_warnings(pad, state, result)))


def _mechanics(pad: Pad, state: Coupled) -> dict[str, float]:
    reynolds, pressure, flow, balance = pad.reynolds, pad.pressure, state.flow, state.field.balance
    assert pressure is not None

    def whole(per_area: Array) -> float:
        return pad.count * float(reynolds.areas @ per_area)

    def outflow(*names: str) -> float:
        net = sum(balance.leaving[name].capacity - balance.entering[name].capacity for name in names)
        return pad.count * net / pad.bearing.oil.heat_capacity

    gaps, shape = flow.gap, pad.bearing.shape
    if isinstance(shape, Drawn):
        gaps = np.append(gaps, at_profile_points(reynolds.plan, shape, gaps)[0])
    figures = {"min_film": float(gaps.min())}
    if isinstance(shape, Drawn) and pad.bearing.pivot is not None:
        figures["pivot_film"] = at_pivot(reynolds.plan, shape.outline, pad.bearing.pivot, flow.gap)
    figures |= {
        "max_film": float(gaps.max()),
        "load": whole(flow.pressure),
        "mean_pressure": whole(flow.pressure) / whole(np.ones_like(flow.gap)),
        "peak_pressure": summit([reynolds.plan.block], flow.pressure),
        "power_loss": whole(flow.profiles.friction),
        "flow": -outflow(INLET),
    }
    if pad.bearing.pivot is None and figures["load"] > 0:
        centre = np.average(reynolds.plan.flat, axis=1, weights=reynolds.areas * flow.pressure)
        share = 0.5 + np.arctan2(*centre) / pad.sector.arc if pad.sector else centre[0] / reynolds.plan.flat[0].max()
        figures["centre_of_pressure"] = float(share)
    if len(reynolds.plan.shape) == 2:
        figures |= {"side_flow": outflow("film.inner", "film.outer"), "trailing_flow": outflow(OUTLET)}
    return figures | {
        "stiffness": -whole(reynolds.widening(pressure, np.ones_like(flow.gap))),
        "damping": whole(reynolds.squeeze(pressure)),
    }


def _sensor(domain: Domain, temperature: Array, depth: float) -> float:
    grid, plan = (*domain.plan.shape, -1), domain.plan
    heights = domain.mesh.points[-1].reshape(grid)[0, 0]
    place = np.array([[_SENSOR], [_SENSOR], [domain.gap[0] + depth]])
    return float(resample(temperature.reshape(grid), (*plan.axes, heights), plan.order, list(place)).item())


def _warnings(pad: Pad, state: Coupled, result: Result) -> Iterator[str]:
    bearing, reynolds, field = pad.bearing, pad.reynolds, state.field
    yield from advice.on_balance(field)
    yield from advice.on_flow(bearing.oil, state.flow, np.linalg.norm(reynolds.speed, axis=0), reynolds.areas)
    yield from advice.on_oil(bearing.oil, pad.domain, field)
    yield from advice.on_babbitt(pad.domain, field)
    if isinstance(bearing.shape, Drawn):
        missed = np.abs(at_profile_points(reynolds.plan, bearing.shape, state.flow.gap)[1]).max()
        if missed > 0.02 * state.flow.gap.min():
            yield (
                f"The mesh misses film.profile by up to {1e6 * missed:.2g} µm, so the error estimates may be too "
                "small. Give more cells in mesh.along."
            )
    length = pad.sector.length if pad.sector else float(np.ptp(reynolds.plan.flat[0]))
    if not (result.per_width and isinstance(bearing.shape, Drawn)):
        yield from advice.on_fast_collar(bearing.collar, result.faces[1], pad.mean_speed, length)
    if bearing.averaged and pad.graetz(state.flow.gap.mean(), length) < 0.5:
        yield (
            "This film is so thin and slow that it would pass much of its heat to pad and collar, which the averaged "
            'model leaves out. Use model.film_temperature = "resolved".'
        )
