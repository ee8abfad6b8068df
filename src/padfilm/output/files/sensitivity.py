"""The files of a sensitivity study: its JSON document, and a tornado plot."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from padfilm.bearing.results.figures import Figures
from padfilm.case.units.systems import Display
from padfilm.output.checks import DECREMENT, NO_WHIRL, Check, bound, figure, limit_words
from padfilm.output.files.folder import publish
from padfilm.output.plots.canvas import canvas, own_style, png
from padfilm.output.plots.legend import one_legend
from padfilm.output.text.inputs import value_text
from padfilm.output.text.plain import as_json, one_line
from padfilm.output.text.studies import ENDS, display_of, moved, range_verdict

_FIRST = ("min_film", "load", "power_loss")  # after one peak temperature


@own_style()
def write_sensitivity(folder: Path, found: Mapping[str, Any], meanings: Figures) -> list[str]:
    files = {"tornado.png": png(_tornado(found, meanings)), "sensitivity.json": as_json(found).encode()}
    return publish(folder, "sensitivity", files)


def _tornado(found: Mapping[str, Any], meanings: Figures) -> Figure:
    base, effects, moving = found["results"], found["effects"], moved(found)
    checks = [each for each in found.get("limits", ()) if each["result"] in found["range"]]
    # A face's peak tells more than that of the whole field, and has the longer name.
    peak = sorted((key for key in moving if key.endswith("peak_temperature")), key=len)[-1:]
    keys = [*peak, *(key for key in _FIRST if key in moving)] or moving[:3]
    keys = list(
        dict.fromkeys(keys + [each["result"] for each in checks if each["result"] == DECREMENT or not each["met"]])
    )
    picture = canvas(
        f"{base['title']}. {range_verdict(found)}" if "limits" in found else base["title"],
        9,
        len(keys) * (1.3 + 0.34 * len(effects)) + 1,
    )
    names = [
        one_line(f"{each['key']}: {' to '.join(value_text(each[end]['input']) for end in ENDS)}")[:80]
        for each in effects
    ]
    for axes, key in zip(picture.subplots(len(keys), squeeze=False)[:, 0], keys, strict=True):
        unit = display_of(base)[meanings[key].measure]
        ends = np.array([[figure(each[end].get("results", {}), key) for end in ENDS] for each in effects], float)
        start = unit(figure(base, key) or 0.0)
        changes = unit(ends) - start
        order = np.argsort(np.nan_to_num(np.abs(changes), nan=np.inf).max(axis=1), kind="stable")
        rows, whole = np.arange(len(effects)), "" if found["complete"] else ", where solved"
        axes.axvspan(*map(unit, found["range"][key]), color="0.92", label=f"worst combinations{whole}")
        for change, end, colour, height in zip(
            changes[order].T, ENDS, ("tab:blue", "tab:orange"), (0.7, 0.5), strict=True
        ):
            axes.barh(rows, np.nan_to_num(change, posinf=0), height, start, color=colour, label=f"{end} end")
        notes = [
            " (no solution)" * int(np.isnan(each).any()) + f" ({NO_WHIRL})" * int(np.isinf(each).any())
            for each in changes
        ]
        axes.set_yticks(rows, [names[each] + notes[each] for each in order], parse_math=False)
        axes.axvline(start, color="black", linewidth=0.8)
        axes.set_xlabel(unit.label(meanings[key].label.strip()))
        axes.use_sticky_edges = False
        _draw_limits(axes, [each for each in checks if each["result"] == key], display_of(base), meanings)
    one_legend(picture, "A range under these assumptions, and no confidence interval")
    return picture


def _draw_limits(axes: Axes, checks: Sequence[Check], display: Display, meanings: Figures) -> None:
    """A limit that is far off is only named, since it would shrink the bars to nothing."""
    low, high = axes.get_xlim()
    words = []
    for check in checks:
        level = display[meanings[check["result"]].measure](bound(check))
        if 3 * low - 2 * high < level < 3 * high - 2 * low:
            axes.axvline(level, color="tab:red", linestyle="--", label="limit")
        state = "the range crosses it" if check["crossed"] else "met" if check["met"] else "not met"
        words.append(f"{limit_words([check], display, meanings)}: {state}")
    colour = "black" if all(each["met"] for each in checks) else "tab:red"
    axes.set_title("; ".join(words), loc="right", fontsize="medium", color=colour)
