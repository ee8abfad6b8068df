"""The files of a sensitivity study: its JSON document, and a tornado plot."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from padfilm.bearing.results.figures import Figures
from padfilm.output.files.folder import publish
from padfilm.output.plots.canvas import canvas, own_style, png
from padfilm.output.text.plain import as_json, one_line
from padfilm.output.text.studies import ENDS, display_of, moved

_FIRST = ("pad_peak_temperature", "peak_temperature", "min_film", "load", "power_loss")


@own_style()
def write_sensitivity(folder: Path, found: Mapping[str, Any], meanings: Figures) -> list[str]:
    files = {"tornado.png": png(_tornado(found, meanings)), "sensitivity.json": as_json(found).encode()}
    return publish(folder, "sensitivity", files)


def _tornado(found: Mapping[str, Any], meanings: Figures) -> Figure:
    base, effects, moving = found["results"], found["effects"], moved(found)
    keys = [key for key in _FIRST if key in moving] or moving[:3]
    if _FIRST[0] in keys and _FIRST[1] in keys:
        keys.remove(_FIRST[1])
    picture = canvas(base["title"], 9, len(keys) * (1.1 + 0.34 * len(effects)) + 1)
    names = [one_line(f"{each['key']}: {each['low']['input']} to {each['high']['input']}")[:80] for each in effects]
    for axes, key in zip(picture.subplots(len(keys), squeeze=False)[:, 0], keys, strict=True):
        unit = display_of(base)[meanings[key].measure]
        ends = np.array([[each[end].get("results", {}).get(key, np.nan) for end in ENDS] for each in effects])
        changes = unit(ends) - unit(base[key])
        order = np.argsort(np.nan_to_num(np.abs(changes), nan=np.inf).max(axis=1), kind="stable")
        rows, whole = np.arange(len(effects)), "" if found["complete"] else ", where solved"
        axes.axvspan(*map(unit, found["range"][key]), color="0.92", label=f"worst combinations{whole}")
        for change, end, colour, height in zip(
            changes[order].T, ENDS, ("tab:blue", "tab:orange"), (0.7, 0.5), strict=True
        ):
            axes.barh(rows, np.nan_to_num(change), height, unit(base[key]), color=colour, label=f"{end} end")
        lost = np.isnan(changes).any(axis=1)
        axes.set_yticks(rows, [names[each] + " (no solution)" * int(lost[each]) for each in order], parse_math=False)
        axes.axvline(unit(base[key]), color="black", linewidth=0.8)
        axes.set_xlabel(unit.label(meanings[key].label))
        axes.use_sticky_edges = False
    title = "A range under these assumptions, and no confidence interval"
    picture.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3, title=title)
    return picture
