"""Solves the pads on one mesh: their first state, the effects that act on them, and the coupling loop."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.bending import Bending
from padfilm.bearing.continuation import Easing, with_continuation
from padfilm.bearing.coupling import (
    TOLERANCE,
    Coupled,
    Effect,
    Progress,
    State,
    at_rest,
    couple,
    film_by_film,
    stirring,
    thinning,
)
from padfilm.bearing.equilibrium import FORWARD_PIVOT, THINNEST_FILM, TOO_THIN, Seat, Seating
from padfilm.bearing.pad import FIRST_RISE
from padfilm.bearing.pad_figures import ring_result
from padfilm.bearing.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.sharing import CLOSED
from padfilm.case.records import Resolution
from padfilm.case.supports import support_key
from padfilm.errors import SolveError
from padfilm.heat.temperature import HeatSolver
from padfilm.mesh.spacing import interpolation, resample
from padfilm.solver import reuse
from padfilm.solver.fixed_point import Part, pack, unpack

_ROUGHLY = 3e-3  # the tolerance of a state that is no result
_CLOSE = 0.3  # how far a neighbour's state may lie, in the parts' scales
_FIRST_CROWN = 0.4  # of the likely least film


def solve_ring(ring: Ring, resolution: Resolution, start: Result | None, progress: Progress) -> Result:
    pad, bearing, domain, supply = ring.pad, ring.pad.bearing, ring.pad.domain, ring.pad.bearing.supply_temperature
    bending = Bending(pad, bearing.deformation) if bearing.deformation and bearing.bends else None
    flinging = film_by_film(Part("swirl", 1.0), lambda flow, _: pad.swirl(flow))
    effects = [thinning(bearing.oil, domain), *ring.supply.effects]
    if bearing.turbulent:
        effects.append(stirring(bearing.oil, lambda _: pad.sliding_speed))
    if bearing.centrifugal:
        effects.append(flinging)
    if bending is not None:
        effects.append(
            Effect(Part("deflection", float(domain.gap.mean())), lambda now: ring.levelled(bending.deflection(now)))
        )
    parts = [each.part for each in effects]
    heat = HeatSolver(domain.problem(supply, supply if resolution.pinned_inlet else None), ring.films)

    def attempt(easing: Easing, state: State) -> Coupled:
        now = couple(
            heat, state, partial(ring.flows, easing), effects, progress, TOLERANCE if easing == Easing() else _ROUGHLY
        )
        if (len(pad.start.position) or ring.shared) and min(flow.gap.min() for flow in now.flows) < THINNEST_FILM:
            raise SolveError(TOO_THIN if bearing.load else CLOSED)
        return now

    film = bearing.likely_film(pad.shape) if ring.runner is None or ring.runner.lifts else float(domain.gap[0]) / 2
    try:
        first = _first_state(ring, film) if start is None else _as_before(moved := _moved(ring, start), parts)
        now = with_continuation(attempt, first, film, bearing.load is not None) if bending else attempt(Easing(), first)
    except SolveError as error:
        raise type(error)(" ".join(_explained(ring, str(error)))) from None
    if start is not None and len(domain.plan.shape) == 2:
        reuse.leave(("state", len(guess := pack(moved, parts))), (guess, pack(now.state, parts) - guess))
    flung = 0.0 if start is None else start.flung
    if start is None and not bearing.centrifugal and pad.shape.outline.curvature(domain.plan).any():
        flows = partial(ring.flows, Easing())
        trial = partial(couple, heat, flows=flows, effects=[*effects, flinging], progress=progress, tolerance=_ROUGHLY)
        flung = _centrifugal_change(ring, now, replace(now.state, swirl=np.asarray(flinging.step(now))), trial)
    return ring_result(ring, now, bending.bent(now) if bending else [None] * ring.films, flung)


def _centrifugal_change(ring: Ring, now: Coupled, state: State, solve: Callable[[State], Coupled]) -> float:
    """Its share of the least film, where a given film's load is taken to go as 1/h²."""

    def measure(seating: Seating | None) -> float:
        films = [seat.pressure for seat in seating.seats if seat.pressure] if seating and not seating.fault else []
        load = sum(ring.pad.reynolds.areas @ each.values for each in films)
        return float(min((each.gap.min() for each in films), default=np.inf) * np.sqrt(load or 1.0))

    if not any(flow.pressure.any() for flow in now.flows):
        return 0.0
    # The heat that follows multiplies the change at frozen viscosity, but a few times at most.
    if abs(measure(ring.seating(Easing(), state)) / measure(state.seating) - 1) < 0.008:
        return 0.0
    try:
        return abs(measure(solve(state).state.seating) / measure(state.seating) - 1)
    except SolveError:
        return np.inf


def _explained(ring: Ring, failure: str) -> Iterator[str]:
    bearing = ring.pad.bearing
    if ring.pad.shape.outline.backward:
        where = f"its pivot lies at {bearing.pivot.along:.0%}" if bearing.pivot else "its shape is met in reverse"
        yield f"The bearing runs backward, so along the motion {where}, and its edges trade their names below."
    yield failure
    if ring.closed and ("touch" in failure or "thinned" in failure):
        yield ring.closed
    if FORWARD_PIVOT in failure and bearing.pad.layers and not bearing.bends:
        yield f"A real pad crowns itself: to let it bend, give {support_key(bearing.pivot)}, with model.deformation on."


def _first_state(ring: Ring, film: float) -> State:
    bearing, domain = ring.pad.bearing, ring.pad.domain
    state = at_rest(bearing.oil, domain, bearing.supply_temperature, FIRST_RISE, ring.films)
    # A central pivot has no equilibrium while the pad is flat.
    crown = _FIRST_CROWN * film * ring.crown * bool(bearing.bends and len(ring.pad.support.tilts))
    return replace(
        state,
        swirl=np.broadcast_to(1 - domain.levels.eta, state.viscosity.shape) if bearing.centrifugal else None,
        bath_temperature=bearing.supply_temperature if bearing.bath else None,
        deflection=state.deflection + crown,
    )


def _as_before(state: State, parts: Sequence[Part]) -> State:
    """A guess from a coarser mesh, corrected by as much as a close neighbour's turned out to need."""
    guess = pack(state, parts)
    left = reuse.take(("state", len(guess)))
    return state if left is None or np.abs(left[0] - guess).max() > _CLOSE else unpack(guess + left[1], state, parts)


def _moved(ring: Ring, start: Result) -> State:
    """The state of a result on another mesh."""
    new, old, state = ring.pad.domain, start.domain, start.state
    assert old is not None and state is not None and state.seating is not None
    to_levels = interpolation(old.levels.eta, old.levels.order, new.levels.eta).T

    def moved(films: Iterable[Array]) -> Array:
        values = np.stack([each.reshape(*old.plan.shape, -1) for each in films], axis=-2)
        values = resample(values, old.plan.axes, old.plan.order, new.plan.axes).reshape(len(new.gap), ring.films, -1)
        return np.array([each[:, 0] if each.shape[1] == 1 else each @ to_levels for each in values.swapaxes(0, 1)])

    return replace(
        state,
        viscosity=ring.pad.bearing.oil.viscosity.at(moved(old.sample(each.field.temperature) for each in start.films)),
        eddy=np.exp(np.maximum(moved(np.log(state.eddy)), 0)),
        swirl=None if state.swirl is None else moved(state.swirl),
        deflection=moved(state.deflection),
        seating=Seating(tuple(Seat(seat.position) for seat in state.seating.seats), state.seating.runner),
    )
