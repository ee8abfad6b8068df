"""Where a solution is cut for a section, and the triangles that cover the cut."""

from collections.abc import Callable, Iterable

import numpy as np
from scipy import sparse

from padfilm.arrays import Array
from padfilm.bearing.results.result import Result
from padfilm.mesh.layered import grid_cells
from padfilm.mesh.mesh import Block
from padfilm.mesh.slices import Slice, sliced

_MOST_LINES = 300  # of a grid along one axis: more cannot be seen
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
    """The line of nodes that shows the flow: the middle one, or that of peak pressure if no land lies there."""
    if result.domain is None or len(result.domain.plan.shape) == 1:
        return 0
    plan = result.domain.plan
    middle = int(np.abs(plan.axes[1] - 0.5).argmin())
    if (
        result.pad is None
        or result.flow is None
        or plan.nodes_in(result.pad.face.lands).reshape(plan.shape)[:, middle].any()
    ):
        return middle
    return int(result.flow.pressure.argmax() % plan.shape[1])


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
