"""Viscosity, flow and temperature, iterated until they agree."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import SolveError
from padfilm.flow.film import Flow
from padfilm.heat.balance import streams
from padfilm.heat.problem import INLET, OUTLET, Film, Problem
from padfilm.solver.fixed_point import Anderson
from padfilm.solver.temperature import Field, HeatSolver

Progress = Callable[[str], None]

_TOLERANCE = 1e-6  # on the logarithm of the viscosity
_ITERATIONS = 150
_PATIENCE = 6  # iterations for which a pad may lack an equilibrium while its oil warms up
_KELVINS = 30.0  # weighs the inlet temperature like a viscosity: oils thin e-fold in about this


class UnsettledError(SolveError):
    """The iteration ran out without finding a cause."""


class Lubrication(Protocol):
    """What the iteration needs of a bearing."""

    fault: str | None  # why the last flow is not an equilibrium

    def flow(self, viscosity: Array) -> Flow:
        """The flow at a viscosity (column, level)."""

    def film(self, flow: Flow, inlet_temperature: float) -> Film:
        """That flow on the mesh."""


@dataclass(frozen=True)
class Coupled:
    flow: Flow
    field: Field
    inlet_temperature: float


def couple(
    problem: Problem,
    bearing: Lubrication,
    sample: Callable[[Array], Array],
    viscosity: Callable[[Array], Array],
    guess: Array,
    progress: Progress,
    inlet_guess: float | None = None,
    carry_over: float = 0.0,
) -> Coupled:
    """Iterate from a guess of the film's temperature. Fresh oil is at the problem's datum.

    `sample` takes a nodal temperature to the film's columns, (column, level).
    """
    heat, accelerator = HeatSolver(problem), Anderson(reach=0.8)
    inlet_rise = 0.0 if inlet_guess is None else inlet_guess - problem.datum
    state = np.append(np.log(viscosity(guess)), inlet_rise / _KELVINS)
    faults = 0
    for iteration in range(1, _ITERATIONS + 1):
        inlet = problem.datum + _KELVINS * float(state[-1])
        flow = bearing.flow(np.exp(state[:-1]).reshape(guess.shape))
        film = bearing.film(flow, inlet)
        for rough in (True, False):
            field = heat.solve(film, rough)
            mixed = _mixed_rise(field, film, carry_over)
            residual = np.append(np.log(viscosity(sample(field.temperature))), mixed / _KELVINS) - state
            change = np.abs(residual).max()
            if change > _TOLERANCE:
                break
        progress(f"{field.assembler.unknowns:,} unknowns, iteration {iteration}, change {change:.0e}")
        faults += bearing.fault is not None
        if bearing.fault is not None and (faults > _PATIENCE or change <= _TOLERANCE):
            raise SolveError(bearing.fault)
        if change <= _TOLERANCE:
            return Coupled(flow, field, inlet)
        state = accelerator.step(state, residual)
    raise UnsettledError(
        f"Viscosity and temperature still disagree after {_ITERATIONS} iterations. The film may have no steady "
        "state: check the cooling, operation.carry_over and the load, or try a finer mesh."
    )


def _mixed_rise(field: Field, film: Film, carry_over: float) -> float:
    """The inlet's rise when a share of the trailing edge's oil comes in again and fresh oil makes up the rest."""
    if carry_over == 0:
        return 0.0
    entering, leaving = streams(field.assembler, film, field.rise)
    hot = leaving[OUTLET]
    return carry_over * hot.enthalpy / max(entering[INLET].capacity, carry_over * hot.capacity)
