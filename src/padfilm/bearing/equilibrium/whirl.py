"""Whirl of a rigid rotor on one bearing: M ẍ + C ẋ + K x = 0, with K and C taken at the whirl's own frequency."""

import math
from collections.abc import Callable

import numpy as np

from padfilm.arrays import Array

# A mode that does not swing has no decrement. It counts as having this one, or minus this if it grows.
GREATEST_DECREMENT = 100.0
_FIRST = (0.0, 0.35, 0.7, 1.0)  # of the shaft's speed: the frequencies at which the coefficients are found at first
_STRIDE, _MOST_STRIDES = 2.5, 16  # and from one to the next beyond these
_NEAR = 3e-3  # of a frequency: from this near one at which they are known, the coefficients are as good as exact
_CONSTANT = 1e-6  # by less than this, coefficients do not depend on frequency
_UNHELD = 1e-4  # of the stiffest direction: one that is as soft as this holds the shaft only by idle pads
_MOST_STEPS, _SCAN = 12, 400


class _Table:
    """K and C, found at a few frequencies and interpolated between them."""

    def __init__(self, at: Callable[[float], Array], scale: float) -> None:
        self._at, self._scale = at, scale
        self.known = {each * scale: at(each * scale) for each in _FIRST[:2] + _FIRST[-1:]}
        values = np.array(list(self.known.values())) * np.array([1, scale])[:, None, None]
        self._constant = np.ptp(values, axis=0).max() <= _CONSTANT * np.abs(values).max()
        for each in _FIRST[2:-1]:
            self.add(each * scale)

    def add(self, omega: float) -> None:
        self.known[omega] = self.known[0.0] if self._constant else self._at(omega)

    def refined(self, seek: Callable[[], tuple[float, float] | None]) -> tuple[float, float] | None:
        """What `seek` finds, a figure and its frequency, once the coefficients are known at that frequency."""
        for _ in range(_MOST_STEPS):
            found = seek()
            if found is None or self._constant or min(abs(found[1] - each) for each in self.known) <= _NEAR * found[1]:
                break
            self.add(found[1])
        return found

    def scan(self, highest: float) -> tuple[Array, Array, Array]:
        """Frequencies up to one, and K and C at each."""
        known = sorted(self.known)
        # Beyond the shaft's speed they change over decades.
        places, values = np.arcsinh(np.array(known) / self._scale), np.array([self.known[each] for each in known])
        wanted = np.arcsinh(highest / self._scale) * np.linspace(0, 1, _SCAN + 1) ** 2
        stiffness, damping = _cubic(places, values.T, wanted).T.swapaxes(0, 1)
        return self._scale * np.sinh(wanted), stiffness, damping


def _cubic(places: Array, values: Array, wanted: Array) -> Array:
    """Hermite's interpolation of an even function along the last axis. scipy's is slower to import than a solve."""
    slopes = np.gradient(values, places, axis=-1, edge_order=2) * (places > 0)
    low = np.clip(np.searchsorted(places, wanted) - 1, 0, len(places) - 2)
    step = np.diff(places)[low]
    t, rise = (wanted - places[low]) / step, values[..., low + 1] - values[..., low]
    bulge = (1 - t) * (step * slopes[..., low] - rise) - t * (step * slopes[..., low + 1] - rise)
    return np.asarray(values[..., low] + t * rise + t * (1 - t) * bulge)


def whirl(at: Callable[[float], Array], speed: float, mass: float) -> dict[str, float]:
    """`at` gives K and C for a frequency. Empty if nothing holds the shaft in some direction."""
    stiffness, damping = at(speed)
    scale = speed or _natural_rate(stiffness, damping)
    sizes = np.linalg.svd(stiffness + 1j * scale * damping, compute_uv=False)
    if not sizes[-1] > _UNHELD * sizes[0]:
        return {}
    table, figures = _Table(at, scale), {"mass": mass}
    if speed and (critical := table.refined(lambda: _threshold(*table.scan(speed)))):
        figures |= {"critical_mass": critical[0], "ratio": critical[1] / speed}
    if mass:
        for _ in range(_MOST_STRIDES):  # no mode is much quicker than the stiffness alone would make it
            highest = max(table.known)
            if mass * highest**2 > 2 * np.linalg.norm(table.known[highest][0], 2):
                break
            table.add(_STRIDE * highest)
        mode = table.refined(lambda: _least_damped(*table.scan(max(table.known)), mass))
        assert mode is not None
        figures |= {"log_decrement": mode[0], "frequency": mode[1] / math.tau}
    return figures


def _natural_rate(stiffness: Array, damping: Array) -> float:
    return float(np.linalg.norm(stiffness) / np.linalg.norm(damping)) or 1.0


def _threshold(omega: Array, stiffness: Array, damping: Array) -> tuple[float, float] | None:
    """The least mass that whirls, and its frequency. There K + iωC has the real eigenvalue Mω²."""
    values = np.linalg.eigvals(stiffness + 1j * omega[:, None, None] * damping)[1:]
    least = np.take_along_axis(values, values.imag.argmin(axis=1)[:, None], axis=1)[:, 0]
    frequency, springs = _at_zeros(least.imag, omega[1:], least.real)
    # A film that does not push back at that frequency lets any mass whirl.
    return min(zip((np.maximum(springs, 0) / frequency**2).tolist(), frequency.tolist(), strict=True), default=None)


def _least_damped(omega: Array, stiffness: Array, damping: Array, mass: float) -> tuple[float, float]:
    """The decrement and the frequency of that mode, among those whose frequency is the coefficients' own."""
    none, one = np.zeros_like(stiffness), np.broadcast_to(np.eye(2), stiffness.shape)
    roots = np.linalg.eigvals(np.block([[none, one], [-stiffness / mass, -damping / mass]]))
    if ((roots[0].imag == 0) & (roots[0].real > 0)).any():
        return -GREATEST_DECREMENT, 0.0
    modes = [(GREATEST_DECREMENT, 0.0)]
    for root in np.take_along_axis(roots, roots.imag.argsort(axis=1), axis=1).T[2:]:
        frequency, growth = _at_zeros(root.imag - omega, omega, root.real)
        decrements = np.maximum(-math.tau * growth / frequency, -GREATEST_DECREMENT)
        modes += zip(decrements.tolist(), frequency.tolist(), strict=True)
    return min(modes)


def _at_zeros(misfit: Array, *values: Array) -> list[Array]:
    """Each of the values, wherever the misfit changes its sign."""
    (before,) = np.nonzero(misfit[:-1] * misfit[1:] < 0)
    share = misfit[before] / (misfit[before] - misfit[before + 1])
    return [each[before] + share * (each[before + 1] - each[before]) for each in values]
