"""A thrust bearing in words, and drawn."""

from collections.abc import Iterator, Sequence

import numpy as np

from padfilm.bearing.results.result import Result
from padfilm.case.records import Recess
from padfilm.kinds import pad_data
from padfilm.kinds.thrust.sector import Sector
from padfilm.mesh.frames import Frame
from padfilm.output.faces import PlacedFace
from padfilm.output.sections import Section, cut_shapes
from padfilm.output.sketch import Sketch, arc
from padfilm.output.text.words import Datum, Words, counted


def data(sector: Sector, setting: Sequence[Datum], result: Result, words: Words) -> Iterator[Datum]:
    assert result.pad is not None
    bearing = result.pad.bearing

    def size(recess: Recess) -> str:
        along, across = float(np.ptp(recess.along)) * sector.arc, float(np.ptp(recess.across)) * sector.width
        return pad_data.sized(recess, words(along, "angle", 3), words(across, "length", 3))

    def radius(across: float) -> str:
        return f", at a radius of {words(sector.inner_radius + across * sector.width, 'length')}"

    pads = counted(sector.pads, "tilting pad" if bearing.pivot or bearing.bed else "fixed pad")
    yield "Type", f"thrust bearing, {pads} of {words(sector.arc, 'angle', 4)}"
    yield "Radii", words.span(sector.inner_radius, sector.outer_radius, "length")
    yield pad_data.of_speed(words(bearing.speed, "rotation"), sector.backward)
    yield pad_data.of_load(bearing, words)
    yield from setting
    yield from pad_data.of_gap(result.pad.shape.gap, bearing.load is None, words)
    yield from pad_data.of_support(bearing, words, radius)
    yield from pad_data.of_parts(bearing, result, words, size)


def sketches(sector: Sector, frames: Sequence[Frame], result: Result, words: Words) -> Iterator[Sketch]:
    assert result.pad is not None
    ring, bearing = Sketch("The pads, seen from their backs"), result.pad.bearing
    ring.add("runner", arc(sector.outer_radius))
    ring.add("void", arc(sector.inner_radius))
    for index, frame in enumerate(frames):
        face = PlacedFace(result.pad, frame.points(result.pad.domain.plan.flat)[:2])
        face.draw(ring, index)
        (outermost,) = face.at(0.5, 1.0)
        ring.say(str(index + 1), outermost, outermost / abs(outermost))
    if bearing.speed:
        ends = np.pi / 2 + np.array([1.2, -1.2]) * (-1 if sector.backward else 1)
        ring.add("motion", arc(0.8 * sector.inner_radius, *ends))
    ring.say(words(bearing.speed, "rotation"), 0j, role="motion")
    yield ring
    load = pad_data.drawn_load(bearing, result, words) + " on all pads" * (sector.pads > 1)
    caption, section = "One pad, along its mean radius", None
    if bearing.meshed is not None:
        x, y, _ = bearing.meshed.mesh.points
        cut = cut_shapes(bearing.meshed, np.hypot(x, y) - sector.arm, (np.arctan2(x, y) + sector.arc / 2) * sector.arm)
        section = Section.of_cut(caption, sector.length, bearing.pad, bearing.runner, cut)
    yield pad_data.side_view(caption, result.pad, sector.length, load, section)
