"""What a solved pad reports: its figures, and its warnings."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import advice
from padfilm.bearing.bending import likely_crown
from padfilm.bearing.coupling import Coupled
from padfilm.bearing.domain import Domain
from padfilm.bearing.mounting import at_pivot
from padfilm.bearing.outline import at_profile_points
from padfilm.bearing.pad import Pad
from padfilm.bearing.result import Bent, Result, extremes, face_peaks, film_faces, heat_figures, outlet_figures
from padfilm.case.supports import support_key
from padfilm.flow.turbulence import reynolds_number
from padfilm.heat.problem import INLET, OUTLET, SIDES
from padfilm.mesh.cells import summit
from padfilm.mesh.spacing import resample

_SENSOR = 0.75  # of the length and of the width


def pad_result(pad: Pad, now: Coupled, bent: Bent | None, flung: float) -> Result:
    bearing, domain, field = pad.bearing, pad.domain, now.field
    faces = film_faces(field, bearing.pad.name, bearing.collar.name)
    figures = extremes(field) | face_peaks(field, faces[: 1 if bearing.averaged else 2])
    if bearing.sensor_depth is not None:
        figures["sensor_temperature"] = _sensor(domain, field.temperature, bearing.sensor_depth)
    figures |= {"inlet_temperature": now.state.inlet_temperature, "carry_over": bearing.carry_over}
    figures |= outlet_figures(field) | _mechanics(pad, now)
    reynolds = reynolds_number(now.flow.columns, bearing.oil.density or 0.0, pad.sliding_speed, now.flow.gap)
    figures["reynolds_number"] = float(reynolds.max())
    if bent is not None and bearing.deformation and bearing.deformation.pad:
        figures |= {"crown": float(np.ptp(bent.thermal + bent.pressed)), "peak_stress": bent.peak_stress}
    figures |= heat_figures(field, () if bearing.averaged else faces, pad.shape.outline.pads)
    figures |= pad.supply.figures(now)
    result = Result(
        field,
        figures,
        faces,
        len(domain.plan.shape) == 1,
        domain,
        now.flow,
        reynolds=reynolds,
        bent=bent,
        flung=flung,
        state=now.state,
    )
    return replace(result, warnings=tuple(_warnings(pad, now, result)))


def _mechanics(pad: Pad, now: Coupled) -> dict[str, float]:
    reynolds, flow, balance, outline = pad.reynolds, now.flow, now.field.balance, pad.shape.outline
    assert now.state.seat is not None and now.state.seat.pressure is not None
    pressure = now.state.seat.pressure

    def whole(per_area: Array) -> float:
        return outline.pads * float(reynolds.areas @ per_area)

    def outflow(*names: str) -> float:
        net = sum(balance.leaving[name].capacity - balance.entering[name].capacity for name in names)
        return outline.pads * net / pad.bearing.oil.heat_capacity

    gaps = np.append(flow.gap, at_profile_points(reynolds.plan, pad.shape, flow.gap)[0])
    figures = {"min_film": float(gaps.min())}
    if pad.bearing.pivot is not None:
        figures["pivot_film"] = at_pivot(reynolds.plan, pad.bearing.pivot, flow.gap)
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
        figures["centre_of_pressure"] = outline.share(centre)
    if len(reynolds.plan.shape) == 2:
        figures |= {"side_flow": outflow(*SIDES), "trailing_flow": outflow(OUTLET)}
    if pad.bearing.centrifugal:
        figures["drawn_flow"] = (
            outline.pads * sum(balance.entering[name].capacity for name in SIDES) / pad.bearing.oil.heat_capacity
        )
    return figures | {
        "stiffness": -whole(reynolds.widening(pressure, np.ones_like(flow.gap))),
        "damping": whole(reynolds.squeeze(pressure)),
    }


def _sensor(domain: Domain, temperature: Array, depth: float) -> float:
    grid, plan = (*domain.plan.shape, -1), domain.plan
    heights = domain.mesh.points[-1].reshape(grid)[0, 0]
    place = np.array([[_SENSOR], [_SENSOR], [domain.gap[0] + depth]])
    return float(resample(temperature.reshape(grid), (*plan.axes, heights), plan.order, list(place)).item())


def _warnings(pad: Pad, now: Coupled, result: Result) -> Iterator[str]:
    bearing, reynolds, field = pad.bearing, pad.reynolds, now.field
    yield from advice.on_balance(field)
    assert result.reynolds is not None
    yield from advice.on_flow(now.flow, result.reynolds, bearing.turbulent, reynolds.areas)
    yield from pad.supply.warnings(now)
    if result.flung > 0.05:
        size = f"by about {result.flung:.0%}" if np.isfinite(result.flung) else "greatly"
        yield f"Centrifugal force is left out, but would change the least film {size}. Write model.centrifugal = true."
    yield from advice.on_oil(bearing.oil, pad.domain, field)
    yield from advice.on_babbitt(pad.domain, field)
    missed = np.abs(at_profile_points(reynolds.plan, pad.shape, now.flow.gap)[1]).max()
    if missed > 0.02 * now.flow.gap.min():
        yield (
            f"The mesh misses film.profile or pad.surface by up to {1e6 * missed:.2g} µm, "
            "so the error estimates may be too small. Give more cells in mesh.along."
        )
    if bearing.deformation is not None and not bearing.deformation.pad and bearing.pad.layers:
        crown = likely_crown(
            pad.domain, bearing.pad.name, field.temperature - bearing.deformation.flat_at, reynolds.areas
        )
        if crown > 0.1 * result.figures["min_film"]:
            yield (
                f"The pad is taken as rigid, but its temperatures alone would give it a crown of about "
                f"{1e6 * crown:.3g} µm, against a least film of {1e6 * result.figures['min_film']:.3g} µm. "
                f"To let it bend, give {support_key(bearing.pivot)}; "
                "to keep it rigid, write model.deformation = false."
            )
    outline = pad.shape.outline
    if pad.domain.fast_runner:
        yield from advice.on_fast_collar(bearing.collar, result.faces[1], bearing.speed * outline.arm, outline.length)
    if bearing.averaged and bearing.graetz(outline, now.flow.gap.mean()) < 0.5:
        yield (
            "This film is so thin and slow that it would pass much of its heat to pad and collar, which the averaged "
            'model leaves out. Use model.film_temperature = "resolved".'
        )
