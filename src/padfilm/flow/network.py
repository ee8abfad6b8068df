"""The unknowns of a film's pressure: which nodes have an equation, where their streaks go, and what feeds them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.case.records import Feed
from padfilm.mesh.layered import Plan
from padfilm.solver.mirror import Mirror


@dataclass(frozen=True)
class FedRecess:
    """A deep one has one pressure, and no film. A shallow one is part of the film, and is fed evenly over its floor."""

    feed: Feed
    cells: Array  # marked on the plan's grid of cells
    floor: Array | None = None  # of a shallow one: 1 at its nodes, and 0 on the lands
    groove: bool = False  # in a drained housing, the film after it gets only what it is offered


class Network:
    """Arrays over the unknowns follow `place`, which joins the ends of a periodic plan and keeps the band narrow."""

    def __init__(self, plan: Plan, recesses: Sequence[FedRecess], evacuated: bool) -> None:
        self.recesses, shape = recesses, plan.shape
        deep = [each.cells for each in recesses if each.floor is None]
        self.wet = ~np.any([plan.no_cells, *deep], axis=0)

        rows, row = _row_order(plan, self.wet), plan.flat.shape[1] // shape[0]
        grid = rows[:, None] * row + np.arange(row)
        self.place, self.size = grid.ravel(), int(grid.max()) + 1
        self.nodes = np.unique(self.place, return_index=True)[1]  # one for each unknown
        self.mirror = Mirror.across((self.size // row, row)) if len(shape) == 2 else None
        self.downstream = np.vstack([grid[1:], grid[-1:]]).ravel()[self.nodes]

        within = np.ones(shape, dtype=bool)
        within[[0, -1]] = plan.periodic
        beside = np.isin(plan.shares[1], (0, 1)) if len(shape) == 2 else np.zeros(len(self.place), dtype=bool)
        inside = (within.ravel() & ~beside)[self.nodes]

        none = np.zeros(self.size, dtype=bool)
        # (recess, unknown): the nodes of each deep one, and those of them that have its pressure and not ambient.
        self.members = np.array(
            [plan.nodes_in(each.cells)[self.nodes] if each.floor is None else none for each in recesses], dtype=bool
        ).reshape(-1, self.size)
        self.held = self.members & inside
        self.free = inside & ~self.members.any(axis=0)
        self.outlets = self.held & self.free[self.downstream]  # where the runner drags oil out of each

        leading = np.isin(np.arange(self.size), grid[0]) & self.free[self.downstream] & ~self.members.any(axis=0)
        grooves = [outlets for each, outlets in zip(recesses, self.outlets, strict=True) if each.groove]
        # (inlet, unknown): the edges that may be starved.
        self.inlets = np.array((grooves if plan.periodic else [leading]) * evacuated, dtype=bool).reshape(-1, self.size)
        # And those by which the runner brings oil to each one's groove; from a pad, to that before the next pad.
        trailing = np.isin(np.arange(self.size), grid[-1]) & ~beside[self.nodes]
        rims = [held & ~out for each, held, out in zip(recesses, self.held, self.outlets, strict=True) if each.groove]
        self.drains = np.array((rims if plan.periodic else [trailing]) * evacuated, dtype=bool).reshape(-1, self.size)
        self.solved = self.free | self.inlets.any(axis=0)
        # (node, line): the lines of nodes that close on themselves without meeting a recess.
        self.loops = grid[:-1, self.free[grid].all(axis=0)]

    def gather(self, nodal: Array) -> Array:
        """Sums of flows."""
        found = np.zeros(self.size, nodal.dtype)
        np.add.at(found, self.place, nodal)
        return found


def _row_order(plan: Plan, wet: Array) -> Array:
    """The place of each row of nodes. Around a ring, rows from both ways take turns, unless a groove cuts it open."""
    rows = np.arange(plan.shape[0])
    if not plan.periodic:
        return rows
    count = len(rows) - 1
    rows[-1] = 0
    return np.minimum(2 * rows, 2 * (count - rows) - 1) if wet[-1].any() and count > 2 else rows
