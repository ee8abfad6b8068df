"""Two measured journal bearings, solved as their case files stand and set beside the measurements."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from padfilm.arrays import Array
from padfilm.kinds.registry import load, run
from padfilm.mesh.spacing import resample
from padfilm.output.files.folder import publish
from padfilm.output.text.plain import as_csv, as_json, columns
from padfilm.output.view import Solved
from padfilm.version import FORMAT, __version__

_ZERO_C = 273.15
# Ferron, Frêne and Boncompain (1983), at 2000 rpm and 4 kN, as others read them off its plots.
# Angles are in degrees from the groove's middle, with the motion; then °C, and MPa.
_WALL = {
    13.3: 40.5, 43.4: 40.5, 76.8: 40.9, 107.3: 40.9, 134.4: 40.9, 154.2: 41.9, 169.2: 42.9, 179.4: 43.5,
    200.6: 45.0, 209.7: 45.9, 224.7: 47.0, 239.6: 48.0, 258.2: 49.0, 284.5: 48.2, 315.9: 46.5, 346.1: 43.0,
}  # fmt: skip
_PRESSURE = {
    27.5: 0.055, 57.1: 0.073, 87.7: 0.157, 118.6: 0.333, 141.7: 0.528, 155.5: 0.727, 171.2: 0.916, 184.6: 1.170,
    201.0: 1.260, 214.7: 1.092, 229.1: 0.617, 245.4: 0.138, 269.5: 0.039, 299.6: 0.013, 329.0: 0.025,
}  # fmt: skip
_THERMOCOUPLE_DEPTH = 0.5e-3
# Fillon, Bligoud and Frêne (1992), at 10 kN, as the tests of ROSS 3.1.0 list them: the pads' peak in °C, by rpm.
_PAD_PEAK = {1000: 49.5, 2000: 59.5, 3000: 67.5, 4000: 76.5}


@dataclass(frozen=True)
class Row:
    bearing: str
    quantity: str
    measured: float
    computed: float
    unit: str


@dataclass(frozen=True)
class Validation:
    rows: list[Row]
    curves: Mapping[str, tuple[Array, Array]]  # as computed, to draw through the measured points


def validate(progress: Callable[[str], None], changes: Mapping[str, Mapping[str, Any]] | None = None) -> Validation:
    """`changes` are overrides for each bearing, with which to see what its assumed inputs do."""

    def solved(name: str, own: Mapping[str, Any]) -> Solved:
        return run(load(name, {**own, **(changes or {}).get(name, {})}), lambda text: progress(f"{name}, {text}"))

    ferron = solved("journal-ferron", {})
    wall, pressure = _mid_plane(ferron)
    rows = [
        Row("journal-ferron", f"wall temperature at {at}°", each + _ZERO_C, wall(at), "K") for at, each in _WALL.items()
    ]
    rows += [
        Row("journal-ferron", f"pressure at {at}°", 1e6 * each, pressure(at), "Pa") for at, each in _PRESSURE.items()
    ]
    rows.append(
        Row(
            "journal-ferron",
            "peak pressure",
            1e6 * max(_PRESSURE.values()),
            ferron.result.figures["peak_pressure"],
            "Pa",
        )
    )
    peaks = [
        solved("journal-fillon", {"operation.speed": f"{rpm} rpm"}).result.figures["pad_peak_temperature"]
        for rpm in _PAD_PEAK
    ]
    rows += [
        Row("journal-fillon", f"pad peak temperature at {rpm} rpm", each + _ZERO_C, peak, "K")
        for (rpm, each), peak in zip(_PAD_PEAK.items(), peaks, strict=True)
    ]
    angles = np.linspace(9, 351, 172)
    curves = {
        "wall": (angles, np.array([wall(each) for each in angles]) - _ZERO_C),
        "pressure": (angles, np.array([pressure(each) for each in angles]) / 1e6),
        "peak": (np.array(list(_PAD_PEAK)), np.array(peaks) - _ZERO_C),
    }
    return Validation(rows, curves)


def _mid_plane(solved: Solved) -> tuple[Callable[[float], float], Callable[[float], float]]:
    """The thermocouples' temperature and the pressure, at an angle from the groove's middle."""
    pad, flow = solved.result.pad, solved.result.flow
    assert pad is not None and flow is not None
    domain, (groove,) = pad.domain, pad.face.recesses
    rows, heights = (
        each.reshape(len(flow.gap), -1) for each in (solved.result.field.temperature, domain.mesh.points[2])
    )
    below = resample(rows.T, [heights[0]], domain.plan.order, [domain.gap[:1] + _THERMOCOUPLE_DEPTH])[0]

    def at(values: Array, angle: float) -> float:
        return domain.plan.at(values, ((sum(groove.along) / 2 + angle / 360) % 1, 0.5))

    return lambda angle: at(below, angle), lambda angle: max(at(flow.pressure, angle), 0.0)


def document(found: Validation) -> dict[str, Any]:
    return {"format": FORMAT, "version": __version__, "rows": list(map(asdict, found.rows))}


def text(found: Validation) -> str:
    def line(row: Row) -> list[str]:
        zero, size, unit, places = (_ZERO_C, 1.0, "°C", 1) if row.unit == "K" else (0.0, 1e6, "MPa", 3)
        values = (f"{(each - zero) / size:.{places}f}" for each in (row.measured, row.computed))
        return [row.bearing, row.quantity, *values, f"{(row.computed - row.measured) / size:+.{places}f}", unit]

    def worst(words: str) -> Row:
        return max(
            (row for row in found.rows if row.quantity.startswith(words)),
            key=lambda row: abs(row.computed - row.measured),
        )

    wall, peak, pad = map(worst, ("wall", "peak pressure", "pad"))
    table = columns(
        [["Bearing", "Quantity", "Measured", "Computed", "Difference", ""], *map(line, found.rows)], left=(0, 1, 5)
    )
    return (
        f"{table}\n\nFerron: the wall differs by at most {wall.computed - wall.measured:+.1f} K, "
        f"and the peak pressure by {peak.computed / peak.measured - 1:+.1%}.\n"
        f"Fillon: the pads' peak differs by at most {pad.computed - pad.measured:+.1f} K."
    )


def write(found: Validation, folder: Path) -> list[str]:
    from padfilm.output.plots.canvas import canvas, own_style, png  # matplotlib is slow to import

    around = "Angle from the groove, with the motion (deg)"
    panels: tuple[tuple[str, Mapping[Any, float], str, str, str], ...] = (
        ("wall", _WALL, "Ferron: wall", around, "Temperature (°C)"),
        ("pressure", _PRESSURE, "Ferron: mid-plane", around, "Pressure (MPa)"),
        ("peak", _PAD_PEAK, "Fillon: hottest pad", "Speed (rpm)", "Peak temperature (°C)"),
    )
    with own_style():
        figure = canvas("padfilm beside two measured journal bearings", 13, 4.2)
        for axes, (name, measured, title, x, y) in zip(figure.subplots(1, 3), panels, strict=True):
            axes.plot(*found.curves[name], "s-" if name == "peak" else "-", label="padfilm", markersize=4)
            axes.plot(list(measured), list(measured.values()), "ko", label="measured", markersize=4)
            axes.set(title=title, xlabel=x, ylabel=y)
            axes.grid(alpha=0.3)
            axes.legend()
        picture = png(figure)
    rows = document(found)["rows"]
    table = as_csv(list(rows[0]), [list(row.values()) for row in rows])
    return publish(
        folder,
        "validate",
        {"validation.png": picture, "validation.csv": table, "validation.json": as_json(document(found)).encode()},
    )
