"""States to start the coupling loop from: one from nothing, and one from a result on another mesh."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.seating import Seat, Seating
from padfilm.bearing.pad_bearing import FIRST_RISE
from padfilm.bearing.results.result import Result
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import State, at_rest
from padfilm.mesh.spacing import interpolation, resample
from padfilm.solver import reuse
from padfilm.solver.fixed_point import Part, pack, unpack

_CLOSE = 0.3  # how far a neighbour's state may lie, in the parts' scales
_FIRST_CROWN = 0.4  # of the likely least film


def first_state(ring: Ring) -> State:
    bearing, domain = ring.pad.bearing, ring.pad.domain
    state = at_rest(bearing.oil, domain, bearing.supply_temperature, FIRST_RISE * bool(bearing.speed), ring.films)
    # A central pivot has no equilibrium while the pad is flat.
    crown = (
        _FIRST_CROWN
        * ring.pad.likely_film
        * ring.crown
        * bool(bearing.bends and bearing.speed and len(ring.pad.mount.tilts))
    )
    return replace(
        state,
        swirl=np.broadcast_to(1 - domain.levels.eta, state.viscosity.shape) if bearing.centrifugal else None,
        bath_temperature=bearing.supply_temperature if bearing.bath and bearing.thermal else None,
        inlet_temperature=np.full(len(ring.supply.grooves), bearing.supply_temperature),
        side_temperature=np.full(ring.films, bearing.supply_temperature) if ring.supply.sides_return else None,
        offered_flow=ring.supply.first_offer,
        deflection=state.deflection + crown,
    )


def corrected(guess: State, parts: Sequence[Part]) -> State:
    """A guess from a coarser mesh, corrected by as much as that of a study's last point turned out to need."""
    packed = pack(guess, parts)
    left = reuse.take(("state", len(packed)))
    return guess if left is None or np.abs(left[0] - packed).max() > _CLOSE else unpack(packed + left[1], guess, parts)


def leave_correction(guess: State, solution: State, parts: Sequence[Part]) -> None:
    packed = pack(guess, parts)
    reuse.leave(("state", len(packed)), (packed, pack(solution, parts) - packed))


def transferred(ring: Ring, start: Result) -> State:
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
        seating=Seating(tuple(Seat(seat.runner, seat.position) for seat in state.seating.seats)),
    )
