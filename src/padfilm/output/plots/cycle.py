"""An orbit's figures against the shaft's angle, with their worst moments and their limits."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, MultipleLocator

from padfilm.output.checks import limit_words
from padfilm.output.orbit import orbit_of, orbit_verdict
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.legend import one_legend
from padfilm.output.plots.marks import mark_limit, mark_worst, remark
from padfilm.output.plots.safe import UNSAFE
from padfilm.output.plots.scales import scale
from padfilm.output.text.figures import line
from padfilm.output.text.orbit import degrees, span_words
from padfilm.output.view import Solved

_ALWAYS = ("min_film", "peak_pressure", "contact_share", "load")
_PANEL, _AROUND = 1.6, 1.3  # inches
_TICKS = (15, 30, 45, 90, 180, 360, 720)  # degrees apart
_MOST_TICKS = 12


def cycle_plot(solved: Solved) -> Plot:
    orbit = orbit_of(solved)
    limited = (each.result for each in solved.verdict.checks if each.result in orbit.extremes)
    keys = [key for key in dict.fromkeys([*_ALWAYS, *limited]) if key in orbit.path]
    title = f"The film and its load over {span_words(orbit)}{', before the film gives out' * orbit.touched}"
    return Plot(title, partial(_paint, solved, keys), _PANEL * (len(keys) + 1) + _AROUND)


def _paint(solved: Solved, keys: Sequence[str], figure: Figure) -> None:
    orbit = orbit_of(solved)
    angles, rows = np.degrees(orbit.angles), figure.subplots(len(keys) + 1, sharex=True)
    for axes, key in zip(rows, keys, strict=False):
        _figure(axes, solved, key)
    # What was applied tells most of an orbit that repeats, and the shaft's own motion of a whirl.
    name, part, measure = (
        ("Applied load", "force", "force") if orbit.periodic else ("Shaft's centre", "position", "film")
    )
    unit = solved.display[measure]
    for axis, colour in zip("xy", ("C2", "C4"), strict=True):
        rows[-1].plot(angles, unit(orbit.path[f"{part}.{axis}"]), color=colour, label=f"in {axis}")
    rows[-1].set_title(unit.label(name), loc="left", fontsize="medium", pad=3)
    for axes in rows:
        axes.grid(alpha=0.3)
    apart = next((each for each in _TICKS if np.ptp(angles) <= _MOST_TICKS * each), None)
    rows[-1].xaxis.set_major_locator(MultipleLocator(apart) if apart else MaxNLocator(steps=[1.8, 3.6, 7.2]))
    rows[-1].set(xlabel="The shaft's angle (deg)", xlim=angles[[0, -1]])
    one_legend(figure)


def _figure(axes: Axes, solved: Solved, key: str) -> None:
    orbit, unit, shown = orbit_of(solved), solved.display[solved.meanings[key].measure], line(solved.readout, key)
    angles, values, at = np.degrees(orbit.angles), unit(orbit.path[key]), orbit.extremes[key]
    axes.plot(angles, values, color="C0")
    axes.set_title(unit.label(shown.label), loc="left", fontsize="medium", pad=3)
    if key == "load":
        applied = np.hypot(orbit.path["force.x"], orbit.path["force.y"])
        axes.plot(angles, unit(applied), ":", color="black", label="load as applied")
    mark_worst(axes, angles[at], values[at])
    remarks = [f"worst {f'{shown.value} {shown.unit}'.strip()} at {degrees(orbit.angles[at])}"]
    remarks += ["then it gives out"] * (orbit.touched and key == "min_film")
    checks = [each for each in solved.verdict.checks if each.result == key and each.value is not None]
    for check in checks:
        mark_limit(axes, bound := unit(check.bound))
        remarks.append(f"limit {limit_words([check.document()], solved.display, solved.meanings, False)}")
        if (beyond := values < bound if check.above else values > bound).any():
            axes.fill_between(angles, values, bound, beyond, True, color=UNSAFE, alpha=0.18, label="not met")
    remark(axes, remarks, any(each.result == key and not each.met for each in orbit_verdict(solved).checks))
    scale(axes, key, np.append(values, [unit(each.bound) for each in checks]))
