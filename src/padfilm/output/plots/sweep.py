"""The figures that vary in a sweep, with their limits: curves over one key, or maps over two."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from padfilm.arrays import Array
from padfilm.bearing.equilibrium.whirl import GREATEST_DECREMENT
from padfilm.case.parts.limits import OWN
from padfilm.output.checks import CRITICAL_MASS, DECREMENT, NO_WHIRL, Side, bound, limit_words, sides, unmet
from padfilm.output.plots.canvas import canvas
from padfilm.output.plots.grid import Grid
from padfilm.output.plots.legend import one_legend
from padfilm.output.plots.safe import (
    FAILED,
    SAFE,
    UNSAFE,
    WARNED,
    WARNED_SHADE,
    fine_margins,
    fine_places,
    fine_warned,
    safe_region,
    states,
    warned,
)
from padfilm.output.plots.scales import flat_range, scale, spans_decades
from padfilm.output.text.display import digits

_LOAD, _SUPPLY = "operation.load", "operation.supply_flow"
_FLAT = 1e-4  # of a figure: less is the iteration's noise
_GIVEN = 2e-3  # a journal's load is integrated afresh, and so differs a little from the one given
_MOST_WRITTEN = 6  # cells along an axis, up to which each shows its value
_ENDLESS = {CRITICAL_MASS: NO_WHIRL, DECREMENT: "no mode oscillates"}
_LIMIT_COLOURS = ("tab:blue", "tab:purple", "tab:olive", "tab:brown", "tab:pink", "tab:cyan")
_WITH_WARNING = "met, but with a warning"


def plotted(grid: Grid) -> list[str]:
    """The figures that are worth a panel: those that vary and are not given, and those that do not meet a limit."""
    limited = [each.result for each in sides(grid.results)]
    main = [key for key, each in grid.meanings.items() if each.main]
    oil = ["bath_temperature", "fresh_flow"]
    figures = {key: grid.figure(key) for key in dict.fromkeys([*main, *oil, *limited, DECREMENT, CRITICAL_MASS])}
    figures = {key: each for key, each in figures.items() if np.isfinite(each).any()}
    if (peak := figures.get("peak_temperature")) is not None and "peak_temperature" not in limited:
        faces = (each for key, each in figures.items() if key.endswith("_peak_temperature"))
        if any(np.allclose(peak, each, rtol=_FLAT, equal_nan=True) for each in faces):
            del figures["peak_temperature"]
    inputs = [grid.input(key) for key in (_LOAD, *(each.key for each in grid.varied))]
    inputs += [grid.figure("load")] * (grid.axis_of(_LOAD) is not None)  # it may be given by its parts
    broken = {check["result"] for results in grid.results for check in unmet(results)}

    def tells(values: Array) -> bool:
        known = values[found := ~np.isnan(values)]
        given = any(np.allclose(known, each[found], rtol=_GIVEN, atol=0) for each in inputs)
        return not given and not np.allclose(known, known[0], rtol=_FLAT, atol=0)

    return [key for key, each in figures.items() if key in broken or tells(each)] or list(figures)


def sweep_plot(title: str, grid: Grid, keys: Sequence[str]) -> Figure:
    maps, limits = len(grid.varied) == 2, sides(grid.results)
    count = len(keys) + (maps and bool(limits))
    across = count if count < 4 else 2 if count == 4 else 3 if count in (5, 6, 9) else 4
    down = -(-count // across)
    picture = canvas(title, max(4.3 * across, 7), 3.4 * down + 1)
    panels = [picture.add_subplot(down, across, place + 1) for place in range(count)]
    if count > len(keys):
        _verdict_map(panels.pop(0), grid)
    safe = safe_region(grid) if limits and not maps else None
    for axes, key in zip(panels, keys, strict=True):
        meaning, own = grid.meanings[key], [each for each in limits if each.result == key]
        unit = grid.display[meaning.measure]
        axes.set_title(unit.label(meaning.label.strip()), fontsize="medium")
        values = unit(grid.figure(key))
        if key == DECREMENT:
            values = np.where(np.abs(values) >= GREATEST_DECREMENT, np.copysign(np.inf, values), values)
        if maps:
            _map(axes, grid, key, values, own)
        else:
            _curve(axes, grid, key, values, own)
            if safe is not None:
                _shade(axes, grid, safe)
    one_legend(picture)
    return picture


def _broken(grid: Grid, limits: Sequence[Side]) -> Array:
    return grid.of(lambda results: any(Side.of(each) in limits for each in unmet(results))).astype(bool)


def _curve(axes: Axes, grid: Grid, key: str, values: Array, limits: Sequence[Side]) -> None:
    (varied,), unit = grid.varied, grid.display[grid.meanings[key].measure]
    x, finite, edge = varied.places, np.where(np.isfinite(values), values, np.nan), axes.get_xaxis_transform()
    axes.plot(x, finite, "o" if varied.numbers is None else "o-", markersize=4)
    levels = [finite]

    def level(y: Array, style: str, colour: str, label: str) -> None:
        known = ~np.isnan(y)
        if len(set(y[known])) == 1:
            axes.axhline(y[known][0], linestyle=style, color=colour, label=label)
        else:
            axes.plot(x[known], y[known], linestyle=style, color=colour, label=label)
        levels.append(y)

    for side in limits:
        bounds = np.array([bound(check) if (check := side.at(each)) else np.nan for each in grid.results])
        level(unit(bounds), "--", UNSAFE, "limit")
    if limits:
        words = " and ".join(
            limit_words(each.along(grid.results), grid.display, grid.meanings, False) for each in limits
        )
        words = f"{'limit' if limits[0].along(grid.results)[0]['source'] == OWN else 'usual limit'} {words}"
        axes.set_title(f"{axes.get_title()}\n{words}", fontsize="medium")
    if key == "fresh_flow" and np.isfinite(supply := grid.input(_SUPPLY)).any():
        level(unit(supply), ":", "black", "the supply")
    if key == CRITICAL_MASS:
        level(unit(grid.figure("whirl.mass")), "-.", "black", "the rotor's mass")
    if (broken := _broken(grid, limits)).any():
        axes.plot(x[broken], finite[broken], "X", color=UNSAFE, markersize=8, label="this limit is not met")
    for where, height, mark in ((values == np.inf, 0.96, "^"), (values == -np.inf, 0.04, "v")):
        if where.any():
            colour = "C0" if key == DECREMENT else "C2"
            axes.plot(x[where], np.full(where.sum(), height), mark, color=colour, transform=edge, label=_ENDLESS[key])
    if (failed := states(grid)["failed"]).any():
        axes.plot(x[failed], np.full(failed.sum(), 0.04), "x", color=FAILED, transform=edge, label="no solution")
    axes.update_datalim(np.column_stack([x, x]), updatey=False)
    varied.lay(axes)
    scale(axes, key, drawn := np.concatenate(levels))
    if key == "fresh_flow" and np.isfinite(finite).any() and np.nanmax(drawn) > (top := 2 * np.nanmax(finite)):
        axes.set_ylim(0, top)  # an ample supply would flatten the curve


def _shade(axes: Axes, grid: Grid, safe: Array) -> None:
    (varied,) = grid.varied
    x = fine_places(len(varied.values))
    if varied.numbers is not None:
        straight = np.log(varied.numbers) if axes.get_xscale() == "log" else varied.numbers
        x = np.interp(x, np.arange(len(straight)), straight)
        x = np.exp(x) if axes.get_xscale() == "log" else x
    edge, doubtful = axes.get_xaxis_transform(), safe & fine_warned(grid)
    for where, colour, label in ((safe, SAFE, "every limit is met"), (doubtful, WARNED_SHADE, _WITH_WARNING)):
        if where.any():
            axes.fill_between(x, 0, 1, where.tolist(), color=colour, linewidth=0, transform=edge, zorder=0, label=label)


def _map(axes: Axes, grid: Grid, key: str, values: Array, limits: Sequence[Side]) -> None:
    """A cell for each point, so that one that failed shows as a gap, not as an interpolation."""
    low, high = flat_range(values)
    norm = "log" if spans_decades(key, values) else None
    image = axes.imshow(values.T, "YlOrRd", norm, origin="lower", aspect="auto", vmin=low, vmax=high)
    axes.figure.colorbar(image, ax=axes)
    axes.set_facecolor("lightgrey")
    failed = states(grid)["failed"]
    for i, j in np.argwhere(np.isinf(values)):
        axes.add_patch(
            Rectangle((i - 0.5, j - 0.5), 1, 1, color="lightblue", linewidth=0, label=" or ".join(_ENDLESS.values()))
        )
    for (i, j), value in np.ndenumerate(values) if max(values.shape) <= _MOST_WRITTEN else ():
        text = digits(value, 3) if np.isfinite(value) else "failed" if failed[i, j] else "none"
        dark = np.isfinite(value) and np.asarray(image.norm(value)) > 0.65
        # A patch of the cell's own colour keeps a limit's line out of the digits.
        cell = image.to_rgba(value) if np.isfinite(value) else "lightgrey" if np.isnan(value) else "lightblue"
        box = {"facecolor": cell, "linewidth": 0, "pad": 1}
        axes.text(i, j, text, ha="center", va="center", fontsize="small", color="white" if dark else "black", bbox=box)
    for side in limits:
        _border(axes, grid, side)
    _frame(axes, grid)


def _verdict_map(axes: Axes, grid: Grid) -> None:
    axes.set_title("Safe region: where the limits are met", fontsize="medium", fontweight="bold")
    axes.spines[:].set_linewidth(2.5)
    x, y = (fine_places(count) for count in grid.order.shape)
    extent = (x[0], x[-1], y[0], y[-1])
    colours = ListedColormap(["white", SAFE, WARNED_SHADE])
    shades = safe_region(grid) * (1 + fine_warned(grid))
    axes.imshow(colours(shades.T), origin="lower", aspect="auto", extent=extent)
    axes.fill([], [], color=SAFE, label="every limit is met")
    if shades.max() > 1:
        axes.fill([], [], color=WARNED_SHADE, label="met, near a point with a warning")
    size = min(7.0, 100 / max(grid.order.shape))
    sorts, doubtful = states(grid), warned(grid)
    for where, mark, colour, label in (
        (sorts["met"] & ~doubtful, "o", "green", "met"),
        (doubtful, "D", WARNED, _WITH_WARNING),
        (sorts["not met"], "X", UNSAFE, "not met"),
        (sorts["failed"], "x", FAILED, "no solution"),
    ):
        if where.any():
            axes.plot(*np.nonzero(where), mark, color=colour, markersize=size, label=label)
    for side in sides(grid.results):
        _border(axes, grid, side)
    _frame(axes, grid)


def _border(axes: Axes, grid: Grid, side: Side) -> None:
    """The line on which a limit is reached. It is named even if it lies off the map."""
    margins, colour = fine_margins(grid, side), _LIMIT_COLOURS[sides(grid.results).index(side) % len(_LIMIT_COLOURS)]
    met, broken = (margins >= 0).any(), (margins < 0).any()
    words = limit_words(side.along(grid.results), grid.display, grid.meanings)
    words += "" if met and broken else ": met throughout" if met else ": met nowhere"
    axes.plot([], [], color=colour, linewidth=2 * (met and broken), label=words)
    if met and broken:
        size = np.abs(margins[np.isfinite(margins)]).max(initial=0) or 1.0
        x, y = (fine_places(count) for count in grid.order.shape)
        axes.contour(x, y, np.clip(margins, -size, size).T / size + 1e-12, [0], colors=colour, linewidths=2)


def _frame(axes: Axes, grid: Grid) -> None:
    for axis, each in zip((axes.xaxis, axes.yaxis), grid.varied, strict=True):
        each.mark(axis)
    across, up = grid.order.shape
    axes.set(xlim=(-0.5, across - 0.5), ylim=(-0.5, up - 0.5))
