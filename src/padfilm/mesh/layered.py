"""Grids: a plan of the pad, and layers stacked on it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.elements import box
from padfilm.mesh.mesh import Block, Mesh
from padfilm.mesh.spacing import resample, with_midpoints

SIDES = (("leading", "trailing"), ("inner", "outer"))


@dataclass(frozen=True)
class Plan:
    """The pad seen from the runner: a line, a rectangle or a sector. Its first axis follows the motion."""

    axes: tuple[Array, ...]  # the nodes along each axis, as shares of it
    points: Array  # (axis, *grid)
    order: int
    mirrored: bool = False  # its axes then run left-handed

    @property
    def shape(self) -> tuple[int, ...]:
        return self.points.shape[1:]

    @property
    def flat(self) -> Array:
        return self.points.reshape(len(self.axes), -1)

    @property
    def block(self) -> Block:
        return grid_cells(np.arange(self.flat.shape[1]).reshape(self.shape), self.order)

    @property
    def shares(self) -> Array:
        """Each node's place along each axis, (axis, node)."""
        return np.array(np.meshgrid(*self.axes, indexing="ij")).reshape(len(self.axes), -1)

    def mirror(self, about: float = 0.0) -> "Plan":
        """For a motion the other way: its reflection in x = `about`."""
        return Plan(self.axes, np.array([2 * about - self.points[0], *self.points[1:]]), self.order, not self.mirrored)

    def at(self, values: Array, place: Sequence[float]) -> float:
        """A nodal field at a place, which is given in shares."""
        targets = [np.array([share]) for share in place[: len(self.axes)]]
        return float(resample(values.reshape(self.shape), self.axes, self.order, targets).item())


def rectangle(edges: Sequence[Array], sizes: Sequence[float], order: int, start: float = 0.0) -> Plan:
    """A line that begins at `start`, or a rectangle."""
    axes = tuple(with_midpoints(each, order) for each in edges)
    points = np.array(np.meshgrid(*(size * axis for size, axis in zip(sizes, axes, strict=True)), indexing="ij"))
    points[0] += start
    return Plan(axes, points, order)


def sector(edges: Sequence[Array], inner: float, outer: float, arc: float, order: int) -> Plan:
    """A sector that is symmetric about the y axis and passed clockwise."""
    plan = rectangle(edges, (arc, outer - inner), order, -arc / 2)
    angle, radius = plan.points[0], inner + plan.points[1]
    return Plan(plan.axes, radius * np.array([np.sin(angle), np.cos(angle)]), order)


@dataclass(frozen=True)
class Stratum:
    """One region of a stack. The strata of one `body` share its boundaries."""

    region: str
    body: str
    edges: Array  # ascending heights


def layered(plan: Plan, strata: Sequence[Stratum]) -> Mesh:
    """Stack the strata, lowest first. Boundaries are named `body.side`, `body.bottom` and `body.top`."""
    order = plan.order
    heights = with_midpoints(np.concatenate([strata[0].edges[:1], *(each.edges[1:] for each in strata)]), order)
    grid = (*plan.shape, len(heights))
    points = np.vstack([np.repeat(plan.flat, len(heights), axis=1), np.tile(heights, plan.flat.shape[1])])
    numbers = np.arange(points.shape[1], dtype=np.int32).reshape(grid)
    sides = [*SIDES[: len(plan.axes)], ("bottom", "top")]
    if plan.mirrored:  # cells must still have a positive volume, and facets face out
        numbers, sides[0] = numbers[::-1], sides[0][::-1]

    regions, low = {}, 0
    spans: dict[str, list[int]] = defaultdict(list)
    for stratum in strata:
        high = low + order * (len(stratum.edges) - 1)
        regions[stratum.region] = (grid_cells(numbers[..., low : high + 1], order),)
        spans[stratum.body] += [low, high]
        low = high
    boundaries = {
        f"{body}.{name}": (side_cells(numbers[..., span[0] : span[-1] + 1], axis, end, order),)
        for body, span in spans.items()
        for axis, names in enumerate(sides)
        for end, name in enumerate(names)
    }
    return Mesh(points, regions, boundaries, order, grid)


def grid_cells(numbers: Array, order: int) -> Block:
    """The cells of a grid of node numbers."""
    element = box(numbers.ndim, order)
    columns = [
        numbers[tuple(slice(at, size - order + at, order) for at, size in zip(offset, numbers.shape, strict=True))]
        for offset in np.rint(order * element.nodes.T).astype(int)
    ]
    return Block(element, np.stack(columns, axis=-1).reshape(-1, len(columns)))


def side_cells(numbers: Array, axis: int, end: int, order: int) -> Block:
    """The facets at the start (0) or the end (1) of an axis, facing out."""
    side = np.take(numbers, -end, axis=axis)
    faces_out = (axis + end) % 2 == 1
    return grid_cells(side if faces_out else side[::-1], order)
