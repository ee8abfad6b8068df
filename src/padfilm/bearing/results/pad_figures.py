"""What solved pads report: each one's figures, the whole bearing's, and warnings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.coefficients import coefficients
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.face import at_pivot, gap_range
from padfilm.bearing.pad import Pad
from padfilm.bearing.results.pad_warnings import ring_warnings
from padfilm.bearing.results.result import (
    Bent,
    Result,
    extremes,
    face_peaks,
    film_faces,
    first_greatest,
    heat_figures,
    outlet_figures,
)
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import Coupled
from padfilm.flow.film import Flow
from padfilm.flow.reynolds import Pressure
from padfilm.flow.turbulence import reynolds_number
from padfilm.heat.balance import Balance
from padfilm.heat.problem import INLET, OUTLET, SIDES
from padfilm.heat.temperature import Field
from padfilm.mesh.cells import summit
from padfilm.mesh.spacing import resample

_SENSOR = 0.75  # of the length and of the width
# How the whole bearing's figure follows from the pads'. Any other is that of the pad with the thinnest film.
_SUMMED = ("load", "power_loss", "flow", "side_flow", "trailing_flow", "drawn_flow", "stiffness", "damping")
_GREATEST = ("peak_temperature", "sensor_temperature", "peak_pressure", "reynolds_number", "peak_stress")


def ring_result(ring: Ring, now: Coupled, bents: Sequence[Bent | None], flung: float) -> Result:
    assert now.state.seating is not None
    pressures, bearing = now.state.seating.pressures, ring.pad.bearing
    films = zip(now.flows, now.fields, pressures, now.state.inlet_temperature, bents, strict=True)
    pads = [_pad_result(ring.pad, *each) for each in films]
    worst = first_greatest([-each.figures["min_film"] for each in pads])

    def whole(key: str) -> float:
        values = [each.figures[key] for each in pads if key in each.figures]
        if key in _SUMMED:
            return ring.copies * sum(values)
        rule = {"min_temperature": min, "mean_pressure": np.mean}.get(key, max if key.endswith(_GREATEST) else None)
        return float(rule(values)) if callable(rule) else pads[worst].figures[key]

    balance = sum((each.balance for each in now.fields[1:]), now.fields[0].balance)
    figures = {key: whole(key) for key in pads[worst].figures} | outlet_figures(balance, bearing.supply_temperature)
    figures |= heat_figures(
        balance, () if bearing.averaged else tuple(face for each in pads for face in each.faces), ring.copies
    )
    figures |= {"heat.imbalance": ring.supply.imbalance(now)} | ring.supply.figures(now)
    if ring.runner.frequencies:
        face = f"{bearing.pad.name}_peak_temperature"
        keys = {key: key for key in ("load", "pivot_film", "min_film", "peak_pressure")}
        keys |= {"peak_temperature": face, "inlet_temperature": "inlet_temperature"}
        for index, each in enumerate(pads * ring.copies):
            figures |= {f"pads[{index}].{name}": each.figures[key] for name, key in keys.items() if key in each.figures}
        figures |= coefficients(ring, pressures)
    result = replace(
        pads[worst],
        figures=figures,
        flung=flung,
        state=now.state,
        pads=tuple(pads) if len(pads) > 1 else (),
        worst=worst,
    )
    return replace(result, warnings=tuple(ring_warnings(ring, now, result)))


def _pad_result(pad: Pad, flow: Flow, field: Field, pressure: Pressure, inlet: float, bent: Bent | None) -> Result:
    bearing, domain = pad.bearing, pad.domain
    faces = film_faces(field, bearing.pad.name, bearing.runner.name)
    figures = extremes(field) | face_peaks(field, faces[: 1 if bearing.averaged else 2])
    if bearing.sensor_depth is not None:
        figures["sensor_temperature"] = _sensor(domain, field.temperature, bearing.sensor_depth)
    figures |= {"inlet_temperature": float(inlet), "carry_over": bearing.carry_over}
    figures |= outlet_figures(field.balance, field.problem.datum) | _mechanics(pad, flow, field.balance, pressure)
    reynolds = reynolds_number(flow.columns, bearing.oil.density or 0.0, pad.sliding_speed, flow.gap)
    figures["reynolds_number"] = float(reynolds.max())
    if bent is not None and bearing.deformation and bearing.deformation.pad:
        figures |= {"crown": float(np.ptp(bent.thermal + bent.pressed)), "peak_stress": bent.peak_stress}
    return Result(field, figures, faces, len(domain.plan.shape) == 1, domain, flow, reynolds=reynolds, bent=bent)


def _mechanics(pad: Pad, flow: Flow, balance: Balance, pressure: Pressure) -> dict[str, float]:
    reynolds, areas, rho_c = pad.reynolds, pad.reynolds.areas, pad.bearing.oil.heat_capacity

    def outflow(*names: str) -> float:
        return sum(balance.leaving[name].capacity - balance.entering[name].capacity for name in names) / rho_c

    least, greatest = gap_range(reynolds.plan, pad.shape, flow.gap)
    figures = {"min_film": least}
    if pad.bearing.pivot is not None:
        figures["pivot_film"] = at_pivot(reynolds.plan, pad.bearing.pivot, flow.gap)
    figures |= {
        "max_film": greatest,
        "load": float(areas @ flow.pressure),
        "mean_pressure": float(areas @ flow.pressure / areas.sum()),
        "peak_pressure": summit([reynolds.plan.block], flow.pressure),
        "power_loss": float(areas @ flow.profiles.friction),
        "flow": -outflow(INLET),
    }
    if pad.bearing.pivot is None and figures["load"] > 0:
        centre = np.average(reynolds.plan.flat, axis=1, weights=areas * flow.pressure)
        figures["centre_of_pressure"] = pad.shape.outline.share(centre)
    if len(reynolds.plan.shape) == 2:
        figures |= {"side_flow": outflow(*SIDES), "trailing_flow": outflow(OUTLET)}
    if pad.bearing.centrifugal:
        figures["drawn_flow"] = sum(balance.entering[name].capacity for name in SIDES) / rho_c
    return figures | {
        "stiffness": -float(areas @ reynolds.widening(pressure, np.ones_like(flow.gap))),
        "damping": float(areas @ reynolds.squeeze(pressure)),
    }


def _sensor(domain: Domain, temperature: Array, depth: float) -> float:
    grid, plan = (*domain.plan.shape, -1), domain.plan
    heights = domain.mesh.points[-1].reshape(grid)[0, 0]
    place = np.array([[_SENSOR], [_SENSOR], [domain.gap[0] + depth]])
    return float(resample(temperature.reshape(grid), (*plan.axes, heights), plan.order, list(place)).item())
