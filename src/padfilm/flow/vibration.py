"""The Reynolds equation, linearised about a solution for small vibrations of the gap."""

from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from padfilm.arrays import Array
from padfilm.flow.equations import Equations
from padfilm.flow.fronts import stretch
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.flow.stencil import Carriage
from padfilm.mesh.cells import SparseSum, dot, node_means
from padfilm.mesh.forms import VALUE, along, bilinear, partial


@dataclass(frozen=True)
class Slopes:
    """How the columns change with the gap, and then with each part of the pressure's gradient: (cause, ..., node)."""

    drag: Array
    log_mobility: Array
    flung: Array | None


class Vibration:
    """Temperatures are frozen. Without `slopes`, so is all else in the columns."""

    def __init__(self, reynolds: Reynolds, pressure: Pressure, slopes: Slopes | None = None) -> None:
        self.reynolds, self.pressure, cells = reynolds, pressure, reynolds.cells
        by_gap, conducting = reynolds.flow_by_gap(pressure), reynolds.conducting(pressure.gap, pressure.columns)
        stretched = stretch(reynolds, pressure)
        form = conducting / stretched * reynolds.laplacian
        if slopes is not None:
            h, speed, gradient = cells.at(pressure.gap), cells.at(reynolds.speed), cells.gradient(pressure.values)
            further = (
                cells.at(slopes.drag)[:, None] * reynolds.faces.dragging(h) * speed
                - cells.at(slopes.log_mobility)[:, None] * conducting * gradient
                + (0.0 if slopes.flung is None else reynolds.faces.conducting(h) * cells.at(slopes.flung))
            )
            by_gap = by_gap + further[0]
            terms = (
                bilinear(cells, partial(cells, axis), along(cells, -flow / stretched))
                for axis, flow in enumerate(further[1:])
            )
            form = reduce(add, terms, form)
        self.conductance = reynolds.conductance(form)
        letting_in = reynolds.wet * bilinear(cells, VALUE, along(cells, by_gap))
        self.let_in = SparseSum(reynolds.size)([(cells.nodes, letting_in.matrices())])
        pace = reynolds.pace(pressure.columns)
        self._transit = reynolds.areas / np.where(pace > 0, pace, np.inf)  # the time that streaks take past each node

    @property
    def delay(self) -> float:
        """The longest time that streaks take to reach a film that they feed."""
        network, ruptured, lines = self.reynolds.network, self.pressure.ruptured, len(self.reynolds.line_widths)
        fed = (network.free | network.drains.any(axis=0))[network.place] & ~ruptured
        feeding = (ruptured & fed[network.nodes[network.downstream]][network.place]).reshape(-1, lines).any(axis=0)
        feeding |= self.pressure.starved.any() or not all(each.feed.holds_pressure for each in network.recesses)
        return float((self._transit * ruptured).reshape(-1, lines).sum(axis=0)[feeding].max(initial=0.0))

    def at(self, omega: complex, storing: bool = True) -> "Vibrating":
        """For a motion as exp(iωt).

        Streaks store oil, and bring a change in their flow to the next whole film only at their own pace.
        Without `storing`, they only widen as the gap closes.
        """
        reynolds, pressure, network = self.reynolds, self.pressure, self.reynolds.network
        carriage = Carriage.lagging(network, 1j * omega * storing * network.gather(self._transit))
        ruptured = reynolds.anchored(network.solved & pressure.ruptured[network.nodes], -pressure.gap[network.nodes])
        equations = Equations(network, self.conductance, reynolds.spread, ruptured, pressure.starved, carriage)
        volumes = reynolds.areas * reynolds.faces.mean_slope(pressure.gap)
        return Vibrating(self, equations, 1j * omega * volumes * (storing | ~pressure.ruptured))


@dataclass(frozen=True)
class Vibrating:
    """A film at one frequency. It answers with the pressure at each node, and then the oil brought to each inlet."""

    film: Vibration
    equations: Equations
    squeezed: Array  # the oil that each node takes up for a unit of widening

    def __call__(self, cause: Array) -> Array:
        """To the gap's widening at each node, and then, if it is given, the oil that is offered to each inlet."""
        reynolds = self.film.reynolds
        change, offered = np.split(cause, [reynolds.size])
        inflow = reynolds.network.gather(self.film.let_in @ change - self.squeezed * change)
        return self._answer(inflow, offered @ reynolds.inlet_shares if len(offered) else 0.0)

    def to_travel(self) -> Array:
        """To an inlet that moves downstream by a unit of length, which leaves its old place below ambient."""
        reynolds, network, plan = self.film.reynolds, self.film.reynolds.network, self.film.reynolds.plan
        gradient = node_means(
            plan.flat, [plan.part(network.wet)], lambda cells: cells.gradient(self.film.pressure.values)
        )
        rise = dot(gradient, reynolds.speed) / reynolds.sliding_speed
        behind = -network.gather(rise) * (~network.free & network.free[network.downstream]) + 0j
        found = self._answer(-self.film.conductance.times(behind), 0.0)
        found[: reynolds.size] += behind[network.place]
        return found

    def _answer(self, inflow: Array, offered: Array | float) -> Array:
        network, shares = self.film.reynolds.network, self.film.reynolds.inlet_shares
        found = self.equations.response(self.film.pressure.solution, inflow, offered)
        # The lines at the sides have no equation, and carry as much as the others.
        brought = network.drains @ self.equations.spilling(found, inflow) / shares.sum(axis=1) if len(shares) else []
        return np.append(found.pressure[network.place], brought)
