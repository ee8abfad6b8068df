"""The one coupling loop: flow, heat and their effects on each other, iterated until they agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.domain import Domain
from padfilm.bearing.equilibrium import THINNEST_FILM, Seating
from padfilm.bearing.sharing import LOST
from padfilm.case.records import Oil
from padfilm.errors import SolveError
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import eddy_factor, reynolds_number
from padfilm.heat.problem import Film
from padfilm.heat.temperature import Field, HeatSolver
from padfilm.solver.fixed_point import Anderson, Part, pack, unpack

Progress = Callable[[str], None]

TOLERANCE = 1e-6  # on each part, in its own scale
_ITERATIONS = 150
_PATIENCE = 6  # iterations for which a pad may lack an equilibrium while its oil warms up
KELVINS = 30.0  # weighs a temperature like a viscosity: oils thin e-fold in about this
_UNSETTLED = (
    "This is a failure of padfilm's iteration, and does not show that the bearing fails. "
    "Try another mesh, or a slightly different load."
)
_THIN = "The film had thinned to below 5 µm by then, so the load may be more than it carries. Try a lower one."


class UnsettledError(SolveError):
    """The iteration ran out without finding a cause."""


@dataclass(frozen=True)
class State:
    """What an iteration starts from. Each array has a row for each film on the runner."""

    viscosity: Array  # (film, column, level)
    inlet_temperature: Array
    eddy: Array  # the factor by which turbulence raises the viscosity
    deflection: Array  # of the solids, as it widens the gap at each column
    swirl: Array | None = None  # the velocity along the motion, as a share of the runner's, where it flings the oil
    bath_temperature: float | None = None
    seating: Seating | None = None  # the last equilibrium, from which the next is sought


@dataclass(frozen=True)
class Flowing:
    """The flows that follow from a state, and the same on the heat mesh."""

    flows: Sequence[Flow]
    films: Sequence[Film]
    seating: Seating | None = None


@dataclass(frozen=True)
class Coupled:
    state: State
    flows: Sequence[Flow]
    fields: Sequence[Field]


@dataclass(frozen=True)
class Effect:
    """How flow and heat act back on one part of the state."""

    part: Part
    step: Callable[[Coupled], Array | float]


def film_by_film(part: Part, step: Callable[[Flow, Field], Array]) -> Effect:
    return Effect(part, lambda now: np.array(list(map(step, now.flows, now.fields))))


def thinning(oil: Oil, domain: Domain) -> Effect:
    return film_by_film(Part("viscosity"), lambda _, field: oil.viscosity.at(domain.sample(field.temperature)))


def stirring(oil: Oil, speed: Callable[[Flow], Array | float]) -> Effect:
    """Turbulence. `speed` is the one that the Reynolds number takes."""

    def eddy(flow: Flow, _: Field) -> Array:
        reynolds = reynolds_number(flow.columns, oil.density or 0.0, speed(flow), flow.gap)
        return eddy_factor(flow.columns, oil.density or 0.0, reynolds, flow.gap, flow.profiles.stress)

    return film_by_film(Part("eddy"), eddy)


def at_rest(oil: Oil, domain: Domain, inlet_temperature: float, rise: float = 0.0, films: int = 1) -> State:
    """A first state, in which each film warms evenly by `rise`."""
    temperature = np.tile(inlet_temperature + rise * domain.plan.shares[0][:, None], (films, 1, len(domain.levels.eta)))
    inlets = np.full(films, inlet_temperature)
    return State(oil.viscosity.at(temperature), inlets, np.ones_like(temperature), np.zeros(temperature.shape[:2]))


def couple(
    heat: HeatSolver,
    state: State,
    flows: Callable[[State], Flowing],
    effects: Sequence[Effect],
    progress: Progress,
    tolerance: float = TOLERANCE,
) -> Coupled:
    """Iterate from a first guess. Neither `flows` nor an effect may change anything."""
    accelerator, parts, faults = Anderson(reach=0.8, memory=30), [each.part for each in effects], 0
    for iteration in range(1, _ITERATIONS + 1):
        flowing, before = flows(state), pack(state, parts)
        state, fault = replace(state, seating=flowing.seating), flowing.seating.fault if flowing.seating else None
        for rough in (True, False):
            now = Coupled(state, flowing.flows, heat.solve_all(flowing.films, rough))
            found: dict[str, Any] = {each.part.name: each.step(now) for each in effects}
            residual = pack(replace(state, **found), parts) - before
            change = np.abs(residual).max()
            if change > tolerance:
                break
        progress(f"{heat.unknowns:,} unknowns, iteration {iteration}, change {change:.0e}")
        faults += fault is not None
        if fault is not None and (faults > _PATIENCE or change <= tolerance):
            raise (UnsettledError if fault.startswith(LOST) else SolveError)(fault)
        if change <= tolerance:
            return now
        state = unpack(accelerator.step(before, residual), state, parts)
    thin = min(flow.gap.min() for flow in flowing.flows) < 5 * THINNEST_FILM
    raise UnsettledError(
        f"Flow and temperature still disagree after {_ITERATIONS} iterations. {_THIN if thin else _UNSETTLED}"
    )
