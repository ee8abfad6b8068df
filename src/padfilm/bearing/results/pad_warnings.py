"""The warnings of a bearing with pads."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.effects.bending import likely_crown
from padfilm.bearing.effects.lining import column_compliance
from padfilm.bearing.equilibrium.forces import holds_its_tilt, static_stiffness
from padfilm.bearing.equilibrium.search import IDLE
from padfilm.bearing.geometry.face import at_profile_points
from padfilm.bearing.pad import Pad
from padfilm.bearing.results import advice
from padfilm.bearing.results.contact_figures import contact_warnings, on_hot_spot
from padfilm.bearing.results.figures import film_scale
from padfilm.bearing.results.recess_figures import recess_warnings
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import Coupled
from padfilm.case.parts.supports import support_key
from padfilm.case.records import USUAL_DENSITY, USUAL_SPECIFIC_HEAT, Layer, Oil
from padfilm.case.units.systems import amount
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import reynolds_number

_FAR_TOO_HOT = 100.0  # K: no one viscosity stands for an oil that warms so much
_NO_FLOW = 1e-6  # of the oil that goes round
_YIELDING = 0.1  # of the least film
_FELT = 0.03  # of the bearing's stiffness, in the direction where that is least
_SLIGHTEST = 0.01  # of a film: a motion
_UNLOADED = 0.05  # of an even share of the load


def ring_warnings(ring: Ring, now: Coupled, result: Result) -> Iterator[str]:
    pad, bearing, areas = ring.pad, ring.pad.bearing, ring.pad.reynolds.areas
    hottest, gap = now.fields[result.hottest], now.flows[result.worst].nominal_gap - ring.pads[result.worst].face.depth
    loads = np.array([each.figures["load"] for each in result.films])
    yield from contact_warnings(ring, result.figures)
    if bearing.thermal:
        yield from advice.on_balance(hottest.problem, result.figures["heat.imbalance"])
    if "reynolds_number" in result.figures:
        yield from advice.on_turbulence(np.array(result.figures["reynolds_number"]), bearing.turbulent)
    else:
        numbers = (
            film_reynolds(own, flow, USUAL_DENSITY).max() for own, flow in zip(ring.pads, now.flows, strict=False)
        )
        yield from advice.on_unknown_density(max(numbers))
    if ring.runner.loads_every_pad:
        yield from advice.on_rupture(now.flows, areas)
        if idle := [str(index + 1) for index in np.flatnonzero(loads < _UNLOADED * loads.mean())]:
            which = f"Pad {idle[0]} is" if len(idle) == 1 else f"Pads {', '.join(idle)} are"
            yield f"{which} unloaded, with under {_UNLOADED:.0%} of an even share. A tilting pad may then flutter."
    if result.orbit is None:  # which shows such a pad's motion as it is
        yield from _tipping(ring, now, loads)
        yield from _on_the_verge(ring, now, loads)
    if bearing.pivot is not None and bearing.pivot.ball is not None:
        force = max(pad.mount.pressing(areas * flow.total_pressure) for flow in now.flows)
        yield from advice.on_ball(bearing.pivot.ball, force)
    yield from ring.supply.warnings(now)
    if ring.housing is not None and bearing.pad_bends:
        yield from ring.housing.warnings(ring.supply.around(now.state), result.figures["min_film"])
    yield from recess_warnings(ring, now)
    if result.flung > 0.05:
        size = f"by about {result.flung:.0%}" if np.isfinite(result.flung) else "greatly"
        yield f"Centrifugal force is left out, but would change the least film {size}. Write model.centrifugal = true."
    yield from advice.on_oil(bearing.oil, pad.domain, hottest)
    if bearing.thermal:
        yield from advice.on_babbitt(pad.domain, hottest)
    if (missed := np.abs(at_profile_points(pad.domain.plan, pad.shape, gap)[1]).max()) > 0.02 * film_scale(
        result.figures
    ):
        yield (
            f"The mesh misses film.profile or pad.surface by up to {amount(missed, 'film')}, "
            "so the error estimates may be too small. Give more cells in mesh.along."
        )
    if bearing.thermal:
        yield from _of_solids(pad, result, float(gap.mean()))
    else:
        yield from _on_warming(bearing.oil, result.figures, ring.copies * sum(each.bypassing for each in now.flows))
    direct = [f"synchronous.c{letter}{letter}" for letter in "".join(ring.runner.names)]
    if (bearing.evacuated or pad.shape.recesses) and any(result.figures.get(key, 0.0) < 0 for key in direct):
        yield "A direct damping is negative, as it can be with too little oil. The film then feeds a vibration."


def _on_warming(oil: Oil, figures: Mapping[str, float], rubbing: float) -> Iterator[str]:
    """`rubbing` is the asperities' part of the loss, which goes to the faces."""
    rho_c, loss = oil.heat_capacity or USUAL_DENSITY * USUAL_SPECIFIC_HEAT, figures["power_loss"] - rubbing
    if loss > 0 and figures["fresh_flow"] < _NO_FLOW * figures["flow"]:
        yield "The oil is taken not to warm, but no fresh oil enters to carry off the loss. Solve its heat."
    elif loss > _FAR_TOO_HOT * rho_c * figures["fresh_flow"] > 0:
        yield (
            "The oil is taken not to warm, but if the films' own oil carried off the whole loss it would warm by "
            f"{amount(loss / (rho_c * figures['fresh_flow']), 'rise')}. "
            "Solve its heat."
        )


