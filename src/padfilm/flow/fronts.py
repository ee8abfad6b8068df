"""Where a film ruptures between two nodes, and what that does to a small change of its pressure.

The pressure meets ambient with no slope, so it hardly matters to the load that the front is put on a node. A change
of the pressure meets it at an angle. Left on a node, the front makes the coefficients jump from mesh to mesh.
"""

import numpy as np

from padfilm.arrays import Array
from padfilm.flow.reynolds import Pressure, Reynolds
from padfilm.mesh.layered import Plan

# A quadratic cell whose middle and end are held at ambient resists the flow as this share of its length would.
_HELD_LENGTH = 3 / 7


def stretch(reynolds: Reynolds, pressure: Pressure) -> Array:
    """At the cells' points: the factor on their resistance that makes a cell with a front act as if it ended there."""
    plan, network, cells = reynolds.plan, reynolds.network, reynolds.cells
    passing = reynolds.passing(pressure.gap, pressure.columns.drag, pressure.columns.flung)
    pressed = ((pressure.values > 0) & network.free[network.place]).reshape(passing.shape)
    lack = pressure.deficit.reshape(passing.shape) / reynolds.line_widths
    # Of the nodes of each cell along the motion. From here on arrays are (cell along, line of nodes).
    rows = [slice(index, len(passing) - plan.order + index, plan.order) for index in range(plan.order + 1)]
    front, whole = pressed[rows[0]] & (lack[rows[-1]] > 0), pressed[rows[-2]]
    reach = _reach(plan, [passing[each] for each in rows], (passing - lack)[rows[-1]])

    found, lines = front * np.log(reach / np.where(whole, 1.0, _HELD_LENGTH)), passing.shape[1]
    if lines > 1:  # the sides have no equation
        found[:, [0, -1]] = found[:, [1, -2]]
    local = found[cells.nodes.min(axis=0) // (lines * plan.order), cells.nodes % lines]
    return np.asarray(np.exp(cells.element.table(()).T @ local))


def _reach(plan: Plan, passing: list[Array], streaks: Array) -> Array:
    """The share of each cell after which a whole film would pass more than the streaks carry.

    `passing` is that film's flow from each of the cell's nodes to the next, where the node's share of the length ends.
    """
    lengths, own = np.diff(plan.cuts[0])[:, None], 1 / 6 if plan.order == 2 else 1 / 2
    following = np.vstack([lengths[1:], lengths[:1] * plan.periodic]) / lengths
    steps = [np.array(1 - 2 * own)] * (plan.order - 1) + [own * (1 + following)]
    reach = np.full(streaks.shape, own)
    for low, high, step in zip(passing, passing[1:], steps, strict=False):
        reach += step * np.clip(np.divide(streaks - low, high - low, out=np.ones_like(low), where=high > low), 0, 1)
    return reach
