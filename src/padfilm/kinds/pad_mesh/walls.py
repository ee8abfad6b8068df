"""What a meshed pad's walls may hide: round ducts of flat facets, and solids that were left out."""

import math

import numpy as np

from padfilm.arrays import Array
from padfilm.kinds.pad_mesh.face import Surface
from padfilm.kinds.pad_mesh.file import PadFile
from padfilm.mesh.cells import Cells
from padfilm.mesh.mesh import Group, nodes_of
from padfilm.mesh.solid.facets import chosen
from padfilm.mesh.topology import Edges, corners, pieces

_SHARP = math.radians(80)  # facets that meet at more are a true edge, as in a milled duct
# A regular polygon whose sides meet at θ lacks θ²/24 of its circle. Meshed ducts lose one to four times as much
# heat, since their facets are uneven, and also lie farther from the face.
_HEAT_PER_AREA = 2.5
_TOLD = 0.01  # of a surface's heat


def faceting(file: PadFile, name: str) -> float:
    """The share of its heat that a surface may lack, if its facets stand for a round wall. Warns if it counts."""
    group, points = file.surface(name), file.mesh.points
    areas, edges, normals = Surface.of(points, group).areas, [], []
    for block in group:
        count = corners(block).shape[1]
        edges.append(block.nodes[:, count : 2 * count].ravel())  # each is known by the node in its middle
        normals.append(Cells(points, block, block.element.nodes[:, count : 2 * count]).normal.T.reshape(-1, 3))
    sides = np.concatenate([np.full(len(block.nodes), corners(block).shape[1]) for block in group])
    order = np.argsort(middles := np.concatenate(edges))
    shared = np.flatnonzero(np.diff(middles[order]) == 0)
    first, second, normal = order[shared], order[shared + 1], np.concatenate(normals)
    angles = np.arccos(np.clip((normal[first] * normal[second]).sum(axis=1), -1, 1))
    # Each crease of a faceted tube has two triangles beside it, or half of two quadrilaterals.
    beside = np.repeat(areas / (sides - 2), sides)
    lacking = (angles < _SHARP) * angles**2 / 24 * (beside[first] + beside[second])
    if (share := _HEAT_PER_AREA * float(lacking.sum() / areas.sum())) > _TOLD:
        file.remark(
            f'its surface "{name}" has creases between its facets. If it is meant to be round, it may pass some '
            f"{share:.0%} too little heat, which only that heat's own error estimate allows for. "
            "Mesh it at second order, with more cells around it."
        )
    return share


def check_cavities(file: PadFile, named: Array) -> None:
    """A solid that is in no physical group is not saved. `named` marks the facets with a condition of their own."""
    outer = file.facets.outer
    skin: Group = chosen(file.facets.blocks, outer)
    ends = Edges.of(skin).ends
    shell = np.zeros(file.mesh.size, dtype=int)
    shell[ends[:, 0]] = pieces(ends)
    keys = file.facets.keys[:, -1]
    meant = np.union1d(shell[keys[outer & named]], shell[ends[file.mesh.points[0, ends[:, 0]].argmax(), 0]])
    if (sealed := outer & ~np.isin(shell[keys], meant)).any():
        first = chosen(file.facets.blocks, sealed & (shell[keys] == shell[keys[sealed.argmax()]]))
        file.remark(
            f"it has a sealed cavity around {file.place(nodes_of(first))}, whose walls take pad.walls. "
            "If that is a solid, put it in a named volume."
        )
