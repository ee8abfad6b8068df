"""How closely to watch the whirl. Seeking it takes longer than a step itself, and most of all at a crawl."""

import math
from dataclasses import replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.results.result import Result

_CRAWL = 0.1  # of the top speed: a rotor's stability falls as its speed rises, so below this only stops are judged
_NEAR = 1.0  # the logarithmic decrement below which every step is judged
_UNSEEN = 0.1  # the share by which the speed or any gap may move between two judged steps, for each unit of decrement


class WhirlWatch:
    def __init__(self, top_speed: float) -> None:
        self._crawl = _CRAWL * top_speed
        self._seen: Array | None = None
        self._decrement = math.inf

    def note(self, pilot: Result, result: Result) -> None:
        """A step whose whirl was sought. Gaps are compared on the pilot's mesh."""
        self._decrement = result.figures.get("whirl.log_decrement", math.inf)
        self._seen = _marks(pilot) if "whirl.mass" in result.figures else None

    def excess(self, last: Result, pilot: Result) -> float:
        """The factor by which a step is too long to rule out a whirl within it."""
        if self._seen is None or min(_speed(last), _speed(pilot)) < self._crawl:
            return 0.0
        return float(np.abs(_marks(pilot) - _marks(last)).max()) / self._allowed

    def is_due(self, pilot: Result) -> bool:
        if self._decrement < _NEAR:
            return True
        moved = math.inf if self._seen is None else float(np.abs(_marks(pilot) - self._seen).max())
        return self.is_fast(_speed(pilot)) and moved > min(self._allowed / 2, 3 * _UNSEEN)

    def is_fast(self, speed: float) -> bool:
        return speed >= self._crawl

    @property
    def _allowed(self) -> float:
        return _UNSEEN * max(abs(self._decrement), 1.0)


def without_whirl(result: Result) -> Result:
    """Its lack of those figures says nothing of the bearing."""
    return replace(result, usual={key: each for key, each in result.usual.items() if not key.startswith("whirl.")})


def _speed(result: Result) -> float:
    assert result.pad is not None
    return result.pad.bearing.speed


def _marks(result: Result) -> Array:
    """The logarithms of the speed and of every gap."""
    gaps = [each.flow.gap for each in result.films if each.flow]
    return np.asarray(np.log(np.concatenate([[max(_speed(result), 1e-9)], *gaps])))
