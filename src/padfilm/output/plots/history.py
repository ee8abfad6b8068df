"""A history against time: an overview with the inputs and the limits, and all other figures by their measure."""

import re
import textwrap
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from padfilm.arrays import Array
from padfilm.output.checks import DECREMENT, limit_words
from padfilm.output.history import History
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.legend import one_legend
from padfilm.output.plots.marks import mark_limit, mark_worst, remark
from padfilm.output.plots.panels import Picture, pictures
from padfilm.output.plots.safe import UNSAFE
from padfilm.output.plots.scales import scale
from padfilm.output.plots.time_axis import TimeAxis
from padfilm.output.text.figures import line
from padfilm.output.text.history import telling
from padfilm.output.text.times import seconds

_IN_OVERVIEW = 5  # figures, besides those with a limit
_OVERVIEW_PANEL, _PANEL, _TITLE = 1.25, 1.65, 0.3  # inches: of a panel, and of its title within that
_ABOVE, _BELOW, _KEY, _LINE = 0.35, 0.55, 0.55, 0.2  # inches: for the title, the times, a legend, a line of text
_LEFT, _BESIDE_LEGENDS, _RIGHT = 0.075, 0.72, 0.98  # of the width
_BEYOND = 1.04  # of the axis: it goes on after an early end, so that this shows
_SPIKE = 20.0  # times a coefficient's usual size: it grows without bound as the film closes
_MOST_DOTS = 120  # steps, up to which each is marked
_STYLES = ("-", "--", "-.", ":")  # so that lines which coincide can be told apart
_LEGEND = 36  # letters in a label
_UNREPORTED = ("coefficients", "stiffness")


def history_plots(history: History) -> dict[str, Plot]:
    limited = [each.check.result for each in history.trials if each.judged and each.check.result in history.keys]
    figures = [*telling(history)[:_IN_OVERVIEW], *limited]
    keys = list(dict.fromkeys([*history.schedule.curves, *figures]))
    end = history.times[-1] if history.ending is None else history.ending.time
    axis = TimeAxis.of(history.times, [history.values(key) for key in keys], end)
    overview = partial(_overview, history, axis, keys)
    plots = {"history": Plot(history.case.title, overview, _OVERVIEW_PANEL * len(keys) + _ABOVE + _BELOW + _KEY)}
    for each in pictures(history):
        height = _PANEL * len(each.panels) + _ABOVE + _BELOW + _LINE * len(_foot(history, each))
        paint = partial(_group, history, axis, each)
        plots[f"history-{each.name}"] = Plot(each.title, paint, height, each.name not in _UNREPORTED)
    return plots


def _stack(history: History, axis: TimeAxis, figure: Figure, count: int, right: float, foot: float) -> list[Axes]:
    """Laid out by hand: the times then stand alike in all pictures, which are drawn in half the time."""
    figure.set_layout_engine("none")
    height = figure.get_figheight()
    above, below = _ABOVE + _LINE * figure.get_suptitle().count("\n"), _BELOW + foot
    figure.texts[0].set_y(1 - 0.08 / height)
    pitch = (height - above - below) / count
    places = ((_LEFT, (below + pitch * n) / height, right - _LEFT, (pitch - _TITLE) / height) for n in range(count))
    panels = [figure.add_axes(each) for each in reversed(list(places))]
    for axes in panels:
        axis.lay(axes)
        axes.grid(color="#dde1e6", linewidth=0.6)
        axes.tick_params(labelsize="small", labelbottom=axes is panels[-1])
        if (ending := history.ending) is not None:
            words = f"{'interrupted' if ending.interrupted else 'ended early'} at {seconds(ending.time)}"
            label = words if axes is panels[0] else None
            place = axis(ending.time).item()
            axes.axvspan(place, _BEYOND, facecolor="none", edgecolor=UNSAFE, hatch="////", label=label)
            axes.set_xlim(right=_BEYOND)
    panels[-1].set_xlabel(axis.label)
    return panels


