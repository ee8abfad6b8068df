"""A sweep's files: one table, one JSON document, its pictures, and its coefficients for ROSS."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from padfilm.case.document import flattened
from padfilm.case.parts.roughness import number_first
from padfilm.case.units.quantities import split
from padfilm.output.checks import unmet
from padfilm.output.files.folder import Content, publish
from padfilm.output.files.ross import RossBearing
from padfilm.output.plots.canvas import own_style, png
from padfilm.output.plots.grid import SPEED, Grid
from padfilm.output.plots.locus import Bored, locus_plot
from padfilm.output.plots.stribeck import stribeck_plot
from padfilm.output.plots.sweep import plotted, sweep_plot
from padfilm.output.plots.swept_coefficients import coefficients_plot
from padfilm.output.text.inputs import EXACT, value_text
from padfilm.output.text.plain import as_csv, as_json


@own_style()
def write_sweep(folder: Path, sweep: Mapping[str, Any], grid: Grid, bores: Mapping[int, Bored]) -> list[str]:
    files: dict[str, Content] = {"sweep.csv": _table(grid)}
    keys, moving = plotted(grid), grid.moving
    for number, (fixed, page) in enumerate(grid.parts(moving[:2]) if keys else (), 1):
        picture = sweep_plot(", ".join(filter(None, [grid.title, fixed])), page, keys)
        files[f"sweep-{number}.png" if moving[2:] else "sweep.png"] = png(picture)
    further = {"sweep-coefficients.png": coefficients_plot(grid), "locus.png": locus_plot(grid, bores)}
    further["stribeck.png"] = stribeck_plot(grid)
    files |= {name: png(each) for name, each in further.items() if each}
    bearings = _over_speed(grid)
    files |= {name: content for each in bearings for name, content in each.files(grid.meanings).items()}
    warnings = [warning for each in bearings for warning in each.warnings()]
    return [*warnings, *publish(folder, "sweep", files | {"sweep.json": as_json(sweep).encode()})]


def _over_speed(grid: Grid) -> list[RossBearing]:
    """One for each combination of the other keys."""
    parts = [] if (axis := grid.axis_of(SPEED)) is None else list(grid.parts([axis]))
    return [
        RossBearing.of_points([grid.points[index] for index in part.order], fixed, f"-{number}" * (len(parts) > 1))
        for number, (fixed, part) in enumerate(parts, 1)
    ]


def _table(grid: Grid) -> bytes:
    points, results = grid.points, [flattened(each) for each in grid.results]
    hidden = ("peak_location.", "synchronous.", *(() if any("worst_pad" in each for each in results) else ("pads[",)))
    units = {
        key: unit for each in grid.results for key, unit in each.get("units", {}).items() if not key.startswith(hidden)
    }
    table: dict[str, Sequence[Any]] = {
        each.key: [_cell(point["inputs"][each.key]) for point in points] for each in grid.varied
    }
    for each in grid.varied:
        if each.numbers is not None and each.unit:
            table[f"{each.key} [{each.unit}]"] = [split(number_first(value))[0] for value in table[each.key]]
    estimated = {f"error_estimate.{key}": unit for key, unit in units.items() if grid.meanings[key].main}
    table |= {f"{key} [{unit}]": [each.get(key) for each in results] for key, unit in {**units, **estimated}.items()}
    table["warnings"] = [" ".join(each.get("warnings", ())) for each in results]
    table["error"] = [point.get("error") for point in points]
    if any("limits" in each or "unchecked" in each for each in grid.results):
        verdicts = [_verdict(each) for each in grid.results]
        table |= {name: [each[name] for each in verdicts] for name in verdicts[0]}
    return as_csv(list(table), zip(*table.values(), strict=True))


def _cell(value: Any) -> Any:
    return value_text(value, EXACT) if isinstance(value, list | dict) else value


def _verdict(results: Mapping[str, Any]) -> dict[str, str]:
    return {
        "within_limits": value_text(results.get("within_limits", "")),
        "limits_not_met": " ".join(each["result"] for each in unmet(results)),
        "limits_within_error": " ".join(each["result"] for each in results.get("limits", ()) if each["within_error"]),
        "unchecked": " ".join(results.get("unchecked", ())),
    }
