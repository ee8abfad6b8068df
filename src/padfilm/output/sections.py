"""Drawings that several kinds share: a pad over its runner from the side, and the regions of a plane mesh."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.meshed import MeshedPad
from padfilm.case.records import Solid
from padfilm.heat.problem import FILM
from padfilm.mesh.slices import sliced
from padfilm.output.sketch import Shape, Sketch, box, outlines, wedge
from padfilm.output.text.words import thickness

_OVERHANG = 0.12  # of the pad's length: how far the runner is drawn beyond it


def strata(solid: Solid) -> Iterator[tuple[str, float, float]]:
    """Each layer's role, and its least and greatest depth below the face. The backing comes first."""
    depths = np.cumsum([0.0, *(layer.thickness for layer in solid.layers)])
    for index in reversed(range(len(solid.layers))):
        yield "solid" if index == len(solid.layers) - 1 else "lining", depths[index], depths[index + 1]


def cut_shapes(pad: MeshedPad, level: Array, along: Array) -> Iterator[Shape]:
    """Its volumes and their holes where a nodal field is zero, against a distance along the motion and the depth."""
    cut = sliced(pad.mesh.blocks, level)
    points = cut.at(np.array([along, pad.mesh.points[2]]))
    pieces = [
        (index, loop)
        for index, name in enumerate(reversed(list(pad.layers)))
        for loop in outlines(points, [cut.within(pad.mesh.regions[name])])
    ]
    # The largest lie lowest. A rim is that of a hole if it lies within another of the same volume.
    for index, loop in sorted(pieces, key=lambda each: -np.ptp(each[1].real) * np.ptp(each[1].imag)):
        hole = any(own == index and _encloses(other, loop[0]) for own, other in pieces if other is not loop)
        yield Shape("void" if hole else "lining" if index else "solid", loop)


def _encloses(loop: Array, point: complex) -> bool:
    return bool(abs(np.angle((np.roll(loop, 1) - point) / (loop - point)).sum()) > np.pi)


@dataclass(frozen=True)
class Section:
    """A film that runs from 0 to `length` at the height 0, and what is drawn around it."""

    sketch: Sketch
    length: float
    top: float  # of the solid above it
    bottom: float

    @classmethod
    def of_solids(cls, caption: str, length: float, upper: Solid, lower: Solid) -> "Section":
        """A solid that the case does not describe is drawn as its face alone."""
        sketch, ends = Sketch(caption), np.array([-_OVERHANG, 1 + _OVERHANG]) * length
        for role, low, high in strata(lower):
            sketch.add("runner" if role == "solid" else role, box(ends[0], ends[1], -high, -low))
        if not lower.layers:
            sketch.add("runner", ends)
        for role, low, high in strata(upper):
            sketch.add(role, box(0, length, low, high))
        if not upper.layers:
            sketch.add("face", np.array([0, length]) + 0.008j * length)
        sketch.add("film", [0, length])
        return cls(sketch, length, thickness(upper) or 0.008 * length, -thickness(lower))._named(upper, lower)

    @classmethod
    def of_mesh(cls, caption: str, domain: Domain, upper: Solid, lower: Solid) -> "Section":
        sketch, mesh, ends = Sketch(caption), domain.mesh, domain.plan.flat[0, [0, -1]]
        points = mesh.points - np.array([[ends[0]], [0.0]])
        loops = [
            (index, loop)
            for name, blocks in mesh.regions.items()
            if name != FILM
            for index, loop in enumerate(outlines(points, blocks))
        ]
        for index, loop in loops:
            sketch.add("void" if index else "solid" if loop.imag.mean() > 0 else "runner", loop)
        sketch.add("film", ends - ends[0])
        return cls(sketch, np.ptp(ends), points[1].max(), points[1].min())._named(upper, lower)

    @classmethod
    def of_cut(cls, caption: str, length: float, upper: Solid, lower: Solid, cut: Iterable[Shape]) -> "Section":
        """With the upper solid as a cut through its mesh."""
        section = cls.of_solids(caption, length, upper, lower)
        runner = [each for each in section.sketch.shapes if each.points.imag.max() <= 0]
        shapes = [*runner[:-1], *cut, runner[-1]]
        top = max(each.points.imag.max() for each in shapes)
        return cls(Sketch(caption, shapes), length, top, section.bottom)._named(upper, lower)

    def move(self, sense: float) -> None:
        """The runner's motion, toward the right if positive."""
        if sense:
            ends = self.length * np.array([0.0, 0.3])[:: int(np.sign(sense))]
            self.sketch.add("motion", ends + 1j * (self.bottom - 0.06 * self.length))

    def load(self, words: str) -> None:
        tip = self.length / 2 + 1j * (self.bottom - 0.01 * self.length)
        self.sketch.add("load", [tip - 0.16j * self.length, tip])
        self.sketch.say(words, tip - 0.16j * self.length, -1j, "load")

    def pivot(self, share: float, height: float | None = None) -> None:
        self.sketch.add("pivot", wedge(share * self.length + 1j * (height or self.top), 0.06j * self.length))

    def recess(self, role: str, start: float, end: float) -> None:
        self.sketch.add(role, box(start * self.length, end * self.length, 0, 0.02 * self.length))

    def _named(self, upper: Solid, lower: Solid) -> "Section":
        self.sketch.say(upper.name, 0.08 * self.length + 1j * self.top, 1j)
        self.sketch.say(lower.name, 0.92 * self.length + 1j * self.bottom, -1j)
        return self
