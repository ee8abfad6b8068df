"""The gap of an imported film, and the grid of columns on which its flow is computed."""

import numpy as np
from scipy import sparse

from padfilm.arrays import Array, Sparse
from padfilm.bearing.geometry.domain import Domain
from padfilm.bearing.geometry.face import kinks
from padfilm.bearing.geometry.stack import INLET_MIXING
from padfilm.errors import CaseError
from padfilm.flow.columns import Levels
from padfilm.heat.problem import FILM, INLET, LOWER_FACE, UPPER_FACE
from padfilm.kinds.slider.imported.sides import TOLERANCE
from padfilm.mesh.layered import rectangle
from padfilm.mesh.mesh import Mesh, nodes_of
from padfilm.mesh.spacing import SLIVER, Grading, interpolation, with_midpoints
from padfilm.mesh.topology import sampler


def with_columns(mesh: Mesh, halved: bool, flat_collar: bool) -> Domain:
    """Measure the gap, and lay a grid of columns through the film for its flow."""
    (x, y), upper, lower = mesh.points, _outline(mesh, UPPER_FACE, 1), _outline(mesh, LOWER_FACE, -1)
    length = lower[0, -1]

    def gap(at: Array) -> Array:
        return np.asarray(np.interp(at, *upper) - np.interp(at, *lower))

    if gap(np.concatenate([upper[0], lower[0]])).min() <= 0:
        raise CaseError("its film has no thickness somewhere, or does not run from inlet to outlet. Check the groups.")
    if flat_collar and np.ptp(lower[1]) > 1e-3 * gap(upper[0]).min():
        raise CaseError("the collar's face is not flat, so it cannot slide. Draw the gap's shape on the pad's side.")
    eta = np.clip((y - np.interp(x, *lower)) / gap(x), 0, 1)
    eta[nodes_of(mesh.boundaries[LOWER_FACE])], eta[nodes_of(mesh.boundaries[UPPER_FACE])] = 0.0, 1.0

    # The columns are far finer than a usual mesh, so that they add no error to speak of.
    density, bends = 1 + halved, kinks(upper[0] / length, gap(upper[0]), most=200)
    cuts = Grading(1e-3, 0.1, even=8.0).edges(60 * density, bends[(bends > SLIVER / 2) & (bends < 1 - SLIVER / 2)])
    plan = rectangle([cuts], [length], 2)
    levels = Levels(with_midpoints(Grading(0.05, 0.05).edges(12 * density), 2), 2)
    film = nodes_of(mesh.regions[FILM])
    from_plan = interpolation(plan.flat[0], 2, x)
    from_levels = sparse.diags_array(np.isin(np.arange(mesh.size), film) * 1.0) @ interpolation(levels.eta, 2, eta)
    to_columns = (
        _nearest_where_missed(mesh, np.array([x / length, eta]), plan.axes[0], levels.eta) if flat_collar else None
    )
    return Domain(
        mesh, {}, {}, plan, levels, gap(plan.flat[0]), eta, from_plan, _row_products(from_plan, from_levels), to_columns
    )


def inlet_mixing(mesh: Mesh) -> Array:
    x, inlet = mesh.points[0], nodes_of(mesh.boundaries[INLET])
    touching = [x[block.nodes[np.isin(block.nodes, inlet).any(axis=1)]] for block in mesh.regions[FILM]]
    first = np.concatenate([np.ptp(each, axis=1) for each in touching]).max()
    return np.asarray(INLET_MIXING * np.clip(first - x, 0, first))


def _outline(mesh: Mesh, face: str, outward: int) -> Array:
    """A face as points in ascending x. A step's riser leans by a sliver, into the wider gap."""
    nodes = np.concatenate([block.nodes for block in mesh.boundaries[face]])
    x, y = mesh.points[:, nodes]
    length, span = np.ptp(x), x[:, 1] - x[:, 0]
    if (outward * span > TOLERANCE * length).any():
        raise CaseError("a face of its film overhangs. Draw each face so that it has one height at each x.")
    riser = np.abs(span) <= TOLERANCE * length
    if riser.any():
        riser_x, riser_y = x[riser].ravel(), outward * y[riser].ravel()
        far = ((np.abs(x[..., None] - riser_x) <= TOLERANCE * length) & (outward * y[..., None] > riser_y)).any(axis=2)
        x = x + far * SLIVER * length * np.sign(x.mean(axis=1, keepdims=True) - x)
    places, first = np.unique(x[~riser], return_index=True)
    return np.array([places, y[~riser].ravel()[first]])


def _nearest_where_missed(mesh: Mesh, shares: Array, along: Array, across: Array) -> Sparse:
    """Sample the film at the columns; a point that no cell covers, at a slanted end, takes the nearest node."""
    matrix, film = sampler(shares, mesh.regions[FILM], along, across), nodes_of(mesh.regions[FILM])
    missed = np.flatnonzero(np.diff(matrix.indptr) == 0)
    places = np.array([along[missed // len(across)], across[missed % len(across)]])
    nearest = film[((shares[:, film, None] - places[:, None]) ** 2).sum(axis=0).argmin(axis=0)]
    return matrix + sparse.csr_array((np.ones(len(missed)), (missed, nearest)), shape=matrix.shape)


def _row_products(first: Sparse, second: Sparse) -> Sparse:
    """The Kronecker product of each row of one matrix with the same row of the other."""
    wide, narrow = first.shape[1], second.shape[1]
    repeat = sparse.kron(sparse.eye_array(wide), np.ones((1, narrow)), format="csr")
    tile = sparse.kron(np.ones((1, wide)), sparse.eye_array(narrow), format="csr")
    return sparse.csr_array((first @ repeat).multiply(second @ tile))
