"""A journal's tilting pad from a mesh: a face that is a patch of a cylinder around z."""

import numpy as np

from padfilm.arrays import Array
from padfilm.case.table import Table
from padfilm.case.units import quantities as q
from padfilm.kinds.pad_mesh.face import Surface, angles_about, check_radius, direction, fitted, named_face
from padfilm.kinds.pad_mesh.file import PadFile, read_pad_file
from padfilm.kinds.pad_mesh.outline import checked
from padfilm.kinds.pad_mesh.placed import Placed, check_agrees
from padfilm.mesh.frames import Frame, about_z

_ROUND = 2e-5  # of the radius: a fiftieth of a clearance, and more than a file of six digits loses
_OFF_AXIS = 0.01  # of the radius: a pad that is drawn with its preload has its centre about a clearance away
_ASKEW = 0.02  # radians: chamfers turn the axis that the normals suggest by less
_TRIMMINGS = 8


def read_placed(root: Table) -> Placed:
    """The frame's radius is the shaft's. The case gives the clearance, the preload and the pads' places."""
    file = read_pad_file(root)
    surface, (x, y, z) = named_face(file), file.mesh.points
    _check_axis(file, surface)
    centre, radius = _circle(file.mesh.points[:2, surface.vertices])
    radii = np.hypot(x - centre[0], y - centre[1])
    if np.einsum("ac,ac,c", surface.normals[:2], surface.middles[:2] - centre[:, None], surface.areas) > 0:
        file.refuse('its surface "face" looks away from its axis. Name the hollow one, which meets the shaft.')
    check_radius(file, radius)
    angles, middle = angles_about(np.arctan2(y - centre[1], x - centre[0]), surface.vertices)
    face = fitted(file, surface, radii - radius, _ROUND * radius, np.array([angles, z]), radius, "round")
    if np.hypot(*centre) > _OFF_AXIS * radius:
        place = "x = {:.5g}, y = {:.5g}".format(*np.round(centre / radius, 6) * radius / file.unit + 0.0)
        file.refuse(f"the axis of its face lies at {place}, but the shaft's axis must be z itself. Move the pad so.")
    check_agrees(file, "length", q.LENGTH, face.sizes[1])
    arm = (check_agrees(file, "diameter", q.LENGTH, 2 * radius) or 2 * radius) / 2
    (first, last), (start, _) = face.limits
    points = np.array([arm * (angles - (first + last) / 2), z - start, radii - radius])
    frame = Frame(about_z(middle + (first + last) / 2), np.append(centre, start), arm)
    return checked(Placed(file, face, points, frame, "a patch of a cylinder, with straight sides", radius - arm))


def _check_axis(file: PadFile, surface: Surface) -> None:
    """It is the one direction in which no normal of a cylinder points."""
    spread, axes = np.linalg.eigh(surface.normals * surface.areas @ surface.normals.T)
    if spread[1] < 1e-6 * spread[2]:
        file.refuse('its surface "face" is flat, but a journal\'s pad has a hollow one, around the z axis.')
    level = np.average(np.abs(surface.normals[2]) < _ASKEW, weights=surface.areas)
    if level < 0.5 and np.hypot(*axes[:2, 0]) > _ASKEW:
        axis = direction(np.round(axes[:, 0], 2))
        file.refuse(f"the axis of its face runs along {axis}, but the shaft's axis must be z. Turn the pad so.")


def _circle(points: Array) -> tuple[Array, float]:
    """The centre and the radius of that on which most of them lie. Chamfers and recesses lie outside it."""
    kept = np.ones(points.shape[1], dtype=bool)
    for _ in range(_TRIMMINGS):
        x, y = points[:, kept]
        centre = np.linalg.lstsq(np.array([2 * x, 2 * y, np.ones_like(x)]).T, x**2 + y**2)[0][:2]
        radii = np.hypot(*(points - centre[:, None]))
        radius = float(np.median(radii[kept]))
        kept &= radii <= radius * (1 + _ROUND) + np.std(radii[kept]) / 2
    return centre, radius
