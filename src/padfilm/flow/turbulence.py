"""Reichardt's eddy viscosity, with the constants of Ng and Pan (1965)."""

import numpy as np

from padfilm.arrays import Array
from padfilm.flow.columns import Columns, Levels
from padfilm.mesh.spacing import Grading, with_midpoints

# The Reynolds numbers between which the eddies grow from none to full. They are a convention.
LAMINAR, TURBULENT = 500.0, 1000.0
_KAPPA, _SUBLAYER = 0.4, 10.7


def reynolds_number(columns: Columns, density: float, speed: Array | float, gap: Array) -> Array:
    """ρUh/μ, with μ the mean across the gap."""
    return np.asarray(density * speed * gap / columns.levels.mean(columns.viscosity))


def eddy_factor(columns: Columns, density: float, reynolds: Array, gap: Array, stress: Array) -> Array:
    """1 + ε/ν at each level."""
    if reynolds.max() <= LAMINAR:
        return np.ones_like(stress)
    eta, ramp = columns.levels.eta, np.clip((reynolds - LAMINAR) / (TURBULENT - LAMINAR), 0, 1)
    y_plus = np.outer(gap, np.minimum(eta, 1 - eta)) * np.sqrt(density * _over_cells(eta, stress)) / columns.viscosity
    return np.asarray(1 + ramp[:, None] * _KAPPA * (y_plus - _SUBLAYER * np.tanh(y_plus / _SUBLAYER)))


def _over_cells(eta: Array, stress: Array) -> Array:
    """The root mean square of the stress over about a cell to either side of each level.

    Where the stress changes sign, the eddies die in a sliver that no mesh resolves. A level that fell into it would
    stand for its whole cell, and keep the iteration from settling. The stress is linear, so its square is a parabola.
    """
    slope_squared = np.maximum(np.polyfit(eta, (stress**2).T, 2)[0], 0)
    return np.asarray(np.sqrt(stress**2 + np.outer(slope_squared, (2 * np.gradient(eta)) ** 2 / 2)))


def couette_factor(reynolds: Array) -> Array:
    """By which eddies raise the shear of Couette flow, in Ng and Pan's fit."""
    return np.asarray(1 + 0.0012 * reynolds**0.94)


def sublayer(reynolds: float) -> float:
    """The share of the gap that lies within y⁺ = 3 of a wall."""
    return float(3 / np.sqrt(reynolds * couette_factor(np.array(reynolds)))) if reynolds > LAMINAR else np.inf


def wall_levels() -> Levels:
    """Levels that resolve the sublayer up to Re = 10⁵, for a film whose heat needs none."""
    return Levels(with_midpoints(Grading(2e-3, 2e-3).edges(20), 2), 2)
