"""A bearing's coefficients as a file for ROSS's BearingElement.load."""

from collections.abc import Iterable, Mapping

_KEYS = [kind + pair for kind in "kc" for pair in ("xx", "xy", "yx", "yy", "zz")]


def ross_bearing(points: Iterable[Mapping[str, float]]) -> bytes:
    """From the `synchronous` results at one or more speeds."""
    rows = [row for _, row in sorted({each["speed"]: each for each in points}.items())]
    lists = [f"{key} = {[float(row.get(key, 0.0)) for row in rows]}" for key in ("speed", *_KEYS)]
    head = "# Coefficients at the frequency of the shaft, in SI; the speed is in rad/s. Set n to the bearing's node."
    return "\n".join([head, "[BearingElement_padfilm]", "n = 0", 'tag = "padfilm"', *lists, ""]).encode()
