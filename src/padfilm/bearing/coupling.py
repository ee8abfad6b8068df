"""The one coupling loop: flow, heat and their effects on each other, iterated until they agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.domain import Domain
from padfilm.bearing.equilibrium import Seat
from padfilm.case.records import Oil
from padfilm.errors import SolveError
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import eddy_factor, reynolds_number
from padfilm.heat.problem import Film, Problem
from padfilm.heat.temperature import Field, HeatSolver
from padfilm.solver.fixed_point import Anderson, Part, pack, unpack

Progress = Callable[[str], None]

TOLERANCE = 1e-6  # on each part, in its own scale
_ITERATIONS = 150
_PATIENCE = 6  # iterations for which a pad may lack an equilibrium while its oil warms up
KELVINS = 30.0  # weighs a temperature like a viscosity: oils thin e-fold in about this


class UnsettledError(SolveError):
    """The iteration ran out without finding a cause."""


@dataclass(frozen=True)
class State:
    """What an iteration starts from."""

    viscosity: Array  # (column, level)
    inlet_temperature: float
    eddy: Array | float = 1.0  # the factor by which turbulence raises the viscosity
    swirl: Array | None = None  # the velocity along the motion, as a share of the runner's, where it flings the oil
    bath_temperature: float | None = None
    deflection: Array | float = 0.0  # of the solids, as it widens the gap at each column
    seat: Seat | None = None  # the last equilibrium, from which the next is sought


@dataclass(frozen=True)
class Flowing:
    """The flow that follows from a state, and the same on the heat mesh."""

    flow: Flow
    film: Film
    seat: Seat | None = None


@dataclass(frozen=True)
class Coupled:
    state: State
    flow: Flow
    field: Field


@dataclass(frozen=True)
class Effect:
    """How flow and heat act back on one part of the state."""

    part: Part
    step: Callable[[Coupled], Array | float]


def thinning(oil: Oil, domain: Domain) -> Effect:
    return Effect(Part("viscosity"), lambda now: oil.viscosity.at(domain.sample(now.field.temperature)))


def stirring(oil: Oil, speed: Callable[[Flow], Array | float]) -> Effect:
    """Turbulence. `speed` is the one that the Reynolds number takes."""

    def eddy(now: Coupled) -> Array:
        flow, density = now.flow, oil.density or 0.0
        reynolds = reynolds_number(flow.columns, density, speed(flow), flow.gap)
        return eddy_factor(flow.columns, density, reynolds, flow.gap, flow.profiles.stress)

    return Effect(Part("eddy"), eddy)


def at_rest(oil: Oil, temperature: Array, inlet_temperature: float) -> State:
    """A first state, from a guess of the film's temperature."""
    return State(oil.viscosity.at(temperature), inlet_temperature, np.ones_like(temperature))


def couple(
    problem: Problem,
    state: State,
    flows: Callable[[State], Flowing],
    effects: Sequence[Effect],
    progress: Progress,
    tolerance: float = TOLERANCE,
) -> Coupled:
    """Iterate from a first guess. Neither `flows` nor an effect may change anything."""
    heat, accelerator, parts = HeatSolver(problem), Anderson(reach=0.8), [each.part for each in effects]
    faults = 0
    for iteration in range(1, _ITERATIONS + 1):
        flowing, before = flows(state), pack(state, parts)
        state, fault = replace(state, seat=flowing.seat), flowing.seat and flowing.seat.fault
        for rough in (True, False):
            now = Coupled(state, flowing.flow, heat.solve(flowing.film, rough))
            found: dict[str, Any] = {each.part.name: each.step(now) for each in effects}
            residual = pack(replace(state, **found), parts) - before
            change = np.abs(residual).max()
            if change > tolerance:
                break
        progress(f"{now.field.assembler.unknowns:,} unknowns, iteration {iteration}, change {change:.0e}")
        faults += fault is not None
        if fault is not None and (faults > _PATIENCE or change <= tolerance):
            raise SolveError(fault)
        if change <= tolerance:
            return now
        state = unpack(accelerator.step(before, residual), state, parts)
    raise UnsettledError(
        f"Flow and temperature still disagree after {_ITERATIONS} iterations. This is a failure of padfilm's "
        "iteration, and does not show that the bearing fails. Try another mesh, or a slightly different load."
    )
