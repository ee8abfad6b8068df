"""Pictures of a loaded journal."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from padfilm.arrays import Array
from padfilm.bearing.results.result import Result
from padfilm.kinds.journal.bore import Bore
from padfilm.kinds.journal.clearance import clearance_shape
from padfilm.kinds.journal.description import Description
from padfilm.kinds.journal.duty import Duty
from padfilm.kinds.journal.showing import section
from padfilm.kinds.journal.sleeve import Sleeve
from padfilm.output.plots.canvas import Plot
from padfilm.output.plots.locus import draw_clearance
from padfilm.output.plots.recesses import bands
from padfilm.output.plots.ring import of_recesses, ring_maps
from padfilm.output.plots.solution import ANGLE, Panel, Plots, in_degrees

_YIELDING: Panel = ("Yields to the pressure", "film", lambda result: _without_ripple(result.bent.pressed), "magma")
_SWELLING: Panel = ("Swells with the heat", "film", lambda result: -result.bent.thermal, "magma")


def of_journal(plots: Plots, bore: Bore, journal: Description) -> dict[str, Plot]:
    duty = journal.duty
    labels = f"{ANGLE}, motion {'←' if bore.backward else '→'}", plots.display["length"].label("Axial place")
    place, pad = partial(_unwrapping, plots, bore), plots.result.pad
    assert pad is not None
    recesses = of_recesses(plots, place, labels, bore.pads, False)
    found = {name: _then(plot, partial(_with_load, duty)) for name, plot in recesses.items()}
    plane = section(bore, pad.domain.plan.points[:, 0, plots.line], plots.words)
    found["around"] = Plot(f"{plots.panel_names} around the bore, {plane}", partial(_around, plots, bore), 5.4)
    found["unwrapped"] = _then(ring_maps(plots, "over the whole bore, unwrapped", place, labels, True), in_degrees)
    if duty.slope or pad.bearing.lining:
        title = "The worst values around the bore, at each place along the axis"
        found["along"] = Plot(title, partial(_along, plots), 5.4 if plots.result.thermal else 4.0)
    if pad.bearing.lining:
        panels, title = (
            [_YIELDING, _SWELLING][: 1 if plots.averaged else 2],
            "How far the lining's face moves, unwrapped",
        )
        found["lining"] = _then(ring_maps(plots, title, place, labels, True, panels), in_degrees)
    title = f"The shaft in its magnified clearance, with the pressure {plane}"
    return found | {"shaft": Plot(title, partial(_shaft, plots, bore, journal))}


def _then(plot: Plot, finish: Callable[[Axes], None]) -> Plot:
    def paint(figure: Figure) -> None:
        plot.paint(figure)
        finish(figure.axes[0])

    return replace(plot, paint=paint)


def _on_section(plots: Plots, values: Array) -> Array:
    assert plots.result.domain is not None
    rows = values.reshape(plots.result.domain.plan.shape)
    return rows[:, plots.line]


def _angles(plots: Plots, bore: Bore) -> Array:
    assert plots.result.domain is not None
    return bore.angles(plots.result.domain.plan)


def _around(plots: Plots, bore: Bore, figure: Figure) -> None:
    rows = figure.subplots(len(plots.panels), sharex=True)
    for axes, (name, measure, of, _) in zip(rows, plots.panels, strict=True):
        unit = plots.display[measure]
        for angles, each in zip(_angles(plots, bore), plots.result.films, strict=True):
            degrees = np.degrees(_on_section(plots, angles))
            (face,) = axes.plot(degrees, unit(_on_section(plots, of(each))), color="C0")
            for band in bands(each.pad, degrees, plots.line) if each.pad else ():
                axes.axvspan(*band, color="grey", alpha=0.15, linewidth=0)
            if measure == "pressure" and plots.touching and each.flow is not None:
                (part,) = axes.plot(degrees, unit(_on_section(plots, each.flow.contact)), "C3--")
                axes.legend([face, part], ["oil and asperities", "asperities"])
            if measure == "temperature" and not plots.averaged:
                (shaft,) = axes.plot(
                    degrees, unit(_on_section(plots, each.field.temperature[each.faces[1].nodes])), "C1--"
                )
                axes.legend([face, shaft], [each.name for each in each.faces])
        axes.set_ylabel(unit.label(name).replace(" (", "\n("))
        axes.grid(alpha=0.3)
    rows[-1].set_xlabel(f"{ANGLE}, motion {'←' if bore.backward else '→'}")
    in_degrees(rows[-1])


def _unwrapping(plots: Plots, bore: Bore, pad: int) -> Array:
    assert plots.result.domain is not None
    return np.array([np.degrees(_angles(plots, bore)[pad]), plots.display["length"](plots.result.domain.plan.flat[1])])


def _along(plots: Plots, figure: Figure) -> None:
    result, length = plots.result, plots.display["length"]
    assert result.domain is not None
    plan = result.domain.plan
    rows = figure.subplots(2 + result.thermal, sharex=True)
    for axes, (name, measure, of, _), word in zip(rows, plots.panels, ("peak", "least", "peak"), strict=False):
        unit, values = plots.display[measure], np.reshape([of(each) for each in result.films], (-1, plan.shape[1]))
        shown = ~np.isnan(values).all(axis=0)  # a groove all around has no film
        worst = np.nanmin(values[:, shown], axis=0) if word == "least" else np.nanmax(values[:, shown], axis=0)
        axes.plot(length(plan.points[1, 0, shown]), unit(worst))
        axes.set_ylabel(unit.label(f"{name},\n{word}"))
        axes.grid(alpha=0.3)
    rows[-1].set_xlabel(length.label("Along the axis"))


def _without_ripple(values: Array) -> Array:
    """Harmonics leave one of under a nanometre where nothing moves, which a contour at zero would trace."""
    return np.asarray(np.where(np.abs(values) < 1e-9, 0.0, values))


def _with_load(duty: Duty, axes: Axes) -> None:
    """Marks on an unwrapped bore the angle at which the load presses on it."""
    if duty.load:
        angle = axes.dataLim.x0 + (np.degrees(duty.direction) - axes.dataLim.x0) % 360
        axes.axvline(angle, color="crimson", linewidth=1)
        axes.annotate(
            "load", (angle, 1), (0, 3), ("data", "axes fraction"), "offset points", ha="center", color="crimson"
        )
    in_degrees(axes)


def _drawn_gap(result: Result, clearance: float) -> Array:
    """With no recess deeper than half the clearance."""
    assert result.flow is not None and result.pad is not None
    return np.asarray(result.flow.nominal_gap - np.maximum(result.pad.face.depth - clearance / 2, 0))


def _shaft(plots: Plots, bore: Bore, journal: Description, figure: Figure) -> None:
    figures, clearance, duty, film = plots.result.figures, journal.clearance, journal.duty, plots.display["film"]
    left, right = figure.subplots(1, 2)
    centre, radius = complex(figures["position.x"], figures["position.y"]) / clearance, 4.0
    shaft = centre + radius * np.exp(1j * np.linspace(0, 2 * np.pi, 181))
    peak = figures["peak_pressure"] + figures.get("peak_contact_pressure", 0.0)
    left.fill(shaft.real, shaft.imag, color="lightgrey")
    for number, (angles, each) in enumerate(zip(_angles(plots, bore), plots.result.films, strict=True), 1):
        assert each.flow is not None
        outward = np.exp(1j * _on_section(plots, angles))
        face = centre + (radius + _on_section(plots, _drawn_gap(each, clearance)) / clearance) * outward
        hill = face + 2.5 * _on_section(plots, each.flow.total_pressure) / (peak or np.inf) * outward
        outline = np.append(face, hill[::-1])
        left.fill(outline.real, outline.imag, color="C0", alpha=0.35, label="pressure" if number == 1 else None)
        left.plot(face.real, face.imag, color="black", linewidth=2)
    lobes = bore.lobes if isinstance(bore, Sleeve) and bore.lobes else bore
    for number, middle in enumerate(lobes.middles if lobes.pads > 1 else (), 1):
        label = centre + (radius - 0.6) * np.exp(1j * middle)
        left.text(label.real, label.imag, str(number), ha="center", va="center")
    if duty.load:
        tip = centre + 2.4 * np.exp(1j * duty.direction)
        _arrow(left, centre, tip, 0.0)
        left.text(tip.real, tip.imag, " load", va="center")
    if journal.bearing.speed:
        start, end = centre + 2 * np.exp(1j * (duty.direction + np.pi + bore.sense * np.array([-0.7, 0.7])))
        _arrow(left, start, end, 0.35 * bore.sense)
    left.set(aspect="equal", xticks=[], yticks=[])
    draw_clearance(right, clearance_shape(journal), film)
    right.plot(film(figures["position.x"]), film(figures["position.y"]), "o", label="the shaft's centre")
    for axes in (left, right):
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), fontsize="small", frameon=False)


def _arrow(axes: Axes, start: complex, end: complex, bend: float) -> None:
    style = {"arrowstyle": "->", "connectionstyle": f"arc3,rad={bend}"}
    axes.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=style)
