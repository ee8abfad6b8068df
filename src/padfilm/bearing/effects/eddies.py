"""Turbulence raises the viscosity."""

from collections.abc import Callable

from padfilm.arrays import Array
from padfilm.bearing.state import Effect, film_by_film
from padfilm.case.records import Oil
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import eddy_factor, reynolds_number
from padfilm.heat.temperature import Field
from padfilm.solver.fixed_point import Part


def turbulence(oil: Oil, speed: Callable[[Flow], Array | float]) -> Effect:
    """`speed` is the one that the Reynolds number takes."""

    def eddy(flow: Flow, _: Field) -> Array:
        reynolds = reynolds_number(flow.columns, oil.density or 0.0, speed(flow), flow.gap)
        return eddy_factor(flow.columns, oil.density or 0.0, reynolds, flow.gap, flow.profiles.stress)

    return film_by_film(Part("eddy"), eddy)
