"""Where a film ruptures between two nodes, and what that does to a small change of its pressure.

The pressure meets ambient with no slope, so it hardly matters to the load that the front is put on a node. A change
of the pressure meets it at an angle. Left on a node, the front makes the coefficients jump from mesh to mesh.
"""

import numpy as np

from padfilm.arrays import Array
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.mesh.layered import Plan

# A quadratic cell whose middle and end are held at ambient resists the flow as this share of its length would.
# Of the oil that the pressure at its start drives to its middle, this share goes on past its end.
_HELD_LENGTH, _HELD_FLOW = 3 / 7, 7 / 8


def stretch(reynolds: Reynolds, pressure: Pressure) -> Array:
    """At the cells' points: the factor on their resistance that makes a cell with a front act as if it ended there."""
    plan, cells, lines = reynolds.plan, reynolds.cells, len(reynolds.line_widths)

    def by_cell(nodal: Array) -> Array:
        """(its node along the motion, cell along the motion, line of nodes)"""
        rows = nodal.reshape(-1, lines)
        return np.array([rows[index : len(rows) - plan.order + index : plan.order] for index in range(plan.order + 1)])

    passing = by_cell(reynolds.passing(pressure.gap, pressure.columns.drag, pressure.columns.flung))
    values, lack = by_cell(pressure.values), by_cell(pressure.deficit) / reynolds.line_widths
    free = by_cell(reynolds.network.free[reynolds.network.place])
    ends, whole = free[0] & free[-2] & (values[0] > 0) & (values[-1] == 0), values[-2] > 0
    streaks, front = passing[-1] - lack[-1], lack[-1] > 0
    if plan.order == 2:  # at a trailing edge the cell's end has no equation, and tells nothing
        streaks = np.where(front, streaks, passing[0] + _HELD_FLOW * (passing[1] - lack[1] - passing[0]))
        front = front | (lack[1] > 0)
    found = np.where(front, _reach(plan, passing, streaks) / np.where(whole, 1.0, _HELD_LENGTH), 1.0)
    if plan.order == 2:  # if no node there is ruptured, the pressure may yet dip below ambient between the last two
        start, middle, _ = values
        np.divide(
            3 * start - 4 * middle, 4 * start - 8 * middle, out=found, where=whole & ~front & (start > 4 * middle)
        )

    found = np.log(np.where(ends, found, 1.0))
    if lines > 1:  # the sides have no equation
        found[:, [0, -1]] = found[:, [1, -2]]
    local = found[cells.nodes.min(axis=0) // (lines * plan.order), cells.nodes % lines]
    return np.asarray(np.exp(cells.element.table(()).T @ local))


def _reach(plan: Plan, passing: Array, streaks: Array) -> Array:
    """The share of each cell after which a whole film would pass more than the streaks carry.

    `passing` is that film's flow from each of the cell's nodes to the next, where the node's share of the length ends.
    """
    lengths, own = np.diff(plan.cuts[0])[:, None], 1 / 6 if plan.order == 2 else 1 / 2
    following = np.vstack([lengths[1:], lengths[:1] * plan.periodic]) / lengths
    steps = [np.array(1 - 2 * own)] * (plan.order - 1) + [own * (1 + following)]
    reach = np.full(streaks.shape, own)
    for low, high, step in zip(passing, passing[1:], steps, strict=False):
        reach += step * np.clip(np.divide(streaks - low, high - low, out=1.0 * (streaks > low), where=high > low), 0, 1)
    return reach
