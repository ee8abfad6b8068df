"""An orbit's result: each figure at its worst moment or as the cycle's mean, as fits it."""

import math
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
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
_MEAN = {"power_loss", "torque", "pumping_power", "pressure", "flow"}


def orbit_result(stepper: Stepper, cycles: Cycles, result_at: Callable[[Instant], Result]) -> Result:
    """That of the moment with the thinnest film, with the whole orbit's figures."""
    instants, weights = cycles.instants, cycles.weights
    rows = [result_at(each).figures for each in instants]
    series = {
        key: np.array([row.get(key, np.nan) for row in rows]) for key in {key: None for row in rows for key in row}
    }
    varying = {key: each for key, each in series.items() if _name(key) in _LEAST | _GREATEST | _MEAN}
    del varying["flow"]  # a feed's own changes, but the whole bearing's is already that of the mean film
    extremes = {
        key: int((np.nanargmin if _name(key) in _LEAST else np.nanargmax)(each))
        for key, each in varying.items()
        if _name(key) not in _MEAN
    }
    result = result_at(instants[extremes["min_film"]])
    figures = dict(result.figures) | {
        key: float(each[extremes[key]] if key in extremes else weights @ each) for key, each in varying.items()
    }

    squeezing = float(weights @ [stepper.squeeze_power(each) for each in instants])
    figures = inserted(
        figures, "power_loss", {"power_loss": figures["power_loss"] + squeezing, "squeeze_power": squeezing}
    )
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
    path = (
        {"position.x": x, "position.y": y, "force.x": load[0], "force.y": load[1]} | varying | _flows(stepper, cycles)
    )
    means = tuple(key for key in path if key in figures and key not in extremes and not key.startswith("position."))
    orbit = Orbit(
        angles,
        stepper.drive.length,
        cycles.periodic,
        cycles.touched,
        cycles.count,
        path,
        extremes,
        means,
        lambda at: result_at(instants[at]),
        instants[-1].velocities,
    )
    return replace(result, figures=figures, orbit=orbit)


def _name(key: str) -> str:
    return re.sub(r".*\]\.", "", key)


def _flows(stepper: Stepper, cycles: Cycles) -> dict[str, Array]:
    """From the film's own equation at each instant. A result's flows are those of the mean film."""
    films = [pad.reynolds for pad in stepper.ring.pads]
    sides = [
        sum(film.side_flow(own) for film, own in zip(films, each.pressures, strict=False)) for each in cycles.instants
    ]
    return {"side_flow": np.array(sides)}
