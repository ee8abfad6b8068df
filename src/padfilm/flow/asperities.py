"""The load that the asperities of rough faces carry (Greenwood and Tripp, 1970): p = K E* F(h/σ)."""

import math
from functools import cache

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Roughness

# In roughnesses σ. Faces that are pressed deeper than this into each other have next to no valleys left.
DEEPEST = -3.0
_REACH = 12.0  # of the table to either side: F is 1e-35 at one end, and its expansion good to 1e-7 at the other
_ROWS = 12_001  # between which ln F is straight to 5e-7
_ROOTS = np.linspace(0, 5, 160)  # of s − H. The trapezoidal rule in them is exact to round-off.


def contact_pressure(roughness: Roughness, gap: Array) -> tuple[Array, Array]:
    """And its slope with the gap."""
    value, slope = overlap(gap / roughness.sigma)
    return roughness.stiffness * value, roughness.stiffness * slope / roughness.sigma


def resting_gap(roughness: Roughness, pressure: float) -> float:
    """That at which the asperities carry a pressure, as far as the table reaches."""
    ratios, logarithms, _ = _table()
    return roughness.sigma * float(np.interp(-np.log(pressure / roughness.stiffness), -logarithms, ratios))


def overlap(ratio: Array) -> tuple[Array, Array]:
    """F(H) = ∫ (s − H)^2.5 φ(s) ds from H to ∞, and its slope."""
    ratios, logarithms, rates = _table()
    value = np.exp(np.interp(ratio, ratios, logarithms)) * (ratio < _REACH)
    slope, depth = value * np.interp(ratio, ratios, rates), np.maximum(-ratio, _REACH)
    sunk = ratio < -_REACH  # where a search may stray
    deep = depth**2.5 * (1 + 15 / 8 / depth**2 - 15 / 128 / depth**4)
    steep = 2.5 * depth**1.5 * (1 + 3 / 8 / depth**2 + 9 / 128 / depth**4)
    return np.where(sunk, deep, value), np.where(sunk, -steep, slope)


@cache
def _table() -> tuple[Array, Array, Array]:
    """H, ln F and F′/F."""
    ratios = np.linspace(-_REACH, _REACH, _ROWS)
    heights = ratios[:, None] + _ROOTS**2
    weights = np.exp(-(heights**2) / 2) * 2 * _ROOTS**6 * _ROOTS[1] / math.sqrt(math.tau)
    values = weights.sum(axis=1)
    return ratios, np.log(values), -(weights * heights).sum(axis=1) / values
