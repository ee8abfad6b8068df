"""Turbulence raises the viscosity."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.state import Coupled, Effect
from padfilm.case.records import Oil
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import eddy_factor, reynolds_number
from padfilm.solver.fixed_point import Part


def turbulence(oil: Oil, speeds: Sequence[Callable[[Flow], Array | float]], thinning: Effect | None = None) -> Effect:
    """`speeds` give, for each film, the one that the Reynolds number takes.

    Given the `thinning`, the eddies are those of the next viscosity. Else they lag behind it, and settle more slowly.
    """

    def eddy(flow: Flow, speed: Callable[[Flow], Array | float]) -> Array:
        reynolds = reynolds_number(flow.columns, oil.density or 0.0, speed(flow), flow.gap)
        return eddy_factor(flow.columns, oil.density or 0.0, reynolds, flow.gap, flow.profiles.stress)

    def step(now: Coupled) -> Array:
        found = np.array(list(map(eddy, now.flows, speeds)))
        if thinning is None or not now.fields or found.max() == 1:
            return found
        return np.array(list(map(eddy, map(_foreseen, now.flows, np.asarray(thinning.step(now)), found), speeds)))

    return Effect(Part("eddy"), step)


def _foreseen(flow: Flow, viscosity: Array, eddy: Array) -> Flow:
    """In other oil, with as much of it driven by the pressure."""
    columns, sliding = flow.columns.refilled(viscosity, eddy), flow.profiles.velocity[..., 0]
    gradient = flow.profiles.gradient * flow.columns.mobility / columns.mobility
    return replace(flow, columns=columns, profiles=columns.profiles(flow.gap, sliding, gradient, flow.fill))
