"""Times and spans of time in words."""

import math
from collections.abc import Sequence

import numpy as np

Span = tuple[float, float]
_DIGITS, _TYPED = 4, 6  # of a time that the steps chose, and at most of one that a user did
_MOST_SPANS = 2  # that are told one by one


def number_of(time: float, count: int = _DIGITS) -> str:
    """In seconds. A time that looks typed is kept whole, and whole seconds are never rounded away."""
    if math.isclose(time, float(f"{time:.{_TYPED}g}"), rel_tol=1e-13):
        count = max(count, _TYPED)
    return f"{time:.0f}" if time >= 10**count else np.format_float_positional(time, count, False, False, "-")


def seconds(time: float) -> str:
    return f"{number_of(time)} s"


def told_apart(times: Sequence[float]) -> list[str]:
    """Rising times, each with as many digits as tell it from its neighbours, as on both sides of a jump."""

    def text(index: int) -> str:
        others = [*times[max(index - 1, 0) : index], *times[index + 1 : index + 2]]
        for count in range(_DIGITS, 18):
            if (own := number_of(times[index], count)) not in (
                number_of(each, count) for each in others if each != times[index]
            ):
                break
        return own

    return [text(index) for index in range(len(times))]


def during(spans: Sequence[Span]) -> str:
    """As in "at 0 s and from 3 s to 10 s"."""
    if len(spans) > _MOST_SPANS:
        return f"in {len(spans)} spells from {seconds(spans[0][0])} to {seconds(spans[-1][1])}"
    ends = [(seconds(start), seconds(end)) for start, end in spans]
    return " and ".join(f"at {start}" if start == end else f"from {start} to {end}" for start, end in ends)
