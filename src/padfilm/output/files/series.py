"""Fields that change: frames for ParaView, packed as they come, and the few moments that a history pictures."""

import math
import os
import pickle
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from padfilm.arrays import Array
from padfilm.output.files.folder import Content
from padfilm.output.files.vtk import field_grids, film_grids, magnification
from padfilm.output.files.vtu import Packed, packed
from padfilm.output.view import Solved

MOST_FRAMES, _FEWEST_FRAMES = 200, 20
_MOST_BYTES = 400e6  # of all frames, where more than the fewest fit
_MOST_MAGNIFIED = 300.0  # a film that starts from rest grows, and one factor must serve all frames
HOTTEST, THINNEST, MOST_LOSS, LAST = "hottest", "thinnest", "most-loss", "last"


@dataclass(frozen=True)
class Kept:
    step: int
    time: float
    solved: Solved


@dataclass(frozen=True)
class _Frame:
    time: float
    places: dict[str, int]  # of each series' part of it in the spool
    asked: bool


class Fields:
    """Where the frames grow too many, every other one is dropped. Those at asked times and worst moments stay."""

    def __init__(self, folder: Path, asked: Sequence[float], solids: bool = True) -> None:
        """Without `solids` only the film has frames."""
        self.folder, self._solids = folder, solids
        self.kept: dict[str, Kept] = {}
        self._asked = asked if len(asked) < MOST_FRAMES // 2 else ()
        # It has no name, so even a killed run leaves nothing. It lies on the files' own disk, as /tmp may be memory.
        near = next(each for each in (folder, *folder.absolute().parents) if each.is_dir())
        self._spool = tempfile.TemporaryFile(prefix=".padfilm-frames-", dir=near)  # noqa: SIM115
        self._frames: dict[int, _Frame] = {}
        self._shapes: dict[str, dict[str, tuple[int, ...]]] = {}
        self._steps, self._stride, self._room, self._factor = 0, 1, MOST_FRAMES, 1.0

    def add(self, time: float, solved: Solved) -> None:
        now = Kept(self._steps, time, solved)
        self._steps += 1
        self._keep(now)
        asked = any(math.isclose(time, each) for each in self._asked)
        if now.step == 0:
            self._begin(now, asked)
        elif asked or now.step % self._stride == 0:
            self._pack(now, asked)
        if sum(not each.asked for each in self._frames.values()) > self._room:
            self._stride *= 2
            self._frames = {step: each for step, each in self._frames.items() if each.asked or step % self._stride == 0}

    def sample(self, times: Array, at: Callable[[int], Solved], needed: Iterable[int]) -> None:
        """In place of `add`, where all steps are at hand: frames that are evenly spaced in time, and those needed."""
        self._begin(Kept(0, float(times[0]), at(0)), False)
        longest = float(np.diff(times).max())  # the shorter steps are parts of it, so its multiples are all there
        count = round(float(np.ptp(times)) / longest)
        wanted = times[0] + longest * np.arange(0, count + 1, count // self._room + 1)
        for step in {*np.abs(times - wanted[:, None]).argmin(axis=1).tolist(), *needed} - {0}:
            self._pack(Kept(step, float(times[step]), at(step)), False)

    def files(self) -> dict[str, Content]:
        """Each series with its frames, which are numbered as the rows of the table."""
        for each in self.kept.values():
            if each.step not in self._frames:
                self._pack(each, True)
        files: dict[str, Content] = {}
        for series in self._shapes:
            frames = {f"frames/{series}-{step:04d}.vtu": each for step, each in sorted(self._frames.items())}
            files |= {name: partial(self._write, series, each) for name, each in frames.items()}
            files[f"{series}.pvd"] = _collection({name: each.time for name, each in frames.items()})
        return files

    def close(self) -> None:
        self._spool.close()

    def _begin(self, first: Kept, asked: bool) -> None:
        self._factor = min(magnification(first.solved), _MOST_MAGNIFIED)
        self._pack(first, asked)
        self._room = min(max(int(_MOST_BYTES / self._spool.tell()), _FEWEST_FRAMES), MOST_FRAMES)

    def _keep(self, now: Kept) -> None:
        self.kept[LAST], figures = now, now.solved.result.figures
        hardest = (HOTTEST, "peak_temperature", 1) if now.solved.result.thermal else (MOST_LOSS, "power_loss", 1)
        for name, key, sign in ((THINNEST, "min_film", -1), hardest):
            before = self.kept.get(name)
            if key in figures and (before is None or sign * (figures[key] - before.solved.result.figures[key]) > 0):
                self.kept[name] = now

    def _pack(self, now: Kept, asked: bool) -> None:
        parts = {}
        if self._solids:
            parts["field"] = packed(field_grids(now.solved, self._factor), {"magnification": self._factor}, single=True)
        if now.solved.result.domain:
            parts["film"] = packed(film_grids(now.solved), {}, single=True)
        places = {}
        for series, part in parts.items():
            places[series] = self._spool.seek(0, os.SEEK_END)
            pickle.dump(part, self._spool)
            self._shapes.setdefault(series, {}).update(part.shapes)
        self._frames[now.step] = _Frame(now.time, places, asked)

    def _write(self, series: str, frame: _Frame, path: Path) -> None:
        self._spool.seek(frame.places[series])
        part: Packed = pickle.load(self._spool)
        path.write_bytes(part.having(self._shapes[series]).file())


def _collection(times: dict[str, float]) -> bytes:
    lines = [
        '<?xml version="1.0"?>',
        '<VTKFile type="Collection" version="1.0" byte_order="LittleEndian"><Collection>',
        *(f'<DataSet timestep="{time!r}" part="0" file="{name}"/>' for name, time in times.items()),
        "</Collection></VTKFile>\n",
    ]
    return "\n".join(lines).encode()
