"""The generalised Reynolds equation, ∇·(drag·h·U + h³·(flung − mobility·∇p)) = 0, on a line or a surface."""

from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import SolveError
from padfilm.flow.columns import Columns
from padfilm.flow.conserving import Conserving
from padfilm.mesh.cells import Cells, dot
from padfilm.mesh.forms import VALUE, along, bilinear, linear, partial
from padfilm.mesh.layered import Plan
from padfilm.solver.banded import Inverse, factored, packed

# A front moves past a node once or twice as it finds its place. A node that changes sides this often never will stop.
MOST_SWAPS = 6
# A node's void may be at most this many times its own deficit of oil, so that it vanishes with that deficit: a jump
# would keep the coupling loop from settling. The deficit lies between two nodes, and may be half of that at either.
VOID_BOUND = 4.0


@dataclass(frozen=True)
class Pressure:
    """A solution of the equation, with what it was solved for."""

    gap: Array
    columns: Columns
    values: Array
    deficit: Array  # the oil that a ruptured node's streamline lacks; zero in a whole film
    respond: Inverse  # the pressure that a small source of oil at each node adds

    @property
    def ruptured(self) -> Array:
        return self.deficit > 0


class Reynolds:
    """The equation on one plan, under a runner that slides at `speed` (axis, node)."""

    def __init__(self, plan: Plan, speed: Array) -> None:
        self.plan, self.speed = plan, speed
        self.cells = cells = Cells(plan.flat, plan.block)
        self.size = size = plan.flat.shape[1]
        self.areas = cells.scatter(linear(cells, VALUE), size)
        self._inside = np.pad(np.ones([count - 2 for count in plan.shape], dtype=bool), 1).ravel()
        self._row = size // plan.shape[0]  # from a node to the next one downstream
        self._band = plan.order * (self._row + len(plan.shape) - 1)
        self._speed = np.sqrt(dot(speed, speed))
        steps = np.sqrt((np.diff(plan.points, axis=1) ** 2).sum(axis=0))
        self._width = self.areas.reshape(plan.shape).sum(axis=0) / steps.sum(axis=0)  # of each line of nodes
        self._sliding = along(cells, cells.at(speed))
        grad = [partial(cells, axis) for axis in range(len(plan.shape))]
        self._laplacian = reduce(add, (bilinear(cells, each, each) for each in grad))
        self.conserving = Conserving(cells, self.areas, speed)

    def solve(
        self, gap: Array, columns: Columns, ruptured: Array | None = None, edges: Array | float = 0.0
    ) -> Pressure:
        """The pressure, equal to `edges` on the boundary and nowhere below ambient.

        Where it would be, the film ruptures and its oil runs on in streaks until it fills the gap
        again (Jakobsson, Floberg and Olsson). Each node's unknown is its pressure or its lack of oil.
        """
        cells, inside = self.cells, self._inside
        conductance, dragged = self._conductance(gap, columns), self._driven(gap, columns.drag, columns.flung)
        boundary = np.where(inside, 0.0, edges)
        local = dragged - np.einsum("ijc,jc->ic", conductance, boundary[cells.nodes])
        supply = cells.scatter(local, self.size) * inside
        band = self._banded(conductance)
        # Pressures count as flows through the diagonal, so that one threshold serves both unknowns.
        stiffness = band[2 * self._band]
        noise = 1e-11 * np.abs(dragged).max()

        ruptured = np.zeros(self.size, dtype=bool) if ruptured is None else ruptured.copy()
        swaps = np.zeros(self.size, dtype=int)
        while True:
            inverse = self._factor(band, ruptured)
            unknown = inverse(supply)
            if not np.isfinite(unknown).all():
                raise SolveError("The film's pressure cannot be found. Check the sizes of the gap and the viscosity.")
            # Where the front lies within a quadratic cell, a node may be wrong either way. It stays
            # ruptured, which keeps the pressure above ambient and the oil conserved, and ends the loop.
            wrong = np.where(ruptured, (unknown < -noise) & (swaps < MOST_SWAPS), unknown * stiffness < -noise) & inside
            if not wrong.any():
                break
            ruptured ^= wrong
            swaps += wrong
        whole = inside & ~ruptured
        return Pressure(
            gap,
            columns,
            values=unknown * (whole & (unknown * stiffness > noise)) + boundary,
            deficit=np.where(ruptured & (unknown > noise), unknown, 0.0),
            respond=lambda source: inverse(source * inside) * whole,
        )

    def widening(self, pressure: Pressure, change: Array) -> Array:
        """The pressure's derivative as the gap widens by `change`, at frozen viscosity."""
        return pressure.respond(self._let_in(pressure, change))

    def squeeze(self, pressure: Pressure) -> Array:
        """The pressure added by a gap that closes at unit speed. Where the film is ruptured, its streaks only widen."""
        return pressure.respond(self.areas * ~pressure.ruptured)

    def vibrating(self, pressure: Pressure, omega: float) -> Inverse:
        """The pressure's amplitude for that of a gap which widens as exp(iωt), at frozen viscosity.

        Streaks store oil, and bring a change in their flow to the next whole film only at their own pace.
        """
        transit = self.areas / (np.resize(self._width, self.size) * pressure.columns.drag * self._speed)
        band = self._banded(self._conductance(pressure.gap, pressure.columns))
        inverse = self._factor(band, pressure.ruptured, 1j * omega * transit)
        whole = self._inside & ~pressure.ruptured
        return lambda change: (
            inverse((self._let_in(pressure, change) - 1j * omega * self.areas * change) * self._inside) * whole
        )

    def fill(self, pressure: Pressure) -> Array:
        """The share of the width that oil takes: the streaks' flow over that of a whole film without pressure."""
        if not pressure.ruptured.any():
            return np.ones(self.size)
        gap, drag, flung = pressure.gap, pressure.columns.drag, pressure.columns.flung
        dragged = self._passing(gap, drag, None)
        lack = self._lack(pressure, dragged if flung is None else self._passing(gap, drag, flung))
        # Thin streaks are a small difference, which the ripple in the nodes' own flows would swamp.
        streaks = dragged - lack
        swept = (gap * self._speed).reshape(self.plan.shape)
        _extend_to_edges(streaks, lack, swept)

        whole = drag.reshape(swept.shape) * swept
        void = np.clip(whole - streaks, 0, VOID_BOUND * lack) / whole
        return np.asarray(np.maximum(1 - void, 1e-6).ravel())

    def _passing(self, gap: Array, drag: Array, flung: Array | None) -> Array:
        """The flow per width that a whole film would carry from each node to the next, as the equation has it."""
        gained = self.cells.scatter(self._driven(gap, drag, flung), self.size).reshape(self.plan.shape)
        return np.asarray(-gained.cumsum(axis=0) / self._width)

    def _lack(self, pressure: Pressure, passing: Array) -> Array:
        """The flow per width that the streaks lack of that.

        They lose no oil to a pressure, though a quadratic cell that holds a front may say so. So they carry at least
        what passed the narrowest place upstream.
        """
        deficit = pressure.deficit.reshape(self.plan.shape) / self._width
        return np.asarray(np.minimum(deficit, passing - np.minimum.accumulate(passing)))

    def _conductance(self, gap: Array, columns: Columns) -> Array:
        return np.asarray((self._at(columns.mobility) * self.cells.at(gap) ** 3 * self._laplacian).matrices())

    def _let_in(self, pressure: Pressure, change: Array) -> Array:
        """The oil that each node gains as the gap widens by `change` under the same pressure."""
        cells = self.cells
        pushed = 3 * self._at(pressure.columns.mobility) * cells.at(pressure.gap) ** 2 * cells.gradient(pressure.values)
        if (flung := pressure.columns.flung) is not None:
            pushed -= 3 * cells.at(pressure.gap) ** 2 * cells.at(flung)
        integrand = cells.at(change) * (cells.at(pressure.columns.drag) * self._sliding + along(cells, -pushed))
        return np.asarray(cells.scatter(linear(cells, integrand), self.size))

    def _driven(self, gap: Array, drag: Array, flung: Array | None) -> Array:
        """∫ (drag·h·U + h³·flung)·∇v on each cell: the flow that no pressure drives."""
        cells, h = self.cells, self.cells.at(gap)
        dragged = linear(cells, cells.at(drag) * h * self._sliding)
        return dragged if flung is None else dragged + linear(cells, along(cells, h**3 * cells.at(flung)))

    def _at(self, positive: Array) -> Array:
        """Interpolate through the logarithm, which cannot overshoot to below zero."""
        return np.asarray(np.exp(self.cells.at(np.log(positive))))

    def _banded(self, matrices: Array) -> Array:
        """Cell matrices as a band, with the boundary's nodes left out."""
        rows, columns = self.cells.nodes[:, None], self.cells.nodes[None]
        band = packed(rows, columns, matrices * (self._inside[rows] & self._inside[columns]), self.size, self._band)
        band[2 * self._band, ~self._inside] = 1.0
        return band

    def _factor(self, band: Array, ruptured: Array, lag: Array | float = 0.0) -> Inverse:
        """A ruptured node passes its deficit on to the next. `lag` is iω times the time that oil takes past a node."""
        lag = np.broadcast_to(lag, self.size)
        width, band = self._band, band.astype(lag.dtype, order="F")
        nodes = np.flatnonzero(ruptured)
        band[:, nodes] = 0.0
        # Each node stores the mean of the deficits to either side, so that a wave in the streaks does not fade.
        band[2 * width, nodes] = -1 - lag[nodes] / 2
        band[2 * width + self._row, nodes] = (1 - lag[nodes + self._row] / 2) * self._inside[nodes + self._row]
        return factored(band)


def _extend_to_edges(streaks: Array, lack: Array, swept: Array) -> None:
    """The trailing edge and the sides have no equation, and take after their neighbours. `swept` is h·U."""
    streaks[-1], lack[-1] = streaks[-2], lack[-2]
    if streaks.ndim == 2:
        sides, inner = np.s_[:, [0, -1]], np.s_[:, [1, -2]]
        streaks[sides], lack[sides] = streaks[inner] * swept[sides] / swept[inner], lack[inner]
