"""Turbulence raises the viscosity."""

from collections.abc import Callable, Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.state import Effect
from padfilm.case.records import Oil
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import eddy_factor, reynolds_number
from padfilm.solver.fixed_point import Part


def turbulence(oil: Oil, speeds: Sequence[Callable[[Flow], Array | float]]) -> Effect:
    """`speeds` give, for each film, the one that the Reynolds number takes."""

    def eddy(flow: Flow, speed: Callable[[Flow], Array | float]) -> Array:
        reynolds = reynolds_number(flow.columns, oil.density or 0.0, speed(flow), flow.gap)
        return eddy_factor(flow.columns, oil.density or 0.0, reynolds, flow.gap, flow.profiles.stress)

    return Effect(Part("eddy"), lambda now: np.array(list(map(eddy, now.flows, speeds))))
