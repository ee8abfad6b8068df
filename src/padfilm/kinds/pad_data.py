"""What the kinds with pads share on a report's first page: their data in words, a section, and the figures' names."""

import math
from collections.abc import Callable, Iterator

from padfilm.bearing.geometry.meshed import MeshedPad
from padfilm.bearing.pad import Pad
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.bearing.results.figures import SHARED
from padfilm.bearing.results.pad_figures import SENSOR
from padfilm.bearing.results.result import Result
from padfilm.case.records import Gap, Pivot, Recess
from padfilm.mesh.cells import node_areas
from padfilm.output.faces import described, role_of
from padfilm.output.sections import Section
from padfilm.output.sketch import Sketch
from padfilm.output.text.plain import one_line
from padfilm.output.text.words import Datum, Words

HEADLINE = (
    "min_film",
    "contact_share",
    "pad_peak_temperature",
    "sleeve_peak_temperature",
    "sensor_temperature",
    "peak_pressure",
    "power_loss",
    "fresh_flow",
    "bath_temperature",
    "pumping_power",
)
NOTES = {
    "Coefficients": "These are the ones for a rotor model: pads, pivots and solids yield as the case lets them.",
    "Angular coefficients": "a and b are turns about x and y.",
}
_MOST_RECESSES = 4  # that are told in words
_OF_THE_WORST = ("pivot_film", "pivot_deflection", "max_film", "inlet_temperature", "crown")


def labels(bearing: PadBearing, result: Result) -> dict[str, str]:
    found = {"power_loss": "Power loss in the films"}
    if result.worst_pad is not None:
        found |= {key: f"{SHARED[key].label}, pad {result.worst_pad + 1}" for key in _OF_THE_WORST}
        found["sensor_temperature"] = "Sensor at 75/75, hottest pad"
    if result.pad and result.pad.shape.recesses:
        found["max_film"] = found.get("max_film", SHARED["max_film"].label).replace("film", "land film")
    if result.figures.get("carry_over"):
        found["flow"] = "Flow, with carried-over oil"
    if bearing.roughness is not None:
        found |= {"power_loss": "Power loss, oil and asperities", "peak_pressure": "Peak pressure of the oil"}
        found |= {} if bearing.speed else {"torque": "Torque to break away"}
    if not bearing.thermal:
        found["carry_over"] = "Carry-over"
    return found


def of_speed(speed: str, backward: bool) -> Datum:
    return "Speed", speed + ", backward" * backward


def of_load(bearing: PadBearing, words: Words) -> Datum:
    return "Load", "found from the given film" if bearing.load is None else words(bearing.load, "force")


def drawn_load(bearing: PadBearing, result: Result, words: Words) -> str:
    return words(result.figures["load"], "force", 3) if bearing.load is None else words(bearing.load, "force")


def of_gap(gap: Gap, given: bool, words: Words) -> Iterator[Datum]:
    """`given`: whether it is the film itself, or only the shape of a face that a load sets at some height."""
    if given and len(gap.heights) == 2:
        yield "Film", words.span(gap.heights[0], gap.heights[1], "film")
    elif given:
        yield "Film", f"a profile of {words.span(min(gap.heights), max(gap.heights), 'film')}"
    elif gap.depth:
        yield "Face", f"profiled to a depth of {words(gap.depth, 'film', 3)}"
    if gap.crown:
        yield "Crown", f"{words(gap.crown, 'film')}, as machined"


def of_support(bearing: PadBearing, words: Words, across: Callable[[float], str]) -> Iterator[Datum]:
    """`across` tells where a point pivot lies, from its share of the width."""
    if (pivot := bearing.pivot) is not None:
        where = f"{words(pivot.along, 'share', 3)} from the leading edge"
        where = f"a line, {where}" if pivot.across is None else f"a point, {where}{across(pivot.across)}"
        yield "Pivot", where + _yielding(pivot, words)
    if bearing.bed is not None:
        yield "Support", "a bed of springs"


