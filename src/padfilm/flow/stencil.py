"""Where the terms of a film's equations lie in their matrix. It holds only the unknowns that are solved for."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.flow.network import Network
from padfilm.solver.banded import Inverse, Pattern


@dataclass(frozen=True)
class Carriage:
    """What a unit of each ruptured node's unknown takes from that node's balance, and brings to the next one's.

    In a steady film it is the lack of oil that the streaks pass on, and both are one.
    """

    own: Array
    onward: Array

    @classmethod
    def steady(cls, network: Network) -> "Carriage":
        return cls(np.ones(network.size), np.ones(network.size))

    @classmethod
    def lagging(cls, network: Network, lag: Array) -> "Carriage":
        """`lag` is iω times the time that oil takes past a node.

        Each stores the mean of the deficits to either side, so that a wave in the streaks does not fade.
        """
        return cls(1 + lag / 2, 1 - lag[network.downstream] / 2)


class Stencil:
    def __init__(self, network: Network, unknowns: Array) -> None:
        """`unknowns` are those of the cells' nodes, (node, cell)."""
        self._network, solved, ahead = network, network.solved, network.downstream
        self._own, number = np.flatnonzero(solved), np.cumsum(solved) - 1
        self._passing = np.flatnonzero(solved & solved[ahead])  # the nodes whose streaks reach another
        rows, columns = np.broadcast_arrays(unknowns[:, None], unknowns[None])
        self._kept = np.flatnonzero(solved[rows] & network.free[columns] & network.wet.ravel())
        self._pattern = Pattern(
            number[np.concatenate([rows.ravel()[self._kept], self._own, ahead[self._passing]])],
            number[np.concatenate([columns.ravel()[self._kept], self._own, self._passing])],
            len(self._own),
            network.mirror and network.mirror.among(solved),
        )
        self._of_cells, self._diagonal, self._ahead = np.split(
            self._pattern.places, np.cumsum([len(self._kept), len(self._own)])
        )
        self._columns = self._own[self._pattern.columns]

    def entries(self, matrices: Array) -> Array:
        """Of a whole film, from its cells' matrices. The unknown of a flooded inlet is the oil that it has to spare."""
        found = np.bincount(self._of_cells, matrices.ravel()[self._kept], len(self._columns)).astype(float, copy=False)
        found[self._diagonal[~self._network.free[self._own]]] = 1.0
        return found

    def diagonal(self, entries: Array) -> Array:
        found = np.ones(self._network.size)
        found[self._own] = entries[self._diagonal]
        return found

    def inverse(self, entries: Array, ruptured: Array, carriage: Carriage) -> Inverse:
        """A ruptured node passes its deficit on to the next."""
        kind = carriage.own.dtype
        own, entries = self._own, (entries * ~ruptured[self._columns]).astype(kind, copy=False)
        lacking, passing = ruptured[own], ruptured[self._passing]
        entries[self._diagonal[lacking]] = -carriage.own[own[lacking]]
        entries[self._ahead[passing]] = carriage.onward[self._passing[passing]]
        solve = self._pattern.inverse(entries)

        def inverse(load: Array) -> Array:
            found = np.zeros(len(load), kind)
            found[own] = solve(load[own])
            return found

        return inverse
