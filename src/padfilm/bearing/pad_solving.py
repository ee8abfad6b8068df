"""Solves a pad on one mesh: its first state, the effects that act on it, and the coupling loop."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.bending import Bending, without
from padfilm.bearing.continuation import Easing, with_continuation
from padfilm.bearing.coupling import TOLERANCE, Coupled, Effect, Progress, State, at_rest, couple, stirring, thinning
from padfilm.bearing.equilibrium import FORWARD_PIVOT, THINNEST_FILM, TOO_THIN, Seat
from padfilm.bearing.mounting import at_pivot
from padfilm.bearing.pad import FIRST_RISE, Pad
from padfilm.bearing.pad_figures import pad_result
from padfilm.bearing.result import Result
from padfilm.case.records import Resolution
from padfilm.case.supports import support_key
from padfilm.errors import SolveError
from padfilm.mesh.spacing import interpolation, resample
from padfilm.solver.fixed_point import Part

_ROUGHLY = 3e-3  # the tolerance of a state that is no result
_FIRST_CROWN = 0.4  # of the likely least film


def solve_pad(pad: Pad, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
    bearing, domain, supply = pad.bearing, pad.domain, pad.bearing.supply_temperature
    effects = [thinning(bearing.oil, domain), *pad.supply.effects]
    if bearing.turbulent:
        effects.append(stirring(bearing.oil, lambda _: pad.sliding_speed))
    flinging = Effect(Part("swirl", 1.0), lambda now: pad.swirl(now.flow))
    if bearing.centrifugal:
        effects.append(flinging)
    bending = Bending(pad, bearing.deformation) if bearing.deformation and bearing.bends else None
    if bending is not None:
        effects.append(_deflecting(pad, bending))
    problem = domain.problem(supply, supply if resolution.pinned_inlet else None)
    plan, support, film = domain.plan, pad.support, float(pad.support.gap(pad.start.position).min())

    def attempt(easing: Easing, state: State) -> Coupled:
        shape = support.shape + _levelled(pad, easing.crown * pad.shape.outline.crown(plan))
        eased = replace(support, shape=shape, load=support.load and easing.load * support.load)
        tolerance = TOLERANCE if easing == Easing() else _ROUGHLY
        now = couple(problem, state, partial(pad.flows, eased), effects, progress, tolerance)
        if len(pad.start.position) and now.flow.gap.min() < THINNEST_FILM:
            raise SolveError(TOO_THIN)
        return now

    try:
        first = _first_state(pad, start)
        now = with_continuation(attempt, first, film, support.load is not None) if bending else attempt(Easing(), first)
    except SolveError as error:
        raise type(error)(" ".join(_explained(pad, str(error)))) from None
    flung = 0.0 if start is None else start.flung
    if start is None and not bearing.centrifugal:
        trial = partial(
            couple,
            problem,
            flows=partial(pad.flows, support),
            effects=[*effects, flinging],
            progress=progress,
            tolerance=_ROUGHLY,
        )
        flung = _centrifugal_change(pad, now, trial)
    return pad_result(pad, now, bending.bent(now.field.temperature, now.flow.pressure) if bending else None, flung)


def _centrifugal_change(pad: Pad, now: Coupled, solve: Callable[[State], Coupled]) -> float:
    """Its share of the least film, where a given film's load is taken to go as 1/h²."""

    def change(gap: Array, pressure: Array) -> float:
        areas = pad.reynolds.areas
        return float(
            abs(gap.min() / now.flow.gap.min() * np.sqrt((areas @ pressure) / (areas @ now.flow.pressure)) - 1)
        )

    if not pad.shape.outline.curvature(pad.domain.plan).any() or not now.flow.pressure.any():
        return 0.0
    state = replace(now.state, swirl=pad.swirl(now.flow))
    seat = pad.seat(pad.support, state)
    # The heat that follows multiplies the change at frozen viscosity, but a few times at most.
    if seat.pressure is not None and not seat.fault and change(seat.pressure.gap, seat.pressure.values) < 0.008:
        return 0.0
    try:
        flow = solve(state).flow
    except SolveError:
        return np.inf
    return change(flow.gap, flow.pressure)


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


def _explained(pad: Pad, failure: str) -> Iterator[str]:
    bearing = pad.bearing
    if pad.shape.outline.backward:
        where = f"its pivot lies at {bearing.pivot.along:.0%}" if bearing.pivot else "its shape is met in reverse"
        yield f"The bearing runs backward, so along the motion {where}, and its edges trade their names below."
    yield failure
    if FORWARD_PIVOT in failure and bearing.pad.layers and not bearing.bends:
        yield f"A real pad crowns itself: to let it bend, give {support_key(bearing.pivot)}."


def _first_state(pad: Pad, start: Result | None) -> State:
    bearing, plan, levels = pad.bearing, pad.domain.plan, pad.domain.levels
    if start is None or start.domain is None or start.state is None or start.state.seat is None:
        supply, across = bearing.supply_temperature, np.ones_like(levels.eta)
        state = at_rest(bearing.oil, np.outer(supply + FIRST_RISE * plan.shares[0], across), supply)
        # A central pivot has no equilibrium while the pad is flat.
        crown = _FIRST_CROWN * pad.support.gap(pad.start.position).min() * pad.shape.outline.crown(plan)
        return replace(
            state,
            swirl=np.outer(np.ones_like(crown), 1 - levels.eta) if bearing.centrifugal else None,
            bath_temperature=supply if bearing.bath else None,
            deflection=_levelled(pad, crown * bool(len(pad.support.tilts))) if bearing.bends else 0.0,
        )
    old, state = start.domain, start.state

    def moved(values: Array | float) -> Array:
        """From the old mesh's columns to this one's."""
        values = np.reshape(values, (*old.plan.shape, -1))
        values = resample(values, old.plan.axes, old.plan.order, plan.axes).reshape(plan.flat.shape[1], -1)
        return (
            values[:, 0]
            if values.shape[1] == 1
            else values @ interpolation(old.levels.eta, old.levels.order, levels.eta).T
        )

    return replace(
        state,
        viscosity=bearing.oil.viscosity.at(moved(old.sample(start.field.temperature))),
        eddy=np.exp(np.maximum(moved(np.log(state.eddy)), 0)),
        swirl=None if state.swirl is None else moved(state.swirl),
        deflection=moved(state.deflection) if bearing.bends else 0.0,
        seat=Seat(start.state.seat.position),
    )
