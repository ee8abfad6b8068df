"""A meshed pad's materials and walls."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.geometry.meshed import BACK, FACE, MeshedPad
from padfilm.bearing.geometry.outline import Drawn
from padfilm.bearing.pad_bearing import PadBearing
from padfilm.case import keys
from padfilm.case.document import canonical
from padfilm.case.parts.solids import read_layer, read_wall
from padfilm.case.records import Solid, Wall
from padfilm.case.spelling import suggestion
from padfilm.case.table import Table
from padfilm.kinds.pad_mesh.back import depth_of_back, held_back
from padfilm.kinds.pad_mesh.face import Surface
from padfilm.kinds.pad_mesh.file import MATERIAL_NAMES, PadFile, check_size
from padfilm.kinds.pad_mesh.outline import film_facets
from padfilm.kinds.pad_mesh.placed import Placed
from padfilm.kinds.pad_mesh.walls import check_cavities, faceting
from padfilm.mesh.cells import node_areas
from padfilm.mesh.mesh import Group, Mesh, nodes_of
from padfilm.mesh.solid.facets import chosen

_SIDES = ("leading", "trailing", "inner", "outer", "ends")
_LININGS = ("babbitt", "PEEK")
_NAMED, _OF_REGION = "boundaries.", "regions."  # before a name, among the solid's sides


@dataclass(frozen=True)
class _Volume:
    name: str
    cells: Group
    thickness: float  # its volume over the face's area
    facets: Array  # which of all are its own


def read_meshed_solid(placed: Placed, elastic: str) -> Solid:
    """With a layer for each volume, and a side for each surface that has a condition of its own."""
    file, root, pad = placed.file, placed.file.root, placed.file.root.table("pad")
    for side in (side for side in _SIDES if side in pad):
        pad.refuse(side, "a meshed pad has no such side. Name the surface in the mesh, and give it under [boundaries].")
    for name in file.regions.keys() - file.volumes.keys():
        listed = f"{suggestion(name, file.volumes)}Its volumes are: {', '.join(file.volumes)}."
        root.refuse(f"regions.{name}", f'{file.name} has no volume "{name}". {listed}')
    layers, sides = [], {}
    for volume in _volumes(placed):
        table = _material_table(file, volume.name)
        layers.append(replace(read_layer(table, False, "unused", elastic), thickness=volume.thickness))
        if _OF_REGION in table.path and "walls" in table:
            sides[table.path] = read_wall(table, "walls", table.raw("walls"))
        if volume.name in MATERIAL_NAMES:  # nobody wrote that key
            root.findings.ignored.pop(f"regions.{volume.name}.material", None)
    if "back" in pad:
        sides["back"] = read_wall(pad, "back", pad.raw("back"))
    sides |= {_NAMED + name: read_wall(root, _NAMED + name, raw) for name, raw in file.boundaries.items()}
    walls = read_wall(pad, "walls", pad.raw("walls")) if "walls" in pad else Wall()
    return Solid("pad", tuple(layers), walls=walls, sides=sides)


def backing_of(placed: Placed | None) -> Callable[[], Table] | None:
    """What gives the table of a meshed pad's backing. Without heat, only a ball has a use for that."""
    return None if placed is None else lambda: _material_table(placed.file, _volumes(placed)[-1].name)


def face_of(placed: Placed | None) -> Callable[[], Table] | None:
    """And that of its material at the film, for its asperities."""
    return None if placed is None else lambda: _material_table(placed.file, _volumes(placed)[0].name)


def with_mesh(placed: Placed, bearing: PadBearing, shape: Drawn, films: int) -> PadBearing:
    """Once the rest of the case is read. Each of the `films` has its own copy of the pad's temperatures."""
    file = placed.file
    if file.root.findings.errors:
        return bearing
    face, rim = film_facets(placed, shape)
    if bearing.averaged:
        file.table.warn("file", "this film passes no heat to the solids, so the mesh only gives its outline.")
        file.root.ignore("boundaries")
        if not (bearing.roughness or (bearing.pivot and bearing.pivot.ball)):  # which take their materials from it
            file.root.ignore("regions")
        return bearing
    if (backing := bearing.pad.layers[-1].material) in _LININGS and bearing.pad.layers[0].material not in _LININGS:
        file.remark(
            f'its {backing} lies at its back, and not at its face. Check that "face" and "back" are not swapped.'
        )
    check_size(file, len(nodes_of(chosen(file.facets.blocks, face))), films)
    volumes, depth = _volumes(placed), depth_of_back(placed, bearing, shape.outline)
    walls = {f"pad.{key}": each for key, each in _walls(file, bearing.pad, face, volumes).items() if each[0].any()}
    boundaries = {name: chosen(file.facets.blocks, own) for name, (own, _) in walls.items()}
    boundaries |= {FACE: chosen(file.facets.blocks, face), BACK: held_back(placed, bearing)}
    regions = {f"pad.{each.name}": each.cells for each in volumes}
    meshed = MeshedPad(
        file.name,
        Mesh(placed.points, regions, {name: group for name, group in boundaries.items() if group}, 2),
        dict(zip(regions, bearing.pad.layers, strict=True)),
        {name: wall for name, (_, wall) in walls.items()},
        {name: f"pad.{_NAMED}{name}" for name in file.boundaries},
        {name: faceting(file, name) for name in file.boundaries if file.surface(name)},
        rim,
        depth,
        placed.frame,
        placed.lift,
    )
    return replace(bearing, meshed=meshed)


