"""Whirl of a rigid rotor on one bearing: M ẍ + C ẋ + K x = 0, with K and C taken at the whirl's own frequency."""

import math

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.spectrum import Dynamic, Spectrum

# A mode that does not swing has no decrement. It counts as having this one, or minus this if it grows.
GREATEST_DECREMENT = 100.0
_UNHELD = 1e-4  # of the stiffest direction: one that is as soft as this holds the shaft only by idle pads
_STEP = 0.35  # of the shaft's speed: between the frequencies below it
_STRIDE, _MOST_STRIDES = 2.5, 16  # and from one to the next, on the way to a quick mode
# Streaks that reach a film again after a delay make its coefficients ripple with the frequency.
_PER_RIPPLE = 6  # frequencies
_OUTGROWN = 0.3  # the damping force has outgrown a ripple once it dips no lower than this share of its crest
_QUICKEST = 8.0  # of the shaft's speed: whirl is sought no further
_SLIGHT = 0.05  # a decrement whose sign is true, as its mode is all but a steady vibration
_SETTLED, _MOST_STEPS = 2e-3, 8  # for the exact root, as a share of it


def whirl(dynamic: Dynamic, speed: float, mass: float, delay: float = 0.0) -> dict[str, float]:
    """`delay` is the streaks' longest. Empty if nothing holds the shaft in some direction."""
    scale = speed or _natural_rate(dynamic(1.0))
    sizes = np.linalg.svd(dynamic(scale), compute_uv=False)
    if not sizes[-1] > _UNHELD * sizes[0]:
        return {}
    spectrum, figures = Spectrum(dynamic, scale), {"mass": mass}
    reach = _fill(spectrum, delay)
    if speed and (critical := spectrum.refined(lambda: _threshold(*spectrum.scan(reach)))):
        figures |= {"critical_mass": critical[0], "ratio": critical[1] / speed}
    if not mass:
        return figures
    for _ in range(_MOST_STRIDES):  # no mode is much quicker than the stiffness alone would make it
        highest = max(spectrum.known)
        if mass * highest**2 > 2 * np.linalg.norm(spectrum.known[highest][0], 2):
            break
        spectrum.add(_STRIDE * highest)
    mode = spectrum.refined(lambda: _least_damped(*spectrum.scan(max(spectrum.known)), mass))
    assert mode is not None
    decrement, frequency = mode
    figures |= {"log_decrement": decrement, "frequency": frequency / math.tau}
    exact = decrement if spectrum.constant else _exact_decrement(dynamic, spectrum, mass, *mode) if frequency else None
    return figures | ({"exact_decrement": exact} if frequency and exact is not None else {})


def _natural_rate(dynamic: Array) -> float:
    """K/C, from K + iC."""
    return float(np.linalg.norm(dynamic.real) / np.linalg.norm(dynamic.imag)) or 1.0


def _fill(spectrum: Spectrum, delay: float) -> float:
    """Finds the coefficients at all frequencies at which a film could drive a whirl, and returns the highest.

    A whole film does so only below the shaft's speed. Streaks may at any, until the damping has outgrown them.
    """
    speed, rippled = spectrum.scale, delay and not spectrum.constant
    step = min(_STEP * speed, math.tau / (_PER_RIPPLE * delay) if rippled else math.inf)
    forces: list[float] = []
    for omega in step * np.arange(1, _QUICKEST * speed / step):
        if omega > speed and not (rippled and min(last := forces[-_PER_RIPPLE:]) <= _OUTGROWN * max(last)):
            break
        stiffness, damping = spectrum.add(float(omega))
        forces.append(np.linalg.eigvals(stiffness + 1j * omega * damping).imag.min())
    return max(spectrum.known)


