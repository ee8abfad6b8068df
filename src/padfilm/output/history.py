"""A bearing followed in time: its moments, reduced to their figures, and what they add up to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.results.figures import Figures
from padfilm.bearing.results.limits import Check, Verdict
from padfilm.case.parts.schedule import Schedule
from padfilm.case.records import Inputs
from padfilm.case.units.systems import Display, Shown, display_of_unit
from padfilm.output.text.plain import one_line
from padfilm.output.view import Readout

_FLAT = 1e-5  # of a figure: less is the iteration's noise


@dataclass(frozen=True)
class Moment:
    time: float
    inputs: Mapping[str, float]  # the schedule's
    readout: Readout
    step_errors: Mapping[str, float]
    places: Mapping[str, Any]  # of the thinnest film and the peak, as in a run's document
    verdict: Verdict
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    effects: Mapping[str, bool]

    @property
    def figures(self) -> Mapping[str, float]:
        return self.readout.figures


@dataclass(frozen=True)
class Trial:
    """One limit over the whole history."""

    check: Check  # at its worst
    moment: Moment  # of that
    unmet: tuple[tuple[float, float], ...]  # from when to when
    judged: tuple[tuple[float, float], ...]  # likewise: while the bearing has the result

    @property
    def unmet_for(self) -> float:
        return sum(end - start for start, end in self.unmet)


@dataclass(frozen=True)
class Ending:
    """Why a history stops short of its duration."""

    time: float
    reason: str
    interrupted: bool = False


@dataclass(frozen=True)
class History:
    case: Inputs
    schedule: Schedule
    moments: Sequence[Moment]
    headline: tuple[str, ...]  # the figures that matter, the most important first
    worst: Mapping[str, Moment]
    trials: tuple[Trial, ...]
    unchecked: tuple[str, ...]
    warnings: tuple[str, ...]
    assumptions: tuple[str, ...]
    ending: Ending | None

    @property
    def verdict(self) -> Verdict:
        """On the moments that there are, which is not all if it ended early."""
        return Verdict(tuple(each.check for each in self.trials), self.unchecked, ())

    @property
    def meanings(self) -> Figures:
        return self.moments[0].readout.meanings

    @property
    def display(self) -> Display:
        return self.moments[0].readout.display

    @cached_property
    def times(self) -> Array:
        return np.array([each.time for each in self.moments])

    @cached_property
    def keys(self) -> list[str]:
        """Of all figures that any moment has, in the order of the moment that has the most."""
        fullest = max(self.moments, key=lambda each: len(each.figures))
        return list(dict.fromkeys(key for each in (fullest, *self.moments) for key in each.figures))

    @cached_property
    def units(self) -> dict[str, str]:
        """In which the time, the inputs and the figures are stored."""
        inputs = {key: display.stored(measure) for key, (display, measure) in self._inputs.items()}
        return {"time": "s"} | inputs | {key: self.display.stored(self.meanings[key].measure) for key in self.keys}

    @property
    def effects(self) -> dict[str, bool]:
        """Whether each is modelled at any time."""
        names = dict.fromkeys(name for each in self.moments for name in each.effects)
        return {name: any(each.effects.get(name) for each in self.moments) for name in names}

    @property
    def pads_differ(self) -> bool:
        return any("worst_pad" in each.places for each in self.moments)

    def values(self, key: str) -> Array:
        """Of a figure or an input. NaN where there is none."""
        return np.array([each.inputs.get(key, each.figures.get(key, np.nan)) for each in self.moments])

    def flat(self, key: str) -> bool:
        """Whether it has the same value at several moments, and at all."""
        values = self.values(key)
        return len(values) > 1 and bool(np.ptp(values) <= _FLAT * abs(values[0]))

    def label(self, key: str) -> str:
        """One that holds at all times: the worst pad may change."""
        if key in self.schedule.curves:
            name = key.removeprefix("operation.")
            return key if name == key else name.replace("_", " ").replace(".", ", ").capitalize()
        labels = {each.readout.label(key) for each in self.moments if key in each.figures}
        label = one_line(labels.pop() if len(labels) == 1 else self.meanings[key].label)
        return label if self.meanings[key].cell else label[0].upper() + label[1:]

    def shown(self, key: str) -> Shown:
        """The unit of a figure or an input."""
        display, measure = self._inputs.get(key) or (self.display, self.meanings[key].measure)
        return display[measure]

    @cached_property
    def _inputs(self) -> dict[str, tuple[Display, str]]:
        curves = self.schedule.curves
        return {key: display_of_unit(self.case.units, each.measure.unit) for key, each in curves.items()}
