"""The Reynolds equation, linearised about a solution for small vibrations of the gap."""

from dataclasses import dataclass
from functools import reduce
from operator import add

import numpy as np

from padfilm.arrays import Array
from padfilm.flow.equations import Equations
from padfilm.flow.fronts import stretch
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.mesh.cells import SparseSum
from padfilm.mesh.forms import VALUE, along, bilinear, partial
from padfilm.solver.banded import Inverse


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
                cells.at(slopes.drag)[:, None] * h * speed
                - cells.at(slopes.log_mobility)[:, None] * conducting * gradient
                + (0.0 if slopes.flung is None else h**3 * cells.at(slopes.flung))
            )
            by_gap = by_gap + further[0]
            terms = (
                bilinear(cells, partial(cells, axis), along(cells, -flow / stretched))
                for axis, flow in enumerate(further[1:])
            )
            form = reduce(add, terms, form)
        self._conductance = reynolds.conductance(form)
        letting_in = reynolds.wet * bilinear(cells, VALUE, along(cells, by_gap))
        self._let_in = SparseSum(reynolds.size)([(cells.nodes, letting_in.matrices())])

    def at(self, omega: float, storing: bool = True) -> Inverse:
        """For a motion as exp(iωt), from the gap's widening at the nodes to their pressure.

        After the nodes, a cause may hold the oil offered to each inlet, and its answer holds that brought to each.

        Streaks store oil, and bring a change in their flow to the next whole film only at their own pace.
        Without `storing`, they only widen as the gap closes.
        """
        reynolds, pressure, network = self.reynolds, self.pressure, self.reynolds.network
        pace = np.resize(reynolds.line_widths, reynolds.size) * pressure.columns.drag * reynolds.sliding_speed
        transit = network.gather(reynolds.areas / np.where(pace > 0, pace, np.inf))
        ruptured = reynolds.anchored(network.solved & pressure.ruptured[network.nodes], -pressure.gap[network.nodes])
        equations = Equations(
            network, self._conductance, reynolds.spread, ruptured, pressure.starved, 1j * omega * transit * storing
        )
        squeezed, shares = 1j * omega * reynolds.areas * (storing | ~pressure.ruptured), reynolds.inlet_shares

        def respond(cause: Array) -> Array:
            change, offered = np.split(cause, [reynolds.size])
            inflow = network.gather(self._let_in @ change - squeezed * change)
            found = equations.response(pressure.solution, inflow, offered @ shares if len(offered) else 0.0)
            # The lines at the sides have no equation, and carry as much as the others.
            brought = network.drains @ equations.spilling(found, inflow) / shares.sum(axis=1) if len(shares) else []
            return np.append(found.pressure[network.place], brought)

        return respond
