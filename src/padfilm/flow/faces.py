"""What a gap h between two faces means for the oil: for smooth faces, and for rough ones (Patir and Cheng, 1978, 1979).

The flow per width is q = drag·dragging(h)·U + conducting(h)·(flung − mobility·∇p), and the oil's depth is mean(h).
Between rough faces h is the distance of their mean planes, and may be zero or less.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Roughness

# In roughnesses σ. The flow factors were fitted down to the first. Below it they keep their ratio to the mean gap.
LEAST_FITTED = 0.5
# Below this the valleys are taken to close no further: their oil hardly matters, and needs room in the heat's mesh.
TIGHTEST = -1.0
_TAIL = 5.0  # where the fit of the shear factor changes its form
_NUDGE = 1e-5  # for a central difference, which is then good to ten digits

Law = Callable[[Array], Array]


class Faces:
    """Smooth ones."""

    def mean(self, gap: Array) -> Array:
        return gap

    def dragging(self, gap: Array) -> Array:
        return gap

    def conducting(self, gap: Array) -> Array:
        return gap**3

    def mean_slope(self, gap: Array) -> Array | float:
        return 1.0

    def flow_slopes(self, gap: Array) -> tuple[Array | float, Array]:
        """Those of `dragging` and `conducting`."""
        return 1.0, 3 * gap**2

    def room(self, gap: Array) -> Array:
        """The change of the gap over which its pressure is far from linear."""
        return gap


@dataclass(frozen=True)
class RoughFaces(Faces):
    """Isotropic ones, with Gaussian heights."""

    roughness: Roughness

    def mean(self, gap: Array) -> Array:
        """h_T = h Φ(H) + σ φ(H)"""
        from scipy.special import ndtr  # it is slow to import

        ratio = np.maximum(gap / self.roughness.sigma, TIGHTEST)
        return np.asarray(self.roughness.sigma * (ratio * ndtr(ratio) + np.exp(-(ratio**2) / 2) / math.sqrt(math.tau)))

    def dragging(self, gap: Array) -> Array:
        """h_T + σ φ_s: the valleys of a rough runner carry oil along, and those of a rough pad hold it back."""
        rough, (fitted, closing) = self.roughness, self._fitted(gap)
        skew = (rough.runner**2 - rough.pad**2) / rough.sigma**2
        return np.asarray((self.mean(fitted) + rough.sigma * skew * _shear_factor(fitted / rough.sigma)) * closing)

    def conducting(self, gap: Array) -> Array:
        """φ_x h³"""
        fitted, closing = self._fitted(gap)
        return np.asarray((1 - 0.9 * np.exp(-0.56 * fitted / self.roughness.sigma)) * (fitted * closing) ** 3)

    def levering(self, gap: Array) -> Array:
        """The h of the shear ±h∇p/2 that a pressure's gradient puts on the faces."""
        return np.multiply(*self._fitted(gap))

    def mean_slope(self, gap: Array) -> Array:
        return self._slope(self.mean, gap)

    def flow_slopes(self, gap: Array) -> tuple[Array, Array]:
        return self._slope(self.dragging, gap), self._slope(self.conducting, gap)

    def room(self, gap: Array) -> Array:
        return np.asarray(np.abs(gap) + self.roughness.sigma)

    def _fitted(self, gap: Array) -> tuple[Array, Array]:
        """The gap at which the factors are taken, and the share of its oil that is left."""
        least = np.array(LEAST_FITTED * self.roughness.sigma)
        return np.maximum(gap, least), self.mean(np.minimum(gap, least)) / self.mean(least)

    def _slope(self, law: Law, gap: Array) -> Array:
        nudge = _NUDGE * self.room(gap)
        return np.asarray((law(gap + nudge) - law(gap - nudge)) / (2 * nudge))


def _shear_factor(ratio: Array) -> Array:
    """Φ_s. Its tail, 1.126 exp(−H/4), is joined on without the step that rounding that factor would leave."""
    near = np.minimum(ratio, _TAIL)
    return np.asarray(1.899 * near**0.98 * np.exp(-0.92 * near + 0.05 * near**2 - 0.25 * (ratio - near)))
