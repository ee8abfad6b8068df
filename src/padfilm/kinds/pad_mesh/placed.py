"""A meshed pad whose kind has found its face."""

from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.case.units import quantities as q
from padfilm.case.units.systems import amount
from padfilm.kinds.pad_mesh.face import Face
from padfilm.kinds.pad_mesh.file import PadFile
from padfilm.mesh.frames import Frame

_AGREES = 0.01  # of a size: a chamfer takes about so much from the face
_UNIT_RATIOS = (1000.0, 100.0, 1000 / 25.4, 25.4, 10.0, 2.54)  # between metres, centimetres, millimetres and inches


@dataclass(frozen=True)
class Placed:
    file: PadFile
    face: Face
    points: Array  # in the flat mesh's axes, with heights from the face
    frame: Frame  # back to the file's coordinates, from heights that are greater by `lift`
    shape: str  # of the outline, in words
    lift: float = 0.0

    def read_ring(self) -> tuple[int, float]:
        """The number of pads, and the arc of each."""
        check_agrees(self.file, "arc", q.ANGLE, self.face.arc)
        geometry, degrees = self.file.root.table("geometry"), np.degrees(self.face.arc)
        count = geometry.count("pads", 200)
        if count * degrees > 360 * (1 + 1e-6):
            geometry.refuse(
                "pads",
                f"the face in {self.file.name} spans {degrees:.4g} deg, so {count} such pads overlap. "
                "Give fewer; or, if it shows a whole ring, mesh one pad alone.",
            )
        return count, self.face.arc


def check_agrees(file: PadFile, key: str, measure: q.Measure, drawn: float) -> float | None:
    """A key of [geometry] that the mesh makes needless, if it is given. No study may vary it."""
    geometry = file.root.table("geometry")
    if (given := geometry.optional(key, measure)) is None:
        return None
    geometry.findings.quantities.pop(geometry.name(key), None)
    if abs(given - drawn) > _AGREES * drawn:
        found = f"{np.degrees(drawn):.4g} deg" if measure is q.ANGLE else amount(drawn, "length", 5)
        ratio = max(given / drawn, drawn / given)
        scaled = measure is not q.ANGLE and any(abs(ratio / each - 1) < _AGREES for each in _UNIT_RATIOS)
        cure = "Check pad.mesh.unit" if scaled else "Remove the key, as the mesh gives the outline"
        geometry.refuse(key, f"it contradicts {file.name}, in which it is {found}. {cure}.")
    return given
