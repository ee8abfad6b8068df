"""The coefficients at the shaft's own frequency, against the speed or another swept key."""

import numpy as np
from matplotlib.figure import Figure

from padfilm.output.plots.canvas import canvas
from padfilm.output.plots.grid import Grid
from padfilm.output.plots.legend import one_legend

_PAIRS = ("xx", "xy", "yx", "yy", "zz")
_STYLES = ("o-", "s:", "^:", "x--")


def coefficients_plot(grid: Grid) -> Figure | None:
    """One curve has two panels for all its coefficients. Several curves have a panel for each coefficient."""
    pairs = [each for each in _PAIRS if np.isfinite(grid.figure(f"synchronous.k{each}")).any()]
    if not pairs or grid.order.size < 2:
        return None
    curves = grid.curves()
    apart = len(curves) > 1 and len(pairs) > 1
    title = f"{grid.title}: coefficients at the shaft's frequency"
    picture = canvas(title, *((16, 8) if apart else (10, 4.4 + 0.15 * len(curves))))
    panels = picture.subplots(2, len(pairs)) if apart else np.repeat(picture.subplots(1, 2)[:, None], len(pairs), 1)
    for kind, measure, row in zip("kc", ("stiffness", "damping"), panels, strict=True):
        unit = grid.display[measure]
        for axes, pair, style in zip(row, pairs, _STYLES, strict=False):
            named = f"{measure.capitalize()} {kind}{pair}" if apart or len(pairs) == 1 else measure.capitalize()
            axes.set_title(unit.label(named), fontsize="medium")
            for number, (name, curve) in enumerate(curves):
                (varied,), values = curve.varied, unit(curve.figure(f"synchronous.{kind}{pair}"))
                mark = _STYLES[number // 10] if len(curves) > 1 else style  # there are ten colours
                label = name[:80] or (pair if len(pairs) > 1 else None)
                axes.plot(varied.places, values, mark[0] if varied.numbers is None else mark, markersize=4, label=label)
            varied.lay(axes)
    one_legend(picture)
    return picture