def _overview(history: History, axis: TimeAxis, keys: Sequence[str], figure: Figure) -> None:
    for axes, key in zip(_stack(history, axis, figure, len(keys), _RIGHT, _KEY), keys, strict=True):
        unit, given = history.shown(key), key in history.schedule.curves
        values, name = _values(history, key), unit.label(history.label(key))
        axes.set_title(name + ", as applied" * given, loc="left", fontsize="medium", pad=3, parse_math=False)
        axes.plot(*axis.curve(history.times, values), color="#444444" if given else "C0")
        if len(values) <= _MOST_DOTS:
            axes.plot(axis(history.times), values, ".", color="#444444" if given else "C0", markersize=3.5)
        _mark_words(axes, history, axis, key)
        bounds = [] if given else _judged(axes, history, axis, key)
        _scale(axes, key, np.append(values, bounds))
    one_legend(figure)


def _judged(axes: Axes, history: History, axis: TimeAxis, key: str) -> list[float]:
    """Marks a figure's error, its worst moment and its limits. Returns their bounds."""
    unit, times, remarks = history.shown(key), history.times, []
    values = _values(history, key)
    errors = np.array([each.readout.errors.get(key, 0.0) for each in history.moments]) / unit.size
    if errors.any() and key != DECREMENT:  # where one mesh has a mode that the other lacks, its error is vast
        (x, low), (_, high) = (axis.curve(times, values + sign * errors) for sign in (-1, 1))
        axes.fill_between(x, low, high, color="C0", alpha=0.25, linewidth=0, label="estimated error")
    if (worst := history.worst.get(key)) is not None and key not in worst.readout.worded:
        shown, place = line(worst.readout, key), (axis(worst.time), unit(worst.figures[key]))
        mark_worst(axes, *place)
        remarks.append(f"worst {f'{shown.value} {shown.unit}'.strip()} at {seconds(worst.time)}")
    trials = [each for each in history.trials if each.check.result == key and each.judged]
    for trial in trials:
        mark_limit(axes, unit(trial.check.bound))
        remarks.append(f"limit {limit_words([trial.check.document()], history.display, history.meanings, False)}")
        for span in trial.unmet:
            start, stop = axis(np.array(span))
            axes.axvspan(start, stop, color=UNSAFE, alpha=0.18, label="not met")
    remark(axes, remarks, any(each.unmet for each in trials))
    return [unit(each.check.bound) for each in trials]


