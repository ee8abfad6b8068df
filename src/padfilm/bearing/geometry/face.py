"""The shape of a pad's face: its gap at the nodes of a plan, and between them."""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.outline import Drawn
from padfilm.case.records import Gap, Pivot
from padfilm.mesh.layered import Plan
from padfilm.mesh.spacing import SLIVER, interpolation, resample, with_midpoints


def profile(gap: Gap) -> tuple[Array, Array]:
    """The gap's points, with each step leaning by a sliver, so that the gap has one value everywhere."""
    positions = np.array(gap.positions)
    lean = SLIVER * np.arange(len(positions))
    positions = np.maximum.accumulate(positions - lean) + lean
    return positions / positions[-1], np.array(gap.heights)


def kinks(positions: Array, heights: Array, most: int) -> Array:
    """Where a profile bends the most: those places must be edges of cells."""
    bend = np.abs(np.diff(np.diff(heights) / np.diff(positions)))
    sharpest = np.argsort(-bend, kind="stable")[:most]
    return np.asarray(positions[1:-1][sharpest[bend[sharpest] > 1e-3 * heights.max()]])


def gap_on(plan: Plan, shape: Drawn) -> Array:
    """The gap at a plan's nodes, before any lift or tilt."""
    return np.asarray(np.interp(plan.shares[0], *profile(shape.gap)) + shape.gap.crown * shape.outline.crown(plan))


def at_profile_points(plan: Plan, shape: Drawn, gap: Array) -> tuple[Array, Array]:
    """A solved gap at the points of its profile, (point, width), and how far the mesh's own is from it."""
    positions, heights = profile(shape.gap)
    matrix = interpolation(plan.axes[0], plan.order, positions)
    missed = heights - matrix @ np.interp(plan.axes[0], positions, heights)
    return matrix @ gap.reshape(plan.shape[0], -1) + missed[:, None], missed


def gap_range(plan: Plan, shape: Drawn, gap: Array, cells: Array | None = None) -> tuple[float, float]:
    """The least and greatest of a solved gap, over some cells or all. Where it is curved they lie between nodes."""
    table, fine = profile(shape.gap), [with_midpoints(axis, 8) for axis in plan.axes]
    # The profile is straight between its points, and only the rest is as smooth as the cells.
    rest = resample((gap - np.interp(plan.shares[0], *table)).reshape(plan.shape), plan.axes, plan.order, fine)
    between, at_points = (rest.T + np.interp(fine[0], *table)).T, at_profile_points(plan, shape, gap)[0]
    if cells is not None and cells.any() and not cells.all():
        between = between[_in_cells(plan, cells, fine)]
        at_points = at_points.ravel()[_in_cells(plan, cells, [table[0], *plan.axes[1:]]).ravel()]
    return float(at_points.min(initial=between.min())), float(at_points.max(initial=between.max()))


def _in_cells(plan: Plan, cells: Array, grid: list[Array]) -> Array:
    """Which points of a grid lie in or on the marked cells."""
    for axis, (cuts, places) in enumerate(zip(plan.cuts, grid, strict=True)):
        sides = (np.searchsorted(cuts[1:-1], places + shift) for shift in (-1e-12, 1e-12))
        cells = np.any([np.take(cells, each, axis) for each in sides], axis=0)
    return cells


def at_pivot(plan: Plan, pivot: Pivot, values: Array) -> float:
    """A value on the plan, at the pivot or at the middle of its line."""
    return plan.at(values, (pivot.along, 0.5 if pivot.across is None else pivot.across))
