"""The results of a solve: as the document in results.json, and as a short text."""

import hashlib
import html
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from padfilm.bearings.estimate import Estimated
from padfilm.bearings.figures import figure
from padfilm.case.document import plain
from padfilm.case.records import Case, PadBearing
from padfilm.heat.problem import FILM
from padfilm.mesh.mesh import Mesh, nodes_of
from padfilm.output.display import Display, digits
from padfilm.output.text import columns, one_line
from padfilm.version import FORMAT, __version__


class Summary(dict[str, Any]):
    """The keys of results.json, in SI. Printed, it is the short text in the case's units."""

    text = ""

    def __missing__(self, key: str) -> Any:
        head, dot, rest = key.partition(".")
        if not dot or head not in self:
            raise KeyError(key)
        return Summary(self[head])[rest]

    def __str__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.text)}</pre>"


@dataclass(frozen=True)
class Line:
    """One figure, ready to show."""

    key: str
    label: str
    value: str
    error: str
    unit: str


def region_numbers(mesh: Mesh) -> dict[str, int]:
    """Bai's numbers: 1 above the film, 2 in it and 3 below it. Further layers and regions follow."""
    usual = {"pad": 1, "shoe": 1, "sleeve": 1, "disc": 1, FILM: 2, "collar": 3, "roll": 3, "shaft": 3}
    numbers = {name: usual.get(name.removesuffix(".layers[0]"), 0) for name in mesh.regions}
    numbers |= {name: number for number, name in enumerate(sorted(n for n in numbers if not numbers[n]), 4)}
    return dict(sorted(numbers.items(), key=lambda each: each[1]))


def summarise(case: Case, solved: Estimated, display: Display) -> Summary:
    result = solved.result
    region, point = _peak(solved)
    summary = Summary(format=FORMAT, version=__version__, kind=case.kind, title=case.title)
    summary["unknowns"] = result.field.assembler.unknowns
    summary |= _nested(result.figures)
    summary["peak_location"] = {"region": region, "point": point}
    if case.error_estimate:
        summary["error_estimate"] = _nested(solved.errors)
    summary |= {
        "warnings": list(solved.warnings),
        "units": {key: display.stored(figure(key).measure) for key in result.figures} | {"peak_location.point": "m"},
        "regions": region_numbers(result.field.problem.mesh),
        "case": plain(case.document),
        "case_files": {name: hashlib.sha256(content).hexdigest() for name, content in case.files.items()},
    }
    shown = lines(solved, display)
    rows = [(each.label, each.value, each.error, each.unit) for each in shown if not each.key.startswith("zones.")]
    parts = [
        f"{one_line(case.title)}\n{case.kind}, {summary['unknowns']:,} unknowns"
        + ("; ± is the estimated mesh error" if case.error_estimate else ""),
        columns(rows, left=(0, 2, 3)),
        peak_sentence(case, solved, display),
    ]
    if zones := zone_rows(shown):
        parts.insert(2, columns(zones))
    summary.text = "\n\n".join(parts)
    return summary


def lines(solved: Estimated, display: Display) -> list[Line]:
    figures, shown = solved.result.figures, []
    rise = figures["peak_temperature"] - figures["min_temperature"]
    for key, value in figures.items():
        measure = figure(key).measure
        unit, error = display[measure], solved.errors.get(key, 0.0)
        if key == "heat.imbalance":
            text = f"{value:.0e}" if 0 < value < 1e-3 else digits(value, 2)
        elif measure == "temperature":
            text = f"{unit(value):.{2 if rise > 2 else 4}f}"
        else:
            text = digits(unit(value))
        # An error below a tenth of the last digit shown tells nothing more.
        visible = error / unit.size > 10.0 ** (Decimal(text).adjusted() - len(Decimal(text).as_tuple().digits))
        margin = f"± {digits(float(f'{error / unit.size:.1e}'), 2)}" if visible else ""
        shown.append(Line(key, figure(key).label, text, margin, "of it" if key == "heat.imbalance" else unit.name))
    return shown


def zone_rows(shown: list[Line]) -> list[tuple[str, ...]]:
    zones = [each for each in shown if each.key.startswith("zones.")]
    if not zones:
        return []
    rows = [
        (shoe.label.split(",")[0], shoe.value, roll.value) for shoe, roll in zip(zones[::2], zones[1::2], strict=True)
    ]
    return [(f"Heat by zone, {zones[0].unit}", "to shoe", "to roll"), *rows]


def peak_sentence(case: Case, solved: Estimated, display: Display) -> str:
    result, length = solved.result, display["length"]
    node, domain = int(result.field.rise.argmax()), result.domain
    point = result.field.points[:, node]
    on_face = [f"on the {face.name}'s face" for face in result.faces if node in face.nodes]
    where = on_face[0] if on_face else f"in the {_peak(solved)[0]}"
    if isinstance(case.bearing, PadBearing) and case.bearing.averaged:
        where = "in the film"

    def distance(value: float) -> str:
        return f"{digits(length(float(value)), 3)} {length.name}"

    level = result.field.points[0, result.field.rise >= result.field.rise[node] - 1e-9 * np.ptp(result.field.rise)]
    if case.kind != "thrust" and np.ptp(level) == np.ptp(result.field.points[0]):
        place = "all along the bearing"
    elif case.kind == "thrust" and domain is not None:
        angle = np.degrees(np.arctan2(point[0], point[1]) - np.arctan2(*domain.plan.flat[:, 0]))
        place = f"{angle:.1f}° from the leading edge, at a radius of {distance(np.hypot(*point[:2]))}"
    elif case.kind == "disc":
        place = f"at a radius of {distance(point[0])}"
    else:
        origin = {"slider": "from the leading edge", "journal": "from the end", "roll-shoe": "from the middle"}
        place = f"{distance(point[0])} {origin[case.kind]}"
    return one_line(f"The peak is {where}, {place}.")


def _peak(solved: Estimated) -> tuple[str, list[float]]:
    field, domain = solved.result.field, solved.result.domain
    node, regions = field.rise.argmax(), field.problem.mesh.regions
    point = field.points[:, node]
    if domain is not None and domain.placement is not None:
        point = domain.placement[0] @ point + domain.placement[1]
    names = sorted(regions, key=lambda name: name != FILM)
    return next(name for name in names if node in nodes_of(regions[name])), point.tolist()


def _nested(figures: Mapping[str, float]) -> dict[str, Any]:
    nested: dict[str, Any] = {}
    for key, value in figures.items():
        *path, last = key.split(".")
        holder = nested
        for part in path:
            holder = holder.setdefault(part, {})
        holder[last] = float(value)
    return nested
