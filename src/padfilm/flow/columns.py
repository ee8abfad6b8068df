"""The flow across one column of the film, for any viscosity profile (Dowson, 1962).

The runner, at η = y/h = 0, slides at U and the pad rests. The shear stress is τ = τ₀ + y∇p − ∫f dy and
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
    stress: Array  # |τ|
    wall_stress: Array  # τ₀, (axis, column)
    gradient: Array  # ∇p, likewise
    heating: Array
    friction: Array  # the runner's work per area, (column,)


class Columns:
    """Columns of oil of known viscosity, which eddies raise by the factor `eddy`, under a body force."""

    def __init__(self, levels: Levels, viscosity: Array, eddy: Array | float = 1.0, force: Array | None = None) -> None:
        self.levels, self.viscosity, self.eddy = levels, viscosity, np.maximum(eddy, 1.0)
        self._effective = viscosity * self.eddy
        self._moments = (1 / self._effective) @ levels.moments
        self.fluidity, first, second = self._moments[:, :, -1]
        # The flow per width is q = drag·h·U + h³·(flung − mobility·∇p): ½ and 1/12μ in a uniform oil.
        self.drag = first / self.fluidity
        self.mobility = second - first * self.drag
        self._body_force = force
        self._force = None if force is None else force @ levels.moments[0]  # F = ∫₀^η f ds
        if self._force is not None:
            self._force_moments = (self._force / self._effective) @ levels.moments[:2, None]

    def refilled(self, viscosity: Array, eddy: Array) -> "Columns":
        """With other oil, under the same body force."""
        return Columns(self.levels, viscosity, eddy, self._body_force)

    @property
    def flung(self) -> Array | None:
        return (
            None
            if self._force is None
            else self._force_moments[1, ..., -1] - self.drag * self._force_moments[0, ..., -1]
        )

    def stress(self, gap: Array, gradient: Array, wall_stress: Array) -> Array:
        """|τ|, for any stress at the runner."""
        body = 0.0 if self._force is None else self._force
        tau = wall_stress[..., None] + gap[:, None] * (gradient[..., None] * self.levels.eta - body)
        return np.asarray(np.sqrt((tau**2).sum(axis=0)))

    def profiles(self, gap: Array, speed: Array, gradient: Array, fill: Array | float = 1.0) -> Profiles:
        """The flow under a pressure gradient. In a ruptured film, streaks take the share `fill` of the width."""
        eta, (i0, i1, i2) = self.levels.eta, self._moments
        h, sliding, push = gap[:, None], speed[..., None], (gap * gradient)[..., None]
        tau = (-speed / (gap * self.fluidity) - gap * gradient * self.drag)[..., None]
        # The stress that is not the wall's, and its moments over the viscosity.
        rest, m0, m1 = push * eta, push * i1, push * i2
        if self._force is not None:
            j0, j1 = h * self._force_moments
            tau, rest, m0, m1 = tau + j0[..., -1:] / self.fluidity[:, None], rest - h * self._force, m0 - j0, m1 - j1
        wet, squared = np.broadcast_to(fill, gap.shape), ((tau + rest) ** 2).sum(axis=0)
        return Profiles(
            velocity=sliding + h * (tau * i0 + m0),
            stream=wet[:, None] * h * (sliding * eta + h * (tau * (eta * i0 - i1) + eta * m0 - m1)),
            stress=np.sqrt(squared),
            wall_stress=tau[..., 0],
            gradient=gradient,
            heating=wet[:, None] * squared / self._effective,
            friction=-wet * (tau[..., 0] * speed).sum(axis=0),
        )
