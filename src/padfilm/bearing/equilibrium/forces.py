"""The forces on a pad and its runner, and their Jacobian. The search and the coefficients both come here."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.mount import Mount
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.solver.banded import Inverse


@dataclass(frozen=True)
class Forces:
    """Along the runner's motions, and then the pad's own."""

    values: Array
    stiffness: Array  # how each force falls with each motion; K + iωC − ω²M in a vibration
    carried: float  # the film's whole load, ∫p
    carried_slopes: Array  # how that grows with each motion
    answers: list[Array]  # the film's to each motion: the change of its pressure, and all else that a vibration tells


def forces(
    reynolds: Reynolds,
    pressure: Pressure,
    runner: Array,
    mount: Mount,
    position: Array,
    vibration: tuple[complex, Inverse] | None = None,
) -> Forces:
    """At frozen viscosity. `runner` holds the runner's motions over this pad, and `position` is the pad's own.

    A `vibration` is its frequency, and the film's answer to a widening of the gap at that.
    """
    motions, own = np.vstack([runner, mount.motions]), slice(len(runner), None)
    omega, respond = vibration or (0.0, reynolds.widening(pressure))
    answers = [respond(motion) for motion in motions]
    responses = np.array([each[: reynolds.size] for each in answers]).reshape(motions.shape)

    arms = motions * reynolds.areas
    values, stiffness = arms @ pressure.values, -arms @ responses.T

    resisting, springs = mount.reaction(position)
    values[own] -= resisting
    stiffness[own, own] += springs - omega**2 * mount.mass
    return Forces(values, stiffness, float(reynolds.areas @ pressure.values), responses @ reynolds.areas, answers)


def static_stiffness(reynolds: Reynolds, pressure: Pressure, runner: Array, mount: Mount) -> Array:
    """What one pad, free to move, gives the runner at frozen viscosity."""
    whole = forces(reynolds, pressure, runner, mount, mount.seated(reynolds.areas * pressure.values)).stiffness
    its, own = slice(len(runner)), slice(len(runner), None)
    return np.asarray(whole[its, its] - whole[its, own] @ np.linalg.solve(whole[own, own], whole[own, its]))


def holds_its_tilt(reynolds: Reynolds, pressure: Pressure, mount: Mount) -> bool:
    """Whether the pad would return to its balance, with the runner held still."""
    position = mount.seated(reynolds.areas * pressure.values)
    stiffness = forces(reynolds, pressure, mount.motions[:0], mount, position).stiffness
    return bool((np.linalg.eigvals(stiffness).real > 0).all())