def _volumes(placed: Placed) -> list[_Volume]:
    """The one with most of the face first, and the one with most of the back last; between them by their depth."""
    file, points, facets = placed.file, placed.points, placed.file.facets
    face, back, area = file.marked(placed.face.lands), file.marked(file.surface("back")), placed.face.sizes.prod()
    block_of = np.repeat(np.arange(len(facets.blocks)), [len(each.nodes) for each in facets.blocks])

    def covered(own: Array) -> float:
        return float(Surface.of(points, chosen(facets.blocks, own)).areas.sum()) if own.any() else 0.0

    found, depths = [], []
    for name, cells in file.volumes.items():
        own = [index for index, block in enumerate(file.mesh.blocks) if any(block is each for each in cells)]
        weights = node_areas(points, cells)
        found.append(_Volume(name, cells, float(weights.sum() / area), np.isin(block_of, own)))
        depths.append(np.average(points[2], weights=weights))
    found = [found[index] for index in np.argsort(depths)]
    first = max(found, key=lambda each: covered(each.facets & face))
    last = max(reversed(found), key=lambda each: covered(each.facets & back))
    return sorted(found, key=lambda each: (each is last) - (each is first))


def _material_table(file: PadFile, name: str) -> Table:
    """A volume's own, in which the material of its name is the default; or else that of the whole pad."""
    raw, pad = file.regions.get(name, {}), file.root.table("pad")
    if name in MATERIAL_NAMES and isinstance(raw, Mapping) and "material" not in map(canonical, raw):
        raw = {"material": MATERIAL_NAMES[name], **raw}
    if raw == {} and ("material" in pad or "conductivity" in pad):
        return pad
    if raw == {}:
        file.root.refuse(
            _OF_REGION + name,
            f'it is missing: the volume "{name}" of {file.name} has no material. {suggestion(name, MATERIAL_NAMES)}'
            f"Give it one, or name it after one of: {', '.join(MATERIAL_NAMES.values())}.",
        )
        raw = {"material": "steel"}  # to spare further errors
    return file.root.nested(_OF_REGION + name, raw, keys.REGION)


def _walls(file: PadFile, pad: Solid, face: Array, volumes: list[_Volume]) -> dict[str, tuple[Array, Wall]]:
    """Each outer facet takes the first that fits: the film, a named surface, the back, its volume's, the pad's."""
    found: dict[str, tuple[Array, Wall]] = {}
    for name in file.boundaries:
        key, own = _NAMED + name, file.marked(file.surface(name))
        rival = next((other for other, (taken, _) in found.items() if (own & taken).any()), None)
        if not own.any():
            file.root.refuse(key, file.lacking(name))
        elif (own & face).any():
            file.root.refuse(key, f"in {file.name} it is part of the face, whose heat the film sets. Remove it.")
        elif rival or (name == "back" and "back" in pad.sides):
            file.root.refuse(
                key, f"in {file.name} it shares facets with {rival or 'pad.back'}. Give each one condition."
            )
        elif set(name) & set(".[]"):
            file.root.refuse(key, "a result cannot bear that name. Give it a plain one in pad.mesh.names.")
        found[key] = own, pad.sides[key]
    left = file.facets.outer & ~np.any([face, *(own for own, _ in found.values())], axis=0)
    check_cavities(file, ~left)
    others = {"back": file.marked(file.surface("back"))} | {_OF_REGION + each.name: each.facets for each in volumes}
    for key in (key for key in others if key in pad.sides):
        found[key], left = (left & others[key], pad.sides[key]), left & ~others[key]
    used = {canonical(file.names.get(name, name)) for name in ("face", "back", *file.boundaries)}
    for name, group in file.mesh.boundaries.items():
        if canonical(name) not in used and left[file.marked(group)].all() and not _says_walls(name):
            file.remark(f'its surface "{name}" is not under [boundaries], so it takes pad.walls.')
    return found | {"walls": (left, pad.walls)}


def _says_walls(name: str) -> bool:
    """Gmsh's exports also name each surface of the drawing, as Surface1."""
    return canonical(name).rstrip("0123456789_") in ("wall", "walls", "surface")
