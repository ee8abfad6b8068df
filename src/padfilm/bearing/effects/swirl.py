"""Centrifugal force, which grows with the square of the oil's speed along the runner's path."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from padfilm.bearing.equilibrium.continuation import Easing
from padfilm.bearing.equilibrium.seating import Seating
from padfilm.bearing.pad import Pad
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import Coupled, Effect, State, film_by_film
from padfilm.errors import SolveError
from padfilm.solver.fixed_point import Part

_SLIGHT = 0.008  # of the film, at frozen viscosity; the heat that follows multiplies that a few times at most


def swirl(pad: Pad) -> Effect:
    return film_by_film(Part("swirl", 1.0), lambda flow, _: pad.swirl(flow.profiles.velocity))


def centrifugal_change(ring: Ring, now: Coupled, solve: Callable[[Effect, State], Coupled]) -> float:
    """The share by which the force would change the least film of a solution without it.

    `solve` couples with one more effect. A given film's load is taken to go as 1/h².
    """

    def measure(seating: Seating | None) -> float:
        films = seating.pressures if seating and not seating.fault else []
        load = sum(ring.pad.reynolds.areas @ each.total for each in films)
        return float(
            min((ring.pad.reynolds.faces.room(each.gap).min() for each in films), default=np.inf) * np.sqrt(load or 1.0)
        )

    pad, bearing = ring.pad, ring.pad.bearing
    left_out = bearing.speed and not bearing.centrifugal and pad.shape.outline.curvature(pad.domain.plan).any()
    if not (left_out and any(flow.pressure.any() for flow in now.flows)):
        return 0.0
    effect, without = swirl(ring.pad), measure(now.state.seating)
    state = replace(now.state, swirl=np.asarray(effect.step(now)))
    if abs(measure(ring.seating(Easing(), state)) / without - 1) < _SLIGHT:
        return 0.0
    try:
        return abs(measure(solve(effect, state).state.seating) / without - 1)
    except SolveError:
        return np.inf
