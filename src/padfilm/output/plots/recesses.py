"""Recesses, pivots and sensors on any map, and a drawing of the face that names its recesses."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.patheffects import withStroke

from padfilm.arrays import Array
from padfilm.bearing.pad import Pad
from padfilm.output.faces import PlacedFace, described, numbered
from padfilm.output.text.words import Words

_FED, _UNFED = "deepskyblue", "orange"


def mark_face(axes: Axes, pad: Pad | None, points: Array, fill: bool = False) -> None:
    """Its pivot, its sensor and its recesses. `points` are the plan's in the picture, (axis, *grid)."""
    if pad is None:
        return
    _outline_recesses(axes, pad, points, fill)
    face, rim = PlacedFace(pad, points), [withStroke(linewidth=2.6, foreground="white")]
    if (pivot := face.pivot) is not None:
        style = "o" if len(pivot) == 1 else "--"
        axes.plot(pivot.real, pivot.imag, style, color="black", lw=1, ms=5, path_effects=rim, label="pivot", zorder=4)
    if (sensor := face.sensor) is not None:
        axes.plot(sensor.real, sensor.imag, "D", mfc="limegreen", mec="black", ms=5, label="sensor", zorder=4)


def name_marks(figure: Figure, *others: Artist) -> None:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    if entries := [*others, *dict(zip(labels, handles, strict=True)).values()]:
        figure.legend(handles=entries, loc="outside lower center", ncols=2, frameon=False, borderpad=0)


def _outline_recesses(axes: Axes, pad: Pad, points: Array, fill: bool) -> None:
    """As the mesh has them."""
    corners = np.moveaxis(points[:, :: pad.domain.plan.order, :: pad.domain.plan.order], 0, -1)
    for recess, cells in zip(pad.face.recesses, pad.face.cells, strict=True):
        colour, padded = _UNFED if recess.feed is None else _FED, np.pad(cells, 1)
        crosswise, lengthwise = np.diff(padded, axis=0)[:, 1:-1], np.diff(padded, axis=1)[1:-1]
        rim = [
            *np.stack([corners[:, :-1], corners[:, 1:]], axis=2)[crosswise],
            *np.stack([corners[:-1], corners[1:]], axis=2)[lengthwise],
        ]
        if fill:
            quads = np.stack([corners[:-1, :-1], corners[1:, :-1], corners[1:, 1:], corners[:-1, 1:]], axis=2)[cells]
            order = 2 if recess.feed is None else 2.5
            axes.add_collection(PolyCollection(list(quads), color=colour, linewidths=0.3, zorder=order))
        axes.add_collection(LineCollection(rim, colors="black" if fill else colour, linewidths=1.2, zorder=3))


def bands(pad: Pad, places: Array, line: int) -> list[Array]:
    """From and to, where a line of nodes runs through a recess. `places` are those of its nodes."""
    lands = pad.face.lands.reshape(len(pad.face.lands), -1)
    inside = ~lands[:, min(line // pad.domain.plan.order, lands.shape[1] - 1)]
    return list(places[:: pad.domain.plan.order][np.diff(inside, prepend=False, append=False)].reshape(-1, 2))


def face_drawing(figure: Figure, pads: Sequence[Pad], place: Callable[[int], Array], words: Words) -> Axes:
    """Every pad, with each recess numbered as in the results. `place` gives a pad's plan in the picture."""
    axes, faces = figure.subplots(), [PlacedFace(pad, place(index)) for index, pad in enumerate(pads)]
    for face in faces:
        axes.fill(face.rim().real, face.rim().imag, facecolor="whitesmoke", edgecolor="black")
        mark_face(axes, face.pad, face.points.reshape(2, *face.pad.domain.plan.shape), fill=True)
    for number, (recess, index) in enumerate(numbered(pads[0]), 1):
        (middle,) = faces[index].at(sum(recess.along) / 2 % 1, sum(recess.across) / 2)
        box = {"facecolor": "white", "linewidth": 0.5, "boxstyle": "round,pad=0.15"}
        axes.annotate(f"R{number}", (middle.real, middle.imag), (9, 9), textcoords="offset points", bbox=box, zorder=5)
    name_marks(
        figure,
        *(
            Patch(color=_UNFED if recess.feed is None else _FED, label=text)
            for recess, text in described(pads[0], words)
        ),
    )
    return axes
