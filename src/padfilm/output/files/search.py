"""The files of a search: the found case, its solution, and a plot of the way there."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from padfilm.bearing.results.figures import Figures
from padfilm.case.document import flattened, plain
from padfilm.case.records import Inputs
from padfilm.case.units.quantities import split
from padfilm.output.checks import DECREMENT, NO_WHIRL, figure
from padfilm.output.files.folder import publish
from padfilm.output.plots.canvas import canvas, own_style, png
from padfilm.output.plots.legend import one_legend
from padfilm.output.text.plain import as_json, one_line
from padfilm.output.text.studies import display_of

Levels = Sequence[tuple[str, float | None]]  # each figure that was watched, and its target or limit


@own_style()
def write_search(
    folder: Path,
    points: Sequence[Mapping[str, Any]],
    levels: Levels,
    found: Mapping[str, Any] | None,
    solved: tuple[Inputs, Mapping[str, bytes]] | None,
    meanings: Figures,
) -> list[str]:
    """`solved` is the found case with the files of its run. A search that failed leaves only its plot."""
    files, notes = {"search.png": png(_plot(points, levels, found, meanings))}, []
    if solved is not None:
        case, own = solved
        files |= {**own} | {"find.json": as_json(found).encode()}
        if any(map(callable, flattened(case.document).values())):
            notes.append("The case holds a function, which TOML cannot, so found.toml is not written.")
        else:
            files |= _case_files(case)
    return [*notes, *publish(folder, "find", files)]


def _case_files(case: Inputs) -> dict[str, bytes]:
    """With copies of the files that it names, so that it runs from where it lies."""
    copies = {
        name: f"input-{number}-" + re.sub(r"[^\w.-]", "_", re.split(r"[\\/]", name)[-1])[-60:]
        for number, name in enumerate(case.files, 1)
    }

    def renamed(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: renamed(each) for key, each in value.items()}
        return copies.get(value, value) if isinstance(value, str) else value

    document = renamed(plain(case.document))
    if not any(key.lower() == "title" for key in document):
        document = {"title": case.title} | document
    text = tomli_w.dumps(document).encode(errors="replace")
    return {"found.toml": text} | {copies[name]: content for name, content in case.files.items()}


def _plot(
    points: Sequence[Mapping[str, Any]], levels: Levels, found: Mapping[str, Any] | None, meanings: Figures
) -> Figure:
    results = [point.get("results", {}) for point in points]
    first, keys = next(point["results"] for point in points if "results" in point), list(points[0]["inputs"])
    picture = canvas(f"{first['title']}: the points tried", max(4.3 * len(keys) + 1, 7), 3.2 * len(levels) + 1)
    grid = picture.subplots(len(levels), len(keys), squeeze=False, sharex="col", sharey="row")
    chosen = np.array([found is not None and point["inputs"] == found["inputs"] for point in points])
    for row, (result, level) in zip(grid, levels, strict=True):
        unit = display_of(first)[meanings[result].measure]
        y = unit(np.array([figure(each, result) for each in results], float))
        row[0].set_ylabel(unit.label(meanings[result].label.strip()))
        for axes, key in zip(row, keys, strict=True):
            numbers, names = zip(*(split(point["inputs"][key]) for point in points), strict=True)
            x = np.array(numbers)
            dots = axes.scatter(x, y, c=np.arange(1, len(x) + 1), zorder=2, vmin=1, vmax=len(x))
            if chosen.any():
                axes.plot(x[chosen], y[chosen], "o", color="red", fillstyle="none", markersize=13, label="found")
            if (failed := np.isnan(y)).any():
                at_foot = axes.get_xaxis_transform()
                axes.plot(x[failed], np.full(failed.sum(), 0.03), "kx", transform=at_foot, label="no solution")
            if (endless := np.isinf(y)).any():
                axes.plot(
                    x[endless], np.full(endless.sum(), 0.97), "g^", transform=axes.get_xaxis_transform(), label=NO_WHIRL
                )
            if result == DECREMENT and np.nanmax(np.abs(y)) > 10:
                axes.set_yscale("symlog", linthresh=1)
            if level is not None:
                axes.axhline(unit(level), color="grey", linestyle="--", label="target or limit")
            if x.min() > 0 and x.max() > 30 * x.min():
                axes.set_xscale("log")
            axes.set_xlabel(one_line(f"{key} ({names[0]})" if names[0] else key), parse_math=False)
            axes.grid(alpha=0.3)
            axes.label_outer()
    one_legend(picture)
    picture.colorbar(dots, ax=grid, label="Order of the points", ticks=MaxNLocator(integer=True))
    return picture
