"""A sketch laid out on a page: in pixels, with its arrows' heads, its symbols and a scale bar."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.output.fields import round_factor
from padfilm.output.sketch import Shape, Sketch, arc
from padfilm.output.text.words import Words

_WIDTH, _TALLEST = 340, 290
_MARGIN = 38 + 22j  # for labels
_FOOT = 14  # for the scale bar
_LETTER = 6.4 + 12j  # the size of one in a label
_HEAD = np.array([0, -9 + 3.5j, -9 - 3.5j])
_ARROWS, _LINES = ("load", "motion"), ("face", "film", "hinge", "axis")
_SYMBOLS = {"pivot": arc(3.5), "sensor": np.array([4.5, 4.5j, -4.5, -4.5j])}
LEGEND = {
    "film": "oil film",
    "pivot": "pivot",
    "hinge": "pivot line",
    "sensor": "sensor",
    "fed": "fed recess or groove",
    "recess": "recess",
    "load": "load",
    "motion": "motion",
}


@dataclass(frozen=True)
class Picture:
    caption: str
    width: int
    height: int
    paths: list[tuple[str, str]]  # each one's class and outline
    texts: list[tuple[str, str, str, str]]  # each one's class, x, y and words


def picture(sketch: Sketch, words: Words) -> Picture:
    every = np.concatenate([each.points for each in sketch.shapes])
    size = complex(np.ptp(every.real), np.ptp(every.imag))
    scale = 1 / max(size.real / (_WIDTH - 2 * _MARGIN.real), size.imag / (_TALLEST - 2 * _MARGIN.imag))
    height = round(scale * size.imag + 2 * _MARGIN.imag + _FOOT)
    corner, shift = (
        complex(every.real.min(), every.imag.max()),
        complex(_WIDTH - scale * size.real, 2 * _MARGIN.imag) / 2,
    )

    def placed(points: Array | complex) -> Array:
        return np.asarray(np.conj(points - corner) * scale + shift)

    paths = [path for each in sketch.shapes for path in _paths(Shape(each.role, placed(each.points)))]
    texts = []
    for label in sketch.labels:
        toward, reach = np.conj(label.toward), (len(label.text) * _LETTER.real + 1j * _LETTER.imag) / 2 + (3 + 1j)
        at = complex(placed(label.at)) + toward.real * reach.real + 1j * toward.imag * reach.imag
        texts.append(
            (label.role, f"{np.clip(at.real, reach.real, _WIDTH - reach.real):.1f}", f"{at.imag:.1f}", label.text)
        )

    unit = words.display["length"]
    bar = round_factor(1e6 * unit(_WIDTH / 5 / scale)) / 1e6 * unit.size  # in millionths, as a factor is at least 1
    paths.append(("bar", f"M4 {height - 9}v4h{bar * scale:.1f}v-4"))
    texts.append(("bar", f"{9 + bar * scale:.1f}", f"{height - 7}", words(bar, "length")))
    return Picture(sketch.caption, _WIDTH, height, paths, texts)


def legend(sketches: Iterable[Sketch]) -> list[Picture]:
    """A sample of each role that is drawn and does not explain itself."""
    roles, found = {shape.role for each in sketches for shape in each.shapes}, []
    for role in filter(roles.__contains__, LEGEND):
        sample = (
            [10] if role in _SYMBOLS else [1, 19] if role in _ARROWS + _LINES else [3 - 4j, 17 - 4j, 17 + 4j, 3 + 4j]
        )
        found.append(Picture(LEGEND[role], 20, 12, _paths(Shape(role, np.array(sample) + 6j)), []))
    return found


def _paths(shape: Shape) -> list[tuple[str, str]]:
    role, points = shape.role, shape.points
    if len(points) == 1:
        points = points + _SYMBOLS[role]
    if role not in _ARROWS:
        return [(role, _outline(points) + "Z" * (role not in _LINES))]
    heading = np.exp(1j * np.angle(points[-1] - points[-2]))
    return [(role, _outline(points)), (f"{role} head", _outline(points[-1] + (_HEAD + 2) * heading) + "Z")]


def _outline(points: Array) -> str:
    return "M" + " ".join(np.char.mod("%.1f", np.column_stack([points.real, points.imag]).ravel()))
