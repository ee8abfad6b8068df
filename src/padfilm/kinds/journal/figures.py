"""What a journal adds to its pads' figures: where the shaft stands, what it feels, and how its ends fare."""

import math

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.face import gap_range
from padfilm.bearing.results.contact_figures import as_share, with_torque
from padfilm.bearing.results.figures import inserted
from padfilm.bearing.results.result import Result
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.duty import Duty
from padfilm.mesh.cells import node_areas, summit

_IDLING = 10.0  # Pa: less is what the feeble spring on an idle pad makes
_ROUND_OFF = 1e-6  # of the forces that cancel, or of the clearance: what the iteration leaves of a zero


def tractions(bore: Bore, result: Result, oil: bool = True) -> Array:
    """−p n on the shaft, with the asperities' friction, from the faces as they lie in space: (film, axis, node)."""
    assert result.pad is not None
    plan, flows = result.pad.domain.plan, [each.flow for each in result.films if each.flow]
    outward = np.array([frame.points(plan.flat)[:2] / bore.arm for frame in bore.frames])
    forward = bore.sense * outward[:, ::-1] * [[-1], [1]]
    contact, pressure = np.array([[each.contact, each.pressure] for each in flows]).swapaxes(0, 1)[:, :, None]
    return np.asarray(-(oil * pressure + contact) * outward - result.pad.bearing.sliding_friction * contact * forward)


def film_loads(bore: Bore, result: Result, oil: bool = True) -> tuple[Array, Array]:
    """Each film's force on the shaft, and its moment about the middle. Without `oil`, those of its asperities."""
    assert result.domain is not None
    plan = result.domain.plan
    areas, arms = node_areas(plan.flat, [plan.block]), plan.flat[1] - bore.width / 2
    forces, levers = np.einsum("pan,kn->kpa", tractions(bore, result, oil), [areas, areas * arms])
    return forces, levers[:, ::-1] * [-1, 1]


def journal_figures(bore: Bore, clearance: float, duty: Duty, result: Result) -> dict[str, float]:
    assert result.state is not None and result.state.seating is not None and result.pad is not None
    (forces, moments), bearing = film_loads(bore, result), result.pad.bearing
    load, moment = (float(np.linalg.norm(each.sum(axis=0))) for each in (forces, moments))
    pressing = result.figures["load"]  # ∫p, whatever its direction
    figures = {key: value for key, value in result.figures.items() if key != "centre_of_pressure"}
    if not duty.load:
        load, figures["peak_pressure"] = 0.0, figures["peak_pressure"] * (figures["peak_pressure"] > _IDLING)
    figures |= {f"pads[{index}].load": float(np.linalg.norm(each)) for index, each in enumerate(forces)}
    figures |= {"load": load, "mean_pressure": load / (2 * bore.arm * bore.width)}
    figures = inserted(figures, "load", {"moment": moment * (moment > _ROUND_OFF * pressing * bore.width)})
    figures = with_torque(figures, result)
    if bearing.roughness is not None and duty.load:  # of the load, and not of all that presses on the bore
        touching = -film_loads(bore, result, oil=False)[0].sum(axis=0) @ duty.force / duty.load**2
        figures |= {"contact_share": as_share(touching), "friction_coefficient": figures["torque"] / (bore.arm * load)}
    elif bearing.roughness is not None:
        del figures["friction_coefficient"]

    x, y = result.state.seating.seats[0].runner
    x, y = (x, y) if duty.load or math.hypot(x, y) > _ROUND_OFF * clearance else (0.0, 0.0)
    place = {"eccentricity": math.hypot(x, y) / clearance}
    if duty.load:
        place["attitude_angle"] = bore.sense * math.remainder(math.atan2(y, x) - duty.direction, math.tau)
    place |= {"position.x": x, "position.y": y}
    if bearing.bends and not bearing.averaged:
        place["hot_clearance"] = clearance + _growth(bore, result)
    if bearing.lining:
        plan = result.pad.domain.plan
        place["lining_deflection"] = max(summit([plan.block], each.bent.pressed) for each in result.films if each.bent)
    return inserted(figures, "max_film", (_at_the_edge(result) if duty.slope else {}) | place)


def _growth(bore: Bore, result: Result) -> float:
    """In the mid-plane: at the pivots, or as a mean around a sleeve, without the dent of the pressure."""
    assert result.state is not None and result.pad is not None and result.bent is not None
    plan, deflection = result.pad.domain.plan, result.state.deflection.mean(axis=0)
    if plan.periodic:
        areas = result.pad.reynolds.areas.reshape(plan.shape)
        around = np.average((deflection - result.bent.pressed).reshape(plan.shape), axis=0, weights=areas)
        deflection = np.tile(around, plan.shape[0])
    return plan.at(deflection, (bore.least, 0.5))


def _at_the_edge(result: Result) -> dict[str, float]:
    """At that end of the bearing where the film is thinnest."""
    films = [[_end_film(each, end) for each in result.films] for end in (0, -1)]
    end = -int(min(films[1]) < min(films[0]))
    figures = {"edge_film": min(films[end])}
    if result.thermal:
        assert result.domain is not None
        faces = (each.field.temperature[each.faces[0].nodes].reshape(result.domain.plan.shape) for each in result.films)
        figures["edge_temperature"] = max(float(face[:, end].max()) for face in faces)
    return figures


def _end_film(result: Result, end: int) -> float:
    assert result.pad is not None and result.flow is not None
    pad, plan = result.pad, result.pad.domain.plan
    # The end's own line of gaps, spread over the width, has the end's least one.
    line = (result.flow.nominal_gap - pad.face.depth).reshape(plan.shape)[:, end]
    lands = np.broadcast_to(pad.face.lands[:, [end]], pad.face.lands.shape)
    return gap_range(plan, pad.shape, np.repeat(line, plan.shape[1]), lands)[0]
