"""What solved pads report: each one's figures, the whole bearing's, and warnings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing import advice
from padfilm.bearing.bending import likely_crown
from padfilm.bearing.coefficients import coefficients
from padfilm.bearing.coupling import Coupled
from padfilm.bearing.domain import Domain
from padfilm.bearing.mounting import at_pivot
from padfilm.bearing.outline import at_profile_points, gap_range
from padfilm.bearing.pad import Pad
from padfilm.bearing.result import (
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
from padfilm.bearing.sharing import IDLE
from padfilm.case.supports import support_key
from padfilm.flow.film import Flow
from padfilm.flow.reynolds import Pressure
from padfilm.flow.turbulence import reynolds_number
from padfilm.heat.balance import Balance
from padfilm.heat.problem import INLET, OUTLET, SIDES
from padfilm.heat.temperature import Field
from padfilm.mesh.cells import summit
from padfilm.mesh.spacing import resample

_SENSOR = 0.75  # of the length and of the width
_UNLOADED = 0.05  # of an even share of the load
# How the whole bearing's figure follows from the pads'. Any other is that of the pad with the thinnest film.
_SUMMED = ("load", "power_loss", "flow", "side_flow", "trailing_flow", "drawn_flow", "stiffness", "damping")
_GREATEST = ("peak_temperature", "sensor_temperature", "peak_pressure", "reynolds_number", "peak_stress")


def ring_result(ring: Ring, now: Coupled, bents: Sequence[Bent | None], flung: float) -> Result:
    assert now.state.seating is not None
    pressures, bearing = [seat.pressure for seat in now.state.seating.seats if seat.pressure], ring.pad.bearing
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
    figures |= ring.supply.figures(now)
    if ring.runner is not None:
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
    return replace(result, warnings=tuple(_warnings(ring, now, balance, result)))


def _pad_result(pad: Pad, flow: Flow, field: Field, pressure: Pressure, inlet: float, bent: Bent | None) -> Result:
    bearing, domain = pad.bearing, pad.domain
    faces = film_faces(field, bearing.pad.name, bearing.collar.name)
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


def _warnings(ring: Ring, now: Coupled, balance: Balance, result: Result) -> Iterator[str]:
    pad, bearing, outline, areas = ring.pad, ring.pad.bearing, ring.pad.shape.outline, ring.pad.reynolds.areas
    hottest, flow, least = now.fields[result.hottest], now.flows[result.worst], result.figures["min_film"]
    loads = np.array([each.figures["load"] for each in result.films])
    yield from advice.on_balance(hottest.problem, balance)
    yield from advice.on_turbulence(np.array(result.figures["reynolds_number"]), bearing.turbulent)
    # Around a shaft, half the film is ruptured and the upper pads idle as a matter of course.
    if ring.runner is None or ring.runner.lifts:
        yield from advice.on_rupture(now.flows, areas)
        if idle := [str(index + 1) for index in np.flatnonzero(loads < _UNLOADED * loads.mean())]:
            which = f"Pad {idle[0]} is" if len(idle) == 1 else f"Pads {', '.join(idle)} are"
            yield f"{which} unloaded, with under {_UNLOADED:.0%} of an even share. A tilting pad may then flutter."
    yield from _tipping(ring, now, loads)
    yield from ring.supply.warnings(now)
    if result.flung > 0.05:
        size = f"by about {result.flung:.0%}" if np.isfinite(result.flung) else "greatly"
        yield f"Centrifugal force is left out, but would change the least film {size}. Write model.centrifugal = true."
    yield from advice.on_oil(bearing.oil, pad.domain, hottest)
    yield from advice.on_babbitt(pad.domain, hottest)
    if (missed := np.abs(at_profile_points(pad.domain.plan, pad.shape, flow.gap)[1]).max()) > 0.02 * flow.gap.min():
        yield (
            f"The mesh misses film.profile or pad.surface by up to {1e6 * missed:.2g} µm, "
            "so the error estimates may be too small. Give more cells in mesh.along."
        )
    if (
        bearing.deformation is not None
        and not bearing.deformation.pad
        and bearing.pad.layers
        and pad.domain.chain is None
    ):
        crown = likely_crown(
            pad.domain, bearing.pad.name, result.field.temperature - bearing.deformation.flat_at, areas
        )
        if crown > 0.1 * least:
            yield (
                "The pad is taken as rigid, but its temperatures alone would give it a crown of about "
                f"{1e6 * crown:.3g} µm, against a least film of {1e6 * least:.3g} µm. "
                f"To let it bend, give {support_key(bearing.pivot)}; to keep it rigid, write model.deformation = false."
            )
    if pad.domain.fast_runner:
        yield from advice.on_fast_collar(bearing.collar, result.faces[1], bearing.speed * outline.arm, outline.length)
    if bearing.averaged and bearing.graetz(outline, flow.gap.mean()) < 0.5:
        yield (
            "This film is so thin and slow that it would pass much of its heat to the solids, which the averaged "
            'model leaves out. Use model.film_temperature = "resolved".'
        )


def _tipping(ring: Ring, now: Coupled, loads: Array) -> Iterator[str]:
    if not ring.shared or now.state.seating is None:
        return
    reynolds, films = ring.pad.reynolds, [seat.pressure for seat in now.state.seating.seats if seat.pressure]
    for index in np.flatnonzero(loads > IDLE * loads.sum()):
        if not ring.mount.holds(reynolds, films[index]):
            yield (
                f"Pad {index + 1} balances, but its film does not hold that tilt, so it may flutter and the dynamic "
                "coefficients are in doubt. More preload or crown, or a pivot farther downstream, steadies it."
            )
