"""What solved pads report: each one's figures, the whole bearing's, and warnings."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.effects.bending import Bending
from padfilm.bearing.equilibrium.coefficients import coefficients, held_coefficients, vibrations
from padfilm.bearing.geometry.domain import Domain, typical
from padfilm.bearing.geometry.face import at_pivot, gap_range
from padfilm.bearing.geometry.lands import rim_names
from padfilm.bearing.pad import Pad
from padfilm.bearing.results import limits
from padfilm.bearing.results.contact_figures import may_whirl, with_contact_figures
from padfilm.bearing.results.figures import BOUNDARIES, inserted
from padfilm.bearing.results.pad_warnings import film_reynolds, ring_warnings
from padfilm.bearing.results.recess_figures import recess_figures
from padfilm.bearing.results.result import (
    Bent,
    Face,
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
from padfilm.heat.balance import Balance, Streams
from padfilm.heat.problem import FILM, INLET, OUTLET, SIDES
from padfilm.heat.temperature import Field
from padfilm.mesh.cells import summit
from padfilm.mesh.locating import located
from padfilm.mesh.spacing import resample

SENSOR = 0.75  # of the length and of the width
# How the whole bearing's figure follows from the pads'. Any other is that of the pad with the thinnest film.
_SUMMED = (
    "load",
    "power_loss",
    "flow",
    "side_flow",
    "trailing_flow",
    "leading_flow",
    "drawn_flow",
)
_GREATEST = ("peak_temperature", "sensor_temperature", "peak_pressure", "reynolds_number", "peak_stress")


def ring_result(
    ring: Ring, now: Coupled, bending: Bending | None, flung: float, in_full: bool = True, whirls: bool = True
) -> Result:
    """Only a result `in_full` has coefficients and warnings, and only if it `whirls` is its whirl sought."""
    bents = bending.bent(now) if bending else [None] * ring.films
    if not in_full:
        return replace(result_of(ring, now, bents, now, {}), flung=flung)
    films, yielding = vibrations(ring, now), bending.yielding if bending else None
    held = held_coefficients(ring, films, yielding) if ring.runner.loads_every_pad else {}
    result = replace(result_of(ring, now, bents, now, held), flung=flung)
    if ring.runner.frequencies:
        assert now.state.seating is not None
        place, whirls = now.state.seating.seats[0].runner, whirls and may_whirl(ring, result.figures)
        result = replace(result, figures={**result.figures, **coefficients(ring, films, yielding, place, whirls)})
    return replace(result, warnings=tuple(ring_warnings(ring, now, result)))


def result_of(
    ring: Ring, now: Coupled, bents: Sequence[Bent | None], warming: Coupled, held: Mapping[str, float]
) -> Result:
    """The heat and the supply are those of `warming`: in an orbit, its mean. `held` are the films' own coefficients."""
    bearing = ring.pad.bearing
    pads = [_pad_result(*each) for each in zip(ring.pads, now.flows, now.fields, bents, strict=False)]
    worst = first_greatest([-each.figures["min_film"] for each in pads])

    def whole(key: str) -> float:
        values = [each.figures[key] for each in pads if key in each.figures]
        if key in _SUMMED:
            return ring.copies * sum(values)
        rule = {"min_temperature": min, "mean_pressure": np.mean}.get(key, max if key.endswith(_GREATEST) else None)
        return float(rule(values)) if callable(rule) else pads[worst].figures[key]

    figures = {key: whole(key) for key in pads[worst].figures}
    if "leading_flow" not in figures and any("leading_flow" in each.figures for each in pads):
        figures = inserted(figures, "trailing_flow", {"leading_flow": whole("leading_flow")})
    figures = {**with_contact_figures(figures, ring, now), **held}
    if bearing.thermal:
        figures |= _heat(ring, warming, pads)
    figures |= ring.supply.figures(warming) | recess_figures(ring, now)
    if ring.runner.frequencies:
        face = f"{bearing.pad.name}_peak_temperature"
        keys = {key: key for key in ("load", "pivot_film", "pivot_deflection", "min_film", "peak_pressure")}
        keys |= {"peak_temperature": face, "inlet_temperature": "inlet_temperature"}
        for index, each in enumerate(pads * ring.copies):
            figures |= {f"pads[{index}].{name}": each.figures[key] for name, key in keys.items() if key in each.figures}
    usual = limits.of_pads(figures, ring.pad.domain, bearing.pad.name, bearing.lining, bearing.roughness)
    result = replace(pads[worst], figures=figures, state=now.state, usual=usual)
    return replace(result, pads=tuple(pads), worst=worst, worst_pad=worst) if len(pads) > 1 else result


def _heat(ring: Ring, now: Coupled, pads: Sequence[Result]) -> dict[str, float]:
    bearing, balance = ring.pad.bearing, sum((each.balance for each in now.fields[1:]), now.fields[0].balance)
    faces = () if bearing.averaged else tuple(face for each in pads for face in each.faces)
    figures = heat_figures(balance, faces, ring.copies) | {"heat.imbalance": ring.supply.imbalance(now)}
    for key in ("heat.generated", "heat.to_oil"):  # a restrictor warms the oil before it reaches the film
        figures[key] += ring.copies * ring.supply.throttling(now)
    if bearing.roughness is not None and bearing.averaged:
        bypassing = ring.copies * sum(each.bypassing for each in now.flows)
        figures = inserted(figures, "heat.to_oil", {"heat.to_faces": bypassing})
        figures["heat.generated"] += bypassing
    if ring.storing is not None:
        figures["heat.stored"] = ring.copies * balance.stored
        if ring.housing is not None:
            figures["housing_temperature"] = ring.housing.temperature(ring.supply.around(now.state))
    if bearing.meshed is not None:
        named = bearing.meshed.named.items()
        figures |= {f"{BOUNDARIES}{name}": ring.copies * balance.walls[wall] for name, wall in named}
    rims = [rim_names(index) for pad in ring.pads for index, each in enumerate(pad.face.fed) if not each.groove]
    leaving = Streams({name: each for name, each in balance.leaving.items() if not any(name in rim for rim in rims)})
    grooves = _grooves(ring.pad) if bearing.speed else ()
    return figures | outlet_figures(replace(balance, leaving=leaving), bearing.supply_temperature, grooves)


