"""Where a solution is cut for a section, and the triangles that cover the cut."""

from collections.abc import Callable, Iterable

import numpy as np
from scipy import sparse

from padfilm.arrays import Array
from padfilm.bearing.pad import Pad
from padfilm.bearing.results.result import Result, first_greatest
from padfilm.mesh.layered import grid_cells
from padfilm.mesh.mesh import Block
from padfilm.mesh.slices import Slice, sliced

_MOST_LINES = 300  # of a grid along one axis: more cannot be seen
_NARROW, _LONG = 0.55, 3.0  # a groove takes less than this of the pad's width, and is so many times as long as wide
_DRAINED = 0.8  # of the peak pressure: a cut through a recess that shows less misleads
# Each cell as triangles of its nodes.
_TRIANGLES = {
    "triangle": "012",
    "quad": "012 023",
    "triangle6": "035 314 425 345",
    "quad9": "048 087 415 458 852 826 786 763",
}


def hottest_line(result: Result, usual: int) -> int:
    """The line of nodes through the peak. It is the usual one, if that is as hot."""
    if not result.thermal or result.domain is None or len(result.domain.plan.shape) == 1:
        return usual
    rise = result.field.rise[: result.domain.mesh.gridded].reshape(*result.domain.plan.shape, -1)
    if rise[:, usual].max() >= rise.max() - 1e-9 * np.ptp(rise):
        return usual
    return int(np.unravel_index(rise.argmax(), rise.shape)[1])


def flow_line(result: Result) -> int:
    """The line of nodes that shows the flow in all pads.

    It is the middle one, or that of the lands' peak pressure if a recess in the middle would hide what they bear.
    """
    if result.domain is None or len(result.domain.plan.shape) == 1:
        return 0
    plan = result.domain.plan
    middle = int(np.abs(plan.axes[1] - 0.5).argmin())
    films = [(each.pad, each.flow) for each in result.films if each.pad is not None and each.flow is not None]
    if not films:
        return middle
    peaks = np.max([flow.total_pressure.reshape(plan.shape) for _, flow in films], axis=(0, 1))
    recessed = np.sum([plan.nodes_in(~pad.face.lands).reshape(plan.shape) for pad, _ in films], axis=(0, 1))
    grooved = np.any([_grooved(pad) for pad, _ in films], axis=0)
    if grooved.all():
        return middle
    best = first_greatest(np.where(grooved, -np.inf, peaks).tolist())
    drained = recessed[middle] > recessed[best] and peaks[middle] < _DRAINED * peaks[best]
    return best if grooved[middle] or drained else middle


def _grooved(pad: Pad) -> Array:
    """Which lines of nodes run along a groove or a track, or meet no land. A pocket or a dam is worth cutting."""
    face, outline = pad.face, pad.shape.outline
    cells = face.plan.no_cells | ~face.lands.any(axis=0)
    for recess, own in zip(face.recesses, face.cells, strict=True):
        along, across = np.ptp(recess.along), np.ptp(recess.across)
        if across < _NARROW and along * outline.length > _LONG * across * (outline.width or 0.0):
            cells = cells | own
    return np.asarray(face.plan.nodes_in(cells).reshape(face.plan.shape).any(axis=0))


def section(result: Result, line: int, across: Callable[[Array], Array]) -> Slice:
    """Along a line of the plan's nodes. `across` tells how far points lie to the side."""
    mesh, domain = result.field.problem.mesh, result.domain
    blocks: tuple[Block, ...] = mesh.blocks
    if (grid := mesh.grid) is not None:
        numbers = np.arange(mesh.gridded).reshape(grid[0], -1, grid[-1])[:, line]
        kept = [np.unique(np.linspace(0, size - 1, _MOST_LINES).round().astype(int)) for size in numbers.shape]
        faces = [face.nodes[0] % grid[-1] for face in result.faces]
        blocks = (grid_cells(numbers[np.ix_(kept[0], np.union1d(kept[1], faces))], 1),)
    nodes, triangles = np.unique(as_triangles(blocks), return_inverse=True)
    triangles, weights = triangles.reshape(-1, 3), sparse.eye_array(mesh.size, format="csr")[nodes]
    if domain is not None and domain.attached is not None:
        own = [block for name in domain.attached.pad.layers for block in mesh.regions[name]]
        pad = sliced(own, across(domain.mesh.points) - across(domain.plan.points[:, 0, line]))
        triangles, weights = np.vstack([triangles, len(nodes) + pad.triangles]), sparse.vstack([weights, pad.weights])
    return Slice(triangles, weights)


def as_triangles(blocks: Iterable[Block]) -> Array:
    """Plane cells, as triangles of their nodes."""
    return np.concatenate(
        [each.nodes[:, list(map(int, word))] for each in blocks for word in _TRIANGLES[each.element.name].split()]
    )
