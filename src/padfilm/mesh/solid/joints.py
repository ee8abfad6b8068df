"""Whether cells fill their solid once: none folded over another, and none that touch without being joined."""

from collections.abc import Callable, Sequence

import numpy as np

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.elements import at_order
from padfilm.mesh.mesh import Block
from padfilm.mesh.solid.facets import Facets, split
from padfilm.mesh.solid.listing import place
from padfilm.mesh.topology import corners

_GAP = 1e-3  # of a facet's width: a slot narrower than this is a joint that failed
_DEEP = 0.1  # of a facet's width: more than a curved wall's facet lies off it
_WITHIN = np.array([[0.31], [0.37]])  # a point of a facet, off the lines that regular meshes have in common
_CELLS = 4096  # that are searched at a time
_NEWTON_STEPS = 6  # find a point in a hexahedron far more closely than _GAP
_FUSE = (
    "Fuse the volumes before meshing: BooleanFragments or Coherence in Gmsh, a partition in Salome, "
    "merged instances in Abaqus, shared topology in Ansys."
)


def check_joints(points: Array, cells: Sequence[Block], facets: Facets, volume: Callable[[int], str]) -> None:
    """`volume` names that of a cell."""

    def between(facet: int, cell: int) -> tuple[str, str]:
        first, second = volume(facets.owner[facet]), volume(cell)
        who = f'parts of "{first}"' if first == second else f'the volumes "{first}" and "{second}"'
        return who, place(points[:, facets.keys[facet][facets.keys[facet] >= 0]])

    if (crowded := facets.sharing > 2).any():
        first, *_, last = np.flatnonzero(facets.number == facets.number[crowded.argmax()]).tolist()
        raise CaseError("{} overlap at {}. ".format(*between(first, facets.owner[last])) + _FUSE)

    # Neighbours run opposite ways round the facet that they share, unless one is folded over the other.
    first, second = facets.pairs
    sense = np.concatenate([_sense(corners(block)) for block in facets.blocks])
    if (folded := sense[first] == sense[second]).any():
        where = between(first[folded.argmax()], 0)[1]
        raise CaseError(f"it is tangled at {where}: a cell is inverted, and overlaps its neighbours. Mesh it again.")

    middles = np.concatenate([block.nodes.sum(axis=1) for block in facets.blocks])
    if (apart := middles[first] != middles[second]).any():
        who, where = between(first[apart.argmax()], facets.owner[second[apart.argmax()]])
        raise CaseError(f"{who} touch at {where} without sharing their nodes: they share corners, not edges. {_FUSE}")

    # Just outside the skin there must be no cell.
    outer = np.flatnonzero(facets.outer)
    skin = [Block(block.element, block.nodes[own]) for block, own in split(facets.blocks, facets.outer)]
    spots, steps = np.concatenate([_spots_and_normals(points, block) for block in skin], axis=2)
    probe, cell = _holders(points, cells, spots + _GAP * steps)
    if len(probe):
        # Where volumes only touch, no two cells hold the same point behind the facet.
        behind = _holders(points, cells, spots[:, probe] - _DEEP * steps[:, probe], _GAP)[0]
        if len(deep := np.flatnonzero(np.bincount(behind) > 1)):
            raise CaseError("{} overlap at {}. ".format(*between(outer[probe[deep[0]]], cell[deep[0]])) + _FUSE)
        who, where = between(outer[probe[0]], cell[0])
        raise CaseError(f"{who} touch at {where} without sharing their nodes, so no heat or force would pass. {_FUSE}")


def _sense(ends: Array) -> Array:
    """Which way each facet runs: whether its least corner is followed by the lesser of its neighbours."""
    rows, least = np.arange(len(ends)), ends.argmin(axis=1)
    return np.asarray(ends[rows, (least + 1) % ends.shape[1]] < ends[rows, least - 1])


def _spots_and_normals(points: Array, facets: Block) -> Array:
    """A point in each facet between its corners, (2, axis, facet). A normal is as long as its facet is wide."""
    ends = points[:, corners(facets)]
    normals = np.cross(ends[..., 2] - ends[..., 0], ends[..., -1] - ends[..., 1], axis=0)
    longest = np.linalg.norm(ends - np.roll(ends, 1, axis=2), axis=0).max(axis=1)
    return np.array([ends @ at_order(facets.element, 1).shape(_WITHIN)[0][:, 0], normals / longest])


def _holders(points: Array, cells: Sequence[Block], probes: Array, margin: float = -1e-9) -> tuple[Array, Array]:
    """Each pair of a probe and a cell that holds it between its corners, with weights on them above a margin."""
    from scipy.spatial import KDTree  # slow to import

    tree, start = KDTree(probes.T), 0
    found = [np.zeros((2, 0), int)]
    for block in cells:
        element = at_order(block.element, 1)
        for ends in np.split(corners(block), range(_CELLS, len(block.nodes), _CELLS)):
            low, high = points[:, ends].min(axis=2), points[:, ends].max(axis=2)
            near = tree.query_ball_point((low + high).T / 2, (high - low).max(axis=0) / 2, p=np.inf)
            cell = np.repeat(np.arange(len(ends)), np.fromiter(map(len, near), int))
            probe = np.concatenate(near).astype(int)
            boxed = ((low[:, cell] <= probes[:, probe]) & (probes[:, probe] <= high[:, cell])).all(axis=0)
            cell, probe = cell[boxed], probe[boxed]
            offsets = points[:, ends[cell]] - probes[:, probe, None]
            local = np.repeat(element.nodes.mean(axis=1, keepdims=True), len(cell), axis=1)
            for _ in range(1 if ends.shape[1] == 4 else _NEWTON_STEPS):
                values, slopes = element.shape(np.clip(local, 0, 1, out=local))
                jacobian, miss = np.einsum("dpn,rnp->pdr", offsets, slopes), np.einsum("dpn,np->pd", offsets, values)
                jacobian[np.linalg.det(jacobian) == 0] = np.nan  # at a corner that is flat, and so not within
                local -= np.linalg.solve(jacobian, miss[..., None])[..., 0].T
            values = element.shape(local)[0]
            settled = np.abs(np.einsum("dpn,np->dp", offsets, values)) <= _GAP**2 * np.abs(offsets).max(axis=(0, 2))
            inside = (values.min(axis=0) >= margin) & settled.all(axis=0)
            found.append(np.array([probe[inside], start + cell[inside]]))
            start += len(ends)
    probe, cell = np.hstack(found)
    return probe, cell
