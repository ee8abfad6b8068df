"""Eddies and swirl follow the gap and the pressure's gradient at once. This is how, to first order."""

from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.pad import Pad
from padfilm.flow.columns import Columns
from padfilm.flow.film import Flow
from padfilm.flow.turbulence import eddy_factor, reynolds_number
from padfilm.flow.vibration import Slopes

_STEP = 1e-6  # of each argument's own size, for a difference quotient
_STILL = 1e-6  # of the greatest stress or speed: the size that stands in where the oil rests
_EDDYING = 1 + 1e-9


def following(pad: Pad, flow: Flow) -> Slopes | None:
    """Each column alone, by the implicit function theorem. None if its oil is laminar, and no force acts on it.

    The eddies follow from the stress at the runner and the oil's speed, and these from the eddies again.
    """
    if not pad.bearing.centrifugal and np.max(flow.columns.eddy) < _EDDYING:
        return None
    profiles, gap, speed = flow.profiles, flow.gap, pad.oil_speed(flow)
    axes, stress = len(profiles.gradient), profiles.stress.max(axis=1)
    stress, fast = stress + _STILL * stress.max(), speed + _STILL * speed.max()
    # The causes come first, and then the unknowns.
    arguments = np.vstack([gap, profiles.gradient, profiles.wall_stress, speed])
    sizes = np.vstack([gap, *[stress / gap] * axes, *[stress] * axes, fast])
    causes, unknowns = slice(1 + axes), slice(1 + axes, None)

    def answer(own: Array) -> Array:
        found = _flow(pad, flow, own[0], own[1 : 1 + axes], own[1 + axes : -1], own[-1])
        columns, again = found.columns, np.vstack([found.profiles.wall_stress, pad.oil_speed(found)])
        flung = np.zeros((axes, len(gap))) if columns.flung is None else columns.flung
        return np.vstack([again / sizes[unknowns], columns.drag, np.log(columns.mobility), flung])

    base, nudges = answer(arguments), _STEP * np.eye(len(sizes))[..., None] * sizes
    jacobian = np.array([answer(arguments + each) - base for each in nudges]).T / _STEP  # (column, answer, argument)
    own, rest = jacobian[:, : axes + 1], jacobian[:, axes + 1 :]
    follows = np.linalg.solve(np.eye(axes + 1) - own[..., unknowns], own[..., causes])
    slopes = (rest[..., causes] + rest[..., unknowns] @ follows).T / sizes[causes, None]
    return Slopes(slopes[:, 0], slopes[:, 1], slopes[:, 2:] if pad.bearing.centrifugal else None)


def _flow(pad: Pad, flow: Flow, gap: Array, gradient: Array, wall_stress: Array, speed: Array) -> Flow:
    """With the eddies that this stress and this speed would make."""
    bearing, columns, force = pad.bearing, flow.columns, None
    density, eddy = bearing.oil.density or 0.0, np.ones_like(columns.viscosity)
    reynolds, profiles = reynolds_number(columns, density, speed, gap), flow.profiles
    # The force acts across the motion, and so hardly on the swirl that makes it: a few passes settle the two.
    for _ in range(3 if bearing.centrifugal else 1):
        if bearing.turbulent:
            eddy = eddy_factor(columns, density, reynolds, gap, columns.stress(gap, gradient, wall_stress))
        if bearing.centrifugal:
            force = pad.centrifugal_force(pad.swirl(profiles.velocity))
        columns = Columns(columns.levels, columns.viscosity, eddy, force)
        profiles = columns.profiles(gap, pad.reynolds.speed, gradient, flow.fill)
    return replace(flow, columns=columns, gap=gap, profiles=profiles)
