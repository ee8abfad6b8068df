"""A bearing's coefficients as files for ROSS's BearingElement.load.

They have no tag: a rotor refuses two elements with one tag, and numbers those that have none.
"""

import codecs
import itertools
import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.results.figures import Figures
from padfilm.output.checks import Results, limit_words, unmet
from padfilm.output.text.inputs import inputs_text
from padfilm.output.text.plain import one_line, spelled_out
from padfilm.output.text.studies import display_of, sort_of

_KEYS = [kind + pair for kind in "kc" for pair in ("xx", "xy", "yx", "yy", "zz")]
_FAITHFUL = 0.03  # of the greatest stiffness or damping: how near interpolation must come to the synchronous ones
_UNITS = "All is in SI, with speeds and frequencies in rad/s. Set n to the bearing's node."
_SYNCHRONOUS = (
    "The coefficients are those at the frequency of the shaft. Whirl is slower, so with tilting pads or a soft lining "
    "they may overstate a rotor's stability."
)


@dataclass(frozen=True)
class RossBearing:
    """One bearing at one or more speeds."""

    rows: Sequence[Results]  # by rising speed
    suffix: str = ""  # of its files' names
    remarks: Sequence[str] = ()

    @classmethod
    def of(cls, solved: Sequence[Results], suffix: str = "", remarks: Sequence[str] = ()) -> "RossBearing":
        by_speed = {each["synchronous"]["speed"]: each for each in solved if "synchronous" in each}
        return cls([by_speed[speed] for speed in sorted(by_speed)], suffix, remarks)

    @classmethod
    def of_points(cls, points: Sequence[Mapping[str, Any]], fixed: str, suffix: str) -> "RossBearing":
        """Of a sweep's points that differ only in speed. `fixed` names the other keys' values."""
        remarks = [f"At {fixed}."] * bool(fixed) + [
            f"Left out, since it has no solution: {inputs_text(each['inputs'])}. ROSS will fill it in from the others."
            for each in points
            if "error" in each
        ]
        return cls.of([each.get("results", {}) for each in points], suffix, remarks)

    @property
    def names(self) -> tuple[str, str]:
        """Of the files for ROSS 3 and ROSS 2. No file can serve both, as they mean different things by `frequency`."""
        return f"ross-bearing{self.suffix}.toml", f"ross2-bearing{self.suffix}.toml"

    @property
    def speeds(self) -> list[float]:
        return [each["synchronous"]["speed"] + 0.0 for each in self.rows]

    def files(self, meanings: Figures) -> dict[str, bytes]:
        if not self.rows:
            return {}
        (new, old), speeds = self.names, self.speeds
        head = [f"padfilm {self.rows[0]['version']}: {self.rows[0]['title']}", *self.remarks, *self._doubts(meanings)]
        synchronous = self._synchronous().tolist()
        axes, tables, meaning = {"speed": speeds}, synchronous, _SYNCHRONOUS
        use = f"This is for ROSS 3. For ROSS 2, rename speed to frequency, or load {old}."
        if grid := self._grid():
            axes, tables = axes | {"frequency": grid[0].tolist()}, grid[1].tolist()
            meaning = "Each coefficient has a row for each speed, and a column for each frequency of vibration."
            use = f"This is for ROSS 3. ROSS 2 knows no such tables: for it, load {old}."
        use_old = f"This is for ROSS 2, whose `frequency` is the shaft's speed. For ROSS 3, load {new}."
        return {
            new: _toml([*head, *self._traps(), *self._coarse(), use, meaning], axes, tables),
            old: _toml([*head, *self._traps(), use_old, _SYNCHRONOUS], {"frequency": speeds}, synchronous),
        }

    def warnings(self) -> list[str]:
        return [f"{self.names[0]}: {each}" for each in (*self._traps(), *self._coarse())] if self.rows else []

    def _synchronous(self) -> Array:
        """(key, speed)"""
        return np.array([[each["synchronous"].get(key, 0.0) for each in self.rows] for key in _KEYS], float)

    def _grid(self) -> tuple[Array, Array] | None:
        """The frequencies, and the coefficients as (key, speed, frequency), if several frequencies were asked for."""
        rows = [{math.tau * item["frequency"]: item for item in each["coefficients"]} for each in self.rows]
        frequencies = sorted(set.intersection(*map(set, rows)))
        if len(frequencies) < 2:
            return None
        if self.speeds[0] < 0:
            # ROSS then looks up negative frequencies too. Stiffness and damping are even in the frequency.
            frequencies = sorted({*frequencies, *(-each for each in frequencies)})
        tables = [[[row[abs(each)].get(key, 0.0) for each in frequencies] for row in rows] for key in _KEYS]
        return np.array(frequencies), np.array(tables, float)

    def _traps(self) -> Iterator[str]:
        speeds = self.speeds
        if speeds[0] >= 0:
            return
        if speeds[-1] <= 0:
            yield (
                "The shaft turns backward, so the speeds are negative. At a positive speed ROSS extrapolates from "
                "them, and is wrong. Give ROSS negative speeds, or solve the bearing as seen from its other end."
            )
        else:
            low, high = next(pair for pair in itertools.pairwise(speeds) if pair[1] >= 0)
            yield (
                "The speeds are negative and positive. Give ROSS each with its sign, and trust none between "
                f"{_rpm(low)} and {_rpm(high)}, where it interpolates toward standstill."
            )

    def _coarse(self) -> Iterator[str]:
        """From a table over both, ROSS must interpolate even the coefficients at the shaft's own frequency."""
        if (grid := self._grid()) is None:
            return
        (frequencies, tables), true = grid, self._synchronous()
        for index, speed in enumerate(self.speeds):
            found = np.array([np.interp(speed, frequencies, each[index]) for each in tables])
            misses, sizes = (
                np.abs(each).reshape(2, -1).max(axis=1) for each in (found - true[:, index], true[:, index])
            )
            if (misses > _FAITHFUL * sizes).any():
                yield (
                    f"At {_rpm(speed)} its frequencies are too few to give the coefficients at the shaft's own to "
                    f"{100 * _FAITHFUL:.0f} %. Add some around {abs(speed) / math.tau:.4g} Hz to dynamics.frequencies."
                )
                return

    def _doubts(self, meanings: Figures) -> Iterator[str]:
        """The file travels without its report. Any warning may bear on the coefficients."""
        broken, warned = [], dict[str, tuple[str, list[str]]]()
        for results, speed in zip(self.rows, self.speeds, strict=True):
            if limits := [limit_words([each], display_of(results), meanings) for each in unmet(results)]:
                broken.append(f"Limits not met at {_rpm(speed)}: {'; '.join(limits)}.")
            for each in results["warnings"]:
                warned.setdefault(sort_of(each), (each, []))[1].append(_rpm(speed))
        yield from broken
        for text, (first, *others) in warned.values():
            yield f"Warning at {first}{', and the like at ' * bool(others)}{', '.join(others)}: {text}"


def _rpm(speed: float) -> str:
    return f"{speed * 60 / math.tau:.6g} rpm"


def _toml(remarks: Sequence[str], axes: Mapping[str, list[float]], tables: Sequence[list[Any]]) -> bytes:
    comments = [
        line
        for each in (*remarks, _UNITS)
        for line in textwrap.wrap(one_line(each), 110, initial_indent="# ", subsequent_indent="#   ")
    ]
    lists = (f"{key} = {values}" for key, values in (*axes.items(), *zip(_KEYS, tables, strict=True)))
    codecs.register_error("spelled-out", spelled_out)  # ROSS reads the file in the system's own encoding
    return "\n".join([*comments, "[BearingElement_padfilm]", "n = 0", *lists, ""]).encode("ascii", "spelled-out")