def of_parts(bearing: PadBearing, result: Result, words: Words, size: Callable[[Recess], str]) -> Iterator[Datum]:
    """The solids, the recesses and the oil. `size` tells how large a recess is."""
    assert result.pad is not None
    if (meshed := bearing.meshed) is not None:
        yield from _of_mesh(result.pad, meshed, words)
    if not bearing.averaged:
        yield from words.solids(*bearing.stacked)
    if bearing.lining and not bearing.pad.layers:
        yield "Lining", f"{words(bearing.lining[0].thickness, 'length')}, bonded"
    if (rough := bearing.roughness) is not None:
        faces = zip((rough.pad, rough.runner), (bearing.pad, bearing.runner), strict=True)
        yield "Roughness", ", ".join(f"Rq {words(rq, 'film', 3)} on the {solid.name}" for rq, solid in faces)
    recesses = [text for _, text in described(result.pad, words, size)]
    yield from (("Recess", text) for text in recesses[:_MOST_RECESSES])
    if len(recesses) > _MOST_RECESSES:
        yield "Recess", "further ones, as drawn"
    if bearing.thermal and bearing.sensor_depth is not None:
        depth = f"{words(bearing.sensor_depth, 'length')} below" if bearing.sensor_depth else "on"
        yield "Sensor", f"at {words(SENSOR, 'share')} of arc and width, {depth} the face"
    yield words.oil(bearing.oil, bearing.supply_temperature)
    if supply := ", ".join(_supply(bearing, words)):
        yield "Supply", supply
    if result.figures.get("carry_over"):
        yield "Carry-over", f"{words(bearing.carry_over, 'share')} of the oil, into the next film"


def sized(recess: Recess, along: str, across: str) -> str:
    return f"{along} by {across}" if recess.widest is None else f"{across} round"


def side_view(caption: str, pad: Pad, length: float, load: str, section: Section | None = None) -> Sketch:
    """Along the motion, with all that lies in front or behind drawn into the one section."""
    bearing, backward = pad.bearing, pad.shape.outline.backward
    section = section or Section.of_solids(caption, length, bearing.pad, bearing.runner)

    def share(along: float) -> float:
        return 1 - along if backward else along

    for recess in pad.shape.recesses:
        section.recess(role_of(recess), *map(share, recess.along))
    if bearing.pivot is not None:
        section.pivot(share(bearing.pivot.along), bearing.depth)
    if bearing.thermal and bearing.sensor_depth is not None:
        section.sketch.add("sensor", [complex(share(SENSOR) * length, bearing.sensor_depth)])
    section.move(-bearing.speed if backward else bearing.speed)
    section.load(load)
    return section.sketch


def _of_mesh(pad: Pad, meshed: MeshedPad, words: Words) -> Iterator[Datum]:
    """With what shows a mistake in it: the size of each named surface, and the way that the runner passes."""
    volumes = ", ".join(dict.fromkeys(map(words.material, meshed.layers.values())))
    yield "Pad", f"{one_line(meshed.file)}: {volumes}; {meshed.mesh.size:,} nodes"
    points = meshed.frame.points(meshed.mesh.points)
    for name, wall in meshed.named.items():
        share = node_areas(points, meshed.mesh.boundaries[wall]).sum() / pad.reynolds.areas.sum()
        yield "Surface", f'"{one_line(name)}", {words(share, "share", 3)} as large as the face'
    if pad.bearing.speed:
        place = pad.domain.plan.flat[:, :1]
        (x, y, _), (u, v, _) = meshed.frame.points(place), meshed.frame.vectors(place, pad.reynolds.speed[:, :1])
        yield "Motion", f"from {'x toward y' if (x * v - y * u).item() > 0 else 'y toward x'}, in the mesh's axes"


def _yielding(pivot: Pivot, words: Words) -> str:
    ball = f", on a ball of {words(pivot.ball.diameter, 'length')}" if pivot.ball else ""
    return ball + (f", {words(pivot.stiffness, 'stiffness')} stiff" if pivot.stiffness else "")


def _supply(bearing: PadBearing, words: Words) -> Iterator[str]:
    bath = bearing.bath
    if bath is not None and not bath.supply_flow:
        yield "none: the bearing is self-contained"
    elif bath is not None:
        yield words(bath.supply_flow, "flow")
        yield "drained housing" if bath.evacuated else "directed" if bath.directed else "flooded"
    if not math.isnan(bearing.supply_temperature) and (bath is None or bath.supply_flow):
        yield f"at {words(bearing.supply_temperature, 'temperature')}"
