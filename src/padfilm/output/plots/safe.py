"""Where in a sweep every limit is met, between its points too."""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.whirl import GREATEST_DECREMENT
from padfilm.output.checks import DECREMENT, Results, Side, sides
from padfilm.output.plots.grid import SPEED, Grid

SAFE, UNSAFE, FAILED = "#cdebc5", "tab:red", "0.35"
WARNED, WARNED_SHADE = "darkorange", "#ffe9a8"
_FINE = 600  # places along each axis


def states(grid: Grid) -> dict[str, Array]:
    """Which points are of each sort, by its words in a legend."""
    failed = grid.of(lambda each: not each).astype(bool)
    met = grid.of(lambda each: each.get("within_limits", True)).astype(bool) & ~failed
    return {"met": met, "not met": ~met & ~failed, "failed": failed}


def _drew_warning(grid: Grid) -> Array:
    return grid.of(lambda each: bool(each.get("warnings"))).astype(bool)


def warned(grid: Grid) -> Array:
    """The points that meet every limit, but drew a warning."""
    return np.asarray(states(grid)["met"] & _drew_warning(grid))


def fine_warned(grid: Grid) -> Array:
    """At the `fine_places`: whether the nearest point drew a warning."""
    nearest = (np.clip(fine_places(count).round(), 0, count - 1).astype(int) for count in grid.order.shape)
    return np.asarray(_drew_warning(grid)[np.ix_(*nearest)])


def fine_places(count: int) -> Array:
    """As indices: from half a cell before the first point to half a cell after the last, and on every point."""
    steps = 2 * max(_FINE // (2 * count), 1)
    return np.asarray(np.arange(count * steps + 1) / steps - 0.5)


def fine_margins(grid: Grid, side: Side) -> Array:
    """At the `fine_places`: straight between numbers, and in steps between choices.

    NaN beside a failed point, between speeds of both signs, where the shaft stands still, and beyond the numbers swept.
    """
    margins = grid.of(lambda results: _margin(side, results))
    for axis, each in enumerate(grid.varied):
        count = len(each.values)
        inside = np.clip(fine_places(count), 0, count - 1)
        places = inside.round() if each.numbers is None else inside
        low, high = (margins.take(end(places).astype(int), axis) for end in (np.floor, np.ceil))
        share = np.expand_dims(places % 1, tuple(other for other in range(margins.ndim) if other != axis))
        # Nothing tells how a margin runs toward one without end, so the lesser holds all the way.
        with np.errstate(invalid="ignore"):
            margins = np.where(np.isinf(low) | np.isinf(high), np.minimum(low, high), low + share * (high - low))
        if each.numbers is not None:
            below, above = (each.numbers[end(places).astype(int)] for end in (np.floor, np.ceil))
            stands = (below * above < 0) & (axis == grid.axis_of(SPEED))
            np.moveaxis(margins, axis, 0)[stands | (inside != fine_places(count))] = np.nan
    return margins


def safe_region(grid: Grid) -> Array:
    """At the `fine_places`."""
    return np.asarray(np.all([fine_margins(grid, each) >= 0 for each in sides(grid.results)], axis=0))


def _margin(side: Side, results: Results) -> float | None:
    if (check := side.at(results)) is None:
        return np.inf if results else None
    if "value" not in check or (side.result == DECREMENT and abs(check["value"]) >= GREATEST_DECREMENT):
        return np.inf if check["met"] else -np.inf
    return float(max(check["margin"], 0.0) if check["met"] else check["margin"])