def _crossings(omega: Array, stiffness: Array, damping: Array) -> Array:
    """Masses with a mode that neither grows nor dies, in rising order; its frequency; and how many grow beyond it.

    There K + iωC has the real eigenvalue Mω². The count is Nyquist's, and holds however K and C change with ω.
    """
    values = np.linalg.eigvals(stiffness + 1j * omega[:, None, None] * damping)[1:]
    rising, frequency, spring = np.hstack(
        [
            _at_zeros(each.imag, omega[1:], each.real)
            for each in np.take_along_axis(values, values.imag.argsort(axis=1), axis=1).T
        ]
    )
    order = np.argsort(masses := spring / frequency**2)
    return np.array([masses[order], frequency[order], rising[order].cumsum()])


def _threshold(omega: Array, stiffness: Array, damping: Array) -> tuple[float, float] | None:
    """The least mass that whirls, and its frequency. It is zero if the film does not push back at that."""
    masses, frequencies, growing = _crossings(omega, stiffness, damping)
    (first,) = np.nonzero((growing > 0) & (np.append(masses[1:], np.inf) > 0))
    return (max(float(masses[first[0]]), 0.0), float(frequencies[first[0]])) if len(first) else None


def _roots(stiffness: Array, damping: Array, mass: float) -> Array:
    """The rates s of the modes exp(st)."""
    none, one = np.zeros_like(stiffness), np.broadcast_to(np.eye(2), stiffness.shape)
    return np.asarray(np.linalg.eigvals(np.block([[none, one], [-stiffness / mass, -damping / mass]])), complex)


def _least_damped(omega: Array, stiffness: Array, damping: Array, mass: float) -> tuple[float, float]:
    """The decrement and the frequency of that mode, among those whose frequency is the coefficients' own."""
    static, roots = np.linalg.eigvals(stiffness[0]), _roots(stiffness, damping, mass)
    if ((static.imag == 0) & (static.real < 0)).any():
        return -GREATEST_DECREMENT, 0.0
    modes = [(GREATEST_DECREMENT, 0.0)]
    for root in np.take_along_axis(roots, roots.imag.argsort(axis=1), axis=1).T[2:]:
        _, frequency, growth = _at_zeros(root.imag - omega, omega, root.real)
        decrements = np.maximum(-math.tau * growth / frequency, -GREATEST_DECREMENT)
        modes += zip(decrements.tolist(), frequency.tolist(), strict=True)
    # Where stiffness is delayed, it looks like negative damping to a slow motion, and feigns a mode that grows.
    masses, _, growing = _crossings(omega, stiffness, damping)
    stable = not (growing[masses < mass][-1:] > 0).any()
    least = min(each for each in modes if not (stable and each[0] < -_SLIGHT))
    # It may hide one too, which then has no decrement of this kind.
    return least if stable or least[0] <= _SLIGHT else (-GREATEST_DECREMENT, 0.0)


def _exact_decrement(dynamic: Dynamic, spectrum: Spectrum, mass: float, decrement: float, omega: float) -> float | None:
    """With the coefficients of a motion that also dies or grows as the mode does, by the secant method."""
    known = min(spectrum.known, key=lambda each: abs(each - omega))
    stiffness, damping = spectrum.known[known]
    last, before, rate = 1j * known, stiffness + 1j * known * damping, omega * complex(-decrement / math.tau, 1)
    for _ in range(_MOST_STEPS):
        if abs(rate - last) < _SETTLED * abs(rate):
            return min(-math.tau * rate.real / abs(rate.imag), GREATEST_DECREMENT) if rate.imag else None
        now = dynamic(rate / 1j)
        if not np.isfinite(slope := (now - before) / (rate - last)).all():
            break
        roots = _roots(now - rate * slope, slope, mass)
        last, before, rate = rate, now, complex(roots[np.abs(roots - rate).argmin()])
    return None


def _at_zeros(misfit: Array, *values: Array) -> list[Array]:
    """Wherever the misfit changes its sign: its new sign, and each of the values."""
    (before,) = np.nonzero(misfit[:-1] * misfit[1:] < 0)
    share = misfit[before] / (misfit[before] - misfit[before + 1])
    return [np.sign(misfit[before + 1]), *(each[before] + share * np.diff(each)[before] for each in values)]
