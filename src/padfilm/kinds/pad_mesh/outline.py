"""How a meshed face departs from the film's outline: at its corners, its edges and its holes."""

from collections.abc import Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.outline import Drawn
from padfilm.case.records import Recess
from padfilm.case.units.systems import amount
from padfilm.kinds.pad_mesh.face import BESIDE, Surface
from padfilm.kinds.pad_mesh.placed import Placed
from padfilm.mesh.locating import located
from padfilm.mesh.mesh import nodes_of
from padfilm.mesh.solid.facets import chosen
from padfilm.mesh.topology import pieces

_CORNER = 0.25  # of the pad's sides: how far a corner's rounding may reach
_ASKEW = 2.5  # how much farther a straight side may depart from the outline within that reach than beyond it
_MOST_CUT = 0.03  # of the film's area. The pressure is slight in the corners, but their friction counts.
_LEAST_ON_OUTLINE = 0.5  # of the outline: where the face follows less of it, no recess is the cause
_SAID = 1e-3  # of the pad's size: a lesser departure is the rounding of a drawing
_CHAMFER = 0.06  # of the pad's size: the widest that is small
_FACETED = 5e-3  # of the pad's size: chords that miss its arcs by more may move a film by 1 %
_FACING = 0.2  # the cosine beyond which a wall looks toward the film


def checked(placed: Placed) -> Placed:
    """Before any size is taken from its outline, as far as that can be judged without the case's recesses."""
    shares, rim = placed.face.shares, placed.face.rim
    beside = np.minimum(shares, 1 - shares).min(axis=0)
    on_outline = np.ptp(shares[:, rim], axis=2).max(axis=0) @ (np.abs(beside[rim]).max(axis=1) < BESIDE) / 4
    if "recesses" not in placed.file.root or on_outline < _LEAST_ON_OUTLINE:
        _check_rim(placed, shares, beside, np.zeros(len(beside), dtype=bool), holes=False)
    return placed


def film_facets(placed: Placed, shape: Drawn) -> tuple[Array, Array]:
    """Which facets meet the film: the lands, and the floors of the recesses that are drawn. Refuses other outlines.

    With points around them all, in shares along the motion and across.
    """
    file, face = placed.file, placed.face
    shares = face.shares
    if shape.outline.backward:  # recesses are placed along the motion
        shares[0] = 1 - shares[0]
    recessed = np.all(
        [_within([each for each in shape.recesses if pad in each.pads], shares) for pad in range(shape.outline.pads)],
        axis=0,
    )
    beside = np.minimum(shares, 1 - shares).min(axis=0)  # how far each node lies within the outline
    sunk = _check_rim(placed, shares, beside, recessed)
    _on_facets(placed)
    lands = file.marked(face.lands)
    stray = nodes_of(face.sunken)
    if len(stray := stray[~recessed[stray] & (np.abs(beside[stray]) > _CHAMFER)]):
        file.refuse(
            f'its surface "face" lies {amount(placed.points[2, stray].max(), "length", 3)} deeper in places than '
            f"elsewhere, as at {file.place(stray[0])}. That is no small chamfer, nor one of the case's [[recesses]]."
        )
    others = file.facets.outer & ~lands
    walls = Surface.of(placed.points, chosen(file.facets.blocks, others))
    facing = walls.normals[2] < -_FACING
    in_recess = walls.span(1.0 * recessed)[0] > 0
    if (facing & ~in_recess & (walls.span(np.isin(np.arange(len(beside)), face.rim) * 1.0)[1] > 0)).any():
        file.remark("its face has chamfered or rounded edges. The film ends where they begin, and they take pad.walls.")
    if sunk.any():
        file.remark("its face has holes that match [[recesses]]. Their floors meet the film; their sides are walls.")
        lands |= file.marked(
            chosen(walls.group, np.isin(np.arange(len(facing)), _floors(placed, walls, facing & in_recess)))
        )
    return lands, face.traced(shares)[:, ~sunk].reshape(2, -1)


