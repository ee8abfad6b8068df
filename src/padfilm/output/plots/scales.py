"""The scale on which a figure is drawn in a study."""

import numpy as np
from matplotlib.axes import Axes

from padfilm.arrays import Array
from padfilm.output.checks import CRITICAL_MASS, DECREMENT
from padfilm.output.plots.grid import plain_ticks


def flat_range(values: Array) -> tuple[float, float] | tuple[None, None]:
    """A figure that does not vary must look flat, not as its round-off magnified."""
    known = values[np.isfinite(values)]
    if not len(known) or np.ptp(known) > 1e-6 * abs(middle := float(known.mean())):
        return None, None
    return middle - 0.01 * abs(middle), middle + (0.01 * abs(middle) or 1.0)


def spans_decades(key: str, values: Array) -> bool:
    known = values[np.isfinite(values)]
    return key == CRITICAL_MASS and len(known) > 0 and bool(0 < 10 * known.min() < known.max())


def scale(axes: Axes, key: str, drawn: Array) -> None:
    known = drawn[np.isfinite(drawn)]
    if spans_decades(key, known):
        axes.set_yscale("log")
        plain_ticks(axes.yaxis, known.max() / known.min())
    elif key == DECREMENT and np.abs(known).max(initial=0) > 10:
        axes.set_yscale("symlog", linthresh=1)
        axes.yaxis.set_major_formatter("{x:g}")
    else:
        axes.ticklabel_format(axis="y", useOffset=False)
    axes.margins(y=0.1)
    axes.autoscale_view()
    if (flat := flat_range(drawn))[0] is not None:
        axes.set_ylim(*flat)
