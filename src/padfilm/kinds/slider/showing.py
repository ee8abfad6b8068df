"""A slider whose flow is computed, in words, and drawn."""

from collections.abc import Iterator

import numpy as np

from padfilm.bearing.results.result import Result
from padfilm.case.records import Recess
from padfilm.kinds import pad_data
from padfilm.output.faces import PlacedFace
from padfilm.output.sections import Section
from padfilm.output.sketch import Sketch
from padfilm.output.text.words import Datum, Words

SIDE = "Seen from the side"


def data(file: str | None, result: Result, words: Words) -> Iterator[Datum]:
    """`file` is the name of the mesh that gives its shape, if one does."""
    assert result.pad is not None
    bearing, outline = result.pad.bearing, result.pad.shape.outline

    def size(recess: Recess) -> str:
        along = words(float(np.ptp(recess.along)) * outline.length, "length", 3)
        if outline.width is None:
            return f"{along} long"
        return pad_data.sized(recess, along, words(float(np.ptp(recess.across)) * outline.width, "length", 3))

    yield "Type", f"slider with a {'tilting' if bearing.pivot or bearing.bed else 'fixed'} pad"
    yield of_size(outline.length, outline.width, words)
    yield pad_data.of_speed(words(bearing.speed, "speed"), outline.backward)
    yield pad_data.of_load(bearing, words)
    if file is None:
        yield from pad_data.of_gap(result.pad.shape.gap, bearing.load is None, words)
    else:
        yield "Shape", f"drawn in {file}"
    yield from pad_data.of_support(bearing, words, lambda _: "")
    yield from pad_data.of_parts(bearing, result, words, size)


def of_size(length: float, width: float | None, words: Words) -> Datum:
    wide = "so wide that figures are per width" if width is None else f"{words(width, 'length')} wide"
    return "Size", f"{words(length, 'length')} long, {wide}"


def sketches(file: str | None, result: Result, words: Words) -> Iterator[Sketch]:
    pad = result.pad
    assert pad is not None
    bearing, outline = pad.bearing, pad.shape.outline
    if outline.width is not None:
        face = Sketch("The pad, seen from its back")
        PlacedFace(pad, pad.domain.plan.flat).draw(face, 0)
        if bearing.speed:
            face.add("motion", outline.length * (np.array([0.35, 0.65])[:: -1 if outline.backward else 1] - 0.07j))
        yield face
    section = None if file is None else Section.of_mesh(SIDE, pad.domain, bearing.pad, bearing.runner)
    yield pad_data.side_view(SIDE, pad, outline.length, pad_data.drawn_load(bearing, result, words), section)