def _grooves(pad: Pad) -> list[tuple[str, str]]:
    """The openings at the leading and trailing edges of a pad, or of each lobe of a sleeve."""
    return [(INLET, OUTLET), *(rim_names(index) for index, each in enumerate(pad.face.fed) if each.groove)]


def _pad_result(pad: Pad, flow: Flow, field: Field, bent: Bent | None) -> Result:
    bearing, domain = pad.bearing, pad.domain
    faces = film_faces(field, bearing.pad.name, bearing.runner.name)
    figures = _temperatures(pad, field, faces) if bearing.thermal else {}
    if not domain.plan.periodic or any(each.groove for each in pad.face.fed):
        figures["carry_over"] = bearing.carry_over
    if bearing.thermal:
        figures |= outlet_figures(field.balance, field.problem.datum)
    figures |= _mechanics(pad, flow, field.balance)
    reynolds = None
    if bearing.oil.density is not None:
        reynolds = film_reynolds(pad, flow, bearing.oil.density)
        figures["reynolds_number"] = float(reynolds.max())
    if bent is not None and bearing.pad_bends:
        figures |= {"crown": float(np.ptp(bent.thermal + bent.pressed)), "peak_stress": bent.peak_stress}
    return Result(
        field, figures, faces, len(domain.plan.shape) == 1, domain, flow, reynolds=reynolds, bent=bent, pad=pad
    )


def _temperatures(pad: Pad, field: Field, faces: tuple[Face, ...]) -> dict[str, float]:
    assert field.film is not None
    figures = extremes(field) | face_peaks(field, faces[: 1 if pad.bearing.averaged else 2])
    if pad.bearing.sensor_depth is not None:
        figures["sensor_temperature"] = _sensor(pad.domain, field.temperature, pad.bearing.sensor_depth)
    return figures | {"inlet_temperature": typical(field.film.inlet_temperature)}


def _mechanics(pad: Pad, flow: Flow, balance: Balance) -> dict[str, float]:
    reynolds, areas, rho_c = pad.reynolds, pad.reynolds.areas, pad.bearing.oil.carried_heat

    def outflow(*names: str) -> float:
        return sum(balance.leaving[name].capacity - balance.entering[name].capacity for name in names) / rho_c

    gap, pressure = flow.nominal_gap, flow.total_pressure
    rubbing = 0.0 if flow.touch is None else float(areas @ flow.touch.rubbing)
    lands, (inlets, outlets) = gap - pad.face.depth, zip(*_grooves(pad), strict=True)
    least, greatest = gap_range(reynolds.plan, pad.shape, lands if pad.face.lands.any() else gap, pad.face.lands)
    feeds = [name for index, each in enumerate(pad.face.fed) if not each.groove for name in rim_names(index)]
    figures = {"min_film": least}
    if pad.bearing.pivot is not None:
        figures["pivot_film"] = at_pivot(reynolds.plan, pad.bearing.pivot, lands)
        if pad.bearing.pivot.yields:
            figures["pivot_deflection"] = pad.bearing.pivot.deflection(pad.mount.pressing(areas * pressure))
    figures |= {
        "max_film": greatest,
        "load": float(areas @ pressure),
        "mean_pressure": float(areas @ pressure / areas.sum()),
        "peak_pressure": summit([reynolds.plan.block], flow.pressure),
        "power_loss": float(reynolds.film_areas @ flow.profiles.friction) + rubbing,
        "flow": -outflow(*inlets, *feeds, FILM),
    }
    if pad.bearing.pivot is None and figures["load"] > 0:
        centre = np.average(reynolds.plan.flat, axis=1, weights=areas * pressure)
        figures["centre_of_pressure"] = pad.shape.outline.share(centre)
    if len(reynolds.plan.shape) == 2:
        figures |= {"side_flow": outflow(*SIDES), "trailing_flow": outflow(*outlets)}
    if any(not each.groove for each in pad.face.fed) and (backward := outflow(INLET)) > 0:
        figures |= {"flow": figures["flow"] + backward, "leading_flow": backward}
    if pad.bearing.centrifugal:
        figures["drawn_flow"] = sum(balance.entering[name].capacity for name in SIDES) / rho_c
    return figures


def _sensor(domain: Domain, temperature: Array, depth: float) -> float:
    mesh, grid, plan = domain.mesh, (*domain.plan.shape, -1), domain.plan
    if domain.attached is not None and depth:
        own, point = domain.attached.pad.mesh, [*(plan.at(each, (SENSOR, SENSOR)) for each in plan.flat), depth]
        return float((located(own.points, own.blocks, np.c_[point]).values @ temperature[domain.attached.nodes])[0])
    heights, temperature = mesh.points[-1, : mesh.gridded].reshape(grid)[0, 0], temperature[: mesh.gridded]
    place = np.array([[SENSOR], [SENSOR], [domain.gap[0] + depth]])
    return float(resample(temperature.reshape(grid), (*plan.axes, heights), plan.order, list(place)).item())
