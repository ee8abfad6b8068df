"""Grids: a plan of the pad, and layers stacked on it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

import numpy as np

from padfilm.arrays import Array
from padfilm.mesh.elements import box
from padfilm.mesh.mesh import Block, Mesh
from padfilm.mesh.spacing import interpolating, with_midpoints

SIDES = (("leading", "trailing"), ("inner", "outer"))


@dataclass(frozen=True)
class Plan:
    """The pad seen from the runner: a line, a rectangle or a sector. Its first axis follows the motion."""

    axes: tuple[Array, ...]  # the nodes along each axis, as shares of it
    points: Array  # (axis, *grid)
    order: int
    mirrored: bool = False  # its axes then run left-handed
    periodic: bool = False  # its last row of nodes is its first one again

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

    @property
    def cuts(self) -> tuple[Array, ...]:
        """The edges of its cells along each axis."""
        return tuple(axis[:: self.order] for axis in self.axes)

    @property
    def middles(self) -> list[Array]:
        """Those of its cells along each axis."""
        return [(cuts[1:] + cuts[:-1]) / 2 for cuts in self.cuts]

    @property
    def no_cells(self) -> Array:
        """The grid of cells, with none marked."""
        return np.zeros([len(cuts) - 1 for cuts in self.cuts], dtype=bool)

    def part(self, cells: Array) -> Block:
        """The marked cells."""
        block = self.block
        return Block(block.element, block.nodes[cells.ravel()])

    def nodes_in(self, cells: Array) -> Array:
        """Which nodes lie in or on some cells, which are marked on the grid of cells."""
        marked = np.zeros(self.shape, dtype=bool)
        marked.flat[self.part(cells).nodes] = True
        if self.periodic:
            marked[[0, -1]] = marked[0] | marked[-1]
        return marked.ravel()

    def mirror(self, about: float = 0.0) -> "Plan":
        """For a motion the other way: its reflection in x = `about`."""
        return replace(
            self, points=np.array([2 * about - self.points[0], *self.points[1:]]), mirrored=not self.mirrored
        )

    def at(self, values: Array, place: Sequence[float]) -> float:
        """A nodal field at a place, which is given in shares."""
        values = values.reshape(self.shape)
        for axis, share in zip(self.axes, place, strict=False):
            (nodes,), (weights,) = interpolating(axis, self.order, np.array([share]))
            values = weights @ values[nodes]
        return float(values)


def quadratics(plan: Plan, places: Array) -> Array:
    """The polynomials up to the second degree in a plan's coordinates, each of about unit size on it."""
    x = [(each - own.mean()) / np.ptp(own) for each, own in zip(places, plan.flat, strict=False)]
    return np.array([a * b for a, b in combinations_with_replacement([np.ones_like(x[0]), *x], 2)])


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


def some_cells(numbers: Array, chosen: Array, order: int, side: tuple[int, int] | None = None) -> Block:
    """The cells of a grid that are marked on its plan; or, for an axis and an end, the facet of each on that side."""
    first = numbers[(slice(order + 1),) * numbers.ndim]
    one = grid_cells(first, order) if side is None else side_cells(first, *side, order)
    corners = numbers[(slice(None, -1, order),) * numbers.ndim][chosen]
    return Block(one.element, corners.reshape(-1, 1) + one.nodes - first.flat[0])
