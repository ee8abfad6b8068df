"""A bearing's stiffness and damping, found at a few frequencies and interpolated between them."""

from collections.abc import Callable

import numpy as np

from padfilm.arrays import Array

Dynamic = Callable[[complex], Array]  # K + iωC, for a motion as exp(iωt)

STILL = 1e-7  # of the shaft's speed, or at rest of 1 rad/s: the frequency that stands for none
_PROBES = (0.0, 0.35, 1.0)  # of the shaft's speed: where it is seen whether they depend on frequency
_CONSTANT = 1e-6  # by less than this, they do not
_NEAR = 3e-3  # of a frequency: from this near one at which they are known, they are as good as exact
_MOST_STEPS = 12
_SCAN = 800


class Spectrum:
    def __init__(self, dynamic: Dynamic, scale: float) -> None:
        """`scale` is the shaft's speed, or what stands for it."""
        self._dynamic, self.scale, self.constant = dynamic, scale, False
        self.known: dict[float, Array] = {}
        values = np.array([self.add(each * scale) for each in _PROBES]) * np.array([1, scale])[:, None, None]
        self.constant = bool(np.ptp(values, axis=0).max() <= _CONSTANT * np.abs(values).max())

    def add(self, omega: float) -> Array:
        """K and C there."""
        if self.constant:
            self.known[omega] = self.known[0.0]
        elif omega not in self.known:
            found = self._dynamic(moving := max(omega, STILL * self.scale))
            self.known[omega] = np.array([found.real, found.imag / moving])
        return self.known[omega]

    def refined(self, seek: Callable[[], tuple[float, float] | None]) -> tuple[float, float] | None:
        """What `seek` finds, a figure and its frequency, once the coefficients are known at that frequency."""
        for _ in range(_MOST_STEPS):
            found = seek()
            if found is None or self.constant or min(abs(found[1] - each) for each in self.known) <= _NEAR * found[1]:
                break
            self.add(found[1])
        return found

    def scan(self, highest: float) -> tuple[Array, Array, Array]:
        """Frequencies up to one, and K and C at each."""
        known = sorted(self.known)
        # Beyond the shaft's speed they change over decades.
        places, values = np.arcsinh(np.array(known) / self.scale), np.array([self.known[each] for each in known])
        wanted = np.arcsinh(highest / self.scale) * np.linspace(0, 1, _SCAN + 1) ** 2
        stiffness, damping = _cubic(places, values.T, wanted).T.swapaxes(0, 1)
        return self.scale * np.sinh(wanted), stiffness, damping


def _cubic(places: Array, values: Array, wanted: Array) -> Array:
    """Hermite's interpolation of an even function along the last axis. scipy's is slower to import than a solve."""
    slopes = np.gradient(values, places, axis=-1, edge_order=2) * (places > 0)
    low = np.clip(np.searchsorted(places, wanted) - 1, 0, len(places) - 2)
    step = np.diff(places)[low]
    t, rise = (wanted - places[low]) / step, values[..., low + 1] - values[..., low]
    bulge = (1 - t) * (step * slopes[..., low] - rise) - t * (step * slopes[..., low + 1] - rise)
    return np.asarray(values[..., low] + t * rise + t * (1 - t) * bulge)
