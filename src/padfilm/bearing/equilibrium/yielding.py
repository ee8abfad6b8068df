"""A film on a face that yields at once: each change of the pressure changes the gap, and so the pressure again."""

from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.continuation import Easing
from padfilm.bearing.equilibrium.dynamics import Yielding
from padfilm.bearing.equilibrium.forces import forces, friction_arms, with_contact
from padfilm.bearing.equilibrium.seating import Seat, Seating
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import State
from padfilm.solver.feedback import with_feedback

_ROUGHLY = 1e-3  # the tolerance for a step of the coupling loop
_NARROWEST = 0.5  # what one step may make of a gap
_BOLDEST = 5.0  # times as much, where asperities carry the load: theirs is convex, so an overshoot does no harm
_LINEAR = 0.2  # of each gap: after so short a step, the coupling loop does the rest
_SHARES = 0.5 ** np.arange(6)  # of a step, which are tried in turn
_MOST_STEPS = 30  # and after so many, it tries its own luck


def settled(ring: Ring, easing: Easing, state: State, found: Array, yielding: Yielding) -> Array:
    """The deflection that agrees with its own pressure, at frozen temperatures. The state's pressure gives `found`.

    Asperities are so far from linear that single steps would mislead the coupling loop's acceleration.
    """
    assert state.seating is not None
    seating, deflection, misfit = state.seating, state.deflection, found - state.deflection
    roots = np.sqrt(ring.pad.reynolds.areas)
    for _ in range(_MOST_STEPS):
        step, size = newton_step(ring, seating, misfit, yielding)
        if size < _LINEAR:
            return np.asarray(deflection + step)
        # A whole step may land the load on a far edge, and the next one on the other. So each must lessen the misfit.
        for share in _SHARES:
            tried = ring.seating(easing, replace(state, deflection=deflection + share * step, seating=seating))
            pressed = np.array(
                [new.total - old.total for new, old in zip(tried.pressures, seating.pressures, strict=True)]
            )
            left = misfit + yielding(pressed, _ROUGHLY) - share * step
            if not tried.fault and np.linalg.norm(roots * left) < np.linalg.norm(roots * misfit):
                break
        else:
            return np.asarray(deflection + step)
        seating, deflection, misfit = tried, deflection + share * step, left
    return deflection


def newton_step(ring: Ring, seating: Seating, misfit: Array, yielding: Yielding) -> tuple[Array, float]:
    """The change of the deflection that removes its misfit, as the pressure, the pads and the runner follow it.

    Where a face yields by more than the film, or than its roughness, the misfit itself would overshoot many times over.
    With it comes the largest share by which the whole step would change a gap.
    """
    balance, areas = _Balance(ring, seating.seats), ring.pad.reynolds.areas
    step = with_feedback(lambda changes, slack: yielding(balance.kept(changes)[0], slack), misfit, _ROUGHLY)[0]
    rooms = [ring.pad.reynolds.faces.room(each.gap) for each in seating.pressures]
    widening = (step + balance.kept(step)[1]) / rooms
    oil, contact = np.sum([[each.values, each.contact] for each in seating.pressures], axis=0) @ areas
    caution = max(oil / (oil + contact), 1 / _BOLDEST) if contact else 1.0
    return step / max(1.0, caution * widening.min() / (_NARROWEST - 1)), float(np.abs(widening).max())


class _Balance:
    """The search's equations, linearised. Films whose loads are known each meet the runner for themselves."""

    def __init__(self, ring: Ring, seats: tuple[Seat, ...]) -> None:
        mount = ring.mount if ring.shared else ring.pad.mount.unyielding()
        shared, own = (
            len(ring.runner.load) * ring.shared,
            len(mount.motions) + len(ring.runner.load) * (not ring.shared),
        )
        self._places = [
            np.append(np.arange(shared), shared + film * own + np.arange(own)) for film in range(ring.films)
        ]
        self._areas, self._films = ring.pad.reynolds.areas, []
        stiffness, motions, answers = np.zeros((shared + ring.films * own,) * 2), [], []
        for film, (pad, seat, place) in enumerate(zip(ring.pads, seats, self._places, strict=False)):
            assert seat.pressure is not None
            runner, respond = ring.runner.moving(film * ring.shared), pad.reynolds.widening(seat.pressure)
            found = forces(pad.reynolds, seat.pressure, runner, mount, seat.position, (0.0, respond))
            stiffness[np.ix_(place, place)] += found.stiffness
            motions.append(np.vstack([runner.motions, mount.motions]))
            answers.append(np.reshape(found.answers, motions[-1].shape))
            self._films.append((seat.pressure, respond, friction_arms(pad.reynolds, runner, mount)))
        self._motions, self._answers, self._compliance = np.array(motions), np.array(answers), np.linalg.pinv(stiffness)

    def kept(self, changes: Array) -> tuple[Array, Array]:
        """Under a change of the gaps: that of the pressures, and the further one of the gaps that keeps the balance."""
        held, loads = np.zeros_like(changes), np.zeros(len(self._compliance))
        for film, (pressure, respond, drags) in enumerate(self._films):
            held[film] = with_contact(pressure, respond, changes[film])
            loads[self._places[film]] += self._motions[film] @ (self._areas * held[film])
            if drags is not None:
                loads[self._places[film]] -= drags @ (pressure.contact_slope * changes[film])
        moves = (self._compliance @ loads)[np.array(self._places)]
        return held + np.einsum("fm,fmn->fn", moves, self._answers), np.einsum("fm,fmn->fn", moves, self._motions)
