"""Sorts all figures of a history into a few pictures, and there into panels that share a unit and a size."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from padfilm.output.history import History

_DWARFED = 7.0  # a figure that is so many times smaller than another gets a panel of its own
_MOST_LINES = 9
_UNLIKE = ("number", "share", "angle")  # two figures of such a measure have nothing else in common
# Each picture's name and title, and the keys or measures that it takes. The first that fits holds.
_PICTURES = (
    ("pads", "Each pad", r"pads\[.*"),
    ("recesses", "Each recess", r"recesses\[.*"),
    ("coefficients", "Coefficients at the listed frequencies; each later one is paler", r"coefficients\[.*"),
    ("whirl", "Whirl", r"whirl\..*"),
    ("stiffness", "Stiffness and damping", r"synchronous\..*|stiffness|damping"),
    ("heat", "Heat and power", r"temperature|power|heat\..*|brinkman_number"),
    ("films", "Films and positions", r"film|angle|eccentricity|film_ratio"),
    ("flows", "Flows", r"flow|reynolds_number|carry_over"),
    ("forces", "Forces and pressures", r".*"),
)
_DETAILS = 5  # of those: they choose first, and are shown last


@dataclass(frozen=True)
class Panel:
    name: str  # of what its figures measure
    keys: Sequence[str]


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    panels: Sequence[Panel]
    flat: Sequence[str]  # figures that never change, and so need no panel


def pictures(history: History) -> Iterator[Picture]:
    sorts: dict[str, dict[str, list[str]]] = {}
    for key in history.keys:
        if not _repeats(history, key):
            words = key, history.meanings[key].measure
            name = next(name for name, _, taken in _PICTURES if any(re.fullmatch(taken, each) for each in words))
            sorts.setdefault(name, {}).setdefault(_family(history, key), []).append(key)
    for name, title, _ in (*_PICTURES[_DETAILS:], *_PICTURES[:_DETAILS]):
        families = sorts.get(name, {}).items()
        panels = [Panel(family, part) for family, keys in families for part in _parted(history, keys)]
        moving = [each for each in panels if not all(map(history.flat, each.keys))] or panels
        if panels:
            yield Picture(name, title, moving, [key for each in panels if each not in moving for key in each.keys])


def _repeats(history: History, key: str) -> bool:
    """Whether it only repeats an input or another figure."""
    if key.startswith("coefficients[") and "synchronous.speed" in history.keys:
        own, shafts = history.values(f"{key.partition('.')[0]}.frequency"), history.values("synchronous.speed")
        return bool(np.allclose(math.tau * own, np.abs(shafts), equal_nan=True))
    return key == "synchronous.speed" or (key.startswith("pads[") and not history.pads_differ)


def _family(history: History, key: str) -> str:
    meaning = history.meanings[key]
    if key.startswith(("pads[", "recesses[")) and meaning.cell:
        return meaning.cell[2]
    if meaning.measure in _UNLIKE:
        return history.label(key)
    if meaning.measure == "power" and meaning.cell:
        return f"Heat {meaning.cell[2]}"
    if key.startswith("position."):
        return "Shaft's centre"
    if key.startswith("synchronous."):
        return f"Synchronous {meaning.measure}"
    return "Heat" if key.startswith("heat.") else meaning.measure.capitalize()


def _parted(history: History, keys: Sequence[str]) -> list[list[str]]:
    """Items of a list stay together, and so do the parts of a sum and of a matrix, whatever their sizes."""
    if "[" in keys[0]:
        return [list(keys)]
    parts = [list(keys)]
    if not keys[0].startswith(("heat.", "synchronous.", "position.")):
        sizes = {key: float(np.nanmax(np.abs(history.values(key)))) for key in keys}
        parts, rest = [], list(keys)
        while rest:
            greatest = max(sizes[key] for key in rest)
            parts.append([key for key in rest if sizes[key] == 0 or _DWARFED * sizes[key] >= greatest])
            rest = [key for key in rest if key not in parts[-1]]
    return [each[start : start + _MOST_LINES] for each in parts for start in range(0, len(each), _MOST_LINES)]
