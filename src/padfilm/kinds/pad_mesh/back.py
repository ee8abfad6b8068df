"""Where a meshed pad is held: whether its back has room for the pivot, and how deep that lies."""

import numpy as np

from padfilm.bearing.geometry.back import from_pivot
from padfilm.bearing.geometry.outline import Outline
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.bearing.results.pad_figures import SENSOR
from padfilm.case.units.systems import amount
from padfilm.kinds.pad_mesh.face import Surface
from padfilm.kinds.pad_mesh.placed import Placed
from padfilm.mesh.frames import Frame
from padfilm.mesh.locating import located
from padfilm.mesh.mesh import Group
from padfilm.mesh.solid.facets import chosen

_AWAY = 0.2  # the cosine beyond which a facet looks away from the film
_TOUCHING = 1e-4  # of the pad's size
_SAMPLES = 41  # across a pivot's patch
# Of a patch: how much must lie on the back. A boss as large as the patch is drawn as a polygon, which is smaller.
_COVERED = 0.8
_OFF_CENTRE = 0.02  # of a patch's size: how far the middle of that part may lie from the pivot


def depth_of_back(placed: Placed, bearing: PadBearing, outline: Outline) -> float:
    file, pad, pivot, held = placed.file, placed.file.root.table("pad"), bearing.pivot, bearing.deformation
    heights, back = placed.points[2], file.surface("back")
    if not back and (pivot is not None or bearing.pad_bends or "back" in pad):
        purpose = f", on which pad.{'pivot' if pivot else 'support' if bearing.pad_bends else 'back'} acts"
        file.refuse(file.lacking("back", purpose).replace(file.name, "it", 1))
    if back and not (away := Surface.of(placed.points, back).normals[2] > _AWAY).any():
        file.refuse('its surface "back" does not look away from the film. Name the one on which the pad is held.')
    if pivot is None:
        return float(heights.max())
    offsets = from_pivot(placed.points, outline, pivot, Frame(radius=placed.frame.radius))
    size, shares = (held and held.patch) or 0.0, np.linspace(-0.5, 0.5, _SAMPLES)
    along, across = np.meshgrid(shares, shares)
    if pivot.across is None:  # a rib may be shorter than the pad is wide
        places = np.array([size * along.ravel(), placed.face.sizes[1] * across.ravel()])
    else:
        places = size * np.array([along, across])[:, np.hypot(along, across) <= 0.5]
    found = located(offsets, chosen(back, away), places)
    on = found.distances < _TOUCHING * placed.face.sizes.min()
    covered = on.reshape(along.shape).any(axis=0).mean() if pivot.across is None else on.mean()
    where = f'the surface "back" of {file.name}'
    if not on.any():
        pad.refuse("pivot", f"it lies off {where}. Move it, or name the surface that it meets.")
        return np.nan
    middle = places[: 1 if pivot.across is None else 2, on].mean(axis=1)
    if covered < _COVERED or np.abs(middle).max() > _OFF_CENTRE * size:
        pad.table("pivot").refuse(
            pivot.size, f"only {covered:.0%} of it lies on {where}. Give a smaller one, or move the pivot."
        )
    return float((found.values @ heights)[on].mean())


def held_back(placed: Placed, bearing: PadBearing) -> Group:
    """A pivot or springs cannot push on the sides of a boss, though they are named with the back. A bond holds them."""
    back = placed.file.surface("back")
    if not back or (bearing.deformation and bearing.deformation.bonded):
        return back
    return chosen(back, Surface.of(placed.points, back).normals[2] > _AWAY)


def check_sensor(placed: Placed, outline: Outline, depth: float) -> None:
    file, plan = placed.file, outline.plan([np.array([SENSOR])] * 2, 1)
    missed = located(placed.points, file.mesh.blocks, np.vstack([plan.flat, [depth]])).distances[0]
    if missed > _TOUCHING * placed.face.sizes.min():
        file.root.table("pad").refuse(
            "sensor_depth",
            f"at {amount(depth, 'length')} the sensor lies outside the solid of {file.name}: in a duct, or below its "
            "back. Give a depth within the pad.",
        )
