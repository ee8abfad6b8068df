"""A film in a step of time: each node stores oil, as its gap opens or its streaks widen.

The oil's depth is the gap less the void, and grows as rate·(oil − before). A ruptured node's unknown is a flow: the
lack that its streaks pass on, and that which its void takes up. Both are proportional to the void's depth, so the
step stays linear.
"""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.flow.network import Network
from padfilm.flow.stencil import Carriage


@dataclass(frozen=True)
class Squeeze:
    rate: float
    before: Array  # the oil's depth, at each node
    carriage: Carriage
    depths: Array  # of the void, for a unit of each unknown

    @classmethod
    def with_streaks(
        cls, network: Network, rate: float, before: Array, areas: Array, pace: Array, void: Array
    ) -> "Squeeze":
        """`pace` is the streaks' flow past each node for a unit of their depth, and `void` is about what it will be."""
        areas, pace = network.gather(areas), pace[network.nodes]
        passing = pace * _at_the_exit(network, areas, void[network.nodes])
        depths = 1 / (passing + rate * areas)
        return cls(rate, before, Carriage(np.ones(network.size), np.where(network.free, passing * depths, 1.0)), depths)

    @classmethod
    def refilled(cls, network: Network, rate: float, before: Array) -> "Squeeze":
        """As in the textbooks, where fresh oil fills each void at once. The unknown is then the flow of that oil."""
        none = np.zeros(network.size)
        return cls(rate, before, Carriage(none + 1, none), none)


def _at_the_exit(network: Network, areas: Array, void: Array) -> Array:
    """The void where streaks leave each node, over that at the node, by the lesser of its slopes (minmod).

    With the node's own, a wave in the streaks would fade within a turn.
    """
    ahead, behind, following = np.zeros(network.size), np.zeros(network.size), network.downstream
    own = np.flatnonzero(network.free & network.free[following])
    ahead[own] = behind[following[own]] = (void[following] - void)[own] / (areas + areas[following])[own]
    slope = np.median([ahead, behind, 0 * ahead], axis=0)
    return np.asarray(1 + np.clip(areas * slope / np.where(void > 0, void, np.inf), -0.5, 0.5))