def film_reynolds(pad: Pad, flow: Flow, density: float) -> Array:
    """The Reynolds number at each node. A deep recess holds no film, and has none."""
    return reynolds_number(flow.columns, density, pad.oil_speed(flow), flow.gap) * (pad.reynolds.film_areas > 0)


def _of_solids(pad: Pad, result: Result, mean_gap: float) -> Iterator[str]:
    bearing, outline, least, held = pad.bearing, pad.shape.outline, film_scale(result.figures), pad.bearing.deformation
    if held is not None and not held.pad and bearing.pad.layers and not pad.domain.plan.periodic:
        crown = likely_crown(pad, result.field.temperature - held.flat_at)
        if crown > 0.1 * least:
            yield (
                "The pad is taken as rigid, but its temperatures alone would give it a crown of about "
                f"{amount(crown, 'film', 3)}, against a least film of {amount(result.figures['min_film'], 'film', 3)}. "
                f"To let it bend, give {support_key(bearing.pivot)}; to keep it rigid, write model.deformation = false."
            )
    if held is not None and not (held.pad or held.lining):
        key = 'sleeve.support = "bonded"' if pad.domain.plan.periodic else support_key(bearing.pivot)
        yield from on_yielding(bearing.pad.name, bearing.pad.layers, result.figures, key)
    if pad.domain.fast_runner and bearing.speed:
        yield from advice.on_fast_runner(bearing.runner, result.faces[1], bearing.speed * outline.arm, outline.length)
        yield from on_hot_spot(pad, [each.flow for each in result.films if each.flow])
    if bearing.averaged and bearing.graetz(outline, mean_gap) < 0.5:
        yield (
            "This film is so thin and slow that it would pass much of its heat to the solids, which the averaged "
            'model leaves out. Use model.film_temperature = "resolved".'
        )


def on_yielding(name: str, layers: Sequence[Layer], figures: Mapping[str, float], support: str) -> Iterator[str]:
    """Of a solid that is taken not to yield. `support` is the key that would let it."""
    pressure, least = max(figures["peak_pressure"], figures.get("peak_contact_pressure", 0.0)), film_scale(figures)
    of = "roughness" if figures.get("film_ratio", 1.0) < 1 else "least film"
    if (depth := column_compliance(layers) * pressure) > _YIELDING * least:
        yield (
            f"The {name}'s lining is taken as rigid, but the pressure would make it yield by about "
            f"{amount(depth, 'film')}, {depth / least:.0%} of the {of}. To let it yield, give "
            f"{support}; to keep it rigid, write model.deformation = false."
        )


def _tipping(ring: Ring, now: Coupled, loads: Array) -> Iterator[str]:
    if not ring.shared:
        return
    for index in np.flatnonzero(loads > IDLE * max(loads.sum(), ring.runner.force_scale)):
        if not holds_its_tilt(ring.pads[index].reynolds, now.pressures[index], ring.mount):
            yield (
                f"Pad {index + 1} balances, but its film does not hold that tilt, so it may flutter and the dynamic "
                "coefficients are in doubt. More preload or crown, or a pivot farther downstream, steadies it."
            )


def _on_the_verge(ring: Ring, now: Coupled, loads: Array) -> Iterator[str]:
    """A pad that carries next to nothing, and yet is stiff, loses that stiffness within the least vibration."""
    idle = loads < IDLE * loads.sum()
    if not (ring.shared and len(ring.mount.tilts) and ring.runner.load.any() and idle.any()):
        return
    films = zip(ring.pads, now.pressures, map(ring.runner.moving, range(ring.films)), strict=True)
    own = np.array([static_stiffness(pad.reynolds, pressure, motions, ring.mount) for pad, pressure, motions in films])
    sizes, gaps = np.linalg.norm(own, axis=(1, 2)), np.array([each.gap.min() for each in now.flows])
    felt = sizes > _FELT * np.linalg.norm(own.sum(axis=0), -2)
    if verging := [str(each + 1) for each in np.flatnonzero(idle & felt & (loads < _SLIGHTEST * gaps * sizes))]:
        which = f"Pad {verging[0]} is" if len(verging) == 1 else f"Pads {', '.join(verging)} are"
        yield (
            f"{which} idle, but the slightest motion would load {'it' if len(verging) == 1 else 'them'}. The force is "
            "then not linear, so the coefficients and the whirl are in doubt. Some preload cures that."
        )
