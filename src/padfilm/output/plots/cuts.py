"""Where a solution is cut for a section, and the triangles that cover the cut."""

import numpy as np

from padfilm.arrays import Array
from padfilm.bearing.results.result import Result
from padfilm.mesh.layered import grid_cells
from padfilm.mesh.mesh import Block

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
    rise = result.field.rise.reshape(*result.domain.plan.shape, -1)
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


def section_triangles(result: Result, line: int) -> tuple[Array, Array]:
    """Over the section along a line of the plan's nodes, and the nodes that they count."""
    mesh = result.field.problem.mesh
    blocks: tuple[Block, ...] = mesh.blocks
    if (grid := mesh.grid) is not None:
        numbers = np.arange(mesh.size).reshape(grid[0], -1, grid[-1])[:, line]
        kept = [np.unique(np.linspace(0, size - 1, _MOST_LINES).round().astype(int)) for size in numbers.shape]
        faces = [face.nodes[0] % grid[-1] for face in result.faces]
        blocks = (grid_cells(numbers[np.ix_(kept[0], np.union1d(kept[1], faces))], 1),)
    corners = [each.nodes[:, list(map(int, word))] for each in blocks for word in _TRIANGLES[each.element.name].split()]
    nodes, triangles = np.unique(np.concatenate(corners), return_inverse=True)
    return triangles.reshape(-1, 3), nodes
