"""An orbit's result: each figure at its worst moment or as the cycle's mean, as fits it."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from padfilm.bearing.orbit.repeating import Cycles
from padfilm.bearing.orbit.stepping import Instant, Stepper
from padfilm.bearing.results.figures import inserted
from padfilm.bearing.results.result import Orbit, Result

# By the last part of a key. Any other figure is the same at all times, or is taken when the film is thinnest.
_LEAST = {"min_film", "film_ratio", "edge_film", "pivot_film"}
_GREATEST = {
    "max_film",
    "peak_pressure",
    "peak_contact_pressure",
    "contact_share",
    "load",
    "mean_pressure",
    "moment",
    "eccentricity",
    "pivot_deflection",
    "reynolds_number",
}
_OF_ONE_PAD = ("max_film", "pivot_film", "pivot_deflection")
_RATES = {"power_loss", "squeeze_power", "torque", "pumping_power", "flow"}
_MEAN = {*_RATES, "pressure"}


def orbit_result(stepper: Stepper, cycles: Cycles, result_at: Callable[[Instant], Result]) -> Result:
    """That of the moment with the thinnest film, with the whole orbit's figures."""
    instants, weights = cycles.instants, cycles.weights
    worst = result_at(min(instants, key=lambda each: each.least_gap)).worst_pad
    rows = [_figures_of(result_at(each), worst) for each in instants]
    series = {
        key: np.array([row.get(key, np.nan) for row in rows]) for key in {key: None for row in rows for key in row}
    }
    series["squeeze_power"] = np.array([stepper.squeeze_power(each) for each in instants])
    series["power_loss"] += series["squeeze_power"]
    varying = {key: each for key, each in series.items() if _name(key) in _LEAST | _GREATEST | _MEAN}
    del varying["flow"]  # a feed's own changes, but the whole bearing's is already that of the mean film
    extremes = {
        key: int((np.nanargmin if _name(key) in _LEAST else np.nanargmax)(each))
        for key, each in varying.items()
        if _name(key) not in _MEAN
    }
    result = result_at(instants[extremes["min_film"]])
    figures = inserted(result.figures, "power_loss", {"squeeze_power": 0.0}) | {
        key: float(each[extremes[key]] if key in extremes else weights @ each) for key, each in varying.items()
    }
    if "friction_coefficient" in figures:
        arm = stepper.ring.pad.shape.outline.arm
        figures["friction_coefficient"] = figures["torque"] / (arm * float(weights @ series["load"]))
    x, y = series["position.x"], series["position.y"]
    motion = {"peak_to_peak.x": float(np.ptp(x)), "peak_to_peak.y": float(np.ptp(y)), "drift": cycles.drift}
    if not cycles.periodic:
        frequency = cycles.whirl_ratio * stepper.drive.speed / math.tau
        motion |= {"whirl.size": cycles.whirl_size, "whirl.frequency": frequency, "whirl.ratio": cycles.whirl_ratio}
    figures = inserted(figures, "position.y", motion)

    angles = np.array([each.angle for each in instants])
    load = stepper.drive.force(angles)
    path = {"position.x": x, "position.y": y, "force.x": load[0], "force.y": load[1]} | varying
    orbit = Orbit(
        angles,
        stepper.drive.length,
        cycles.periodic,
        cycles.touched,
        cycles.count,
        path,
        extremes,
        tuple(key for key in path if _name(key) in _RATES),
        lambda at: result_at(instants[at]),
        instants[-1].velocities,
    )
    return replace(result, figures=figures, orbit=orbit)


def _figures_of(moment: Result, worst: int | None) -> Mapping[str, float]:
    """A moment gives some figures for the pad whose film is thinnest then. An orbit keeps to its `worst` one."""
    if worst is None:
        return moment.figures
    own = {"max_film": moment.widest[worst]} if moment.widest else moment.films[worst].figures
    return {**moment.figures, **{key: own[key] for key in _OF_ONE_PAD if key in own}}


def _name(key: str) -> str:
    return re.sub(r".*\]\.", "", key)
