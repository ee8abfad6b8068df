"""A sleeve that is bonded at its back: its face yields under the pressure, and swells as it warms."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.case.records import Layer
from padfilm.elasticity.tube import AROUND, AXIAL, RADIAL, Tube
from padfilm.mesh.mesh import nodes_of
from padfilm.mesh.spacing import Grading, from_vertices, interpolation

_GAUSS_POINTS = 12  # in each cell, which may hold a few waves of the highest harmonic


def column_compliance(layers: Sequence[Layer]) -> float:
    """How far layers that cannot spread yield under a unit of pressure."""
    sized = [
        (each.thickness, each.elastic.youngs_modulus, each.elastic.poisson_ratio) for each in layers if each.elastic
    ]
    return sum(t * (1 + nu) * (1 - 2 * nu) / (e * (1 - nu)) for t, e, nu in sized)


@dataclass(frozen=True)
class Lining:
    """Fields over the face are (film, node of the plan)."""

    domain: Domain
    name: str  # of its solid, which the domain holds if it finds temperatures there
    layers: tuple[Layer, ...]
    radius: float
    angles: Array  # (film, row of the plan)

    @property
    def warms(self) -> bool:
        return bool(self.domain.layers[self.name])

    def yielding(self, pressure: Array) -> Array:
        """How much each gap widens."""
        return self._moved(self._compliance[..., : self._tube.shape[0]], pressure)

    def swelling(self, warming: Array) -> Array:
        """The same for a warming at the mesh's nodes; it is negative, as the lining grows into the gap."""
        return self._moved(self._compliance[..., self._tube.shape[0] :], self._own(warming))

    def displacement(self, pressure: Array, warming: Array) -> Array:
        """At the mesh's nodes, in its axes: around, along and outward."""
        pressures, warmings = (self._analysed(each) @ [1, -1j] for each in (pressure, self._own(warming)))
        found = np.array(
            [self._tube.displacement(n, *each) for n, each in enumerate(zip(pressures, warmings, strict=True))]
        )
        amplitudes = np.array([-1j * found[..., AROUND], found[..., AXIAL], found[..., RADIAL]])
        waves = self._synthesis @ [1, 1j]
        whole = np.zeros((3, *self.domain.plan.shape, len(warming) // len(self.domain.gap)))
        whole[..., -self._tube.shape[1] :] = np.einsum("rn,dnzl->drzl", waves, amplitudes, optimize=True).real
        return whole.reshape(3, -1)

    def _own(self, field: Array) -> Array:
        """At its own nodes. A sawtooth along the motion is left out: through the gap it would feed itself."""
        plan = self.domain.plan
        rows = field.reshape(*plan.shape, -1)[..., -self._tube.shape[1] :].reshape(plan.shape[0], -1)
        return from_vertices(rows, plan.axes[0]) if plan.order == 2 else rows

    def _moved(self, compliance: Array, load: Array) -> Array:
        """All harmonics beyond the last are taken to act as it does, so that a sharp edge leaves no ripple."""
        parts, rows = self._analysed(load), load.reshape(self.angles.size, -1)
        waves = np.tensordot(self._synthesis, compliance @ parts - compliance[-1] @ parts, ([1, 2], [0, 2]))
        return np.asarray((waves + rows @ compliance[-1].T).reshape(len(self.angles), -1))

    def _analysed(self, load: Array) -> Array:
        """The amplitudes of its cosines and sines: (harmonic, node of the section, 2)."""
        return np.tensordot(self._analysis, load.reshape(self.angles.size, -1), 1).swapaxes(1, 2)

    @cached_property
    def _harmonics(self) -> int:
        """As many as the plan's nodes tell apart."""
        return math.ceil(math.pi * (len(self.angles[0]) - 1) / float(np.ptp(self.angles[0]))) + 1

    @cached_property
    def _compliance(self) -> Array:
        return np.array([self._tube.compliance(n, self.warms) for n in range(self._harmonics)])

    @cached_property
    def _synthesis(self) -> Array:
        """(row of any film, harmonic, 2)"""
        return self._waves(self.angles.ravel())

    @cached_property
    def _analysis(self) -> Array:
        """Fourier's integrals of each row's shape function: (harmonic, 2, row of any film)."""
        plan, (points, weights) = self.domain.plan, np.polynomial.legendre.leggauss(_GAUSS_POINTS)
        half = np.diff(plan.cuts[0])[:, None] / 2
        to_points = interpolation(plan.axes[0], plan.order, (plan.cuts[0][:-1, None] + half * (1 + points)).ravel())
        integral = to_points.T * (half * weights).ravel() * np.ptp(self.angles[0]) / np.pi
        found = np.vstack(
            [integral @ self._waves(to_points @ each).reshape(to_points.shape[0], -1) for each in self.angles]
        )
        found[:, 0] /= 2  # the mean
        return np.ascontiguousarray(found.T).reshape(self._harmonics, 2, -1)

    def _waves(self, angles: Array) -> Array:
        phases = np.outer(angles, np.arange(self._harmonics))
        return np.stack([np.cos(phases), np.sin(phases)], axis=-1)

    @cached_property
    def _tube(self) -> Tube:
        plan, faces = self.domain.plan, np.cumsum([0.0, *(each.thickness for each in self.layers)])
        if self.warms:  # it takes the levels of the temperature
            mesh, regions = self.domain.mesh, self.domain.layers[self.name]
            heights = (np.unique(mesh.points[-1, nodes_of(mesh.regions[each])])[:: plan.order] for each in regions)
            depths = [each - self.domain.gap[0] for each in heights]
        else:  # a finer film gets a finer lining, so that the error estimate sees it
            cells, feature = max(round(len(plan.middles[1]) / 3), 2), self.radius * np.pi / self._harmonics
            cuts = Grading(4 * feature / faces[-1], even=1.0).edges(cells, faces / faces[-1], max(cells - 1, 1))
            ends = np.searchsorted(cuts, faces / faces[-1])
            depths = [faces[-1] * cuts[low : high + 1] for low, high in pairwise(ends)]
        layers = [
            (self.radius + each, own.elastic) for each, own in zip(depths, self.layers, strict=True) if own.elastic
        ]
        return Tube(plan.points[1, 0], layers, plan.order)
