"""Finds the cells in which some places lie, among cells of as many dimensions as the places have."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse
from padfilm.mesh.cells import Cells
from padfilm.mesh.elements import Element, at_order, box
from padfilm.mesh.mesh import Block, Group

_NEAREST = 3  # cells that are tried first; one of them mostly holds the place
_NEWTON_STEPS = 25  # each gains a digit in a usual cell, but only a bit in a much distorted one
_INSIDE = 1e-7  # of a cell's size
_BULGE = 1.1  # a curved cell may reach so much farther from its middle than its nodes do


@dataclass(frozen=True)
class Located:
    """A place outside all cells is moved onto the rim of one nearby."""

    values: Sparse  # takes a nodal field to the places
    distances: Array  # by which they were moved


def located(points: Array, group: Group, places: Array) -> Located:
    found = [_in_block(points, block, places) for block in group]
    best = np.argmin([each.distances for each in found], axis=0) * places.shape[1] + np.arange(places.shape[1])
    values = sparse.vstack([each.values for each in found], format="csr")
    return Located(values[best], np.concatenate([each.distances for each in found])[best])


def at_middles(points: Array, block: Block) -> Cells:
    return Cells(points, block, block.element.nodes.mean(axis=1, keepdims=True))


def _in_block(points: Array, block: Block, places: Array) -> Located:
    from scipy.spatial import KDTree  # slow to import

    middles, count = at_middles(points, block), places.shape[1]
    centres, nearest = middles.x[:, 0], min(_NEAREST, len(block.nodes))
    radii = np.linalg.norm(points[:, block.nodes] - centres[..., None], axis=0).max(axis=1)
    tried = KDTree(centres.T).query(places.T, list(range(1, nearest + 1)))[1]
    cell, local, distance = np.zeros(count, int), np.zeros_like(places), np.full(count, np.inf)

    def attempt(which: Array, cells: Array) -> Array:
        """Keeps each place's best, and tells which are still outside."""
        found, missed = _inverted(block.element, points[:, block.nodes[cells]], middles, cells, places[:, which])
        better = np.flatnonzero(missed < distance[which])
        better = better[np.argsort(-missed[better])]  # of several for one place, the last is kept
        own = which[better]
        cell[own], local[:, own], distance[own] = cells[better], found[:, better], missed[better]
        return np.flatnonzero(distance > _INSIDE * radii[cell])

    outside = np.arange(count)
    for candidates in tried.T:
        outside = attempt(outside, candidates[outside])
    if len(outside):  # beside slender or much smaller cells, a cell's own middle need not be among the nearest
        reached = KDTree(places[:, outside].T).query_ball_point(centres.T, _BULGE * radii)
        counts = np.fromiter(map(len, reached), int)
        attempt(outside[np.concatenate(reached).astype(int)], np.repeat(np.arange(len(counts)), counts))
    values, width = block.element.shape(local)[0].T, block.nodes.shape[1]
    matrix = (values.ravel(), block.nodes[cell].ravel(), width * np.arange(count + 1))
    return Located(sparse.csr_array(matrix, (count, points.shape[1])), distance)


def _inverted(element: Element, nodes: Array, middles: Cells, cells: Array, places: Array) -> tuple[Array, Array]:
    """Each place's coordinates in its cell, and by how much they miss it. Steps take the slope at the cell's middle."""
    inverse, middle = middles.inverse[:, :, 0, cells], element.nodes.mean(axis=1, keepdims=True)
    local, miss = np.tile(middle, len(cells)), places - middles.x[:, 0, cells]
    moving = np.arange(len(cells))
    for _ in range(_NEWTON_STEPS):
        moved = _within(element, local[:, moving] + np.einsum("rdp,dp->rp", inverse[..., moving], miss[:, moving]))
        still = np.abs(moved - local[:, moving]).max(axis=0) > _INSIDE / 10
        moving, moved = moving[still], moved[:, still]
        if not len(moving):
            break
        local[:, moving] = moved
        miss[:, moving] = places[:, moving] - np.einsum("dpn,np->dp", nodes[:, moving], element.shape(moved)[0])
    return local, np.linalg.norm(miss, axis=0)


def _within(element: Element, local: Array) -> Array:
    if at_order(element, 1) is box(len(local), 1):
        return np.clip(local, 0, 1)
    weights = np.maximum(np.vstack([local, 1 - local.sum(axis=0)]), 0)
    return np.asarray(weights[:-1] / weights.sum(axis=0))
