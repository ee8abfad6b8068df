"""Solves a pad on one mesh: its first state, the effects that act on it, and the coupling loop."""

from dataclasses import replace
from functools import partial

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.bending import Bending, without
from padfilm.bearing.continuation import Easing, with_continuation
from padfilm.bearing.coupling import Coupled, Effect, Progress, State, couple, thinning
from padfilm.bearing.equilibrium import FORWARD_PIVOT, THINNEST_FILM, TOO_THIN, Seat
from padfilm.bearing.mounting import at_pivot
from padfilm.bearing.pad import FIRST_RISE, Pad
from padfilm.bearing.pad_figures import pad_result
from padfilm.bearing.result import Result
from padfilm.bearing.supply import carrying_over
from padfilm.case.records import Resolution
from padfilm.case.supports import support_key
from padfilm.errors import SolveError
from padfilm.mesh.spacing import resample
from padfilm.solver.fixed_point import Part

_FIRST_CROWN = 0.4  # of the likely least film


def solve_pad(pad: Pad, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
    bearing, domain, supply = pad.bearing, pad.domain, pad.bearing.supply_temperature
    effects = [thinning(bearing.oil, domain)]
    if bearing.carry_over:
        effects.append(carrying_over(bearing.carry_over, supply))
    bending = Bending(pad, bearing.deformation) if bearing.deformation and bearing.bends else None
    if bending is not None:
        effects.append(_deflecting(pad, bending))
    problem = domain.problem(supply, supply if resolution.pinned_inlet else None)
    plan, support, film = domain.plan, pad.support, float(pad.support.gap(pad.start.position).min())

    def attempt(easing: Easing, state: State) -> Coupled:
        shape = support.shape + _levelled(pad, easing.crown * pad.shape.outline.crown(plan))
        eased = replace(support, shape=shape, load=support.load and easing.load * support.load)
        now = couple(problem, state, partial(pad.flows, eased), effects, progress)
        if len(pad.start.position) and now.flow.gap.min() < THINNEST_FILM:
            raise SolveError(TOO_THIN)
        return now

    if bending is not None:
        now = with_continuation(attempt, _first_state(pad, start), film, support.load is not None)
    else:
        try:
            now = attempt(Easing(), _first_state(pad, start))
        except SolveError as error:
            if FORWARD_PIVOT not in str(error) or not bearing.pad.layers:
                raise
            raise SolveError(
                f"{error} A real pad crowns itself: to let it bend, give {support_key(bearing.pivot)}."
            ) from None
    return pad_result(pad, now, bending.bent(now.field.temperature, now.flow.pressure) if bending else None)


def _deflecting(pad: Pad, bending: Bending) -> Effect:
    def deflection(now: Coupled) -> Array:
        return _levelled(pad, bending.deflection(now.field.temperature, now.flow.pressure))

    return Effect(Part("deflection", float(pad.domain.gap.mean())), deflection)


def _levelled(pad: Pad, deflection: Array) -> Array:
    """Without the height, which the load or the given film sets, and without the tilts that a pivot sets."""
    pivot, shapes = pad.bearing.pivot, np.ones((1, len(deflection)))
    if pivot is None:
        return without(shapes, pad.reynolds.areas, deflection)
    deflection = without(np.vstack([shapes, pad.support.tilts]), pad.reynolds.areas, deflection)
    return deflection - at_pivot(pad.domain.plan, pivot, deflection)


def _first_state(pad: Pad, start: Result | None) -> State:
    viscosity, supply, plan = pad.bearing.oil.viscosity.at, pad.bearing.supply_temperature, pad.domain.plan
    axes = (*plan.axes, pad.domain.levels.eta)
    if start is None or start.domain is None or start.state is None or start.state.seat is None:
        guess = supply + FIRST_RISE * np.meshgrid(*axes, indexing="ij")[0]
        # A central pivot has no equilibrium while the pad is flat.
        crown = _FIRST_CROWN * pad.support.gap(pad.start.position).min() * pad.shape.outline.crown(plan)
        deflection = _levelled(pad, crown * bool(len(pad.support.tilts))) if pad.bearing.bends else 0.0
        return State(viscosity(guess.reshape(-1, len(axes[-1]))), supply, deflection)
    old, state = start.domain, start.state
    columns = old.sample(start.field.temperature).reshape(*old.plan.shape, -1)
    guess = resample(columns, (*old.plan.axes, old.levels.eta), old.plan.order, axes)
    if pad.bearing.bends:
        moved = resample(np.reshape(state.deflection, old.plan.shape), old.plan.axes, old.plan.order, plan.axes)
        state = replace(state, deflection=moved.ravel())
    return replace(state, viscosity=viscosity(guess.reshape(-1, len(axes[-1]))), seat=Seat(start.state.seat.position))
