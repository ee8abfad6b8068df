"""The forces on a pad and its runner, and their Jacobian. The search, the coefficients and an orbit all come here."""

from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.mount import Mount
from padfilm.bearing.equilibrium.runner import Moves
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.solver.banded import Inverse


@dataclass(frozen=True)
class Momentum:
    """In a step of time, a mass pulls like a spring toward where it would coast. Over the same motions as `Forces`."""

    springs: Array  # mass × rate²
    coasting: Array


@dataclass(frozen=True)
class Forces:
    """Along the runner's motions, and then the pad's own."""

    values: Array
    stiffness: Array  # how each force falls with each motion; K + iωC − ω²M in a vibration
    carried: float  # the whole load of the oil and the asperities, ∫p
    carried_slopes: Array  # how that grows with each motion
    answers: list[
        Array
    ]  # the film's to each motion: the change of the total pressure, and all else that a vibration tells

    def against(self, momentum: Momentum, position: Array) -> "Forces":
        """Less the forces of inertia, at this position of the runner and the pad."""
        values = self.values - momentum.springs @ (position - momentum.coasting)
        return replace(self, values=values, stiffness=self.stiffness + momentum.springs)


def forces(
    reynolds: Reynolds,
    pressure: Pressure,
    runner: Moves,
    mount: Mount,
    position: Array,
    vibration: tuple[complex, Inverse] | None = None,
) -> Forces:
    """At frozen viscosity. `runner` holds the runner's motions over this pad, and `position` is the pad's own.

    A `vibration` is its frequency, and the film's answer to a widening of the gap at that.
    """
    motions, own = np.vstack([runner.motions, mount.motions]), slice(len(runner.motions), None)
    omega, respond = vibration or (0.0, reynolds.widening(pressure))
    answers = [with_contact(pressure, respond, motion) for motion in motions]
    responses = np.array([each[: reynolds.size] for each in answers]).reshape(motions.shape)

    arms = motions * reynolds.areas
    values, stiffness = arms @ pressure.total, -arms @ responses.T
    if (drags := friction_arms(reynolds, runner, mount)) is not None:
        values -= drags @ pressure.contact
        stiffness += drags @ (pressure.contact_slope * motions).T

    resisting, springs = mount.reaction(position)
    values[own] -= resisting
    stiffness[own, own] += springs - omega**2 * mount.mass
    return Forces(values, stiffness, float(reynolds.areas @ pressure.total), responses @ reynolds.areas, answers)


def with_contact(pressure: Pressure, respond: Inverse, cause: Array) -> Array:
    """The oil's answer to a cause that begins with the gap's widening, and the asperities' on top of it."""
    answer, nodes = respond(cause), len(pressure.gap)
    answer[:nodes] += pressure.contact_slope * cause[:nodes]
    return answer


def friction_arms(reynolds: Reynolds, runner: Moves, mount: Mount) -> Array | None:
    """What takes the asperities' pressure to the force with which their friction resists each motion."""
    if runner.drags is None and mount.drags is None:
        return None
    drags = [0 * each.motions if each.drags is None else each.drags for each in (runner, mount)]
    return np.asarray(np.vstack(drags) * reynolds.areas)


def static_stiffness(reynolds: Reynolds, pressure: Pressure, runner: Moves, mount: Mount) -> Array:
    """What one pad, free to move, gives the runner at frozen viscosity."""
    whole = forces(reynolds, pressure, runner, mount, mount.seated(reynolds.areas * pressure.total)).stiffness
    its, own = slice(len(runner.motions)), slice(len(runner.motions), None)
    return np.asarray(whole[its, its] - whole[its, own] @ np.linalg.solve(whole[own, own], whole[own, its]))


def holds_its_tilt(reynolds: Reynolds, pressure: Pressure, mount: Mount) -> bool:
    """Whether the pad would return to its balance, with the runner held still."""
    position = mount.seated(reynolds.areas * pressure.total)
    stiffness = forces(reynolds, pressure, Moves(mount.motions[:0]), mount, position).stiffness
    return bool((np.linalg.eigvals(stiffness).real > 0).all())
