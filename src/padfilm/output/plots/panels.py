"""Sorts all figures of a history into a few pictures, and there into panels that share a unit and a size."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from padfilm.output.history import History

_DWARFED = 12.0  # a figure that is so many times smaller than another gets a panel of its own
_MOST_LINES = 9
_UNLIKE = ("number", "share", "angle")  # two figures of such a measure have nothing else in common
# Each picture's name and title, and the keys or measures that it takes. The first that fits holds.
_PICTURES = (
    ("pads", "Each pad", r"pads\[.*"),
    ("recesses", "Each recess", r"recesses\[.*"),
    ("coefficients", "Coefficients at the listed frequencies; each later one is paler", r"coefficients\[.*"),
    ("dynamics", "Whirl, stiffness and damping", r"(whirl|synchronous)\..*|stiffness|damping"),
    ("heat", "Temperatures and heat", r"temperature|power|heat\..*|brinkman_number"),
    ("films", "Films and positions", r"film|angle|eccentricity|film_ratio"),
    ("flows", "Flows", r"flow|reynolds_number|carry_over"),
    ("forces", "Forces and pressures", r".*"),
)


@dataclass(frozen=True)
class Panel:
    name: str  # of what its figures measure
    keys: Sequence[str]


def pictures(history: History) -> Iterator[tuple[str, str, list[Panel]]]:
    """Each one's name, title and panels."""
    sorts: dict[tuple[str, str], list[str]] = {}
    for key in history.keys:
        if key != "synchronous.speed" and (history.pads_differ or not key.startswith("pads[")):
            words = key, history.meanings[key].measure
            fits = (each for each in _PICTURES if any(re.fullmatch(each[2], word) for word in words))
            sorts.setdefault((next(fits)[0], _family(history, key)), []).append(key)
    for name, title, _ in (*_PICTURES[4:], *_PICTURES[:4]):
        own = [(family, keys) for (picture, family), keys in sorts.items() if picture == name]
        if own:
            yield name, title, [Panel(family, part) for family, keys in own for part in _parted(history, keys)]


def _family(history: History, key: str) -> str:
    meaning = history.meanings[key]
    if key.startswith(("pads[", "recesses[")) and meaning.cell:
        return meaning.cell[2]
    if meaning.measure in _UNLIKE:
        return history.label(key)
    if meaning.measure == "power" and meaning.cell:
        return f"Heat {meaning.cell[2]}"
    if key.startswith("synchronous."):
        return f"Synchronous {meaning.measure}"
    return "Heat" if key.startswith("heat.") else meaning.measure.capitalize()


def _parted(history: History, keys: Sequence[str]) -> list[list[str]]:
    """Items of a list stay together, and so do the parts of a sum and of a matrix, whatever their sizes."""
    if "[" in keys[0]:
        return [list(keys)]
    parts = [list(keys)]
    if not keys[0].startswith(("heat.", "synchronous.")):
        sizes = {key: float(np.nanmax(np.abs(history.values(key)))) for key in keys}
        parts, rest = [], list(keys)
        while rest:
            greatest = max(sizes[key] for key in rest)
            parts.append([key for key in rest if sizes[key] == 0 or _DWARFED * sizes[key] >= greatest])
            rest = [key for key in rest if key not in parts[-1]]
    return [each[start : start + _MOST_LINES] for each in parts for start in range(0, len(each), _MOST_LINES)]
