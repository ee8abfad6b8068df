"""How a curve shows its worst moment and its limits."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from padfilm.arrays import Array
from padfilm.output.plots.safe import UNSAFE


def mark_worst(axes: Axes, x: float | Array, y: float | Array, label: str = "worst") -> None:
    axes.plot(x, y, "o", color="C1", mfc="none", markeredgewidth=2, markersize=8, label=label, clip_on=False)


def mark_limit(axes: Axes, bound: float) -> None:
    axes.axhline(bound, linestyle="--", color=UNSAFE, linewidth=1.2, label="limit")


def remark(axes: Axes, remarks: Sequence[str], unmet: bool) -> None:
    """Above the panel, across from its title."""
    axes.set_title("; ".join(remarks), loc="right", fontsize="small", pad=3, color=UNSAFE if unmet else "#444444")
