"""The path of a shaft's centre through a sweep, within the room that the bore leaves it."""

from collections.abc import Mapping, Sequence
from typing import Protocol, runtime_checkable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from padfilm.arrays import Array
from padfilm.case.units.systems import Shown
from padfilm.output.plots.canvas import canvas
from padfilm.output.plots.grid import MOST_PARTS, Grid
from padfilm.output.plots.legend import one_legend
from padfilm.output.plots.safe import UNSAFE, states

_LETTER, _LINE = 0.017, 0.04  # of a panel's width: what a label's letter and its line take up


@runtime_checkable
class Bored(Protocol):
    """A bearing in which a shaft finds its place."""

    def clearance_shape(self) -> Array:
        """How far the shaft's centre can go, as complex numbers all around. NaN where nothing stops it."""


def draw_clearance(axes: Axes, shape: Array, unit: Shown) -> None:
    axes.plot(
        unit(shape.real), unit(shape.imag), color="0.4", linewidth=1.2, label="where the shaft touches the cold bore"
    )
    axes.axhline(0, color="grey", linewidth=0.4)
    axes.axvline(0, color="grey", linewidth=0.4)
    axes.set(xlabel=unit.label("x"), ylabel=unit.label("y"), aspect="equal")


def locus_plot(grid: Grid, bores: Mapping[int, Bored]) -> Figure | None:
    """`bores` are by the points' indices."""
    unit = grid.display["film"]
    curves = [(name, each, each.figure("position.x") + 1j * each.figure("position.y")) for name, each in grid.curves()]
    everywhere = np.concatenate([places for *_, places in curves]) / unit.size
    if not len(known := everywhere[np.isfinite(everywhere)]):
        return None
    shapes = _distinct([bores[index] for _, each, _ in curves for index in each.order if index in bores])
    (varied,) = curves[0][1].varied
    picture = canvas(f"{grid.title}: the shaft's centre", 12, 6.8 + 0.1 * len(curves))
    whole, near = picture.subplots(1, 2)
    for axes in (whole, near):
        for shape in shapes:
            draw_clearance(axes, shape, unit)
        for name, curve, places in curves:
            x, y, style = unit(places.real), unit(places.imag), "o" if varied.numbers is None else "o-"
            axes.plot(x, y, style, markersize=4, linewidth=1, label=name[:80] or None)
            if (broken := states(curve)["not met"]).any():
                axes.plot(
                    x[broken], y[broken], "o", color=UNSAFE, fillstyle="none", markersize=9, label="a limit is not met"
                )
    whole.set_title("In its clearance" if len(shapes) == 1 else "In its clearances", fontsize="medium")
    near.set_title(f"Closer, by {varied.label}", fontsize="medium", parse_math=False)
    outlines = np.concatenate([known, *(each / unit.size for each in shapes)])
    square(whole, outlines[np.isfinite(outlines)], 1.08, 0.0)
    width = square(near, known, 1.4, 0.02 * np.ptp(whole.get_xlim()))
    label_places(near, everywhere, varied.names * len(curves), width)
    one_legend(picture)
    return picture


def _distinct(bores: Sequence[Bored]) -> list[Array]:
    """From points that are spread over the sweep, since each takes some milliseconds."""
    shapes: list[Array] = []
    for index in np.unique(np.linspace(0, len(bores) - 1, 4 * MOST_PARTS).round().astype(int)):
        shape = bores[index].clearance_shape()
        if not any(np.allclose(shape, each, rtol=1e-6, atol=0, equal_nan=True) for each in shapes):
            shapes.append(shape)
    return shapes


def square(axes: Axes, places: Array, room: float, least: float) -> float:
    """Shows a square around the places, and returns its width."""
    width = room * max(float(np.ptp(places.real)), float(np.ptp(places.imag)), least)
    for limit, part in ((axes.set_xlim, places.real), (axes.set_ylim, places.imag)):
        middle = (part.min() + part.max()) / 2
        limit(middle - width / 2, middle + width / 2)
    return width


def label_places(axes: Axes, places: Array, names: Sequence[str], width: float) -> list[int]:
    """Each point whose label would not run into an earlier one's, the ends first. Returns their indices."""
    written: list[int] = []
    known = np.flatnonzero(np.isfinite(places))
    for index in dict.fromkeys([known[0], known[-1], *known]):
        place, name = places[index], names[index]
        steps = (((place - places[other]) / width, len(names[other])) for other in written)
        if all(
            abs(step.imag) > _LINE or not -_LETTER * (len(name) + 1) < step.real < _LETTER * (length + 1)
            for step, length in steps
        ):
            written.append(index)
            axes.annotate(
                name, (place.real, place.imag), (6, 4), textcoords="offset points", fontsize="small", parse_math=False
            )
    return written