def _group(history: History, axis: TimeAxis, picture: Picture, figure: Figure) -> None:
    foot = _foot(history, picture)
    figure.text(_LEFT, 0.08 / figure.get_figheight(), "\n".join(foot), fontsize="small", va="bottom", parse_math=False)
    panels = picture.panels
    for axes, panel in zip(
        _stack(history, axis, figure, len(panels), _BESIDE_LEGENDS, _LINE * len(foot)), panels, strict=True
    ):
        unit, drawn = history.shown(panel.keys[0]), []
        for key, style in zip(panel.keys, _styles(history, panel.keys), strict=True):
            drawn.append(values := _values(history, key))
            _mark_words(axes, history, axis, key)
            (curve,) = axes.plot(*axis.curve(history.times, values), linewidth=1.4, **style)
            if (alone := _alone(values)).any():
                axes.plot(axis(history.times[alone]), values[alone], ".", color=curve.get_color())
        name = history.label(panel.keys[0]) if len(panel.keys) == 1 else panel.name
        axes.set_title(unit.label(name), loc="left", fontsize="medium", pad=3, parse_math=False)
        _scale(axes, panel.keys[0], np.concatenate(drawn))
        if history.meanings[panel.keys[0]].measure.endswith(("stiffness", "damping")):
            _tame(axes, axis, history.times, np.nan_to_num(np.abs(drawn)).max(axis=0))
        marks = {name: mark for mark, name in zip(*axes.get_legend_handles_labels(), strict=True)}
        if marks:
            legend = axes.legend(
                marks.values(),
                marks,
                loc="center left",
                bbox_to_anchor=(1, 0.5),
                fontsize="small",
                frameon=False,
                labelspacing=0.15,
                ncols=-(-len(marks) // 10),
            )
            for text in legend.get_texts():
                text.set_parse_math(False)  # a surface's name is the user's


def _foot(history: History, picture: Picture) -> list[str]:
    """The lines that give the figures which never change."""
    lines = ((history.label(key), line(history.moments[0].readout, key)) for key in picture.flat)
    words = "; ".join(f"{label} {each.value} {each.unit}".strip() for label, each in lines)
    return textwrap.wrap(f"At all times: {words}.", 125) if words else []


def _values(history: History, key: str) -> Array:
    """As shown. Where words stand for a figure, as for an overdamped decrement, its number means nothing."""
    worded = [key in each.readout.worded for each in history.moments]
    return np.where(worded, np.nan, history.shown(key)(history.values(key)))


def _mark_words(axes: Axes, history: History, axis: TimeAxis, key: str) -> None:
    words = [each.readout.worded.get(key) for each in history.moments]
    for word in filter(None, dict.fromkeys(words)):
        at = np.array([each == word for each in words])
        height, mark = (0.06, "v") if (history.values(key)[at] < 0).any() else (0.94, "^")
        x, edge = axis(history.times[at]), axes.get_xaxis_transform()
        axes.plot(x, np.full(len(x), height), mark, color="C2", markersize=4, transform=edge, label=word)


def _scale(axes: Axes, key: str, drawn: Array) -> None:
    scale(axes, key, drawn)
    axes.yaxis.set_major_formatter(_tick)  # a common factor would stand where the title does
    if axes.get_yscale() == "linear":
        axes.locator_params("y", nbins=4, steps=[1, 2, 5, 10])


def _tame(axes: Axes, axis: TimeAxis, times: Array, sizes: Array) -> None:
    """A logarithmic scale beyond the usual size, where a spike would flatten all else."""
    usual = float(np.median(np.interp(np.linspace(0, 1, 101), axis(times), sizes)))
    if 0 < _SPIKE * usual < sizes.max():
        axes.set_yscale("symlog", linthresh=10 ** np.floor(np.log10(usual)))
        axes.yaxis.set_major_formatter(_tick)
        axes.locator_params("y", numticks=6)
        axes.autoscale_view()


def _tick(value: float, _: object) -> str:
    return f"{value:.6g}".replace("-", "−")


def _styles(history: History, keys: Sequence[str]) -> list[dict[str, Any]]:
    """A line's look and label. Coefficients have a colour each, and pale from one frequency to the next."""
    cells = [history.meanings[key].cell or ("", "", "") for key in keys]
    if keys[0].startswith("coefficients["):
        names, rows = (list(dict.fromkeys(each[part] for each in cells)) for part in (2, 1))
        return [
            {"color": f"C{names.index(name)}", "linestyle": _STYLES[names.index(name) % len(_STYLES)]}
            | {"alpha": 1 - rows.index(row) / len(rows)}
            | ({"label": name} if row == rows[0] and len(names) > 1 else {})
            for _, row, name in cells
        ]
    listed = re.match(r"\w+\[", keys[0])
    labels = [f"{each[0]} {each[1]}" for each in cells] if listed else [history.label(key) for key in keys]
    colours = colormaps["turbo"](np.linspace(0, 1, len(keys))) if len(keys) > 10 else [f"C{n}" for n in range(10)]
    return [
        {"color": colours[index], "linestyle": _STYLES[index % len(_STYLES)]}
        | ({"label": textwrap.shorten(label, _LEGEND, placeholder="…")} if len(keys) > 1 else {})
        for index, label in enumerate(labels)
    ]


def _alone(values: Array) -> Array:
    """Values between two gaps, which no line would show."""
    known = np.pad(np.isfinite(values), 1)
    return np.asarray(known[1:-1] & ~known[:-2] & ~known[2:])
