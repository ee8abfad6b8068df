"""The Stribeck curve of a rough bearing: its friction against its speed, over the share that its asperities carry."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from padfilm.arrays import Array
from padfilm.bearing.results.contact_figures import UNPROVEN
from padfilm.bearing.results.limits import FULL_FILM
from padfilm.output.lift_off import lift_off
from padfilm.output.plots.canvas import canvas
from padfilm.output.plots.grid import SPEED, Grid, plain_ticks
from padfilm.output.plots.legend import one_legend
from padfilm.output.text.display import digits

_KEYS = ("friction_coefficient", "contact_share", "film_ratio")
_LETTERS = 125  # in a line of the footnote


def stribeck_plot(grid: Grid) -> Figure | None:
    """One curve for each combination of the other keys. Rest has no place on its axis, and is marked at the edge."""
    axis, friction = grid.axis_of(SPEED), grid.figure(_KEYS[0])
    rough = np.isfinite(grid.figure("film_ratio")) & (friction > 0)
    if axis is None or len(np.unique(np.abs(grid.input(SPEED)[rough & (grid.input(SPEED) != 0)]))) < 2:
        return None
    unit = grid.display["rotation" if np.isfinite(grid.figure("torque")).any() else "speed"]
    picture = canvas(f"{grid.title}: Stribeck curve", 8, 8.4)
    rows = picture.subplots(len(_KEYS), sharex=True, height_ratios=(2, 1, 1))
    rows[2].set_yscale("symlog", linthresh=1, linscale=0.5)  # the film may pass through zero
    for number, (name, curve) in enumerate(grid.parts([axis])):
        speeds, colour = unit(np.abs(curve.input(SPEED))), f"C{number}"
        order = np.argsort(speeds)
        for axes, key in zip(rows, _KEYS, strict=True):
            values = grid.display[grid.meanings[key].measure](curve.figure(key))
            _curve(axes, speeds[order], values[order], colour, name[:80] or None)
        if (lifting := lift_off(speeds[order], curve.figure("film_ratio")[order])) is not None:
            for axes in rows:
                axes.axvline(lifting, color=colour, linestyle="--", linewidth=1)
            words = f" lift-off near {digits(lifting, 2)} {unit.name}"
            edge = rows[0].get_xaxis_transform()
            rows[0].text(lifting, 0.97 - 0.06 * number, words, color=colour, transform=edge, va="top")
    rows[0].set(xscale="log", yscale="log", ylabel="Friction coefficient")
    rows[1].set(ylabel="Asperities' share\nof the load (%)", ylim=(-5, 105))
    rows[2].set(ylabel="Least film\nover roughness", xlabel=unit.label("Speed"))
    rows[2].yaxis.set_major_formatter("{x:g}")
    rows[2].axhline(FULL_FILM, color="grey", linestyle=":", label=f"full film, from {FULL_FILM:g} roughnesses on")
    for each, (low, high) in ((rows[0].xaxis, rows[0].get_xlim()), (rows[0].yaxis, rows[0].get_ylim())):
        plain_ticks(each, high / low)
    if (grid.input(SPEED)[rough] == 0).any():
        rows[0].plot([], [], "<", color="grey", label="at rest, to break away")
    rows[0].set_title(textwrap.fill(UNPROVEN, _LETTERS), fontsize="small", color="dimgrey")
    one_legend(picture)
    return picture


def _curve(axes: Axes, speeds: Array, values: Array, colour: str, label: str | None) -> None:
    moving = speeds > 0
    axes.plot(speeds[moving], values[moving], "o-", color=colour, markersize=4, label=label)
    if np.isfinite(resting := values[speeds == 0]).any():
        axes.plot(0 * resting, resting, "<", color=colour, transform=axes.get_yaxis_transform(), clip_on=False)
    axes.grid(alpha=0.3)
