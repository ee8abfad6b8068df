"""Ties a plan to facets that cover the same ground with cells of their own (Wohlmuth's dual mortar method, 2000)."""

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse
from padfilm.mesh.cells import Cells
from padfilm.mesh.elements import box
from padfilm.mesh.layered import Plan
from padfilm.mesh.locating import at_middles, located
from padfilm.mesh.mesh import Group
from padfilm.mesh.spacing import interpolation

_PIECE = 0.6  # of a facet: the longest piece of a cell over which one Gauss rule integrates
_MOST_HALVINGS = 16


def projection(plan: Plan, points: Array, facets: Group, rim: Array | None = None) -> Sparse:
    """P, which takes a field on the facets to the plan's nodes. `points` are in the plan's own two coordinates.

    Each cell fits the field by least squares, and a node takes the mean of its cells' fits. So P keeps a field that
    both sides can hold, and Pᵀ hands on nodal forces or heat with their sum and moments, however fine either side is.
    `rim` traces the facets' outline in shares of the plan, if it is not quite the plan's own.
    """
    block, rule = plan.block, box(2, 2)
    cell, start, size = _pieces(plan, points, facets)
    (gauss, weights), count = rule.quadrature, len(rule.quadrature[1])
    local = (start[..., None] + size[..., None] * gauss[:, None]).reshape(2, -1)
    cell, weight = np.repeat(cell, count), np.outer(size.prod(axis=0), weights).ravel()
    shapes, nodes = block.element.shape(local)[0], block.nodes[cell].T
    shares = (plan.shares[:, nodes] * shapes).sum(axis=1)
    field = located(points, facets, _places(plan, shares if rim is None else _drawn_in(shares, rim))).values

    own = block.element.shape(gauss)[0]
    areas = block.element.table(()) @ Cells(plan.flat, block).dx
    fits = areas[:, cell] * np.linalg.solve(own * weights @ own.T, shapes) * weight
    where = nodes.ravel(), np.tile(np.arange(len(cell)), len(nodes))
    summed = sparse.csr_array((fits.ravel(), where), (plan.flat.shape[1], len(cell))) @ field
    return (sparse.diags_array(1 / summed.sum(axis=1)) @ summed).tocsr()


def _drawn_in(shares: Array, rim: Array) -> Array:
    """Toward the middle, so that the plan's outline falls on the rim.

    Else all the heat from beyond a rounded corner would enter along its edge, and make a hot spot there.
    """
    arms, reaches = shares - 0.5, rim - 0.5
    return np.asarray(
        0.5
        + arms * np.interp(np.arctan2(*arms), np.arctan2(*reaches), 2 * np.abs(reaches).max(axis=0), period=2 * np.pi)
    )


def _places(plan: Plan, shares: Array) -> Array:
    along, across = (interpolation(axis, plan.order, own) for axis, own in zip(plan.axes, shares, strict=True))
    return np.array([across.multiply(along @ each).sum(axis=1) for each in plan.points])


def _pieces(plan: Plan, points: Array, facets: Group) -> tuple[Array, Array, Array]:
    """Rectangles no larger than the facets over them: the cell of each, and its start and size within that."""
    from scipy.spatial import KDTree  # slow to import

    block, middles = plan.block, [at_middles(points, each) for each in facets]
    tree = KDTree(np.hstack([each.x[:, 0] for each in middles]).T)
    inverses = np.concatenate([each.inverse[:, :, 0] for each in middles], axis=-1)
    cell = np.arange(len(block.nodes))
    start, size = np.zeros((2, len(cell))), np.ones((2, len(cell)))
    done, halved = [], np.ones(len(cell), dtype=bool)
    for axis in np.arange(_MOST_HALVINGS) % 2:
        (shapes, slopes), nodes = block.element.shape(start + size / 2), plan.flat[:, block.nodes[cell].T]
        distance, facet = tree.query((nodes * shapes).sum(axis=1).T)
        side = size[axis] * (nodes * slopes[axis]).sum(axis=1)
        across = np.abs(np.einsum("rdp,dp->rp", inverses[..., facet], side)).max(axis=0)
        # Within a hole, the fine facets of its rim are far away.
        long = (across > _PIECE) & (np.linalg.norm(side, axis=0) > _PIECE * distance)
        size[axis, long] /= 2
        later = start[:, long] + size[:, long] * np.eye(2)[:, [axis]]
        # One that is short enough along both axes is put aside.
        kept = long | halved
        done.append((cell[~kept], start[:, ~kept], size[:, ~kept]))
        cell, halved = np.append(cell[kept], cell[long]), np.append(long[kept], long[long])
        start, size = np.hstack([start[:, kept], later]), np.hstack([size[:, kept], size[:, long]])
        if not len(cell):
            break
    cell, start, size = map(np.hstack, zip(*done, (cell, start, size), strict=True))
    return cell, start, size
