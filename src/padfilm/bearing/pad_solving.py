"""Solves a pad on one mesh: its first state, the effects that act on it, and the coupling loop."""

import numpy as np

from padfilm.bearing.coupling import Progress, State, couple, thinning
from padfilm.bearing.equilibrium import THINNEST_FILM, TOO_THIN, Seat
from padfilm.bearing.pad import FIRST_RISE, Pad
from padfilm.bearing.pad_figures import pad_result
from padfilm.bearing.result import Result
from padfilm.bearing.supply import carrying_over
from padfilm.case.records import Resolution
from padfilm.errors import SolveError
from padfilm.mesh.spacing import resample


def solve_pad(pad: Pad, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
    bearing, domain, supply = pad.bearing, pad.domain, pad.bearing.supply_temperature
    effects = [thinning(bearing.oil, domain)]
    if bearing.carry_over:
        effects.append(carrying_over(bearing.carry_over, supply))
    problem = domain.problem(supply, supply if resolution.pinned_inlet else None)
    now = couple(problem, _first_state(pad, start), pad.flows, effects, progress)
    if len(pad.start.position) and now.flow.gap.min() < THINNEST_FILM:
        raise SolveError(TOO_THIN)
    return pad_result(pad, now)


def _first_state(pad: Pad, start: Result | None) -> State:
    viscosity, supply = pad.bearing.oil.viscosity.at, pad.bearing.supply_temperature
    axes = (*pad.domain.plan.axes, pad.domain.levels.eta)
    if start is None or start.domain is None or start.state is None or start.state.seat is None:
        guess = supply + FIRST_RISE * np.meshgrid(*axes, indexing="ij")[0]
        return State(viscosity(guess.reshape(-1, len(axes[-1]))), supply)
    old, position = start.domain, start.state.seat.position
    columns = old.sample(start.field.temperature).reshape(*old.plan.shape, -1)
    guess = resample(columns, (*old.plan.axes, old.levels.eta), old.plan.order, axes)
    seat = Seat(position) if pad.support.gap(position).min() > 0 else None
    return State(viscosity(guess.reshape(-1, len(axes[-1]))), start.state.inlet_temperature, seat)
