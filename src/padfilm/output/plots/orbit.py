"""The path of a shaft's centre through the cycle of its load, within the room that the bore leaves it."""

import math
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke

from padfilm.arrays import Array
from padfilm.bearing.results.result import Orbit
from padfilm.output.orbit import orbit_of
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.legend import one_legend
from padfilm.output.plots.locus import draw_clearance, label_places, square
from padfilm.output.plots.marks import mark_worst
from padfilm.output.text.figures import line
from padfilm.output.text.orbit import degrees, span_words, whirl_words
from padfilm.output.view import Solved

_TINY = 0.3  # of the clearance's width: a smaller orbit gets a closer view
_CLOSEST = 1e-4  # of it: what a closer view would show is round-off
_ARROWS = 6
_MARKS = 8  # angles that are named
_WHIRL = 2 * math.tau  # the last stretch of a whirl, which has them and the arrows: about once around its path


def orbit_plot(solved: Solved, shape: Array, where: float, backward: bool) -> Plot:
    """`shape` is the clearance's, and `where` the angle around the bore at which the film is thinnest."""
    orbit, turning = orbit_of(solved), "clockwise" if backward else "counter-clockwise"
    title = f"The shaft's centre over {span_words(orbit)}. The shaft turns {turning}."
    if not orbit.periodic:
        title += f" It whirls {whirl_words(solved)}{', until the film gives out' * orbit.touched}."
    known = shape[np.isfinite(shape)]
    tiny = _size(_places(orbit)) < _TINY * _size(known)
    return Plot(title, partial(_paint, solved, shape, where, tiny), 5.6 if tiny else 6.4)


def _places(orbit: Orbit) -> Array:
    return np.asarray(orbit.path["position.x"] + 1j * orbit.path["position.y"])


def _size(places: Array) -> float:
    return max(float(np.ptp(places.real)), float(np.ptp(places.imag)))


def _paint(solved: Solved, shape: Array, where: float, tiny: bool, figure: Figure) -> None:
    orbit, unit = orbit_of(solved), solved.display["film"]
    places, at, film = _places(orbit) / unit.size, orbit.extremes["min_film"], line(solved.readout, "min_film")
    panels = figure.subplots(1, 1 + tiny, squeeze=False)[0]
    whole, near = panels[0], panels[-1]
    for axes in panels:
        draw_clearance(axes, shape, unit)
        axes.plot(places.real, places.imag, color="C0", linewidth=1.5 if orbit.periodic else 0.9)
    least = f"least film, {film.value} {film.unit}: at {degrees(orbit.angles[at])} of the shaft"
    for axes in panels:
        mark_worst(
            axes, places[at].real, places[at].imag, f"{least}, and {math.degrees(where) % 360:.0f}° around the bore"
        )
    everything = np.append(places, shape[np.isfinite(shape)] / unit.size)
    width = square(whole, everything, 1.12, 0.0)
    if tiny:
        width = square(near, places, 1.45, _CLOSEST * width)
        corner = near.get_xlim()[0], near.get_ylim()[0]
        whole.add_patch(Rectangle(corner, width, width, fill=False, edgecolor="0.3", linestyle=":"))
        whole.set_title("In its clearance", fontsize="medium")
        near.set_title("Closer", fontsize="medium")
        near.ticklabel_format(useOffset=False)
        near.locator_params(nbins=5)
    span = orbit.length if orbit.periodic else min(_WHIRL, float(np.ptp(orbit.angles)))
    _arrows(near, places[orbit.angles >= orbit.angles[-1] - span], width)
    _angles(near, orbit, places, span, width)
    one_legend(figure)


def _arrows(axes: Axes, places: Array, width: float) -> None:
    """Evenly along the way, as the shaft may dwell for most of a cycle."""
    way = np.append(0.0, np.abs(np.diff(places)).cumsum())
    for middle in way[-1] * (np.arange(_ARROWS) + 0.3) / _ARROWS if way[-1] > 0.2 * width else ():
        tail, tip = np.interp(middle + 0.005 * width * np.array([-1, 1]), way, places)
        style = {"arrowstyle": "-|>", "color": "C0", "shrinkA": 0, "shrinkB": 0, "mutation_scale": 16}
        axes.annotate("", (tip.real, tip.imag), (tail.real, tail.imag), arrowprops=style)


def _angles(axes: Axes, orbit: Orbit, path: Array, span: float, width: float) -> None:
    angles = orbit.angles[-1] + span * (np.arange(_MARKS) / _MARKS - 1)
    places = np.interp(angles, orbit.angles, path)
    named = label_places(axes, places, list(map(degrees, angles)), width)
    axes.plot(
        places.real[named], places.imag[named], "o", color="black", markersize=3.5, zorder=4, label="the shaft's angle"
    )
    for text in axes.texts:
        text.set_path_effects([withStroke(linewidth=2.5, foreground="white")])
