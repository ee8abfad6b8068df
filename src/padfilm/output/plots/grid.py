"""A sweep's points as a grid with one axis a key, and its parts that one picture or one curve can show."""

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import LogLocator, NullFormatter

from padfilm.arrays import Array
from padfilm.bearing.results.figures import Figures
from padfilm.case.document import same_key
from padfilm.case.parts.roughness import number_first
from padfilm.case.units.quantities import split
from padfilm.case.units.systems import Display
from padfilm.output.checks import Results, figure
from padfilm.output.text.inputs import values_text
from padfilm.output.text.plain import one_line
from padfilm.output.text.sweep import display_for

SPEED = "operation.speed"
MOST_PARTS = 12  # pictures, curves or files: one for each combination of the further keys
_MOST_TICKS = 10
_LETTERS_ACROSS = 36  # that fit side by side under a panel
_WIDE = 30  # a ratio of the ends, beyond which an axis is logarithmic


@dataclass(frozen=True)
class Varied:
    """One key of a sweep. It has `numbers` if all its values are numbers in one unit."""

    key: str
    values: Sequence[Any]
    numbers: Array | None = None
    unit: str = ""

    @classmethod
    def of(cls, key: str, values: Sequence[Any]) -> "Varied":
        try:
            numbers, units = zip(*(split(number_first(str(value))) for value in values), strict=True)
        except ValueError:
            return cls(key, values)
        return cls(key, values, np.array(numbers), units[0]) if len(set(units)) == 1 else cls(key, values)

    @property
    def label(self) -> str:
        return one_line(f"{self.key} ({self.unit})" if self.unit else self.key)

    @property
    def names(self) -> list[str]:
        """Without the unit, which the label has."""
        if self.numbers is None:
            return [each if len(each) < 25 else f"{each[:11]}…{each[-12:]}" for each in values_text(self.values)]
        return values_text([f"{each:.15g}" for each in self.numbers], 4)

    @property
    def places(self) -> Array:
        """Along a curve's axis."""
        return np.arange(len(self.values), dtype=float) if self.numbers is None else self.numbers

    def taken(self, order: Array) -> "Varied":
        numbers = None if self.numbers is None else self.numbers[order]
        return replace(self, values=[self.values[each] for each in order], numbers=numbers)

    def mark(self, axis: Axis) -> None:
        """An axis on which each value has its index for its place."""
        axis.set_label_text(self.label, parse_math=False)
        step = -(-len(self.values) // _MOST_TICKS)
        names = self.names[::step]
        crowded = isinstance(axis, XAxis) and len(names) * (max(map(len, names)) + 1) > _LETTERS_ACROSS
        style: dict[str, Any] = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
        axis.set_ticks(range(0, len(self.values), step), names, parse_math=False, **style)

    def lay(self, axes: Axes) -> None:
        """The axis under curves."""
        axes.grid(alpha=0.3)
        if self.numbers is None:
            self.mark(axes.xaxis)
            return
        axes.set_xlabel(self.label, parse_math=False)
        if 0 < _WIDE * self.numbers.min() < self.numbers.max():
            axes.set_xscale("log")
            plain_ticks(axes.xaxis, self.numbers.max() / self.numbers.min())
        else:
            axes.locator_params("x", nbins=5)
            axes.ticklabel_format(axis="x", useOffset=False)


def plain_ticks(axis: Axis, ratio: float) -> None:
    """On a logarithmic axis."""
    axis.set_major_locator(LogLocator(subs=(1, 3) if ratio < 1e3 else (1,)))
    axis.set_major_formatter("{x:.8g}")
    axis.set_minor_formatter(NullFormatter())


@dataclass(frozen=True)
class Grid:
    title: str
    varied: Sequence[Varied]
    points: Sequence[Mapping[str, Any]]  # with the last key varying fastest
    given: Sequence[Mapping[str, float]]  # the numbers of each point's case, in SI
    meanings: Figures
    indices: Array | None = None  # of this part's points, with one axis a key; else it is the whole

    @cached_property
    def order(self) -> Array:
        whole = np.arange(len(self.points))
        return whole.reshape([len(each.values) for each in self.varied]) if self.indices is None else self.indices

    @cached_property
    def display(self) -> Display:
        return display_for({"points": self.points})

    @cached_property
    def results(self) -> list[Results]:
        return [self.points[index].get("results", {}) for index in self.order.flat]

    def of(self, read: Callable[[Results], float | None]) -> Array:
        """NaN where there is none."""
        return np.array([read(each) for each in self.results], float).reshape(self.order.shape)

    def figure(self, key: str) -> Array:
        return self.of(lambda results: figure(results, key))

    def input(self, key: str) -> Array:
        found = (next((v for k, v in self.given[each].items() if same_key(k, key)), None) for each in self.order.flat)
        return np.array(list(found), float).reshape(self.order.shape)

    @property
    def moving(self) -> list[int]:
        """The axes that have more than one value, or else the first."""
        return [axis for axis, each in enumerate(self.varied) if len(each.values) > 1] or [0]

    def axis_of(self, key: str) -> int | None:
        return next((axis for axis, each in enumerate(self.varied) if same_key(each.key, key)), None)

    def parts(self, axes: Sequence[int]) -> "Iterator[tuple[str, Grid]]":
        """Over these axes, in rising order: one for each combination of the other keys, which its text names."""
        order, kept = np.moveaxis(self.order, axes, range(len(axes))), []
        for place, each in enumerate(self.varied[axis] for axis in axes):
            rising = np.argsort(each.places, kind="stable")
            order = order.take(rising, place)
            kept.append(each.taken(rising))
        others = [(each.key, values_text(each.values)) for axis, each in enumerate(self.varied) if axis not in axes]
        for rest in itertools.islice(np.ndindex(*order.shape[len(axes) :]), MOST_PARTS):
            fixed = (f"{key} = {names[at]}" for (key, names), at in zip(others, rest, strict=True) if len(names) > 1)
            yield one_line(", ".join(fixed)), replace(self, varied=kept, indices=order[(..., *rest)])

    def curves(self) -> "list[tuple[str, Grid]]":
        """Over the speed, or else over the first key that holds numbers."""
        moving, speed = self.moving, self.axis_of(SPEED)
        numeric = next((axis for axis in moving if self.varied[axis].numbers is not None), moving[0])
        return list(self.parts([speed if speed is not None and speed in moving else numeric]))
