"""Known answers for a shaft under a changing load."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from scipy.integrate import trapezoid

from padfilm.arrays import Array
from padfilm.bearing.faults import GivesOut
from padfilm.bearing.results.result import Orbit, Result
from padfilm.kinds.registry import load_orbit, run
from padfilm.studies.proof.checks import Against, Check, solved

_ONE_MESH = {"model.error_estimate": False}
_QUICK = _ONE_MESH | {"mesh.along": 36, "mesh.width": 4}
# Of journal-textbook and journal-two-groove, which differ only in their grooves.
_SPEED, _CLEARANCE = 100 * math.pi, 100e-6
_IMPULSE = 0.1 * 0.1 * 0.02 / (_CLEARANCE / 0.05) ** 2  # LDμ/ψ²
_SQUEEZE = {0.0: 2.408, 0.5: 9.732, 0.8: 50.35, 0.9: 160.3}  # eccentricity: Sommerfeld number
_TURNING = 3.566  # that of a shaft that only turns, at an eccentricity of 0.8
_CRITICAL_MASS = 4730.0


def orbiting(source: str, changes: Mapping[str, Any]) -> tuple[Mapping[str, float], Orbit]:
    result = run(load_orbit(source, changes)).result
    assert result.orbit is not None
    return result.figures, result.orbit


def _only(angles: Array, force: Array) -> dict[str, Any]:
    """A shaft without mass, under a force x + iy."""
    rows = [[f"{angle} rad", f"{each.real} N", f"{each.imag} N"] for angle, each in zip(angles, force, strict=True)]
    return {"operation.load": None, "dynamics.mass": "0 kg", "orbit.load": rows}


def squeeze() -> Iterator[Check]:
    """A load swings the shaft across the bore and back within a degree of its turning, so that the wedge is lost."""
    length, phase = math.radians(1), np.linspace(0, math.tau, 145)
    peak = 26 * _IMPULSE * math.pi * _SPEED / length  # for an eccentricity of about 0.93
    _, orbit = orbiting("journal-textbook", _ONE_MESH | _only(length * phase / math.tau, peak * np.sin(phase) + 0j))
    closing = orbit.path["force.x"] > 0.05 * peak
    place, force, power = (orbit.path[key][closing] for key in ("position.x", "force.x", "squeeze_power"))
    eccentricity, rate = place / _CLEARANCE, power / (force * _CLEARANCE)
    numbers = np.log(force / (_IMPULSE * rate))
    check = Against("squeeze of a full sleeve", "Butenschön")
    for at, expected in _SQUEEZE.items():
        yield check.percent(f"So at ε = {at:g}", np.exp(np.interp(at, eccentricity, numbers)), expected, 3)


def turning_load() -> Iterator[Check]:
    """The wedge goes with the shaft's speed less twice the load's: it is the same at 0 and at 1, and none at ½."""
    phase, check = np.linspace(0, math.tau, 145), Against("load that turns, on a full sleeve", "Butenschön")
    force = _TURNING * _IMPULSE * _SPEED * np.exp(1j * phase)
    figures, _ = orbiting("journal-textbook", _QUICK | _only(phase, force))
    yield check.percent("eccentricity, at the shaft's speed", figures["eccentricity"], 0.8, 1)
    try:
        least = orbiting("journal-textbook", _QUICK | _only(2 * phase, force))[0]["min_film"]
    except GivesOut:
        least = 0.0
    yield Against(check.problem, "closed form").within("film left at half of it, µm", 1e6 * least, 0, 0)


def linear_orbit(steady: Mapping[str, float], mass: float, unbalance: float) -> Array:
    """The size in x and y, from peak to peak, that the synchronous coefficients give."""
    omega = steady["synchronous.speed"]
    k, c = (np.array([[steady[f"synchronous.{kind}{i}{j}"] for j in "xy"] for i in "xy"]) for kind in "kc")
    dynamic = k + 1j * abs(omega) * c - mass * omega**2 * np.eye(2)
    return np.asarray(2 * np.abs(np.linalg.solve(dynamic, unbalance * omega**2 * np.array([1, -1j * np.sign(omega)]))))


def small_orbit() -> Iterator[Check]:
    mass, unbalance = 1000.0, 2e-3
    steady = solved("journal-two-groove", _ONE_MESH)
    changes = {"dynamics.mass": f"{mass} kg", "orbit.unbalance": f"{unbalance} kg*m"}
    figures, _ = orbiting("journal-two-groove", _ONE_MESH | changes)
    check = Against("small orbit", "linear coefficients")
    for axis, size in zip("xy", linear_orbit(steady, mass, unbalance), strict=True):
        yield check.percent(f"peak to peak in {axis}, µm", 1e6 * figures[f"peak_to_peak.{axis}"], 1e6 * size, 2)


def threshold() -> Iterator[Check]:
    """A slight unbalance, whose own orbit is under a micrometre."""
    check = Against("journal-two-groove, stirred", "finite volumes")
    for share in (0.8, 1.25):
        changes = {"dynamics.mass": f"{share * _CRITICAL_MASS} kg", "orbit.unbalance": "1 kg*mm"}
        figures, orbit = orbiting("journal-two-groove", _QUICK | changes)
        grew = not orbit.periodic and figures["whirl.size"] > 0.1 * _CLEARANCE
        decayed = orbit.periodic and figures["peak_to_peak.x"] < 0.01 * _CLEARANCE
        name = f"{'grows' if share > 1 else 'decays'} at {share:g} of the critical mass (1: yes)"
        yield check.within(name, grew if share > 1 else decayed, 1, 0)


def reference_orbits() -> Iterator[Check]:
    known = {"journal-unbalanced": (32.4, 4.79, 85.4, 53.5, 1.80), "journal-engine": (2.08, 63, 45.0, 50.9, 0.3095)}
    for name, (film, peak, wide, high, flow) in known.items():
        (figures, orbit), check = orbiting(name, _ONE_MESH), Against(name, "independent solve")
        yield check.percent("least film, µm", 1e6 * figures["min_film"], film, 5)
        yield check.percent("peak pressure, MPa", figures["peak_pressure"] / 1e6, peak, 5)
        yield check.percent("peak to peak in x, µm", 1e6 * figures["peak_to_peak.x"], wide, 2.5)
        yield check.percent("peak to peak in y, µm", 1e6 * figures["peak_to_peak.y"], high, 2.5)
        yield check.percent("side flow, L/min", 6e4 * figures["side_flow"], flow, 2.5)
    thinnest = math.degrees(orbit.angles[orbit.extremes["min_film"]])
    yield check.within("angle of the least film, °", thinnest, 475, 5)
    # Both from each step's own equations: the mean film's flows balance by construction.
    losses = [_side_flow(orbit.at(each)) for each in range(len(orbit.angles))]
    fed, lost = (trapezoid(each, orbit.angles) for each in (orbit.path["recesses[0].flow"], losses))
    yield Against(name, "conservation").percent("oil lost in a cycle over oil fed", lost / fed, 1, 0.5)


def _side_flow(moment: Result) -> float:
    """What the pressure drives out at both ends of a whole sleeve."""
    assert moment.pad is not None and moment.state is not None and moment.state.seating is not None
    film, (pressure,) = moment.pad.reynolds, moment.state.seating.pressures
    form = film.wet * (film.conducting(pressure.gap, pressure.columns) * film.laplacian)
    outflows = film.cells.scatter(form.times(pressure.values), film.size).reshape(film.plan.shape)
    return -float(outflows[:, [0, -1]].sum())


GROUPS = (squeeze, turning_load, small_orbit, threshold, reference_orbits)
