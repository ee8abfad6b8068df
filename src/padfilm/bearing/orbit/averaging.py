"""A cycle's mean flow and dissipation, as the heat takes them."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.seating import Seat, Seating
from padfilm.bearing.orbit.repeating import Cycles
from padfilm.bearing.ring import Ring
from padfilm.flow.columns import Profiles
from padfilm.flow.equations import Solution
from padfilm.flow.film import Flow, Touch, flow_under
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.flow.squeeze import Squeeze


def means(ring: Ring, cycles: Cycles, refilled: bool) -> tuple[Seating, list[Flow]]:
    weights, count = cycles.weights, len(ring.runner.load)
    positions = np.einsum("i,ifm->fm", weights, np.array([each.positions for each in cycles.instants]))
    seats, flows = [], []
    for index, position in enumerate(positions):
        reynolds, pressures = ring.pads[index].reynolds, [each.pressures[index] for each in cycles.instants]
        pressure = _mean_pressure(reynolds, pressures, weights, refilled)
        seats.append(Seat(position[:count], position[count:], pressure))
        flows.append(_mean_flow(reynolds, pressures, weights, pressure, refilled))
    return Seating(tuple(seats)), flows


def _mean(weights: Array, records: Iterable[dict[str, Array]]) -> dict[str, Array]:
    total: dict[str, Array] = {}
    for weight, record in zip(weights, records, strict=True):
        total = {name: total.get(name, 0.0) + weight * each for name, each in record.items()}
    return total


def _mean_pressure(reynolds: Reynolds, pressures: list[Pressure], weights: Array, refilled: bool) -> Pressure:
    """It answers a change of the gap as a steady film in the mean gap would. That only steers the solids' steps."""
    names, last = ("gap", "values", "contact", "contact_slope"), pressures[-1]
    own = _mean(weights, ({name: getattr(each, name) for name in names} for each in pressures))
    squeeze = Squeeze.refilled(reynolds.network, 0.0, own["gap"]) if refilled else None
    steady = reynolds.solve(own["gap"], last.columns, last, last.offered, squeeze)
    return replace(
        steady,
        values=own["values"],
        contact=own["contact"],
        contact_slope=own["contact_slope"],
        solution=Solution(**_mean(weights, (vars(each.solution) for each in pressures))),
        starved=np.any([each.starved for each in pressures], axis=0),
    )


def _summands(reynolds: Reynolds, pressure: Pressure) -> dict[str, Array]:
    flow = flow_under(reynolds, pressure)
    return {
        **vars(flow.profiles),
        "heating": flow.gap[:, None] * flow.profiles.heating,
        "gap": flow.gap,
        "oil": flow.gap * flow.fill,
        "conductance": flow.columns.mobility * reynolds.faces.conducting(pressure.gap),
        "eddy": flow.columns.eddy * np.ones_like(flow.columns.viscosity),
    }


def _mean_flow(reynolds: Reynolds, pressures: list[Pressure], weights: Array, mean: Pressure, refilled: bool) -> Flow:
    own = _mean(weights, (_summands(reynolds, each) for each in pressures))
    gap, conductance, eddy = own.pop("gap"), own.pop("conductance"), own.pop("eddy")
    fill, columns = own.pop("oil") / gap, mean.columns.refilled(mean.columns.viscosity, eddy)
    feed = reynolds.feed(mean)
    if refilled:
        feed = np.vstack([feed, _refill(reynolds, mean)])

    # Over a cycle no oil is stored. What the nodes' flows miss of that is made up as a pressure would drive it.
    passing, eta = own["stream"][..., -1], columns.levels.eta
    flows = mean.solution.recess_flows
    gradient = reynolds.conserving.gradient(0 * gap, passing / fill, conductance, fill, feed.sum(axis=0), flows)
    own["stream"] = own["stream"] - (fill * conductance * gradient)[..., None] * eta**2 * (3 - 2 * eta)
    profiles = Profiles(**own | {"heating": own["heating"] / gap[:, None]})

    touch = None
    if (roughness := reynolds.roughness) is not None:
        touch = Touch(mean.gap, mean.contact, roughness.friction * mean.contact * reynolds.sliding_speed)
    return Flow(columns, gap, mean.values, fill, profiles, feed if feed.any() else None, touch)


def _refill(reynolds: Reynolds, mean: Pressure) -> Array:
    """The oil that fills the voids, per area. Across each cell it is linear: no flow there has a sharper divergence."""
    network, plan, widths = reynolds.network, reynolds.plan, reynolds.line_widths
    own = (mean.solution.deficit / network.gather(reynolds.areas))[network.place].reshape(plan.shape)
    corners = plan.axes[1][:: plan.order]
    hats = np.array([np.interp(plan.axes[1], corners, each) for each in np.eye(len(corners))])
    return np.asarray(((own * widths) @ hats.T / (hats @ widths) @ hats).ravel())
