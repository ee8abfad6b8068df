"""Pictures of all the pads of a bearing, and of its coefficients."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from padfilm.arrays import Array
from padfilm.bearing.results.recess_figures import listed
from padfilm.output.faces import PlacedFace
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.recesses import face_drawing, mark_face, name_marks
from padfilm.output.plots.solution import Panel, Plots, round_levels

Place = Callable[[int], Array]  # of a pad's plan in a picture, (axis, node)


def of_pads(plots: Plots) -> dict[str, Plot]:
    if plots.result.worst_pad is None:
        return {}
    shown = "Load and temperatures" if plots.result.thermal else "Load"
    title = f"{shown} of each pad; the red one has the thinnest film"
    # Two bars tell no more than the table's two rows.
    return {"pads": Plot(title, partial(_pads, plots), 2.8, reported="pads[2].load" in plots.result.figures)}


def of_coefficients(plots: Plots) -> dict[str, Plot]:
    if "coefficients[1].frequency" not in plots.result.figures:
        return {}
    title = "Stiffness and damping of the bearing, against the frequency of vibration"
    return {"coefficients": Plot(title, partial(_coefficients, plots), 4.6)}


def ring_maps(
    plots: Plots, where: str, place: Place, labels: tuple[str, str], stacked: bool = False, panels: Sequence[Panel] = ()
) -> Plot:
    """Maps of every pad, each on one scale: by default of pressure, film and face temperature."""
    title, panels = where if panels else f"{plots.panel_names} {where}", panels or plots.panels
    return Plot(
        title, partial(_maps, plots, place, labels, stacked, panels), 1.1 + 1.5 * len(panels) if stacked else 4.4
    )


def _maps(
    plots: Plots, place: Place, labels: tuple[str, str], stacked: bool, panels: Sequence[Panel], figure: Figure
) -> None:
    shape = (len(panels), 1) if stacked else (1, len(panels))
    rows = figure.subplots(*shape, sharex=stacked, sharey=not stacked, squeeze=False).ravel()
    for axes, (name, measure, of, colours) in zip(rows, panels, strict=True):
        unit = plots.display[measure]
        levels = round_levels(unit(np.array([of(each) for each in plots.result.films])))
        for index, each in enumerate(plots.result.films):
            assert each.domain is not None
            x, y = place(index).reshape(2, *each.domain.plan.shape)
            filled = axes.contourf(x, y, unit(of(each)).reshape(x.shape), levels, cmap=colours)
            mark_face(axes, each.pad, np.array([x, y]))
            if plots.result.pads and each.pad:
                box = {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "boxstyle": "circle,pad=0.15"}
                (corner,) = PlacedFace(each.pad, place(index)).at(0.25, 0.72)  # clear of pivot and sensor
                axes.text(corner.real, corner.imag, str(index + 1), ha="center", va="center", size="small", bbox=box)
        label, side = (unit.label(name).replace(" (", "\n("), "right") if stacked else (unit.label(name), "bottom")
        figure.colorbar(filled, ax=axes, label=label, location=side, shrink=0.9, ticks=MaxNLocator(5))
        axes.set(xlabel=labels[0], ylabel=labels[1], aspect="auto" if stacked else "equal")
        axes.label_outer()
    name_marks(figure)


def of_recesses(plots: Plots, place: Place, labels: tuple[str, str], count: int, to_scale: bool) -> dict[str, Plot]:
    """The drawing of `count` pads, if they have recesses."""
    own = [each.pad for each in plots.result.films if each.pad]
    if not (own and any(map(listed, own[0].shape.recesses))):
        return {}

    def paint(figure: Figure) -> None:
        axes = face_drawing(figure, own * (count // len(own)), place, plots.words)
        axes.set(xlabel=labels[0], ylabel=labels[1], aspect="equal" if to_scale else "auto")

    # The report's own drawing shows them.
    title = "The face as it was meshed, with its recesses numbered as in the results"
    return {"recesses": Plot(title, paint, 7.5 if to_scale else 4.5, reported=False)}


def _listed(plots: Plots, name: str, key: str) -> Array:
    return np.array(
        [
            value
            for each, value in plots.result.figures.items()
            if each.startswith(f"{name}[") and each.endswith(f"].{key}")
        ]
    )


def _pads(plots: Plots, figure: Figure) -> None:
    force, heat, loads = plots.display["force"], plots.display["temperature"], _listed(plots, "pads", "load")
    rows = figure.subplots(1, 1 + plots.result.thermal, squeeze=False)[0]
    numbers = np.arange(len(loads)) + 1
    rows[0].bar(numbers, force(loads), color=["C3" if each - 1 == plots.result.worst_pad else "C0" for each in numbers])
    rows[0].set_ylabel(force.label("Load"))
    for axes in rows:
        axes.set_xlabel("Pad, along the motion")
        axes.xaxis.set_major_locator(MaxNLocator(12, integer=True))
    if plots.result.thermal:
        for key, label, style in (
            ("peak_temperature", "face, peak", "o"),
            ("inlet_temperature", "oil at the inlet", "s"),
        ):
            rows[1].plot(numbers, heat(_listed(plots, "pads", key)), style, label=label)
        rows[1].set_ylabel(heat.label("Temperature"))
        rows[1].grid(alpha=0.3)
        rows[1].legend(fontsize="small")


def _coefficients(plots: Plots, figure: Figure) -> None:
    by_measure: dict[str, list[str]] = {}
    for key in plots.result.figures:
        if key.startswith("coefficients[0].") and not key.endswith("frequency"):
            by_measure.setdefault(plots.meanings[key].measure, []).append(key.rpartition(".")[2])
    hertz = _listed(plots, "coefficients", "frequency")
    panels = figure.subplots(len(by_measure) // 2, 2, sharex=True, squeeze=False).T.ravel()
    for axes, (measure, keys) in zip(panels, by_measure.items(), strict=True):
        unit = plots.display[measure]
        for key, style in zip(keys, ("o-", "s:", "^:", "x--"), strict=False):
            axes.plot(np.sort(hertz), unit(_listed(plots, "coefficients", key))[np.argsort(hertz)], style, label=key)
        axes.set_ylabel(unit.label(measure.capitalize()).replace(" (", "\n("))
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small", ncols=2)
    figure.supxlabel("Frequency (Hz)", fontsize="medium")
