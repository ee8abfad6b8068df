"""The film's linear equations, once it is known where the film is whole and where it is ruptured.

At each node, the oil that pressure drives out, and the lack of oil that arrives, less the lack that is passed on,
equal the oil that is dragged in. The band holds the nodes. Each fed recess adds one unknown beside it: its pressure,
its lack of oil if it is starved, or its flow if it is shallow.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Feed
from padfilm.flow.network import Network
from padfilm.flow.stencil import Carriage, Stencil

_MOST_STEPS = 100  # of Newton's method on the feeds: one is exact unless there is an orifice


@dataclass(frozen=True)
class Solution:
    """Over the unknowns of the network, and then over its recesses."""

    pressure: Array
    deficit: Array
    unknown: Array  # the pressure, the deficit, or at a flooded inlet the oil that it has to spare
    recess_pressures: Array
    recess_flows: Array
    recess_unknowns: Array

    def plus(self, others: Sequence["Solution"], amounts: Array) -> "Solution":
        return Solution(
            **{
                name: own + sum(amount * vars(other)[name] for amount, other in zip(amounts, others, strict=True))
                for name, own in vars(self).items()
            }
        )


@dataclass(frozen=True)
class Conductance:
    """How pressure drives oil between the nodes."""

    stencil: Stencil
    entries: Array
    times: Callable[[Array], Array]  # the oil that a pressure drives out of each node
    at_recesses: Callable[[Array], Array]  # the same, in the few cells that touch a deep recess


class Equations:
    def __init__(
        self,
        network: Network,
        conductance: Conductance,
        spread: Array,
        ruptured: Array,
        starved: Array,
        carriage: Carriage,
    ) -> None:
        """`spread` shares out each recess's unit of flow or of lack, (recess, unknown)."""
        self._network, self._conductance, self._spread = network, conductance, spread
        self._ruptured, self._whole = ruptured, network.free & ~ruptured
        self._carriage = carriage
        self._inverse = conductance.stencil.inverse(conductance.entries, ruptured, carriage)
        self._units = [self._of_recess(index, each) for index, each in enumerate(starved)]

    def solve(self, inflow: Array, offered: Array | float = 0.0) -> Solution:
        """For the oil that is dragged into each node, and that which is `offered` to the inlets."""
        unfed = self._solution(inflow, offered)
        if not self._units:
            return unfed
        found, feeds = unfed, [each.feed for each in self._network.recesses]
        for _ in range(_MOST_STEPS):
            misfit, by_pressure, by_flow = self._laws(feeds, found)
            step = self._closing(misfit, by_pressure, by_flow)
            found = found.plus(self._units, step)
            if not any(each.orifice for each in feeds) or (np.abs(step) <= 1e-12 * np.abs(found.recess_unknowns)).all():
                break
        return found

    def response(self, steady: Solution, inflow: Array, offered: Array | float = 0.0) -> Solution:
        """What a small further inflow and offer add, as the feeds answer them."""
        found = self._solution(inflow, offered)
        if not self._units:
            return found
        _, by_pressure, by_flow = self._laws([each.feed for each in self._network.recesses], steady)
        step = self._closing(by_pressure * found.recess_pressures + by_flow * found.recess_flows, by_pressure, by_flow)
        return found.plus(self._units, step)

    def spilling(self, found: Solution, inflow: Array) -> Array:
        """The oil that leaves the film at each node which has no equation."""
        return np.asarray(inflow - self._conductance.times(found.pressure) - self._carried(found.deficit))

    @staticmethod
    def _laws(feeds: Sequence[Feed], found: Solution) -> Array:
        return np.transpose(list(map(Feed.misfit, feeds, found.recess_pressures, found.recess_flows)))

    def _closing(self, misfit: Array, by_pressure: Array, by_flow: Array) -> Array:
        """The change of the recesses' unknowns that undoes a misfit of their feeds' laws."""
        matrix = np.transpose(
            [by_pressure * each.recess_pressures + by_flow * each.recess_flows for each in self._units]
        )
        scale = np.abs(np.diag(matrix))  # pascals and cubic metres lie many powers of ten apart
        return np.asarray(np.linalg.solve(matrix / scale[:, None], -misfit / scale))

    def _outflow(self, pressure: Array, deficit: Array) -> Array:
        """The left side of the equations, at the nodes of deep recesses or for a pressure that only they have."""
        return np.asarray(self._conductance.at_recesses(pressure) + self._carried(deficit))

    def _carried(self, deficit: Array) -> Array:
        passed = self._carriage.onward * deficit
        arriving = np.zeros_like(passed)
        np.add.at(arriving, self._network.downstream, passed)
        return np.asarray(arriving - self._carriage.own * deficit)

    def _of_recess(self, index: int, starved: bool) -> Solution:
        """The answer to a unit of one recess's unknown."""
        network, spread, none = self._network, self._spread[index], np.zeros(self._network.size)
        own = np.eye(len(network.recesses))[index]
        if network.recesses[index].floor is not None:
            found = self._solution(spread, 0.0)
            return replace(found, recess_flows=found.recess_flows + own, recess_unknowns=own)
        pressure, deficit = (none, spread) if starved else (1.0 * network.held[index], none)
        found = self._solution(-self._outflow(pressure, deficit), 0.0)
        return replace(
            found,
            pressure=found.pressure + pressure,
            deficit=found.deficit + deficit,
            recess_pressures=found.recess_pressures + own * (not starved),
            recess_unknowns=own,
        )

    def _solution(self, inflow: Array, offered: Array | float) -> Solution:
        """With every recess's unknown at zero."""
        network = self._network
        unknown = self._inverse(inflow + offered)
        pressure, deficit, none = unknown * self._whole, unknown * self._ruptured, np.zeros(len(network.recesses))
        if not network.recesses:
            return Solution(pressure, deficit, unknown, none, none, none)
        shallow = np.array([each.floor is not None for each in network.recesses])
        flows = network.members @ (self._outflow(pressure, deficit) - inflow)
        return Solution(pressure, deficit, unknown, shallow * (self._spread @ pressure), flows, none)
