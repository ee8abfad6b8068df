"""A film on a lining that yields at once: each change of the pressure changes the gap, and so the pressure again."""

from collections.abc import Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.ring import Ring
from padfilm.flow.reynolds import Pressure
from padfilm.solver.feedback import with_feedback

_ROUGHLY = 1e-3  # the tolerance for a step of the coupling loop
_NARROWEST = 0.5  # what one step may make of a gap


def newton_step(ring: Ring, pressures: Sequence[Pressure], misfit: Array) -> Array:
    """The change of the deflection that removes its misfit, as pressure and shaft follow it.

    Where the lining yields by more than the film, the misfit itself would overshoot many times over.
    """
    lining, motions, areas = ring.lining, ring.runner.loaded_motions, ring.pad.reynolds.areas
    assert lining is not None
    films = [pad.reynolds.widening(each) for pad, each in zip(ring.pads, pressures, strict=True)]

    def respond(changes: Array) -> Array:
        return np.array([film(each) for film, each in zip(films, changes, strict=True)])

    by_motion = np.array([respond(each) for each in motions.swapaxes(0, 1)])
    to_forces = motions * areas
    to_shaft = -np.linalg.pinv(np.einsum("fin,jfn->ij", to_forces, by_motion))

    def balanced(changes: Array) -> tuple[Array, Array]:
        """The pressure's change, and the shaft's move that keeps the load."""
        held = respond(changes)
        move = to_shaft @ np.einsum("fin,fn->i", to_forces, held)
        return held + np.tensordot(move, by_motion, 1), move

    step = with_feedback(lambda changes, _: lining.yielding(balanced(changes)[0]), misfit, _ROUGHLY)[0]
    widening = (step + balanced(step)[1] @ motions) / [each.gap for each in pressures]
    return np.asarray(step / max(1.0, widening.min() / (_NARROWEST - 1)))
