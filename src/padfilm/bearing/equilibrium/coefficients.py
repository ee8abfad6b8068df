"""The runner's stiffness and damping at any frequency, and the whirl of the rotor that it stands for."""

from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.effects.following import following
from padfilm.bearing.equilibrium.dynamics import Dynamics, Yielding
from padfilm.bearing.equilibrium.inertia import inertia
from padfilm.bearing.equilibrium.mount import fixed
from padfilm.bearing.equilibrium.runner import Runner
from padfilm.bearing.equilibrium.spectrum import STILL
from padfilm.bearing.equilibrium.whirl import whirl
from padfilm.bearing.ring import Ring
from padfilm.bearing.state import Coupled
from padfilm.flow.vibration import Vibration


def vibrations(ring: Ring, now: Coupled) -> list[Vibration]:
    films = zip(ring.pads, now.pressures, now.flows, strict=False)
    return [Vibration(pad.reynolds, pressure, following(pad, flow)) for pad, pressure, flow in films]


def held_coefficients(ring: Ring, films: list[Vibration], yielding: Yielding | None) -> dict[str, float]:
    """The films' own, in the runner's first motion. A pad that could move keeps its place and its shape."""
    pad, omega = ring.pad, STILL * (ring.pad.bearing.speed or 1.0)
    held = Dynamics(ring, films, fixed(pad.domain.plan), None if len(pad.mount.motions) else yielding, whole=False)
    found = held.stiffness(omega, 1).item()
    return {"stiffness": found.real, "damping": found.imag / omega}


def coefficients(
    ring: Ring, films: list[Vibration], yielding: Yielding | None, position: Array, whirls: bool
) -> dict[str, float]:
    """K + iωC about the runner's `position`, with only the temperatures frozen."""
    runner, speed = ring.runner, ring.pad.bearing.speed
    mount = ring.mount.on_links() if ring.equalised else ring.mount
    mount = replace(mount, mass=inertia(ring.pad, mount.motions))
    dynamics = Dynamics(ring, films, mount, yielding, travel=runner.inlet_travel(position))
    still = STILL * (speed or 1.0)
    reported, shifts = {max(each, still) for each in (*runner.frequencies, speed)}, len(runner.names[0])

    @cache
    def at(omega: complex) -> Array:
        found = dynamics.stiffness(omega, runner.motions.shape[1] if omega in reported else shifts)
        # Around a centred shaft, a whole film has damping and cross-coupling, and no direct stiffness but round-off.
        return np.asarray(found - found.real * (np.abs(found.real) < 1e-8 * np.abs(np.diag(found))[:, None]))

    def named(omega: float) -> dict[str, float]:
        found = at(moving := max(omega, still))
        return _named(runner, found.real, found.imag / moving)

    figures: dict[str, float] = {}
    if runner.mass is not None and whirls:
        delay = (sum if ring.pad.bearing.evacuated else max)([each.delay for each in films])
        found = whirl(lambda omega: at(omega)[:shifts, :shifts], speed, runner.mass, delay)
        figures = {f"whirl.{key}": value for key, value in found.items()}
    for index, omega in enumerate(runner.frequencies):
        own = {"frequency": omega / (2 * np.pi), **named(omega)}
        figures |= {f"coefficients[{index}].{key}": value for key, value in own.items()}
    synchronous = {"speed": -speed if ring.pad.shape.outline.backward else speed, **named(speed)}
    return figures | {f"synchronous.{key}": value for key, value in synchronous.items()}


def _named(runner: Runner, stiffness: Array, damping: Array) -> dict[str, float]:
    # A force and a moment have different units, and a rotor model couples them in no bearing.
    pairs, letters = [pair for group in runner.names for pair in product(group, repeat=2)], "".join(runner.names)
    return {
        kind + row + column: _clean(part, letters.index(row), letters.index(column))
        for kind, part in (("k", stiffness), ("c", damping))
        for row, column in pairs
    }


def _clean(matrix: Array, row: int, column: int) -> float:
    """An entry, or zero where it is lost beside its diagonal, as those are that symmetry cancels."""
    return float(matrix[row, column]) if abs(matrix[row, column]) > 1e-4 * abs(matrix[row, row]) else 0.0
