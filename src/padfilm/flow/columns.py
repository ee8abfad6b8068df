"""The flow across one column of the film, for any viscosity profile (Dowson, 1962).

The collar, at η = y/h = 0, slides at U and the pad rests. The shear stress is τ = τ₀ + y∇p and
∂u/∂y = τ/μ, so all follows from the moments Iₙ(η) = ∫₀^η sⁿ/μ ds.
Arrays are (column, level); vectors have their axis in front.
"""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.spacing import interpolation


class Levels:
    """The nodes across the film, as shares η of the gap."""

    def __init__(self, eta: Array, order: int) -> None:
        self.eta, self.order = eta, order
        points, weights = np.polynomial.legendre.leggauss(3)
        half = np.diff(eta)[:, None] / 2
        s = eta[:-1, None] + half * (1 + points)
        values = interpolation(eta, order, s.ravel()).toarray().reshape(*s.shape, -1)
        pieces = np.einsum("nkq,kqj->njk", np.array([half * weights * s**n for n in range(3)]), values)
        # Takes a nodal profile to its three moments up to each level.
        self.moments = np.pad(pieces.cumsum(axis=2), ((0, 0), (0, 0), (1, 0)))

    def mean(self, profile: Array) -> Array:
        return np.asarray(profile @ self.moments[0, :, -1])


@dataclass(frozen=True)
class Profiles:
    velocity: Array
    stream: Array  # ∫₀^y u dy, the stream function
    heating: Array
    friction: Array  # the collar's work per area, (column,)


class Columns:
    """Columns of oil of known viscosity."""

    def __init__(self, levels: Levels, viscosity: Array) -> None:
        self.levels, self.viscosity = levels, viscosity
        self._moments = (1 / viscosity) @ levels.moments
        self.fluidity, first, second = self._moments[:, :, -1]
        # The flow per width is q = drag·h·U − mobility·h³·∇p: ½ and 1/12μ in a uniform oil.
        self.drag = first / self.fluidity
        self.mobility = second - first * self.drag

    def profiles(self, gap: Array, speed: Array, gradient: Array, fill: Array | float = 1.0) -> Profiles:
        """The flow under a pressure gradient. In a ruptured film, streaks take the share `fill` of the width."""
        eta, (i0, i1, i2) = self.levels.eta, self._moments
        wall_stress = -speed / (gap * self.fluidity) - gap * gradient * self.drag
        h, sliding, tau, push = (gap[:, None], speed[..., None], wall_stress[..., None], (gap * gradient)[..., None])
        wet = np.broadcast_to(fill, gap.shape)
        return Profiles(
            velocity=sliding + h * (tau * i0 + push * i1),
            stream=wet[:, None] * h * (sliding * eta + h * (tau * (eta * i0 - i1) + push * (eta * i1 - i2))),
            heating=wet[:, None] * ((tau + push * eta) ** 2).sum(axis=0) / self.viscosity,
            friction=-wet * (wall_stress * speed).sum(axis=0),
        )