def _on_facets(placed: Placed) -> None:
    """Richer cells have the same shape, so no estimate tells what chords in the place of arcs lose."""
    face = placed.face
    on_arcs = np.abs(np.abs(face.shares[1, face.rim] - 0.5) - 0.5).max(axis=1) < _SAID
    traced = face.traced(np.array([face.places[1], placed.points[2]]))[:, on_arcs]
    if (sag := np.ptp(traced, axis=2).max(initial=0)) > _FACETED * face.sizes.min():
        placed.file.remark(
            f"its straight edges miss the pad's arcs by up to {amount(sag, 'length', 2)}, which the error estimates "
            "leave out. Mesh it at second order, or with smaller cells."
        )


def _within(recesses: Sequence[Recess], shares: Array) -> Array:
    """Which nodes lie in or on a recess."""
    found = np.zeros(shares.shape[1], dtype=bool)
    for recess in recesses:
        spans = np.array([recess.along, recess.across])
        reach = np.abs(shares - spans.mean(axis=1, keepdims=True)) / (np.diff(spans) / 2 + BESIDE / 2)
        found |= np.linalg.norm(reach, np.inf if recess.widest is None else 2, axis=0) <= 1
    return found


def _check_rim(placed: Placed, shares: Array, beside: Array, recessed: Array, holes: bool = True) -> Array:
    """Which of its edges run around a recess. Its `holes` may be left for later."""
    file, rim = placed.file, placed.face.rim
    ends, loop = shares[:, rim], pieces(rim)
    middles = ends.mean(axis=2)
    off = np.maximum(np.abs(beside[rim]).max(axis=1), np.minimum(middles, 1 - middles).min(axis=0))
    of_hole = np.bincount(loop, beside[rim].min(axis=1) < _SAID)[loop] == 0
    matched = (recessed[rim].all(axis=1) | of_hole & (not holes)) & (off > _SAID)
    if (stray := of_hole & ~matched).any():
        hole = rim[loop == loop[stray.argmax()]]
        file.refuse(
            f"its face has a hole around {file.place(hole)} that matches no recess. "
            "Describe it under [[recesses]] for every pad, or fill it in the mesh."
        )
    arms = ends - np.round(middles)[..., None]  # from the nearest corner
    near_corner = np.abs(arms).max(axis=(0, 2)) < _CORNER
    # A side that is askew departs most at its ends, though the corners there are sharp.
    askew = min(_ASKEW * off[~matched & ~near_corner].max(initial=0), BESIDE)
    at_corner = ~matched & near_corner & (off > max(_SAID, askew))
    cut = np.abs(arms[0, :, 0] * arms[1, :, 1] - arms[1, :, 0] * arms[0, :, 1])[at_corner].sum() / 2
    stray = ~matched & (off > BESIDE) & (~at_corner | (cut > _MOST_CUT))
    if stray.any():
        worst = (off * stray).argmax()
        file.refuse(
            f"its face is not {placed.shape}: near {file.place(rim[worst])} its edge departs from the nearest one by "
            f"{off[worst]:.0%} of its size. Only small chamfers, rounded corners and [[recesses]] may."
        )
    if cut > _SAID / 2:
        file.remark(f"its face has rounded or cut corners. The film keeps its own, and so is {cut:.1%} larger.")
    if (skew := off[~matched & ~at_corner].max(initial=0)) > _SAID:
        file.remark(
            f"its face is taken as {placed.shape}, from which its sides depart by up to {skew:.1%} of its size."
        )
    return np.asarray(matched)


def _floors(placed: Placed, walls: Surface, candidates: Array) -> Array:
    """Those among the walls that the film sees through the holes, and that so take their pressure."""
    flat, size = placed.points[:2], placed.face.sizes.min()
    found = np.flatnonzero(candidates)
    if len(found):
        found = found[located(flat, placed.face.lands, walls.middles[:2, found]).distances > 1e-6 * size]
    # A floor hides the roof of a duct behind it. Each pass keeps the next shallowest, and drops what they cover.
    found, kept = found[np.argsort(walls.middles[2, found])], 1
    while kept < len(found):
        seen = chosen(walls.group, np.isin(np.arange(len(candidates)), found[:kept]))
        hidden = located(flat, seen, walls.middles[:2, found[kept:]]).distances < 1e-6 * size
        found, kept = np.append(found[:kept], found[kept:][~hidden]), kept + kept // 2 + 1
    return found
