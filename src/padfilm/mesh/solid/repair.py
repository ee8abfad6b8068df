"""A file's cells made fit to solve on: complete, right-handed and joined where their nodes coincide."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from skfem import ElementHexS2

from padfilm.arrays import Array
from padfilm.errors import CaseError
from padfilm.mesh.elements import ELEMENTS, Element, at_order
from padfilm.mesh.mesh import Block, nodes_of
from padfilm.mesh.solid.listing import place
from padfilm.mesh.topology import anticlockwise, corners

_COINCIDENT = 1e-5  # of the mesh's size: what a Nastran field of eight characters can tell apart
_OF_AN_EDGE = 0.05  # but no more of the shortest edge, so that no cell collapses
_FLAT = 1e-10  # a cell's volume over the cube of its size, below which it is round-off
_BULGE = 0.25  # of a cell's size: a half circle's middle is 0.5 off its chord, and a quarter's 0.21
_SOUND = 0.02  # a curved tetrahedron's least Jacobian over its largest, so that its eighths are sound too
# The share of its bulge that a folded cell loses in each round. One may fold a neighbour, which the next mends.
_STRAIGHTENINGS = (0.2, 0.25, 0.33, 0.5, 0.5, *[1.0] * 7)


def completed(points: Array, kind: str, nodes: Array) -> tuple[Array, Block]:
    """The cells as a block. A hexahedron of 20 nodes gets the other 7, of its own until they are merged."""
    if kind != "hexahedron20":
        return points, Block(ELEMENTS[kind], nodes)
    full = ELEMENTS["hexahedron27"]
    weights = Element(kind, 2, ElementHexS2(), full.layout).shape(full.nodes[:, 20:])[0]
    added = points.shape[1] + np.arange(7 * len(nodes)).reshape(-1, 7)
    return np.hstack([points, (points[:, nodes] @ weights).reshape(3, -1)]), Block(full, np.hstack([nodes, added]))


def right_handed(points: Array, block: Block) -> tuple[Block, Array]:
    """The cells, and which of them were mirrored. Their corners decide it."""
    element, ends = block.element, corners(block)
    linear = Block(at_order(element, 1), ends)
    turned, folded = anticlockwise(points, linear)
    collapsed = (np.diff(np.sort(ends, axis=1), axis=1) == 0).any(axis=1)
    if collapsed.any() and ends.shape[1] == 8:
        raise CaseError(
            f"{_some(collapsed, points, ends)} a hexahedron collapsed to a prism, a pyramid or less. "
            "Mesh it with tetrahedra alone, or with whole hexahedra."
        )
    spans = points[:, ends] - points[:, ends[:, :1]]
    axes = spans @ linear.element.shape(linear.element.nodes.mean(axis=1, keepdims=True))[1][..., 0].T
    flat = np.abs(np.linalg.det(axes.swapaxes(0, 1))) <= _FLAT * np.abs(spans).max(axis=(0, 2)) ** 3
    if (bad := flat | folded).any():
        raise CaseError(f"{_some(bad, points, ends)} {'flat' if flat[bad.argmax()] else 'twisted'}. Mesh it again.")
    mirrored = (turned.nodes != ends).any(axis=1)
    return Block(element, np.where(mirrored[:, None], block.nodes[:, element.mirror], block.nodes)), mirrored


def coincident(points: Array, cells: Sequence[Block], others: Array) -> Array:
    """For each node, the one that stands for all at its place. Only the cells' nodes and `others` are looked at."""
    from scipy.spatial import KDTree  # slow to import

    own = nodes_of(cells)
    used = np.concatenate([own, np.setdiff1d(others, own)])
    shortest = min(
        np.linalg.norm(points[:, ends[:, i]] - points[:, ends[:, j]], axis=0).min()
        for ends in map(corners, cells)
        for i, j in zip(*np.triu_indices(ends.shape[1], 1), strict=True)
    )
    reach = min(_COINCIDENT * np.ptp(points[:, own], axis=1).max(), _OF_AN_EDGE * shortest)
    pairs = KDTree(points[:, used].T).query_pairs(reach, output_type="ndarray")
    links = sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(used), len(used)))
    cluster = connected_components(links, directed=False)[1]
    same = np.arange(points.shape[1])
    same[used] = used[np.unique(cluster, return_index=True)[1]][cluster]
    return same


def unfolded(points: Array, cells: Sequence[Block]) -> tuple[Array, int]:
    """The points, with the cells that their curved edges fold straightened until they do not, and how many did.

    A mesher that curves its cells after it has made them often folds a few beside a round wall.
    """
    points, suspects, counts = points.copy(), list(cells), []
    for share in _STRAIGHTENINGS:
        moved = np.zeros(points.shape[1], bool)
        counts.append(0)
        for block in suspects:
            tetrahedra = block.element is ELEMENTS["tetra10"]
            turned, folded = anticlockwise(points, block, _SOUND) if tetrahedra else anticlockwise(points, block)
            nodes = block.nodes[folded | (turned.nodes != block.nodes).any(axis=1)]
            weights = at_order(block.element, 1).shape(block.element.nodes)[0]
            straight = points[:, nodes[:, : len(weights)]] @ weights
            offset = np.linalg.norm(straight - points[:, nodes], axis=0).max(axis=1)
            if (wild := offset > _BULGE * np.linalg.norm(np.ptp(straight, axis=2), axis=0)).any():
                raise CaseError(
                    f"{_some(wild, points, nodes)} folded by the nodes on its edges. They are out of order, "
                    "or the cell is too large for its curved wall. Mesh it finer, or at first order."
                )
            points[:, nodes] += share * (straight - points[:, nodes])
            moved[nodes[:, len(weights) :]] = True
            counts[-1] += len(nodes)
        if not moved.any():
            return points, counts[0]
        suspects = [Block(each.element, near) for each in cells if len(near := each.nodes[moved[each.nodes].any(1)])]
    raise CaseError(
        f"its curved cells near {place(points[:, moved.argmax()])} are folded. Mesh it finer, or at first order."
    )


def _some(bad: Array, points: Array, nodes: Array) -> str:
    others = f", like {bad.sum() - 1:,} more," if bad.sum() > 1 else ""
    return f"its cell at {place(points[:, nodes[bad.argmax()]])}{others} is"
