"""Pictures of a journal under a load that changes: its orbit, and the usual ones of its worst moments."""

from dataclasses import replace

import numpy as np

from padfilm.bearing.results.result import Result
from padfilm.kinds.journal.loaded import LoadedJournal, solved_outline
from padfilm.kinds.journal.orbit_view import loaded_as
from padfilm.output import fields
from padfilm.output.orbit import moment, orbit_of
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.cycle import cycle_plot
from padfilm.output.plots.orbit import orbit_plot
from padfilm.output.plots.solution import Plots
from padfilm.output.text.orbit import degrees
from padfilm.output.view import Solved

# All others show temperatures, or the shapes of solids, which are those of the mean film.
_OF_A_MOMENT = ("recesses", "around", "unwrapped", "along", "shaft", "pads", "film", "reynolds")


def of_orbit(journal: LoadedJournal, solved: Solved) -> dict[str, Plot]:
    orbit = orbit_of(solved)
    thinnest, highest = orbit.extremes["min_film"], orbit.extremes["peak_pressure"]

    def usual(at: int) -> dict[str, Plot]:
        force = np.array([orbit.path[f"force.{axis}"][at] for axis in "xy"])
        return LoadedJournal.plots(loaded_as(journal, force), Plots(moment(solved, at)))

    def headed(plot: Plot, head: str) -> Plot:
        return replace(plot, title=f"{head}. {plot.title}")

    found = {
        "orbit": orbit_plot(solved, journal.clearance_shape(), _thinnest_place(solved.result), journal.bore.backward),
        "cycle": cycle_plot(solved),
    }
    when = f"Thinnest film, at {degrees(orbit.angles[thinnest])} of the shaft"
    for name, plot in usual(thinnest).items():
        found[name] = headed(plot, when if name in _OF_A_MOMENT else "Of the mean film")
        if name == "unwrapped" and highest != thinnest:
            found["peak-pressure"] = headed(
                usual(highest)[name], f"Peak pressure, at {degrees(orbit.angles[highest])} of the shaft"
            )
    return found


def _thinnest_place(result: Result) -> float:
    assert result.domain is not None
    gaps = np.array([fields.shown_film(each) for each in result.films])
    return float(solved_outline(result).angles(result.domain.plan)[: len(gaps)].flat[np.nanargmin(gaps)])
