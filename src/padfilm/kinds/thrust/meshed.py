"""A thrust pad from a mesh: a flat face, square to z, in the shape of a sector."""

import math
from dataclasses import replace

import numpy as np

from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.case.units.systems import amount
from padfilm.kinds.pad_mesh.face import Surface, angles_about, check_radius, direction, fitted, median, named_face
from padfilm.kinds.pad_mesh.file import PadFile, read_pad_file
from padfilm.kinds.pad_mesh.outline import checked
from padfilm.kinds.pad_mesh.placed import Placed, check_agrees
from padfilm.mesh.frames import Frame, about_z

_FLAT = 2e-6  # of the radius: a hundredth of a thin film
_ALIKE, _ASKEW = math.radians(1), math.radians(2)  # between normals
_OVER = np.diag([-1.0, 1.0, -1.0])  # half a turn, and no mirror: seen from its back, the pad stays as it is


def read_placed(root: Table) -> Placed:
    """Seen from the pad's back, the collar turns clockwise, on whichever side of its face the pad is drawn."""
    file = read_pad_file(root)
    surface = named_face(file)
    upright = np.eye(3) if _looks_down(file, surface) else _OVER
    x, y, z = points = upright @ file.mesh.points
    own, radii = surface.vertices, np.hypot(x, y)
    check_radius(file, radii[own].max())
    angles, middle = angles_about(np.arctan2(x, y), own)
    level = median(surface.span(z)[0], surface.areas)
    arm = (radii[own].min() + radii[own].max()) / 2
    face = fitted(file, surface, z - level, _FLAT * radii[own].max(), np.array([angles, radii]), arm, "flat")
    inner, outer = face.limits[1]
    turn = about_z(middle + face.limits[0].mean())
    shift = np.array([0.0, 0.0, level])
    frame = Frame(upright @ turn.T, upright @ shift)
    shape = "a sector around the z axis, through the origin"
    return checked(Placed(file, replace(face, arm=(inner + outer) / 2), turn @ points - shift[:, None], frame, shape))


def extent(placed: Placed) -> str:
    """For a refusal that a wrong unit may have caused."""
    inner, outer = (amount(each, "length", 4) for each in placed.face.limits[1])
    return f"In {placed.file.name} they are {inner} and {outer}; if that is wrong, so is pad.mesh.unit."


def read_radii(placed: Placed) -> tuple[float, float]:
    inner, outer = placed.face.limits[1].tolist()
    check_agrees(placed.file, "inner_radius", q.LENGTH, inner)
    check_agrees(placed.file, "outer_radius", q.LENGTH, outer)
    return inner, outer


def _looks_down(file: PadFile, surface: Surface) -> bool:
    """Whether the pad lies above its face. Refuses a flat face that is not square to z."""
    normal = surface.normals[:, (surface.normals @ surface.areas @ surface.normals).argmax()]
    alike, askew = normal @ surface.normals > math.cos(_ALIKE), math.acos(min(abs(normal[2]), 1.0))
    corners = file.mesh.points[:, surface.vertices]
    flat = np.ptp(normal @ corners) < _FLAT * np.abs(corners).max() < np.ptp(corners[2])
    if flat or (askew > _ASKEW and np.average(alike, weights=surface.areas) > 0.5):
        file.refuse(f"its face is square to {direction(normal)}, but the shaft's axis must be z. Turn the pad so.")
    return bool(normal[2] < 0)
