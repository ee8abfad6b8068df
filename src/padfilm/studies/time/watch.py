"""At which steps to seek the whirl. That takes longer than the step itself, and most of all at a crawl."""

import math
from dataclasses import replace

from padfilm.bearing.results.result import Result

_CRAWL = 0.1  # of the top speed: a rotor's stability falls as its speed rises, so below this only stops are judged
_MOVED = 1.25  # the factor by which the speed, the load or the least film may change unseen
_NEAR = 1.0  # the logarithmic decrement below which every step is judged


class WhirlWatch:
    def __init__(self, top_speed: float) -> None:
        self._crawl = _CRAWL * top_speed
        self._seen, self._decrement = (0.0, 0.0, 0.0), math.inf

    def noted(self, result: Result) -> Result:
        """One whose whirl was sought."""
        assert result.pad is not None
        self._seen = _marks(result.pad.bearing.speed, result)
        self._decrement = result.figures.get("whirl.log_decrement", math.inf)
        return result

    def is_due(self, speed: float, last: Result) -> bool:
        moved = any(max(pair) > _MOVED * min(pair) for pair in zip(_marks(speed, last), self._seen, strict=True))
        return self._decrement < _NEAR or (speed >= self._crawl and moved)


def without_whirl(result: Result) -> Result:
    """Its lack of those figures says nothing of the bearing."""
    return replace(result, usual={key: each for key, each in result.usual.items() if not key.startswith("whirl.")})


def _marks(speed: float, result: Result) -> tuple[float, float, float]:
    return speed, result.figures["load"], result.figures["min_film"]
