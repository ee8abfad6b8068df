"""The runner's stiffness and damping at any frequency, with the pads free to tilt and their pivots to yield."""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np
from scipy.linalg import block_diag, null_space

from padfilm.arrays import Array
from padfilm.bearing.mounting import at_pivot
from padfilm.bearing.ring import Ring
from padfilm.case.records import Pivot
from padfilm.elasticity.supports import rigid_motions
from padfilm.flow.reynolds import Pressure
from padfilm.heat.problem import UPPER_FACE
from padfilm.mesh.cells import node_areas
from padfilm.mesh.mesh import nodes_of

_STILL = 1e-7  # of the shaft's speed: the frequency that stands for none


def coefficients(ring: Ring, pressures: Sequence[Pressure]) -> dict[str, float]:
    """K + iωC of all the films and pads, condensed onto the runner. Viscosity, bending and rupture are frozen."""
    runner, reynolds, mount, speed = ring.runner, ring.pad.reynolds, ring.mount, ring.pad.bearing.speed
    assert runner is not None
    pads, count = len(runner.motions), len(runner.names)
    # A pad on levelling links has one more motion, and those motions sum to nothing.
    own = np.vstack([mount.motions, np.ones((int(ring.equalised), reynolds.size))])
    size, inertia = count + pads * len(own), _inertia(ring, own)
    still = np.zeros((count, count))
    springs = block_diag(still, *[np.pad(mount.springs, (0, int(ring.equalised)))] * pads)
    mass, free = block_diag(still, *[inertia] * pads), np.eye(size)[:, count:]
    if ring.equalised:
        free = free @ null_space(np.tile(np.eye(len(own))[-1:], pads))

    def of_films(omega: float) -> Array:
        impedance, films = np.zeros((size, size), complex), [reynolds.vibrating(each, omega) for each in pressures]
        for index, (moved, film) in enumerate(zip(runner.motions, films * ring.copies, strict=True)):
            motions = np.vstack([moved, own])
            place = np.ix_(*[np.append(np.arange(count), count + index * len(own) + np.arange(len(own)))] * 2)
            impedance[place] -= (motions * reynolds.areas) @ np.array(list(map(film, motions))).T
        return impedance

    @cache
    def condensed(omega: float) -> dict[str, float]:
        omega = max(omega, _STILL * speed)
        whole = of_films(omega) + springs - omega**2 * mass
        found = whole[:count, :count] - whole[:count] @ free @ np.linalg.solve(
            free.T @ whole @ free, free.T @ whole[:, :count]
        )
        if ring.equalised:  # links leave nothing to resist a tilt but inertia, and the mount's feeble springs
            tilts = found[1:]
            tilts[np.abs(tilts) < 1e-5 * np.abs(np.diag(whole)[1:count, None])] = 0
        # A force and a moment have different units, and a rotor model couples them in no bearing.
        pairs = [
            (i, j) for i, j in product(range(count), repeat=2) if (runner.names[i] in "ab") == (runner.names[j] in "ab")
        ]
        parts = {"k": found.real, "c": found.imag / omega}
        return {
            f"{kind}{runner.names[i]}{runner.names[j]}": _clean(part, i, j)
            for kind, part in parts.items()
            for i, j in pairs
        }

    figures: dict[str, float] = {}
    for index, omega in enumerate(runner.frequencies):
        figures |= {
            f"coefficients[{index}].{key}": value
            for key, value in {"frequency": omega / (2 * np.pi), **condensed(omega)}.items()
        }
    signed = -speed if ring.pad.shape.outline.backward else speed
    return figures | {f"synchronous.{key}": value for key, value in {"speed": signed, **condensed(speed)}.items()}


def _clean(matrix: Array, row: int, column: int) -> float:
    """An entry, or zero where it is lost beside its diagonal, as those are that symmetry cancels."""
    return float(matrix[row, column]) if abs(matrix[row, column]) > 1e-4 * abs(matrix[row, row]) else 0.0


def _inertia(ring: Ring, motions: Array) -> Array:
    """The pad's mass in its own motions, about its pivot on the back; none unless every layer's density is known."""
    domain, pivot = ring.pad.domain, ring.pad.bearing.pivot or Pivot(0.5, 0.5)
    layers, mesh = domain.layers[ring.pad.bearing.pad.name], domain.solid_mesh
    if not (len(motions) and layers and all(each.density for each in layers.values())):
        return np.zeros((len(motions),) * 2)
    masses = sum((each.density or 0.0) * node_areas(mesh.points, mesh.regions[name]) for name, each in layers.items())
    face, back = (nodes_of(mesh.boundaries[name]) for name in (UPPER_FACE, f"{ring.pad.bearing.pad.name}.top"))
    rigid = np.array([domain.flattened(each.T) for each in rigid_motions(mesh.points, revolved=False)])
    # Of all rigid motions, those that move the face so, and that neither slide the pivot nor spin about it.
    sliding = np.array([[at_pivot(domain.plan, pivot, each[axis, back]) for each in rigid] for axis in (0, 1)])
    spin = rigid[:, 0, back] @ (domain.plan.shares[1] - 0.5)
    conditions = np.vstack([rigid[:, 2, face].T, sliding, spin])
    moved = np.einsum("rm,ran->man", np.linalg.lstsq(conditions, np.pad(motions.T, ((0, 3), (0, 0))))[0], rigid)
    return np.asarray(np.einsum("ian,jan,n->ij", moved, moved, masses))
