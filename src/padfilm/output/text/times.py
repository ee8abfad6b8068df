"""Times and spans of time in words."""

from collections.abc import Sequence

import numpy as np

Span = tuple[float, float]
_MOST_SPANS = 2  # that are told one by one


def number_of(time: float, count: int = 4) -> str:
    """In seconds, of which whole ones are never rounded away."""
    return f"{time:.0f}" if time >= 10**count else np.format_float_positional(time, count, False, False, "-")


def seconds(time: float, count: int = 4) -> str:
    return f"{number_of(time, count)} s"


def told_apart(times: Sequence[float]) -> list[str]:
    """Each with as many digits as tell it from its neighbours, as on both sides of a jump."""

    def text(index: int) -> str:
        others = [*times[max(index - 1, 0) : index], *times[index + 1 : index + 2]]
        for count in range(4, 17):
            if (own := f"{times[index]:.{count}g}") not in (f"{each:.{count}g}" for each in others):
                break
        return number_of(times[index], 4 if count == 4 else max(count, len(own.partition(".")[0]) + 1))

    return [text(index) for index in range(len(times))]


def during(spans: Sequence[Span]) -> str:
    """As in "at 0 s and from 3 s to 10 s"."""
    if len(spans) > _MOST_SPANS:
        return f"in {len(spans)} spells from {seconds(spans[0][0])} to {seconds(spans[-1][1])}"
    ends = [(seconds(start), seconds(end)) for start, end in spans]
    return " and ".join(f"at {start}" if start == end else f"from {start} to {end}" for start, end in ends)
